"""Natural-origin broods: the counts divided by scale ages, less hatchery-origin fish, at borrowed impact rates."""

from dataclasses import dataclass

import numpy as np

from reddbook.kinds.cohort.broods import RETURN_AGES, Broods, NaturalSpawners, Returns, by_brood
from reddbook.kinds.cohort.escapement import COMBINED, COUNTS, Escapement, Stratum
from reddbook.kinds.cohort.steps import Steps
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.tally import Drawn
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cohorts import reconstruct_from_rates


@dataclass(frozen=True)
class Counts:
    """The counts of spawners, and the hatchery-origin fish `to_subtract` from them."""

    stock: StockData
    steps: Steps
    escapement: Escapement
    to_subtract: Drawn

    def natural_spawners(self, shares: dict[str, Floats]) -> NaturalSpawners:
        """From each sex's age `shares`. Sampling error can make the hatchery fish outnumber the count."""
        unbounded = {sex: self._remainder(its_shares, sex) for sex, its_shares in shares.items()}
        pooled = unbounded.pop(COMBINED)
        used = list(unbounded.values()) or [pooled]
        return NaturalSpawners(
            pooled=np.maximum(pooled, 0),
            by_sex={sex: np.maximum(fish, 0) for sex, fish in unbounded.items()},
            below_zero=np.mean([fish < 0 for fish in used], axis=(0, 1)),
        )

    def hatchery_fish(self, stratum: Stratum, sex: str = COMBINED, quantity: str = "fish") -> Floats:
        """A stratum's hatchery-origin "fish", or those of them "tagged", as `[run year, age, draw]`."""
        drawn, years = self.to_subtract, self.escapement.years
        parts = []
        for fate in COUNTS:
            # Fish are taken only from a count that they are in.
            counted = np.isin(drawn.cells["year"], np.array(years)[stratum.counts[fate] > 0])
            keep = counted & (drawn.cells["fate"] == fate)
            if stratum.sites:
                keep &= drawn.at(stratum.sites)
            if sex != COMBINED and self.stock.settings.hatchery_sexes == "as-recorded":
                parts.append(self.steps.of_one_sex(drawn, quantity, keep, sex, years))
            else:
                parts.append(
                    drawn.total(quantity, keep, year=years, age=RETURN_AGES) * self._share(sex, fate)
                )
        return np.sum(parts, axis=0)

    def _share(self, sex: str, fate: str) -> Floats | float:
        """One sex's share of the fish at a hatchery or on the spawning grounds."""
        if sex == COMBINED:
            return 1.0
        female = self.stock.settings.natural.female_share_at_hatchery
        if fate == "hatchery" and female is not None:
            return female if sex == "females" else 1 - female
        return self.stock.sex_share(sex, self.escapement.years)

    def _remainder(self, shares: Floats, sex: str) -> Floats:
        """What is left of the counts at each age, `[stratum, run year, age, draw]`."""
        ages = self.escapement.ages
        shares = np.where(np.isfinite(shares), shares, self.steps.ages_where_unsampled(shares))
        remainder = np.empty(shares.shape)
        for at, stratum in enumerate(self.escapement.strata):
            count = sum(stratum.counts[fate][:, None, None] * self._share(sex, fate) for fate in COUNTS)
            hatchery = self.hatchery_fish(stratum, sex)
            if self.stock.settings.natural.subtract_hatchery_fish == "from-total":
                remainder[at] = shares[at] * (count - hatchery.sum(axis=1, keepdims=True))
            else:
                tagged = self.hatchery_fish(stratum, sex, "tagged")
                untagged = (hatchery - tagged)[:, ages.start : ages.stop]
                remainder[at] = shares[at] * (count - tagged.sum(axis=1, keepdims=True)) - untagged
        return remainder


def counts_of(stock: StockData, steps: Steps, in_counts: Drawn) -> Counts:
    assert stock.escapement
    return Counts(stock, steps, stock.escapement, steps.fish_to_subtract(in_counts))


@dataclass(frozen=True)
class BorrowedFishing:
    """The fishing that natural-origin fish are assumed to share with tagged fish.

    `rates` are the monthly impact rates at sea, and the returns of `hatchery` fish give the river's harvest.
    """

    stock: StockData
    steps: Steps
    rates: Floats
    hatchery: Returns

    def returns(self, spawners: Floats) -> Returns:
        """From the `spawners[stratum, run year, age, draw]` of some strata."""
        escapement = self.stock.escapement
        assert escapement
        spawners = by_brood(self.stock, spawners.sum(axis=0), escapement.years, escapement.ages)
        if self.stock.settings.natural.river_harvest == "none":
            return Returns(spawners, harvest=np.zeros(spawners.shape))
        caught_per_spawner = ratio(self.hatchery.harvest, self.hatchery.spawners, undefined=0)
        return Returns(spawners, harvest=spawners * caught_per_spawner)

    def rebuild(self, spawners: Floats) -> Broods:
        returns = self.returns(spawners)
        cohorts = reconstruct_from_rates(returns.mature, self.rates, self.steps.natural_calendar())
        return Broods(returns, cohorts)
