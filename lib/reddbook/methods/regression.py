"""Least-squares fits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.estimate import NoEstimateError


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    r_squared: float
    p_value: float
    n: int

    def __call__(self, x: ArrayLike) -> NDArray[np.float64]:
        return self.intercept + self.slope * np.asarray(x, dtype=float)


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
    degrees_of_freedom = len(xs) - 2
    t = np.sqrt(degrees_of_freedom * r_squared / (1 - r_squared)) if r_squared < 1 else np.inf
    return Line(float(intercept), float(slope), r_squared, float(2 * stdtr(degrees_of_freedom, -t)), len(xs))


@dataclass(frozen=True)
class Polynomial:
    """`coefficients` begin with the intercept. `p_value` is of the F test against a flat line."""

    coefficients: tuple[float, ...]
    r_squared: float
    p_value: float
    n: int

    def __call__(self, x: ArrayLike) -> NDArray[np.float64]:
        return np.polyval(self.coefficients[::-1], np.asarray(x, dtype=float))


def fit_polynomial(x: ArrayLike, y: ArrayLike, degree: int) -> Polynomial:
    """Ordinary least squares. Checked against statsmodels."""
    from scipy.special import fdtrc

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    degrees_of_freedom = len(xs) - degree - 1
    if degrees_of_freedom < 1 or len(set(xs)) <= degree or np.ptp(ys) == 0:
        raise NoEstimateError(f"this regression needs {degree + 2} or more points that vary")
    fitted = np.polyfit(xs, ys, degree)
    left = float(((ys - np.polyval(fitted, xs)) ** 2).sum() / ((ys - ys.mean()) ** 2).sum())
    f = max(1 - left, 0) / degree / (left / degrees_of_freedom) if left else np.inf
    return Polynomial(
        tuple(map(float, fitted[::-1])), 1 - left, float(fdtrc(degree, degrees_of_freedom, f)), len(xs)
    )


@dataclass(frozen=True)
class Exponential:
    """y = scale × exp(rate × x). `p_value` is of the t test that the rate is zero."""

    scale: float
    rate: float
    p_value: float
    n: int

    def __call__(self, x: ArrayLike) -> NDArray[np.float64]:
        return self.scale * np.exp(self.rate * np.asarray(x, dtype=float))


def fit_exponential(x: ArrayLike, y: ArrayLike) -> Exponential:
    """Least squares on y itself, not on its logarithm, so a zero is no trouble.

    Checked against a search of the sum of squares, and for the size of its test by simulation.
    """
    from scipy.optimize import least_squares
    from scipy.special import stdtr

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    positive = ys > 0
    if len(xs) < 3 or len(set(xs[positive])) < 2:
        raise NoEstimateError("a regression needs three or more points that vary")
    rate, log_scale = np.polyfit(xs[positive], np.log(ys[positive]), 1)
    best = least_squares(lambda b: np.exp(b[0] + b[1] * xs) - ys, [log_scale, rate], x_scale="jac")
    if not best.success:
        raise NoEstimateError("the exponential fit did not converge")
    degrees_of_freedom = len(xs) - 2
    error = np.sqrt(np.linalg.pinv(best.jac.T @ best.jac)[1, 1] * 2 * best.cost / degrees_of_freedom)
    t = abs(best.x[1]) / max(error, 1e-12)
    return Exponential(
        float(np.exp(best.x[0])), float(best.x[1]), float(2 * stdtr(degrees_of_freedom, -t)), len(xs)
    )
