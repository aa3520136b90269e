"""What a cohort chapter gives to the chapters that build on it."""

import pandas as pd

from reddbook.kinds.cohort.analysis import estimate
from reddbook.kinds.cohort.completeness import aged_runs
from reddbook.kinds.cohort.loading import load_stock
from reddbook.kinds.cohort.quantity import NO_AGE
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.project import Chapter, Seasons


def _years_of_return(stock: StockData) -> list[int]:
    """The runs that have both origins, or failing those the runs with scales."""
    years = aged_runs(stock, stock.surveyed)
    if not years and stock.escapement:
        return aged_runs(stock, stock.escapement.sampled_years())
    return years


def seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years that `returns_at_age` has, found with no draws. A chapter reconstructs one stock."""
    if not chapter.stock_of(river, run).fits(chapter.stock):
        return {}
    return {chapter.stock: _years_of_return(load_stock(chapter))}


def returns_at_age(chapter: Chapter, river: str | None = None, run: str | None = None) -> pd.DataFrame:
    """Mean spawners by `year` and `age`, of both origins in the years with scales, or else of hatchery origin."""
    stock = load_stock(chapter)
    rows = estimate(stock).rows("spawners")
    rows = rows[rows["year"].isin(_years_of_return(stock))]
    return rows.groupby(["year", "age"], as_index=False).agg(fish=("mean", "sum"))


def vital_rates(chapter: Chapter) -> pd.DataFrame:
    """The `mean` and `sd` over draws of each `rate`, by `origin`, `age` and `brood_year`, for complete broods.

    The rates are released (fish), survival, productivity, maturation and impact. Only the last two have an age.
    """
    stock = load_stock(chapter)
    analysis = estimate(stock)
    survival, *others = (
        analysis.rows(rate, complete=True) for rate in ("survival", "productivity", "maturation", "impact")
    )
    fish = survival["year"].map(stock.released_by_brood).astype(float)
    released = survival.assign(quantity="released", mean=fish, sd=0.0)
    rates = pd.concat([released, survival, *others], ignore_index=True)
    rates = rates.rename(columns={"quantity": "rate", "year": "brood_year"})
    rates["age"] = rates["age"].astype("Int64").mask(rates["age"] == NO_AGE)
    return rates[["origin", "rate", "age", "brood_year", "mean", "sd"]]
