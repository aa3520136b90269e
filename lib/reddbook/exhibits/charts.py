"""The chart forms that the kinds share. Each takes a long frame and returns an Altair chart."""

import json
from typing import Any, NamedTuple

import altair as alt
import pandas as pd

from reddbook.exhibits.theme import GREY, HEIGHT, WIDTH


class Axis(NamedTuple):
    """A column of the frame, its title with units, and a d3 number format such as ",.0f" or ".0%"."""

    column: str
    title: str
    format: str = ",.0f"

    def quantity(self, channel: Any, **options: Any) -> Any:
        # "~" drops trailing zeros, so the ticks of a narrow range stay distinct.
        ticks = "~%" if self.format.endswith("%") else "d" if self.format == "d" else ",~f"
        return channel(f"{self.column}:Q", title=self.title, axis={"format": ticks}, **options)

    def category(self, channel: Any, **options: Any) -> Any:
        """Categories keep the order of the frame's rows."""
        return channel(f"{self.column}:N", title=self.title, sort=None, **options)

    def legend(self, channel: Any, frame: pd.DataFrame) -> Any:
        """A stated domain keeps the frame's order, and lets colour and shape share one legend."""
        domain = frame[self.column].drop_duplicates().tolist()
        return channel(f"{self.column}:N", title=self.title, scale={"domain": domain})


def base(frame: pd.DataFrame, *axes: Axis | None, height: int = HEIGHT) -> Any:
    """A page-wide chart whose tooltips show the given axes."""
    lines = [
        f"{json.dumps(f'{axis.title}: ')} + "
        + (
            f"format(datum[{json.dumps(axis.column)}], {json.dumps(axis.format)})"
            if pd.api.types.is_float_dtype(frame[axis.column])
            else f"datum[{json.dumps(axis.column)}]"
        )
        for axis in axes
        if axis
    ]
    chart = alt.Chart(frame, width=WIDTH, height=height)
    return chart.transform_calculate(tip=" + '; ' + ".join(lines) or "''").encode(description="tip:N")


def _bounds(frame: pd.DataFrame, y: Axis) -> list[Axis]:
    return [Axis(name, f"{name.title()} limit", y.format) for name in ("lower", "upper") if name in frame]


def bars(frame: pd.DataFrame, x: Axis, y: Axis, series: Axis | None = None, stacked: bool = True) -> Any:
    """Bars by category, stacked or side by side by series."""
    ranked = frame.assign(rank=pd.factorize(frame[series.column])[0]) if series else frame
    chart = base(ranked, x, series, y).mark_bar().encode(x=x.category(alt.X), y=y.quantity(alt.Y))
    if series:
        layout = {"order": "rank:Q"} if stacked else {"xOffset": series.category(alt.XOffset)}
        chart = chart.encode(color=series.legend(alt.Color, frame), **layout)
    return chart


def intervals(frame: pd.DataFrame, x: Axis, y: Axis, series: Axis | None = None) -> Any:
    """Points by category, with bars between the frame's `lower` and `upper` columns."""
    # Left to itself, the axis would put the categories that have limits before those that have none.
    order: dict[str, Any] = {"domain": frame[x.column].drop_duplicates().tolist()}
    chart = base(frame, x, series, y, *_bounds(frame, y)).encode(x=x.category(alt.X, scale=order))
    points = chart.mark_point().encode(y=y.quantity(alt.Y))
    limits = chart.mark_rule(strokeWidth=1.5).encode(
        y=y._replace(column="lower").quantity(alt.Y), y2="upper:Q"
    )
    if not series:
        return alt.layer(limits, points)
    points = points.encode(shape=series.legend(alt.Shape, frame))
    sides = {"domain": frame[series.column].drop_duplicates().tolist()}
    apart = {"color": series.legend(alt.Color, frame), "xOffset": series.category(alt.XOffset, scale=sides)}
    room = order | {"paddingInner": 0.35, "paddingOuter": 0.2}
    return alt.layer(*(layer.encode(x=x.category(alt.X, scale=room), **apart) for layer in (limits, points)))


def lines(frame: pd.DataFrame, x: Axis, y: Axis, series: Axis | None = None) -> Any:
    """Lines through points over a numeric x, with a band where the frame has `lower` and `upper`."""
    chart = base(frame, x, series, y, *_bounds(frame, y))
    whole = {"tickMinStep": 1, "format": "d"} if x.format == "d" else {"format": ",~f"}
    scale = {"zero": False, "nice": False, "padding": 10}
    chart = chart.encode(x=alt.X(f"{x.column}:Q", title=x.title, axis=whole, scale=scale))
    chart = chart.encode(color=series.legend(alt.Color, frame)) if series else chart
    points = chart.mark_point(size=35).encode(y=y.quantity(alt.Y))
    layers = [chart.mark_line().encode(y=y.quantity(alt.Y))]
    layers.append(points.encode(shape=series.legend(alt.Shape, frame)) if series else points)
    if _bounds(frame, y):
        band = chart.mark_area(opacity=0.18).encode(
            y=y._replace(column="lower").quantity(alt.Y), y2="upper:Q"
        )
        layers.insert(0, band)
    return alt.layer(*layers)


def scatter(
    frame: pd.DataFrame, x: Axis, y: Axis, label: Axis | None = None, fitted: pd.DataFrame | None = None
) -> Any:
    """Points, each with its label, over a fitted curve that has the same x and y columns."""
    position = {"x": x.quantity(alt.X), "y": y.quantity(alt.Y)}
    points = base(frame, label, x, y).encode(**position)
    layers = [points.mark_point()]
    if label:
        layers.append(points.mark_text(dy=-10).encode(text=f"{label.column}:N"))
    if fitted is not None:
        layers.insert(0, alt.Chart(fitted).mark_line(color=GREY, strokeWidth=1.5).encode(**position))
    return alt.layer(*layers)
