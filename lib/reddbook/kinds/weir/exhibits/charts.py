"""Chart pieces with a calendar axis."""

from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import TEXT
from reddbook.exhibits.charts import Axis

DATE = Axis("date", "Date")


def dated(frame: pd.DataFrame, days: Any) -> pd.DataFrame:
    """With `day` for the axis and `date` for tooltips. Both are text, so no time zone can move them."""
    days = pd.DatetimeIndex(days)
    return frame.assign(day=days.strftime("%Y-%m-%d"), date=[TEXT(day) for day in days]).reset_index(
        drop=True
    )


def _tick_frequency(days: int) -> str:
    if days > 150:
        return "MS"  # the start of each month
    if days > 50:
        return "SMS"  # and its middle too
    return f"{days // 8 + 1}D"


def date_axis(first: pd.Timestamp, end: pd.Timestamp, labelled: bool = True, title: str = "Date") -> Any:
    ticks = pd.date_range(first, end, freq=_tick_frequency((end - first).days))
    milliseconds = [int(day.timestamp() * 1000) for day in (first, end, *ticks)]
    return alt.X(
        "day:T",
        title=title if labelled else None,
        scale={"type": "utc", "domain": milliseconds[:2]},
        axis={"format": "%-d %b", "values": milliseconds[2:], "labels": labelled, "labelFlush": False},
    )
