"""Which season and which survey period a dated row belongs to."""

from typing import get_args

import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.schema import row_problems
from reddbook.kinds.carcass.settings import CarcassSettings, Weekday
from reddbook.project import Chapter


def with_years(rows: pd.DataFrame, settings: CarcassSettings) -> pd.DataFrame:
    """A row with no year takes that of the season which its date falls in."""
    if "date" not in rows:
        return rows
    dates = rows["date"].dt
    implied = dates.year - (dates.month < settings.season_starts_month)
    return rows.assign(year=rows["year"].fillna(implied.astype("Int64")))


def season_rows(chapter: Chapter, name: str, river: str | None, run: str | None, year: int) -> pd.DataFrame:
    """With their files and row numbers."""
    rows = chapter.table(name, located=True, river=river, run=run, year=year)
    if rows.empty and "date" in rows and chapter.has(name):
        # Only now is the whole table read, which makes the job depend on every season in it.
        whole = chapter.table(name, located=True, river=river, run=run)
        rows = with_years(whole, chapter.settings(CarcassSettings))
        rows = rows[rows["year"].eq(year).fillna(value=False)]
    return rows


def with_periods(tables: list[pd.DataFrame], settings: CarcassSettings) -> pd.DataFrame:
    """The tables as one. Periods are the crew's own where every table has them, or else come from the dates."""
    rows = pd.concat(tables, ignore_index=True)
    if all(table["period"].notna().any() for table in tables if len(table)):
        return rows
    remedy = "Give it a date, or give every table of the season a 'period' column."
    if problems := row_problems(rows[rows["date"].isna()], "date", "Has no date.", remedy):
        raise InputError(*problems)
    first = rows["date"].min()
    days_into_week = (first.weekday() - get_args(Weekday).index(settings.week_starts_on)) % 7
    start = first - pd.Timedelta(days=days_into_week)
    number = (rows["date"] - start).dt.days // settings.period_days
    return rows.assign(period=(number - number.min() + 1).astype("Int64"))


def period_conditions(
    conditions: pd.DataFrame, periods: pd.DataFrame, names: tuple[str, ...]
) -> pd.DataFrame:
    """Each period's own value, or else the mean from its first day of survey to its last."""
    values = conditions[list(names)]
    own = values.groupby(conditions["period"]).mean().reindex(periods.index)
    days = periods[["first_day", "last_day"]].itertuples(index=False)
    daily = pd.DataFrame([values[conditions["date"].between(*span)].mean() for span in days], periods.index)
    return own.fillna(daily).dropna(axis=1, how="all")
