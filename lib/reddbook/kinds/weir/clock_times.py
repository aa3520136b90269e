"""What the clock times of hourly counts say besides the hour: how long each count lasted, and that it began late."""

import re

import numpy as np
import pandas as pd

from reddbook.inputs.account import Account
from reddbook.inputs.clock import seconds_in
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import ROW
from reddbook.inputs.unread import words_of
from reddbook.kinds.weir.rows import HOUR

END_TIME = r"^(count )?(end|stop|finish)(ed|ped)?( time)?$|^time (end|stop)\w*$"
_RANGE = re.compile(r"(\d\d?:?\d\d) ?(?:-|–|to) ?(\d\d?:?\d\d)")
_MOST_MINUTES_OFF, _MOST_IF_SELDOM_OFF = 10, 25


def with_last_minute(minutes: float) -> float:
    """A range such as 08:00-08:59, or 30-59, takes in its last minute."""
    return minutes + (minutes % 5 == 4)


def minutes_between(start: str, end: str = "") -> float:
    """From a start and an end, or from one entry such as 08:00-08:10. NaN if they are no such thing."""
    found = _RANGE.fullmatch(start)
    first, last = map(seconds_in, found.groups() if found else (start, end))
    minutes = (last - first) / 60 % 1440
    return with_last_minute(minutes) if minutes > 0 else np.nan


def minutes_counted(records: Records) -> tuple[pd.Series, str]:
    """By each row's start and end, with the heading of the ends."""
    read = records.account.read
    at = records.position(read.get("time", []))
    ends = [at for at, heading in enumerate(records.headings) if re.search(END_TIME, words_of(heading))]
    if at is None:
        return pd.Series(np.nan, range(len(records))), ""
    columns = [records.column(each) for each in (at, *ends[:1])]
    minutes = columns[0].side_by_side(columns).mapped(lambda cells: minutes_between(*map(as_text, cells)))
    return pd.Series(np.array(minutes.values, dtype=float)[minutes.codes]), records.headings[
        [at, *ends[:1]][-1]
    ]


def on_the_hour(frame: pd.DataFrame, counters: list[pd.Series], account: Account) -> pd.Series:
    """The times, with those of hourly counts that began a few minutes off put where they were planned."""
    times = frame["time"]
    minutes = times.dt.minute + times.dt.second / 60
    off = (minutes - minutes.mode()[0] + 30) % 60 - 30
    most = (
        _MOST_IF_SELDOM_OFF
        if (off.abs() > _MOST_MINUTES_OFF).mean() < 0.5 and len(off) >= 48
        else _MOST_MINUTES_OFF
    )
    if not off.any() or off.abs().max() > most or not frame["timed"].all():
        return times
    planned = (times - off * HOUR / 60).dt.round("s").astype(times.dtype)
    if pd.concat([*counters, planned], axis=1, ignore_index=True).duplicated().any():
        return times
    account.cells["A count that began a few minutes early or late is taken as its hour's."] += frame.loc[
        off != 0, ROW
    ].tolist()
    return planned
