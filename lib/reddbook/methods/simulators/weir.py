"""A simulated run past a counting station."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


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
