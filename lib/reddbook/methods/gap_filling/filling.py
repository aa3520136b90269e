"""A season's uncounted days, each filled by the model that suits where it lies."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gap_filling.ends import judge_ends
from reddbook.methods.gap_filling.nb_curve import fit_nb_curve
from reddbook.methods.gap_filling.root_model import fit_root_model, fourth_root
from reddbook.methods.gap_filling.run_curve import RunCurve, normalized, run_curve
from reddbook.methods.gap_filling.seasons import other_seasons
from reddbook.methods.repeats import spells

FEWEST_DAYS = 5
_LONGEST_LINE, _MOST_STRETCH = 14, 3
_FEWEST_BEYOND = 7
# Draws are made this many at a time, which bounds the memory. The estimate rests on at most `_ENOUGH`.
_BATCH, _ENOUGH = 1000, 10_000

Days = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class FilledDays:
    """The fish of a whole day, on each day that needs filling and zero on the others.

    The sum of `expected` over a gap or an end is its estimate. `draws` are joint, with a row a day.
    `is_end` marks the days before the first count or after the last that were missed or are `beyond` the
    record, added because fish were passing there. They are all zero unless `ends_filled`, which is True only
    if there are such days and other seasons to fill them from. `seasons_used` are the rows that made the curve.
    """

    expected: Floats
    draws: Floats
    beyond: Mask
    is_end: Mask
    ends_filled: bool
    seasons_used: tuple[int, ...]


@dataclass(frozen=True)
class _Record:
    counts: Floats
    working: Floats
    missed: Floats

    @property
    def counted(self) -> Days:
        return np.flatnonzero(self.working > 0)

    @property
    def rates(self) -> Floats:
        return ratio(self.counts, self.working, undefined=0.0)


def _draw(batch: Callable[[], Floats], days: Days, into: Floats) -> Floats:
    """Fill these rows of `into`, and return a sample for the estimate, of a whole batch at least."""
    sample = []
    for start in range(0, max(into.shape[1], 1), _BATCH):
        fish = batch()
        into[days, start : start + _BATCH] = fish[:, : into.shape[1] - start]
        if start < _ENOUGH:
            sample.append(fish)
    return np.hstack(sample)


def _line(record: _Record, days: Days) -> Floats:
    """The straight line between counted days. A part day is first made whole at the rate of the three days round it."""
    fish, time = (np.convolve(values, np.ones(3), "same") for values in (record.counts, record.working))
    whole = record.counts + (1 - record.working) * ratio(fish, time, undefined=0.0)
    return np.interp(days, record.counted, whole[record.counted])


def _by_root_model(
    record: _Record, days: Days, curve: RunCurve | None, into: Floats, rng: np.random.Generator
) -> Floats:
    model = fit_root_model(record.rates, record.working, days, curve)
    lowest = min(fourth_root(record.rates).min(), 0)
    span = slice(record.counted[0], record.counted[-1] + 1)

    def simulate(draws: int) -> tuple[Floats, Days]:
        roots, candidates = model.roots(draws, rng)
        roots = np.maximum(roots, lowest)
        return roots * np.abs(roots) * roots**2, candidates

    def batch() -> Floats:
        # The other seasons' totals say little of a record that holds less than half of the run.
        if curve is None or curve.shares[span].sum(axis=0) @ curve.prior < 0.5:
            return simulate(_BATCH)[0]
        fish, candidates = simulate(2 * _BATCH)
        in_span = (curve.shares[span].sum(axis=0) / curve.shares.sum(axis=0))[candidates]
        totals = np.maximum(record.counts.sum() + record.missed[days] @ fish, 1) / in_span
        squares = (np.log(totals) - curve.log_total) ** 2 / curve.log_total_variance
        weights = normalized(-5.5 * np.log1p(squares / 10))  # Student's t, 10 degrees of freedom
        return fish[:, rng.choice(len(weights), _BATCH, p=weights)]

    # With few counted days, one wild draw in a thousand could carry the mean.
    sample = _draw(batch, days, into)
    mean = np.minimum(sample, np.quantile(sample, 0.998, axis=1, keepdims=True)).mean(axis=1)
    is_long = np.zeros(len(record.counts), dtype=bool)
    for start, stop in spells(record.working == 0):
        is_long[start:stop] = stop - start > _LONGEST_LINE
    line = np.where(is_long[days], mean, _line(record, days))
    # Every other draw is moved to the line. Over many gaps the two can differ by more than the model's own error.
    for day, centre, target in zip(days, mean, line, strict=True):
        stretch = np.clip(target / centre, 0, _MOST_STRETCH) if centre > 0 else 1
        into[day, 1::2] = stretch * (into[day, 1::2] - centre) + target
    return (mean + line) / 2


def _central(fish: Floats, counted: float) -> float:
    """The median of the draws, each weighted by one over the season's total that it implies.

    That has the least expected error as a share of the total. The mean runs high, and so does the plain
    median, since a small or early run looks at first like the start of a large, late one.
    """
    ordered = np.sort(fish)
    # With almost nothing counted, the smallest draws would take all the weight.
    weights = np.cumsum(1 / (max(counted, float(np.median(fish)), 1) + ordered))
    return float(ordered[np.searchsorted(weights, weights[-1] / 2)])


def _by_nb_curve(
    record: _Record, days: Days, curve: RunCurve, into: Floats, rng: np.random.Generator
) -> Floats:
    """One estimate for the days before the first count and one for the rest, each spread by the curve."""
    model = fit_nb_curve(record.counts, record.working, curve)
    sample = _draw(lambda: model.simulate(days, _BATCH, rng), days, into)
    time = np.where(record.missed > 0, record.missed, 1)[days]
    shape, expected = curve.shares[days] @ model.weights, np.zeros(len(days))
    for side in (days < model.first, days >= model.first):
        if side.any():
            fish = _central(time[side] @ sample[side], record.counts.sum())
            expected[side] = fish * shape[side] / (time[side] @ shape[side])
    return expected


def _inside(
    record: _Record, days: Days, curve: RunCurve | None, into: Floats, rng: np.random.Generator
) -> Floats:
    rates = record.rates[record.counted]
    if curve is not None and not rates.any():
        # Empty days give the root model no scale, though the whole run may have passed in the gap.
        return _by_nb_curve(record, days, curve, into, rng)
    if np.ptp(rates) <= 1e-9 * abs(rates[0]):
        _draw(lambda: np.sign(rates[0]) * rng.poisson(abs(rates[0]), (len(days), _BATCH)), days, into)
        return np.full(len(days), rates[0])
    return _by_root_model(record, days, curve, into, rng)


def _beyond(record: _Record, curve: RunCurve, is_open: tuple[bool, bool]) -> Mask:
    """The days outside the record from each open end to where the curve runs out, and a week at least."""
    beyond, (first, last) = np.zeros(len(record.counts), dtype=bool), record.counted[[0, -1]]
    beyond[max(min(curve.first, first - _FEWEST_BEYOND), 0) : first] = is_open[0]
    beyond[last + 1 : max(curve.last, last + _FEWEST_BEYOND) + 1] = is_open[1]
    return beyond & (record.missed <= 0)


def fill_days(
    counts: ArrayLike,
    working: ArrayLike,
    missed: ArrayLike,
    others: ArrayLike,
    draws: int,
    rng: np.random.Generator,
    *,
    extend_ends: bool = True,
) -> FilledDays:
    """Fill the gaps inside a record and, where two other seasons can give the run's curve, its ends.

    `working` and `missed` are the shares of each day that were counted and known to be lost; both are zero
    outside the record. With `extend_ends`, an end at which fish were passing is carried on beyond the record.
    Raises NoEstimateError when gaps must be filled from fewer than five counted days.

    Examples
    --------
    >>> working = np.array([1, 1, 1, 0, 1, 1, 1])
    >>> fill_days(4 * working, working, 1 - working, [], 100, np.random.default_rng(1)).expected
    array([0., 0., 0., 4., 0., 0., 0.])
    """
    counts, working, missed = (np.asarray(values, dtype=float) for values in (counts, working, missed))
    record = _Record(np.where(working > 0, counts, 0), working, missed)
    length, counted = len(working), record.counted
    expected, fish = np.zeros(length), np.zeros((length, draws))
    beyond, is_end = np.zeros(length, dtype=bool), missed > 0
    if not is_end.any() and not (extend_ends and len(counted)):
        return FilledDays(expected, fish, beyond, is_end, ends_filled=False, seasons_used=())
    if len(counted):
        is_end[counted[0] : counted[-1] + 1] = False
    inside, has_enough = np.flatnonzero((missed > 0) & ~is_end), len(counted) >= FEWEST_DAYS
    if (len(inside) and not has_enough) or not len(counted):
        raise NoEstimateError(f"fewer than {FEWEST_DAYS} days were counted, too few to fill the others")

    seasons = other_seasons(others, length)
    is_open = judge_ends(record.counts, working, seasons) if extend_ends else (False, False)
    lacks = np.array([is_end[: counted[0]].any(), is_end[counted[-1] :].any()]) | is_open
    can_fill_ends = has_enough and lacks.any() and np.array(seasons.reach_ends)[lacks].all()
    used = seasons.usable & bool(len(inside) or can_fill_ends)
    curve = run_curve(seasons.fish[used]) if used.any() else None

    if len(inside):
        expected[inside] = _inside(record, inside, curve, fish, rng)
    ends_filled = False
    if curve is not None and can_fill_ends:
        beyond = _beyond(record, curve, is_open)
        is_end |= beyond
        if ends_filled := bool(is_end.any()):
            expected[is_end] = _by_nb_curve(record, np.flatnonzero(is_end), curve, fish, rng)
    return FilledDays(expected, fish, beyond, is_end, ends_filled, tuple(seasons.rows[used].tolist()))
