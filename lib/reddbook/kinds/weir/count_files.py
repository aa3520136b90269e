"""Reading a station's counts by the day, the hour or finer."""

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.columns import summed
from reddbook.inputs.grid import Grid
from reddbook.inputs.records import Records
from reddbook.inputs.schema import FILE, ROW, Field, Schema
from reddbook.inputs.source import Source
from reddbook.kinds.weir import class_columns, periods, telltales
from reddbook.kinds.weir.clock_times import minutes_counted, on_the_hour
from reddbook.kinds.weir.intervals import intervals
from reddbook.kinds.weir.noted_effort import doubt_noted_minutes, noted_minutes
from reddbook.kinds.weir.rows import HOUR, has_no_fish
from reddbook.kinds.weir.sightings import (
    CODES,
    DOWNSTREAM,
    RETURNED,
    TALLIES,
    UPSTREAM,
    WHEN_AND_WHERE,
    WORKING,
    dated_records,
    refuse,
    sightings,
    unsigned,
    with_species_headings,
)

_EFFORT = [
    WORKING,
    Field("hours_working", "number", optional=True, blank=True, minimum=0, maximum=24),
    Field("hours_missed", "number", optional=True, blank=True, minimum=0, maximum=24),
    Field("minutes_working", "number", optional=True, blank=True, minimum=0, maximum=1440),
]
_FILED = [
    *WHEN_AND_WHERE,
    Field("count", "integer", optional=True, blank=True, aliases=["net", "net count", "net upstream"]),
    UPSTREAM,
    DOWNSTREAM,
    *_EFFORT,
]


def _net(frame: pd.DataFrame, account: Account) -> pd.Series:
    count, up, down = (frame[name].astype(float) for name in ("count", "upstream", "downstream"))
    down = unsigned(down, frame)
    if up.isna().all():
        remedy = "Name both directions, as 'upstream' and 'downstream', or give only the net count."
        refuse(
            frame[down > 0][:1], "downstream", "It is unclear whether 'count' is net of these fish.", remedy
        )
    read = account.read
    # A column headed Count may have been named as the upstream one.
    if read.get("count") == read.get("upstream"):
        count = count * np.nan
    sides = {read.get(name, [name])[0]: fish for name, fish in (("upstream", up), ("downstream", -down))}
    net = summed(sides, frame[ROW].tolist(), account if count.isna().all() else Account())
    remedy = "Correct the row; 'count' is the net number upstream."
    refuse(frame[(count - net).abs() > 0], "count", "Is not upstream less downstream.", remedy)
    fish = count.fillna(net)
    remedy = "If it stands for no data, list it under 'missing:'."
    refuse(frame.assign(fish=fish)[fish.isin(CODES)], "count", "{fish:.0f} looks like a code.", remedy)
    return fish


def _with_clock_effort(frame: pd.DataFrame, records: Records) -> pd.DataFrame:
    """A count from 08:00 to 08:10 watched ten minutes. The start and end of a trap's check say no such thing."""
    minutes, heading = minutes_counted(records)
    if minutes.isna().all() or frame[[field.name for field in _EFFORT]].notna().any(axis=None):
        return frame
    lengths = _lengths(frame) / HOUR * 60
    is_part = (minutes < lengths) & (lengths <= 60)
    if not is_part.any():
        return frame
    records.account.read["minutes_working"] = [heading]
    records.account.cells["The minutes counted are those from the count's start to its end."] += frame.loc[
        is_part, ROW
    ].tolist()
    return frame.assign(minutes_working=minutes.where(is_part))


def _lengths(frame: pd.DataFrame) -> pd.Series:
    return pd.concat(intervals(rows) for _, rows in frame.groupby(periods.counters(frame))).sort_index()


def _working(frame: pd.DataFrame, source: Source) -> pd.Series:
    hours = frame["hours_working"].fillna(24 - frame["hours_missed"])
    remedy = "Give 'working', the share of each period that was counted."
    part_days = hours.notna() & frame.duplicated(["ladder", "species", "date"], keep=False)
    refuse(frame[part_days & frame["timed"]][:1], "hours_working", "Is only for daily counts.", remedy)
    working = frame["working"].fillna(hours / 24)
    if frame["minutes_working"].notna().any():
        share = frame["minutes_working"] / 60 * (HOUR / _lengths(frame))
        refuse(
            frame[share > 1], "minutes_working", "Is longer than the time between two counts.", "Correct it."
        )
        working = working.fillna(share)
    # An effort that is given for the whole file does not make a record of a row that was only ruled.
    is_for_all = any(field.name in source.values for field in _EFFORT)
    return working.mask(frame["fish"].isna()) if is_for_all else working


def _read(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    fields = with_species_headings(_FILED, source)
    records = dated_records(grid, fields, source, notices, is_list=False)
    frame = sightings(records, grid, [*fields, *class_columns.FIELDS], source, notices, is_list=False)
    if frame["count"].isna().all() and frame["upstream"].isna().all():
        remedy = "Head them 'count', or 'upstream' and 'downstream'; or name yours with 'columns: {count: HEADING}'."
        raise InputError(Problem(grid.label, "Has no counts.", remedy))
    frame["fish"] = _net(frame, grid.account)
    frame["time"] = on_the_hour(frame, periods.counters(frame), grid.account)
    frame = _with_clock_effort(frame, records)
    frame = class_columns.with_classes(frame, source, grid)
    if source.repeats == "add" or periods.repeat_by_class(frame):
        frame = periods.added_up(frame, grid.account)
    frame = periods.from_running_totals(frame, grid.account) if source.running_total else frame
    frame["working"] = _working(frame, source)
    if noted := noted_minutes(grid):
        doubt_noted_minutes(grid, noted, _lengths(frame) / HOUR * 60, frame["working"])
    return frame[[*(field.name for field in COUNTS.fields), FILE, ROW]]


COUNTS = Schema(
    [*RETURNED, Field("working", "proportion", blank=True)],
    reader=_read,
    filed=_FILED,
    is_by_period=True,
    is_empty=has_no_fish,
    tallies=TALLIES,
    telltales=telltales.OF_COUNTS,
)
