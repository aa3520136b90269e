"""A stationary first-order autoregression seen through noise, for many models at once.

Its precision matrix is tridiagonal, so the cost grows only as fast as the days. Days are the first axis.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats


@dataclass(frozen=True)
class Chain:
    """The precision of the chain given what was seen, factored as L D L'.

    `pivots` is D, and `links` is minus the subdiagonal of L. Each has a column for each model.
    `log_determinant` is that of this precision, less that of the precision before anything was seen.
    """

    pivots: Floats
    links: Floats
    log_determinant: Floats

    def solve(self, right: Floats) -> Floats:
        """The inverse of the precision times `right`, whose last axis is the models."""
        solved = np.array(right, dtype=float, order="C")
        rows, links = list(solved), list(self.links)
        for earlier, row, link in zip(rows, rows[1:], links, strict=False):
            row += link * earlier
        solved /= self.pivots if solved.ndim == 2 else self.pivots[:, None]
        for later, row, link in zip(rows[::-1], rows[-2::-1], links[-2::-1], strict=False):
            row += link * later
        return solved

    def errors(self, days: NDArray[np.intp], models: NDArray[np.intp], rng: np.random.Generator) -> Floats:
        """Joint draws about the mean on these ascending days, with a column for each entry of `models`."""
        errors = rng.standard_normal((len(days), len(models)))
        # Going back in time, each day is its link times the next, plus noise. Days not asked for are summed out.
        carried, variance = np.zeros((2, self.pivots.shape[1]))
        later, row = np.zeros(len(models)), len(days) - 1
        for day in range(len(self.pivots) - 1, days[0] - 1, -1):
            carried = carried * self.links[day]
            variance = variance * self.links[day] ** 2 + 1 / self.pivots[day]
            if day == days[row]:
                later = errors[row] = carried[models] * later + np.sqrt(variance)[models] * errors[row]
                carried, variance, row = np.ones_like(carried), np.zeros_like(variance), row - 1
        return errors


def factor(variance: Floats, correlation: Floats, information: Floats) -> Chain:
    """`information` is the precision of each day's observation, or zero. It needs two days or more."""
    innovation = variance * (1 - correlation**2)
    pivots = information + (1 + correlation**2) / innovation
    pivots[[0, -1]] -= correlation**2 / innovation
    coupling = correlation / innovation
    squared, rows = coupling**2, list(pivots)
    for earlier, row in pairwise(rows):
        row -= squared / earlier
    unseen = -np.log(variance) - (len(pivots) - 1) * np.log(innovation)
    return Chain(pivots, coupling / pivots, np.log(pivots).sum(axis=0) - unseen)


def roughness(values: Floats, variance: Floats, correlation: Floats) -> Floats:
    """Minus twice the log density of the chain's values, but for a constant."""
    steps = values[1:] - correlation * values[:-1]
    return (values[0] ** 2 + (steps**2).sum(axis=0) / (1 - correlation**2)) / variance
