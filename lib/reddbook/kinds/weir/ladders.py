"""What one ladder counted on each day and in each hour, and for how much of it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.kinds.weir.listed_periods import Listed
from reddbook.kinds.weir.rows import DAY, HOUR
from reddbook.kinds.weir.sampling import expanded_days
from reddbook.methods.arrays import Floats

Span = tuple[pd.Timestamp, pd.Timestamp]  # the second is just past the end


@dataclass(frozen=True)
class Ladder:
    """`days` and `hours` have the net `count`, and the shares of each that were `working` and `missed`.

    The shares add to less than one only before the season's first record or after its last.
    `hours` is None where the records are daily. `causes` are the outage table's, by day.

    Where counts are a planned sample, `watched` is the share of the time that they cover. A day is then `working`
    for all the time that its samples stand for, and `days` has the fish `expanded` for that, with their `variance`,
    and the share of it that was `watched`.
    """

    name: str
    days: pd.DataFrame
    hours: pd.DataFrame | None
    causes: pd.Series
    watched: float | None = None

    @property
    def seen(self) -> pd.Series:
        """Each day's fish while it was working."""
        return self.days["count"] + self.days["expanded"]

    def over(self, dates: pd.DatetimeIndex) -> "Ladder":
        """On other dates. A day that it lacks was neither working nor missed."""
        return replace(self, days=self.days.reindex(dates, fill_value=0.0), causes=self.causes.reindex(dates))


def _seconds(times: pd.Series | pd.DatetimeIndex | list[pd.Timestamp], origin: pd.Timestamp) -> Floats:
    return np.asarray((pd.DatetimeIndex(times) - origin).total_seconds())


def _share_within(edges: Floats, spans: Floats) -> Floats:
    """How much of the time between each two edges lies in the spans, which do not overlap."""
    if not len(spans):
        return np.zeros(len(edges) - 1)
    spans = spans[np.argsort(spans[:, 0])]
    lengths = spans[:, 1] - spans[:, 0]
    elapsed = np.column_stack([lengths.cumsum() - lengths, lengths.cumsum()])
    return (np.diff(np.interp(edges, spans.ravel(), elapsed.ravel())) / np.diff(edges)).round(9)


def _periods(listed: Listed, dates: pd.DatetimeIndex, span: Span, outages: pd.DataFrame) -> pd.DataFrame:
    """The whole of the dates, cut into the periods that have a row and the hours or days between them.

    `start` and `length` are in hours.
    """
    own = listed.periods[listed.periods.index.normalize().isin(dates)]
    starts, ends = _seconds(own.index, dates[0]), _seconds(own["end"], dates[0])
    day, hour = DAY.total_seconds(), HOUR.total_seconds()
    grid = np.arange(0, len(dates) * day + 1, day if (ends - starts == day).all() else hour)
    is_inside = np.searchsorted(starts, grid, "left") > np.searchsorted(ends, grid, "right")
    edges = np.unique(np.concatenate([grid[~is_inside], starts, ends]))
    count, working = np.zeros(len(edges) - 1), np.full(len(edges) - 1, listed.unlisted)
    at = np.searchsorted(edges, starts)
    count[at], working[at] = own["count"], own["working"]
    inside = _share_within(edges, _seconds(list(span), dates[0])[None])
    out = _share_within(
        edges, np.column_stack([_seconds(outages[name], dates[0]) for name in ("start", "end")])
    )
    working = np.minimum(working, np.maximum(inside - out, 0))
    shares = {"working": working, "missed": inside - working}
    return pd.DataFrame(
        {"start": edges[:-1] / hour, "length": np.diff(edges) / hour, "count": count} | shares
    )


def _summed(periods: pd.DataFrame, index: pd.DatetimeIndex, hours: int) -> pd.DataFrame:
    slot, weight = (periods["start"] // hours).astype(int), periods["length"] / hours
    sums = {
        "count": periods["count"],
        "working": periods["working"] * weight,
        "missed": periods["missed"] * weight,
    }
    return pd.DataFrame(
        {name: np.bincount(slot, own, len(index)) for name, own in sums.items()}, index
    ).round(12)


def laid_out(name: str, listed: Listed, span: Span, outages: pd.DataFrame, shift_hours: int) -> Ladder:
    first, end = span[0].floor("D"), span[1].ceil("D")
    dates = pd.date_range(first, end, inclusive="left", unit="s")
    periods = _periods(listed, dates, span, outages)
    days, hours, watched = _summed(periods, dates, 24), None, None
    days = days.assign(expanded=0.0, variance=0.0, watched=days["working"])
    # A longer period tells nothing of its hours, which are then neither working nor missed.
    if len(short := periods[periods["length"] <= 1]):
        hours = _summed(short, pd.date_range(first, end, freq="h", inclusive="left", unit="s"), 1)
    if listed.is_sampled and days["working"].between(0, 1, inclusive="neither").any():
        sampled = expanded_days(periods, days, shift_hours)
        watched = float(days["working"].sum() / sampled["working"].sum())
        days = sampled
    causes = pd.Series(None, dates, dtype="str")
    for outage in outages.dropna(subset="cause").itertuples():
        causes[(dates + DAY > outage.start) & (dates < outage.end)] = outage.cause
    return Ladder(name, days, hours, causes, watched)
