"""The input `returns`, fish by age and by brood or year, as each year's escapement and age shares."""

import pandas as pd

from reddbook.inputs.broods import broods_covered
from reddbook.inputs.european_ages import summed_classes
from reddbook.project import Chapter, Stock

_STOCK = ["river", "run"]


def _in_runs(own: pd.DataFrame) -> pd.DataFrame:
    """One stock's rows, with the `total` of each one's year, which is NaN unless all the ages are known.

    `absent` is an age that the year lacks though its brood is in the table.
    """
    # An age that no fish ever reached, such as an empty last column, costs no year.
    seen = own.loc[own["fish"] > 0, "age"]
    ages_listed = sorted(set(seen))
    broods = broods_covered(own["year"], own["age"])
    totals, absent = {}, {}
    for year, run in own.groupby("year"):
        fish = summed_classes(run, "age", "fish").set_index("age")["fish"]
        totals[year] = fish.reindex(ages_listed).sum(skipna=False) if ages_listed else float("nan")
        absent[year] = next((age for age in ages_listed if age not in fish and year - age in broods), 0)
    return own.assign(total=own["year"].map(totals).astype(float), absent=own["year"].map(absent))


def runs(chapter: Chapter, river: str | None = None, run: str | None = None) -> pd.DataFrame:
    """The rows of `returns`, with their files and numbers, as `_in_runs` gives them."""
    rows = chapter.table("returns", located=True, river=river, run=run)
    if rows.empty:
        return rows.assign(total=0.0, absent=0)
    return pd.concat(_in_runs(own) for _, own in rows.groupby(_STOCK, dropna=False, sort=False))


def whole_runs(chapter: Chapter, river: str | None = None, run: str | None = None) -> pd.DataFrame:
    """The rows of the years whose every age is known."""
    return runs(chapter, river, run).dropna(subset=["total", "fish"])


def shares(chapter: Chapter, stock: Stock) -> dict[int, pd.Series]:
    """For each whole run, the share of each age."""
    return {
        year: (own.groupby("age")["fish"].sum() / own["total"].iloc[0]).fillna(0.0)
        for year, own in whole_runs(chapter, *stock.place).groupby("year")
    }


def totals(chapter: Chapter, stock: Stock) -> pd.Series:
    """For each whole run, its fish of all ages."""
    return whole_runs(chapter, *stock.place).groupby("year")["total"].first()
