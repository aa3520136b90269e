"""A second look at a sheet that has been read, for what the reader's tolerance may have cost."""

import re
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.inputs.account import ABOVE_HEADINGS, NOTE, TOLERATED
from reddbook.inputs.cell_store import Column
from reddbook.inputs.dates import looks_like_date
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import as_number, is_number
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Schema
from reddbook.inputs.source import Source
from reddbook.inputs.species import is_recognized
from reddbook.inputs.text import fold
from reddbook.inputs.unread import COUNTS, OF_ANY_FISH, Unread, screen_column
from reddbook.words import quoted

_WATER = re.compile(r"(\w+ ){1,2}(Creek|River|Cr\.?|Ck\.?)")
_MOST_PAIRED = 40
_MOST_COUNTS = 20_000


def _shape(row: list[Any]) -> list[bool]:
    """Which cells are numbers or dates."""
    return [cell != "" and (is_number(cell) or looks_like_date(cell)) for cell in row]


def _data_above_headings(grid: Grid, table: Records, source: Source) -> None:
    """Rows above the headings that are laid out like those below them."""
    if source.header_row or not len(table) or table.stacked:
        return
    usual = _shape(table.cells[len(table) // 2])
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
    inside = range(table.row_numbers[0], table.row_numbers[-1]) if len(table) else ()
    notes = [number for number, rule in grid.account.placed.items() if rule == NOTE and number in inside]
    texts = [next(as_text(cell) for cell in grid.rows[number - 1] if cell != "") for number in notes]
    if stocks := [text for text in texts if is_recognized(text) or _WATER.fullmatch(text)]:
        grid.account.doubt(
            "records-left-out",
            "A row among the data names a species or a river. It is taken for a note, so all the rows are pooled.",
            "Give each row its species or river in a column, or give each block a sheet of its own.",
            detail=f"it says {quoted(stocks)}",
            rows=[number for number, text in zip(notes, texts, strict=True) if text in stocks],
        )
    elif len(notes) > max(2, TOLERATED * len(table)):
        grid.account.doubt(
            "records-left-out",
            "Many rows among the data were taken for notes, and are not read.",
            "Fill in their other cells if they are records. If they head groups of rows, put that in a column.",
            detail=f"they say {quoted(text[:40] for text in texts)}",
            rows=notes,
        )


def _numbers(column: Column, blank: float = 0.0) -> NDArray[np.float64]:
    values = [blank if (number := as_number(cell)) is None else number for cell in column.values]
    return np.array(values, dtype=float)[column.codes]


def _parts_of(counts: Column | None, columns: dict[int, Column]) -> set[int]:
    """The pairs of columns that add up to the count on every row, as adults and jacks may."""
    if not counts or len(columns) > _MOST_PAIRED:
        return set()
    # A part is no more varied than a count could be, which spares the columns of ids.
    numbers = {at: _numbers(column) for at, column in columns.items() if len(column.values) <= _MOST_COUNTS}
    whole, pairs = _numbers(counts), combinations((at for at in numbers if numbers[at].any()), 2)
    return {
        at
        for one, other in pairs
        if all(np.allclose(numbers[one][:rows] + numbers[other][:rows], whole[:rows]) for rows in (100, None))
        for at in (one, other)
    }


def _unread_columns(grid: Grid, table: Records, schema: Schema, source: Source) -> None:
    account = grid.account
    taken = {fold(name) for names in (*account.read.values(), source.named_headings) for name in names} - {""}
    telltales = (*schema.telltales, *OF_ANY_FISH) if schema.holds_fish else ()
    digests = np.zeros(len(table), np.int64)

    def beside(name: str) -> Column | None:
        places = [table.headings.index(each) for each in account.read.get(name, []) if each in table.headings]
        return table.column(places[-1]) if places else None

    columns = {
        at: table.column(at) for at, heading in enumerate(table.headings) if fold(heading) not in taken
    }
    parts = _parts_of(next(filter(None, map(beside, COUNTS)), None), columns)
    # The stacked columns go by their own headings, beside which another may be more of the same.
    read = {
        name: account.read["stack"] if own == list(table.stacked[1:]) else own
        for name, own in account.read.items()
    }
    for at, cells in columns.items():
        column = Unread(table.headings[at], cells, read, beside, at in parts)
        if column.is_serial and not column.is_headed("tag"):
            continue
        screen_column(column, at, table.row_numbers, telltales, account)
        if schema.holds_fish and column.values and not column.is_serial:
            # Rows are compared within one run of the program, so Python's own hash will do.
            hashes = np.fromiter(map(hash, map(as_text, cells.values)), np.int64, len(cells.values))
            digests = digests * 1_000_003 + hashes[cells.codes]
    if digests.any():
        account.unread = np.zeros(len(grid.rows) + 1, np.int64)
        account.unread[table.row_numbers] = digests
    # A workbook's rows may run on past its last heading.
    for at, cells in enumerate(grid.cells.columns[account.width :], account.width):
        screen_column(Unread("", cells.take(table.row_numbers - 1), read), at, table.row_numbers, (), account)


def _count_skipped_fish(grid: Grid, schema: Schema) -> None:
    account = grid.account
    headings = next((account.read[name] for name in schema.tallies if name in account.read), [])
    for skipped in account.skipped if schema.holds_fish else ():
        own = headings if set(headings) <= set(skipped.headings) else account.read.get("stack", [])
        counts = pd.DataFrame(
            {
                name: _numbers(skipped.column(skipped.headings.index(name)), np.nan)
                for name in own
                if name in skipped.headings
            },
            index=skipped.row_numbers,
        )
        fish = counts.sum(axis=1, min_count=1).fillna(float(schema.one_each))
        account.skipped_fish |= fish.groupby(level=0).sum().to_dict()


def screen(grid: Grid, schema: Schema, source: Source) -> None:
    """Completes the grid's account, and lets go of the cells that it held."""
    account, table = grid.account, grid.account.table
    account.filled = (np.flatnonzero(grid.cells.filled) + 1).tolist()
    # An agency's format has been rearranged by now, and its columns are fixed in any case.
    if table is not None and table.as_filed:
        _data_above_headings(grid, table, source)
        _many_notes(grid, table)
        _unread_columns(grid, table, schema, source)
        _count_skipped_fish(grid, schema)
    account.table, account.skipped = None, []
