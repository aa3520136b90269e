"""The result that every estimator returns."""

import math
from dataclasses import dataclass, replace

Z_95 = 1.96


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
        margin = z * math.sqrt(variance)
        return cls(value, value - margin, value + margin, variance)

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.variance)

    def plus(self, known: float) -> "Estimate":
        """Shifted by a number that is treated as free of error."""
        return replace(self, value=self.value + known, lower=self.lower + known, upper=self.upper + known)
