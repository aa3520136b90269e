"""What every format is read into."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any

from reddbook import limits

# Top, left, bottom, right: counted from 0, inclusive.
Area = tuple[int, int, int, int]
# Row and column, counted from 0.
Place = tuple[int, int]


@dataclass(frozen=True)
class Sheet:
    """A worksheet or table. `rows` is rectangular, and `rows[0][0]` is A1, or a table's first column name.

    `rows` are lists, or else `cell_store.Rows`, in which TRUE and FALSE are already text.
    A blank cell is "" and an error cell is its text. `unsaved` has, by row number, the positions of formulas
    with no saved value, as when a script wrote the workbook and Excel never saved it. Those positions and the
    `merged` areas all lie within `rows`. `recorded_rows` is the count that a database keeps of a table's rows,
    where that is not the number found.
    """

    rows: Sequence[list[Any]]
    merged: list[Area] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    recorded_rows: int | None = None


@dataclass(frozen=True)
class Book:
    """A workbook or database. `sheet(title)` reads one of `titles`, or raises InputError."""

    titles: list[str]
    sheet: Callable[[str], Sheet]
    is_database: bool = False


def without_midnight(moment: datetime) -> date:
    """As calamine gives it: a date, unless there is a time of day."""
    return moment.date() if moment.time() == time() else moment


def require_extent(height: int, width: int, label: str) -> None:
    """Refuse a sheet whose values reach too far from A1. The blank cells between take memory too."""
    remedy = (
        f"Its values reach row {height:,} and column {width:,}. "
        "Delete any stray cells beyond the table (Ctrl+End goes to the last), or split the sheet."
    )
    limits.require_within(limits.COLUMNS, width, "columns", label, remedy)
    limits.require_within(limits.ROWS, height, "rows", label, remedy)
    limits.require_within(limits.CELLS, height * width, "cells", label, remedy)


def worksheet(rows: Sequence[list[Any]], merged: Iterable[Area], unsaved: Collection[Place]) -> Sheet:
    """A Sheet from rectangular rows. Merged areas, which may run to the sheet's edge, are cut to fit."""
    last_row, last_column = len(rows) - 1, len(rows[0]) - 1 if rows else -1
    areas = [
        (top, left, min(bottom, last_row), min(right, last_column))
        for top, left, bottom, right in merged
        if top <= min(bottom, last_row) and left <= min(right, last_column)
    ]
    by_row: dict[int, list[int]] = {}
    if unsaved:
        rows = list(rows)
    for row, column in sorted(unsaved):
        rows[row][column] = ""
        by_row.setdefault(row + 1, []).append(column)
    return Sheet(rows, sorted(areas), by_row)
