"""The quantities that follow from rebuilt broods, whichever fish they are of."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.cohort.broods import Broods, by_run
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.quantity import NATURAL, Group, Quantity
from reddbook.kinds.cohort.steps import Steps
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cohorts import Cohorts, by_age, unfished


def _all_ages(fish: Floats) -> Floats:
    return fish.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class LifeHistory:
    """Makes the quantities of one `group`. Every array that it is given is `[brood, age, draw]`."""

    stock: StockData
    steps: Steps
    group: Group

    def of_broods(self, name: str, draws: Floats, ages: range | None = None) -> Quantity:
        return Quantity(name, self.group, draws, years=self.stock.broods, ages=ages)

    def _of_runs(self, name: str, draws: Floats, ages: range | None = None) -> Quantity:
        return Quantity(name, self.group, draws, years=self.stock.runs, ages=ages, by_run=True)

    def in_each_run(self, name: str, draws: Floats, ages: range) -> Quantity:
        return self._of_runs(name, by_run(draws[:, : len(ages)]), ages)

    def age_shares(self, name: str, fish: Floats) -> Quantity:
        """Over the ages that scales can show, so that the origins compare."""
        ages = self.stock.settings.scale_ages
        runs = by_run(fish[:, : len(ages)])
        return self._of_runs(name, ratio(runs, _all_ages(runs)), ages)

    def maturation(self, cohorts: Cohorts, name: str = "maturation") -> Quantity:
        """At the last age every fish matures, so it has no rate."""
        ages = self.stock.settings.scale_ages if self.group.origin == NATURAL else self.stock.calendar.ages
        return self.of_broods(name, self.steps.maturation_rates(cohorts)[:, : len(ages) - 1], ages[:-1])

    def production(self, name: str, cohorts: Cohorts, source: pd.Series) -> Quantity:
        """Abundance at the youngest age over each brood's `source`: the fish released, or its parents."""
        each_brood = source.reindex(self.stock.broods, fill_value=0).to_numpy(dtype=float)
        return self.of_broods(name, ratio(cohorts.abundance[:, :1], each_brood[:, None, None]))

    def spawner_reduction(self, escapement: Floats, unfished_escapement: Floats) -> Iterator[Quantity]:
        actual, possible = _all_ages(by_run(escapement)), _all_ages(by_run(unfished_escapement))
        yield self._of_runs("escapement", actual)
        yield self._of_runs("unfished-escapement", possible)
        yield self._of_runs("spawner-reduction", 1 - ratio(actual, possible))

    def in_full(self, broods: Broods) -> Iterator[Quantity]:
        """What is reported of each origin and sex."""
        unfished_escapement = self.steps.unfished_escapement(broods.cohorts)
        yield self.maturation(broods.cohorts)
        yield self.age_shares("age-share", broods.returns.mature)
        yield self.age_shares("unfished-age-share", unfished_escapement)
        yield from self.spawner_reduction(self.steps.escapement(broods), unfished_escapement)
        if self.group.sex == COMBINED:
            yield self.of_broods("abundance", broods.cohorts.abundance, self.stock.calendar.ages)
            yield self.in_each_run("spawners", broods.returns.spawners, self.stock.calendar.ages)

    def index_totals(self, origins: list[Cohorts], landed: Floats | None) -> Iterator[Quantity]:
        """The adults that an abundance index covers. `landed` is the share of each month's impacts in its harvest."""
        settings, calendar = self.stock.settings, self.stock.calendar
        totals = {
            "potential-escapement": [
                unfished(cohorts, calendar, lifelong=False, start=settings.unfished_start)
                for cohorts in origins
            ],
            "ocean-abundance": [cohorts.abundance for cohorts in origins],
            "ocean-impact": [by_age(cohorts.impacts, calendar) for cohorts in origins],
        }
        if landed is not None:
            totals["ocean-harvest"] = [by_age(cohorts.impacts * landed, calendar) for cohorts in origins]
        first_adult = calendar.ages.index(settings.index.youngest_age)
        for name, fish in totals.items():
            yield self._of_runs(name, _all_ages(by_run(np.sum(fish, axis=0))[:, first_adult:]))
