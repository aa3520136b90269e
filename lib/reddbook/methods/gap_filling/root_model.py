"""Gaps inside the record: the fourth root of the count, as a curve plus correlated noise.

z(t) = A m(t) + c(t) e(t), where e has variance sigma² and correlation (1 - q) exp(-lag / r) between days.
The fourth root's tail is light enough for the mean of the draws to be stable; the logarithm's is not.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.gap_filling.chain import Chain, factor
from reddbook.methods.gap_filling.run_curve import RunCurve, blur, normalized

# Every pair of r, in days, and q.
RANGES, NUGGETS = (grid.ravel() for grid in np.meshgrid([1.5, 4, 10, 30], [0.05, 0.25, 0.5, 0.75]))
_OWN_BLUR_DAYS = 5


@dataclass(frozen=True)
class RootModel:
    """The fit at each grid point: a row for each candidate curve, and a column for each pair of r and q.

    `amplitude` is the estimate of A, with `information` per unit of sigma², and `squares` is the residual sum.
    On the wanted `days`, z / c has mean `smoothed + A * unexplained`, and `scale` is c.
    """

    weights: Floats
    amplitude: Floats
    information: Floats
    squares: Floats
    degrees_of_freedom: int
    days: NDArray[np.intp]
    smoothed: Floats
    unexplained: Floats
    scale: Floats
    chain: Chain

    def roots(self, draws: int, rng: np.random.Generator) -> tuple[Floats, NDArray[np.intp]]:
        """Joint draws of z, a row a wanted day, and the candidate curve of each."""
        curve, pair = np.divmod(rng.choice(self.weights.size, draws, p=self.weights.ravel()), len(RANGES))
        sigma = np.sqrt(self.squares[curve, pair] / rng.chisquare(self.degrees_of_freedom, draws))
        amplitude = rng.normal(self.amplitude[curve, pair], sigma / np.sqrt(self.information[curve, pair]))
        errors = self.chain.errors(self.days, pair, rng)
        errors += np.sqrt(NUGGETS[pair]) * rng.standard_normal(errors.shape)
        mean = self.smoothed[:, curve, pair] + amplitude * self.unexplained[:, curve, pair]
        return self.scale[:, curve] * (mean + sigma * errors), curve


def fourth_root(fish: Floats) -> Floats:
    return np.sign(fish) * np.abs(fish) ** 0.25


def shapes(roots: Floats, working: Floats, curve: RunCurve | None) -> tuple[Floats, Floats, Floats]:
    """m and c, with a column for each candidate, and the candidates' prior weights."""
    if curve is not None:
        mean = curve.shares**0.25
        return mean, np.sqrt(mean / mean.max(axis=0) + 0.1), curve.prior
    counted = np.flatnonzero(working > 0)
    # Dividing by the blurred weights keeps a record that stops in mid-run from sagging at its end.
    weights = np.zeros(len(roots))
    weights[counted[0] : counted[-1] + 1] = 1
    bridged = np.interp(np.arange(len(roots)), counted, np.abs(roots[counted]))
    level = ratio(blur(bridged * weights, _OWN_BLUR_DAYS), blur(weights, _OWN_BLUR_DAYS), undefined=0.0)
    scale = np.sqrt(level / level.max() + 0.1)[:, None]
    return scale, scale, np.ones(1)


def fit_root_model(
    rates: Floats, working: Floats, days: NDArray[np.intp], curve: RunCurve | None
) -> RootModel:
    """Generalized least squares at each grid point, for `days` between the first count and the last.

    `rates` are whole-day counts, not all alike. A part day's own noise is larger by one over its share.
    """
    first, last = np.flatnonzero(working > 0)[[0, -1]]
    span, roots = slice(first, last + 1), fourth_root(rates)
    mean, scale, prior = shapes(roots, working, curve)
    mean, scale, seen, days = mean[span], scale[span], working[span] > 0, days - first
    precision = working[span, None] / NUGGETS
    chain = factor(1 - NUGGETS, np.exp(-1 / RANGES), precision)

    response, predictor, weight = (
        (roots[span, None] / scale)[..., None],
        (mean / scale)[..., None],
        precision[:, None],
    )
    smoothed, explained = chain.solve(weight * response), chain.solve(weight * predictor)
    # The inverse of the counted days' correlation, times x, is the precision times what smoothing leaves of x.
    whitened = weight * (predictor - explained)
    information, product = (whitened * predictor).sum(axis=0), (whitened * response).sum(axis=0)
    total = (weight * (response - smoothed) * response).sum(axis=0)
    squares = np.maximum(total - product**2 / information, 1e-12 * total)

    degrees_of_freedom = int(seen.sum()) - 1
    log_determinant = chain.log_determinant - np.log(precision[seen]).sum(axis=0)
    log_weights = (np.log(prior) - np.log(scale[seen]).sum(axis=0))[:, None] - 0.5 * (
        log_determinant + np.log(information) + degrees_of_freedom * np.log(squares)
    )
    return RootModel(
        weights=normalized(log_weights),
        amplitude=product / information,
        information=information,
        squares=squares,
        degrees_of_freedom=degrees_of_freedom,
        days=days,
        smoothed=smoothed[days],
        unexplained=(predictor - explained)[days],
        scale=scale[days],
        chain=chain,
    )
