"""An additive mixed model: fixed effects, one smooth, a random intercept a group, and AR(1) errors."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.thin_plate import PENALIZED, RANK, spline_columns

# atanh(phi), then the logarithms of the group and smooth variances over the residual variance.
_BOUNDS = [(-3.0, 5.0), (-20.0, 10.0), (-20.0, 20.0)]


@dataclass(frozen=True)
class Gamm:
    """`coefficients` has a row for each fixed effect: `coefficient`, `se` and the Wald test's `p`.

    `smooth` is the fitted curve at the baseline of every effect, by position: `estimate` and `se`.
    `residual_correlation` is between neighboring residuals once the fitted AR(1) is taken out.
    """

    coefficients: pd.DataFrame
    smooth: pd.DataFrame
    log_likelihood: float
    phi: float
    residual_sd: float
    group_sd: float
    residual_correlation: float
    rows: int
    groups: int

    @property
    def parameters(self) -> int:
        """The fixed effects, the smooth's straight line, three variances and phi."""
        return len(self.coefficients) + 5

    @property
    def aic(self) -> float:
        return 2 * (self.parameters - self.log_likelihood)


class _Likelihood:
    """The profiled likelihood, from sums that are taken over the rows once.

    AR(1) errors are whitened by (a - rho b) / sqrt(1 - rho²), with b the row before a and rho = phi ** lag.
    Rows with one lag share rho, so their cross-products are summed first, whatever phi turns out to be.
    """

    def __init__(self, columns: Floats, lag: NDArray[np.int64]) -> None:
        """`columns` are the penalized ones first and the response last. `lag` is 0 in a group's first row."""
        self.rows = len(columns)
        self.lags, which, self.counts = np.unique(lag, return_inverse=True, return_counts=True)
        group = np.cumsum(lag == 0) - 1
        columns = np.column_stack([columns, np.ones(self.rows)])
        size = columns.shape[1]
        self.products = np.empty((3, len(self.lags), size, size))
        self.sums = np.zeros((2, len(self.lags), group[-1] + 1, size))
        for index in range(len(self.lags)):
            rows = np.flatnonzero(which == index)
            a, b = columns[rows], columns[rows - 1]
            cross = a.T @ b
            self.products[:, index] = a.T @ a, cross + cross.T, b.T @ b
            present, starts = np.unique(group[rows], return_index=True)
            self.sums[0, index, present] = np.add.reduceat(a, starts)
            self.sums[1, index, present] = np.add.reduceat(b, starts)

    def solve(self, theta: Floats) -> tuple[float, Floats, Floats]:
        """-2 log L; the upper Cholesky factor of the penalized cross-products; each group's shrunken means."""
        rho = np.where(self.lags == 0, 0, np.tanh(theta[0]) ** self.lags)
        weights = np.array([np.ones_like(rho), -rho, rho**2])
        gram = np.tensordot(weights / (1 - rho**2), self.products, 2)[:-1, :-1]
        totals = np.tensordot(weights[:2] / (1 + rho), self.sums, 2)
        totals, ones = totals[:, :-1], totals[:, -1]
        means = totals / (ones + np.exp(-theta[1]))[:, None]
        gram -= totals.T @ means
        gram[range(PENALIZED), range(PENALIZED)] += np.exp(-theta[2])
        factor = np.linalg.cholesky(gram, upper=True)
        diagonal = factor.diagonal()
        deviance = (
            self.rows * (1 + np.log(2 * np.pi * diagonal[-1] ** 2 / self.rows))
            + self.counts @ np.log1p(-(rho**2))
            + np.log1p(np.exp(theta[1]) * ones).sum()
            + PENALIZED * theta[2]
            + 2 * np.log(diagonal[:PENALIZED]).sum()
        )
        return float(deviance), factor, means


def minimize_deviance(deviance: Callable[[Floats], float]) -> Floats:
    """The best atanh(phi), log group variance ratio and log smooth variance ratio."""
    from scipy.optimize import minimize

    # The deviance is flat where the smooth vanishes, so a search begun there would stay there.
    start = min((np.array([0.7, -2.0, smooth]) for smooth in (-4, 0, 4, 8)), key=deviance)
    found = minimize(deviance, start, jac="3-point", bounds=_BOUNDS, options={"ftol": 1e-13, "gtol": 1e-4})
    # Rounding can end the line search at the optimum itself, so the test is the projected gradient.
    lowest, highest = np.transpose(_BOUNDS)
    if not np.abs(np.clip(found.x - found.jac, lowest, highest) - found.x).max() < 0.1:
        raise NoEstimateError("the search for the maximum likelihood did not converge")
    return found.x


def _residual_correlation(residuals: Floats, lag: NDArray[np.int64], phi: float) -> float:
    """Between neighbors within a group, once the AR(1) correlation is taken out."""
    rho = np.where(lag == 0, 0, phi**lag)
    whitened = (residuals - rho * np.roll(residuals, 1)) / np.sqrt(1 - rho**2)
    return float((whitened * np.roll(whitened, 1))[lag > 0].sum() / (whitened @ whitened))


def fit_gamm(
    response: ArrayLike,
    design: pd.DataFrame,
    position: ArrayLike,
    group: ArrayLike,
    spline: Floats | None = None,
) -> Gamm:
    """Maximum likelihood for response = design b + f(position) + u[group] + e.

    The first column of `design` is the intercept. Positions are whole numbers, distinct within a group,
    and errors there have correlation phi ** distance. Pass `spline_columns(position)` as `spline` to
    share it between models. Time and memory are linear in the rows.

    Checked against `gamm` of R's mgcv 1.8-41 on six models of 36,700 rows; see docs/figures.md.
    """
    from scipy.special import ndtr

    groups, positions = pd.factorize(np.asarray(group))[0], np.asarray(position, dtype=np.int64)
    if len(positions) <= 2 * (RANK + design.shape[1]) or groups.max() < 2:
        raise NoEstimateError("there are too few measurements to fit the model")
    spline = spline_columns(positions) if spline is None else spline
    order = np.lexsort((positions, groups))
    groups, positions = groups[order], positions[order]
    first = np.diff(groups, prepend=-1) > 0
    lag = np.where(first, 0, np.diff(positions, prepend=0))
    if (lag[~first] == 0).any():
        raise ValueError("a position is repeated within a group")
    columns = np.column_stack([spline, design.to_numpy(float), np.asarray(response, dtype=float)])[order]
    unpenalized = columns[:, PENALIZED:]
    if np.linalg.matrix_rank(unpenalized.T @ unpenalized, hermitian=True) < unpenalized.shape[1]:
        raise NoEstimateError("the effects are confounded, or leave nothing unexplained")

    likelihood = _Likelihood(columns, lag)
    try:
        theta = minimize_deviance(lambda theta: likelihood.solve(theta)[0])
    except np.linalg.LinAlgError:
        raise NoEstimateError("the measurements vary too little to fit the model") from None
    deviance, factor, group_means = likelihood.solve(theta)
    phi, sigma = math.tanh(theta[0]), float(factor[-1, -1]) / math.sqrt(len(positions))
    inverse = np.linalg.inv(factor[:-1, :-1])
    estimates = inverse @ factor[:-1, -1]
    # The spline's columns come first, and the intercept after them completes the smooth.
    effects = estimates[RANK - 1 :]
    standard_errors = sigma * np.linalg.norm(inverse[RANK - 1 :], axis=1)
    p_values = 2 * ndtr(-np.abs(effects / standard_errors))

    distinct, first_rows = np.unique(positions, return_index=True)
    basis = columns[first_rows, :RANK]
    contrast = np.append(-estimates, 1)
    residuals = columns @ contrast - (group_means @ contrast)[groups]
    return Gamm(
        coefficients=pd.DataFrame(
            {"coefficient": effects, "se": standard_errors, "p": p_values}, design.columns
        ),
        smooth=pd.DataFrame(
            {
                "estimate": basis @ estimates[:RANK],
                "se": sigma * np.linalg.norm(basis @ inverse[:RANK], axis=1),
            },
            distinct,
        ),
        log_likelihood=-deviance / 2,
        phi=phi,
        residual_sd=sigma,
        group_sd=sigma * math.exp(theta[1] / 2),
        residual_correlation=_residual_correlation(residuals, lag, phi),
        rows=len(positions),
        groups=int(first.sum()),
    )
