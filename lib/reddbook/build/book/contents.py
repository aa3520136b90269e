"""The whole book as data: its pages in order, and every value and result in it."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from reddbook.build.book import cautioned
from reddbook.build.book.data_checks import caution_list, left_out, outside_data, row_account
from reddbook.build.book.outline import CHECKS, SUMMARY, Page, arrange
from reddbook.build.book.parts import Exhibit, Part, author_part, notebook_parts, notebook_results
from reddbook.build.book.reach import Reach
from reddbook.build.book.reproduction_appendix import reproduction_parts
from reddbook.build.plan import Plan
from reddbook.build.plan.tasks import Task
from reddbook.build.run.cache import Notebook
from reddbook.cautions import Caution, codes
from reddbook.errors import BuildError
from reddbook.exhibits.prose import escape
from reddbook.exhibits.values import Cell
from reddbook.paths import slug


@dataclass(frozen=True)
class Contents:
    pages: list[Page]
    cells: list[Cell]
    results: list[dict[str, Any]]
    cautions: dict[cautioned.Address, list[Caution]]  # of the values that have any

    @property
    def exhibits(self) -> list[Exhibit]:
        return [exhibit for page in self.pages for part in page.parts for exhibit in part.exhibits]


def _printed(pages: list[Page]) -> list[Page]:
    kept = [page for page in pages if page.has_content]
    return [Page(p.title, [part for part in p.parts if not part.omitted], p.appendix, p.name) for p in kept]


def _cells(pages: list[Page]) -> list[Cell]:
    return [cell for page in pages for part in page.parts for cell in part.cells]


def _name_pages(pages: list[Page]) -> None:
    taken = {"index", "contents", "references", "search", "genindex", SUMMARY}
    for index, page in enumerate(page for page in pages if page.appendix):
        page.letter = cautioned.letter(index)
        page.name = f"appendix-{page.letter.lower()}"
        taken.add(page.name)
    for page in pages:
        if not page.name:
            names = (slug(page.title) + (f"-{n}" if n > 1 else "") for n in range(1, len(taken) + 2))
            page.name = next(name for name in names if name not in taken)
            taken.add(page.name)


def _by_stock(summary: list[Part]) -> dict[str, list[Part]]:
    """In a book of several species, what every chapter says of a stock stands together under its name."""
    groups: dict[str, list[Part]] = {"": []}
    for part in summary:
        stock = part.task.stock if part.task and part.task.among_species and not part.omitted else ""
        groups.setdefault(stock.casefold(), []).append(part)
    return groups


def _complete_captions(exhibits: list[Exhibit], plan: Plan) -> None:
    for name, count in Counter(exhibit["id"] for exhibit in exhibits).items():
        if count > 1:
            raise BuildError(
                f"{plan.report.name}: {count} exhibits are named '{name}'; each needs its own name."
            )
    for exhibit in exhibits:
        if plan.reproduction and (original := plan.reproduction.original(exhibit["id"])):
            exhibit["caption"] += f" Regenerates {original} of the original."
        if plan.report.params.simulated:
            exhibit["caption"] += " Simulated data."


def _mark_job(parts: list[Part], reach: Reach) -> dict[cautioned.Address, list[Caution]]:
    found: dict[cautioned.Address, list[Caution]] = {}
    for part in parts:
        found |= {each.cell[:3]: own for each in part.quotations if (own := reach.of_quotation(each))}
        for table in (exhibit for exhibit in part.exhibits if exhibit["type"] == "table"):
            found |= cautioned.mark_table(table, reach)
    if reach.task.season:
        cautioned.mark_season([part for part in parts if part.name not in (SUMMARY, CHECKS)], reach)
    return found


def _summary(plan: Plan, parts: list[Part], reaches: dict[Task, Reach]) -> list[Part]:
    summarized = {id for id, chapter in plan.report.chapters.items() if chapter.params.in_summary}
    summary = [
        part for part in parts if part.name == SUMMARY and part.task and part.task.chapter in summarized
    ]
    cautions = cautioned.Summary(plan.review.cautions)
    groups = _by_stock(summary)
    for stock, group in groups.items():
        for part in group:
            if part.task and not part.omitted:
                cautions.mark(part, reaches[part.task])
        if stock:
            name = next(part.task.stock for part in group if part.task)
            group[0].blocks.insert(
                0, f"{'#' * (max(group[0].level, 1) + 1)} {escape(name[:1].upper() + name[1:])}"
            )
    opening = [author_part(plan.pages[plan.report.params.summary])] if plan.report.params.summary else []
    return [*opening, *(part for group in groups.values() for part in group), *cautions.rest()]


def compose(plan: Plan, notebooks: list[Notebook]) -> Contents:
    jobs = list(zip(notebooks, plan.tasks, strict=True))
    reaches = {task: Reach(plan, task) for task in plan.tasks}
    parts: list[Part] = []
    cautions: dict[cautioned.Address, list[Caution]] = {}
    for notebook, task in jobs:
        own = notebook_parts(notebook, task)
        cautions |= _mark_job(own, reaches[task])
        parts += own
    pages = [Page("Summary", _summary(plan, parts, reaches), name=SUMMARY), *arrange(plan, parts)]
    checks = [part for part in parts if part.name == CHECKS]
    for part in checks:
        if part.task and part.title and part.task.needs_naming(part.headings):
            part.title += f": {escape(part.task.stock)}"
    omissions = left_out(plan, [*(part for page in pages for part in page.parts), *checks])
    pages.append(
        Page(
            "Data checks",
            [caution_list(plan), row_account(plan), *checks, omissions, outside_data(plan)],
            appendix=True,
        )
    )
    pages = _printed(sorted(pages, key=lambda page: page.appendix))

    renamed: list[Cell] = []
    if plan.reproduction:
        renamed = plan.reproduction.under_printed_ids(_cells(pages))
    if plan.reproduction and not plan.selection:
        lacking = {chapter.lacks for chapter in plan.report.chapters.values() if chapter.lacks}
        appendix = reproduction_parts(
            plan.reproduction.compare(renamed, sorted(lacking)), plan.reproduction.description
        )
        pages += _printed([Page("Comparison with the published report", appendix, appendix=True)])
    _name_pages(pages)
    cells: dict[tuple[str, ...], Cell] = {}
    for cell in [*_cells(pages), *renamed]:
        if cells.setdefault(cell[:3], cell).value != cell.value:
            raise BuildError(f"{plan.report.name}: two different values are named '{', '.join(cell[:3])}'.")
    results = [
        row | {"caution": codes(reaches[task].of_result(row), row.get("caution"))}
        for notebook, task in jobs
        for row in notebook_results(notebook, task)
    ]
    contents = Contents(pages, list(cells.values()), results, cautions)
    _complete_captions(contents.exhibits, plan)
    return contents
