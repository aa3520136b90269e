"""A ladder's days, where a part of each period is counted by design."""

import numpy as np
import pandas as pd

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Estimate, NoEstimateError
from reddbook.methods.sampled_counts import expand_day, expand_shift, independent_variance


def _hours_sampled(start: Floats, length: Floats) -> float:
    """A count stands for its period, and for at least its hour."""
    return float(np.maximum(length, 1)[np.unique(start // 1, return_index=True)[1]].sum())


def _day(samples: Floats, shift_hours: int) -> tuple[Estimate, float]:
    """The fish, and the share of the day that they stand for."""
    start, length, count, working = samples.T
    shift_hours = shift_hours if (shift_hours % length < 1e-9).all() or (length <= 1).all() else 24
    watched, shift = length * working, start // shift_hours
    shifts = [
        expand_shift(count[own], start[own], watched[own], shift_hours)
        for own in (shift == each for each in np.unique(shift))
        if 2 * _hours_sampled(start[own], length[own]) >= shift_hours
    ]
    try:
        fish, hours = expand_day(shifts, 24 // shift_hours), 24.0
    except NoEstimateError:
        hours = _hours_sampled(start, length)
        fish = expand_shift(count, start, watched, hours)
    # One count, or several that happen to be equal, cannot show the error, but there is some.
    if not fish.variance > 0:
        fish = Estimate(
            fish.value, variance=independent_variance(np.abs(count).sum(), min(watched.sum() / hours, 1))
        )
    return fish, hours / 24


def expanded_days(periods: pd.DataFrame, days: pd.DataFrame, shift_hours: int) -> pd.DataFrame:
    """A day with too few samples is expanded only for the hours that have one, and the rest of it is missed."""
    samples = periods.loc[periods["working"] > 0, ["start", "length", "count", "working"]].to_numpy()
    numbers, firsts = np.unique(samples[:, 0] // 24, return_index=True)
    columns = ["expanded", "variance", "working", "missed"]
    found, count = days[columns].to_numpy(copy=True), days["count"].to_numpy()
    for day, own in zip(numbers.astype(int), np.split(samples, firsts[1:]), strict=False):
        fish, share = _day(own, shift_hours)
        # Fish that were seen outside the samples are among those that a whole day's estimate stands for.
        seen = count[day] if share == 1 else own[:, 2].sum()
        found[day] = fish.value - seen, fish.variance, share, max(round(found[day, 2:].sum() - share, 9), 0)
    return days.assign(**dict(zip(columns, found.T, strict=True)))
