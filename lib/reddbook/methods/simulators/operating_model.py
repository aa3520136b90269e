"""A simulated stock of hatchery and natural-origin salmon, fished under a control rule and forecast each year.

One step is a year: recruit at age 2, die naturally, be fished, mature. All simulations advance together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.control_rule import ControlRule
from reddbook.methods.rate_distribution import Rate

RECRUIT_AGE = 2
ORIGINS = ("hatchery", "natural")
# Beyond this a count is not a whole number in floating point, and chance among individuals is nil.
_COUNTABLE = 1e15


@dataclass(frozen=True)
class SimulatedStock:
    """Sequences run from age 2, except `past_impact`, which runs from age 3. `maturation` is by origin.

    `jack_impact` is the age-2 impact rate as a fraction of the allowed exploitation rate.
    """

    release: float
    first_year_survival: Rate
    productivity: Rate
    survival: Sequence[float]
    maturation: Sequence[Sequence[Rate]]
    past_impact: Sequence[float]
    jack_impact: float


@dataclass(frozen=True)
class Scenario:
    """A change to the stock. `maturation_trend` is added to each drawn rate once more in every scored year."""

    maturation_sd_scale: float = 1
    maturation_trend: float = 0
    recruitment_sd_scale: float = 1
    recruitment_scale: float = 1
    release_scale: float = 1

    def applied(self, stock: SimulatedStock) -> SimulatedStock:
        recruitment = self.recruitment_scale, self.recruitment_scale * self.recruitment_sd_scale
        return replace(
            stock,
            release=stock.release * self.release_scale,
            first_year_survival=stock.first_year_survival.scaled(*recruitment),
            productivity=stock.productivity.scaled(*recruitment),
            maturation=[
                [rate.scaled(sd=self.maturation_sd_scale) for rate in row] for row in stock.maturation
            ],
        )


@dataclass(frozen=True)
class Design:
    """The size of the experiment and its conventions. docs/forecast.md explains each."""

    simulations: int = 1000
    years: int = 45
    warm_up_years: int = 5
    training_years: int = 10
    initial_parents: float | None = None
    parent_ages: Literal["all", "adults"] = "all"
    hatchery_share_in_rivers: float = 0
    fixed_parents: float | None = None
    rate_applies_to: Literal["potential-escapement", "ocean-abundance"] = "potential-escapement"
    fishing_set_by: Literal["true-abundance", "aggregate", "age-specific"] = "true-abundance"
    whole_fish: bool = True

    @property
    def first_scored(self) -> int:
        """Counting from zero."""
        return self.warm_up_years + self.training_years

    @property
    def scored_years(self) -> int:
        return self.years - self.first_scored


@dataclass(frozen=True)
class Trajectories:
    """Arrays are [year, age, simulation], with origins summed; `recruits` is [year, simulation].

    `potential` is the escapement there would have been with no fishing that year. `forecasts` covers the
    scored years only: the aggregate forecast first, then one for each adult age. `at_sea` is what remains.
    """

    recruits: Floats
    deaths: Floats
    catch: Floats
    spawners: Floats
    potential: Floats
    forecasts: Floats
    at_sea: Floats


class RunningLines:
    """Many log-log least-squares lines, each refitted as a point is added (Welford's update).

    Counts are floored at one fish, since an old age class is sometimes empty.
    """

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._points = 0
        self._mean_x, self._mean_y, self._sum_of_squares, self._sum_of_products = np.zeros((4, *shape))

    def add(self, younger: Floats, older: Floats) -> None:
        x, y = np.log(np.maximum(younger, 1)), np.log(np.maximum(older, 1))
        self._points += 1
        deviation = x - self._mean_x
        self._mean_x += deviation / self._points
        self._mean_y += (y - self._mean_y) / self._points
        self._sum_of_squares += deviation * (x - self._mean_x)
        self._sum_of_products += deviation * (y - self._mean_y)

    def predict(self, younger: Floats) -> Floats:
        varies = self._sum_of_squares > 1e-12
        slope = np.where(varies, ratio(self._sum_of_products, self._sum_of_squares), 0)
        logs = self._mean_y + slope * (np.log(np.maximum(younger, 1)) - self._mean_x)
        return np.exp(np.clip(logs, -300, 300))  # only to keep a runaway forecast finite


def scaled_impacts(allowed: Floats, fish: Floats, past_impact: Sequence[float]) -> Floats:
    """Rates by [age, simulation], in the proportions of `past_impact`, that remove `allowed` of the `fish`.

    An age that would lose more than all its fish loses all of them, and the others make up the rest.
    """
    weights = np.asarray(past_impact, dtype=float)[:, None]
    exhausted = np.zeros(fish.shape, dtype=bool)
    while True:
        wanted = allowed * fish.sum(axis=0) - np.where(exhausted, fish, 0).sum(axis=0)
        exposed = np.where(exhausted, 0, fish * weights).sum(axis=0)
        rates = np.where(exhausted, 1.0, ratio(wanted, exposed, undefined=0.0) * weights)
        if not (rates > 1).any():
            return rates
        exhausted |= rates > 1


def _share(fish: Floats, rate: Floats, rng: np.random.Generator, *, whole: bool) -> Floats:
    """A binomial draw from whole fish, or else its expectation."""
    if not whole:
        return fish * rate
    drawn = rng.binomial(np.minimum(fish, _COUNTABLE).astype(np.int64), rate)
    return np.where(fish < _COUNTABLE, drawn, fish * rate)


def _parents(spawners: Floats, design: Design) -> Floats:
    """The parents of a natural-origin brood, from spawners by [origin, age, simulation]."""
    parents = spawners[:, 1:] if design.parent_ages == "adults" else spawners
    hatchery, natural = parents.sum(axis=1)
    return natural + design.hatchery_share_in_rivers * hatchery


def simulate(
    stock: SimulatedStock, rule: ControlRule, scenario: Scenario, design: Design, rng: np.random.Generator
) -> Trajectories:
    """Follows Chen (2024), sections 2.5 to 2.7. With no variation it settles at the analytic equilibrium."""
    stock, size, ages = scenario.applied(stock), design.simulations, len(stock.survival)
    rounded = np.rint if design.whole_fish else np.asarray
    survival = np.array(stock.survival)[:, None]
    recruits, parents = np.zeros((2, design.years, size))
    deaths, catch, spawners, potential = np.zeros((4, design.years, ages, size))
    forecasts = np.zeros((design.scored_years, ages, size))
    ocean = np.zeros((len(ORIGINS), ages, size))
    lines = RunningLines((ages, size))
    # Jacks predict all adults, and then each age predicts the next.
    predictors = [0, *range(ages - 1)]
    initial = rule.msy_spawners if design.initial_parents is None else design.initial_parents

    for year in range(design.years):
        warming, scored = year < design.warm_up_years, year - design.first_scored
        brood = design.fixed_parents or (initial if warming else parents[year - RECRUIT_AGE])
        released = np.full(size, rounded(stock.release))
        ocean = np.roll(ocean, 1, axis=1)
        ocean[0, 0] = _share(
            released, stock.first_year_survival.draw(rng, size), rng, whole=design.whole_fish
        )
        ocean[1, 0] = rounded(brood * stock.productivity.draw(rng, size))
        recruits[year] = ocean[:, 0].sum(axis=0)

        maturation = np.array([[rate.draw(rng, size) for rate in row] for row in stock.maturation])
        maturation = np.clip(maturation + scenario.maturation_trend * max(scored + 1, 0), 0, 1)
        maturation[:, -1] = 1
        alive = rounded(ocean * survival)
        potential[year] = (alive * maturation).sum(axis=0)
        basis = adults = potential[year, 1:].sum(axis=0)

        if scored >= 0:
            forecasts[scored] = lines.predict(spawners[year - 1, predictors])
            if design.fishing_set_by != "true-abundance":
                aggregate = design.fishing_set_by == "aggregate"
                basis = forecasts[scored, 0] if aggregate else forecasts[scored, 1:].sum(axis=0)
        if warming:
            allowed, impacts = np.full(size, stock.past_impact[0]), np.outer(stock.past_impact, np.ones(size))
        else:
            allowed = rule.rate(basis)
            fished = alive.sum(axis=0) if design.rate_applies_to == "ocean-abundance" else potential[year]
            impacts = scaled_impacts(allowed, fished[1:], stock.past_impact)
            lines.add(spawners[year - 1, predictors], np.vstack([adults, potential[year, 1:]]))

        caught = rounded(alive * np.vstack([stock.jack_impact * allowed, impacts]))
        mature = _share(alive - caught, maturation, rng, whole=design.whole_fish)
        deaths[year], catch[year], spawners[year] = (
            each.sum(axis=0) for each in (ocean - alive, caught, mature)
        )
        parents[year] = _parents(mature, design)
        ocean = alive - caught - mature
    return Trajectories(
        recruits=recruits,
        deaths=deaths,
        catch=catch,
        spawners=spawners,
        potential=potential,
        forecasts=forecasts,
        at_sea=ocean.sum(axis=0),
    )
