"""Cohort reconstruction: ocean abundance rebuilt month by month, backward from the last fish of a brood.

Arrays are `[brood, month, draw]` or `[brood, age, draw]`. Month 0 is the first month of the youngest age.
A fish of age a returns to spawn in the year brood + a.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from reddbook.methods.arrays import Floats, ratio

Event = Literal["fishing", "death", "maturation"]


@dataclass(frozen=True)
class Calendar:
    """When a stock ages and matures, and the `order` of events within a month.

    `natural_mortality` is annual, by age; an age that it lacks takes the rate of the age below.
    """

    birthday_month: int
    maturation_month: int
    order: Sequence[Event] = ("fishing", "death", "maturation")
    youngest_age: int = 2
    oldest_age: int = 5
    natural_mortality: Mapping[int, float] = field(default_factory=lambda: {2: 0.5, 3: 0.2})

    @property
    def ages(self) -> range:
        return range(self.youngest_age, self.oldest_age + 1)

    @property
    def months(self) -> int:
        """How many months reach to the end of the oldest age and to its return."""
        return max(12 * len(self.ages), self.return_month(self.oldest_age) + 1)

    def month(self, years_since_brood: Any, month_of_year: Any) -> Any:
        """The position of a date in the life of a brood."""
        first_year = self.youngest_age
        if self.birthday_month >= self.maturation_month:
            first_year -= 1  # the birthday falls in the year before the return
        return 12 * (years_since_brood - first_year) + month_of_year - self.birthday_month

    def age(self, month: Any) -> Any:
        return self.youngest_age + month // 12

    def first_month(self, age: int) -> int:
        return 12 * (age - self.youngest_age)

    def months_of(self, age: int) -> slice:
        return slice(self.first_month(age), self.first_month(age + 1))

    def return_month(self, age: int) -> int:
        return self.month(age, self.maturation_month)

    def survival(self, month: int) -> float:
        known = max(age for age in self.natural_mortality if age <= self.age(month))
        return (1 - self.natural_mortality[known]) ** (1 / 12)

    def precedes(self, first: Event, second: Event) -> bool:
        return self.order.index(first) < self.order.index(second)


@dataclass(frozen=True)
class Cohorts:
    """By month: `ocean` abundance as it begins, the fish `exposed` to fishing, and the `impacts` on them.

    By age: `mature` fish, the `maturation` rate (NaN where no fish were left), and the `abundance` as the
    age begins, less any fish that mature at the age before in that same month.
    """

    calendar: Calendar
    ocean: Floats
    exposed: Floats
    impacts: Floats
    mature: Floats
    maturation: Floats
    abundance: Floats

    @property
    def monthly_rates(self) -> Floats:
        return ratio(self.impacts, self.exposed, undefined=0)

    @property
    def impact_rates(self) -> Floats:
        """Each age's deaths from ocean fishing over its starting abundance."""
        return ratio(by_age(self.impacts, self.calendar), self.abundance)


def by_age(monthly: Floats, calendar: Calendar) -> Floats:
    """The sums over the twelve months of each age."""
    ages = len(calendar.ages)
    return monthly[:, : 12 * ages].reshape(len(monthly), ages, 12, -1).sum(axis=2)


def reconstruct(mature: Floats, impacts: Floats, calendar: Calendar) -> Cohorts:
    """Cohorts from their mature fish at each age and their deaths from ocean fishing in each month.

    Checked against the result files of Chen (2024), Chapters 2 and 3: maturation rates of hatchery
    broods agree within the error of 1,000 draws.
    """
    return _backward(mature, impacts, calendar, as_rates=False)


def reconstruct_from_rates(mature: Floats, rates: Floats, calendar: Calendar) -> Cohorts:
    """Cohorts whose catch is unknown, from monthly impact rates borrowed from tagged fish.

    Where a rate is 1 and yet some fish survive it, the months before are NaN.
    """
    return _backward(mature, rates, calendar, as_rates=True)


def _backward(mature: Floats, fishing: Floats, calendar: Calendar, *, as_rates: bool) -> Cohorts:
    ocean, exposed, impacts = (np.zeros(fishing.shape) for _ in range(3))
    maturation, abundance = np.empty(mature.shape), np.empty(mature.shape)
    returns = {calendar.return_month(age): at for at, age in enumerate(calendar.ages)}
    fished = np.asarray(fishing.any(axis=(0, 2)))

    def undo(month: int, fish: Floats, returning: int | None) -> Floats:
        for event in reversed(calendar.order):
            if event == "death":
                fish = fish / calendar.survival(month)
            elif event == "maturation" and returning is not None:
                fish = fish + mature[:, returning]
                maturation[:, returning] = ratio(mature[:, returning], fish)
            elif event == "fishing":
                if fished[month]:
                    impacts[:, month] = _deaths(fish, fishing[:, month]) if as_rates else fishing[:, month]
                    fish = fish + impacts[:, month]
                exposed[:, month] = fish
        return fish

    fish = np.zeros(fishing[:, 0].shape)
    for month in reversed(range(fishing.shape[1])):
        # This comes first so that the full month, undone next, is what the arrays keep.
        if month % 12 == 0 and month // 12 < len(calendar.ages):
            earlier = returns.get(month) == month // 12 - 1
            abundance[:, month // 12] = undo(month, fish, None if earlier else returns.get(month))
        ocean[:, month] = fish = undo(month, fish, returns.get(month))
    return Cohorts(
        calendar=calendar,
        ocean=ocean,
        exposed=exposed,
        impacts=impacts,
        mature=mature,
        maturation=maturation,
        abundance=abundance,
    )


def _deaths(survivors: Floats, rate: Floats) -> Floats:
    deaths = survivors * ratio(rate, np.maximum(1 - rate, 0))
    return np.where(survivors == 0, 0.0, deaths)


def annual_rates(monthly: Floats, calendar: Calendar) -> Floats:
    """The chance that a fish alive as an age begins, and not maturing, dies of fishing during it."""
    rates = np.zeros((len(monthly), len(calendar.ages), monthly.shape[2]))
    for at, age in enumerate(calendar.ages):
        alive: Any = 1.0
        for month in range(calendar.first_month(age), calendar.first_month(age + 1)):
            survival = calendar.survival(month)
            reached = alive * survival if calendar.precedes("death", "fishing") else alive
            rates[:, at] += reached * monthly[:, month]
            alive = alive * survival * (1 - monthly[:, month])
    return rates


def across_ages(monthly: Floats, calendar: Calendar, ages: Sequence[int], age: int) -> Floats:
    """For each brood's twelve months at `age`, the sum over all broods of `ages` at sea in that month.

    Broods must be consecutive years.
    """
    broods = len(monthly)
    total = np.zeros((broods, 12, monthly.shape[2]))
    for other in ages:
        older = other - age
        low, high = max(older, 0), min(broods + older, broods)
        if low < high:
            total[low:high] += monthly[low - older : high - older, calendar.months_of(other)]
    return total


def unfished(
    cohorts: Cohorts, calendar: Calendar, lifelong: bool, start: int = 0, last_age: int | None = None
) -> Floats:
    """The fish that would have matured at each age without fishing, at the same maturation rates.

    Fishing is removed from `start` months into the youngest age if `lifelong`, or else from that many
    months into the age of return. With `last_age`, every fish still at sea matures at that age.
    """
    returns = np.zeros(cohorts.mature.shape)
    for at, age in enumerate(calendar.ages):
        if at == 0 or not lifelong:
            month = calendar.first_month(age) + start
            fish = cohorts.ocean[:, month] if start else cohorts.abundance[:, at]
        end = calendar.return_month(age)
        if calendar.precedes("death", "maturation"):
            end += 1  # they must survive the month of return too
        fish = fish * np.prod([calendar.survival(each) for each in range(month, end)])
        returns[:, at] = fish if age == last_age else fish * np.nan_to_num(cohorts.maturation[:, at])
        fish, month = fish - returns[:, at], end
    return returns
