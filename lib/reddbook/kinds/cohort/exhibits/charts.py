"""The panels that the figures are made of."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits.charts import Axis, base
from reddbook.exhibits.theme import WIDTH

_GUTTER = 62  # the room that a second column's axis takes


def _points(rows: pd.DataFrame, whole: pd.DataFrame, x: str, y: Axis, width: int) -> Any:
    """Points with limits by year, side by side for each `series`. `whole` is every panel's rows."""
    names = list(whole["series"].unique())
    offsets = {name: (at - (len(names) - 1) / 2) * 0.6 / len(names) for at, name in enumerate(names)}
    rows = rows.assign(x=rows["year"] + rows["series"].map(offsets))
    details = [
        Axis(name, name.title(), y.format)
        for name in ("median", "lower", "upper")
        if rows[name].notna().all()
    ]
    plotted = rows[["x", "year", "series", "complete", "mean", "median", "lower", "upper"]]
    first, last = int(whole["year"].min()), int(whole["year"].max())
    ticks = list(range(first, last + 1, 1 + (last - first) * 36 // width))
    scale = {"domain": [first - 0.6, last + 0.6], "nice": False}
    legend: dict[str, Any] = {"title": None, "scale": {"domain": names}}
    if len(names) < 2:
        legend["legend"] = None
    chart = base(plotted, Axis("year", x), Axis("series", "Series"), y, *details).encode(
        x=alt.X("x:Q", title=x, scale=scale, axis={"format": "d", "values": ticks}),
        color=alt.Color("series:N", **legend),
    )
    limits = chart.mark_rule(strokeWidth=1.2).encode(
        y=y._replace(column="lower").quantity(alt.Y), y2="upper:Q"
    )
    points = chart.encode(y=y.quantity(alt.Y), shape=alt.Shape("series:N", **legend))
    layers = [limits, points.transform_filter("datum.complete").mark_point(size=36)]
    if not rows["complete"].all():
        incomplete = points.transform_filter("!datum.complete")
        layers.append(incomplete.mark_point(size=30, filled=False, strokeWidth=1.2))
    return alt.layer(*layers)


def points_with_limits(
    panels: Mapping[str, tuple[pd.DataFrame, Axis]],
    x: str,
    *,
    height: int,
    columns: int = 1,
    shared_y: bool = True,
) -> Any:
    """`panels` has the rows and the vertical axis of each, by its title."""
    whole = pd.concat(rows for rows, _ in panels.values())
    width = (WIDTH - _GUTTER * (columns - 1)) // columns
    drawn = [
        _points(rows, whole, x, y, width).properties(width=width, height=height, title=alt.Title(title))
        for title, (rows, y) in panels.items()
        if len(rows)
    ]
    grid = alt.concat(*drawn, columns=columns, spacing=14)
    return grid.resolve_scale(y="shared" if shared_y else "independent")


def paired_bars(rows: pd.DataFrame, whole: pd.DataFrame, states: list[str], title: str) -> Any:
    """For each run, a bar of stacked ages in each of two `states`; the first is pale. `whole` is every panel's rows."""
    age, share = Axis("label", ""), Axis("mean", "Share of the run", ".0%")
    plotted = rows[["year", "state", "label", "age", "mean"]]
    chart = base(plotted, Axis("year", "Run"), Axis("state", "Run shown"), age, share, height=130)
    bars = chart.mark_bar().encode(
        x=alt.X("year:O", title="Run year", scale={"paddingInner": 0.25}),
        xOffset=alt.XOffset("state:N", sort=states),
        y=share.quantity(alt.Y, scale={"domain": [0, 1]}),
        color=age.legend(alt.Color, whole),
        opacity=alt.Opacity("state:N", title=None, scale={"domain": states, "range": [0.5, 1]}),
        order="age:Q",
    )
    return bars.properties(title=alt.Title(title))


def lines_of_change(rows: pd.DataFrame, x: str, assumptions: list[str], title: str) -> Any:
    """A half-width panel with a line for each `series`. `assumptions` are the series of all the panels."""
    legend: dict[str, Any] = {"title": None, "scale": {"domain": assumptions}, "legend": {"columns": 3}}
    chart = base(
        rows, Axis("year", x, "d"), Axis("series", "Assumption"), Axis("mean", "Change", ".5f")
    ).encode(
        x=alt.X(
            "year:Q",
            title=x,
            axis={"format": "d", "tickCount": 4, "tickMinStep": 1},
            scale={"zero": False, "nice": False, "padding": 8},
        ),
        y=alt.Y("mean:Q", title="Change", axis={"format": "~f", "tickCount": 3}),
        color=alt.Color("series:N", **legend),
    )
    points = chart.mark_point(size=22).encode(shape=alt.Shape("series:N", **legend))
    layered = alt.layer(chart.mark_line(strokeWidth=1.2), points)
    return layered.properties(width=(WIDTH - _GUTTER) // 2 - 15, height=66, title=alt.Title(title))
