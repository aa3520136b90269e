"""Which season and which survey period a dated row belongs to."""

from itertools import pairwise
from typing import get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.errors import InputError
from reddbook.inputs.schema import row_problems
from reddbook.kinds.carcass.schemas import tag_seen
from reddbook.kinds.carcass.settings import CarcassSettings, Weekday
from reddbook.project import Chapter

_WEEKLY = (5, 6, 7, 8)
_DAILY_SHARE = 0.4
_FEWEST_LAGS = 3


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
        return rows.assign(period=past_new_year(rows["period"], rows["date"]))
    remedy = "Give it a date, or give every table of the season a 'period' column."
    if problems := row_problems(rows[rows["date"].isna()], "date", "Has no date.", remedy):
        raise InputError(*problems)
    days = rows["date"].drop_duplicates().sort_values()
    if (
        settings.period_days is None
        and settings.chosen_weekday is None
        and (cycle := _cycle(rows)) not in _WEEKLY
    ):
        numbers = _by_gaps(days, cycle)
    else:
        numbers = _by_calendar(days, settings.period_days or 7, settings.chosen_weekday)
    return rows.assign(period=rows["date"].map(pd.Series(numbers, days.to_numpy())).astype("Int64"))


def past_new_year(periods: pd.Series, dates: pd.Series) -> pd.Series:
    """Calendar weeks start again in January. Week 1 after week 52 becomes week 53."""
    weeks = np.sort(periods.dropna().unique().to_numpy(dtype=int))
    if len(weeks) < 2 or weeks[-1] > 53 or np.diff(weeks).max() < 26:
        return periods
    is_after = periods <= weeks[np.diff(weeks).argmax()]
    last, again = weeks[-1], periods[is_after & (periods > 0)].min()
    if pd.isna(again) or again + 52 - last > 8:
        return periods
    before, after = (dates[(periods == week).fillna(value=False)].median() for week in (last, again))
    steps = (
        max(again + 52 - last, again)
        if pd.isna(before) or pd.isna(after)
        else round((after - before).days / 7)
    )
    return (
        periods.mask((is_after & (periods > 0)).fillna(value=False), periods - again + last + steps)
        if steps > 0
        else periods
    )


def _cycle(rows: pd.DataFrame) -> float:
    """The days until the crews pass the same water again, which is when a tag can first be seen again."""
    number = tag_seen(rows)
    sightings = pd.DataFrame({"number": number, "date": rows["date"]}).dropna().drop_duplicates()
    lags = sightings.sort_values("date").groupby("number")["date"].diff().dt.days.dropna()
    # A survey of several days may meet a few of yesterday's carcasses again, further downstream.
    if (lags == 1).mean() < _DAILY_SHARE:
        lags = lags[lags > 1]
    return float(lags.quantile(0.15, interpolation="lower")) if len(lags) >= _FEWEST_LAGS else 7


def _by_gaps(days: pd.Series, cycle: float) -> NDArray[np.int64]:
    """A period ends after a whole cycle, or after most of one if a day off follows."""
    ordinals = (days - days.min()).dt.days.tolist()
    starts = [0]
    for previous, day in pairwise(ordinals):
        if day - starts[-1] >= (0.7 * cycle if day - previous > 1 else cycle):
            starts.append(day)
    gaps = np.diff(starts)
    # Two gaps are averaged, since surveys on Mondays and Thursdays are three and four days apart by turns.
    usual = np.median(gaps[1:] + gaps[:-1]) / 2 if len(gaps) > 1 else cycle
    numbers = np.cumsum([1, *np.maximum(np.round(gaps / usual), 1)]).astype(int)
    return numbers[np.searchsorted(starts, ordinals, side="right") - 1]


def _by_calendar(days: pd.Series, length: float, first_weekday: Weekday | None) -> NDArray[np.int64]:
    """Periods of equal length. They start on Monday, unless that mixes up surveys and another day does not."""
    ordinals = (days - days.min()).dt.days.to_numpy()
    gaps = np.diff(ordinals)

    def numbered(weekday: int) -> NDArray[np.int64]:
        number = ((ordinals + (days.min().weekday() - weekday) % 7) // length).astype(int)
        return number - number.min() + 1

    def is_clean(numbers: NDArray[np.int64]) -> bool:
        """No period holds two surveys, and none begins between two days of one."""
        is_cut = np.diff(numbers) > 0
        return not ((~is_cut & (gaps >= length - 1)) | (is_cut & (gaps == 1) & (length > 2))).any()

    if first_weekday:
        return numbered(get_args(Weekday).index(first_weekday))
    return next(filter(is_clean, map(numbered, range(7))), numbered(0))


def period_conditions(
    conditions: pd.DataFrame, periods: pd.DataFrame, names: tuple[str, ...]
) -> pd.DataFrame:
    """Each period's own value, or else the mean from its first day of survey to its last."""
    values = conditions[list(names)]
    own = (
        values.groupby(past_new_year(conditions["period"], conditions["date"])).mean().reindex(periods.index)
    )
    days = periods[["first_day", "last_day"]].itertuples(index=False)
    daily = pd.DataFrame([values[conditions["date"].between(*span)].mean() for span in days], periods.index)
    return own.fillna(daily).dropna(axis=1, how="all")
