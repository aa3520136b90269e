"""A simulated run past a counting station."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

_DAYS, _DETECTION, _RELEASE_DAY = 105, 0.95, 42
_SURVEY_LAG_WEEKS = 3
# The first hour of each outage, the hour after its last, and its cause.
_OUTAGES = [(24 * 30 + 14, 24 * 30 + 22, "Power failure"), (24 * 66 + 9, 24 * 70 + 11, "High water")]


@dataclass(frozen=True)
class SimulatedSeason:
    """The tables that a station and the carcass survey above it would keep."""

    counts: pd.DataFrame
    outages: pd.DataFrame
    trap_checks: pd.DataFrame
    gauges: pd.DataFrame
    survey_estimates: pd.DataFrame
    survey_weeks: pd.DataFrame


def simulate_hours(
    fish: int, days: int, rng: np.random.Generator, attraction: ArrayLike = 1.0, daily_noise: float = 0.4
) -> NDArray[np.int64]:
    """Exactly `fish` fish, by hour: a bell-shaped season of uneven days, busiest in the afternoon.

    `attraction` multiplies each hour's rate, for a response to flow.
    """
    hour = np.arange(24 * days)
    season = np.exp(-0.5 * ((hour / 24 - days / 2) / (days / 6)) ** 2)
    daylight = 1 + 0.5 * np.cos(2 * np.pi * (hour - 15) / 24)
    rate = season * daylight * np.repeat(rng.lognormal(0, daily_noise, days), 24) * np.asarray(attraction)
    return rng.multinomial(fish, rate / rate.sum())


def _trap_checks(
    hours: pd.DatetimeIndex, counted: NDArray[np.int64], passed: NDArray[np.int64]
) -> pd.DataFrame:
    """Every third morning at the height of the run, a trap catches all the fish for some hours."""
    periods = [slice(24 * day + 8, 24 * day + 12 + day % 8) for day in range(32, 64, 3)]
    return pd.DataFrame(
        {
            "date": hours[period.start].date(),
            "hours": period.stop - period.start,
            "counter": counted[period].sum(),
            "trap": passed[period].sum(),
        }
        for period in periods
    )


def _gauges(days: pd.DatetimeIndex, release_day: int, rng: np.random.Generator) -> pd.DataFrame:
    """A week's release of water, in a river that cools through the season."""
    day = np.arange(len(days))
    is_released = (day >= release_day) & (day < release_day + 7)
    flow = np.where(is_released, 800, 300) * rng.lognormal(0, 0.02, len(days))
    temperature = 18 - 0.09 * day + rng.normal(0, 0.3, len(days))
    gauge = pd.DataFrame({"gauge": "Simulated Bridge", "date": days})
    return pd.concat(
        [
            gauge.assign(variable="flow", unit="cfs", value=flow.round(1)),
            gauge.assign(variable="temperature", unit="°C", value=temperature.round(1)),
        ]
    )


def _survey_weeks(
    days: pd.DatetimeIndex, passed: NDArray[np.int64], rng: np.random.Generator
) -> pd.DataFrame:
    """Fish are found dead three weeks after they pass, and some are seen alive in the week before."""
    weekly = passed.reshape(-1, 24 * 7).sum(axis=1)[:-_SURVEY_LAG_WEEKS]
    carcasses = (weekly * rng.lognormal(0, 0.2, len(weekly))).round()
    return pd.DataFrame(
        {
            "year": days[0].year,
            "week": np.arange(len(weekly)) + 1,
            "start_date": days[7 * _SURVEY_LAG_WEEKS :: 7],
            "live_fish": rng.binomial(np.roll(weekly, -1), 0.6),
            "estimate_fish": carcasses,
        }
    )


def simulate_season(year: int, fish: int, rng: np.random.Generator) -> SimulatedSeason:
    """A fall run of `fish` past a counter that misses some of them, and is twice out of service."""
    hours = pd.date_range(f"{year}-09-20", periods=24 * _DAYS, freq="h")
    days = hours[::24]
    release_day = _RELEASE_DAY + year % 2 * 5
    # The fish answer the release two days after it begins.
    attraction = np.where(np.arange(_DAYS) == release_day + 2, 5, 1)
    passed = simulate_hours(fish, _DAYS, rng, np.repeat(attraction, 24))
    counted = rng.binomial(passed, _DETECTION)
    for start, end, _ in _OUTAGES:
        counted[start:end] = 0
    gauges = _gauges(days, release_day, rng)
    weeks = _survey_weeks(days, passed, rng)
    carcasses = weeks["estimate_fish"].to_numpy()
    error = round(0.2 * np.hypot.reduce(carcasses))
    return SimulatedSeason(
        counts=pd.DataFrame({"date": hours, "count": counted}),
        outages=pd.DataFrame(
            {"start": hours[start], "end": hours[end], "cause": cause} for start, end, cause in _OUTAGES
        ),
        trap_checks=_trap_checks(hours, counted, passed),
        gauges=gauges,
        survey_estimates=pd.DataFrame(
            [{"year": year, "escapement_fish": carcasses.sum(), "standard_error": error}]
        ),
        survey_weeks=weeks,
    )
