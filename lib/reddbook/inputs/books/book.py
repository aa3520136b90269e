"""What every format is read into."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

# Top, left, bottom, right: counted from 0, inclusive.
Area = tuple[int, int, int, int]


@dataclass(frozen=True)
class Sheet:
    """A worksheet or table. `rows` is rectangular, and `rows[0][0]` is A1, or a table's first column name.

    A blank cell is "" and an error cell is its text. `unsaved` has, by row number, the positions of formulas
    with no saved value, as when a script wrote the workbook and Excel never saved it.
    """

    rows: list[list[Any]]
    merged: list[Area] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Book:
    """A workbook or database. `sheet(title)` reads one of `titles`, or raises InputError."""

    titles: list[str]
    sheet: Callable[[str], Sheet]
    is_database: bool = False
