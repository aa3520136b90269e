"""The title page."""

from html import escape as html

from reddbook.build.plan import Plan
from reddbook.exhibits.prose import escape
from reddbook.words import listed

SIMULATED = "Simulated data. These numbers describe no real fish."


def logo_name(plan: Plan) -> str:
    return f"images/logo{plan.logo.suffix.lower()}" if plan.logo else ""


def cover_page(plan: Plan) -> str:
    params, chosen = plan.report.params, plan.selection
    jobs = [task.job for task in plan.tasks]
    scope = [
        chosen.river and next(job.river for job in jobs if job.river),
        chosen.run and f"{next(job.run for job in jobs if job.run)} run",
        chosen.species and next(job.species for job in jobs if job.species),
        chosen.year and f"{chosen.year} season",
    ]
    lines = [
        ("subtitle", params.subtitle),
        ("subtitle", ", ".join(str(part) for part in scope if part)),
        ("authors", params.authors and listed(params.authors)),
        ("publisher", params.agency),
        ("publisher", params.report_number),
        ("publisher", params.date),
        ("notice", params.simulated and SIMULATED),
    ]
    if original := params.original:
        notice = (
            "This is an independent regeneration. Its numbers were recomputed and its text written anew; "
            "the original authors and their institutions have not reviewed it. The field work, the data and "
            f"the design of the analysis are theirs. Cite the original: {original.citation}"
        )
        lines += [("authors", f"After the work of {original.authors}"), ("notice", notice)]
    paragraphs = "".join(
        f'<p class="{role}">{html(" ".join(str(text).split()))}</p>' for role, text in lines if text
    )
    contents = '<div class="web-only">\n\n```{tableofcontents}\n```\n\n</div>'
    logo = (
        f"![Logo of {escape(params.agency or 'the publisher')}]({logo_name(plan)})\n\n" if plan.logo else ""
    )
    return f'# {escape(params.title)}\n\n{logo}<div class="cover">{paragraphs}</div>\n\n{contents}\n'
