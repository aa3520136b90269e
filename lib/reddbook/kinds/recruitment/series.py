"""Everything known about one river's run over its years."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.kinds.recruitment.composition import AgeShares, load_shares
from reddbook.kinds.recruitment.escapement import Escapements, load_escapements
from reddbook.kinds.recruitment.harvest import Harvest, load_harvest
from reddbook.kinds.recruitment.ratios import Ratios, load_ratios, oldest_predicted
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings
from reddbook.kinds.recruitment.stocks import aged_years
from reddbook.project import Chapter, Stock


@dataclass(frozen=True)
class Series:
    """`shares` is by year and age, NaN for adults that were not aged. `basis` says where a year's adult ages
    come from: `scales`, `ratios`, or in a first year without enough scales `supplied` or `equal-cohorts`.
    `aged` is fish by year and age, NaN wherever a number was not observed.
    """

    chapter: Chapter
    stock: Stock
    escapements: Escapements
    samples: dict[int, AgeShares]
    escapement: pd.Series
    shares: pd.DataFrame
    basis: pd.Series
    aged: pd.DataFrame
    ratios: Ratios | None
    harvest: Harvest
    cut_short: bool  # by `through`

    @property
    def settings(self) -> RecruitmentSettings:
        return self.chapter.settings(RecruitmentSettings)

    @property
    def ages(self) -> list[int]:
        return list(self.shares.columns)

    def years_of(self, *bases: str) -> list[int]:
        return list(self.basis.index[self.basis.isin(bases)])


def _basis(samples: dict[int, AgeShares], minimum_scales: int) -> pd.Series:
    basis = {year: "scales" if sample.has_adults else "ratios" for year, sample in samples.items()}
    first, start = next(iter(samples.items()))
    counted = any(sample.scales >= 0 for sample in samples.values())
    if not start.has_adults:
        basis[first] = "equal-cohorts"
    elif counted and not start.scales >= minimum_scales:
        basis[first] = "supplied"
    return pd.Series(basis)


def series_years(chapter: Chapter, stock: Stock, through: int | None = None) -> range:
    """From the first year with age data to the last, or to `through`; empty if there are none by then."""
    years = [year for found in aged_years(chapter, *stock.place).values() for year in found]
    return range(min(years), min(max(years), through or max(years)) + 1) if years else range(0)


def load_series(
    chapter: Chapter, river: str | None = None, run: str | None = None, through: int | None = None
) -> Series:
    """Raises InputError for a gap in the years that nothing fills."""
    stock, settings = chapter.stock_of(river, run), chapter.settings(RecruitmentSettings)
    if not (years := series_years(chapter, stock, through)):
        when = f" by {through}" if through else ""
        message = f"There are no age data for {stock.name}{when}."
        raise InputError(chapter.problem(message, "Choose another river, run or year."))
    samples = load_shares(chapter, stock, years)
    fetched = {
        (settings.ages_from, year): its.escapement
        for year, its in samples.items()
        if settings.ages_from and its.escapement
    }
    escapements = load_escapements(chapter, stock, years, fetched)
    oldest = max(oldest_predicted(chapter), *(sample.oldest for sample in samples.values()))
    ages = range(YOUNGEST, oldest + 1)
    shares = pd.DataFrame(
        [sample.shares[: len(ages)] for sample in samples.values()], list(years), list(ages)
    )
    escapement = pd.Series({year: count.fish.value for year, count in escapements.used.items()}, dtype=float)
    basis = _basis(samples, settings.minimum_adult_scales)
    # Only fish that were really surveyed and aged are evidence of how cohorts behave.
    aged = shares.mul(escapement, axis=0)
    aged.loc[basis != "scales", YOUNGEST + 1 :] = np.nan
    aged.loc[list(escapements.filled)] = np.nan
    return Series(
        chapter=chapter,
        stock=stock,
        escapements=escapements,
        samples=samples,
        escapement=escapement,
        shares=shares,
        basis=basis,
        aged=aged,
        ratios=load_ratios(chapter, stock, aged, needed=shares.isna().any(axis=None)),
        harvest=load_harvest(chapter, stock, years, ages),
        cut_short=through == years[-1],
    )
