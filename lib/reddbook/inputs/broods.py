"""Tables of fish at age, which some agencies keep by the year of return and others by brood."""

from dataclasses import replace

import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.schema import FILE, YEAR, row_problems

RETURN_YEAR = replace(YEAR, optional=True, aliases=["run year", "return year"])
BROOD_YEAR = replace(YEAR, name="brood_year", optional=True, blank=True, from_name=False, aliases=["brood"])
BY_BROOD = (
    "'year' is the year of return. In a table by brood, name that column with "
    "'columns: {brood_year: HEADING}', and name no 'year' there."
)


def with_years_of_return(rows: pd.DataFrame, ages: pd.Series | int) -> pd.DataFrame:
    """`year` filled in from `brood_year`. In a table by brood, a year in the file's name is no year of return."""
    of_return = rows["brood_year"] + ages
    years, implied = (each.groupby(rows[FILE]).transform("nunique") for each in (rows["year"], of_return))
    rows = rows.assign(year=rows["year"].mask((years == 1) & (implied > 1)).fillna(of_return))
    remedy = "Give the year of return or the brood year, as in 'columns: {year: HEADING}' or 'columns: {brood_year: HEADING}'."
    if problems := row_problems(
        rows[rows["year"].isna()].drop_duplicates(FILE), "year", "Has no year.", remedy
    ):
        raise InputError(*problems)
    return rows.astype({"year": "int64"})


def disagreeing(rows: pd.DataFrame, ages: pd.Series) -> pd.DataFrame:
    """The rows whose year is not their brood year plus their age."""
    return rows[(rows["brood_year"] + ages != rows["year"]).fillna(value=False)]


def ends_like_broods(rows: pd.DataFrame) -> bool:
    """Whether each `age` of `fish` was last counted a `year` before the age below it."""
    last = rows[rows["fish"] > 0].groupby("age")["year"].max()
    return len(last) > 1 and bool((last.diff().iloc[1:] == -1).all())


def broods_covered(years: pd.Series, ages: pd.Series) -> range:
    """From the first brood to the last. A table by brood has no row for the fish of any other."""
    broods = years - ages
    return range(broods.min(), broods.max() + 1) if len(broods) else range(0)
