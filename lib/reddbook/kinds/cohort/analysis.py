"""A stock's draws, summarized into the one frame that every table, figure and sentence reads."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reddbook.kinds.cohort.age_shares import AgeShares, draw_age_shares
from reddbook.kinds.cohort.completeness import is_complete, reported_years
from reddbook.kinds.cohort.departures import steps_for
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.quantity import HATCHERY, NATURAL, Quantity
from reddbook.kinds.cohort.reconstruction import reconstruct_stock
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.steps import Steps
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.methods.arrays import Floats


@dataclass(frozen=True)
class Analysis:
    """`estimates` has a row for each quantity, origin, sex, place, age and year that is reported.

    Its statistics over the draws are mean, median, sd, and the lower and upper limits at the settings' level.
    A row is `complete` when every return that it rests on was observed, and `averaged` when it counts in a
    mean over years.
    """

    stock: StockData
    estimates: pd.DataFrame
    shares: AgeShares | None

    @property
    def settings(self) -> CohortSettings:
        return self.stock.settings

    @property
    def origins(self) -> list[str]:
        return [HATCHERY, NATURAL] if self.stock.escapement else [HATCHERY]

    def rows(
        self, quantity: str, sex: str | None = COMBINED, place: str | None = "", **where: Any
    ) -> pd.DataFrame:
        """The estimates of a quantity. None selects every sex or place."""
        rows = self.estimates[self.estimates["quantity"] == quantity]
        for column, value in ({"sex": sex, "place": place} | where).items():
            if value is not None:
                rows = rows[rows[column] == value]
        return rows

    def series(self, quantity: str, origin: str, statistic: str = "mean", **where: Any) -> pd.Series:
        """By year, for the years that count in averages."""
        return self.rows(quantity, origin=origin, averaged=True, **where).set_index("year")[statistic]


def _statistics(draws: Floats, tails: tuple[float, float]) -> dict[str, Floats]:
    """Of each row of `draws`, over those that are defined."""
    probabilities = [tails[0], 0.5, tails[1]]
    quantiles = np.quantile(draws, probabilities, axis=1)
    # nanquantile takes the rows one at a time, so it gets only those that need it.
    if (gaps := np.isnan(quantiles[0])).any():
        quantiles[:, gaps] = np.nanquantile(draws[gaps], probabilities, axis=1)
    with warnings.catch_warnings(action="ignore"):  # a row may have a single defined draw
        moments = {"mean": np.nanmean(draws, axis=1), "sd": np.nanstd(draws, axis=1, ddof=1)}
    return moments | dict(zip(("lower", "median", "upper"), quantiles, strict=True))


def _summary(stock: StockData, steps: Steps, quantity: Quantity) -> pd.DataFrame:
    group, complete = quantity.group, is_complete(stock, quantity)
    draws = quantity.draws.reshape(len(quantity.year), -1)
    keep = np.isin(quantity.year, reported_years(stock, quantity)) & ~np.isnan(draws).all(axis=1)
    return pd.DataFrame(
        {
            "quantity": quantity.name,
            "origin": group.origin,
            "sex": group.sex,
            "place": group.place,
            "age": quantity.age[keep],
            "year": quantity.year[keep],
            "complete": complete[keep],
            "averaged": steps.averaged(quantity, complete)[keep],
            **_statistics(draws[keep], stock.settings.limit_quantiles),
        }
    )


def estimate(stock: StockData, shares: AgeShares | None = None) -> Analysis:
    """Reconstructs the stock. `shares` are those of an earlier analysis of the same scales."""
    draws, steps = stock.settings.draws, steps_for(stock)
    shares = shares or draw_age_shares(stock, draws)
    summaries = [_summary(stock, steps, each) for each in reconstruct_stock(stock, steps, draws, shares)]
    return Analysis(stock, pd.concat([each for each in summaries if len(each)], ignore_index=True), shares)
