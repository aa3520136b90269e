"""Parts arranged into the pages of a book."""

from collections import Counter
from dataclasses import dataclass, field, replace

from reddbook.build.book.parts import Part, author_part
from reddbook.build.plan import Plan
from reddbook.exhibits.prose import escape
from reddbook.inputs.params import OutlinePage

# Parts with these names, from every chapter, go to the summary and to the data-checks appendix.
SUMMARY, CHECKS = "summary", "checks"
# Parts whose names begin so are alike for every river.
METHODS = "methods"


@dataclass
class Page:
    """`title` is MyST. `name` and `letter` are set once the whole book is known."""

    title: str
    parts: list[Part] = field(default_factory=list)
    appendix: bool = False
    name: str = ""
    letter: str = ""

    @property
    def has_content(self) -> bool:
        blocks = (block for part in self.parts if not part.omitted for block in part.blocks)
        return any(isinstance(block, dict) or block.strip() for block in blocks)

    def qualified(self, qualifier: str, parts: list[Part]) -> "Page":
        """A page of `parts` titled "Results: qualifier". Those that carried this title carry the new one."""
        title = f"{self.title}: {qualifier}"
        return Page(
            title, [replace(p, title=title) if p.title == self.title else p for p in parts], self.appendix
        )


def _natural_pages(parts: list[Part]) -> list[Page]:
    """A level-1 heading begins a page. Jobs whose parts have the same name and heading share it."""
    pages: dict[tuple[str, str], Page] = {}
    page = None
    for part in parts:
        if part.name in (SUMMARY, CHECKS):
            continue
        if part.level == 1 or page is None or page.parts[-1].task is not part.task:
            title = part.title or escape(part.ref)
            page = pages.setdefault((part.ref, part.title), Page(title, appendix=part.appendix))
        page.parts.append(part)
    return [piece for page in pages.values() for piece in _by_stock(page)]


def _said_once(parts: list[Part]) -> list[Part]:
    """Like parts together, each without the text that an earlier river's already has."""
    order = list(dict.fromkeys(part.ref for part in parts))
    said: set[tuple[str, str]] = set()
    kept = []
    for part in sorted(parts, key=lambda part: order.index(part.ref)):
        blocks = [block for block in part.blocks if isinstance(block, dict) or (part.ref, block) not in said]
        said |= {(part.ref, block) for block in blocks if isinstance(block, str) and not part.omitted}
        kept.append(replace(part, blocks=blocks))
    return kept


def _by_stock(page: Page) -> list[Page]:
    """Where several rivers share a page, methods are said once, and results that name no river get a page each."""
    tasks = [part.task for part in page.parts if part.task]
    if len({task.place for task in tasks} - {""}) < 2:
        return [page]
    if page.parts[0].name.startswith(METHODS):
        return [Page(page.title, _said_once(page.parts), page.appendix)]
    headings = " ".join(part.headings for part in page.parts)
    if not all(task.needs_naming(headings) for task in tasks):
        return [page]
    places: dict[str, tuple[str, list[Part]]] = {}
    for part, task in zip(page.parts, tasks, strict=True):
        places.setdefault(task.place, (task.stock, []))[1].append(part)
    return [page.qualified(escape(stock), parts) for stock, parts in places.values()]


def _outlined(entry: OutlinePage, natural: list[Page], plan: Plan, claimed: set[str]) -> list[Page]:
    """A part that heads a page brings the rest of that page, less what the outline places elsewhere."""
    pages = []
    for ref in entry.parts:
        if ref in plan.pages:
            pages += _natural_pages([author_part(plan.pages[ref])])
        for page in natural:
            heads = page.parts[0].ref == ref
            if parts := [p for p in page.parts if p.ref == ref or (heads and p.ref not in claimed)]:
                pages.append(Page(parts[0].title or page.title, parts))
    if not pages or (entry.title is None and len(entry.parts) == 1):
        return pages
    title = escape(entry.title) if entry.title else pages[0].title
    return [Page(title, [part for page in pages for part in page.parts])]


def arrange(plan: Plan, parts: list[Part]) -> list[Page]:
    """The body and appendices: as the params file's outline has them, or else chapter by chapter."""
    params = plan.report.params
    pages: list[Page] = []
    if params.outline:
        natural = _natural_pages(parts)
        claimed = {ref for entry in params.outline.body + params.outline.appendices for ref in entry.parts}
        for appendix, entries in ((False, params.outline.body), (True, params.outline.appendices)):
            for entry in entries:
                outlined = _outlined(entry, natural, plan, claimed)
                pages += [Page(page.title, page.parts, appendix) for page in outlined]
        return pages
    for chapter in params.chapters:
        if chapter.page:
            pages += _natural_pages([author_part(plan.pages[chapter.page], chapter.appendix)])
        else:
            own = [part for part in parts if part.task and part.task.chapter == (chapter.id or chapter.kind)]
            pages += [Page(p.title, p.parts, p.appendix or chapter.appendix) for p in _natural_pages(own)]
    titles = Counter(page.title for page in pages if page.has_content)
    for at, page in enumerate(pages):
        if titles[page.title] > 1 and (task := page.parts[0].task):  # two kinds' "Results"
            pages[at] = page.qualified(task.chapter.replace("-", " "), page.parts)
    return pages
