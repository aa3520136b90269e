"""Figures of one season. Each is None when its data were not supplied."""

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.exhibits.charts import fitted_scatter, long, mortality_figure
from reddbook.kinds.carcass.schemas import GROUPS
from reddbook.kinds.carcass.season import Season

_BIN_CM = 2
# With fewer tags than this, a period's recovery rate is mostly noise.
_LEAST_TAGS = 10


def weekly_counts(season: Season) -> Figure:
    counts = season.weeks[["captured", "tagged"]].assign(recovered=season.recoveries.sum())
    frame = long(counts.rename(columns=str.title), "week")
    x = Axis("week", f"Survey {season.unit}")
    chart = charts.bars(frame, x, Axis("value", "Carcasses"), Axis("series", "Carcasses"), stacked=False)
    peak = extremes("The number captured", counts["captured"], at=f"in {season.unit}")
    caption = f"Carcasses captured, tagged and recovered in each survey {season.unit} of {season.year}."
    values = counts.rename(lambda week: f"week-{week}")
    return Figure(
        "weekly-counts", caption, chart.properties(height=150), f"Bar chart of counts. {peak}", values
    )


def length_frequency(found: Composition) -> Figure | None:
    rows, cutoff = found.lengths, found.jack_cutoff[0]
    if rows.empty:
        return None
    # Bins end on the cut-off, so that none holds both jacks and adults.
    offset = np.nan_to_num(cutoff) % _BIN_CM
    tops = (np.ceil((rows["fork_length"] - offset) / _BIN_CM) * _BIN_CM + offset).to_numpy()
    counts = pd.crosstab(tops, rows["group"].to_numpy()).rename_axis(columns=None)
    counts = counts[[group for group in GROUPS if group in counts]]
    stacked = long(counts.rename(columns=GROUPS), "top").assign(bottom=lambda frame: frame["top"] - _BIN_CM)
    stacked["high"] = stacked.groupby("top")["value"].cumsum()
    stacked["low"] = stacked["high"] - stacked["value"]
    series, fish = Axis("series", "Group"), Axis("value", "Carcasses")
    chart = (
        charts.base(stacked, series, Axis("top", "Up to (cm)"), fish, height=190)
        .mark_rect(stroke="white", strokeWidth=0.5)
        .encode(
            x=Axis("bottom", "Fork length (cm)").quantity(alt.X, scale={"zero": False}),
            x2="top:Q",
            y=fish._replace(column="high").quantity(alt.Y),
            y2="low:Q",
            color=series.legend(alt.Color, stacked),
        )
    )
    caption = f"Fork lengths of {len(rows):,} carcasses measured in {found.season.year}."
    if np.isfinite(cutoff):
        line = alt.Chart(pd.DataFrame({"bottom": [cutoff]})).mark_rule(strokeDash=[4, 3]).encode(x="bottom:Q")
        chart, caption = alt.layer(chart, line), f"{caption} The dashed line is the jack cut-off."
    low, middle, high = map(fixed(0), rows["fork_length"].quantile([0, 0.5, 1]))
    alt_text = f"Histogram of fork length, from {low} to {high} cm, with a median of {middle} cm."
    return Figure("length-frequency", caption, chart, alt_text, counts.rename(lambda top: f"to-{top:g}-cm"))


def weekly_mortality(found: Composition) -> Figure | None:
    if found.weekly_spawning.empty:
        return None
    females = "fresh females" if found.graded else "females"
    when = f"among {females} in {found.season.year}"
    return mortality_figure(
        "pre-spawn-mortality", found.weekly_spawning, "survey period", when, found.season.settings
    )


def recovery_against_flow(escapement: Escapement) -> Figure | None:
    season = escapement.season
    if "flow" not in season.conditions:
        return None
    points = escapement.weekly[["recovery_rate"]].assign(flow=season.conditions["flow"])
    points = points[season.weeks["tagged"].shift() >= _LEAST_TAGS].dropna()
    if len(points) < 3 or not points["recovery_rate"].any():
        return None
    x, y = (
        Axis("flow", f"Flow ({season.settings.flow_unit})"),
        Axis("recovery_rate", "Tags recovered (%)", ".1%"),
    )
    chart = fitted_scatter(points, x, y, Axis("period", f"Survey {season.unit}"), None).properties(height=190)
    rates = extremes("The recovery rate", points["recovery_rate"], PERCENT, f"in {season.unit}")
    caption = (
        f"The share of the previous {season.unit}'s tags recovered in each numbered {season.unit} of {season.year},"
        f" against flow. Releases of fewer than {_LEAST_TAGS} tags are not shown."
    )
    values = points.rename(lambda week: f"week-{week}")
    return Figure("period-recovery-against-flow", caption, chart, f"Scatter plot. {rates}", values)
