"""A stock's draws, summarized into the one frame that every table, figure and sentence reads."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.natural_origin import AgeShares, draw_age_shares
from reddbook.kinds.cohort.reconstruction import HATCHERY, NATURAL, Draws, reconstruct_stock, run_years
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock import Stock, span
from reddbook.methods.arrays import Floats

NO_AGE = 0
INDEX_QUANTITIES = ("potential-escapement", "ocean-abundance", "ocean-harvest", "ocean-impact")
_REDUCTION_QUANTITIES = ("escapement", "unfished-escapement", "spawner-reduction")


@dataclass(frozen=True)
class Analysis:
    """`estimates` has a row for each quantity, origin, sex, place, age and year that is reported.

    Its statistics over the draws are mean, median, sd, lower and upper (95%). A row is `complete` when every
    return that it rests on was observed, and `averaged` when it counts in a mean over years.
    """

    stock: Stock
    estimates: pd.DataFrame
    shares: AgeShares | None

    @property
    def settings(self) -> CohortSettings:
        return self.stock.settings

    def rows(
        self, quantity: str, sex: str | None = COMBINED, place: str | None = "", **where: Any
    ) -> pd.DataFrame:
        """The estimates of a quantity. None selects every sex or place."""
        rows = self.estimates[self.estimates["quantity"] == quantity]
        for column, value in ({"sex": sex, "place": place} | where).items():
            rows = rows if value is None else rows[rows[column] == value]
        return rows

    def series(self, quantity: str, origin: str, statistic: str = "mean", **where: Any) -> pd.Series:
        """By year, for the years that count in averages."""
        return self.rows(quantity, origin=origin, averaged=True, **where).set_index("year")[statistic]


def reduction_years(stock: Stock) -> range:
    """By default, the runs made up of reported broods."""
    settings, broods = stock.settings, stock.reported
    first, last = settings.run_years or (
        broods[0] + settings.natural.oldest_age,
        broods[-1] + stock.calendar.youngest_age,
    )
    return range(first, min(last, stock.through) + 1)


def complete_broods(stock: Stock) -> list[int]:
    """The tagged broods whose returns were observed at every age, reported or not."""
    ages = range(stock.calendar.youngest_age, stock.settings.complete_age + 1)
    return [brood for brood in stock.tagged_broods if all(brood + age in stock.surveyed for age in ages)]


def _statistics(values: Floats) -> dict[str, Floats]:
    levels = [0.025, 0.5, 0.975]
    quantiles = np.quantile(values, levels, axis=1)
    # nanquantile takes the rows one at a time, so it gets only those that need it.
    if (gaps := np.isnan(quantiles[0])).any():
        quantiles[:, gaps] = np.nanquantile(values[gaps], levels, axis=1)
    with warnings.catch_warnings(action="ignore"):  # a row may have a single defined draw
        moments = {"mean": np.nanmean(values, axis=1), "sd": np.nanstd(values, axis=1, ddof=1)}
    return moments | dict(zip(("lower", "median", "upper"), quantiles, strict=True))


def _shown(stock: Stock, draws: Draws, year: Floats) -> Any:
    settings, group = stock.settings, draws.group
    if not draws.by_run:
        natural = group.origin == NATURAL and settings.natural.broods
        return np.isin(year, stock.reported) & np.isin(year, span(natural) if natural else stock.reported)
    shown = np.isin(year, list(group.observed)) & (year <= stock.through)
    shown &= year >= stock.broods.start + stock.calendar.oldest_age
    if draws.quantity in _REDUCTION_QUANTITIES:
        return shown & np.isin(year, reduction_years(stock))
    if draws.quantity in INDEX_QUANTITIES:
        return shown & np.isin(
            year, span(settings.index.years) if settings.index.years else reduction_years(stock)
        )
    # The origins' ages are compared over the same runs; a run is whole once its oldest fish are tagged broods.
    if stock.escapement:
        shown &= np.isin(year, stock.escapement.sampled_years())
    return shown & (year >= stock.tagged_broods[0] + settings.natural.oldest_age)


def _completeness(stock: Stock, draws: Draws, year: Floats, age: Floats) -> tuple[Any, Any]:
    """Whether each estimate is complete, and whether it counts in averages."""
    settings, youngest = stock.settings, stock.calendar.youngest_age
    if draws.by_run:
        # Spawners are counted. What fishing took from them rests on the later returns of their broods.
        first = settings.index.youngest_age if draws.quantity in INDEX_QUANTITIES else youngest
        counted = draws.quantity not in (*INDEX_QUANTITIES, "unfished-escapement", "spawner-reduction")
        broods = year[:, None] - np.arange(first, max(settings.natural.oldest_age, first) + 1)
        whole = counted | np.isin(broods, complete_broods(stock)).all(axis=1)
        return whole, whole
    last = settings.complete_age if draws.group.origin == HATCHERY else settings.natural.oldest_age
    ages, own = np.array(stock.calendar.ages), np.maximum(age, youngest)[:, None]
    missing = ~np.isin(year[:, None] + ages, list(draws.group.observed)) & (ages >= own)
    complete = ~(missing & (ages <= np.maximum(last, own))).any(axis=1)
    # A natural-origin brood is no better known than the tagged brood whose impact rates it borrows.
    lenders = complete_broods(stock) if draws.group.origin == NATURAL else stock.tagged_broods
    complete &= np.isin(year, lenders)
    if "incomplete-broods-averaged" in settings.slips and draws.quantity.endswith("maturation"):
        return complete, ~(missing & (ages <= own + 1)).any(axis=1)
    return complete, complete


def _summary(stock: Stock, draws: Draws) -> pd.DataFrame:
    years, ages = run_years(stock) if draws.by_run else stock.broods, draws.ages or [NO_AGE]
    year, age = (axis.ravel() for axis in np.meshgrid(years, ages, indexing="ij"))
    values = draws.values.reshape(len(year), -1)
    keep = _shown(stock, draws, year) & ~np.isnan(values).all(axis=1)
    complete, averaged = _completeness(stock, draws, year[keep], age[keep])
    group = draws.group
    labels = {"quantity": draws.quantity, "origin": group.origin, "sex": group.sex, "place": group.place}
    marks = {"age": age[keep], "year": year[keep], "complete": complete, "averaged": averaged}
    return pd.DataFrame(labels | marks | _statistics(values[keep]))


def analyze(stock: Stock, shares: AgeShares | None = None) -> Analysis:
    """Reconstructs the stock. `shares` are those of an earlier analysis of the same scales."""
    draws = stock.settings.draws
    shares = shares or (draw_age_shares(stock, draws) if stock.escapement else None)
    summaries = [_summary(stock, each) for each in reconstruct_stock(stock, draws, shares)]
    return Analysis(stock, pd.concat([each for each in summaries if len(each)], ignore_index=True), shares)
