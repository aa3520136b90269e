"""Dates as people type them, and as Excel stores them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from dateutil import parser

from reddbook.inputs.matching import as_text

_NUMERIC = re.compile(r"(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d{2})(?!\d)")
_YEAR_FIRST = re.compile(r"\d{4}[-/.]\d{1,2}[-/.]\d{1,2}(?!\d)|(19|20)\d{6}(?![\d.])")
_SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_EXCEL_EPOCH = datetime(1899, 12, 30)
_ISO = re.compile(r"(18|19|20|21)\d\d-\d\d-\d\d( \d\d:\d\d:\d\d)?")
_DAY = r"(\d\d?)(?:st|nd|rd|th)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAY_MONTH = re.compile(rf"{_WEEKDAY}{_DAY}[-/. ]?([a-z]{{3,9}})\.?", re.IGNORECASE)
_MONTH_DAY = re.compile(rf"{_WEEKDAY}([a-z]{{3,9}})\.?[-/ ]?{_DAY}", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"(\d\d?)[-/](\d\d?)")
_MONTHS = parser.parserinfo()
_NOT_A_DATE = "is not a date. Write it with its year, as 2024-10-31."


def looks_like_date(cell: Any) -> bool:
    return isinstance(cell, date) or bool(_NUMERIC.match(str(cell)) or _YEAR_FIRST.match(as_text(cell)))


def month_number(cell: Any) -> int | None:
    text = re.sub(
        r"(?<=[a-zA-Z])\.?([ _-]?(19|20)\d\d)?$", "", as_text(cell)
    )  # a sheet may be named "Oct 2024"
    return int(text) if text.isdecimal() and 1 <= int(text) <= 12 else _MONTHS.month(text)


def month_and_day(cell: Any, order: str | None) -> tuple[int, int] | None:
    """Of a date that is written with no year, as 26-Jun is. With no `order`, only a month's name will do."""
    if not isinstance(cell, str):
        return None
    if found := _DAY_MONTH.fullmatch(cell):
        day, month = found.groups()
    elif found := _MONTH_DAY.fullmatch(cell):
        month, day = found.groups()
    elif order and (found := _TWO_NUMBERS.fullmatch(cell)):
        month, day = found.groups()[:: -1 if order == "day-first" else 1]
    else:
        return None
    number = month_number(month)
    return (number, int(day)) if number and 1 <= int(day) <= 31 else None


def _span(cells: list[Any], order: str) -> timedelta | None:
    try:
        dates = [parse_date(cell, order) for cell in cells]
    except ValueError:
        return None
    return max(dates) - min(dates)


def may_be_year_first(cells: Iterable[Any]) -> bool:
    """Whether dates such as 24-10-11 lie closer together with the year first than with it last."""
    found = [match for cell in cells if isinstance(cell, str) and (match := _NUMERIC.match(cell))]
    if not found or any(len(match[1]) != 2 or len(match[3]) != 2 for match in found):
        return False
    dates = list({match[0] for match in found})
    year_first = _span(dates, "year-first")
    others = (_span(dates, order) for order in ("month-first", "day-first"))
    return year_first is not None and all(span is None or span > year_first for span in others)


def date_order(cells: Iterable[Any]) -> str | None:
    """The order that a column's dates prove by having a day past 12, or None."""
    texts = (cell for cell in cells if isinstance(cell, str))
    found = [match for text in texts if (match := _NUMERIC.match(text) or _TWO_NUMBERS.fullmatch(text))]
    if any(int(match[2]) > 12 for match in found):
        return "month-first"
    return "day-first" if any(int(match[1]) > 12 for match in found) else None


def parse_date(cell: Any, order: str | None = None) -> datetime:
    """Raises ValueError with a sentence for the user. A stated time zone is kept."""
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
    text = as_text(cell)
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    if _SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
    if numeric := _NUMERIC.match(text):
        first, second, year = map(int, numeric.groups())
        if order is None and first != second:
            raise ValueError(
                "could be month-first or day-first. Set 'date_order:' to one of those for this file."
            )
        day, month = (first, second) if order == "day-first" else (second, first)
        if order == "year-first":
            year, month, day = first, second, year
        if year < 100:
            year += 2000 if year < 50 else 1900
        text = f"{year}-{month:02}-{day:02}{text[numeric.end() :]}"
        if _ISO.fullmatch(text):
            with suppress(ValueError):
                return datetime.fromisoformat(text)
    elif not _YEAR_FIRST.match(text) and not re.search("[A-Za-z]{3}", text):
        raise ValueError(_NOT_A_DATE)
    if (
        _YEAR_FIRST.match(text)
        and (month_part := re.match(r"\d{4}\D(\d+)", text))
        and int(month_part[1]) > 12
    ):
        raise ValueError("has no such month in this column's date order. Correct it, or set 'date_order:'.")
    try:
        # Two different defaults expose a missing year, month or day.
        one, other = (parser.parse(text, default=datetime(2000 + 4 * n, 1 + 2 * n, 1 + n)) for n in (0, 1))
    except (ValueError, OverflowError):
        raise ValueError(_NOT_A_DATE) from None
    if one != other or not 1800 <= one.year <= 2200:
        raise ValueError(_NOT_A_DATE)
    return one


def year_in(name: str, *, or_winter: bool = False) -> str | None:
    """The one year in a sheet's name, or else in its file's. With `or_winter`, 2022-2023 gives its first."""
    for part in name.split("/"):
        if years := sorted(set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", part))):
            is_winter = or_winter and len(years) == 2 and int(years[1]) == int(years[0]) + 1
            return years[0] if len(years) == 1 or is_winter else None
    return None
