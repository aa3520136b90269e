"""Reading a station's outages and flow events."""

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.clock import MONTH, moment, timed_frame, with_calendar
from reddbook.inputs.grid import Grid
from reddbook.inputs.schema import FILE, RIVER, ROW, YEAR, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.tables import table_records
from reddbook.kinds.weir.sightings import (
    CLOCK,
    DATE,
    LADDER,
    SECONDS_A_DAY,
    TIME,
    refuse,
    refuse_zones,
    text_field,
)

_OUTAGES = [
    RIVER,
    LADDER,
    Field("start", "datetime", aliases=["start date", "from"]),
    text_field("start_time"),
    Field("end", "datetime", aliases=["end date", "to"]),
    text_field("end_time"),
    text_field("cause", "reason", "comment", "comments", "notes"),
]
_EVENTS = [RIVER, DATE, CLOCK, text_field("name", "event")]


def _read_outages(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    records = table_records(grid, _OUTAGES, source, notices)
    frame = timed_frame(records, grid, _OUTAGES, source, {"start": "start_time", "end": "end_time"})
    refuse_zones(frame, "start", "end")
    unclear = frame[(frame["start_time"] > 0) & frame["end_time"].isna()]
    remedy = "Give the time it ended; for the end of a day, that day at 23:59."
    refuse(unclear, "end", "The outage has a start time, but its end is a bare date or midnight.", remedy)
    frame["start"] = moment(frame["start"], frame["start_time"])
    # An end with no time takes in its whole day, and so does 23:59.
    frame["end"] = moment(
        frame["end"], frame["end_time"].where(frame["end_time"] < SECONDS_A_DAY - 60, SECONDS_A_DAY)
    )
    refuse(
        frame[frame["end"] <= frame["start"]],
        "end",
        "The outage does not end after it starts.",
        "Correct it.",
    )
    return frame[[*(field.name for field in OUTAGES.fields), FILE, ROW]]


def _read_events(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    frame = timed_frame(
        table_records(grid, _EVENTS, source, notices), grid, _EVENTS, source, {"date": "time"}
    )
    refuse_zones(frame, "date")
    frame = with_calendar(frame.assign(time=moment(frame["date"], frame["time"])))
    return frame[[*(field.name for field in EVENTS.fields), FILE, ROW]]


OUTAGES = Schema(
    [RIVER, LADDER, Field("start", "datetime"), Field("end", "datetime"), text_field("cause")],
    reader=_read_outages,
    filed=_OUTAGES,
)
EVENTS = Schema(
    [RIVER, YEAR, MONTH, TIME, text_field("name")], key=["river", "time"], reader=_read_events, filed=_EVENTS
)
