"""A season's uncounted days, each filled by the model that suits where it lies."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gap_filling.ends import judge_ends
from reddbook.methods.gap_filling.nb_curve import NbCurve, fit_nb_curve
from reddbook.methods.gap_filling.root_model import fit_root_model, fourth_root
from reddbook.methods.gap_filling.run_curve import RunCurve, normalized, run_curve
from reddbook.methods.gap_filling.seasons import other_seasons
from reddbook.methods.repeats import spells

FEWEST_DAYS = 5
_LONGEST_LINE = 14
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

    sample = _draw(batch, days, into)
    # With few counted days, one wild draw in a thousand could carry the mean.
    mean = np.minimum(sample, np.quantile(sample, 0.998, axis=1, keepdims=True)).mean(axis=1)
    is_long = np.zeros(len(record.counts), dtype=bool)
    for start, stop in spells(record.working == 0):
        is_long[start:stop] = stop - start > _LONGEST_LINE
    return np.where(is_long[days], mean, (mean + _line(record, days)) / 2)


def _by_nb_curve(
    model: NbCurve, days: Days, shares: Floats, into: Floats, rng: np.random.Generator
) -> Floats:
    """The median of the sum, since its mean runs high, spread by the curve. `shares` of the days are wanted."""
    sample = _draw(lambda: model.simulate(days, _BATCH, rng), days, into) * shares[days, None]
    shape, expected = model.curve.shares[days] @ model.weights, np.zeros(len(days))
    for side in (days < model.first, days >= model.first):
        if side.any():
            expected[side] = (
                np.median(sample[side].sum(axis=0)) * shape[side] / (shape * shares[days])[side].sum()
            )
    return expected


def _inside(
    record: _Record, days: Days, curve: RunCurve | None, into: Floats, rng: np.random.Generator
) -> Floats:
    rates = record.rates[record.counted]
    if curve is not None and not rates.any():
        # Empty days give the root model no scale, though the whole run may have passed in the gap.
        return _by_nb_curve(
            fit_nb_curve(record.counts, record.working, curve), days, record.missed, into, rng
        )
    if np.ptp(rates) <= 1e-9 * abs(rates[0]):
        _draw(lambda: np.sign(rates[0]) * rng.poisson(abs(rates[0]), (len(days), _BATCH)), days, into)
        return np.full(len(days), rates[0])
    return _by_root_model(record, days, curve, into, rng)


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
    time = np.asarray(working, dtype=float)
    record = _Record(
        np.where(time > 0, np.asarray(counts, dtype=float), 0), time, np.asarray(missed, dtype=float)
    )
    axis, counted, lost = np.arange(len(time)), record.counted, record.missed > 0
    expected, fish, beyond = (
        np.zeros(len(axis)),
        np.zeros((len(axis), draws)),
        np.zeros(len(axis), dtype=bool),
    )
    if not lost.any() and not (extend_ends and len(counted)):
        return FilledDays(expected, fish, beyond, beyond.copy(), ends_filled=False, seasons_used=())
    if len(counted) < FEWEST_DAYS and (not len(counted) or lost[counted[0] : counted[-1] + 1].any()):
        raise NoEstimateError(f"fewer than {FEWEST_DAYS} days were counted, too few to fill the others")

    sides = axis < counted[0], axis > counted[-1]
    inside = np.flatnonzero(lost & ~sides[0] & ~sides[1])
    seasons = other_seasons(others, len(axis))
    is_open = judge_ends(record.counts, time, seasons) if extend_ends else (False, False)
    needed = [opened or (lost & side).any() for opened, side in zip(is_open, sides, strict=True)]
    can_fill = len(counted) >= FEWEST_DAYS and any(needed) and all(np.array(seasons.reach_ends)[needed])
    curve = (
        run_curve(seasons.fish[seasons.usable])
        if seasons.usable.any() and (len(inside) or can_fill)
        else None
    )

    if len(inside):
        expected[inside] = _inside(record, inside, curve, fish, rng)
    if curve is not None and can_fill:
        in_run = (axis >= min(curve.first, counted[0] - _FEWEST_BEYOND)) & (
            axis <= max(curve.last, counted[-1] + _FEWEST_BEYOND)
        )
        beyond = in_run & ~lost & ((sides[0] & is_open[0]) | (sides[1] & is_open[1]))
    is_end = beyond | (lost & (sides[0] | sides[1]))
    ends_filled = False
    if curve is not None and can_fill and is_end.any():
        model, shares = fit_nb_curve(record.counts, time, curve), np.where(beyond, 1, record.missed)
        expected[is_end], ends_filled = _by_nb_curve(model, np.flatnonzero(is_end), shares, fish, rng), True
    used = () if curve is None else tuple(seasons.rows[seasons.usable].tolist())
    return FilledDays(expected, fish, beyond, is_end, ends_filled, used)
