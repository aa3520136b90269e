"""How long each of a ladder's counts lasted, where the time between them may change within a season."""

import numpy as np
import pandas as pd

from reddbook.kinds.weir.rows import DAY, HOUR, count_step
from reddbook.methods.repeats import spells

_FEWEST_IN_STEP = 3
# Rows that are missing by chance also leave longer intervals, but not for this long on end.
_SHORTEST_SLOW_SPELL = 6 * HOUR


def _is_daily(times: pd.DatetimeIndex, timed: np.ndarray, *, is_sparse: bool) -> np.ndarray:
    """A day's only row is the whole day's count, unless it looks like one hour among missing ones."""
    is_alone = ~times.normalize().duplicated(keep=False)
    at_midnight = is_alone & (times == times.normalize())
    # A spreadsheet cannot tell midnight from no time, unless the time has a column of its own.
    is_daily = at_midnight & ~timed & (timed & (times == times.normalize())).any()
    for rows, fewest in [(at_midnight, 2), *([] if is_sparse else [(is_alone, _FEWEST_IN_STEP)])]:
        for first, end in spells(rows):
            is_daily[first:end] |= end - first >= fewest
    return np.asarray(is_daily | is_alone.all())


def _steps(times: pd.DatetimeIndex) -> pd.Series:
    """Each spell of evenly spaced rows sets the step, until the next such spell."""
    gaps, usual = times.to_series().diff().shift(-1), count_step(times.to_series())
    spell = gaps.ne(gaps.shift()).cumsum()
    rows = spell.map(spell.value_counts())
    least = pd.Series(np.where(gaps > HOUR, DAY, _SHORTEST_SLOW_SPELL), times).astype(gaps.dtype)
    is_steady = (rows >= _FEWEST_IN_STEP) & (gaps < DAY) & ((gaps <= usual) | (gaps * rows >= least))
    return gaps.where(is_steady).ffill().bfill().fillna(usual)


def intervals(rows: pd.DataFrame, *, is_sparse: bool = False) -> pd.Series:
    """The length of each row's period. `is_sparse` says that periods with no fish have no row."""
    timed = rows.groupby("time")["timed"].any()
    times = pd.DatetimeIndex(timed.index)
    is_daily = _is_daily(times, timed.to_numpy(dtype=bool), is_sparse=is_sparse)
    lengths = pd.Series(DAY, times).astype("timedelta64[s]")
    if not is_daily.all():
        lengths[~is_daily] = _steps(times[~is_daily]).to_numpy()
    return lengths.reindex(rows["time"]).set_axis(rows.index)


def starts(times: pd.Series, lengths: pd.Series) -> pd.Series:
    """Periods are laid out from midnight, whatever minute the crew writes."""
    return times - (times - times.dt.normalize()) % lengths
