"""Dates that are spread over several columns, or written with no year."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reddbook.errors import InputError, Problem
from reddbook.inputs.cell_store import Column
from reddbook.inputs.cells import parse_column
from reddbook.inputs.dates import date_order, month_and_day, month_number, parse_date, year_in
from reddbook.inputs.matching import BLANKS, as_text
from reddbook.inputs.numbers import is_number
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted

PARTS = {
    "year": [
        "year",
        "yr",
        "yyyy",
        "survey year",
        "run year",
        "return year",
        "sample year",
        "water year",
        "season",
    ],
    "month": ["month", "mo", "mon", "mm"],
    "day": ["day", "dd", "day of month"],
    "day_of_year": ["day of year", "doy", "julian day", "julian date", "jday", "julian", "ordinal day"],
}
_LEAP_YEAR = 2000
# Days at most between the last record of one year and the first of the next, within a season.
_WINTER_GAP = 120
WINTERS = {
    "first": "The dates run through New Year. Those after it are taken to be of the year after the one given.",
    "second": "The dates run through New Year. Those before it are taken to be of the year before the one given.",
}
_WATER_YEAR = "A water year begins in October, so dates from then to December are of the year before."


def part_headings(name: str, part: str, source: Source) -> list[str]:
    """Those of one part of the date field `name`. The parts of `start` are `start_year` and so on."""
    if name == "date":
        return source.columns.get(part, PARTS[part])
    own = [f"{name} {part}", f"{name.removesuffix('_date')} {part}"]
    return [*own, *part_headings("date", part, source)] if part == "year" else own


def _year(cell: Any) -> int | None:
    found = re.fullmatch(r"((?:18|19|20|21)\d\d)(?:[-–/](?:\d\d){1,2})?", as_text(cell))
    return int(found[1]) if found else None


def _day_number(month_day: tuple[int, int]) -> int:
    return date(_LEAP_YEAR, month_day[0], 1).timetuple().tm_yday + month_day[1] - 1


def _after_new_year(days: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Of one year's rows in the file's order: those that begin a calendar year but follow its end."""
    steps = (np.diff(days) + 183) % 366 - 183  # the shorter way round the calendar
    ordered = days[::-1] if (steps < 0).sum() > (steps > 0).sum() else days
    distinct = np.unique(days)
    gaps = np.diff(distinct, prepend=distinct[-1] - 366)
    # The season opens after the longest pause; or at a station that never pauses, with the first row.
    opening = distinct[gaps.argmax()] if gaps.max() > 7 else ordered[0]
    is_winter = gaps[0] <= _WINTER_GAP and ordered[0] >= opening
    return (days < opening) & is_winter


def _calendar_years(days: NDArray[np.int64], years: NDArray[np.int64], *, by_row: bool) -> NDArray[np.int64]:
    """A season that runs through New Year is known by the year in which it begins. Zero is unknown in both."""
    known = np.flatnonzero((days > 0) & (years > 0))
    steps, year_steps = np.diff(days[known]), np.diff(years[known])
    crosses = np.abs(steps) > 366 - _WINTER_GAP
    if by_row and (
        not (crosses & (year_steps == 0)).any() or (crosses & (year_steps == -np.sign(steps))).any()
    ):
        return years  # they are calendar years already
    calendar = years.copy()
    for year in np.unique(years[known]):
        rows = known[years[known] == year]
        calendar[rows] += _after_new_year(days[rows])
    return calendar


class _Parts:
    """Where one date field's parts are to be found."""

    def __init__(self, records: Records, name: str, source: Source, sheet_name: str) -> None:
        self.records, self.name, self.source, self.sheet_name = records, name, source, sheet_name

    def find(self, part: str) -> int | None:
        return self.records.position(part_headings(self.name, part, self.source))

    def read(self, at: int) -> Column:
        self.records.account.read.setdefault(f"{self.name} parts", []).append(self.records.headings[at])
        return self.records.column(at)

    @property
    def year_is_stacked(self) -> bool:
        at = self.find("year")
        return at is not None and self.records.headings[at] in self.records.stacked

    def years(self, at: int | None = None) -> tuple[Column, bool] | None:
        """Each row's year, and whether it was written on that row."""
        size = len(self.records)
        if at is None and "year" in self.source.values:
            return Column.constant(self.source.values["year"], size), False
        at = self.find("year") if at is None else at
        if at is not None and any(map(_year, self.records.column(at).values)):
            return self.read(at), not self.year_is_stacked
        year = year_in(self.sheet_name, or_winter=True)
        if year and at is not None:
            self._require_agreement(at, int(year))
        return (Column.constant(year, size), False) if year else None

    def _require_agreement(self, at: int, year: int) -> None:
        """A column of years such as 23 is not read, so it must not contradict the year in the name."""
        heading = self.records.headings[at]
        short = {int(text) for text in map(as_text, self.records.column(at).values) if text.isdecimal()}
        is_winter = short == {year % 100, (year + 1) % 100}
        if fold(heading) != "season" and not is_winter and (others := short - {year % 100}):
            message = f"Has years such as '{min(others)}', which is not the {year} in the name of the file or sheet."
            remedy = f"Give each in full, as in 'codes: {{{as_yaml(heading)}: {{{min(others)}: YEAR}}}}'."
            raise InputError(Problem(self.records.label, message, remedy, column=heading))

    def _is_water_year(self, at: int | None) -> bool:
        """A water year begins on 1 October of the year before."""
        if at is None and "year" not in self.source.values:
            at = self.find("year")
        return at is not None and fold(self.records.headings[at]) in ("wateryear", "wy")

    def dated(
        self, written: Column, month_days: Sequence[tuple[int, int] | None], year_at: int | None = None
    ) -> Column:
        """`month_days` is what each of `written`'s values says. One that says nothing stays as it is."""
        if not (found := self.years(year_at)):
            example = next(cell for cell, pair in zip(written.values, month_days, strict=True) if pair)
            remedy = "Give it with 'values: {year: YEAR}', or name its column with 'columns: {year: YOUR HEADING}'."
            raise InputError(Problem(self.records.label, f"Dates such as '{example}' have no year.", remedy))
        years, by_row = found
        given = np.array([_year(cell) or 0 for cell in years.values], np.int64)[years.codes]
        days = np.array([_day_number(pair) if pair else 0 for pair in month_days], np.int64)[written.codes]
        if self._is_water_year(year_at):
            calendar, rule = given - ((days >= _day_number((10, 1))) & (given > 0)), _WATER_YEAR
        else:
            calendar, rule = _calendar_years(days, given, by_row=by_row), WINTERS[self.source.winter_year]
            if self.source.winter_year == "second":
                calendar -= np.isin(given, given[calendar != given])
        self.records.account.cells[rule] += self.records.row_numbers[calendar != given].tolist()
        says = dict(zip(written.values, month_days, strict=True))

        def whole(pair: tuple[Any, int]) -> Any:
            cell, year = pair
            month_day = says[cell]
            return f"{year}-{month_day[0]:02}-{month_day[1]:02}" if month_day and year else cell

        return Column.side_by_side([written, Column.of(calendar.tolist())]).mapped(whole)

    def of_month_and_day(self, month_at: int, day_at: int, year_at: int | None = None) -> Column:
        pairs = Column.side_by_side([self.read(month_at), self.read(day_at)])

        def as_written(pair: tuple[Any, Any]) -> str:
            texts = [as_text(cell) for cell in pair]
            return "" if {text.lower() for text in texts} <= BLANKS else "month {}, day {}".format(*texts)

        def said(month: Any, day: Any) -> tuple[int, int] | None:
            number, text = month_number(month), as_text(day).removesuffix(".0")
            return (number, int(text)) if number and text.isdecimal() and 1 <= int(text) <= 31 else None

        says = {as_written(pair): said(*pair) for pair in pairs.values}
        written = pairs.mapped(as_written)
        return (
            self.dated(written, [says[text] for text in written.values], year_at)
            if any(says.values())
            else written
        )

    def of_day_of_year(self, at: int, year_at: int | None = None) -> Column | None:
        is_water_year = self._is_water_year(year_at)

        def whole(pair: tuple[Any, Any]) -> Any:
            year, day = _year(pair[0]), as_text(pair[1])
            if not (year and day.isdecimal() and 1 <= int(day) <= 2 * 366):
                return day
            before, within = (datetime(each, 1, 1) + timedelta(int(day) - 1) for each in (year - 1, year))
            return before if is_water_year and before >= datetime(year - 1, 10, 1) else within

        found = self.years(year_at)
        return Column.side_by_side([found[0], self.read(at)]).mapped(whole) if found else None

    def of_one_column(self, column: Column, year_at: int | None = None) -> Column:
        order = self.source.date_order or date_order(column.values)
        month_days = [month_and_day(cell, order) for cell in column.values]
        if unclear := [
            cell
            for cell in column.values
            if not order
            and month_and_day(cell, "month-first")
            and cell[:1].isdecimal()
            and cell[-1].isdecimal()
        ]:
            message = f"Dates such as '{unclear[0]}' could be month-first or day-first."
            raise InputError(
                Problem(self.records.label, message, "Set 'date_order:' to one of those for this file.")
            )
        return self.dated(column, month_days, year_at) if any(month_days) else column

    def redated(self, column: Column) -> Column:
        """Excel gives 26-Jun the year in which it was typed, which is not that of a column of counts."""
        order = self.source.date_order or date_order(column.values)
        dates: list[datetime | None] = []
        for cell in column.values:
            try:
                dates.append(parse_date(cell, order))
            except ValueError:
                dates.append(None)
        known = [each for each in dates if each]
        stated = _year(self.source.values.get("year", ""))
        if not known or stated in {each.year for each in known}:
            return column
        if (max(known) - min(known)).days > 366:
            message = "The dates are of several years, so the year in the params file cannot be theirs."
            raise InputError(
                Problem(self.records.label, message, "Remove it, and let the dates give the year.")
            )
        text = "The year of each date is replaced by the one that the params file gives."
        self.records.account.cells[text] += self.records.row_numbers.tolist()
        return self.dated(column, [(each.month, each.day) if each else None for each in dates])

    def _month_then_day(self, one: int, other: int) -> tuple[int, int]:
        def signs_of_day(at: int) -> tuple[bool, bool, bool, bool]:
            cells = [cell for cell in self.records.column(at).values if cell != ""]
            heading = fold(self.records.headings[at])
            return (
                not all(map(month_number, cells)),
                all(map(is_number, cells)),
                bool(re.search(r"^d|day", heading)),
                not re.search(r"^m|month", heading),
            )

        first, second = signs_of_day(one), signs_of_day(other)
        if first == second and not first[0] and not self.source.date_order:
            pair = quoted(self.records.headings[at] for at in (one, other))
            remedy = "Set 'date_order:' to month-first or day-first, as they are listed under 'combine:'."
            raise InputError(Problem(self.records.label, f"Either of {pair} could be the month.", remedy))
        is_day_first = self.source.date_order == "day-first" if first == second else first > second
        return (other, one) if is_day_first else (one, other)

    def combined(self, names: list[str]) -> Column:
        """The parts may be listed in any order that their headings or values make plain."""
        places = [self.records.required(name) for name in names]
        year_at = next((at for at in places if any(map(_year, self.records.column(at).values))), None)
        rest = [at for at in places if at != year_at]
        if len(rest) == 2 and not any(
            ":" in as_text(cell) for at in rest for cell in self.records.column(at).values
        ):
            return self.of_month_and_day(*self._month_then_day(*rest), year_at)
        if len(rest) == 1:
            is_count = all(
                as_text(cell).isdecimal() for cell in self.records.column(rest[0]).values if cell != ""
            )
            by_number = self.of_day_of_year(rest[0], year_at) if is_count else None
            return by_number or self.of_one_column(self.read(rest[0]), year_at)
        remedy = "List its year, month and day. A time of day goes under 'columns:', as time."
        raise InputError(
            Problem(self.records.label, f"'{self.name}' cannot be combined from these columns.", remedy)
        )


def date_cells(
    records: Records, name: str, at: int | None, source: Source, sheet_name: str, *, has_year_field: bool
) -> Column | None:
    """The cells of a date field, whose own column is `at`, each with its year. None where the file has no dates."""
    parts = _Parts(records, name, source, sheet_name)
    if name in source.combine:
        return parts.combined(source.combine[name])
    if at is not None:
        column = records.column(at)
        if parts.year_is_stacked or ("year" in source.values and not has_year_field):
            column = parts.redated(column)
        return parts.of_one_column(column)
    month_at, day_at, number_at = map(parts.find, ("month", "day", "day_of_year"))
    if month_at is not None and day_at is not None:
        return parts.of_month_and_day(month_at, day_at)
    return None if number_at is None else parts.of_day_of_year(number_at)


def years_of_dates(records: Records, at: int, source: Source) -> Column:
    """For a table that has dates where a year is wanted. It will not do for a run that goes on through New Year."""
    column, heading = records.column(at), records.headings[at]
    field = Field("date", "date", blank=True)
    dates = parse_column(column, records.row_numbers, field, source, label=records.label, heading=heading)
    days = dates.dropna().drop_duplicates().sort_values()
    if ((days.dt.year.diff() > 0) & (days.diff().dt.days <= _WINTER_GAP)).any():
        remedy = "Name a column of run years; or if the file is of one season, give it with 'values: {year: YEAR}'."
        raise InputError(
            Problem(
                records.label,
                "The dates run across New Year, so they cannot give the year.",
                remedy,
                column=heading,
            )
        )
    return Column.of(dates.dt.strftime("%Y").fillna("").tolist())
