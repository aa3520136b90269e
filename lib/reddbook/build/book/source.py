"""The book's contents written out as the source folder of a Jupyter Book."""

import json
import re
import shutil
from html import escape as html
from pathlib import Path

import yaml

from reddbook.build.book.bibliography import merged_bibliography
from reddbook.build.book.contents import Contents
from reddbook.build.book.cover import SIMULATED, cover_page, logo_name
from reddbook.build.book.links import Links
from reddbook.build.book.outline import SUMMARY, Page
from reddbook.build.book.parts import Exhibit
from reddbook.build.plan import Plan
from reddbook.errors import InputError
from reddbook.exhibits.table import table_html
from reddbook.paths import BUNDLED
from reddbook.words import plural

# For each page, the line at which each part's text starts and the file it came from.
Origins = dict[str, list[tuple[int, str]]]


def _chart_html(figure: Exhibit) -> str:
    """The SVG inline, where a script can show each mark's description as a tooltip."""
    svg = figure["svg"].replace("rb-id", f"{figure['id']}--")
    svg = re.sub(r' aria-label="(?:[XY]-axis|\w+ legend|Title text)[^"]*"', "", svg)
    # A whole line or band is described by its first point, which would mislead.
    svg = re.sub(r' aria-label="[^"]*"(?= role="[^"]*" aria-roledescription="(?:line|area) mark")', "", svg)
    svg = re.sub(r' (?:role|aria-roledescription)="[^"]*"', "", svg).replace(' aria-label="', ' data-tip="')
    source = f'data-source="figures/{figure["id"]}.svg"'
    return f'<div class="chart" role="img" aria-label="{html(figure["alt"])}" {source}>{svg}</div>'


def _notebook_links(page: Page) -> str:
    names = dict.fromkeys(part.task.name for part in page.parts if part.task)
    links = ", ".join(f'<a href="notebooks/{name}.ipynb" download>{name}</a>' for name in names)
    label = plural(len(names), "Executed notebook")
    return f'<p class="web-only notebooks">{label}: {links}</p>\n' if names else ""


def _shifted(text: str, levels: int) -> str:
    return re.sub(r"^#+(?= )", lambda marks: "#" * (len(marks[0]) + levels), text, flags=re.M)


def _page_text(page: Page, links: Links) -> tuple[str, list[tuple[int, str]]]:
    text = f"# {f'Appendix {page.letter}. ' if page.letter else ''}{page.title}\n\n"
    origins, last_title, shift = [], page.title, 0
    for part in page.parts:
        # A part with the page's own title adds no heading. Any other that would head a page becomes a
        # section, and the parts under it sink with it.
        if part.title == page.title or (part.level == 1 and page.name == SUMMARY):
            shift = 1 - part.level
        else:
            shift = 1 if part.level == 1 else max(shift, 0)
            if part.title and part.title != last_title:
                text += f"{'#' * (part.level + shift)} {part.title}\n\n"
        last_title = part.title or last_title
        origins.append((text.count("\n"), part.task.path.name if part.task else part.ref))
        for block in part.blocks:
            if isinstance(block, dict):
                text += f"```{{exhibit}} {block['id']}\n```\n\n"
            else:
                text += links.resolve(_shifted(block, shift), part) + "\n\n"
    return text + _notebook_links(page), origins


def _config(plan: Plan, contents: Contents) -> dict[str, object]:
    params = plan.report.params
    config = yaml.safe_load((BUNDLED / "_config.yml").read_text(encoding="utf-8"))
    config |= {"title": params.title, "author": ""}
    config["sphinx"]["config"]["html_theme_options"]["logo"] = {"text": html(params.title)}
    config["sphinx"]["config"]["appendix_letters"] = {p.name: p.letter for p in contents.pages if p.letter}
    if params.simulated:
        config["html"]["announcement"] = SIMULATED
    return dict(config)


def write_source(folder: Path, plan: Plan, contents: Contents) -> Origins:
    partial = bool(plan.selection) or any(chapter.lacks for chapter in plan.report.chapters.values())
    links = Links(contents, partial=partial)
    files: dict[str, str] = {"index.md": cover_page(plan)}
    origins: Origins = {}
    for page in contents.pages:
        files[f"{page.name}.md"], origins[page.name] = _page_text(page, links)
    if links.problems:
        raise InputError(*links.problems)

    order = [page.name for page in contents.pages]
    if any("{cite" in text for text in files.values()):
        order.insert(sum(not page.appendix for page in contents.pages), "references")
        files["references.md"] = "# References\n\n```{bibliography}\n```\n"
    order.insert(1 if order[0] == SUMMARY else 0, "contents")
    files["contents.md"] = "# Tables and figures\n\n```{exhibit-lists}\n```\n"
    files["_toc.yml"] = json.dumps(
        {"format": "jb-book", "root": "index", "chapters": [{"file": n} for n in order]}
    )
    files["_config.yml"] = yaml.safe_dump(_config(plan, contents))
    files["references.bib"] = merged_bibliography(plan.bibliographies)
    for exhibit in contents.exhibits:
        body = table_html(exhibit) if exhibit["type"] == "table" else _chart_html(exhibit)
        described = {"type": exhibit["type"], "caption": exhibit["caption"], "html": body}
        files[f"exhibits/{exhibit['id']}.json"] = json.dumps(described)

    for subfolder in ("exhibits", "images", "_assets", "_templates"):
        (folder / subfolder).mkdir(parents=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    for name, image in (item for page in plan.pages.values() for item in page.images.items()):
        shutil.copyfile(image, folder / name)
    shutil.copy(BUNDLED / "book" / "styles" / "page-list.html", folder / "_templates")
    if plan.logo:
        shutil.copyfile(plan.logo, folder / logo_name(plan))
    for style in BUNDLED.glob("book/styles/web.*"):
        shutil.copyfile(style, folder / "_assets" / style.name)
    return origins
