"""From fitted rates to escapement, and its bootstrap."""

from typing import Literal

import numpy as np
import pandas as pd

from reddbook.methods.arrays import Floats
from reddbook.methods.cjs.ascent import curvature, first_guess, maximize
from reddbook.methods.cjs.likelihood import Fit, Likelihood
from reddbook.methods.cjs.model import by_gap, design, rates
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.histories import CHOPPED, group_rows
from reddbook.methods.jolly_seber import arrivals

Bootstrap = Literal["whole-run", "seen-only"]
# Below this, one carcass would stand for more than a thousand: the rate has run off toward zero.
_LEAST_CAPTURE = 1e-3
# A draw that began at a rate of almost 1 would find no slope to come down by.
_FARTHEST_START = 3


class _Expansion:
    """Horvitz-Thompson abundance: each carcass seen stands for the inverse of its chance of capture.

    A carcass of unknown sex counts as part female and part male, in the ratio of those that were sexed,
    and one of unknown length has its sex's mean. That is the mean of the random assignment that escapeMR makes.
    """

    def __init__(self, fit: Fit) -> None:
        from scipy.sparse import csr_array

        self.fit, histories = fit, fit.histories
        if histories.periods < 4:
            raise NoEstimateError("the superpopulation estimate needs four or more survey periods")
        firsts, classes = group_rows(histories.female, histories.length)
        self.female, self.length = histories.female[firsts], histories.length[firsts]
        row, gap = np.nonzero(histories.codes[:, 1:])
        read_anyway = histories.every_tag_read & (histories.first[row] <= gap)
        stands_for = np.where(read_anyway, 1, histories.subsampling[gap + 1])
        shape = (len(classes), (histories.periods - 1) * len(firsts))
        self.seen = csr_array((stands_for, (row, gap * len(firsts) + classes[row])), shape=shape)
        self.members = csr_array((np.ones(len(classes)), (np.arange(len(classes)), classes)))
        self.chopped = (histories.codes == CHOPPED).astype(float)

    def _imputed(self, members: Floats) -> list[tuple[Floats, Floats, Floats]]:
        """The share, sex and length of each class, taken once as female and once as male."""
        if np.isnan(self.female).all() and np.isnan(self.length).all():
            return [(np.ones((1, 1)), self.female, self.length)]

        def mean(values: Floats, among: Floats | bool, otherwise: Floats | float) -> Floats:
            known = among & ~np.isnan(values)
            total, count = members[:, known] @ values[known], members[:, known].sum(axis=1)
            return np.where(count[:, None] > 0, (total / np.maximum(count, 1))[:, None], otherwise)

        females, overall = mean(self.female, True, 0.5), mean(self.length, True, np.nan)
        unsexed = np.isnan(self.female)
        return [
            (
                np.where(unsexed, share, self.female == sex),
                np.full(len(unsexed), sex),
                np.where(np.isnan(self.length), mean(self.length, self.female == sex, overall), self.length),
            )
            for sex, share in ((1.0, females), (0.0, 1 - females))
        ]

    def __call__(self, coefficients: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """Abundance and chops in each period, and mean survival over each gap, a row a draw."""
        histories, members = self.fit.histories, weights @ self.members
        seen = (weights @ self.seen).reshape(len(weights), histories.periods - 1, -1)
        present, lasting = np.zeros(seen.shape[:2]), np.zeros(seen.shape[:2])
        for share, female, length in self._imputed(members):
            capture, survival = rates(coefficients, design(self.fit.model, histories, female, length))
            standing = seen * share[:, None]
            present += np.where((capture < _LEAST_CAPTURE) & (standing > 0), np.nan, standing / capture).sum(
                axis=2
            )
            lasting += (survival ** by_gap(histories.intervals) * (members * share)[:, None]).sum(axis=2)
        present = np.column_stack([np.full(len(weights), np.nan), present])
        return present, weights @ self.chopped, lasting / members.sum(axis=1, keepdims=True)


def by_period(fit: Fit) -> pd.DataFrame:
    """A row a period: carcasses `present` and `chopped`, `survival` to the next, and `arrivals` since the last.

    The arrivals add to the escapement.
    """
    present, chopped, survival = (
        part[0] for part in _Expansion(fit)(fit.coefficients[None], fit.histories.count[None])
    )
    if np.isnan(present[1:]).any():
        raise NoEstimateError("the chance of capture was estimated as zero for some carcasses")
    added = [np.nan, *arrivals(present, chopped, survival), np.nan]
    return pd.DataFrame(
        {"present": present, "chopped": chopped, "survival": [*survival, np.nan], "arrivals": added}
    )


def escapement(fit: Fit) -> float:
    """The superpopulation: every carcass that was ever in the survey area, seen or not.

    Checked against escapeMR's saved output for its demonstration season (1,635, rounded up), and against
    the R package mra on six more seasons: within 0.1%.
    """
    total = float(by_period(fit)["arrivals"].sum())
    if total <= 0:
        raise NoEstimateError("the estimated arrivals add to nothing")
    return total


def bootstrap(fit: Fit, draws: int, rng: np.random.Generator, resample: Bootstrap = "whole-run") -> Sampled:
    """Escapement, with the model refitted to each resample of whole histories.

    "seen-only" is escapeMR's resampling. It holds the number of carcasses seen fixed, and so leaves out
    part of the error. A draw fails, and is NaN, if it has no recovery, does not converge, or sends a
    capture rate to zero.
    """
    histories, value = fit.histories, escapement(fit)
    likelihood, expansion = Likelihood(histories, fit.model), _Expansion(fit)
    start = np.clip(fit.coefficients, -_FARTHEST_START, _FARTHEST_START)
    inverse = first_guess(curvature(likelihood.objective(histories.count[None]), start))

    def refitted(weights: Floats) -> Floats:
        coefficients = maximize(likelihood.objective(weights), start, inverse, len(weights))
        totals = arrivals(*expansion(coefficients, weights)).sum(axis=1)
        return np.where(weights[:, likelihood.rows] @ likelihood.recovered > 0, totals, np.nan)

    return Sampled(
        value, histories.bootstrap(refitted, draws, rng, value if resample == "whole-run" else None)
    )
