"""The clocks that gauges keep."""

import re
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.schema import row_problems

_HOURS_FROM_UTC = {"UTC": 0, "GMT": 0, "Z": 0, "EST": -5, "CST": -6, "MST": -7, "PST": -8, "AKST": -9}
_HOURS_FROM_UTC |= {"EDT": -4, "CDT": -5, "MDT": -6, "PDT": -7, "AKDT": -8, "HST": -10}
# The United States and Canada change their clocks on the same nights, at the same local hour.
_CHANGING = ZoneInfo("America/Los_Angeles")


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


def is_skipped(times: pd.Series, zone: tzinfo = _CHANGING) -> pd.Series:
    """Whether each time is in the hour that is left out when the clocks go forward."""
    return times.dt.tz_localize(zone, ambiguous=np.ones(len(times), bool), nonexistent="NaT").isna()


def comes_twice(times: pd.Series, zone: tzinfo = _CHANGING) -> pd.Series:
    """Whether each time is in the hour that is repeated when the clocks go back."""
    return times.dt.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna()


def _in_daylight_time(rows: pd.DataFrame) -> pd.Series:
    """When the clocks go back an hour comes twice, and the earlier of each pair of readings is in daylight time."""
    # Some files list the newest reading first.
    ordered = rows[::-1] if (rows["time"].diff().dt.total_seconds() < 0).mean() > 0.5 else rows
    turns = ordered.groupby(["gauge", "variable", "series", "time"], dropna=False).cumcount()
    return turns.reindex(rows.index) % 2 == 0


def utc_offsets(frame: pd.DataFrame) -> pd.Series:
    """Hours ahead of UTC for each reading, or NaN where its file names no zone."""
    offsets = pd.Series(np.nan, frame.index)
    for name, rows in frame.groupby("time_zone"):
        zone = find_zone(str(name))
        if zone is None:
            remedy = "Write it as PST, -08:00 or America/Los_Angeles."
            raise InputError(
                *row_problems(rows[:1], "time_zone", "'{time_zone}' is not a time zone.", remedy)
            )
        local = rows["time"].dt.tz_localize(
            zone, ambiguous=_in_daylight_time(rows).to_numpy(), nonexistent="NaT"
        )
        if len(skipped := rows[local.isna() & rows["value"].notna()]):
            message = "There was no {time:%Y-%m-%d %H:%M} in {time_zone}, since the clocks went forward."
            remedy = "If the file keeps standard time all year, say so, as in 'values: {time_zone: PST}'."
            raise InputError(*row_problems(skipped[:1], "date", message, remedy))
        offsets[rows.index] = (rows["time"] - local.dt.tz_convert(None)).dt.total_seconds() / 3600
    return offsets
