"""The fish of a group's broods, and the change from broods to run years and back."""

from dataclasses import dataclass

import numpy as np

from reddbook.kinds.cohort.settings import OLDEST
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.methods.arrays import Floats
from reddbook.methods.cohorts import Cohorts

# A count of spawners includes ages that the reconstruction does not follow.
RETURN_AGES = range(OLDEST + 1)


@dataclass(frozen=True)
class Returns:
    """Mature fish `[brood, age, draw]`: those that reached a hatchery or spawning ground, and those caught."""

    spawners: Floats
    harvest: Floats

    @property
    def mature(self) -> Floats:
        return self.spawners + self.harvest


@dataclass(frozen=True)
class Broods:
    """The fish that came back to the river, and the cohorts at sea that were rebuilt from them."""

    returns: Returns
    cohorts: Cohorts


@dataclass(frozen=True)
class NaturalSpawners:
    """Fish `[stratum, run year, age, draw]`, aged from the scales of both sexes `pooled` and from those of each.

    `below_zero[run year, age, draw]` is the share of the results that were negative, and so became zero.
    """

    pooled: Floats
    by_sex: dict[str, Floats]
    below_zero: Floats

    @property
    def total(self) -> Floats:
        """The sexes added, where they were aged apart."""
        return self.by_sex["females"] + self.by_sex["males"] if self.by_sex else self.pooled


def by_brood(stock: StockData, fish: Floats, years: range, ages: range) -> Floats:
    """`[run year, age, draw]` laid out as `[brood, age, draw]`, with zeros where there is no such run."""
    result = np.zeros((len(stock.broods), len(stock.calendar.ages), fish.shape[2]))
    for at, age in enumerate(stock.calendar.ages):
        broods = np.array(years) - age - stock.broods.start
        inside = (broods >= 0) & (broods < len(stock.broods))
        if age in ages:
            result[broods[inside], at] = fish[inside, ages.index(age)]
    return result


def by_run(fish: Floats) -> Floats:
    """`[brood, age, draw]` laid out by the run year in which that age returns."""
    result = np.zeros(fish.shape)
    for at in range(fish.shape[1]):
        result[at:, at] = fish[: len(fish) - at, at]
    return result
