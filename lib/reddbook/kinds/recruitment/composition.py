"""What is known of each year's ages before the Age Ratio Method fills in the rest."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.exhibits import period
from reddbook.kinds import ages
from reddbook.kinds.recruitment.settings import OLDEST, YOUNGEST, RecruitmentSettings
from reddbook.kinds.recruitment.stocks import Stock, gap, rows_of, usable_draws
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Sampled
from reddbook.project import Chapter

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


def _drawn(given: dict[int, Sampled], unread: float, scales: float, count: int) -> AgeShares:
    """`unread` is the share of an age that `given` lacks."""
    absent = Sampled(unread, np.zeros_like(next(iter(given.values())).draws))
    shares = np.array([given.get(age, absent).value for age in _AGES])
    draws = np.stack([given.get(age, absent).draws for age in _AGES], axis=1)
    draws = np.where(np.isnan(shares), np.nan, usable_draws(shares, draws, count))
    return AgeShares(shares, draws, min(max(given), OLDEST), scales, sampled=True)


def _from_chapter(source: Chapter, stock: Stock, year: int, fewest: int, count: int) -> AgeShares | None:
    """From the scales; or, where they have under `fewest` adults, the age-2 share from the lengths."""
    by_scales, scales = None, 0
    if collection := ages.load_collection(source, *stock, year):
        given = ages.estimate(collection).shares
        if outside := [age for age, share in given.items() if age not in _AGES and share.value > 0]:
            message = f"There are fish of age {outside[0]} in {year}; recruitment takes ages 2 to {OLDEST}."
            raise InputError(source.problem(message, "Set 'youngest_age:' or 'oldest_age:'.", "settings"))
        scales = round(collection.scales * sum(share.value for age, share in given.items() if age > YOUNGEST))
        by_scales = replace(_drawn(given, 0, scales, count), escapement=collection.escapement)
    if (by_scales is None or scales < fewest) and source.has("lengths"):
        jacks = ages.age_2_share(source, *stock, year)
        return _drawn({YOUNGEST: jacks}, np.nan, scales, count) if jacks else by_scales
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
    return AgeShares(shares, draws, int(given.index.max()), scales, measured > 0 and (scales > 0 or not aged))


def load_shares(chapter: Chapter, stock: Stock, years: range) -> dict[int, AgeShares]:
    """Raises InputError for a year with no age-2 share."""
    settings = chapter.settings(RecruitmentSettings)
    table = rows_of(chapter, "age_composition", stock).dropna(subset="share_fraction")
    sizes = rows_of(chapter, "age_samples", stock).groupby("year")[["measured_fish", "adult_scales_count"]]
    sizes = sizes.sum(min_count=1).astype(float).reindex(years)
    found = {}
    for year in years:
        # The first year keeps whatever it has, for there is no earlier run to predict it from.
        fewest = 0 if year == years.start else settings.minimum_adult_scales
        shares = None
        if settings.ages_from:
            shares = _from_chapter(chapter.upstream(settings.ages_from), stock, year, fewest, settings.draws)
        given = table[table["year"] == year].set_index("age_years")["share_fraction"]
        if shares is None and len(given):
            measured, scales = sizes.loc[year]
            shares = _from_table(
                given, measured, scales, settings, chapter.rng("recruitment-ages", *stock, year)
            )
        if shares:
            found[year] = shares.without_adults() if shares.scales < fewest else shares
    if lacking := [year for year in years if year not in found]:
        message = f"There is a gap in the years: {stock.name} has no age-2 share for {period(lacking)}."
        remedy = "Add a row for age 2 to 'age_composition', or start later with 'first_year:'."
        raise InputError(gap(chapter, "age_composition", stock, lacking[0], message, remedy))
    return found
