"""Ocean fishing mortality by year and age."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings, at_ages
from reddbook.kinds.recruitment.stocks import gap, one_spelling, stock_table
from reddbook.project import Chapter, Stock
from reddbook.words import period


@dataclass(frozen=True)
class Harvest:
    """Rates by year and age, summed over fisheries: fish `landed`, and fish `killed` whether landed or not."""

    landed: pd.DataFrame
    killed: pd.DataFrame


def named_rates(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows of `harvest_rates` with a whole-number `age` and one spelling for each `fishery`."""
    return rows.assign(
        age=rows["age_group"].astype(int), fishery=one_spelling(rows["fishery"].fillna("ocean"))
    )


def _rates(chapter: Chapter, stock: Stock, *, located: bool = False) -> pd.DataFrame:
    rows = named_rates(stock_table(chapter, "harvest_rates", stock, located=located))
    deaths = {fold(name): n for name, n in chapter.settings(RecruitmentSettings).deaths_per_landing.items()}
    return rows.assign(
        killed=rows["harvest_fraction"] * [deaths.get(fold(name), 1) for name in rows["fishery"]]
    )


def rate_problems(chapter: Chapter, stock: Stock, years: range) -> Iterator[Problem]:
    """Rates that are missing or repeated, or that leave no survivors."""
    rows = _rates(chapter, stock, located=True)
    rows = rows[rows["year"].isin(years)]
    if lacking := set(years) - set(rows["year"]):
        message = f"There is a gap in the years: {stock.name} has no harvest rates for {period(lacking)}."
        remedy = "Add them, with 0 for a closed season."
        yield gap(chapter, "harvest_rates", stock, min(lacking), message, remedy)
    for fishery, its in rows.groupby("fishery"):
        for age in sorted({YOUNGEST, *rows["age"]}):
            if absent := set(rows["year"]) - set(its.loc[its["age"] == age, "year"]):
                message = f"The {fishery} fishery has no rate for age {age} in {period(absent)}."
                remedy = "Add it, with 0 if no fish were caught."
                yield gap(chapter, "harvest_rates", stock, min(absent), message, remedy)
    repeated = rows[rows.duplicated(["year", "age", "fishery"])]
    message = "Repeats the {fishery} rate for age {age} in {year}."
    yield from row_problems(repeated, "fishery", message, "Keep one row for each.")
    rows = rows.assign(total=rows.groupby(["year", "age"])["killed"].transform("sum"))
    worst = rows[rows["total"].round(9) >= 1].sort_values("killed").groupby(["year", "age"]).tail(1)
    message = "The harvest rates for age {age} in {year} leave no survivors: with non-landed deaths they add to {total:.1%}."
    remedy = "Correct the rates, or 'deaths_per_landing:'."
    yield from row_problems(worst, "harvest_fraction", message, remedy)


def load_harvest(chapter: Chapter, stock: Stock, years: range, ages: range) -> Harvest:
    rows = _rates(chapter, stock)
    # The rate of the age below is another brood's, so it cannot stand in.
    if rows["brood_year"].notna().all() and (absent := [age for age in ages if age > rows["age"].max()]):
        message = f"The harvest rates are by brood, and there is none for age {absent[0]}."
        remedy = "Give each age of each brood its own rate, or give the rates by 'year'."
        raise InputError(gap(chapter, "harvest_rates", stock, years[0], message, remedy))
    rows = rows[rows["year"].isin(years)]

    def by_age(column: str) -> pd.DataFrame:
        groups = rows.pivot_table(column, "year", "age", aggfunc="sum")
        return pd.DataFrame(dict(zip(ages, at_ages(dict(groups.items()), ages), strict=True)))

    return Harvest(landed=by_age("harvest_fraction"), killed=by_age("killed"))
