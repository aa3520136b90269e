"""One ladder's days, with the fish that it missed."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.kinds.weir.ladders import Ladder
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.gap_filling import fill_days, usual_share
from reddbook.methods.gaps import fit_local_level, hour_gap, hour_gap_draws
from reddbook.methods.repeats import spells

NEARBY_HOURS, DAILY_MODEL, RUN_CURVE = "Nearby hours", "Daily model", "Other seasons"


@dataclass(frozen=True)
class Filled:
    """`days` adds to the ladder's the fish `filled`, and their `source`, which is empty where none were estimated.

    `draws` has a row for each day. `lowest` is zero, or the ladder's most negative day. `curve_years` are the other
    seasons that gave the run's curve.
    """

    ladder: Ladder
    days: pd.DataFrame
    draws: Floats
    lowest: float
    curve_years: tuple[int, ...] = ()

    def over(self, dates: pd.DatetimeIndex) -> "Filled":
        """On some of its dates."""
        kept = self.days.index.isin(dates)
        return replace(self, ladder=self.ladder.over(dates), days=self.days[kept], draws=self.draws[kept])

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


def _from_hours(hours: Floats, day: int, settings: WeirSettings, rng: np.random.Generator) -> Floats:
    """A part day's missed fish, then its draws, from the 24 hours on each side of each of its gaps."""
    (count, working, missed), draws = hours.T, settings.draws
    fish = np.zeros(1 + draws)
    for first, end in spells(missed[24 * day : 24 * day + 24] > 0):
        first, end = first + 24 * day, end + 24 * day
        near = np.arange(max(first - 24, 0), min(end + 24, len(count)))
        near = near[working[near] > 0]
        gap = hour_gap(
            missed[first:end].sum(),
            count[near],
            working[near],
            correlated=settings.gap_filling == "run-curve",
        )
        sampled = np.r_[gap.value, hour_gap_draws(gap, draws, rng)]
        fish += _less_seen(sampled, count[first:end][working[first:end] == 0].sum())
    return fish


def _part_days(
    ladder: Ladder, settings: WeirSettings, rng: np.random.Generator
) -> dict[pd.Timestamp, Floats]:
    """Those that nearby hours can fill. A sampled hour's count is not its fish, so such days go to the model."""
    if ladder.hours is None or ladder.watched is not None:
        return {}
    hours, days, found = ladder.hours[["count", "working", "missed"]].to_numpy(), ladder.days, {}
    is_by_hours = np.isclose(hours[:, 2].reshape(-1, 24).mean(axis=1), days["missed"])
    for day in np.flatnonzero((days["missed"] > 0) & (days["working"] > 0) & is_by_hours):
        with suppress(NoEstimateError):
            found[days.index[day]] = _from_hours(hours, int(day), settings, rng)
    return found


def _local_level(ladder: Ladder, calendar: pd.DatetimeIndex, draws: int, rng: np.random.Generator) -> Floats:
    model, whole_days = (
        fit_local_level(ladder.seen, ladder.days["working"]),
        np.zeros((len(calendar), 1 + draws)),
    )
    whole_days[calendar.isin(ladder.days.index)] = np.column_stack(
        [model.expected, model.simulate(draws, rng)]
    )
    return whole_days


def fill(
    ladder: Ladder,
    others: pd.DataFrame,
    open_days: np.ndarray,
    settings: WeirSettings,
    rng: np.random.Generator,
) -> Filled:
    """On the calendar of `others`. Days outside the record are filled only if they are among the `open_days`.

    Raises NoEstimateError when there are gaps and too few counted days to fill them.
    """
    calendar, draws = pd.DatetimeIndex(others.columns), settings.draws
    part_days, padded = _part_days(ladder, settings, rng), ladder.over(calendar)
    count, working, missed = padded.days[["count", "working", "missed"]].to_numpy().T
    by_hours, is_counted = calendar.isin(list(part_days)), working > 0
    is_within = (is_counted.cumsum() > 0) & (is_counted[::-1].cumsum()[::-1] > 0)
    is_gap = (missed > 0) & ~by_hours & is_within
    is_local = settings.gap_filling == "local-level" and is_gap.any()
    whole_days = (
        _local_level(ladder, calendar, draws, rng) if is_local else np.zeros((len(calendar), 1 + draws))
    )
    # A level cannot know of a peak inside a gap, so where other seasons had one, the limits take in both models.
    hides_peak = is_local and usual_share(others, missed * is_gap) > settings.warn_above
    wanted = ((missed > 0) & ~is_within) | (is_gap & (hides_peak or not is_local))
    is_end, years = np.zeros(len(calendar), dtype=bool), ()
    if wanted.any() or open_days.any():
        found = fill_days(
            padded.seen, working, missed * wanted, others, draws, rng, extend_ends=bool(open_days.any())
        )
        is_end = found.is_end & found.ends_filled & (open_days | ~found.beyond)
        taken = is_end if is_local else is_end | is_gap
        whole_days[taken] = np.column_stack([found.expected[taken], found.draws[taken]])
        if hides_peak:
            whole_days[is_gap, 1::2] = found.draws[is_gap, ::2]
        missed, years = (
            np.where(is_end & found.beyond, 1, missed),
            tuple(others.index[list(found.seasons_used)]),
        )
    fish = whole_days * (missed * (is_gap | is_end))[:, None]
    for day in np.flatnonzero((is_gap | is_end) & ~is_counted & (count != 0)):
        fish[day] = _less_seen(fish[day], count[day])
    fish[by_hours] = np.reshape(list(part_days.values()), (-1, 1 + draws))
    source = np.select([by_hours, is_gap, is_end], [NEARBY_HOURS, DAILY_MODEL, RUN_CURVE], "")
    padded = replace(padded, days=padded.days.assign(missed=missed))
    days = padded.days.assign(filled=fish[:, 0], by_hours=by_hours, source=source)
    return Filled(padded, days, fish[:, 1:], min(float(count.min()), 0.0), years)
