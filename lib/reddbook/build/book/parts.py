"""Executed notebooks and authors' pages, cut into the parts that pages are made of."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reddbook.build.book.notebook_markdown import as_myst, own_targets
from reddbook.build.plan.author_pages import AuthorPage
from reddbook.build.plan.tasks import Task, part_name
from reddbook.build.run.cache import Notebook
from reddbook.exhibits.notebook import MIME
from reddbook.exhibits.values import Cell, cells_of

Exhibit = dict[str, Any]
_HEADING = re.compile(r"\A\s*(#{1,6}) +(.*)\n?")


class Omission(NamedTuple):
    what: str
    needs: str
    where: str = ""


class Quotation(NamedTuple):
    """A value in a part's text: its block, how far into that it ends, and any seasons that it was given."""

    cell: Cell
    block: int
    end: int
    seasons: list[list[Any]]


@dataclass
class Part:
    """`ref` is `chapter.part`, or an author's file. `level` is its heading's, 0 if it has none."""

    ref: str
    level: int = 0
    title: str = ""
    blocks: list[str | Exhibit] = field(default_factory=list)
    quoted: list[Cell] = field(default_factory=list)
    quotations: list[Quotation] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)
    task: Task | None = None
    appendix: bool = False
    omitted: bool = False

    @property
    def name(self) -> str:
        return self.ref.split(".", 1)[1] if self.task else ""

    @property
    def headings(self) -> str:
        return " ".join([self.title, *(b for b in self.blocks if isinstance(b, str) and b.startswith("#"))])

    @property
    def exhibits(self) -> list[Exhibit]:
        return [block for block in self.blocks if isinstance(block, dict)]

    @property
    def cells(self) -> list[Cell]:
        return [*self.quoted, *(cell for exhibit in self.exhibits for cell in cells_of(exhibit))]


def _headed(ref: str, text: str, **fields: Any) -> Part:
    if heading := _HEADING.match(text):
        # Blank lines stand in for the heading, so that messages give an author's own line numbers.
        rest = "\n" * heading[0].count("\n") + text[heading.end() :]
        return Part(ref, len(heading[1]), heading[2].strip(), [rest], **fields)
    return Part(ref, blocks=[text], **fields)


def author_part(page: AuthorPage, appendix: bool = False) -> Part:
    return _headed(page.label, page.text, appendix=appendix)


def _bundles(cell: dict[str, Any]) -> Iterator[dict[str, Any]]:
    return (output["data"] for output in cell.get("outputs", []) if "data" in output)


def _add(part: Part, bundle: dict[str, Any], task: Task) -> None:
    payload = bundle.get(MIME)
    if payload is None:
        part.blocks += [bundle["text/markdown"]] if "text/markdown" in bundle else []
    elif payload["type"] == "title":
        part.level, part.title = payload["level"], payload["myst"]
    elif payload["type"] == "prose":
        cells = [Cell(f"{task.chapter}-text{task.suffix}", *value) for value in payload["values"]]
        part.quoted += cells
        places = zip(cells, payload.get("quoted_at", []), strict=False)
        part.quotations += [Quotation(cell, len(part.blocks), *place) for cell, place in places]
        part.blocks += [payload["myst"]] if payload.get("in_book", True) else []
    elif payload["type"] == "omit":
        part.omitted |= payload["whole_part"]
        if payload["what"]:
            where = task.description if task.suffix else ""
            part.omissions.append(Omission(payload["what"], payload["needs"], where))
    elif payload["type"] in ("table", "figure"):
        identity = {"id": f"{task.chapter}-{payload['name']}{task.suffix}"}
        if task.needs_naming(payload["caption"]):
            identity["caption"] = f"{task.stock[:1].upper()}{task.stock[1:]}: {payload['caption']}"
        part.blocks.append(deepcopy(payload) | identity | {"svg": bundle.get("image/svg+xml")})


def notebook_parts(notebook: Notebook, task: Task) -> list[Part]:
    """A part runs from a cell tagged `part:NAME` to the next. Cells before the first are not printed."""
    parts: list[Part] = []
    targets = own_targets([cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "markdown"])
    for cell in notebook["cells"]:
        text = as_myst(cell["source"], task.job, targets) if cell["cell_type"] == "markdown" else ""
        if name := part_name(cell):
            appendix = "appendix" in cell["metadata"]["tags"]
            parts.append(_headed(f"{task.chapter}.{name}", text, task=task, appendix=appendix))
        elif parts and text:
            parts[-1].blocks.append(text)
        for bundle in _bundles(cell) if parts else ():
            _add(parts[-1], bundle, task)
    return parts


def notebook_results(notebook: Notebook, task: Task) -> list[dict[str, Any]]:
    """The job's rows of results.csv."""
    payloads = [bundle[MIME] for cell in notebook["cells"] for bundle in _bundles(cell) if MIME in bundle]
    job = {"river": task.job.river, "run": task.job.run, "year": task.job.year, "species": task.job.species}
    return [job | payload["row"] for payload in payloads if payload["type"] == "result"]
