"""Fish that passed while a counter was not working."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import Estimate, NoEstimateError

FEWEST_DAYS = 7


def _inflation(correlation: float, hours: float) -> float:
    """The variance of a sum of correlated hours, over that of independent ones."""
    lags = np.arange(1, hours)
    return float(1 + 2 * np.sum((1 - lags / hours) * correlation**lags))


def hour_gap(
    missed_hours: float, counts: ArrayLike, working: ArrayLike = 1.0, *, correlated: bool = False
) -> Estimate:
    """The fish in a gap of some hours, from the counts of the hours round it.

    Equations 1 and 2 of Pyper, Lando and Justice (2006), which take the hours as independent.
    An hour that was `working` only in part carries that much weight. With `correlated`, the variance allows for
    the likeness of neighbouring hours, as a first-order autoregression.
    """
    fish = np.asarray(counts, dtype=float)
    hours = np.broadcast_to(np.asarray(working, dtype=float), fish.shape)
    if len(fish) < 2:
        raise NoEstimateError("fewer than two hours were counted near the gap")
    mean = fish.sum() / hours.sum()
    hourly_variance = np.sum((fish - hours * mean) ** 2 / hours) / (len(fish) - 1)
    errors = (fish - hours * mean) / np.sqrt(hours)
    correlation = max(errors[1:] @ errors[:-1] / (errors @ errors), 0) if correlated and errors.any() else 0.0
    of_mean = missed_hours**2 * hourly_variance / hours.sum() * _inflation(correlation, hours.sum())
    variance = of_mean + missed_hours * hourly_variance * _inflation(correlation, missed_hours)
    return Estimate(float(missed_hours * mean), variance=float(variance))


def hour_gap_draws(gap: Estimate, draws: int, rng: np.random.Generator) -> Floats:
    """Draws with the gap's mean and variance: gamma, or normal where the net count nearby is not positive."""
    if gap.value <= 0 or gap.variance == 0:
        return rng.normal(gap.value, gap.standard_error, draws)
    return rng.gamma(gap.value**2 / gap.variance, gap.variance / gap.value, draws)


def to_log(counts: ArrayLike) -> Floats:
    """asinh(count / 2): within 0.01 of the logarithm from ten fish up, and defined at zero and below."""
    return np.arcsinh(np.asarray(counts, dtype=float) / 2)


def from_log(values: ArrayLike) -> Floats:
    return 2 * np.sinh(np.asarray(values, dtype=float))


@dataclass(frozen=True)
class LocalLevel:
    """A random walk seen through noise, fitted to log daily counts.

    `level` and `variance` are the smoother's for each day; `covariance` is between each day and the next.
    """

    level: Floats
    variance: Floats
    covariance: Floats
    noise_variance: float
    step_variance: float
    degrees_of_freedom: int

    @property
    def expected(self) -> Floats:
        """Each day's mean count at its smoothed level.

        The level's own variance is left out of the back-transformation: it grows with the length of a gap,
        and would raise a hump of fish in the middle of every long one.
        """
        return from_log(self.level) * np.exp(self.noise_variance / 2)

    def simulate(self, draws: int, rng: np.random.Generator) -> Floats:
        """Whole days' counts, a row a day, drawn jointly so that neighbouring days' errors are correlated."""
        # Given the counts the level is still a Markov chain, so all draws advance a day at a time.
        gains = ratio(self.covariance, self.variance[:-1], undefined=0.0)
        conditional_sd = np.sqrt(np.maximum(self.variance - np.r_[0, gains * self.covariance], 0))
        errors = rng.standard_normal((len(self.level), draws)) * conditional_sd[:, None]
        for day, gain in enumerate(gains, 1):
            errors[day] += gain * errors[day - 1]
        errors += rng.standard_normal(errors.shape) * np.sqrt(self.noise_variance)
        # The variances are estimates too, which matters early in a season, so the errors are Student's t.
        t_scale = np.sqrt(self.degrees_of_freedom / rng.chisquare(self.degrees_of_freedom, draws))
        return from_log(self.level[:, None] + errors * t_scale)


def _informative_days(fish: Floats, seen: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The days that set the variances: those of the middle 98% of the fish.

    Months of zeros before and after a run would make its daily counts look steadier than they are.
    The first counted day has no forecast.
    """
    days = np.flatnonzero(seen)[1:]
    first, last = np.searchsorted(np.cumsum(fish) / fish.sum(), [0.01, 0.99])
    middle = days[(days >= first) & (days <= last)]
    return middle if len(middle) >= 2 * FEWEST_DAYS else days


def fit_local_level(counts: ArrayLike, working: ArrayLike) -> LocalLevel:
    """Equations 3 and 4 of Pyper, Lando and Justice (2006), by maximum likelihood.

    `working` is the share of each day that was counted; a day with none is missing, whatever its count.
    A part day is scaled up to a whole one and weighted by its share.
    Checked against statsmodels' UnobservedComponents, and against the joint normal written out in full.
    """
    from scipy.optimize import minimize_scalar
    from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother  # a second to import

    share = np.asarray(working, dtype=float)
    seen = share > 0
    if seen.sum() < FEWEST_DAYS:
        raise NoEstimateError(f"fewer than {FEWEST_DAYS} days were counted, too few to fill the others")
    share = np.where(seen, share, 1)
    logs = np.where(seen, to_log(np.asarray(counts, dtype=float) / share), np.nan)
    if np.ptp(logs[seen]) == 0:
        return LocalLevel(
            level=np.full(len(logs), logs[seen][0]),
            variance=np.zeros(len(logs)),
            covariance=np.zeros(len(logs) - 1),
            noise_variance=0.0,
            step_variance=0.0,
            degrees_of_freedom=int(seen.sum()) - 2,
        )

    model = KalmanSmoother(k_endog=1, k_states=1, k_posdef=1)
    model.bind(logs)
    model["design"] = model["transition"] = model["selection"] = np.ones((1, 1))
    model.initialize_approximate_diffuse(1e5)
    informative = _informative_days(np.where(seen, np.abs(np.asarray(counts, dtype=float)), 0), seen)

    def profile(step_share: float) -> tuple[float, float]:
        """Minus twice the log likelihood, and the total variance, for one split of it between step and noise."""
        model["obs_cov"] = ((1 - step_share) / share)[None, None, :]
        model["state_cov"] = np.full((1, 1), step_share)
        filtered: Any = model.filter()
        forecast_variance = filtered.forecasts_error_cov[0, 0, informative]
        scale = float(np.mean(filtered.forecasts_error[0, informative] ** 2 / forecast_variance))
        return len(informative) * np.log(scale) + np.log(forecast_variance).sum(), scale

    step_share = minimize_scalar(lambda x: profile(x)[0], bounds=(1e-4, 1 - 1e-4), options={"xatol": 1e-4}).x
    scale = profile(step_share)[1]
    smoothed = model.smooth()
    return LocalLevel(
        level=smoothed.smoothed_state[0].copy(),
        variance=scale * smoothed.smoothed_state_cov[0, 0],
        covariance=scale * smoothed.smoothed_state_autocov[0, 0, :-1],
        noise_variance=scale * (1 - step_share),
        step_variance=scale * step_share,
        degrees_of_freedom=len(informative) - 1,
    )
