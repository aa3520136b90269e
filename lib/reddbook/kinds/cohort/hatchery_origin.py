"""Hatchery-origin broods: together, by hatchery and by sex, and the impact rates that they lend."""

import numpy as np

from reddbook.kinds.cohort.broods import RETURN_AGES, Broods, Returns, by_brood
from reddbook.kinds.cohort.escapement import crossed
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.steps import Steps
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.tally import Drawn
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cohorts import Cohorts, across_ages, reconstruct, reconstruct_from_rates


def returns_of(stock: StockData, river: Drawn, hatchery: str = ALL) -> Returns:
    own, caught = river.of(hatchery), river.cells["fate"] == "river-harvest"
    axes = {"brood": stock.broods, "age": stock.calendar.ages}
    return Returns(
        spawners=river.total("fish", own & ~caught, **axes), harvest=river.total("fish", own & caught, **axes)
    )


def monthly(stock: StockData, ocean: Drawn, quantity: str, hatchery: str = ALL) -> Floats:
    """One of the quantities of `fishing.fish_per_tag`, as `[brood, month, draw]`."""
    return ocean.total(quantity, ocean.of(hatchery), brood=stock.broods, step=stock.months)


def rebuild(stock: StockData, ocean: Drawn, river: Drawn, hatchery: str = ALL) -> Broods:
    """From the fish that ocean fishing killed and those that came back to the river."""
    returns, impacts = returns_of(stock, river, hatchery), monthly(stock, ocean, "impacts", hatchery)
    return Broods(returns, reconstruct(returns.mature, impacts, stock.calendar))


def pooled_deaths(stock: StockData, ocean: Drawn, age: int) -> Floats:
    """In each month of `age`, the deaths had every fish of the pooled ages that was hooked been of that age."""
    deaths = monthly(stock, ocean, f"impacts-{age}")
    return across_ages(deaths, stock.calendar, stock.settings.ocean.pooled_ages, age)


def pooled_rates(stock: StockData, ocean: Drawn, cohorts: Cohorts) -> Floats:
    """Monthly impact rates, with one contact rate for the pooled ages."""
    calendar, ages, rates = stock.calendar, stock.settings.ocean.pooled_ages, cohorts.monthly_rates
    for age in ages:
        exposed = across_ages(cohorts.exposed, calendar, ages, age)
        rates[:, calendar.months_of(age)] = ratio(pooled_deaths(stock, ocean, age), exposed, undefined=0)
    return rates


def _by_run_ratio(stock: StockData, grounds: Floats, sex: str) -> Floats:
    """Each run's fish on the grounds, divided by the run's sex ratio and then by the ages of that sex's tags."""
    assert stock.tags
    records, years = stock.tags.sexed, stock.return_years
    aged = crossed(records[records["sex"] == sex], year=years, age=RETURN_AGES)[..., None]
    sampled = aged.sum(axis=1, keepdims=True)
    at_its_ages = grounds.sum(axis=1, keepdims=True) * ratio(aged, sampled, undefined=0)
    # In a year when no carcass of this sex was found, the ages of both sexes stand in.
    return np.where(sampled > 0, at_its_ages, grounds) * stock.sex_share(sex, years)


def rebuild_sex(stock: StockData, steps: Steps, river: Drawn, sex: str, rates: Floats) -> Broods:
    """Fish caught at sea are not sexed, so each sex takes the monthly impact `rates` of both together."""
    years, on_grounds = stock.return_years, river.cells["fate"] == "spawning-ground"
    if stock.settings.hatchery_sexes == "as-recorded":
        grounds = steps.of_one_sex(river, "fish", on_grounds, sex, years)
    else:
        grounds = _by_run_ratio(stock, river.total("fish", on_grounds, year=years, age=RETURN_AGES), sex)
    hatchery = steps.of_one_sex(river, "fish", river.cells["fate"] == "hatchery", sex, years)
    returns = Returns(
        spawners=by_brood(stock, grounds + hatchery, years, RETURN_AGES),
        harvest=steps.river_harvest(river, sex),
    )
    return Broods(returns, reconstruct_from_rates(returns.mature, rates, stock.calendar))
