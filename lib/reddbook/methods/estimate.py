"""The result that every estimator returns."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from reddbook.methods.arrays import Floats

LEVEL = 0.95
Z_95 = 1.96


def normal_quantile(level: float) -> float:
    """The standard errors from an estimate to each of its limits. For 95% it is the 1.96 that reports use."""
    return Z_95 if level == LEVEL else round(NormalDist().inv_cdf((1 + level) / 2), 10)


class NoEstimateError(ValueError):
    """The data cannot support an estimate. The message says why, as a clause fit to print."""


@dataclass(frozen=True)
class Estimate:
    """A point estimate with its limits and variance; NaN where the method gives none."""

    value: float
    lower: float = math.nan
    upper: float = math.nan
    variance: float = math.nan

    @classmethod
    def normal(cls, value: float, variance: float, z: float = Z_95) -> "Estimate":
        """With limits `z` standard errors to each side."""
        margin = z * math.sqrt(variance)
        return cls(value, lower=value - margin, upper=value + margin, variance=variance)

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.variance)

    def plus(self, known: float) -> "Estimate":
        """Shifted by a number that is treated as free of error."""
        return replace(self, value=self.value + known, lower=self.lower + known, upper=self.upper + known)


@dataclass(frozen=True)
class Sampled:
    """A point estimate with draws from its sampling distribution. A draw that failed is NaN."""

    value: float
    draws: Floats

    @property
    def failed(self) -> int:
        return int(np.count_nonzero(~np.isfinite(self.draws)))

    def estimate(self, level: float = LEVEL) -> Estimate:
        """With percentile limits from the draws that succeeded, if there are two or more."""
        good = self.draws[np.isfinite(self.draws)]
        if len(good) < 2:
            return Estimate(self.value)
        lower, upper = np.quantile(good, [(1 - level) / 2, (1 + level) / 2])
        return Estimate(self.value, lower=float(lower), upper=float(upper), variance=float(good.var(ddof=1)))


def lognormal_draws(mean: float, variance: float, count: int, rng: np.random.Generator) -> Floats:
    """Draws with this mean and variance that, like a count, cannot fall below zero."""
    # sigma² = log(1 + CV²), and mu = -sigma² / 2 gives the multiplier a mean of 1.
    log_variance = np.log1p(variance / mean**2)
    return mean * rng.lognormal(mean=-log_variance / 2, sigma=np.sqrt(log_variance), size=count)
