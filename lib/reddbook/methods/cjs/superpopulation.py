"""From fitted rates to escapement, and its bootstrap."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cjs.ascent import maximize, negative_hessian, positive_definite_inverse
from reddbook.methods.cjs.fitting import Fit
from reddbook.methods.cjs.likelihood import Likelihood
from reddbook.methods.cjs.model import by_gap, design, rates
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.histories import CHOPPED, group_rows
from reddbook.methods.jolly_seber import arrivals

Bootstrap = Literal["whole-run", "seen-only"]
# Below this, one carcass would stand for more than a thousand: the rate has run off toward zero.
_LEAST_CAPTURE = 1e-3
# In logits. A draw that began at a rate of almost 1 would find no gradient to come down by.
_FARTHEST_START = 3


class _Imputation(NamedTuple):
    """The `share` of each class of carcass that is taken to have this sex and length."""

    share: Floats
    female: Floats
    length: Floats


class _HorvitzThompson:
    """Abundance N_j = the sum of 1 / p_j over the carcasses seen in period j.

    A carcass of unknown sex counts as part female and part male, in the ratio of those that were sexed,
    and one of unknown length has its sex's mean. That is the mean of the random assignment that escapeMR makes.
    """

    def __init__(self, fit: Fit) -> None:
        from scipy.sparse import csr_array

        histories = fit.histories
        if histories.periods < 4:
            raise NoEstimateError("the superpopulation estimate needs four or more survey periods")
        self.fit = fit
        representatives, class_of_row = group_rows(histories.female, histories.length)
        self.female, self.length = histories.female[representatives], histories.length[representatives]
        rows, classes = len(class_of_row), len(representatives)

        # A sighting stands for the carcasses that subsampling passed by, unless its tag would be read anyway.
        row, gap = np.nonzero(histories.codes[:, 1:])
        read_anyway = histories.every_tag_read & (histories.first[row] <= gap)
        stands_for = np.where(read_anyway, 1, histories.subsampling[gap + 1])

        # These take the rows' weights to sightings by gap and class, carcasses by class, and chops by period.
        column = gap * classes + class_of_row[row]
        self.sightings = csr_array(
            (stands_for, (row, column)), shape=(rows, (histories.periods - 1) * classes)
        )
        self.membership = csr_array((np.ones(rows), (np.arange(rows), class_of_row)))
        self.chops = (histories.codes == CHOPPED).astype(float)

    def estimates(self, coefficients: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """Abundance and chops in each period, and mean survival over each gap, a row a draw."""
        histories, draws = self.fit.histories, len(weights)
        gaps = histories.periods - 1
        class_sizes = weights @ self.membership
        sightings = (weights @ self.sightings).reshape(draws, gaps, -1)

        present, survivors = np.zeros((draws, gaps)), np.zeros((draws, gaps))
        for share, female, length in self._imputations(class_sizes):
            capture, unit_survival = rates(coefficients, design(self.fit.model, histories, female, length))
            seen = sightings * share[:, None]
            unbounded = (capture < _LEAST_CAPTURE) & (seen > 0)
            present += np.where(unbounded, np.nan, seen / capture).sum(axis=2)
            survival = unit_survival ** by_gap(histories.intervals)
            survivors += (survival * (class_sizes * share)[:, None]).sum(axis=2)
        # With no tags out before it, the first period has no capture rate.
        present = np.column_stack([np.full(draws, np.nan), present])
        return present, weights @ self.chops, survivors / class_sizes.sum(axis=1, keepdims=True)

    def _imputations(self, class_sizes: Floats) -> list[_Imputation]:
        """Each class taken once as female and once as male."""
        unsexed, unmeasured = np.isnan(self.female), np.isnan(self.length)
        if unsexed.all() and unmeasured.all():
            return [_Imputation(share=np.ones((1, 1)), female=self.female, length=self.length)]

        def mean(values: Floats, among: NDArray[np.bool_], otherwise: Floats | float) -> Floats:
            """Over the carcasses of the classes `among`, as a column of draws."""
            sizes = class_sizes[:, among]
            total, count = (sizes @ values[among])[:, None], sizes.sum(axis=1)[:, None]
            return np.where(count > 0, ratio(total, count), otherwise)

        female_share = mean(self.female, among=~unsexed, otherwise=0.5)
        overall_length = mean(self.length, among=~unmeasured, otherwise=np.nan)
        imputations = []
        for sex, share_of_unsexed in ((1.0, female_share), (0.0, 1 - female_share)):
            of_sex = self.female == sex
            mean_length = mean(self.length, among=of_sex & ~unmeasured, otherwise=overall_length)
            share = np.where(unsexed, share_of_unsexed, of_sex)
            length = np.where(unmeasured, mean_length, self.length)
            imputations.append(_Imputation(share, np.full(len(unsexed), sex), length))
        return imputations


def by_period(fit: Fit) -> pd.DataFrame:
    """A row a period: carcasses `present` and `chopped`, `survival` to the next, and `arrivals` since the last.

    The arrivals add to the escapement.
    """
    one_draw = _HorvitzThompson(fit).estimates(fit.coefficients[None], fit.histories.count[None])
    present, chopped, survival = (values[0] for values in one_draw)
    if np.isnan(present[1:]).any():
        raise NoEstimateError("the chance of capture was estimated as zero for some carcasses")
    return pd.DataFrame(
        {
            "present": present,
            "chopped": chopped,
            "survival": [*survival, np.nan],
            "arrivals": [np.nan, *arrivals(present, chopped, survival), np.nan],
        }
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
    value = escapement(fit)
    histories = fit.histories
    likelihood, abundance = Likelihood(histories, fit.model), _HorvitzThompson(fit)
    # Every draw starts from the fit to the real data, and from its Hessian.
    start = np.clip(fit.coefficients, -_FARTHEST_START, _FARTHEST_START)
    real_data = likelihood.objective(histories.count[None])
    inverse_hessian = positive_definite_inverse(negative_hessian(real_data, start))

    def refitted(weights: Floats) -> Floats:
        coefficients = maximize(likelihood.objective(weights), start, inverse_hessian, problems=len(weights))
        present, chopped, survival = abundance.estimates(coefficients, weights)
        recovered = weights[:, likelihood.rows] @ likelihood.recovered
        return np.where(recovered > 0, arrivals(present, chopped, survival).sum(axis=1), np.nan)

    population = value if resample == "whole-run" else None
    return Sampled(value, histories.bootstrap(refitted, draws, rng, population))
