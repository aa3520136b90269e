"""How a vital rate varies from year to year: a beta or gamma distribution, or not at all."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError

Family = Literal["beta", "gamma"]
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Rate:
    """With `sd` zero the rate is fixed at its mean. Raises NoEstimateError if no such distribution exists."""

    family: Family
    mean: float
    sd: float = 0.0

    def __post_init__(self) -> None:
        if self.mean < 0 or self.sd < 0:
            raise NoEstimateError("neither a rate nor its standard deviation can be negative")
        if self.family == "beta" and self.mean > 1:
            raise NoEstimateError(f"a proportion cannot have a mean of {self.mean:.4g}")
        if self.sd and self.mean == 0:
            raise NoEstimateError("a rate whose mean is 0 cannot vary")
        if self.sd and self.family == "beta" and self.sd >= (most := math.sqrt(self.mean * (1 - self.mean))):
            raise NoEstimateError(
                f"no beta distribution has a mean of {self.mean:.3g} and a standard deviation of {self.sd:.3g} "
                f"(with that mean it must be under {most:.3g})"
            )

    @classmethod
    def beta(cls, shape1: float, shape2: float) -> "Rate":
        mean = shape1 / (shape1 + shape2)
        return cls("beta", mean, math.sqrt(mean * (1 - mean) / (shape1 + shape2 + 1)))

    @classmethod
    def gamma(cls, shape: float, rate: float) -> "Rate":
        return cls("gamma", shape / rate, math.sqrt(shape) / rate)

    @property
    def parameters(self) -> tuple[float, float]:
        """A beta's two shapes, or a gamma's shape and rate. NaN for a fixed rate."""
        if self.sd < _NEGLIGIBLE:
            return math.nan, math.nan
        if self.family == "gamma":
            return (self.mean / self.sd) ** 2, self.mean / self.sd**2
        concentration = self.mean * (1 - self.mean) / self.sd**2 - 1
        return self.mean * concentration, (1 - self.mean) * concentration

    def scaled(self, mean: float = 1, sd: float = 1) -> "Rate":
        return replace(self, mean=self.mean * mean, sd=self.sd * sd)

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        if self.sd < _NEGLIGIBLE:
            return np.full(size, float(self.mean))
        first, second = self.parameters
        return rng.beta(first, second, size) if self.family == "beta" else rng.gamma(first, 1 / second, size)


def fit_rate(values: ArrayLike, family: Family, likelihood: bool = False) -> Rate:
    """The distribution with the values' mean and standard deviation, or the most likely one.

    A value of exactly 0 (or 1, for a beta) has no likelihood, so such a series is always fitted by moments.
    """
    series = np.asarray(values, dtype=float)
    if len(series) < 3:
        raise NoEstimateError(f"a distribution needs three or more years, and there are {len(series)}")
    if np.ptp(series) < _NEGLIGIBLE:
        return Rate(family, float(series[0]))
    if not likelihood or series.min() <= 0 or (family == "beta" and series.max() >= 1):
        return Rate(family, float(series.mean()), float(series.std(ddof=1)))
    from scipy import stats

    if family == "beta":
        return Rate.beta(*stats.beta.fit(series, floc=0, fscale=1)[:2])
    shape, _, scale = stats.gamma.fit(series, floc=0)
    return Rate.gamma(shape, 1 / scale)
