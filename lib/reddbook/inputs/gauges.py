"""Flow, temperature, oxygen and turbidity: as downloaded from USGS or CDEC, or in a plain table."""

import re
from dataclasses import replace
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import HEADINGS, NOTE, Rule
from reddbook.inputs.body import find_records
from reddbook.inputs.clock import MONTH, moment, timed_frame, with_calendar
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.filters import filtered
from reddbook.inputs.grid import Grid
from reddbook.inputs.header import header_match
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import FILE, RIVER, ROW, YEAR, Field, Schema, row_problems
from reddbook.inputs.shef import is_shef, shef_records
from reddbook.inputs.source import Source
from reddbook.inputs.tables import table_records
from reddbook.inputs.text import fold

VARIABLES = {
    "flow": ["discharge"],
    "temperature": ["water temperature", "temp"],
    "oxygen": ["dissolved oxygen", "DO"],
    "turbidity": [],
}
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
_UNITS |= {"ntu": "NTU", "fnu": "FNU"}
_HOURS_FROM_UTC = {"UTC": 0, "GMT": 0, "Z": 0, "EST": -5, "CST": -6, "MST": -7, "PST": -8, "AKST": -9}
_HOURS_FROM_UTC |= {"EDT": -4, "CDT": -5, "MDT": -6, "PDT": -7, "AKDT": -8, "HST": -10}

_USGS_PARAMETERS = {
    "00060": ("flow", "cfs"),
    "72137": ("flow", "cfs"),  # tidally filtered
    "00010": ("temperature", "°C"),
    "00011": ("temperature", "°F"),
    "00300": ("oxygen", "mg/L"),
    "63680": ("turbidity", "FNU"),
    "00076": ("turbidity", "NTU"),
}
_USGS_MEAN = "00003"
_USGS_COLUMNS = {fold(name): name for name in ("site_no", "datetime", "tz_cd")}
# What USGS writes in place of a value: ice, equipment failure, out of season, and so on.
_USGS_MISSING = ["Ice", "Eqp", "Ssn", "Dis", "Bkw", "Rat", "Mnt", "Fld", "Pr", "Nd", "Tst", "***", "-999999"]
_USGS_NO_FLOW = ("dry", "zfl")
_CDEC_SENSORS = {"flow": (20, 23, 41, 76, 110, 165), "temperature": (25, 146), "oxygen": (61,)}
_CDEC_SENSORS |= {"turbidity": (27, 221)}
# BRT and -9998 are below the rating table, ART and -9997 above it: the flow is unknown, not zero.
_CDEC_MISSING = ["---", "m", "mm", "+", "BRT", "ART", "-9999", "-9998", "-9997"]
_PLAIN_MISSING = ["---", "-999", "-9999", "-99999", "-999999"]


def _has_headings(grid: Grid, names: list[str]) -> bool:
    return header_match(grid, names)[0] == len(names)


def _is_usgs(grid: Grid) -> bool:
    """A table that only kept USGS's first columns has lost the parameter codes, and is read as a plain one."""
    names = ["agency_cd", "site_no", "datetime"]
    header = grid.rows[header_match(grid, names)[1]]
    return _has_headings(grid, names) and any(re.match(r"\d+[_ ]\d{5}", as_text(cell)) for cell in header)


def _usgs_records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    """RDB: comments, a header, a row of column widths, then data; and the same again for each further site."""
    rows, numbers = [], []
    header: list[str] = []
    series: dict[int, tuple[str, str]] = {}
    for number, cells in enumerate(grid.rows, 1):
        first = as_text(cells[0]) if cells else ""
        if (
            any(isinstance(cell, str) and cell[:1] in "aA" and fold(cell) == "agencycd" for cell in cells)
            and first[:1] != "#"
        ):
            header = [_USGS_COLUMNS.get(fold(cell), as_text(cell).replace(" ", "_")) for cell in cells]
            series = _usgs_series(header, source, Problem(grid.label, "", row=number), notices)
            grid.account.place(HEADINGS, [number])
        elif not header or not any(cells) or first.startswith("#") or re.fullmatch(r"\d+[sdn]", first):
            grid.account.place(HEADINGS, [number])
        elif sum(cell != "" for cell in cells) == 1:
            notices.append(Problem(grid.label, NOTE.text, row=number))
            grid.account.place(NOTE, [number])
        elif not series:
            grid.account.place(Rule("Passed over, as the site has no reading that is used."), [number])
        else:
            row = dict(zip(header, [*cells, *[""] * len(header)], strict=False))
            for at, (variable, unit) in series.items():
                value = row[header[at]]
                value = "0" if variable == "flow" and fold(value) in _USGS_NO_FLOW else value
                value = "" if fold(value) in _USGS_NO_FLOW else value
                site = f"USGS {as_text(row.get('site_no', '')).zfill(8)}"
                rows.append([site, row.get("datetime", ""), row.get("tz_cd", ""), variable, unit, value])
                numbers.append(number)
    return Records(
        grid.label, ["gauge", "date", "time_zone", "variable", "unit", "value"], rows, numbers, grid.account
    )


def _usgs_series(
    header: list[str], source: Source, place: Problem, notices: list[Problem]
) -> dict[int, tuple[str, str]]:
    """The columns to read, named SERIES_PARAMETER or SERIES_PARAMETER_STATISTIC, with what each measures."""
    series = {}
    chosen = source.columns.get("value")
    for at, name in enumerate(header):
        found = re.fullmatch(r"\d+_(\d{5})(?:_(\d{5}))?", name)
        if not found or (chosen and name not in chosen):
            continue
        if found[1] in _USGS_PARAMETERS and (chosen or found[2] in (None, _USGS_MEAN)):
            series[at] = _USGS_PARAMETERS[found[1]]
        else:
            message = f"Column {name} passed over: not a reading or daily mean of {', '.join(VARIABLES)}."
            notices.append(replace(place, message=message))
    variables = [variable for variable, _ in series.values()]
    if len(set(variables)) < len(variables):
        message = f"Has two series of one variable among {', '.join(header[at] for at in series)}."
        raise InputError(replace(place, message=message, remedy="Choose with 'columns: {value: [NAME]}'."))
    return series


def _cdec_records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    names = ["STATION_ID", "DURATION", "SENSOR_NUMBER", "DATE TIME", "VALUE", "UNITS"]
    records = filtered(find_records(grid, names, source, notices), source, notices)
    columns = [records.required(name) for name in names]
    number_field = Schema([Field("SENSOR_NUMBER", "integer")])
    sensors = typed_frame(records, grid, number_field, Source(file=source.file))["SENSOR_NUMBER"]
    variables = {sensor: name for name, known in _CDEC_SENSORS.items() for sensor in known}
    rows, numbers = [], []
    for number, row, sensor in zip(records.numbers, records.rows, sensors, strict=True):
        station, duration, _, when, value, unit = (row[at] for at in columns)
        if fold(duration) == "m":
            remedy = "Download event, hourly or daily values."
            raise InputError(Problem(grid.label, "Holds monthly values.", remedy, number, "DURATION"))
        day_only = re.sub(r"[ T]\d\d:?\d\d(:\d\d)?$", "", as_text(when)) if fold(duration) == "d" else when
        variable = variables.get(sensor, f"sensor {sensor}")
        rows.append([station, day_only, "America/Los_Angeles", variable, unit, value])
        numbers.append(number)
    return Records(
        grid.label, ["gauge", "date", "time_zone", "variable", "unit", "value"], rows, numbers, grid.account
    )


def _known_variables(records: Records, source: Source, notices: list[Problem]) -> Records:
    """A download may hold other sensors too, such as stage."""
    at = records.headings.index("variable")
    known = {fold(name) for name in (*VARIABLES, *source.codes.get("variable", ()))}
    others = sorted(name for name in {row[at] for row in records.rows} if fold(name) not in known)
    if not others or "variable" in source.values:
        return records
    notices.append(Problem(records.label, f"Passed over: {', '.join(others)}."))
    pairs = zip(records.numbers, records.rows, strict=True)
    records.account.place(Rule(notices[-1].message), (number for number, row in pairs if row[at] in others))
    kept = [index for index, row in enumerate(records.rows) if row[at] not in others]
    return replace(records, rows=[records.rows[i] for i in kept], numbers=[records.numbers[i] for i in kept])


def find_zone(name: str) -> tzinfo | None:
    """A zone by its abbreviation, its offset from UTC, or its name, such as America/Los_Angeles."""
    if name.upper() in _HOURS_FROM_UTC:
        return timezone(timedelta(hours=_HOURS_FROM_UTC[name.upper()]))
    if offset := re.fullmatch(r"([+-])([01]\d):?([0-5]\d)?", name):
        span = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(span if offset[1] == "+" else -span)
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def _utc_offsets(frame: pd.DataFrame) -> pd.Series:
    """Hours ahead of UTC for each reading, or NaN where its file names no zone."""
    offsets = pd.Series(np.nan, frame.index)
    for name, rows in frame.groupby("time_zone"):
        zone = find_zone(str(name))
        if zone is None:
            remedy = "Write it as PST, -08:00 or America/Los_Angeles."
            raise InputError(
                *row_problems(rows[:1], "time_zone", "'{time_zone}' is not a time zone.", remedy)
            )
        # When the clocks go back an hour comes twice, and its first readings are in daylight time.
        first = ~rows.duplicated(["gauge", "variable", "time"]).to_numpy()
        local = rows["time"].dt.tz_localize(zone, ambiguous=first, nonexistent=pd.Timedelta(hours=1))
        offsets[rows.index] = (rows["time"] - local.dt.tz_convert(None)).dt.total_seconds() / 3600
    return offsets


def _read(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    if is_shef(grid):
        records = filtered(shef_records(grid, source, notices), source, notices)
        records, missing = _known_variables(records, source, notices), _CDEC_MISSING
    elif _is_usgs(grid):
        records, missing = filtered(_usgs_records(grid, source, notices), source, notices), _USGS_MISSING
        source = source.model_copy(update={"columns": {}})
    elif _has_headings(grid, ["STATION_ID", "SENSOR_NUMBER"]):
        records = _cdec_records(grid, source, notices)
        records, missing = _known_variables(records, source, notices), _CDEC_MISSING
    else:
        records, missing = table_records(grid, _FIELDS, source, notices), _PLAIN_MISSING
    source = source.model_copy(update={"missing": [*source.missing, *missing]})
    frame = timed_frame(records, grid, _FIELDS, source, {"date": "time"})
    if frame["value"].isna().all():
        message = f"Has no readings of {', '.join(VARIABLES)}."
        raise InputError(
            Problem(
                grid.label,
                message,
                "Download it again, or name what it holds with 'values: {variable: flow}'.",
            )
        )
    if blank := int(frame["value"].isna().sum()):
        notices.append(Problem(grid.label, f"Readings that are blank or coded as missing: {blank:,}."))
        unread = frame.loc[frame["value"].isna(), ROW]
        grid.account.place(Rule("Readings that are blank or coded as missing."), unread)
    spellings = {name: fold(name) for name in frame["gauge"].unique()}
    frame["gauge"] = frame["gauge"].groupby(frame["gauge"].map(spellings)).transform("first")
    series = frame["time"].fillna(0).groupby([frame["gauge"], frame["variable"]])
    frame["daily"] = series.transform("max") == 0
    frame["time"] = moment(frame["date"], frame["time"])
    frame["time_zone"] = frame["date_zone"].fillna(frame["time_zone"]).mask(frame["daily"])
    frame["utc_offset"] = _utc_offsets(frame)
    frame["unit"] = frame["unit"].map({unit: _UNITS.get(fold(unit), unit) for unit in frame["unit"].unique()})
    return with_calendar(frame).dropna(subset="value")[[*(field.name for field in GAUGES.fields), FILE, ROW]]


# `time` is on the file's own clock, `utc_offset` hours ahead of UTC; a daily value has its date and no offset.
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
    ],
    reader=_read,
)
