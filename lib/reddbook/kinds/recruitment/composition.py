"""What is known of each year's ages before the Age Ratio Method fills in the rest."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.kinds.recruitment import returns
from reddbook.kinds.recruitment.settings import OLDEST, YOUNGEST, RecruitmentSettings
from reddbook.kinds.recruitment.stocks import gap, stock_table
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Sampled
from reddbook.project import Chapter, Stock, links
from reddbook.words import period

_AGES = range(YOUNGEST, OLDEST + 1)


@dataclass(frozen=True)
class AgeShares:
    """One year's `shares[age]` and `draws[draw, age]`, from age 2 to `oldest`; NaN where adults were not aged.

    `scales` is the number of adults aged, NaN if unknown. `sampled` says whether the draws carry the
    error of every share that is given.
    """

    shares: Floats
    draws: Floats
    oldest: int
    scales: float
    sampled: bool
    escapement: Sampled | None = None  # the one that an ages chapter drew these shares with

    @property
    def has_adults(self) -> bool:
        return not np.isnan(self.shares[1])

    def without_adults(self) -> "AgeShares":
        blank = np.where(np.array(_AGES) == YOUNGEST, 1.0, np.nan)
        return replace(self, shares=self.shares * blank, draws=self.draws * blank)


def _drawn(given: Mapping[int, Sampled], unread: float, scales: float, count: int) -> AgeShares:
    """`unread` is the share of an age that `given` lacks."""
    absent = Sampled(unread, np.zeros_like(next(iter(given.values())).draws))
    shares = np.array([given.get(age, absent).value for age in _AGES])
    draws = np.stack([given.get(age, absent).draws for age in _AGES], axis=1)
    draws = np.where(np.isnan(shares), np.nan, links.take_draws(shares, draws, count))
    return AgeShares(shares, draws, oldest=min(max(given), OLDEST), scales=scales, sampled=True)


def _from_chapter(source: Chapter, stock: Stock, year: int, fewest: int, count: int) -> AgeShares | None:
    """From the scales; or, where they have under `fewest` adults, the age-2 share from the lengths."""
    by_scales, scales = None, 0
    if sample := links.age_sample(source, *stock.place, year):
        given = sample.shares
        if outside := [age for age, share in given.items() if age not in _AGES and share.value > 0]:
            message = f"There are fish of age {outside[0]} in {year}; recruitment takes ages 2 to {OLDEST}."
            raise InputError(source.problem(message, "Set 'youngest_age:' or 'oldest_age:'.", "settings"))
        scales = round(sample.scales * sum(share.value for age, share in given.items() if age > YOUNGEST))
        by_scales = replace(_drawn(given, unread=0, scales=scales, count=count), escapement=sample.escapement)
    too_few = by_scales is None or scales < fewest
    if too_few and source.has("lengths") and (jacks := links.age_2_share(source, *stock.place, year)):
        return _drawn({YOUNGEST: jacks}, unread=np.nan, scales=scales, count=count)
    return by_scales


def _from_table(
    given: pd.Series, measured: float, scales: float, settings: RecruitmentSettings, rng: np.random.Generator
) -> AgeShares:
    """The age-2 share is resampled as a share of the fish measured, and the adults' as shares of the scales."""
    aged = given.index.max() > YOUNGEST
    shares = given.reindex(_AGES, fill_value=0.0 if aged else np.nan).to_numpy()
    shares = shares / shares.sum() if aged and settings.rescale_shares else shares
    draws = np.tile(shares, (settings.draws, 1))
    if measured > 0:
        draws[:, 0] = rng.binomial(int(measured), shares[0], settings.draws) / measured
    if shares[1:].sum() > 0 and (measured > 0 or scales > 0):
        adults = shares[1:] / shares[1:].sum()
        adults = rng.multinomial(int(scales), adults, settings.draws) / scales if scales > 0 else adults
        draws[:, 1:] = (1 - draws[:, :1]) * adults
    sampled = measured > 0 and (scales > 0 or not aged)
    return AgeShares(shares, draws, oldest=int(given.index.max()), scales=scales, sampled=sampled)


def load_shares(chapter: Chapter, stock: Stock, years: range) -> dict[int, AgeShares]:
    """Raises InputError for a year with no age-2 share, unless no aged year has any age-2 fish."""
    settings = chapter.settings(RecruitmentSettings)
    table = stock_table(chapter, "age_composition", stock).dropna(subset="share_fraction")
    sizes = stock_table(chapter, "age_samples", stock).groupby("year")[
        ["measured_fish", "adult_scales_count"]
    ]
    sizes = sizes.sum(min_count=1).astype(float).reindex(years)
    found, of_returns = {}, returns.shares(chapter, stock)
    for year in years:
        # The first year keeps whatever it has, for there is no earlier run to predict it from.
        fewest = 0 if year == years.start else settings.minimum_adult_scales
        shares = None
        if settings.ages_from:
            shares = _from_chapter(chapter.upstream(settings.ages_from), stock, year, fewest, settings.draws)
        given = table[table["year"] == year].groupby("age_years")["share_fraction"].sum()
        given = given if len(given) else of_returns.get(year, given)
        if shares is None and len(given):
            measured, scales = sizes.loc[year]
            rng = chapter.rng("recruitment-ages", *stock.place, year)
            shares = _from_table(given, measured, scales, settings, rng)
        if shares:
            found[year] = shares.without_adults() if shares.scales < fewest else shares
    lacking = [year for year in years if year not in found]
    is_aged = any(each.has_adults for each in found.values())
    if lacking and (not is_aged or any(each.shares[0] > 0 for each in found.values())):
        message = f"There is a gap in the years: {stock.name} has no age-2 share for {period(lacking)}."
        remedy = "Add a row for age 2 to 'age_composition', or start later with 'first_year:'."
        name = "returns" if of_returns and table.empty else "age_composition"
        raise InputError(gap(chapter, name, stock, lacking[0], message, remedy))
    none = Sampled(0.0, np.zeros(settings.draws))
    unaged = replace(_drawn({YOUNGEST: none}, np.nan, np.nan, settings.draws), sampled=False)
    return {year: found.get(year, unaged) for year in years}
