"""When the fish passed, and when the river rose. Each series has a row for every day."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.methods.estimate import NoEstimateError


class Pulse(NamedTuple):
    first: pd.Timestamp
    last: pd.Timestamp
    fish: float


def cumulative_share(daily: pd.Series) -> pd.Series:
    if not daily.sum(skipna=False) > 0:
        raise NoEstimateError("there was no net upstream passage")
    return daily.cumsum() / daily.sum()


def percentile_date(daily: pd.Series, share: float) -> pd.Timestamp:
    """The first day by whose end this share had passed. Fish that fall back later do not undo it."""
    return (cumulative_share(daily) >= share - 1e-12).idxmax()


def pulses(daily: pd.Series, days: int, most: int) -> list[Pulse]:
    """The busiest spells of so many days that do not overlap, in order of date."""
    totals = daily.rolling(days).sum().to_numpy(copy=True)
    found: list[Pulse] = []
    while len(found) < most and (totals > 0).any():
        end = int(np.nanargmax(totals))
        found.append(Pulse(daily.index[end - days + 1], daily.index[end], float(totals[end])))
        totals[end - days + 1 : end + days] = np.nan
    return sorted(found)


def flow_rises(flow: pd.Series, fraction: float, within_days: int = 3) -> pd.Series:
    """The size of each rise, by its first day: flow above the lowest of the days before by `fraction` of it."""
    base = flow.shift().rolling(within_days, min_periods=1).min()
    rising = (flow > base * (1 + fraction)) & (base > 0)
    spell = (rising != rising.shift()).cumsum()[rising]
    rises = {days.index[0]: days.max() - base[days.index[0]] for _, days in flow[rising].groupby(spell)}
    return pd.Series(list(rises.values()), pd.DatetimeIndex(list(rises)), dtype=float)
