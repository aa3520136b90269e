"""CDEC's CSV: a row for each station, sensor and time."""

import re

from reddbook.errors import InputError, Problem
from reddbook.inputs.body import find_records
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.filters import filtered
from reddbook.inputs.gauges.download import RIVER_FLOW, Download, Reading, has_headings
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

# One of CDEC's two services follows daylight time and the other keeps to standard time. Their files look alike.
CLOCK, STANDARD_CLOCK = "America/Los_Angeles", "PST"
# BRT and -9998 are below the rating table, ART and -9997 above it: the flow is unknown, not zero.
MISSING = ["---", "m", "mm", "+", "BRT", "ART", "-9999", "-9998", "-9997"]

_HEADINGS = ["STATION_ID", "DURATION", "SENSOR_NUMBER", "DATE TIME", "VALUE", "UNITS"]
_FLOWS = dict.fromkeys((20, 41, 165), RIVER_FLOW)
_FLOWS |= {23: "reservoir outflow", 76: "reservoir inflow", 110: "canal diversion"}
_VARIABLES = dict.fromkeys(_FLOWS, "flow")
_VARIABLES |= {25: "temperature", 146: "temperature", 61: "oxygen", 27: "turbidity", 221: "turbidity"}
# Case matters in a flag. One that is in neither list may mark a fault, so its reading is left out too.
_SOUND_FLAGS = {"e": "estimated", "r": "revised", "o": "calibration offset", "s": "new shift"}
_FAULT_FLAGS = {"N": "error in data", "ART": "above the rating table", "BRT": "below the rating table"}


def is_cdec(grid: Grid) -> bool:
    return has_headings(grid, ["STATION_ID", "SENSOR_NUMBER"])


def cdec_records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    records = filtered(find_records(grid, _HEADINGS, source, notices), source, notices)
    columns, flags = [records.required(name) for name in _HEADINGS], records.position(["DATA_FLAG"])
    number_field = Schema([Field("SENSOR_NUMBER", "integer")])
    sensors = typed_frame(records, grid, number_field, Source(file=source.file))["SENSOR_NUMBER"]
    download = Download(grid, source, notices)
    for number, row, sensor in zip(map(int, records.numbers), records.rows, sensors, strict=True):
        station, duration, _, when, value, unit = (row[at] for at in columns)
        duration, flag = fold(duration), "" if flags is None else as_text(row[flags])
        if duration == "m":
            remedy = "Download event, hourly or daily values."
            raise InputError(Problem(grid.label, "Holds monthly values.", remedy, number, "DURATION"))
        variable = _VARIABLES.get(sensor, f"sensor {sensor}")
        if not download.wants(variable):
            download.pass_over(number, variable)
            continue
        if flag in _SOUND_FLAGS:
            download.mark(number, f"Readings flagged '{flag}' ({_SOUND_FLAGS[flag]}) are used as given")
        elif flag not in ("", "NA"):  # R writes NA for a blank
            meaning = _FAULT_FLAGS.get(flag, "not known to be sound")
            download.leave_out(number, f"Readings flagged '{flag}' ({meaning})")
            # It stays as a blank, since its place tells which of a repeated hour the next reading is.
            value = ""
        reading = Reading(
            station,
            re.sub(r"[ T]\d\d?:?\d\d(:\d\d)?$", "", as_text(when)) if duration == "d" else when,
            variable,
            unit,
            value,
            time_zone=CLOCK,
            measure=_FLOWS.get(sensor, "" if sensor in _VARIABLES else variable),
            series=f"sensor {sensor}",
            interval="daily" if duration == "d" else "timed" if duration in ("h", "e") else "",
            choice=f"SENSOR_NUMBER: {sensor}",
        )
        download.add(number, reading)
    return download.records()
