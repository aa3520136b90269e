"""Least-squares fits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import NoEstimateError


def _two_sided_p(t: float, degrees_of_freedom: int) -> float:
    from scipy.special import stdtr  # scipy.stats takes a second to import

    return float(2 * stdtr(degrees_of_freedom, -abs(t)))


@dataclass(frozen=True)
class Line:
    """y = intercept + slope × x. `p_value` is of the t test that the slope is zero."""

    intercept: float
    slope: float
    r_squared: float
    p_value: float
    n: int

    def __call__(self, x: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.asarray(x, dtype=float)


def fit_line(x: ArrayLike, y: ArrayLike) -> Line:
    """Ordinary least squares of y on x, with the two-sided t test of the slope.

    Checked against Gough and Williamson (2012), Figure 10: slope, R² and p to the printed digits.
    """
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if len(xs) < 3 or np.ptp(xs) == 0 or np.ptp(ys) == 0:
        raise NoEstimateError("a regression needs three or more points that vary")
    slope, intercept = np.polyfit(xs, ys, 1)
    r_squared = min(float(np.corrcoef(xs, ys)[0, 1]) ** 2, 1.0)
    degrees_of_freedom = len(xs) - 2
    t = np.sqrt(degrees_of_freedom * r_squared / (1 - r_squared)) if r_squared < 1 else np.inf
    return Line(
        intercept=float(intercept),
        slope=float(slope),
        r_squared=r_squared,
        p_value=_two_sided_p(t, degrees_of_freedom),
        n=len(xs),
    )


@dataclass(frozen=True)
class Polynomial:
    """`coefficients` begin with the intercept. `p_value` is of the F test against a flat line."""

    coefficients: tuple[float, ...]
    r_squared: float
    p_value: float
    n: int

    def __call__(self, x: ArrayLike) -> Floats:
        return np.polyval(self.coefficients[::-1], np.asarray(x, dtype=float))


def fit_polynomial(x: ArrayLike, y: ArrayLike, degree: int) -> Polynomial:
    """Ordinary least squares. Checked against statsmodels."""
    from scipy.special import fdtrc

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    degrees_of_freedom = len(xs) - degree - 1
    if degrees_of_freedom < 1 or len(set(xs)) <= degree or np.ptp(ys) == 0:
        raise NoEstimateError(f"this regression needs {degree + 2} or more points that vary")
    highest_power_first = np.polyfit(xs, ys, degree)
    residuals = ys - np.polyval(highest_power_first, xs)
    unexplained = float((residuals**2).sum() / ((ys - ys.mean()) ** 2).sum())
    r_squared = 1 - unexplained
    # F = (R² / degree) / ((1 - R²) / the residual degrees of freedom)
    f = ratio(max(r_squared, 0) / degree, unexplained / degrees_of_freedom, undefined=np.inf)
    return Polynomial(
        coefficients=tuple(map(float, highest_power_first[::-1])),
        r_squared=r_squared,
        p_value=float(fdtrc(degree, degrees_of_freedom, f)),
        n=len(xs),
    )


@dataclass(frozen=True)
class Exponential:
    """y = scale × exp(rate × x). `p_value` is of the t test that the rate is zero."""

    scale: float
    rate: float
    p_value: float
    n: int

    def __call__(self, x: ArrayLike) -> Floats:
        return self.scale * np.exp(self.rate * np.asarray(x, dtype=float))


def fit_exponential(x: ArrayLike, y: ArrayLike) -> Exponential:
    """Least squares on y itself, not on its logarithm, so a zero is no trouble.

    Checked against a search of the sum of squares, and for the size of its test by simulation.
    """
    from scipy.optimize import least_squares

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    positive = ys > 0
    if len(xs) < 3 or len(set(xs[positive])) < 2:
        raise NoEstimateError("a regression needs three or more points that vary")

    def residuals(parameters: Floats) -> Floats:
        log_scale, rate = parameters
        return np.exp(log_scale + rate * xs) - ys

    # The search starts from the straight line through log y.
    slope, intercept = np.polyfit(xs[positive], np.log(ys[positive]), 1)
    best = least_squares(residuals, [intercept, slope], x_scale="jac")
    if not best.success:
        raise NoEstimateError("the exponential fit did not converge")
    log_scale, rate = best.x

    # The covariance is (J'J)⁻¹ times the residual mean square. scipy's cost is half the sum of squares.
    degrees_of_freedom = len(xs) - 2
    sum_of_squares = 2 * best.cost
    covariance = np.linalg.pinv(best.jac.T @ best.jac) * sum_of_squares / degrees_of_freedom
    standard_error = max(np.sqrt(covariance[1, 1]), 1e-12)  # a perfect fit has none
    return Exponential(
        scale=float(np.exp(log_scale)),
        rate=float(rate),
        p_value=_two_sided_p(rate / standard_error, degrees_of_freedom),
        n=len(xs),
    )
