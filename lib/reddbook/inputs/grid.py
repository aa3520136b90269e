"""A text file, a workbook's sheet or a database's table as cells, before any meaning is given to them."""

import gc
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any

from reddbook import limits
from reddbook.errors import InputError, Note, Problem, nearest
from reddbook.inputs.account import Account
from reddbook.inputs.books import Book, Sheet, Unreadable, open_book
from reddbook.inputs.cell_store import Column, Rows
from reddbook.inputs.delimited import find_delimiter, split, trimmed
from reddbook.inputs.source import Source
from reddbook.inputs.text import GUESSED_ENCODING, decode, detect_encoding, fold, read_bytes, visible

# Stands in a row for a formula with no saved value. It cannot come from a file, whose control characters are removed.
UNSAVED = "\x00formula"
_NUMBERS = frozenset([int, float])


@dataclass(frozen=True)
class Grid:
    """`rows[i]` is row i + 1 as a spreadsheet shows it. An empty cell is ""; text is trimmed.

    A workbook's numbers and dates keep their types, and its `delimiter` is "". `unsaved` has, by row number,
    the positions of formulas with no saved value. `merged` has the top, left, bottom and right of merged cells,
    from 0. `widths` has the number of cells written in each of a text file's first rows. `joined` has the grid of
    each table under `join:`.
    """

    label: str
    name: str
    rows: Sequence[list[Any]]
    delimiter: str = ""
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    merged: Sequence[tuple[int, int, int, int]] = ()
    widths: Sequence[int] = ()
    joined: Sequence["Grid"] = ()
    account: Account = field(default_factory=Account, compare=False)

    def __post_init__(self) -> None:
        self.account.file = self.label

    @cached_property
    def cells(self) -> Rows:
        return Rows.of(self.rows)

    @property
    def title(self) -> str:
        """The sheet's name, or a text file's."""
        return self.name.rsplit("/", 1)[0]


def read_grids(path: Path, label: str, source: Source, notices: list[Problem]) -> list[Grid]:
    """One grid for a text file; for a workbook or database, the sheets that `source` names, or else all with content."""
    data = read_bytes(path, label)
    with _without_collecting():
        if book := open_book(data, path, label):
            return _sheets(book, label, path.stem, source.sheet, notices)
    limits.require_within(limits.ROWS, data.count(b"\n" if b"\n" in data else b"\r"), "rows", label)
    if not source.encoding and detect_encoding(data) == GUESSED_ENCODING:
        remedy = "If accented letters look wrong, set 'encoding:'."
        notices.append(Problem(label, "Not UTF-8; read as Western European Windows text.", remedy))
    text, delimiter = decode(data, label, source.encoding), source.delimiter
    del data  # a long file would be held twice
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = declared[1], text[declared.end() :]
    delimiter = delimiter or find_delimiter(text)
    rows, widths = split(text, label, delimiter)
    return [Grid(label, path.stem, rows, delimiter, widths=widths)]


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A sheet arrives as a list for each row, and Python would search them all for cycles again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return trimmed(visible(value))
    # Times that were filled down drift by a few milliseconds, though they show as whole hours.
    if isinstance(value, datetime):
        return (min(value, datetime(9999, 1, 1)) + timedelta(seconds=0.5)).replace(microsecond=0)
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return value


def _tidied(column: Column) -> Column:
    return column.replaced([value if type(value) in _NUMBERS else _cell(value) for value in column.values])


def _sheets(book: Book, label: str, stem: str, wanted: list[str], notices: list[Problem]) -> list[Grid]:
    titles = {fold(title): title for title in book.titles} | {title: title for title in book.titles}
    word = "table" if book.is_database else "sheet"
    for name in wanted:
        if name != "*" and fold(name) not in titles:
            remedy = f"{nearest(name, book.titles)}Its {word}s are: {', '.join(book.titles)}."
            raise InputError(Problem(label, f"Has no {word} '{name}'.", remedy))
    chosen = [titles.get(name) or titles[fold(name)] for name in wanted if name != "*"]
    grids, unread = [], list[Problem]()
    for title in dict.fromkeys(chosen or book.titles):
        try:
            sheet = book.sheet(title)
        except InputError as error:
            # Most tables of a database have nothing to do with the input, and a link to another file is common.
            if wanted or not book.is_database or not isinstance(error.problems[0], Unreadable):
                raise
            unread += error.problems
            continue
        grid = _grid(sheet, f"{label} [{title}]", f"{title}/{stem}")
        if chosen or grid.cells.filled.any():
            grids.append(grid)
    if unread and not grids:
        raise InputError(*unread)
    notices += (Note(each.file, f"Table passed over. {each.message}", each.remedy) for each in unread)
    return grids


def _grid(sheet: Sheet, label: str, name: str) -> Grid:
    rows = Rows(map(_tidied, Rows.of(sheet.rows).columns), len(sheet.rows))
    grid = Grid(label, name, rows, unsaved=sheet.unsaved, merged=sheet.merged)
    if sheet.recorded_rows is not None:
        grid.account.doubt(
            "records-left-out",
            "A table does not have the number of rows that its database records, so some may be lost.",
            "In Access, run Database Tools > Compact and Repair on a copy, and check that no records are missing.",
            detail=f"{len(rows) - 1:,} rows were read, and the database records {sheet.recorded_rows:,}",
        )
    return grid
