"""One ladder's rows as periods, each with its fish and the share of it that was counted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.weir.intervals import intervals, starts
from reddbook.kinds.weir.rows import DAY, HOUR, folded, has_fish, has_totals_of_days, is_record
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.repeats import spells

# With fewer of its fish timed than this, a list's hours cannot be trusted. The others are put at midnight.
_LEAST_TIMED = 0.95
_LEAST_LOGGED, _FEWEST_EMPTY_HOURS_A_DAY = 0.8, 1


@dataclass(frozen=True)
class Listed:
    """`periods` has the `end`, `count`, `working` and `is_record` of each, by its start.

    Time with no row was working for the share `unlisted`. `is_sampled` says that a part period was planned.
    """

    periods: pd.DataFrame
    unlisted: float
    is_sampled: bool


def _without_days_between(periods: pd.DataFrame) -> pd.DataFrame:
    """A sheet that is ruled for every day leaves blank the days between two checks. Longer blanks are gaps."""
    is_blank, days = (periods["working"] == 0).to_numpy(), (periods.index - periods.index[0]) // DAY
    if len(periods) < 0.9 * (days[-1] + 1) or not has_totals_of_days(np.asarray(days)[~is_blank]):
        return periods
    between = [day for first, end in spells(is_blank) if end - first < 7 for day in range(first, end)]
    return periods.drop(periods.index[between])


def _spread(periods: pd.DataFrame, settings: WeirSettings) -> pd.DataFrame:
    """Daily periods, with each row's fish divided among the days that it covers. An end row covers as many as is usual."""
    rows, is_next = periods.index, settings.unlisted == "in-next-row"
    gaps = rows.to_series().diff().dropna()
    reach = (min(gaps.iloc[0 if is_next else -1], gaps.median().floor("D")) if len(gaps) else DAY) - DAY
    calendar = settings.calendar(settings.season_of(rows.to_series()).iloc[0])
    first, last = (rows[0] - reach, rows[-1]) if is_next else (rows[0], rows[-1] + reach)
    days = calendar[(calendar >= first) & (calendar <= last)]
    owner = rows.get_indexer(days, method="bfill" if is_next else "ffill")
    spread = periods.iloc[owner].set_axis(days)
    return spread.assign(end=days + DAY, count=spread["count"] / np.bincount(owner)[owner])


def from_counts(rows: pd.DataFrame, settings: WeirSettings) -> Listed:
    is_sparse = settings.unlisted == "no-fish"
    lengths = intervals(rows, is_sparse=is_sparse)
    start = starts(rows["time"], lengths)
    working = rows["working"].fillna(1).where(rows["fish"].notna(), 0)
    columns = {
        "end": start + lengths,
        "count": rows["fish"].fillna(0),
        "working": working,
        "is_record": is_record(rows),
    }
    periods = (
        pd.DataFrame(columns)
        .groupby(start)
        .agg({"end": "max", "count": "sum", "working": "max", "is_record": "any"})
    )
    # A count of jacks does not show that the adults, whose row is blank, were counted.
    if start.duplicated().any() and (rows["fish"] == 0).any():
        labels = folded(rows["species"])
        is_main = labels == rows["fish"].abs().groupby(labels).sum().idxmax()
        periods.update({"working": working[is_main].groupby(start[is_main]).max()})
    following = periods.index.to_series().shift(-1)
    periods["end"] = periods["end"].mask(following < periods["end"], following)
    if settings.spreads_counts and (lengths == DAY).all():
        periods = _spread(_without_days_between(periods), settings)
    is_sampled = settings.part_periods == "sampled"
    # A planned sample is as short when it finds no fish.
    usual = working[working > 0].median() if is_sampled and working.any() else 1.0
    return Listed(periods, usual if is_sparse else 0.0, is_sampled)


def marks_empty_hours(rows: pd.DataFrame) -> bool:
    """Whether a list has rows for hours that were watched and had no fish."""
    hours = rows.loc[rows["timed"], "time"].dt.floor("h")
    empty = hours[rows["says_no_fish"].astype(bool)].nunique()
    return bool(empty > _FEWEST_EMPTY_HOURS_A_DAY * hours.dt.normalize().nunique())


def is_hourly_log(rows: pd.DataFrame, settings: WeirSettings) -> bool:
    """Whether a list has a row for each hour that was watched, so that an hour with none was not."""
    if not marks_empty_hours(rows):
        return False
    if settings.unlisted == "missed" or settings.part_periods == "sampled" or (rows["reviewed"] < 1).any():
        return True
    hours = rows.loc[rows["timed"], "time"].dt.floor("h").drop_duplicates()
    by_day = hours.groupby(hours.dt.normalize())
    return bool(len(hours) >= _LEAST_LOGGED * ((by_day.max() - by_day.min()) / HOUR + 1).sum())


def _reviewed(rows: pd.DataFrame, periods: pd.Series) -> pd.Series:
    """The stretches of one period add up, as its first half hour and its second do."""
    return (
        rows["reviewed"]
        .groupby([periods, rows["stretch"]])
        .max()
        .groupby(level=0)
        .sum(min_count=1)
        .clip(upper=1)
    )


def _listed_effort(
    rows: pd.DataFrame, slots: pd.DatetimeIndex, step: pd.Timedelta, usual: float
) -> pd.Series:
    """For a list of fish alone, which tells the effort only in the hours that had some."""
    rows = rows[~rows["says_no_data"].astype(bool)].dropna(subset="reviewed")
    days = rows["time"].dt.normalize()
    stated = rows[rows["reviewed"] > 0]
    by_day = (
        stated["reviewed"].groupby([days, stated["stretch"]]).median().groupby(level=0).sum().clip(upper=1)
    )
    working = pd.Series(by_day.reindex(slots.normalize()).to_numpy(), slots).fillna(usual)
    own = rows[(rows["stretch"] == "") | (rows["reviewed"] == 0)]
    working.update(own["reviewed"].groupby(own["time"].dt.floor(step)).max())
    return working


def from_fish(rows: pd.DataFrame, settings: WeirSettings) -> Listed:
    fish, no_data = rows["fish"].abs(), rows["says_no_data"].astype(bool)
    is_timed = rows["timed"].any() and fish[rows["timed"]].sum() >= _LEAST_TIMED * fish.sum()
    step = HOUR if is_timed else DAY
    start, days = rows["time"].dt.floor(step), rows["time"].dt.normalize()
    first, end = days.min(), days.max() + DAY
    slots = pd.date_range(first, end, freq=step, inclusive="left", unit="s")
    stated = rows.loc[rows["reviewed"] > 0, "reviewed"]
    usual = float(stated.median()) if len(stated) else 1.0
    is_log = is_timed and is_hourly_log(rows, settings)
    unlisted = 0.0 if settings.unlisted == "missed" or (is_log and settings.unlisted != "no-fish") else usual
    if is_log:
        logged = rows.assign(reviewed=rows["reviewed"].fillna(usual).mask(no_data, 0))[rows["timed"]]
        slots = slots[(slots >= start.min()) & (slots <= start.max())]
        working = _reviewed(logged, start).reindex(slots).fillna(unlisted)
    else:
        working = _listed_effort(rows, slots, step, usual).where(slots.normalize().isin(days), unlisted)
    # A note of no data is about its whole day where it has no time, and nothing else was entered that day.
    is_entry = has_fish(rows) | rows["says_no_fish"].astype(bool)
    lost_days = days[no_data & ~(rows["timed"] & is_log) & ~days.isin(days[is_entry])]
    count = rows["fish"].groupby(start).sum().reindex(slots, fill_value=0.0)
    periods = pd.DataFrame(
        {
            "end": slots + step,
            "count": count,
            "working": working.mask(slots.normalize().isin(lost_days), 0),
            "is_record": True,
        }
    )
    is_sampled = settings.part_periods == "sampled" or (settings.part_periods is None and (stated < 1).any())
    return Listed(periods, unlisted, bool(is_sampled))
