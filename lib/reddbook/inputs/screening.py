"""A second look at a sheet that has been read, for what the reader's tolerance may have cost."""

from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reddbook.inputs.account import ABOVE_HEADINGS, NOTE, TOLERATED
from reddbook.inputs.dates import looks_like_date
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.inputs.unread import COUNTS, OF_ANY_FISH, Unread, screen_column
from reddbook.words import quoted

_MOST_PAIRED = 40


def _number(cell: Any) -> float | None:
    with suppress(ValueError):
        return parse_number(cell)
    return None


def _shape(row: list[Any]) -> list[bool]:
    """Which cells are numbers or dates."""
    return [cell != "" and (_number(cell) is not None or looks_like_date(cell)) for cell in row]


def _data_above_headings(grid: Grid, table: Records, source: Source) -> None:
    """Rows above the headings that are laid out like those below them."""
    if source.header_row or not table.rows:
        return
    usual = _shape(table.rows[len(table.rows) // 2])
    above = [number for number, rule in grid.account.placed.items() if rule == ABOVE_HEADINGS]
    alike = []
    for number in above:
        row = grid.rows[number - 1]
        shared = sum(ours and theirs for ours, theirs in zip(_shape(row), usual, strict=False))
        if (
            sum(cell != "" for cell in row) > 1
            and shared >= max(min(2, sum(usual)), 1)
            and _shape(row)[0] == usual[0]
        ):
            alike.append(number)
    if len(alike) > 1 or (alike and sum(usual) > 1):
        grid.account.doubt(
            "records-left-out",
            "Rows above the headings look like data, and are not read.",
            "Keep one row of headings, at the top; or if these are not data, set 'header_row:'.",
            rows=alike,
        )


def _many_notes(grid: Grid, table: Records) -> None:
    """A row with one cell filled is taken for a note. Many of them among the data may be records."""
    inside = range(min(table.numbers, default=0), max(table.numbers, default=0))
    notes = [number for number, rule in grid.account.placed.items() if rule == NOTE and number in inside]
    if len(notes) > max(2, TOLERATED * len(table.rows)):
        texts = (next(as_text(cell) for cell in grid.rows[number - 1] if cell != "") for number in notes)
        grid.account.doubt(
            "records-left-out",
            "Many rows among the data were taken for notes, and are not read.",
            "Fill in their other cells if they are records. If they head groups of rows, put that in a column.",
            detail=f"they say {quoted(text[:40] for text in texts)}",
            rows=notes,
        )


def _parts_of(counts: list[Any], columns: dict[int, list[Any]]) -> set[int]:
    """The pairs of columns that add up to the count on every row, as adults and jacks may."""

    def as_numbers(cells: list[Any]) -> NDArray[np.float64]:
        known = {cell: _number(cell) or 0.0 for cell in set(cells)}
        return np.array([known[cell] for cell in cells])

    if not counts or len(columns) > _MOST_PAIRED:
        return set()
    whole, numbers = as_numbers(counts), {at: as_numbers(cells) for at, cells in columns.items()}
    pairs = combinations((at for at in numbers if numbers[at].any()), 2)
    return {
        at for one, other in pairs if np.allclose(numbers[one] + numbers[other], whole) for at in (one, other)
    }


def _unread_columns(grid: Grid, table: Records, schema: Schema, source: Source) -> None:
    account = grid.account
    named = [*source.only, *source.skip, *([source.join.on] if source.join else [])]
    taken = {fold(name) for names in (*account.read.values(), named) for name in names} - {""}
    telltales = (*schema.telltales, *OF_ANY_FISH) if schema.holds_fish else ()
    unread = [at for at, heading in enumerate(table.headings) if fold(heading) not in taken]
    digests = [0] * len(table.rows)

    def beside(name: str) -> list[Any]:
        places = [table.headings.index(each) for each in account.read.get(name, []) if each in table.headings]
        return [row[places[-1]] for row in table.rows] if places else []

    columns = {at: [row[at] for row in table.rows] for at in unread}
    parts = _parts_of(next(filter(None, map(beside, COUNTS)), []), columns)
    for at in unread:
        column = Unread(table.headings[at], columns[at], account.read, beside, at in parts)
        screen_column(column, at, table.numbers, telltales, account)
        if schema.holds_fish and column.values and not column.is_serial:
            # Rows are compared within one run of the program, so Python's own hash will do.
            digests = [
                hash((digest, as_text(cell))) for digest, cell in zip(digests, column.cells, strict=True)
            ]
    if any(digests):
        account.unread = dict(zip(table.numbers, digests, strict=True))
    # A workbook's rows may run on past its last heading.
    width = len(table.headings)
    raw = [grid.rows[number - 1] for number in table.numbers]
    for at in range(width, max(map(len, raw), default=0) if not source.join else 0):
        cells = [row[at] if at < len(row) else "" for row in raw]
        screen_column(Unread("", cells, account.read), at, table.numbers, (), account)


def _count_skipped_fish(grid: Grid, table: Records, schema: Schema) -> None:
    account = grid.account
    headings = next((account.read[name] for name in schema.tallies if name in account.read), [])
    places = [table.headings.index(heading) for heading in headings if heading in table.headings]
    for number, row in account.skipped.items() if schema.holds_fish else ():
        counts = [count for at in places if at < len(row) and (count := _number(row[at])) is not None]
        account.skipped_fish[number] = sum(counts) if counts else float(schema.one_each)


def screen(grid: Grid, schema: Schema, source: Source) -> None:
    """Completes the grid's account, and lets go of the cells that it held."""
    account, table = grid.account, grid.account.table
    account.filled = [number for number, row in enumerate(grid.rows, 1) if row.count("") < len(row)]
    # An agency's format has been rearranged by now, and its columns are fixed in any case.
    if table is not None and table.as_filed:
        _data_above_headings(grid, table, source)
        _many_notes(grid, table)
        _unread_columns(grid, table, schema, source)
        _count_skipped_fish(grid, table, schema)
    account.table, account.skipped = None, {}
