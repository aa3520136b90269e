"""One ladder's days, with the fish that it missed."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.weir.season import Ladder
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.gaps import fit_local_level, hour_gap, hour_gap_draws
from reddbook.methods.repeats import spells


@dataclass(frozen=True)
class Filled:
    """`days` adds to the ladder's the fish `filled`, and `by_hours`: whether nearby hours, not the model, gave them.

    `draws` has a row for each day. `lowest` is zero, or the ladder's most negative day.
    """

    ladder: Ladder
    days: pd.DataFrame
    draws: Floats
    lowest: float

    def total(self, chosen: np.ndarray) -> Sampled:
        """The fish filled on the chosen days.

        The floor is on the sum, not on each day: clipping every quiet day's draws would push the total up.
        """
        floor = self.lowest * self.days.loc[chosen, "missed"].sum()
        value = max(float(self.days.loc[chosen, "filled"].sum()), floor)
        return Sampled(value, np.maximum(self.draws[chosen].sum(axis=0), floor))


def _less_seen(fish: Floats, seen: float) -> Floats:
    """Fish recorded while the counter was said to be off are kept, as a part of those that passed."""
    return np.maximum(fish - seen, 0) if seen > 0 else fish - seen


def _from_hours(hours: Floats, day: int, draws: int, rng: np.random.Generator) -> Floats:
    """A part day's missed fish, then its draws, from the 24 hours on each side of each of its gaps."""
    count, working, missed = hours.T
    fish = np.zeros(1 + draws)
    for first, end in spells(missed[24 * day : 24 * day + 24] > 0):
        first, end = first + 24 * day, end + 24 * day
        near = np.arange(max(first - 24, 0), min(end + 24, len(count)))
        near = near[working[near] > 0]
        gap = hour_gap(missed[first:end].sum(), count[near], working[near])
        sampled = np.r_[gap.value, hour_gap_draws(gap, draws, rng)]
        fish += _less_seen(sampled, count[first:end][working[first:end] == 0].sum())
    return fish


def fill(ladder: Ladder, draws: int, rng: np.random.Generator) -> Filled:
    """Raises NoEstimateError when there are gaps and too few counted days to fill them."""
    count, working, missed = ladder.days[["count", "working", "missed"]].to_numpy().T
    fish = np.zeros((len(count), 1 + draws))
    by_hours = np.zeros(len(count), dtype=bool)
    if ladder.hours is not None:
        hours = ladder.hours[["count", "working", "missed"]].to_numpy()
        for day in np.flatnonzero((missed > 0) & (working > 0)):
            with suppress(NoEstimateError):
                fish[day] = _from_hours(hours, int(day), draws, rng)
                by_hours[day] = True
    by_model = np.flatnonzero((missed > 0) & ~by_hours)
    if len(by_model):
        model = fit_local_level(count, working)
        whole_days = np.column_stack([model.expected, model.simulate(draws, rng)])
        for day in by_model:
            seen = count[day] if working[day] == 0 else 0.0
            fish[day] = _less_seen(missed[day] * whole_days[day], seen)
    days = ladder.days.assign(filled=fish[:, 0], by_hours=by_hours)
    return Filled(ladder, days, draws=fish[:, 1:], lowest=min(float(count.min()), 0.0))
