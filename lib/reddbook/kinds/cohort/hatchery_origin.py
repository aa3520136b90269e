"""Hatchery-origin cohorts: together, by hatchery and by sex, and the impact rates that they lend."""

from dataclasses import dataclass

import numpy as np

from reddbook.kinds.cohort.escapement import SEXES, crossed
from reddbook.kinds.cohort.ledger import Drawn, Mask
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.settings import OLDEST
from reddbook.kinds.cohort.stock import Stock
from reddbook.methods.arrays import Floats
from reddbook.methods.cohorts import Cohorts, across_ages, ratio, reconstruct
from reddbook.methods.tag_expansion import gamma_multipliers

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


def draw_returns(stock: Stock, draws: int) -> Drawn:
    ledger, slips = stock.returns, stock.settings.slips
    drawn = ledger.draw(draws, stock.rng("returns"))
    if "freshwater-tags-not-resampled" in slips and stock.tags:
        fixed = drawn.cells["fate"] != "spawning-ground"
        for name, expected in ledger.expected().fish.items():
            drawn.fish[name][fixed] = expected[fixed]
    if "one-river-harvest-draw" in slips and ledger.spread is not None:
        caught = (drawn.cells["fate"] == "river-harvest") & (ledger.spread > 0)
        if caught.any():
            spread = np.median(ledger.spread[caught], keepdims=True)
            factor = gamma_multipliers(np.ones(1), spread, draws, stock.rng("river harvest"))
            drawn.fish["fish"][caught] = ledger.weights["fish"][caught, None] * factor
    return drawn


def returns_of(stock: Stock, drawn: Drawn, hatchery: str = ALL) -> Returns:
    own, caught = drawn.of(hatchery), drawn.cells["fate"] == "river-harvest"
    axes = {"brood": stock.broods, "age": stock.calendar.ages}
    return Returns(drawn.total("fish", own & ~caught, **axes), drawn.total("fish", own & caught, **axes))


def monthly(stock: Stock, ocean: Drawn, quantity: str, hatchery: str = ALL) -> Floats:
    return ocean.total(quantity, ocean.of(hatchery), brood=stock.broods, step=stock.months)


def cohorts_of(stock: Stock, ocean: Drawn, returns: Returns, hatchery: str = ALL) -> Cohorts:
    return reconstruct(returns.mature, monthly(stock, ocean, "impacts", hatchery), stock.calendar)


def pooled_rates(stock: Stock, ocean: Drawn, cohorts: Cohorts) -> tuple[Floats, Floats]:
    """Monthly impact rates with one contact rate for the pooled ages, and with each brood's own contacts.

    Both weigh a contact by the fisheries and areas where any pooled age was hooked that month.
    """
    calendar, ages = stock.calendar, stock.settings.ocean.pooled_ages
    pooled, own = cohorts.monthly_rates, cohorts.monthly_rates
    contacts = monthly(stock, ocean, "contacts")
    for age in ages:
        year = slice(calendar.first_month(age), calendar.first_month(age + 1))
        deaths = across_ages(monthly(stock, ocean, f"impacts-{age}"), calendar, ages, age)
        pooled[:, year] = ratio(deaths, across_ages(cohorts.exposed, calendar, ages, age), 0)
        weight = ratio(deaths, across_ages(contacts, calendar, ages, age), 0)
        own[:, year] = weight * ratio(contacts[:, year], cohorts.exposed[:, year], 0)
    return pooled, own


def by_brood(stock: Stock, by_year: Floats, years: range, ages: range) -> Floats:
    """`[run year, age, draw]` laid out as `[brood, age, draw]`, with zeros where there is no such run."""
    result = np.zeros((len(stock.broods), len(stock.calendar.ages), by_year.shape[2]))
    for at, age in enumerate(stock.calendar.ages):
        broods = np.array(years) - age - stock.broods.start
        inside = (broods >= 0) & (broods < len(stock.broods))
        if age in ages:
            result[broods[inside], at] = by_year[inside, ages.index(age)]
    return result


def sex_share(stock: Stock, sex: str, years: range) -> Floats:
    """A year with no sex ratio takes the mean of the others."""
    female = stock.female_share.reindex(years).fillna(stock.female_share.mean()).to_numpy()
    return female if sex == "females" else 1 - female


def as_recorded(stock: Stock, drawn: Drawn, quantity: str, keep: Mask, sex: str, years: range) -> Floats:
    """The kept fish of one sex, `[run year, age, draw]`.

    Unsexed fish divide as the sexed fish of their age and run do, or failing those as the whole run does.
    """
    totals = {
        each: drawn.total(quantity, keep & (drawn.cells["sex"] == each), year=years, age=RETURN_AGES)
        for each in (*SEXES, "unknown")
    }
    if "unsexed-fish-dropped" in stock.settings.slips:
        return totals[sex]
    share = ratio(totals[sex], totals[SEXES[0]] + totals[SEXES[1]])
    return totals[sex] + totals["unknown"] * np.where(
        np.isnan(share), sex_share(stock, sex, years)[:, None, None], share
    )


def _by_run_ratio(stock: Stock, grounds: Floats, sex: str) -> Floats:
    """Each run's fish on the grounds, divided by the run's sex ratio and then by the ages of that sex's tags."""
    assert stock.tags
    records, years = stock.tags.sexed, stock.return_years
    aged = crossed(records[records["sex"] == sex], year=years, age=RETURN_AGES)[..., None]
    sampled = aged.sum(axis=1, keepdims=True)
    # In a year when no carcass of this sex was found, the ages of both sexes stand in.
    grounds = np.where(sampled > 0, grounds.sum(axis=1, keepdims=True) * ratio(aged, sampled, 0), grounds)
    return grounds * sex_share(stock, sex, years)[:, None, None]


def returns_by_sex(stock: Stock, drawn: Drawn, sex: str) -> Returns:
    years, fate = stock.return_years, drawn.cells["fate"]
    hatchery, harvest = (
        as_recorded(stock, drawn, "fish", fate == each, sex, years) for each in ("hatchery", "river-harvest")
    )
    if stock.settings.hatchery_sexes == "as-recorded":
        grounds = as_recorded(stock, drawn, "fish", fate == "spawning-ground", sex, years)
    else:
        grounds = _by_run_ratio(
            stock, drawn.total("fish", fate == "spawning-ground", year=years, age=RETURN_AGES), sex
        )
    harvest, caught = by_brood(stock, harvest, years, RETURN_AGES), returns_of(stock, drawn).harvest
    for brood, female in stock.settings.overrides.river_harvest_female_share.items():
        if brood in stock.broods:
            at = stock.broods.index(brood)
            harvest[at] = caught[at] * (female if sex == "females" else 1 - female)
    return Returns(by_brood(stock, grounds + hatchery, years, RETURN_AGES), harvest)
