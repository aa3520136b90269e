"""The figures across seasons."""

from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import TEXT, Figure, charts, fixed, listed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import PALETTE
from reddbook.kinds.weir.exhibits.charts import DATE, date_axis, dated
from reddbook.kinds.weir.exhibits.tables import total_rows
from reddbook.kinds.weir.history import History
from reddbook.kinds.weir.rows import DAY
from reddbook.methods.run_timing import cumulative_share, percentile_date
from reddbook.paths import slug

_SEASON = Axis("year", "Season")
_SEASONS_SHOWN = 6  # more lines than this cannot be told apart
_DASHES = [[1, 0], [6, 2], [2, 2], [8, 2, 2, 2], [4, 4], [1, 3]]
_AGAINST = {
    "hours": Axis("hours", "Length of trapping period (h)", ".1f"),
    "trap": Axis("trap", "Fish in the trap"),
}


def count_errors(history: History, against: str) -> Figure | None:
    """`against` is "hours" or "trap"."""
    x, frame = _AGAINST[against], history.trap_checks[[against, "error"]].dropna()
    if frame.empty:
        return None
    zero = pd.DataFrame({against: [0, frame[against].max()], "error": 0})
    chart = charts.scatter(frame, x, Axis("error", "Counter less trap (fish)"), fitted=zero)
    what = "length of the trapping period" if against == "hours" else "number of fish trapped"
    text = "Scatter plot. " + extremes("The error", frame["error"], at="in period")
    return Figure(f"error-by-{against}", f"The counter's error against the {what}.", chart, text, frame)


def all_count_errors(history: History) -> list[Figure]:
    """Against each measure that the trap checks give."""
    return [figure for against in _AGAINST if (figure := count_errors(history, against))]


def passage(history: History) -> Figure | None:
    frame = total_rows(history)[["estimate", "lower", "upper"]].dropna(subset="estimate")
    if len(frame) < 2:
        return None
    chart = charts.intervals(frame.assign(year=frame.index), _SEASON, Axis("estimate", "Passage (fish)"))
    limits = f", with {history.settings.confidence} limits" if frame["lower"].notna().any() else ""
    text = "Points by season. " + extremes("Passage", frame["estimate"])
    cut = [year for year in frame.index if history.is_minimum(year)]
    minimum = f" It is a minimum in {listed(cut)}." if cut else ""
    return Figure("passage-by-season", f"Passage in each season{limits}.{minimum}", chart, text, frame)


def _overlaid(
    history: History, series: dict[int, pd.Series], y: Axis, *, from_zero: bool
) -> tuple[Any, pd.DataFrame, str]:
    """A line a season on one calendar, the values plotted, and what the caption should add."""
    years = list(series)[-_SEASONS_SHOWN:]
    pieces = []
    for year in years:
        days = series[year].index
        piece = dated(series[year].to_frame(y.column), days)
        same_day = history.settings.opening(years[-1]) + (days - history.settings.opening(year))
        event = days.isin([event.time.normalize() for event in history.events[year]])
        pieces.append(
            piece.assign(id=piece["day"], day=same_day.strftime("%Y-%m-%d"), year=year, event=event)
        )
    frame = pd.concat(pieces, ignore_index=True)
    position = {
        "x": date_axis(pd.Timestamp(frame["day"].min()), pd.Timestamp(frame["day"].max()) + DAY),
        "y": y.quantity(alt.Y, scale={"zero": from_zero}),
    }
    legend = {"symbolType": "stroke", "symbolSize": 400}
    color = alt.Color(
        "year:N", title=_SEASON.title, legend=legend, scale={"domain": years, "range": list(PALETTE)}
    )
    dash = alt.StrokeDash("year:N", title=_SEASON.title, scale={"domain": years, "range": _DASHES})
    layers = [
        charts.base(frame, _SEASON)
        .mark_line(strokeWidth=1.6)
        .encode(color=color, strokeDash=dash, **position)
    ]
    marked = frame[frame["event"]].dropna()
    if len(marked):
        points = charts.base(marked, DATE, y).mark_point(filled=False, size=70, strokeWidth=1.5)
        layers.append(points.encode(color=color, **position))
    more = f" The last {len(years)} seasons are shown." if len(years) < len(series) else ""
    more += " Circles mark flow events." if len(marked) else ""
    return alt.layer(*layers), frame.set_index("id")[[y.column]], more


def cumulative(history: History) -> Figure:
    shares = {year: cumulative_share(each.daily["fish"]) for year, each in history.timed.items()}
    y = Axis("share", "Share of season's passage", ".0%")
    chart, values, more = _overlaid(history, shares, y, from_zero=True)
    medians = listed(TEXT(percentile_date(each.daily["fish"], 0.5)) for each in history.timed.values())
    text = f"A cumulative curve for each season. Half of the fish had passed by {medians}."
    if cut := [year for year in shares if history.is_minimum(year)]:
        more += f" Part of the run was missed in {listed(cut)}, so the shares are of the rest."
    return Figure("cumulative", f"Cumulative passage in each season.{more}", chart, text, values)


def conditions(history: History) -> list[Figure]:
    """One for each gauge and variable."""
    figures = []
    for label, gauge in {gauge.label: gauge for found in history.gauges.values() for gauge in found}.items():
        series = {
            year: each.days for year, found in history.gauges.items() for each in found if each.label == label
        }
        y = Axis("value", f"{gauge.variable.capitalize()} ({gauge.unit})", ",.1f")
        chart, values, more = _overlaid(history, series, y, from_zero=gauge.variable != "temperature")
        text = "A line for each season. " + extremes(label, values["value"], fixed(1), "on")
        caption = f"Daily mean {gauge.variable} at {gauge.name} in each season.{more}"
        figures.append(Figure(slug(f"{gauge.variable}-{gauge.name}"), caption, chart, text, values))
    return figures


def comparison(history: History) -> Figure:
    both = history.comparison
    frame = pd.concat(
        both[[key, f"{key}_lower", f"{key}_upper"]]
        .set_axis(["estimate", "lower", "upper"], axis=1)
        .assign(source=name, year=both.index)
        for key, name in {"weir": "Weir", "survey": "Carcass survey"}.items()
    )
    chart = charts.intervals(frame, _SEASON, Axis("estimate", "Fish"), Axis("source", "Estimate"))
    text = [extremes("The weir's estimate", both["weir"]), extremes("The survey's", both["survey"])]
    caption = (
        f"Weir and carcass survey estimates, with {history.settings.confidence} limits where they are known."
    )
    return Figure("weir-and-survey", caption, chart, " ".join(["Points by season.", *text]), both.iloc[:, :6])
