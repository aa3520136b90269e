"""The steps of the method that a report can depart from, each in its sound form."""

from dataclasses import dataclass

import numpy as np

from reddbook.kinds.cohort.broods import RETURN_AGES, Broods, NaturalSpawners, by_brood
from reddbook.kinds.cohort.escapement import SEXES
from reddbook.kinds.cohort.quantity import Quantity
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.tally import Drawn, Mask
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cohorts import Calendar, Cohorts, unfished


@dataclass(frozen=True)
class Steps:
    stock: StockData

    # Hatchery-origin fish

    def draw_returns(self, draws: int) -> Drawn:
        """The fish that came back to the river, with the sampling error of every tag or row."""
        return self.stock.returns.draw(draws, self.stock.rng("returns"))

    def of_one_sex(self, drawn: Drawn, quantity: str, keep: Mask, sex: str, years: range) -> Floats:
        """The kept fish of one sex, `[run year, age, draw]`.

        Unsexed fish divide as the sexed fish of their age and run do, or failing those as the whole run does.
        """
        fish = {
            each: drawn.total(quantity, keep & (drawn.cells["sex"] == each), year=years, age=RETURN_AGES)
            for each in (*SEXES, "unknown")
        }
        share = ratio(fish[sex], fish["females"] + fish["males"])
        share = np.where(np.isnan(share), self.stock.sex_share(sex, years), share)
        return fish[sex] + fish["unknown"] * share

    def river_harvest(self, river: Drawn, sex: str) -> Floats:
        """The fish of one sex that were caught in the river, `[brood, age, draw]`."""
        years = self.stock.return_years
        caught = self.of_one_sex(river, "fish", river.cells["fate"] == "river-harvest", sex, years)
        return by_brood(self.stock, caught, years, RETURN_AGES)

    def impact_rates(self, ocean: Drawn, cohorts: Cohorts) -> Floats:
        """A brood's rates rest on its own tags alone."""
        return cohorts.impact_rates

    # Natural-origin fish

    def draw_fish_in_counts(self, river: Drawn, draws: int) -> Drawn:
        """The hatchery-origin fish within the counts. From tags, they are the very fish drawn as `river`."""
        at_sites = self.stock.at_sites
        return at_sites.draw(draws, self.stock.rng("sites")) if at_sites else river

    def fish_to_subtract(self, in_counts: Drawn) -> Drawn:
        """All of them, except where the count has already been cut to its natural-origin share."""
        return in_counts.without_sites(self.stock.settings.natural.share_only_sites)

    def ages_where_unsampled(self, shares: Floats) -> Floats:
        """For a stratum with no scales in a run, the mean of the others' `shares[stratum, run year, age, draw]`."""
        return ratio(np.nansum(shares, axis=0), np.isfinite(shares).sum(axis=0), undefined=0)

    def natural_calendar(self) -> Calendar:
        """The two origins live by the same calendar."""
        return self.stock.calendar

    def spawners_for_age_table(self, spawners: NaturalSpawners) -> Floats:
        """The same fish from which the broods are rebuilt."""
        return spawners.total

    # Both origins

    def maturation_rates(self, cohorts: Cohorts) -> Floats:
        """A rate with no fish behind it is NaN, and so is left out."""
        return cohorts.maturation

    def escapement(self, broods: Broods) -> Floats:
        """The fish `[brood, age, draw]` that escaped both the ocean and the river fisheries."""
        return broods.returns.spawners

    def unfished_escapement(self, cohorts: Cohorts) -> Floats:
        """The fish `[brood, age, draw]` that would have spawned with no fishing ever."""
        return unfished(cohorts, self.stock.calendar, lifelong=True, start=self.stock.settings.unfished_start)

    def averaged(self, quantity: Quantity, complete: Mask) -> Mask:
        """Only complete estimates count in a mean over years."""
        return complete
