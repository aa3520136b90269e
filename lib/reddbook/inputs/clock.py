"""Dates with times of day, in one column or in two."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.columns import headings
from reddbook.inputs.grid import Grid
from reddbook.inputs.reader import typed_frame
from reddbook.inputs.records import Records, filtered, find_records
from reddbook.inputs.schema import ROW, Field, Schema
from reddbook.inputs.source import Source

_CLOCK = r"(\d{1,2})(?::(\d\d)(?::(\d\d)(?:\.\d+)?)?)?(?: ?([AP])\.?M\.?)?"
_DATE_AND_CLOCK = re.compile(
    r"(.*?\d),?[ T](\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]\.?M\.?)?) ?(Z|[A-Z]{3,4}|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"(\d{8}|\d{4}-\d\d-\d\d)[ T](\d\d)(\d\d)")
MONTH = Field("month", "integer")
_NOT_A_TIME = "is not a time of day. Write it as 14:30."


def table_records(grid: Grid, fields: Sequence[Field], source: Source, notices: list[Problem]) -> Records:
    """The rows of a plain table, for a Schema's own reader."""
    if source.join:
        raise InputError(Problem(grid.label, "Cannot be joined to a header table.", "Remove 'join:'."))
    expected = [name for field in fields for name in headings(field, source)]
    return filtered(find_records(grid, expected, source, notices), source, notices)


def _seconds(text: str, military: bool = False) -> float:
    """Seconds after midnight. A bare number is an hour, or with `military` is hhmm."""
    text = re.sub(r"^(?:1899-12-3[01]|1900-01-01|1904-01-01)[ T]", "", text)  # a time that Excel has dated
    if re.fullmatch(r"0?[.,]\d+|\d\.\d+e-\d+", text):  # Excel's fraction of a day
        return round(float(text.replace(",", ".")) * 86400)
    text = re.sub(r"[.,]0+$", "", text)
    if military and text.isdigit():
        text = f"{int(text) // 100}:{int(text) % 100:02}"
    if not (found := re.fullmatch(_CLOCK, text, re.IGNORECASE)):
        raise ValueError(_NOT_A_TIME)
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4].upper() == "P")
    if max(minute, second) > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(_NOT_A_TIME)
    return hour * 3600 + minute * 60 + second


def _split(cell: Any) -> tuple[Any, str | None, str | None]:
    """A cell's date, and its time of day and zone where they are written out."""
    if isinstance(cell, str):
        if found := _COMPACT.fullmatch(cell):
            return found[1], f"{found[2]}:{found[3]}", None
        if found := _DATE_AND_CLOCK.fullmatch(cell):
            return found[1], found[2], found[3]
    return cell, None, None


def _clock(texts: pd.Series, rows: pd.Series, label: str, heading: str) -> pd.Series:
    distinct = texts.dropna().unique()
    military = any(re.fullmatch(r"\d{3,4}([.,]0+)?", text) for text in distinct)
    seconds, problems = {}, []
    for text in distinct:
        try:
            seconds[text] = _seconds(text, military)
        except ValueError as error:
            problems.append(
                Problem(label, f"'{text}' {error}", "", int(rows[texts == text].iloc[0]), heading)
            )
            if len(problems) == 20:
                break
    if problems:
        raise InputError(*problems)
    return texts.map(seconds).astype(float)


def timed_frame(
    records: Records, grid: Grid, fields: Sequence[Field], source: Source, clocks: dict[str, str]
) -> pd.DataFrame:
    """Like `typed_frame`. `clocks` names, for each datetime field, the text field that may hold its time of day.

    The datetime comes back as its date, its clock field as seconds after midnight (NaN where no time is
    given; 24:00 is 86,400), and NAME_zone holds any time zone written after it.
    """
    rows = [list(row) for row in records.rows]
    written = {}
    for field in fields:
        if field.name in clocks:
            at = records.position(headings(field, source))
            pieces = [_split("" if at is None else row[at]) for row in rows]
            written[field.name] = (pieces, field.name if at is None else records.headings[at])
            if at is not None:
                # Parsing the few distinct dates, and not every timestamp, also keeps long files quick.
                for row, piece in zip(rows, pieces, strict=True):
                    row[at] = piece[0]
    frame = typed_frame(replace(records, rows=rows), grid, Schema(fields), source)
    for name, clock in clocks.items():
        pieces, heading = written[name]
        date = frame[name].dt.normalize()
        # A spreadsheet cannot tell midnight from no time at all.
        within = (frame[name] - date).dt.total_seconds().replace(0, np.nan)
        beside = _clock(pd.Series([p[1] for p in pieces], dtype="str"), frame[ROW], records.label, heading)
        apart = _clock(frame[clock], frame[ROW], records.label, source.columns.get(clock, [clock])[0])
        frame[clock] = apart.fillna(beside).fillna(within)
        frame[name] = date
        frame[f"{name}_zone"] = pd.Series([piece[2] for piece in pieces], dtype="str")
    return frame


def with_calendar(frame: pd.DataFrame) -> pd.DataFrame:
    """With the `year` and `month` of each `time`, by which a job asks for only the rows it needs."""
    return frame.assign(
        year=frame["time"].dt.year.astype("int64"), month=frame["time"].dt.month.astype("int64")
    )


def moment(date: pd.Series, seconds: pd.Series) -> pd.Series:
    return (date + pd.to_timedelta(seconds.fillna(0), unit="s")).astype("datetime64[s]")
