"""Cells that are blank because they repeat the one above: under a merged cell, or by `fill_down:`."""

from collections.abc import Collection

import numpy as np

from reddbook.inputs.cell_store import Mask
from reddbook.inputs.grid import Grid
from reddbook.inputs.numbers import is_number
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.species import DITTO
from reddbook.inputs.text import fold


def _tall(records: Records, grid: Grid) -> list[tuple[int, int, int]]:
    """The top, column and bottom of each merged cell that spans rows and holds something."""
    return [
        (top, left, bottom)
        for top, left, bottom, _ in grid.merged
        if top < min(bottom, len(grid.cells))
        and left < len(records.headings)
        and grid.cells.columns[left][top] != ""
    ]


def inheriting(whole: Records, grid: Grid, source: Source) -> tuple[Mask, Mask]:
    """Of all the grid's rows: those that take a cell from above, and those that only give one to the rows below."""
    inherits, heads = np.zeros(len(whole), bool), np.zeros(len(whole), bool)
    for top, _, bottom in _tall(whole, grid):
        inherits[top + 1 : bottom + 1] = True
    if source.fill_down:
        columns = [whole.column(whole.required(heading)) for heading in source.fill_down]
        given = np.sum([~column.is_blank for column in columns], axis=0)
        inherits |= given == 0
        is_continued = np.append(
            np.any([~each.is_blank[:-1] & each.is_blank[1:] for each in columns], axis=0), values=False
        )
        heads = (given > 0) & (given == grid.cells.filled) & is_continued
    return inherits, heads


def _unmerged(records: Records, grid: Grid, counts: Collection[str]) -> Records:
    amounts = {fold(name) for name in counts}
    amounts |= {fold(whole) for part, whole in records.also if fold(part) in amounts}
    numbers, account = records.row_numbers, records.account
    givers: dict[int, np.ndarray] = {}
    for top, at, bottom in _tall(records, grid):
        first, end = np.searchsorted(numbers, [top + 1, bottom + 2])
        heading = records.headings[at]
        if end - first < 2 or numbers[first] != top + 1:
            continue
        if fold(heading) in amounts and is_number(records.column(at)[first]):
            account.doubt(
                "blank-counts",
                f"A number under '{heading}' is merged over several rows. It is counted once, and the other rows are blank.",
                f"If it holds for each of the rows, add 'fill_down: [{heading}]'. Otherwise give each row its own number.",
                rows=numbers[first:end],
            )
        else:
            givers.setdefault(at, np.arange(len(records)))[first:end] = first
            account.cells[f"In '{heading}', a merged cell is read for each of its rows."] += numbers[
                first + 1 : end
            ].tolist()
    for at, index in givers.items():
        records = records.with_column(at, records.column(at).take(index))
    return records


def filled_in(records: Records, grid: Grid, source: Source, counts: Collection[str]) -> Records:
    asked = {fold(heading) for heading in source.fill_down}
    records = _unmerged(records, grid, [name for name in counts if fold(name) not in asked])
    for heading in source.fill_down:
        at = records.required(heading)
        column, own = records.column(at), np.arange(len(records))
        index = np.maximum.accumulate(
            np.where(column.matches(lambda cell: cell == "" or cell in DITTO), 0, own)
        )
        text = f"In '{records.headings[at]}', blanks are filled from above, as 'fill_down:' asks."
        records.account.cells[text] += records.row_numbers[index != own].tolist()
        records = records.with_column(at, column.take(index))
    return records
