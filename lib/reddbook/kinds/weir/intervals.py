"""How long each of a ladder's counts lasted, where the time between them may change within a season."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.methods.repeats import spells

Seconds = NDArray[np.int64]
Mask = NDArray[np.bool_]
_HOUR, _DAY = 3600, 86_400
_FEWEST_IN_STEP = 3
# Rows that are missing by chance also leave longer intervals, but not for this long on end.
_SHORTEST_SLOW_SPELL = 6 * _HOUR


def _is_daily(times: Seconds, timed: Mask, *, is_sparse: bool) -> Mask:
    """A day's only row is the whole day's count, unless it looks like one hour among missing ones."""
    _, day, rows_a_day = np.unique(times // _DAY, return_inverse=True, return_counts=True)
    is_alone, at_midnight = rows_a_day[day] == 1, times % _DAY == 0
    # A spreadsheet cannot tell midnight from no time, unless the time has a column of its own.
    is_daily = is_alone & ~timed & (timed & at_midnight).any()
    for rows, fewest in [(is_alone & at_midnight, 2), *([] if is_sparse else [(is_alone, _FEWEST_IN_STEP)])]:
        for first, end in spells(rows):
            is_daily[first:end] |= end - first >= fewest
    return is_daily | is_alone.all()


def _steps(times: Seconds) -> Seconds:
    """Each spell of evenly spaced rows sets the step, until the next such spell."""
    gaps = np.diff(times)
    distinct, frequency = np.unique(gaps, return_counts=True)
    usual = min(distinct[frequency.argmax()], _DAY - _HOUR)
    spell = np.r_[0, np.cumsum(np.diff(gaps) != 0)]
    rows = np.bincount(spell)[spell]
    has_held = gaps * rows >= np.where(gaps > _HOUR, _DAY, _SHORTEST_SLOW_SPELL)
    steady = np.flatnonzero((rows >= _FEWEST_IN_STEP) & (gaps < _DAY) & ((gaps <= usual) | has_held))
    if not len(steady):
        return np.full(len(times), usual)
    return gaps[steady[np.maximum(np.searchsorted(steady, np.arange(len(times)), "right") - 1, 0)]]


def intervals(rows: pd.DataFrame, *, is_sparse: bool = False) -> pd.Series:
    """The length of each row's period. `is_sparse` says that periods with no fish have no row."""
    times, at = np.unique(rows["time"].to_numpy("datetime64[s]").astype(np.int64), return_inverse=True)
    is_daily = _is_daily(times, np.bincount(at, rows["timed"].to_numpy(float)) > 0, is_sparse=is_sparse)
    lengths = np.full(len(times), _DAY)
    if not is_daily.all():
        lengths[~is_daily] = _steps(times[~is_daily])
    return pd.Series(lengths[at].astype("timedelta64[s]"), rows.index)


def starts(times: pd.Series, lengths: pd.Series) -> pd.Series:
    """Periods are laid out from midnight, whatever minute the crew writes."""
    seconds = times.to_numpy("datetime64[s]").astype(np.int64)
    return pd.Series(
        (seconds - seconds % _DAY % lengths.to_numpy().astype(np.int64)).astype("datetime64[s]"), times.index
    )
