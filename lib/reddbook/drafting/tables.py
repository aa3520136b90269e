"""Each sheet of the user's files, with what can be seen of its columns."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.drafting.clues import clue_of
from reddbook.errors import InputError
from reddbook.inputs.body import find_records
from reddbook.inputs.cell_store import Column, Mask
from reddbook.inputs.dates import date_order, looks_like_date, month_and_day, parse_date
from reddbook.inputs.grid import Grid, read_grids
from reddbook.inputs.matching import BLANKS, as_text
from reddbook.inputs.numbers import decimal_mark, is_number, parse_number
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.species import DITTO
from reddbook.inputs.text import fold
from reddbook.inputs.unread import words_of

_SEARCH_ROWS = 60
_FIRST_MONTH = 3  # of a season, where the dates have no year
_MOST_TRIED = 400  # distinct values that are enough to judge a column by


@dataclass(eq=False)
class Candidate:
    """A column. `via` is the position of the join that brings it, where it is not the table's own.

    `labels` has what a look-up table says each of its ids stands for.
    """

    heading: str
    cells: Column
    decimal: str | None = "."
    via: int | None = None
    labels: dict[str, str] = field(default_factory=dict)

    @cached_property
    def words(self) -> str:
        return words_of(re.sub(r"(?<=[a-zA-Z])(?=\d)", " ", self.heading))

    def label(self, labels: dict[str, str]) -> None:
        self.labels, self.words = labels, re.sub(r" (id|key|code|fk)$", "", self.words)

    def is_headed(self, pattern: str) -> bool:
        return bool(pattern and re.search(pattern, self.words))

    @cached_property
    def texts(self) -> Column:
        """With "" for every kind of blank."""
        return self.cells.mapped(lambda cell: "" if (text := as_text(cell)).lower() in BLANKS else text)

    @cached_property
    def values(self) -> Counter[str]:
        return Counter(
            {text: count for text, count in zip(self.texts.values, self.texts.counts, strict=True) if text}
        )

    @property
    def is_filled(self) -> Mask:
        return ~self.texts.is_blank

    def share(self, test: Callable[[str], Any]) -> float:
        """Of the cells that are neither blank nor a ditto mark."""
        tried = [each for each in self.values.most_common(_MOST_TRIED) if each[0] not in DITTO]
        return sum(count for text, count in tried if test(self.labels.get(text, text))) / max(
            sum(count for _, count in tried), 1
        )

    def number(self, text: str) -> float:
        try:
            return parse_number(text, self.decimal or ".")
        except ValueError:
            pass
        try:
            return parse_number(text)  # a workbook's own number
        except ValueError:
            return np.nan

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        return np.array(list(map(self.number, self.texts.values)), float)[self.texts.codes]

    @cached_property
    def numeric_share(self) -> float:
        return float(np.isfinite(self.numbers).sum() / max(self.values.total(), 1))

    @property
    def is_whole(self) -> bool:
        return self.numeric_share >= 0.7 and not np.nan_to_num(self.numbers % 1).any()

    @cached_property
    def is_serial(self) -> bool:
        """Whether it only numbers the rows, or counts up by ones."""
        steps = np.diff(self.numbers)
        return (
            len(steps) > 3
            and self.is_whole
            and bool(
                (np.isin(steps, (1, -1)).mean() > 0.9 and abs(np.nanmean(steps)) > 0.5)
                or (len(self.values) == len(self.cells) > 30 and np.ptp(self.numbers) < 1.5 * len(self.cells))
            )
        )

    @cached_property
    def date_share(self) -> float:
        order = date_order(self.values) or "month-first"

        def is_date(text: str) -> bool:
            if month_and_day(text, order) or (
                looks_like_date(text) and not re.match(r"1899-12-3|1900-01-01", text)
            ):
                return True
            with suppress(ValueError):
                return (self.is_headed("date|day") or not is_number(text)) and bool(parse_date(text, order))
            return False

        return self.share(is_date)

    @cached_property
    def order(self) -> NDArray[np.float64]:
        """Numbers that put a column of dates or periods in order. A blank is as the cell above it."""
        written = date_order(self.values) or "month-first"

        def place(text: str) -> float:
            if month_day := month_and_day(text, written):
                return (month_day[0] - _FIRST_MONTH) % 12 * 31 + month_day[1]
            with suppress(ValueError):
                return parse_date(text, written).toordinal()
            return self.number(text)

        return (
            pd.Series(np.array(list(map(place, self.texts.values)), float)[self.texts.codes])
            .ffill()
            .to_numpy()
        )

    @property
    def samples(self) -> str:
        """The commonest values of a column of codes, or else the first."""
        few = len(self.values) <= 12
        texts = [text for text, _ in self.values.most_common(5)] if few else list(self.values)[:3]
        shown = ", ".join(text.removesuffix(" 00:00:00")[:24] for text in texts)
        return f"{shown}{', ...' if len(texts) < len(self.values) else ''}" or "no entries"


@dataclass(eq=False)
class Link:
    """A join: the heading of the id in the detail table, and in the `header` table."""

    header: "Table"
    ours: str
    theirs: str
    after: int | None = None  # the join that brings `ours`


@dataclass(eq=False)
class Table:
    """`name` is its file's path in the project. `records` is None where no table could be found in the sheet."""

    name: str
    grid: Grid
    records: Records | None
    folder: str = ""
    sheets: int = 1
    is_looked_up: bool = False
    columns: list[Candidate] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    @property
    def is_sheet(self) -> bool:
        return not self.grid.delimiter

    @property
    def size(self) -> int:
        return len(self.records) if self.records is not None else 0

    @property
    def is_list(self) -> bool:
        """Whether it has a row for each fish."""
        return any(
            each.is_headed(clue_of(name).heading) for name in ("sex", "fork_length") for each in self.own
        )

    @property
    def own(self) -> list[Candidate]:
        return [column for column in self.columns if column.via is None]

    @cached_property
    def words(self) -> str:
        """Of its sheet's name, and of its file's where that has no other sheet."""
        name = self.grid.title if self.sheets > 1 else self.grid.name
        return words_of(re.sub(r"(?<=[a-zA-Z])(?=\d)|(?<=\d)(?=[a-zA-Z])", " ", name))

    def is_named(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.words))

    @property
    def title_text(self) -> str:
        """What stands above its headings."""
        top = min(
            (row for row, rule in self.grid.account.placed.items() if rule.place == "headings"), default=1
        )
        return " ".join(as_text(cell) for row in self.grid.cells[: top - 1] for cell in row if cell != "")

    @cached_property
    def layout(self) -> frozenset[str]:
        return frozenset(fold(column.heading) for column in self.own)

    def is_also_headed(self, column: Candidate, folded: Collection[str]) -> bool:
        """By its heading, or by one row of a heading of two."""
        parts = [
            part for part, whole in (self.records.also if self.records else ()) if whole == column.heading
        ]
        return any(fold(name) in folded for name in (column.heading, *parts))

    def column(self, heading: str) -> Candidate | None:
        return next((column for column in self.columns if fold(column.heading) == fold(heading)), None)


def _header_cells(grid: Grid, is_known: Callable[[str], bool]) -> list[str]:
    """The first row of words that is about as full as the data, if possible with a heading that is known."""

    def score(row: list[Any]) -> tuple[bool, bool]:
        texts = [as_text(cell) for cell in row if cell != ""]
        words = [text for text in texts if not (is_number(text) or looks_like_date(text)) and len(text) < 80]
        others = [text for text in texts if text not in words]
        # Years, periods and dates can be headings too, but then they come in a run.
        is_data = sum(map(looks_like_date, others)) in (1, 2) or len(set(others)) < len(others)
        is_remark = any(text.endswith(":") or (text.startswith("# ") and len(text) > 20) for text in texts)
        if len(texts) < 2 or not words or is_data or is_remark:
            return False, False
        return bool(1.5 * len(texts) >= usual), any(map(is_known, words)) and (not others or row == first)

    rows = grid.cells[:_SEARCH_ROWS]
    usual = np.median(grid.cells.filled[grid.cells.filled > 0][:500])
    first = next((row for row in rows if 1.5 * (len(row) - row.count("")) >= usual), None)
    return [as_text(cell) for cell in max(rows, key=score) if cell != ""]


def open_tables(path: Path, name: str, is_known: Callable[[str], bool]) -> list[Table]:
    """`is_known` says whether a text could be the heading of one of the kind's columns."""
    grids, tables = read_grids(path, name, Source(file=name), []), []
    for grid in grids:
        table = Table(name, grid, None, path.resolve().parent.name, len(grids))
        with suppress(InputError):
            if grid.cells.filled.any():
                table.records = find_records(grid, _header_cells(grid, is_known), Source(file=name), [])
        if records := table.records:
            columns = [
                (heading, records.column(at)) for at, heading in enumerate(records.headings) if heading
            ]
            decimal = decimal_mark(
                (cell for _, cells in columns for cell in cells.values[:200]), grid.delimiter
            )
            table.columns = [Candidate(heading, cells, decimal) for heading, cells in columns]
        tables.append(table)
    return tables
