"""The Age Ratio Method: the ages of a run that has only its total and its age-2 share.

Arrays end in (year, age), with ages counted from 2 and years consecutive; any leading axes are draws.
`ratios` end in (age - 1): the first is age 3 over the same cohort's age 2, a year earlier. Where there are
fewer, they are those of the oldest ages, and the shares of all the younger ages must be given.
"""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats, ratio


def apportion(adults: ArrayLike, previous: ArrayLike, ratios: ArrayLike) -> Floats:
    """`adults` divided among the ages that have a ratio, in proportion to last year's run at age times the ratios.

    Where last year's run predicts no adults, the cohorts are taken to be equally strong.
    Checked against Mesick, Marston and Heyne (2009), Tables 9 and 14, which used a numerical solver:
    within the rounding of their inputs.
    """
    ratios = np.asarray(ratios, dtype=float)
    weights = np.asarray(previous, dtype=float)[..., -ratios.shape[-1] - 1 : -1] * ratios
    weights = np.where(weights.sum(-1, keepdims=True) > 0, weights, np.cumprod(ratios, axis=-1))
    return np.asarray(adults, dtype=float)[..., None] * ratio(weights, weights.sum(-1, keepdims=True))


def run_at_age(escapement: ArrayLike, shares: ArrayLike, ratios: ArrayLike) -> Floats:
    """Fish at age in each year. Where the adults' shares are NaN, they are apportioned from the year before.

    `ratios` is one set, or one for each year. A first year without adult shares has equally strong cohorts.
    Checked against Mesick, Marston and Heyne (2009), Tables 16-18: within the rounding of their inputs.
    """
    total = np.asarray(escapement, dtype=float)
    fish = total[..., None] * np.asarray(shares, dtype=float)
    ratios = np.asarray(ratios, dtype=float)
    given = fish.shape[-1] - ratios.shape[-1]
    yearly = np.broadcast_to(ratios, fish[..., given:].shape)
    previous = np.zeros_like(fish[..., 0, :])
    for year in range(fish.shape[-2]):
        run = fish[..., year, :]
        predicted = apportion(total[..., year] - run[..., :given].sum(-1), previous, yearly[..., year, :])
        run[..., given:] = np.where(np.isnan(run[..., given:]), predicted, run[..., given:])
        previous = run
    return fish


def year_before(fish: ArrayLike) -> Floats:
    """Each year's previous run at age; NaN for the first year."""
    previous = np.roll(np.asarray(fish, dtype=float), 1, axis=-2)
    previous[..., 0, :] = np.nan
    return previous


def cohort_ratios(fish: ArrayLike) -> Floats:
    """Each age over the same cohort's return a year earlier, by return year. NaN where that is 0 or unknown."""
    return ratio(np.asarray(fish, dtype=float)[..., 1:], year_before(fish)[..., :-1])


def ratio_of_sums(fish: ArrayLike) -> Floats:
    """The cohort ratios of a series with NaN for unaged fish, pooled so that a weak cohort counts for little."""
    later, earlier = np.asarray(fish, dtype=float)[1:, 1:], np.asarray(fish, dtype=float)[:-1, :-1]
    paired = ~np.isnan(later + earlier)
    return ratio(np.where(paired, later, 0).sum(0), np.where(paired, earlier, 0).sum(0))


def draw_ratios(
    ratios: ArrayLike, departures: ArrayLike, draws: int, years: int, rng: np.random.Generator
) -> Floats:
    """Ratios for each draw and year: `ratios` times one observed year's `departures` from the average.

    A year's departures are drawn together, since what the ages share (a hard fishing season, an
    overestimated run) cancels in `apportion`. Each draw first resamples the observed years, so its years
    share an error in the average as well as varying round it. A NaN departure counts as none.
    """
    observed = np.nan_to_num(np.asarray(departures, dtype=float), nan=1.0)
    return np.asarray(ratios, dtype=float) * draw_years(observed, draws, years, rng)


def draw_years(observed: Floats, draws: int, years: int, rng: np.random.Generator) -> Floats:
    """For each draw and year, one row of `observed`, chosen from that draw's own resample of the rows."""
    count = len(observed)
    resampled = rng.integers(count, size=(draws, count))
    return observed[np.take_along_axis(resampled, rng.integers(count, size=(draws, years)), axis=1)]
