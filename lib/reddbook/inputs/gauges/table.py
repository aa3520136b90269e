"""From a gauge file of any format to one typed table of readings."""

import re
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account, Rule
from reddbook.inputs.clock import MONTH, moment, timed_frame, with_calendar
from reddbook.inputs.gauges import cdec, usgs
from reddbook.inputs.gauges.download import VARIABLES, Reading
from reddbook.inputs.gauges.series import are_daily, require_one_series, without_repeats
from reddbook.inputs.gauges.shef import is_shef, shef_records
from reddbook.inputs.gauges.usgs_csv import is_water_data, water_data_records
from reddbook.inputs.gauges.usgs_rdb import is_rdb, rdb_records
from reddbook.inputs.gauges.zones import comes_twice, is_skipped, utc_offsets
from reddbook.inputs.grid import Grid
from reddbook.inputs.records import Records
from reddbook.inputs.schema import FILE, RIVER, ROW, YEAR, Field, Schema, row_problems
from reddbook.inputs.source import Source
from reddbook.inputs.tables import table_records
from reddbook.inputs.text import fold

_VARIABLE = Field("variable", "code", codes=VARIABLES)
_FIELDS = [
    RIVER,
    Field("gauge", "text", aliases=["station", "site", "site_no"]),
    Field("date", "datetime", aliases=["datetime", "timestamp"]),
    Field("time", "text", optional=True, blank=True),
    Field("time_zone", "text", optional=True, blank=True, aliases=["tz_cd"]),
    _VARIABLE,
    Field("unit", "text", aliases=["units"]),
    Field("value", "number", blank=True),
]
_UNITS = {"cfs": "cfs", "kcfs": "kcfs", "degf": "°F", "f": "°F", "degc": "°C", "c": "°C", "mgl": "mg/L"}
_UNITS |= {"ntu": "NTU", "fnu": "FNU", "ft3s": "cfs"}
_PLAIN_MISSING = ["---", "-999", "-9999", "-99999", "-999999"]
_BLANK = Rule("Readings that are blank or coded as missing.")
_DESCRIPTIONS = ("measure", "series", "interval", "choice")

# What each format calls the columns that a problem may name.
_THEIR_HEADINGS = {
    "water data": {"gauge": "monitoring_location_id", "date": "time", "unit": "unit_of_measure"},
    "cdec": {"gauge": "STATION_ID", "date": "DATE TIME", "unit": "UNITS", "value": "VALUE"},
    "rdb": {"date": "datetime", "time_zone": "tz_cd"},
}


class _Found(NamedTuple):
    format: str
    records: Records
    missing: list[str]


def _find(grid: Grid, source: Source, notices: list[Problem]) -> _Found:
    if is_shef(grid):
        return _Found("shef", shef_records(grid, source, notices), cdec.MISSING)
    if is_rdb(grid):
        return _Found("rdb", rdb_records(grid, source, notices), usgs.MISSING)
    if is_water_data(grid):
        return _Found("water data", water_data_records(grid, source, notices), usgs.MISSING)
    if cdec.is_cdec(grid):
        return _Found("cdec", cdec.cdec_records(grid, source, notices), cdec.MISSING)
    return _Found("plain", table_records(grid, _FIELDS, source, notices), _PLAIN_MISSING)


def _typed(found: _Found, grid: Grid, source: Source) -> pd.DataFrame:
    """The columns of `_FIELDS`, and what the file says about each reading."""
    changes: dict[str, object] = {"missing": [*source.missing, *found.missing]}
    if found.format in ("rdb", "water data"):
        changes["columns"] = {}  # their readers have already followed it
    frame = timed_frame(found.records, grid, _FIELDS, source.model_copy(update=changes), {"date": "time"})
    if found.format == "plain":
        return frame.assign(**{name: Reading._field_defaults[name] for name in _DESCRIPTIONS})
    columns = {name: found.records.column(Reading._fields.index(name)) for name in _DESCRIPTIONS}
    return frame.assign(
        **{name: pd.array(column.values, dtype="str").take(column.codes) for name, column in columns.items()}
    )


def _require_readings(frame: pd.DataFrame, form: str, label: str) -> None:
    if frame["value"].notna().any():
        return
    remedy = "Download it again, or name what it holds with 'values: {variable: flow}'."
    if form == "water data":
        remedy = (
            "Download readings or daily means of one of those. Or choose another statistic, as with "
            "'only: {statistic_id: 00001}', or name a parameter, as with 'codes: {variable: {30208: flow}}'."
        )
    raise InputError(Problem(label, f"Has no readings of {', '.join(VARIABLES)}.", remedy))


def _with_cdec_clock(frame: pd.DataFrame, notices: list[Problem]) -> pd.DataFrame:
    """A reading in the hour that daylight time skips shows that the whole file is in standard time."""
    assumed = frame["time_zone"] == cdec.CLOCK
    readings = frame[assumed & frame["value"].notna()]
    skipped = readings[is_skipped(readings["time"])][:1]
    if skipped.empty:
        return frame
    turning = readings[comes_twice(readings["time"])].drop_duplicates(["gauge", "series", "time", "value"])
    if len(twice := turning[turning.duplicated(["gauge", "series", "time"])]):
        message = (
            f"Is in standard time here, but repeats an hour of daylight time in row {twice[ROW].iloc[0]}."
        )
        remedy = "Keep each download in a file of its own."
        raise InputError(*row_problems(skipped, "DATE TIME", message, remedy))
    message = "Read in standard time (PST) throughout, since daylight time has no {time:%Y-%m-%d %H:%M}."
    notices += row_problems(skipped, None, message, "")
    return frame.assign(time_zone=frame["time_zone"].mask(assumed, cdec.STANDARD_CLOCK))


def _with_times(frame: pd.DataFrame, form: str, source: Source, notices: list[Problem]) -> pd.DataFrame:
    inferred = are_daily(frame[frame["interval"] == ""])
    daily = (frame["interval"] == "daily") | inferred.reindex(frame.index, fill_value=False)
    frame = frame.assign(
        daily=daily,
        time=moment(frame["date"], frame["time"]),
        time_zone=frame["date_zone"].fillna(frame["time_zone"]).mask(daily),
    )
    if form == "cdec" and "time_zone" not in source.values:
        frame = _with_cdec_clock(frame, notices)
    if form == "water data" and "time_zone" not in source.values:
        message = "A time that names no zone is read as UTC, which USGS uses."
        remedy = "If it has been converted, give its zone, as in 'values: {time_zone: PST}'."
        notices += row_problems(
            frame[frame["date_zone"].isna() & (frame["time_zone"] == "UTC")][:1], None, message, remedy
        )
    return frame.assign(utc_offset=utc_offsets(frame))


def _without_blanks(frame: pd.DataFrame, account: Account, notices: list[Problem]) -> pd.DataFrame:
    blank = frame[frame["value"].isna() & ~frame[ROW].isin(list(account.placed))]
    if len(blank):
        notices.append(Problem(blank[FILE].iloc[0], f"{_BLANK.text.removesuffix('.')}: {len(blank):,}."))
        account.place(_BLANK, blank[ROW])
    return frame.dropna(subset="value")


def _readings(found: _Found, grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    frame = _typed(found, grid, source)
    _require_readings(frame, found.format, grid.label)
    spellings = {name: fold(name) for name in frame["gauge"].unique()}
    frame["gauge"] = frame["gauge"].groupby(frame["gauge"].map(spellings)).transform("first")
    frame["unit"] = frame["unit"].map({unit: _UNITS.get(fold(unit), unit) for unit in frame["unit"].unique()})
    frame = _without_blanks(_with_times(frame, found.format, source, notices), grid.account, notices)
    require_one_series(frame)
    frame = without_repeats(frame, grid.account, notices)
    frame = with_calendar(frame).assign(measure=frame["measure"].mask(frame["measure"] == "").astype("str"))
    return frame[[*(field.name for field in GAUGES.fields), FILE, ROW]]


def _in_their_words(problem: Problem, form: str) -> Problem:
    theirs = _THEIR_HEADINGS.get(form, {}).get(problem.column or "")
    if theirs is None:
        return problem
    if form == "rdb":  # a row holds several readings, so 'skip:' goes by our headings there
        return replace(problem, column=theirs)
    setting = re.compile(rf"(?<=skip: {{){problem.column}(?=:)|(?<=fill_down: \[){problem.column}(?=\])")
    message, remedy = (setting.sub(theirs, text) for text in (problem.message, problem.remedy))
    return replace(problem, column=theirs, message=message, remedy=remedy)


def _read(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    found = _find(grid, source, notices)
    try:
        return _readings(found, grid, source, notices)
    except InputError as error:
        raise InputError(*(_in_their_words(problem, found.format) for problem in error.problems)) from None


# `time` is on the file's own clock, `utc_offset` hours ahead of UTC; a daily value has its date and no offset.
# `measure` is what a flow is of, such as reservoir inflow, where the file says.
GAUGES = Schema(
    [
        RIVER,
        YEAR,
        MONTH,
        Field("gauge", "text"),
        _VARIABLE,
        Field("unit", "text"),
        Field("time", "datetime"),
        Field("utc_offset", "number", blank=True),
        Field("daily", "boolean"),
        Field("value", "number"),
        Field("measure", "text", optional=True, blank=True),
    ],
    reader=_read,
)
