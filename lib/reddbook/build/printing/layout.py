"""Fitting an HTML table to paper: column widths, type size, landscape pages and splitting."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from reddbook.build.printing.pages import Element, raw

PAPER = {"letter": (612.0, 792.0), "a4": (595.3, 841.9)}  # points
MARGIN = 72.0
PADDING = 4.0  # each side of a cell
GUTTER = 8.0  # more between a column of numbers and text on its right
_SIZES = (9.5, 8.5)


class Run(NamedTuple):
    text: str
    style: frozenset[str]  # of strong, em, sup, sub


@dataclass(frozen=True)
class Cell:
    runs: list[Run]
    span: int = 1
    align: str = "left"

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


@dataclass(frozen=True)
class PrintedTable:
    """`totals` are indexes into `body`. `widths` and `size` are in points."""

    head: list[list[Cell]]
    body: list[list[Cell]]
    totals: frozenset[int]
    notes: list[Cell]
    widths: tuple[float, ...] = ()
    size: float = _SIZES[0]
    landscape: bool = False

    @property
    def gutters(self) -> list[int]:
        aligns = [cell.align for cell in (self.head[-1:] + self.body)[0]]
        return [at for at in range(1, len(aligns)) if aligns[at - 1 : at + 1] == ["right", "left"]]

    @property
    def is_short(self) -> bool:
        """Short enough to be kept on one page."""
        lines = sum(
            max(_ems(c.text) * self.size // w + 1 for c, w in zip(row, self.widths, strict=False))
            for row in self.body
        )
        return lines <= 20


def _runs(element: Element, style: frozenset[str] = frozenset()) -> list[Run]:
    style |= {element.tag} & {"strong", "em", "sup", "sub"}
    runs = [Run(element.text or element.get("data-tex", ""), style)]
    for child in element:
        runs += [*_runs(child, style), Run(child.tail or "", style)]
    return [Run(re.sub(r"\s+", " ", run.text), run.style) for run in runs if run.text]


def _cells(row: Element) -> list[Cell]:
    cells = []
    for cell in row:
        classes = cell.get("class", "")
        centred = "spanner" in classes or "text-center" in classes
        align = "right" if "text-right" in classes else "center" if centred else "left"
        cells.append(Cell(_runs(cell), int(cell.get("colspan", 1)), align))
    return cells


def _ems(text: str) -> float:
    """A slight overestimate of the text's width in Source Sans or Calibri."""
    return sum(
        0.29 if c in " ,.:;il'()|/tfr" else 0.86 if c in "mwMW%—" else 0.62 if c.isupper() else 0.53
        for c in text
    )


def _longest_word(text: str) -> float:
    return max(map(_ems, re.split(r"(?<=[a-z]-)(?=[a-z])| ", text)))


def _needs(table: PrintedTable, size: float) -> tuple[list[float], list[float]]:
    """For each column, the least width in which nothing is clipped, and the width in which no cell wraps."""
    least, ideal = [], []
    for column in zip(*table.head[-1:], *table.body, strict=False):
        heading, cells = column[: len(table.head[-1:])], column[len(table.head[-1:]) :]
        # Numbers never wrap, and prose keeps a readable measure.
        widest = max((_ems(cell.text) for cell in cells), default=0.0)
        unbroken = widest if column[0].align == "right" else min(widest, 7.5)
        words = [1.06 * _longest_word(cell.text) for cell in column] + [_ems(c.text) / 3 for c in heading]
        least.append(min(max(unbroken, *words), 24) * size + 2 * PADDING)
        ideal.append(max(least[-1], min(widest, 45) * size + 2 * PADDING))
    for at in table.gutters:
        least[at] += GUTTER
        ideal[at] += GUTTER
    start = 0
    for spanner in table.head[0] if len(table.head) > 1 else []:
        covered = range(start, start + spanner.span)
        short = 1.06 * _longest_word(spanner.text) * size + 2 * PADDING - sum(least[at] for at in covered)
        for at in covered:
            least[at] += max(short, 0) / spanner.span
            ideal[at] = max(ideal[at], least[at])
        start += spanner.span
    return least, ideal


def _fitted(table: PrintedTable, width: float, size: float, landscape: bool) -> PrintedTable | None:
    least, ideal = _needs(table, size)
    if sum(least) > width:
        return None
    if sum(ideal) <= width:
        widths = [need + (width - sum(ideal)) / len(ideal) for need in ideal]
    else:
        share = (width - sum(least)) / (sum(ideal) - sum(least))
        widths = [low + share * (high - low) for low, high in zip(least, ideal, strict=True)]
    return replace(table, widths=tuple(widths), size=size, landscape=landscape)


def _columns(table: PrintedTable, kept: list[int]) -> PrintedTable:
    def cut(row: list[Cell]) -> list[Cell]:
        cells, start = [], 0
        for cell in row:
            if span := sum(start <= at < start + cell.span for at in kept):
                cells.append(replace(cell, span=span))
            start += cell.span
        return cells

    return replace(table, head=[cut(row) for row in table.head], body=[cut(row) for row in table.body])


def _fit(table: PrintedTable, paper: str) -> list[PrintedTable]:
    upright, sideways = (side - 2 * MARGIN for side in PAPER[paper])
    count = sum(cell.span for cell in (table.head + table.body)[0])
    # Very many columns are hard to follow upright even where they would fit.
    for width, landscape in ((upright, False), (sideways, True))[count > 16 :]:
        for size in _SIZES:
            if fitted := _fitted(table, width, size, landscape):
                return [fitted]
    halves = [list(range(1, (count + 1) // 2)), list(range((count + 1) // 2, count))]
    return [piece for half in halves for piece in _fit(_columns(table, [0, *half]), paper)]


def _lay_out(element: Element, paper: str) -> list[PrintedTable]:
    """One table, or several that repeat the first column when even a landscape page is too narrow."""
    rows = element.xpath("tbody/tr")
    totals = frozenset(index for index, row in enumerate(rows) if row.get("class") == "total")
    head = [_cells(row) for row in element.xpath("thead/tr")]
    notes = [cell for row in element.xpath("tfoot/tr") for cell in _cells(row)]
    return _fit(PrintedTable(head, [_cells(row) for row in rows], totals, notes), paper)


def _opening(block: Element) -> Element:
    """The heading that leads straight to a block, which would be stranded if the page turned after it."""
    first, words = block, 0
    for before in block.itersiblings(preceding=True):
        words += len(before.text_content().split())
        if before.tag in ("h1", "h2", "h3"):
            first = before
        elif before.tag != "p" or first is not block or words > 120:
            break
    return first


def lay_out_tables(body: Element, paper: str, turn: str, turn_back: str) -> dict[Element, list[PrintedTable]]:
    """Each table's layout. The code `turn` and `turn_back` is put round each run of landscape tables."""
    layouts = {table: _lay_out(table, paper) for table in body.findall(".//table")}
    closing = None
    for table, pieces in layouts.items():
        if any(piece.landscape for piece in pieces):
            block = next(node for node in (table, *table.iterancestors()) if node.getparent() is body)
            first = _opening(block)
            if closing is None or first.getprevious() is not closing:
                first.addprevious(raw(turn, "div"))
                closing = raw(turn_back, "div")
            block.addnext(closing)
    return layouts
