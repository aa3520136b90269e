"""Every estimator of a carcass survey, called the same way."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from reddbook.methods import cjs
from reddbook.methods.arrays import Floats
from reddbook.methods.darroch import darroch, pool_strata
from reddbook.methods.estimate import Z_95, Estimate, NoEstimateError, Sampled
from reddbook.methods.histories import Histories, Tallies
from reddbook.methods.jolly_seber import jolly_seber_escapement
from reddbook.methods.petersen import chapman, petersen, sum_limits, sum_strata
from reddbook.methods.schaefer import modified_schaefer, schaefer_cells

METHODS = {
    "cjs": "CJS superpopulation",
    "jolly-seber": "Jolly-Seber",
    "petersen": "Pooled Petersen, uncorrected",
    "chapman": "Pooled Petersen",
    "weekly-petersen": "Weekly Petersen",
    "schaefer": "Schaefer",
    "modified-schaefer": "Modified Schaefer",
    "darroch": "Darroch",
}
# A draw's m-array has a cell for each pair of periods, so long seasons are tallied a few draws at a time.
_M_ARRAY_CELLS_IN_BATCH = 10**6


@dataclass(frozen=True)
class Estimators:
    """`unplaced` are recoveries whose period of tagging is unknown; only the pooled estimates can use them.

    `includes_recoveries` is whether "examined" counts recovered tags as well as new carcasses.
    `z` is the normal quantile that sets the level of every method's limits.
    """

    histories: Histories
    unplaced: int = 0
    includes_recoveries: bool = True
    add_weekly_limits: bool = False
    z: float = Z_95
    draws: int = 1000
    model: cjs.Model = cjs.MODELS[1]
    resample: cjs.Bootstrap = "whole-run"

    @property
    def level(self) -> float:
        """The level that `z` stands for, rounded so that 1.96 is 0.95."""
        return round(2 * NormalDist().cdf(self.z) - 1, 4)

    @cached_property
    def counts(self) -> Tallies:
        return self._without_covariates.tallies()

    @cached_property
    def _without_covariates(self) -> Histories:
        return self.histories.distinct()

    def unmarked(self, counts: Tallies) -> Floats:
        """New carcasses. Where every tag was read but only some others handled, those passed by count too."""
        return counts.new * (self.histories.subsampling if self.histories.every_tag_read else 1)

    def examined(self, counts: Tallies) -> Floats:
        """Each period's C in the closed-population estimators."""
        if self.includes_recoveries:
            return self.unmarked(counts) + counts.first_recoveries.sum(axis=-2)
        return self.unmarked(counts)

    def weekly(self) -> list[Estimate]:
        """Chapman's estimate for each period after the first, from the tags of the period before it alone."""
        marked = self.counts.tagged[:-1]
        examined = self.examined(self.counts)[1:]
        recovered = np.diagonal(self.counts.first_recoveries, offset=1)
        return [
            chapman(m, c, r, self.z) if r <= c else Estimate(np.nan)
            for m, c, r in zip(marked, examined, recovered, strict=True)
        ]

    def estimate(self, method: str, rng: np.random.Generator) -> tuple[Estimate, Sampled | None]:
        """The estimate, and its bootstrap where that is the source of the limits. Raises NoEstimateError."""
        recoveries = self.counts.first_recoveries
        if not recoveries.any() and not self.unplaced:
            raise NoEstimateError("no tagged carcass was recovered")
        if method in ("petersen", "chapman"):
            return self._pooled(method), None
        if not recoveries.any():
            raise NoEstimateError("no tag was recovered with a known week of tagging")
        if method == "weekly-petersen":
            return self._weekly_total(), None
        if method == "darroch":
            return self._darroch(), None
        if method == "cjs":
            sampled = cjs.bootstrap(cjs.fit(self.histories, self.model), self.draws, rng, self.resample)
        else:
            sampled = self._resampled(self._formula(method), rng)
        return sampled.estimate(self.level), sampled

    def _pooled(self, method: str) -> Estimate:
        marked = round(self.counts.tagged.sum())
        examined = round(self.examined(self.counts).sum())
        if self.includes_recoveries:
            examined += self.unplaced
        recovered = round(self.counts.first_recoveries.sum()) + self.unplaced
        if recovered > examined:
            raise NoEstimateError("recoveries outnumber the carcasses counted as examined")
        if method == "petersen":
            return petersen(marked, examined, recovered, self.level)
        return chapman(marked, examined, recovered, self.z)

    def _weekly_total(self) -> Estimate:
        strata = self.weekly()
        if not np.diagonal(self.counts.first_recoveries, offset=1).any():
            raise NoEstimateError("no tag was recovered at the next survey")
        if any(np.isnan(stratum.value) for stratum in strata):
            raise NoEstimateError("a week had more recoveries than carcasses examined")
        return sum_limits(strata) if self.add_weekly_limits else sum_strata(strata, self.z)

    def _darroch(self) -> Estimate:
        # No tag of the last period can be recovered, and none can be recovered in the first.
        recovered, marked, unmarked = pool_strata(
            recovered=self.counts.first_recoveries[:-1, 1:],
            marked=self.counts.tagged[:-1],
            unmarked=self.unmarked(self.counts)[1:],
        )
        return darroch(recovered, marked, unmarked, self.z)

    def _schaefer(self, counts: Tallies) -> Floats:
        return schaefer_cells(counts.first_recoveries, counts.tagged, self.examined(counts)).sum(
            axis=(-2, -1)
        )

    def _modified_schaefer(self, counts: Tallies) -> Floats:
        return modified_schaefer(counts.first_recoveries, counts.tagged, self.examined(counts))

    def _formula(self, method: str) -> Callable[[Tallies], Floats]:
        """The closed form of a method whose limits come from the bootstrap, if this survey allows it."""
        if method == "schaefer":
            return self._schaefer
        if method == "modified-schaefer":
            if not self.includes_recoveries:
                raise NoEstimateError(
                    "with recoveries left out of the number examined, no tag is counted twice"
                )
            return self._modified_schaefer
        if self.histories.periods < 4:
            raise NoEstimateError("the superpopulation estimate needs four or more survey periods")
        if self.histories.every_tag_read and self.histories.subsampling.max() > 1:
            raise NoEstimateError("tagged and untagged carcasses were not sampled alike")
        return jolly_seber_escapement

    def _resampled(self, formula: Callable[[Tallies], Floats], rng: np.random.Generator) -> Sampled:
        value = float(formula(self.counts))
        if not value > 0:
            raise NoEstimateError("the recoveries are too few")

        def totals(weights: Floats) -> Floats:
            """A draw with no recovery fails, and is NaN."""
            cells = len(weights) * self.histories.periods**2
            batches = min(1 + cells // _M_ARRAY_CELLS_IN_BATCH, len(weights))
            results = []
            for batch in np.array_split(weights, batches):
                counts = self._without_covariates.tallies(batch)
                any_recovery = counts.first_recoveries.any(axis=(1, 2))
                results.append(np.where(any_recovery, formula(counts), np.nan))
            return np.concatenate(results)

        population = value if self.resample == "whole-run" else None
        return Sampled(value, self._without_covariates.bootstrap(totals, self.draws, rng, population))
