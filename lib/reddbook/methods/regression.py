"""Least-squares fits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.estimate import NoEstimateError


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    r_squared: float
    p_value: float
    n: int


def fit_line(x: ArrayLike, y: ArrayLike) -> Line:
    """Ordinary least squares of y on x, with the two-sided t test of the slope.

    Checked against Gough and Williamson (2012), Figure 10: slope, R² and p to the printed digits.
    """
    from scipy.special import stdtr  # scipy.stats takes a second to import

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if len(xs) < 3 or np.ptp(xs) == 0 or np.ptp(ys) == 0:
        raise NoEstimateError("a regression needs three or more points that vary")
    slope, intercept = np.polyfit(xs, ys, 1)
    r_squared = min(float(np.corrcoef(xs, ys)[0, 1]) ** 2, 1.0)
    freedom = len(xs) - 2
    t = np.sqrt(freedom * r_squared / (1 - r_squared)) if r_squared < 1 else np.inf
    return Line(float(intercept), float(slope), r_squared, float(2 * stdtr(freedom, -t)), len(xs))
