"""Dates with times of day, in one column or in two."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, time
from typing import Any

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.cell_store import Column
from reddbook.inputs.cells import parse_column
from reddbook.inputs.columns import headings
from reddbook.inputs.fields import recoded_by_heading, typed_frame
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import ROW, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_CLOCK = r"(\d{1,2})(?::(\d\d)(?::(\d\d)(?:\.\d+)?)?)?(?: ?([AP])\.?M\.?)?"
_DATE_AND_CLOCK = re.compile(
    r"(.*?[\da-z]),?[ T](\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]\.?M\.?)?) ?(Z|[A-Z]{3,4}|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)
_HOUR_RANGE = re.compile(r"(\d\d?:?\d\d) ?(?:-|–|to) ?\d\d?:?\d\d")
_COMPACT = re.compile(r"(\d{8}|\d{4}-\d\d-\d\d)[ T](\d\d)(\d\d)")
_SECONDS_IN = {r"mm?|mi|mn|min.*|.*min(ute)?s?": 60, r"ss?|sec|secs|.*seconds?": 1}
MONTH = Field("month", "integer")
_NOT_A_TIME = "is not a time of day. Write it as 14:30."


def _seconds(text: str, military: bool = False) -> float:
    """Seconds after midnight. A bare number is an hour, or with `military` is hhmm."""
    text = re.sub(r"^(?:1899-12-3[01]|1900-01-01|1904-01-01)[ T]", "", text)  # a time that Excel has dated
    if found := _HOUR_RANGE.fullmatch(text):  # 0800-0900 is known by its start
        return _seconds(found[1], military=len(found[1]) > 2)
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


def seconds_in(text: str) -> float:
    """After midnight, or NaN for what is no time of day."""
    with suppress(ValueError):
        return _seconds(text, military=text.isdecimal() and len(text) > 2)
    return np.nan


def is_time_of_day(text: str) -> bool:
    return seconds_in(text) >= 0


def _split(cell: Any) -> tuple[Any, str | None, str | None]:
    """A cell's date, and its time of day and zone where they are written out."""
    if isinstance(cell, datetime) and cell.time() != time():
        return datetime.combine(cell, time()), f"{cell:%H:%M:%S}", None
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


def _added_up(records: Records, names: list[str], source: Source) -> Column:
    """A time of day from a shift's first hour and the hour within it, or from hours, minutes and seconds."""
    seconds = pd.Series(0.0, range(len(records)))
    for at in map(records.required, names):
        heading, column = records.headings[at], records.column(at)
        if unit := next((size for name, size in _SECONDS_IN.items() if re.fullmatch(name, fold(heading))), 0):
            field = Field(heading, "number", blank=True, minimum=0)
            part = parse_column(
                column, records.row_numbers, field, source, label=records.label, heading=heading
            )
            seconds += part.fillna(0) * unit
        else:
            texts = pd.Series(list(column.mapped(lambda cell: as_text(cell) or None)), dtype="str")
            seconds += _clock(texts, pd.Series(records.row_numbers), records.label, heading)
        records.account.read.setdefault("time parts", []).append(heading)

    def written(value: float) -> str:
        return f"{value // 3600:.0f}:{value // 60 % 60:02.0f}:{value % 60:02.0f}" if value >= 0 else ""

    return Column.of(seconds.fillna(-1).tolist()).mapped(written)


def timed_frame(
    records: Records, grid: Grid, fields: Sequence[Field], source: Source, clocks: dict[str, str]
) -> pd.DataFrame:
    """Like `typed_frame`. `clocks` names, for each datetime field, the text field that may hold its time of day.

    The datetime comes back as its date, its clock field as seconds after midnight (NaN where no time is
    given; 24:00 is 86,400), and NAME_zone holds any time zone written after it.
    """
    if combined := {clock: source.combine[clock] for clock in clocks.values() if clock in source.combine}:
        records = recoded_by_heading(records, fields, source)
        made = {clock: [" + ".join(names)] for clock, names in combined.items()}
        records = records.beside(
            [name for (name,) in made.values()],
            [_added_up(records, names, source) for names in combined.values()],
        )
        ours = {field.name for field in fields}
        others = {name: names for name, names in source.combine.items() if name not in combined}
        codes = {
            name: own
            for name, own in source.codes.items()
            if name in ours or records.position([name]) is None
        }
        source = source.model_copy(
            update={"combine": others, "columns": source.columns | made, "codes": codes}
        )
    written = {}
    for field in (field for field in fields if field.name in clocks):
        at = None if field.name in source.combine else records.position(headings(field, source))
        column = Column.constant("", len(records)) if at is None else records.column(at)
        dates, *parts = zip(*map(_split, column.values), strict=True) if len(column) else ((), (), ())
        texts = (pd.Series(pd.array(part, dtype="str").take(column.codes)) for part in parts)
        written[field.name] = (*texts, field.name if at is None else records.headings[at])
        if at is not None:
            # Parsing the few distinct dates, and not every timestamp, also keeps long files quick.
            records = records.with_column(at, column.replaced(list(dates)))
    frame = typed_frame(records, grid, Schema(fields), source)
    for name, clock in clocks.items():
        times, zones, heading = written[name]
        date = frame[name].dt.normalize()
        # A spreadsheet cannot tell midnight from no time at all.
        within = (frame[name] - date).dt.total_seconds().replace(0, np.nan)
        beside = _clock(times, frame[ROW], records.label, heading)
        apart = _clock(frame[clock], frame[ROW], records.label, grid.account.read.get(clock, [clock])[0])
        frame[clock] = apart.fillna(beside).fillna(within)
        frame[name] = date
        frame[f"{name}_zone"] = zones
    return frame


def with_calendar(frame: pd.DataFrame) -> pd.DataFrame:
    """With the `year` and `month` of each `time`, by which a job asks for only the rows it needs."""
    return frame.assign(
        year=frame["time"].dt.year.astype("int64"), month=frame["time"].dt.month.astype("int64")
    )


def moment(date: pd.Series, seconds: pd.Series) -> pd.Series:
    return (date + pd.to_timedelta(seconds.fillna(0), unit="s")).astype("datetime64[s]")
