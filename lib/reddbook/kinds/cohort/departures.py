"""The slips and overrides by which a report reproduces an earlier analysis. They act nowhere else."""

from dataclasses import replace

import numpy as np

from reddbook.kinds.cohort import hatchery_origin
from reddbook.kinds.cohort.broods import Broods, NaturalSpawners
from reddbook.kinds.cohort.completeness import observed_through
from reddbook.kinds.cohort.quantity import Quantity
from reddbook.kinds.cohort.settings import CohortSettings, Overrides, Slip
from reddbook.kinds.cohort.steps import Steps
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.tally import Drawn, Mask
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cohorts import Calendar, Cohorts, across_ages, annual_rates, unfished
from reddbook.methods.tag_expansion import gamma_multipliers


class Departures(Steps):
    """Each step is the sound one unless the settings choose a slip or an override of it."""

    def _has(self, slip: Slip) -> bool:
        return slip in self.stock.settings.slips

    def draw_returns(self, draws: int) -> Drawn:
        tally, river = self.stock.returns, super().draw_returns(draws)
        if self._has("freshwater-tags-not-resampled") and self.stock.tags:
            fixed = river.cells["fate"] != "spawning-ground"
            for name, expected in tally.expected().fish.items():
                river.fish[name][fixed] = expected[fixed]
        if self._has("one-river-harvest-draw") and tally.cv is not None:
            caught = (river.cells["fate"] == "river-harvest") & (tally.cv > 0)
            if caught.any():
                cv = np.median(tally.cv[caught], keepdims=True)
                factor = gamma_multipliers(np.ones(1), cv, draws, self.stock.rng("river harvest"))
                river.fish["fish"][caught] = tally.weights["fish"][caught, None] * factor
        return river

    def of_one_sex(self, drawn: Drawn, quantity: str, keep: Mask, sex: str, years: range) -> Floats:
        if self._has("unsexed-fish-dropped"):
            keep = keep & (drawn.cells["sex"] != "unknown")
        return super().of_one_sex(drawn, quantity, keep, sex, years)

    def river_harvest(self, river: Drawn, sex: str) -> Floats:
        stock, harvest = self.stock, super().river_harvest(river, sex)
        both_sexes = hatchery_origin.returns_of(stock, river).harvest
        for brood, female in stock.settings.overrides.river_harvest_female_share.items():
            if brood in stock.broods:
                at = stock.broods.index(brood)
                harvest[at] = both_sexes[at] * (female if sex == "females" else 1 - female)
        return harvest

    def impact_rates(self, ocean: Drawn, cohorts: Cohorts) -> Floats:
        if self._has("pooled-weights-in-cohort-rates") and self.stock.tags:
            return _rates_with_pooled_weights(self.stock, ocean, cohorts)
        return super().impact_rates(ocean, cohorts)

    def draw_fish_in_counts(self, river: Drawn, draws: int) -> Drawn:
        if self._has("hatchery-spawners-not-resampled"):
            return self.stock.in_counts.expected()
        return super().draw_fish_in_counts(river, draws)

    def fish_to_subtract(self, in_counts: Drawn) -> Drawn:
        overrides = self.stock.settings.overrides
        for year, stated in overrides.hatchery_origin_at_hatchery.items():
            intake = (in_counts.cells["fate"] == "hatchery") & (in_counts.cells["year"] == year)
            found = in_counts.fish["fish"][intake].sum(axis=0).mean()
            in_counts = in_counts.scaled(intake, float(ratio(stated, found, undefined=1)))
        return super().fish_to_subtract(in_counts).without_sites(overrides.hatchery_fish_left_in)

    def ages_where_unsampled(self, shares: Floats) -> Floats:
        if self._has("unsampled-sites-empty"):
            return np.zeros(shares.shape[1:])
        return super().ages_where_unsampled(shares)

    def natural_calendar(self) -> Calendar:
        if self._has("natural-fish-mature-last"):
            return replace(self.stock.calendar, order=("fishing", "death", "maturation"))
        return super().natural_calendar()

    def spawners_for_age_table(self, spawners: NaturalSpawners) -> Floats:
        if self._has("age-table-pools-sexes"):
            return spawners.pooled
        return super().spawners_for_age_table(spawners)

    def maturation_rates(self, cohorts: Cohorts) -> Floats:
        rates = super().maturation_rates(cohorts)
        if self._has("undefined-maturation-as-one"):
            undefined = np.isnan(rates) & cohorts.mature.any(axis=(1, 2), keepdims=True)
            undefined[:, 0] = False  # the youngest age is left as it is
            return np.where(undefined, 1, rates)
        return rates

    def escapement(self, broods: Broods) -> Floats:
        fish = broods.returns.mature if self._has("river-harvest-as-spawners") else super().escapement(broods)
        if self._has("reduction-without-oldest"):
            too_old = np.array(self.stock.calendar.ages) > self.stock.settings.natural.oldest_age
            return np.where(too_old[:, None], 0, fish)
        return fish

    def unfished_escapement(self, cohorts: Cohorts) -> Floats:
        if self._has("reduction-without-oldest"):
            start, last_age = self.stock.settings.unfished_start, self.stock.settings.natural.oldest_age
            return unfished(cohorts, self.stock.calendar, lifelong=True, start=start, last_age=last_age)
        return super().unfished_escapement(cohorts)

    def averaged(self, quantity: Quantity, complete: Mask) -> Mask:
        if self._has("incomplete-broods-averaged") and quantity.name.endswith("maturation"):
            return observed_through(self.stock, quantity, quantity.age + 1)
        return super().averaged(quantity, complete)


def _rates_with_pooled_weights(stock: StockData, ocean: Drawn, cohorts: Cohorts) -> Floats:
    """Each brood's own contacts, at the deaths for each contact of all the pooled ages."""
    calendar, ages = stock.calendar, stock.settings.ocean.pooled_ages
    rates, contacts = cohorts.monthly_rates, hatchery_origin.monthly(stock, ocean, "contacts")
    for age in ages:
        months = calendar.months_of(age)
        deaths = hatchery_origin.pooled_deaths(stock, ocean, age)
        per_contact = ratio(deaths, across_ages(contacts, calendar, ages, age), undefined=0)
        rates[:, months] = per_contact * ratio(contacts[:, months], cohorts.exposed[:, months], undefined=0)
    return annual_rates(rates, calendar)


def steps_for(stock: StockData) -> Steps:
    return Departures(stock) if each_undone(stock.settings) else Steps(stock)


def each_undone(settings: CohortSettings) -> dict[str, CohortSettings]:
    """For each departure that the settings choose, by its name, the settings without it.

    Where there are several, "all" gives the settings without any.
    """
    changes: dict[str, dict[str, object]] = {}
    for name, unset in Overrides():
        if getattr(settings.overrides, name):
            changes[name] = {"overrides": settings.overrides.model_copy(update={name: unset})}
    if settings.unfished_from_month:
        changes["unfished_from_month"] = {"unfished_from_month": None}
    for slip in settings.slips:
        changes[slip] = {"slips": [other for other in settings.slips if other != slip]}
    if len(changes) > 1:
        changes["all"] = {"overrides": Overrides(), "unfished_from_month": None, "slips": []}
    return {name: settings.model_copy(update=change) for name, change in changes.items()}
