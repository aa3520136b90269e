"""A missing value predicted from a neighboring series."""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.regression import Line, fit_line


def predict_count(
    x: ArrayLike, y: ArrayLike, at: float, draws: int, rng: np.random.Generator
) -> tuple[Line, Sampled]:
    """The least-squares line of y on x, and its prediction where x is `at`.

    Draws follow the t distribution of a new observation, cut off at zero. Checked against Mesick, Marston
    and Heyne (2009), within half a fish of their filled escapement, and against statsmodels' prediction limits.
    """
    from scipy.special import stdtr, stdtrit

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    line = fit_line(xs, ys)
    value = line.intercept + line.slope * at
    if value <= 0:
        raise NoEstimateError(f"the regression predicts {value:,.0f} fish")
    degrees_of_freedom = line.n - 2
    residual_variance = np.sum((ys - line.intercept - line.slope * xs) ** 2) / degrees_of_freedom
    leverage = 1 / line.n + (at - xs.mean()) ** 2 / np.sum((xs - xs.mean()) ** 2)
    standard_error = np.sqrt(residual_variance * (1 + leverage))
    below_zero = stdtr(degrees_of_freedom, -value / standard_error) if standard_error else 0
    t = stdtrit(degrees_of_freedom, rng.uniform(below_zero, 1, draws))
    return line, Sampled(float(value), value + standard_error * t)
