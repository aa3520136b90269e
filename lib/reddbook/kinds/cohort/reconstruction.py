"""The whole reconstruction of a stock, as draws of every quantity that a book reports."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np

from reddbook.kinds.cohort import hatchery_origin, natural_origin
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.hatchery_origin import Returns
from reddbook.kinds.cohort.ledger import Drawn
from reddbook.kinds.cohort.natural_origin import AgeShares
from reddbook.kinds.cohort.stock import Stock
from reddbook.methods.arrays import Floats
from reddbook.methods.cohorts import Cohorts, annual_rates, by_age, ratio, reconstruct_from_rates, unfished

HATCHERY, NATURAL, BOTH = "hatchery", "natural", "both"


@dataclass(frozen=True)
class Group:
    """The fish that an estimate is about, and the run years in which their returns were observed.

    `place` is a hatchery or a tributary, or empty for all of them.
    """

    origin: str
    sex: str = COMBINED
    place: str = ""
    observed: Collection[int] = field(default=(), compare=False)


@dataclass(frozen=True)
class Draws:
    """`values[year, age, draw]`, with a single age where the quantity has none.

    The years are the stock's broods, or if `by_run` the run years.
    """

    quantity: str
    group: Group
    values: Floats
    ages: range | None = None
    by_run: bool = False


def run_years(stock: Stock) -> range:
    return range(
        stock.broods.start + stock.calendar.youngest_age, stock.broods.stop + stock.calendar.youngest_age
    )


def _by_run(fish: Floats) -> Floats:
    """`[brood, age, draw]` laid out by the run year in which that age returns."""
    result = np.zeros(fish.shape)
    for at in range(fish.shape[1]):
        result[at:, at] = fish[: len(fish) - at, at]
    return result


def _total(fish: Floats) -> Floats:
    return fish.sum(axis=1, keepdims=True)


def _shares(stock: Stock, quantity: str, group: Group, fish: Floats) -> Draws:
    """Over the ages that scales can show, so that the origins compare."""
    ages = range(stock.calendar.youngest_age, stock.settings.natural.oldest_age + 1)
    fish = _by_run(fish[:, : len(ages)])
    return Draws(quantity, group, ratio(fish, _total(fish)), ages, by_run=True)


def _maturation(stock: Stock, group: Group, cohorts: Cohorts, quantity: str = "maturation") -> Draws:
    oldest = stock.settings.natural.oldest_age if group.origin == NATURAL else stock.calendar.oldest_age
    ages = range(stock.calendar.youngest_age, oldest)
    rates = cohorts.maturation[:, : len(ages)].copy()
    if "undefined-maturation-as-one" in stock.settings.slips:
        existed = cohorts.mature.any(axis=(1, 2), keepdims=True)
        rates[:, 1:][np.isnan(rates[:, 1:]) & existed] = 1
    return Draws(quantity, group, rates, ages)


def escapements(stock: Stock, returns: Returns, cohorts: Cohorts) -> tuple[Floats, Floats]:
    """Spawners `[brood, age, draw]` as they were, and as they would have been with no fishing ever."""
    settings = stock.settings
    spawners = returns.mature if "river-harvest-as-spawners" in settings.slips else returns.spawners
    last = settings.natural.oldest_age if "reduction-without-oldest" in settings.slips else None
    if last:
        spawners = spawners * (np.array(stock.calendar.ages) <= last)[:, None]
    return spawners, unfished(cohorts, stock.calendar, True, settings.unfished_start, last)


def _reduction(group: Group, spawners: Floats, potential: Floats) -> Iterator[Draws]:
    actual, possible = _total(_by_run(spawners)), _total(_by_run(potential))
    yield Draws("escapement", group, actual, by_run=True)
    yield Draws("unfished-escapement", group, possible, by_run=True)
    yield Draws("spawner-reduction", group, 1 - ratio(actual, possible), by_run=True)


def _life_history(stock: Stock, group: Group, returns: Returns, cohorts: Cohorts) -> Iterator[Draws]:
    spawners, potential = escapements(stock, returns, cohorts)
    yield _maturation(stock, group, cohorts)
    yield _shares(stock, "age-share", group, returns.mature)
    yield _shares(stock, "unfished-age-share", group, potential)
    yield from _reduction(group, spawners, potential)
    if group.sex == COMBINED:
        yield Draws("abundance", group, cohorts.abundance, stock.calendar.ages)
        yield Draws("spawners", group, _by_run(returns.spawners), stock.calendar.ages, by_run=True)


def _per_parent(cohorts: Cohorts, parents: Floats) -> Floats:
    return ratio(cohorts.abundance[:, :1], parents[:, None, None])


def _whole_stock(
    stock: Stock, group: Group, parts: list[tuple[Returns, Cohorts]], landed: Floats | None
) -> Iterator[Draws]:
    """Both origins together. `landed` is the share of each month's impacts that the index counts as harvest."""
    calendar = stock.calendar
    if len(parts) > 1:
        spawners, potential = np.sum([escapements(stock, *part) for part in parts], axis=0)
        yield from _reduction(group, spawners, potential)
    start, adult = stock.settings.unfished_start, stock.settings.index.youngest_age - calendar.youngest_age
    totals = {
        "potential-escapement": [unfished(cohorts, calendar, False, start) for _, cohorts in parts],
        "ocean-abundance": [cohorts.abundance for _, cohorts in parts],
        "ocean-impact": [by_age(cohorts.impacts, calendar) for _, cohorts in parts],
    }
    if landed is not None:
        totals["ocean-harvest"] = [by_age(cohorts.impacts * landed, calendar) for _, cohorts in parts]
    for quantity, fish in totals.items():
        yield Draws(quantity, group, _total(_by_run(np.sum(fish, axis=0))[:, adult:]), by_run=True)


def _natural(
    stock: Stock, shares: AgeShares, at_sites: Drawn, hatchery: Returns, rates: Floats
) -> tuple[list[Draws], tuple[Returns, Cohorts]]:
    escapement, sexes = stock.escapement, natural_origin.natural_sexes(stock)
    assert escapement
    observed = escapement.sampled_years()
    whole, results = Group(NATURAL, observed=observed), []

    def rebuilt(strata: Floats) -> tuple[Returns, Cohorts]:
        returns = natural_origin.natural_returns(stock, strata.sum(axis=0), hatchery)
        return returns, natural_origin.natural_cohorts(stock, returns, rates)

    def spawners(by_sex: dict[str, Floats], quantity: str) -> dict[str, Floats]:
        raw = {sex: natural_origin.unbounded_spawners(stock, at_sites, p, sex) for sex, p in by_sex.items()}
        fish = {sex: np.maximum(each, 0) for sex, each in raw.items()}
        pooled = fish[COMBINED]
        if sexes:
            fish[COMBINED] = fish[sexes[0]] + fish[sexes[1]]
        tabled = fish | ({COMBINED: pooled} if "age-table-pools-sexes" in stock.settings.slips else {})
        for sex, strata in tabled.items():
            mature = natural_origin.natural_returns(stock, strata.sum(axis=0), hatchery).mature
            results.append(_shares(stock, quantity, Group(NATURAL, sex, observed=observed), mature))
        if by_sex is shares.corrected:
            short = np.mean([raw[sex] < 0 for sex in sexes or [COMBINED]], axis=(0, 1))
            short = hatchery_origin.by_brood(stock, short, escapement.years, escapement.ages)
            results.append(
                Draws("below-zero", whole, _by_run(short)[:, : len(escapement.ages)], escapement.ages, True)
            )
        return fish

    as_read = spawners(shares.as_read, "read-age-share")
    results.append(_maturation(stock, whole, rebuilt(as_read[COMBINED])[1], "read-maturation"))
    fish = spawners(shares.corrected, "sampled-age-share")
    for sex in sexes:
        results += _life_history(stock, Group(NATURAL, sex, observed=observed), *rebuilt(fish[sex]))
    for name in escapement.tributaries if len(escapement.tributaries) > 1 else []:
        own = [stratum.tributary == name for stratum in escapement.strata]
        group = Group(NATURAL, place=name, observed=escapement.sampled_years(name))
        results.append(_maturation(stock, group, rebuilt(fish[COMBINED][own])[1]))
    returns, cohorts = rebuilt(fish[COMBINED])
    results += _life_history(stock, whole, returns, cohorts)
    parents = escapement.parents.reindex(stock.broods, fill_value=0).to_numpy()
    results.append(Draws("productivity", whole, _per_parent(cohorts, parents)))
    return results, (returns, cohorts)


def reconstruct_stock(stock: Stock, draws: int, shares: AgeShares | None = None) -> list[Draws]:
    """Every quantity, for all draws at once. `shares` saves correcting the same scale ages again."""
    settings, calendar = stock.settings, stock.calendar
    ocean, drawn = stock.ocean.draw(draws, stock.rng("ocean")), hatchery_origin.draw_returns(stock, draws)
    returns = hatchery_origin.returns_of(stock, drawn)
    cohorts = hatchery_origin.cohorts_of(stock, ocean, returns)
    group = Group(HATCHERY, observed=stock.surveyed)
    results = list(_life_history(stock, group, returns, cohorts))
    released = stock.released.groupby(level=0).sum().reindex(stock.broods, fill_value=0).to_numpy(dtype=float)
    results.append(Draws("survival", group, _per_parent(cohorts, released)))

    borrowed = rates = cohorts.monthly_rates
    impact, landed = cohorts.impact_rates, None
    if stock.tags:
        landed = ratio(hatchery_origin.monthly(stock, ocean, "index-harvest"), cohorts.impacts, 0)
        pooled, own = hatchery_origin.pooled_rates(stock, ocean, cohorts)
        results.append(Draws("pooled-impact", group, annual_rates(pooled, calendar), calendar.ages))
        if "pooled-weights-in-cohort-rates" in settings.slips:
            impact = annual_rates(own, calendar)
        if settings.natural.impact_rates == "pooled":
            borrowed = pooled
    results.append(Draws("impact", group, impact, calendar.ages))

    for sex in stock.sexes if stock.tags else ():
        of_sex = hatchery_origin.returns_by_sex(stock, drawn, sex)
        rebuilt = reconstruct_from_rates(of_sex.mature, rates, calendar)
        results += _life_history(stock, Group(HATCHERY, sex, observed=stock.surveyed), of_sex, rebuilt)
    for name in stock.hatcheries:
        rebuilt = hatchery_origin.cohorts_of(
            stock, ocean, hatchery_origin.returns_of(stock, drawn, name), name
        )
        results.append(_maturation(stock, Group(HATCHERY, place=name, observed=stock.surveyed), rebuilt))

    parts, observed = [(returns, cohorts)], stock.surveyed
    if stock.escapement:
        if "hatchery-spawners-not-resampled" in settings.slips:
            drawn = (stock.at_sites or stock.returns).expected()
        elif stock.at_sites:
            drawn = stock.at_sites.draw(draws, stock.rng("sites"))
        shares = shares or natural_origin.draw_age_shares(stock, draws)
        natural, part = _natural(stock, shares, drawn, returns, borrowed)
        results, parts = results + natural, [*parts, part]
        observed = [year for year in stock.escapement.sampled_years() if year in observed]
    return [*results, *_whole_stock(stock, Group(BOTH, observed=observed), parts, landed)]
