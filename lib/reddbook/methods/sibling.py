"""Sibling regressions: next year's adults from this year's younger fish of the same broods.

Every series is in fish and indexed by return year. A missing or NaN year is a gap.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import LEVEL, Estimate, NoEstimateError

FEWEST_YEARS = 5
DRAWS = 40_000
_LARGEST_RHO = 0.99


@dataclass(frozen=True)
class SiblingFit:
    """log older[t] = intercept + slope log younger[t - 1] + e[t], where e[t] = rho e[t - 1] + noise.

    `sigma` is the standard deviation of the noise and `covariance` that of (intercept, slope).
    `pairs` has the younger and older fish and the residual e of each year fitted.
    """

    intercept: float
    slope: float
    rho: float
    sigma: float
    covariance: Floats
    rho_variance: float
    degrees_of_freedom: int
    pairs: pd.DataFrame

    def line(self, younger: float) -> float:
        """The older fish that the line alone gives."""
        return math.exp(self.intercept + self.slope * math.log(younger))

    def log_prediction(self, younger: float, year: int) -> tuple[float, float, float]:
        """The center, the variance of the noise, and the variance that the fitted parameters add."""
        last, gap = self.pairs.iloc[-1], year - int(self.pairs.index[-1])
        correlation = self.rho**gap
        gradient = np.array([1 - correlation, math.log(younger) - correlation * math.log(last["younger"])])
        variance_from_rho = (gap * self.rho ** (gap - 1) * last["residual"]) ** 2 * self.rho_variance
        return (
            math.log(self.line(younger)) + correlation * last["residual"],
            self.sigma**2 * (1 - correlation**2) / (1 - self.rho**2),
            float(gradient @ self.covariance @ gradient + variance_from_rho),
        )


@dataclass(frozen=True)
class Forecast:
    """`estimate` has prediction limits. `fits` and `parts` are keyed by the age of the younger fish.

    `chance_below(fish)` is the predicted probability that abundance turns out lower than that.
    """

    year: int
    estimate: Estimate
    fits: dict[int, SiblingFit]
    parts: dict[int, Estimate]
    chance_below: Callable[[float], float]


def sibling_pairs(younger: pd.Series, older: pd.Series) -> pd.DataFrame:
    """Each year's older fish beside the younger fish of the year before, where both are known."""
    pairs = pd.DataFrame({"younger": younger.set_axis(younger.index + 1), "older": older})
    return pairs.dropna().sort_index().astype(float)


def _whitened(columns: Floats, gaps: NDArray[np.int64], rho: float) -> tuple[Floats, float]:
    """The rows with their autocorrelation removed (Prais-Winsten, across gaps), and the log determinant."""
    correlation = np.append(0.0, rho**gaps)
    variances = (1 - correlation**2) / (1 - rho**2)
    rows = (columns - correlation[:, None] * np.roll(columns, 1, axis=0)) / np.sqrt(variances)[:, None]
    return rows, float(np.log(variances).sum())


def _maximum_likelihood_rho(columns: Floats, gaps: NDArray[np.int64]) -> float:
    from scipy.optimize import minimize_scalar

    def deviance(rho: float) -> float:
        rows, log_determinant = _whitened(columns, gaps, rho)
        sum_of_squares = np.linalg.lstsq(rows[:, :2], rows[:, 2])[1].sum()
        return len(rows) * math.log(max(sum_of_squares, 1e-20)) + log_determinant

    # A short series can have two peaks, so a coarse grid chooses where to search.
    grid = np.linspace(-_LARGEST_RHO, _LARGEST_RHO, 21)
    best = int(np.argmin([deviance(rho) for rho in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(minimize_scalar(deviance, bounds=bounds, method="bounded", options={"xatol": 1e-8}).x)


def fit_sibling(younger: pd.Series, older: pd.Series, autocorrelated: bool = True) -> SiblingFit:
    """By exact AR(1) likelihood, or by least squares when not `autocorrelated`.

    Checked against statsmodels, with and without gaps, and on the Sacramento Index of 1984-2018.
    """
    pairs = sibling_pairs(younger, older)
    if len(pairs) < FEWEST_YEARS:
        raise NoEstimateError(f"a sibling regression needs {FEWEST_YEARS} years, and there are {len(pairs)}")
    if len(empty := pairs.index[(pairs <= 0).any(axis=1)]):
        raise NoEstimateError(f"a count behind {empty[0]} is zero, which has no logarithm")
    if pairs["younger"].nunique() == 1:
        raise NoEstimateError("the number of younger fish is the same in every year")
    columns = np.column_stack([np.ones(len(pairs)), np.log(pairs.to_numpy())])
    gaps = np.diff(pairs.index.to_numpy(dtype=np.int64))
    rho = _maximum_likelihood_rho(columns, gaps) if autocorrelated else 0.0
    rows, _ = _whitened(columns, gaps, rho)
    design = rows[:, :2]
    coefficients = np.linalg.lstsq(design, rows[:, 2])[0]
    degrees_of_freedom = len(pairs) - (3 if autocorrelated else 2)
    variance = float(((rows[:, 2] - design @ coefficients) ** 2).sum() / degrees_of_freedom)
    return SiblingFit(
        intercept=float(coefficients[0]),
        slope=float(coefficients[1]),
        rho=rho,
        sigma=math.sqrt(variance),
        covariance=variance * np.linalg.inv(design.T @ design),
        rho_variance=(1 - rho**2) / len(pairs) if autocorrelated else 0.0,
        degrees_of_freedom=degrees_of_freedom,
        pairs=pairs.assign(residual=columns[:, 2] - columns[:, :2] @ coefficients),
    )


def _latest(younger: pd.Series, year: int, age: int) -> float:
    fish = float(younger.get(year - 1, math.nan))
    if not fish > 0:
        raise NoEstimateError(f"the age-{age} return of {year - 1} is {'zero' if fish == 0 else 'not known'}")
    return fish


def _predicted(
    fit: SiblingFit, younger: float, year: int, *, level: float, mean: bool
) -> tuple[Estimate, float, float]:
    """The forecast, and the center and scale of its t distribution in logs."""
    from scipy.special import stdtrit

    center, noise_variance, parameter_variance = fit.log_prediction(younger, year)
    scale = math.sqrt(noise_variance + parameter_variance)
    margin = stdtrit(fit.degrees_of_freedom, (1 + level) / 2) * scale
    point = center + noise_variance / 2 if mean else center
    return Estimate(*np.exp([point, center - margin, center + margin])), center, scale


def forecast_aggregate(
    jacks: pd.Series,
    adults: pd.Series,
    year: int,
    *,
    jack_age: int = 2,
    autocorrelated: bool = True,
    level: float = LEVEL,
    mean: bool = False,
) -> Forecast:
    """All adults of `year` from the jacks of the year before. Only earlier years are fitted.

    The point forecast is the median; `mean` adds half the noise variance before leaving logs.
    """
    from scipy.special import stdtr

    fit = fit_sibling(jacks, adults[adults.index < year], autocorrelated)
    estimate, center, scale = _predicted(fit, _latest(jacks, year, jack_age), year, level=level, mean=mean)

    def chance_below(fish: float) -> float:
        return float(stdtr(fit.degrees_of_freedom, (math.log(fish) - center) / max(scale, 1e-12)))

    return Forecast(
        year, estimate, fits={jack_age: fit}, parts={jack_age: estimate}, chance_below=chance_below
    )


def _residual_correlation(fits: list[SiblingFit]) -> Floats:
    """Each pair of fits over the years that they share. With too few to tell, their errors move together."""
    if all(fit.pairs.index.equals(fits[0].pairs.index) for fit in fits):
        rows = np.array([fit.pairs["residual"] for fit in fits])
        normalized = rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-12)
        return np.asarray(normalized @ normalized.T)
    residuals = pd.concat([fit.pairs["residual"] for fit in fits], axis=1).to_numpy()
    known, residuals = np.isfinite(residuals).astype(float), np.nan_to_num(residuals)
    norms = np.maximum(np.sqrt((residuals**2).T @ known), 1e-12)
    correlation = np.where(known.T @ known < FEWEST_YEARS, 1.0, residuals.T @ residuals / (norms * norms.T))
    # Correlations from different years can contradict one another, which shows as a negative eigenvalue.
    values, vectors = np.linalg.eigh(correlation)
    if values[0] > -1e-10:
        return correlation
    repaired = (vectors * np.maximum(values, 0)) @ vectors.T
    scale = np.maximum(np.sqrt(np.diag(repaired)), 1e-12)
    return np.asarray(repaired / np.outer(scale, scale))


def _joint_t_draws(fits: list[SiblingFit], draws: int, rng: np.random.Generator) -> Floats:
    """A column for each fit, from its own t distribution, with the correlation of their residuals."""
    normal = rng.multivariate_normal(np.zeros(len(fits)), _residual_correlation(fits), draws, method="eigh")
    degrees_of_freedom = np.array([fit.degrees_of_freedom for fit in fits])
    # Chi-squared variables add, so the fits share one and a longer fit adds its further years to it.
    shared = rng.chisquare(degrees_of_freedom.min(), (draws, 1))
    further = rng.gamma((degrees_of_freedom - degrees_of_freedom.min()) / 2, 2, normal.shape)
    return np.asarray(normal / np.sqrt((shared + further) / degrees_of_freedom))


def forecast_by_age(
    returns: pd.DataFrame,
    abundance: pd.DataFrame,
    year: int,
    rng: np.random.Generator,
    *,
    level: float = LEVEL,
    mean: bool = False,
    draws: int = DRAWS,
) -> Forecast:
    """Each age (column) of `abundance` from the `returns` one year younger, by least squares, then summed.

    Each age is fitted to all the earlier years that it has. The draws behind the total's limits carry the
    correlation of their errors.

    The regressions are ForecastR's log-power model. Its point forecast is a mean that takes the variance
    over n years, where `mean` takes it over n - 2 degrees of freedom.
    """
    ages = [age - 1 for age in abundance.columns]
    younger, older = returns.reindex(columns=ages), abundance[abundance.index < year]
    fits = {age: fit_sibling(younger[age], older[age + 1], autocorrelated=False) for age in ages}
    predicted = [
        _predicted(fits[age], _latest(returns[age], year, age), year, level=level, mean=mean) for age in ages
    ]
    parts, centers, scales = zip(*predicted, strict=True)

    errors = _joint_t_draws(list(fits.values()), draws, rng)
    # In logs, because the tails of a t distribution on few years overflow.
    totals = np.logaddexp.reduce(np.array(centers) + np.array(scales) * errors, axis=1)
    limits = np.exp(np.quantile(totals, [(1 - level) / 2, (1 + level) / 2]))
    estimate = Estimate(sum(part.value for part in parts), *limits)

    def chance_below(fish: float) -> float:
        return float(np.mean(totals < math.log(fish)))

    return Forecast(
        year, estimate, fits=fits, parts=dict(zip(ages, parts, strict=True)), chance_below=chance_below
    )
