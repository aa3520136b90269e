"""A season's fish, day by day."""

import numpy as np
import pandas as pd

from reddbook.exhibits import PERCENT, TEXT, Column, Table, fixed, percent
from reddbook.kinds.weir.classes import by_day
from reddbook.kinds.weir.passage import Passage
from reddbook.methods.repeats import spells

_FEWEST_JOINED = 3
_SUMMED = ["count", "expanded", "variance", "filled", "fish", "jacks", "clipped"]


def _days(passage: Passage) -> pd.DataFrame:
    season, daily = passage.season, passage.daily
    classes = by_day(season).reindex(columns=["jacks", "clipped"])
    watched = sum(ladder.days["watched"] for ladder in season.ladders) / len(season.ladders)
    days = pd.concat([daily, classes], axis=1).assign(date=daily.index, missed=season.missed, watched=watched)
    is_counted = sum(ladder.days["working"] for ladder in season.ladders) > 0
    is_filled = np.any([ladder.days["source"] != "" for ladder in passage.ladders], axis=0)
    # A day with no data is not a day with no fish.
    is_known = is_counted | (days["count"] != 0)
    days.loc[~is_known, ["count", "expanded", "jacks", "clipped"]] = np.nan
    days.loc[~is_known & ~is_filled, ["filled", "fish"]] = np.nan
    return days.assign(cumulative=days["fish"].cumsum().ffill()).set_axis(daily.index.strftime("%Y-%m-%d"))


def _joined(days: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """A row for each spell of days with no fish, in place of its days, whose ids come second."""
    rows, hidden = {}, []
    is_empty = ~(days["fish"].abs() >= 0.5) & ~(days["count"].abs() > 0)
    for alike in (is_empty & days["count"].isna(), is_empty & days["count"].notna()):
        for first, end in spells(alike.to_numpy()):
            if end - first >= _FEWEST_JOINED:
                own = days.iloc[first:end]
                label = f"{own['date'].iloc[0].day} {own['date'].iloc[0]:%b} to {TEXT(own['date'].iloc[-1])}"
                last = {
                    "date": label,
                    **own[["missed", "watched"]].mean(),
                    "cumulative": own["cumulative"].iloc[-1],
                }
                rows[f"{own.index[0]}-to-{own.index[-1]}"] = dict(own[_SUMMED].sum(min_count=1)) | last
                hidden += list(own.index)
    frame = days.astype({"date": object})
    return pd.concat(
        [frame, pd.DataFrame.from_dict(rows, orient="index")]
    ).sort_index() if rows else frame, hidden


def daily_counts(passage: Passage) -> Table | None:
    if passage.why_none:
        return None
    season, days = passage.season, _days(passage)
    frame, hidden = _joined(days)
    frame.loc["total", ["date", *_SUMMED]] = ["Total", *days[_SUMMED].sum(min_count=1)]
    whole = days["fish"].sum()
    frame = frame.assign(
        se=frame["variance"].where(frame["count"].notna()) ** 0.5, share=frame["cumulative"] / whole
    )
    has_gaps = bool(season.missed.any())
    columns = [
        (Column("date", "Date", TEXT), True),
        (Column("missed", "Time missed", percent(0), missing=""), has_gaps and not season.is_sampled),
        (Column("watched", "Time watched", percent(0), missing=""), season.is_sampled),
        (Column("count", "Counted"), True),
        (Column("jacks", "Jacks", spanner="Among those"), days["jacks"].notna().any()),
        (Column("clipped", "Clipped", spanner="Among those"), days["clipped"].notna().any()),
        (Column("expanded", "Fish", spanner="Between samples"), season.is_sampled),
        (Column("se", "Standard error", fixed(1), "Between samples"), season.is_sampled),
        (Column("filled", "Imputed"), has_gaps),
        (Column("fish", "Total"), has_gaps or season.is_sampled),
        (Column("cumulative", "Fish", spanner="Cumulative", missing=""), True),
        (Column("share", "Share", PERCENT, "Cumulative", missing=""), whole > 0 and not passage.is_minimum),
    ]
    notes = ["Counts are net of fish moving downstream."]
    if days["count"].isna().any():
        notes.append("A dash marks time that was not counted.")
    if season.settings.spreads_counts:
        notes.append("A count that covers several days is divided evenly among them.")
    if has_gaps or season.is_sampled or season.settings.spreads_counts:
        notes.append("Estimates are rounded, so they may not add up to the totals.")
    if season.chapter.has("trap_checks"):
        notes.append("No allowance is made here for detection.")
    caption = f"Fish passing the station on each day, {season.stock.season(season.year)}."
    shown = [column for column, is_shown in columns if is_shown]
    return Table("daily-counts", caption, frame, shown, notes, totals=["total"], unprinted=hidden)
