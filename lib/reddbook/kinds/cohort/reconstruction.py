"""The whole reconstruction of a stock, as draws of every quantity that a book reports."""

from collections.abc import Iterator
from dataclasses import dataclass

from reddbook.kinds.cohort import hatchery_origin
from reddbook.kinds.cohort.age_shares import AgeShares
from reddbook.kinds.cohort.broods import Broods, NaturalSpawners, by_brood
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.life_history import LifeHistory
from reddbook.kinds.cohort.natural_origin import BorrowedFishing, counts_of
from reddbook.kinds.cohort.quantity import BOTH, HATCHERY, NATURAL, Group, Quantity
from reddbook.kinds.cohort.steps import Steps
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.tally import Drawn
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cohorts import annual_rates


def reconstruct_stock(stock: StockData, steps: Steps, draws: int, shares: AgeShares | None) -> list[Quantity]:
    """Every quantity, for all draws at once. Natural-origin broods need the `shares` of their ages."""
    quantities = _Quantities(stock, steps)
    ocean, river = stock.ocean.draw(draws, stock.rng("ocean")), steps.draw_returns(draws)
    hatchery = hatchery_origin.rebuild(stock, ocean, river)
    pooled_rates = hatchery_origin.pooled_rates(stock, ocean, hatchery.cohorts) if stock.tags else None
    found = list(quantities.of_hatchery_fish(hatchery, ocean, river, pooled_rates))
    if shares is None:
        return [*found, *quantities.of_whole_stock(ocean, hatchery)]

    use_pooled = stock.settings.natural.impact_rates == "pooled"
    rates = pooled_rates if use_pooled and pooled_rates is not None else hatchery.cohorts.monthly_rates
    fishing = BorrowedFishing(stock, steps, rates, hatchery.returns)
    counts = counts_of(stock, steps, steps.draw_fish_in_counts(river, draws))
    found += quantities.of_ages_as_read(counts.natural_spawners(shares.as_read), fishing)
    spawners = counts.natural_spawners(shares.corrected)
    natural = fishing.rebuild(spawners.total)
    found += quantities.of_natural_fish(natural, spawners, fishing)
    return [*found, *quantities.of_whole_stock(ocean, hatchery, natural)]


@dataclass(frozen=True)
class _Quantities:
    """Which quantities are reported of which groups of fish."""

    stock: StockData
    steps: Steps

    def _hatchery(self, sex: str = COMBINED, place: str = "") -> LifeHistory:
        return LifeHistory(self.stock, self.steps, Group(HATCHERY, self.stock.surveyed, sex, place))

    def _natural(self, sex: str = COMBINED, tributary: str | None = None) -> LifeHistory:
        assert self.stock.escapement
        observed = self.stock.escapement.sampled_years(tributary)
        return LifeHistory(self.stock, self.steps, Group(NATURAL, observed, sex, tributary or ""))

    def of_hatchery_fish(
        self, broods: Broods, ocean: Drawn, river: Drawn, pooled_rates: Floats | None
    ) -> Iterator[Quantity]:
        stock, calendar, whole = self.stock, self.stock.calendar, self._hatchery()
        yield from whole.in_full(broods)
        yield whole.production("survival", broods.cohorts, stock.released_by_brood)
        if pooled_rates is not None:
            yield whole.of_broods("pooled-impact", annual_rates(pooled_rates, calendar), calendar.ages)
        yield whole.of_broods("impact", self.steps.impact_rates(ocean, broods.cohorts), calendar.ages)
        if stock.tags:
            for sex in stock.sexes:
                of_sex = hatchery_origin.rebuild_sex(
                    stock, self.steps, river, sex, broods.cohorts.monthly_rates
                )
                yield from self._hatchery(sex).in_full(of_sex)
        for name in stock.hatcheries:
            of_hatchery = hatchery_origin.rebuild(stock, ocean, river, name)
            yield self._hatchery(place=name).maturation(of_hatchery.cohorts)

    def _age_table(
        self, name: str, spawners: NaturalSpawners, fishing: BorrowedFishing
    ) -> Iterator[Quantity]:
        by_sex = {COMBINED: self.steps.spawners_for_age_table(spawners), **spawners.by_sex}
        for sex, fish in by_sex.items():
            yield self._natural(sex).age_shares(name, fishing.returns(fish).mature)

    def of_ages_as_read(self, spawners: NaturalSpawners, fishing: BorrowedFishing) -> Iterator[Quantity]:
        """What natural-origin fish would show with no correction of their scale ages."""
        yield from self._age_table("read-age-share", spawners, fishing)
        yield self._natural().maturation(fishing.rebuild(spawners.total).cohorts, "read-maturation")

    def of_natural_fish(
        self, broods: Broods, spawners: NaturalSpawners, fishing: BorrowedFishing
    ) -> Iterator[Quantity]:
        escapement, whole = self.stock.escapement, self._natural()
        assert escapement
        yield from self._age_table("sampled-age-share", spawners, fishing)
        below_zero = by_brood(self.stock, spawners.below_zero, escapement.years, escapement.ages)
        yield whole.in_each_run("below-zero", below_zero, escapement.ages)
        for sex, fish in spawners.by_sex.items():
            yield from self._natural(sex).in_full(fishing.rebuild(fish))
        if len(escapement.tributaries) > 1:
            for name in escapement.tributaries:
                fish = spawners.total[[stratum.tributary == name for stratum in escapement.strata]]
                yield self._natural(tributary=name).maturation(fishing.rebuild(fish).cohorts)
        yield from whole.in_full(broods)
        yield whole.production("productivity", broods.cohorts, escapement.parents)

    def of_whole_stock(
        self, ocean: Drawn, hatchery: Broods, natural: Broods | None = None
    ) -> Iterator[Quantity]:
        stock, steps = self.stock, self.steps
        whole, origins = LifeHistory(stock, steps, Group(BOTH, stock.surveyed_and_aged)), [hatchery.cohorts]
        if natural:
            origins.append(natural.cohorts)
            yield from whole.spawner_reduction(
                steps.escapement(hatchery) + steps.escapement(natural),
                steps.unfished_escapement(hatchery.cohorts) + steps.unfished_escapement(natural.cohorts),
            )
        landed = None
        if stock.tags:
            harvest = hatchery_origin.monthly(stock, ocean, "index-harvest")
            landed = ratio(harvest, hatchery.cohorts.impacts, undefined=0)
        yield from whole.index_totals(origins, landed)
