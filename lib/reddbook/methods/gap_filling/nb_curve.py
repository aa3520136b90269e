"""Days before the first count and after the last: negative binomial counts about the run curve.

A day's count has size theta and log mean b + log curve(t) + u(t). The season's level b has the other seasons'
totals as its prior, and u is a stationary autoregression with SD sigma and correlation rho.
Laplace's approximation integrates out b and u.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.gap_filling.chain import Chain, factor, roughness
from reddbook.methods.gap_filling.run_curve import RunCurve, normalized

# Weak normal priors for log theta, log sigma and logit rho, as columns.
_PRIOR_MEAN, _PRIOR_SD = np.array([[1], [-0.2], [0.4]]), np.array([[2], [1], [1.5]])
# The search tries a cube of 27 points about the best so far, with these half-widths in prior SDs.
_CUBE, _HALF_WIDTHS = np.array(list(product((-1, 0, 1), repeat=3))).T, (0.8, 0.4, 0.2)
_LONGEST_STEP, _MOST_STEPS = 2, 50
_LARGEST_LOG_MEAN = 25


@dataclass(frozen=True)
class Mode:
    """The most likely b (`level`) and u (`departures`) of several models, a column each, and the curvature there.

    Given b, u has the chain's precision, and falls by `trade` for each unit that b rises.
    """

    level: Floats
    departures: Floats
    level_precision: Floats
    trade: Floats
    chain: Chain
    log_likelihood: Floats


def _natural(parameters: Floats) -> tuple[Floats, Floats, Floats]:
    """Theta, sigma² and rho."""
    return np.exp(parameters[0]), np.exp(2 * parameters[1]), 1 / (1 + np.exp(-parameters[2]))


def _log_coefficients(fish: Floats, sizes: Floats) -> Floats:
    """The sum of the log binomial coefficients, for each size."""
    counts = fish[fish > 0].tolist()
    sums = {
        size: sum(math.lgamma(count + size) - math.lgamma(count + 1) - math.lgamma(size) for count in counts)
        for size in set(sizes.tolist())
    }
    return np.array([sums[size] for size in sizes.tolist()])


def find_mode(
    fish: Floats,
    exposure: Floats,
    parameters: Floats,
    curve: RunCurve,
    start: tuple[Floats, Floats] | None = None,
    tolerance: float = 0.02,
) -> Mode:
    """Newton's method. `exposure` is the share of the run that was counted on each day, which may be zero.

    Either it or `parameters` may have one column for all the models. `start` is a guess at b and u.
    """
    (models,) = np.broadcast_shapes(exposure.shape[1:], parameters.shape[1:])
    size, variance, correlation = _natural(np.broadcast_to(parameters, (3, models)))
    centre, spread = curve.log_total - variance / 2, curve.log_total_variance
    counts, seen = fish[:, None], exposure > 0
    if start is None:
        guess = np.log((fish.sum() + 1) / (exposure.sum(axis=0) + np.exp(-curve.log_total)))
        start = guess, np.log((counts + 1) / (exposure * np.exp(guess) + 1)) / 2
    level, departures = start[0] + np.zeros(models), start[1] + np.zeros((len(fish), models))
    trials = seen * (counts + size)
    for _ in range(_MOST_STEPS):
        mean = exposure * np.exp(level + departures)
        chance = mean / (mean + size)
        information = trials * chance * (1 - chance)
        target = counts - trials * chance + information * (level + departures)
        chain = factor(variance, correlation, information)
        free, trade = chain.solve(np.stack([target, information], axis=1)).transpose(1, 0, 2)
        precision = 1 / spread + (information * (1 - trade)).sum(axis=0)
        next_level = (centre / spread + (target - information * free).sum(axis=0)) / precision
        level_step, steps = next_level - level, free - trade * next_level - departures
        longest = np.maximum(np.abs(level_step + steps).max(axis=0), np.abs(level_step))
        taken = _LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)
        level, departures = level + taken * level_step, departures + taken * steps
        if longest.max() < tolerance:
            break
    odds = np.where(seen, exposure * np.exp(level + departures) / size, 1)
    fit = _log_coefficients(fish, size) + (counts * np.log(odds) - trials * np.log1p(odds)).sum(axis=0)
    penalty = roughness(departures, variance, correlation) + (level - centre) ** 2 / spread
    volume = chain.log_determinant + np.log(precision * spread)
    return Mode(level, departures, precision, trade, chain, fit - (penalty + volume) / 2)


@dataclass(frozen=True)
class NbCurve:
    """The fit for each candidate curve, with its weight. The mode's rows begin at the day `first`."""

    curve: RunCurve
    weights: Floats
    parameters: Floats
    mode: Mode
    first: int

    def simulate(self, days: NDArray[np.intp], draws: int, rng: np.random.Generator) -> Floats:
        """Joint draws of whole days' counts, a row for each of these ascending days."""
        mode, (size, variance, correlation) = self.mode, _natural(self.parameters[:, 0])
        chosen = rng.choice(len(self.weights), draws, p=self.weights)
        level_error = rng.standard_normal(draws) / np.sqrt(mode.level_precision[chosen])
        rows = days - self.first
        nearest = np.clip(rows, 0, len(mode.departures) - 1)
        anchors, anchor_of = np.unique(nearest, return_inverse=True)
        at_anchors = mode.departures[anchors][:, chosen] - mode.trade[anchors][:, chosen] * level_error
        departures = (at_anchors + mode.chain.errors(anchors, chosen, rng))[anchor_of]
        # Beyond the counts the autoregression runs on, outward from the nearest one.
        for outward in (np.flatnonzero(rows < nearest)[::-1], np.flatnonzero(rows > nearest)):
            kept = correlation ** np.diff(np.abs(rows - nearest)[outward], prepend=0)
            for row, inner, share in zip(outward, np.r_[outward[:1], outward], kept, strict=False):
                departures[row] = rng.normal(share * departures[inner], np.sqrt(variance * (1 - share**2)))
        log_mean = np.log(self.curve.shares[days])[:, chosen] + mode.level[chosen] + level_error + departures
        rates = rng.gamma(size, np.exp(np.minimum(log_mean, _LARGEST_LOG_MEAN)) / size)
        return rng.poisson(rates).astype(float)


def fit_nb_curve(counts: Floats, working: Floats, curve: RunCurve) -> NbCurve:
    """Theta, sigma and rho are fitted on the likeliest candidate, and then weigh them all.

    It needs two counted days. A negative count is fitted as zero.
    """
    first, last = np.flatnonzero(working > 0)[[0, -1]]
    span = slice(first, last + 1)
    fish = np.where(working > 0, np.maximum(counts, 0), 0)[span]
    exposure = working[span, None] * curve.shares[span]

    parameters = _PRIOR_MEAN
    mode = find_mode(fish, exposure, parameters, curve)
    likeliest = best = int(np.argmax(mode.log_likelihood + np.log(curve.prior)))
    for half_width in _HALF_WIDTHS:
        tried = parameters + half_width * _PRIOR_SD * _CUBE
        start = mode.level[[best]], mode.departures[:, [best]]
        mode = find_mode(fish, exposure[:, [likeliest]], tried, curve, start)
        best = int(
            np.argmax(mode.log_likelihood - (((tried - _PRIOR_MEAN) / _PRIOR_SD) ** 2).sum(axis=0) / 2)
        )
        parameters = tried[:, [best]]
    mode = find_mode(fish, exposure, parameters, curve)
    return NbCurve(curve, normalized(mode.log_likelihood + np.log(curve.prior)), parameters, mode, int(first))
