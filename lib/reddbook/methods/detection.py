"""A counter's detection probability, from periods when a trap behind it caught every fish."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.estimate import Estimate, NoEstimateError


@dataclass(frozen=True)
class Detection:
    """A counter can also count too many, so `probability` is a ratio that may exceed 1."""

    probability: float
    variance: float
    periods: int

    def adjust(self, count: float) -> Estimate:
        """The fish that passed, with the variance that detection alone gives them.

        Equations 8 and 9 of Pyper, Lando and Justice (2006); checked against their Table 4, within half a fish.
        The binomial term is dropped where it would be negative.
        """
        p = self.probability
        passage = count / p
        binomial = abs(passage) * max(1 - p, 0) / p
        return Estimate(passage, variance=binomial + passage**2 * self.variance / p**2)


def detection(counter: ArrayLike, trap: ArrayLike) -> Detection:
    """The ratio estimator, over the periods in which either saw a fish.

    Equations 5 to 7 of Pyper, Lando and Justice (2006); checked against their Table 3, to the printed digits.
    """
    x, y = np.asarray(counter, dtype=float), np.asarray(trap, dtype=float)
    used = (x != 0) | (y != 0)
    x, y = x[used], y[used]
    if len(x) < 2:
        raise NoEstimateError("fewer than two trapping periods had fish")
    if min(x.sum(), y.sum()) <= 0:
        raise NoEstimateError("the counter or the trap saw no fish in any period")
    probability = x.sum() / y.sum()
    residual_variance = np.sum((x - probability * y) ** 2) / (len(x) - 1)
    variance = residual_variance / (len(x) * y.mean() ** 2)
    return Detection(float(probability), float(variance), periods=len(x))
