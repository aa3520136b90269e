"""Natural-origin spawners by age: corrected scale ages applied to the counts, less hatchery-origin fish."""

from dataclasses import dataclass, replace

import numpy as np

from reddbook.inputs.text import fold
from reddbook.kinds.cohort.escapement import COMBINED, COUNTS, Stratum
from reddbook.kinds.cohort.hatchery_origin import RETURN_AGES, Returns, as_recorded, by_brood, sex_share
from reddbook.kinds.cohort.ledger import Drawn
from reddbook.kinds.cohort.stock import Stock
from reddbook.methods.arrays import Floats
from reddbook.methods.cohorts import Cohorts, ratio, reconstruct_from_rates
from reddbook.methods.kimura_chikuni import iterate, kimura_chikuni, resample


@dataclass(frozen=True)
class AgeShares:
    """For each sex, `[stratum, run year, age, draw]`; NaN where a stratum has no scales that year."""

    corrected: dict[str, Floats]
    as_read: dict[str, Floats]


def natural_sexes(stock: Stock) -> tuple[str, ...]:
    assert stock.escapement
    strata = stock.escapement.strata
    return stock.sexes if all(any(s.reads[sex].any() for s in strata) for sex in stock.sexes) else ()


def draw_age_shares(stock: Stock, draws: int) -> AgeShares:
    assert stock.escapement
    natural, sexes = stock.settings.natural, (COMBINED, *natural_sexes(stock))
    corrected, as_read = [], []
    for stratum in stock.escapement.strata:
        rng = stock.rng("scales", *stratum.sites)
        # A year with no scales of one sex takes those of both.
        samples = [
            np.where(
                stratum.reads[sex].any(axis=1, keepdims=True), stratum.reads[sex], stratum.reads[COMBINED]
            )
            for sex in sexes
        ]
        reads = resample(np.concatenate(samples).T, draws, rng).swapaxes(1, 2)
        matrix = stratum.validation
        if natural.resample_validation:
            matrix = resample(matrix, draws, rng)[:, None]
        stop = natural.iteration
        shares = (
            iterate(reads, matrix, stop.tolerance, stop.max_steps) if stop else kimura_chikuni(reads, matrix)
        )
        corrected.append(shares)
        as_read.append(ratio(reads, reads.sum(axis=2, keepdims=True)))

    def by_sex(strata: list[Floats]) -> dict[str, Floats]:
        return dict(
            zip(
                sexes,
                np.split(np.stack([np.moveaxis(each, 0, -1) for each in strata]), len(sexes), axis=1),
                strict=True,
            )
        )

    return AgeShares(by_sex(corrected), by_sex(as_read))


def hatchery_fish(stock: Stock, at_sites: Drawn, stratum: Stratum, sex: str) -> tuple[Floats, Floats, Floats]:
    """A stratum's count `[year, 1, 1]`, and its hatchery-origin and tagged fish `[year, age, draw]`."""
    assert stock.escapement
    settings, years = stock.settings, stock.escapement.years
    sites = at_sites.cells["site"]
    here = np.isin(sites, [fold(site) for site in stratum.sites]) | (not stratum.sites)
    exempt = [*settings.overrides.hatchery_fish_left_in, *settings.natural.share_only_sites]
    here &= ~np.isin(sites, [fold(site) for site in exempt])
    parts = []
    for fate in COUNTS:
        there = at_sites.cells["fate"] == fate
        share = np.ones(len(years)) if sex == COMBINED else sex_share(stock, sex, years)
        female = settings.natural.female_share_at_hatchery
        if sex != COMBINED and fate == "hatchery" and female is not None:
            share = np.full(len(years), female if sex == "females" else 1 - female)
        # Fish are taken only from a count that they are in.
        scale = (stratum.counts[fate] > 0).astype(float)
        if fate == "hatchery" and (stated := settings.overrides.hatchery_origin_at_hatchery):
            found = at_sites.total("fish", there, year=years).mean(axis=1)
            scale *= ratio(np.array([stated.get(*pair) for pair in zip(years, found, strict=True)]), found, 1)
        recorded = sex != COMBINED and settings.hatchery_sexes == "as-recorded"
        fish, tagged = (
            as_recorded(stock, at_sites, name, here & there, sex, years) * scale[:, None, None]
            if recorded
            else at_sites.total(name, here & there, year=years, age=RETURN_AGES)
            * (scale * share)[:, None, None]
            for name in ("fish", "tagged")
        )
        parts.append(((stratum.counts[fate] * share)[:, None, None], fish, tagged))
    count, fish, tagged = (river + hatchery for river, hatchery in zip(*parts, strict=True))
    return count, fish, tagged


def unbounded_spawners(stock: Stock, at_sites: Drawn, shares: Floats, sex: str) -> Floats:
    """`[stratum, run year, age, draw]`. Sampling error can make the hatchery fish outnumber the count."""
    assert stock.escapement
    ages, sampled = stock.escapement.ages, np.isfinite(shares)
    if not sampled.all():
        elsewhere = ratio(np.nansum(shares, axis=0), sampled.sum(axis=0), 0)
        shares = np.where(
            sampled, shares, 0 if "unsampled-sites-empty" in stock.settings.slips else elsewhere
        )
    spawners = np.empty(shares.shape)
    for at, stratum in enumerate(stock.escapement.strata):
        count, fish, tagged = hatchery_fish(stock, at_sites, stratum, sex)
        if stock.settings.natural.subtract_hatchery_fish == "from-total":
            spawners[at] = shares[at] * (count - fish.sum(axis=1, keepdims=True))
        else:
            untagged = (fish - tagged)[:, ages.start : ages.stop]
            spawners[at] = shares[at] * (count - tagged.sum(axis=1, keepdims=True)) - untagged
    return spawners


def natural_returns(stock: Stock, spawners: Floats, hatchery: Returns) -> Returns:
    """From spawners `[run year, age, draw]`. The river fishery takes the share that it took of tagged fish."""
    assert stock.escapement
    spawners = by_brood(stock, spawners, stock.escapement.years, stock.escapement.ages)
    borrowed = stock.settings.natural.river_harvest == "borrow"
    return Returns(spawners, spawners * ratio(hatchery.harvest, hatchery.spawners, 0) * borrowed)


def natural_cohorts(stock: Stock, returns: Returns, rates: Floats) -> Cohorts:
    calendar = stock.calendar
    if "natural-fish-mature-last" in stock.settings.slips:
        calendar = replace(calendar, order=("fishing", "death", "maturation"))
    return reconstruct_from_rates(returns.mature, rates, calendar)
