"""The colors, panel titles and box plots that the otolith figures share."""

from itertools import cycle
from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits.charts import Axis, base
from reddbook.exhibits.theme import BLUE, ORANGE, PALETTE, WIDTH
from reddbook.kinds.otolith.collection import Collection

QUANTILES = {"least": 0, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75, "greatest": 1}
_ORIGIN_COLORS = {"natural": ORANGE, "hatchery": BLUE}


def habitat_colors(collection: Collection) -> dict[str, str]:
    return dict(zip([*collection.life_histories, collection.ocean.id], cycle(PALETTE), strict=False))


def lettered(place: int, title: str, panels: int) -> Any:
    """A panel's title."""
    text = f"{chr(ord('a') + place)}) {title}" if panels > 1 else title
    return alt.Title(text)


def by_origin(collection: Collection, channel: Any, **options: Any) -> Any:
    scale = {"domain": [origin.title() for origin in collection.origins]}
    if channel is alt.Color:
        scale["range"] = [_ORIGIN_COLORS[origin] for origin in collection.origins]
    return channel("origin:N", title="Origin", scale=scale, **options)


def padding(categories: int) -> dict[str, Any]:
    """It keeps a category's marks together when there are few categories."""
    inner = max(0.3, 1 - 80 * categories / WIDTH)
    return {"paddingInner": inner, "paddingOuter": inner / 2}


def quartiles(rows: pd.DataFrame, group: str, value: str) -> pd.DataFrame:
    """A row for each group and origin, named for both."""
    grouped = rows.dropna(subset=value).groupby([group, "origin"])[value]
    frame = pd.DataFrame(
        {name: grouped.quantile(at) for name, at in QUANTILES.items()} | {"fish": grouped.size()}
    )
    return frame.reset_index().set_axis([f"{origin}-{key}" for key, origin in frame.index])


def box_plots(
    collection: Collection, frame: pd.DataFrame, x: Axis, title: str, *, from_zero: bool, height: int
) -> Any:
    """`frame` is from `quartiles`, and `title` is that of the vertical axis."""
    frame = frame.assign(origin=frame["origin"].str.title())
    tips = [Axis(name, name.replace("_", " ").capitalize()) for name in ("origin", "fish", *QUANTILES)]
    chart = base(frame, x, *tips, height=height).encode(
        x=x.category(alt.X, scale=padding(frame[x.column].nunique())),
        xOffset=by_origin(collection, alt.XOffset),
    )
    color = by_origin(collection, alt.Color, legend={"symbolType": "square"})

    def y(column: str) -> Any:
        return Axis(column, title).quantity(alt.Y, scale={"zero": from_zero})

    width = min(34, 0.28 * WIDTH / frame[x.column].nunique())
    return alt.layer(
        chart.mark_rule(strokeWidth=1.2).encode(y=y("least"), y2="greatest:Q", color=color),
        chart.mark_bar(size=width).encode(y=y("lower_quartile"), y2="upper_quartile:Q", color=color),
        chart.mark_tick(size=width, color="black", thickness=2, opacity=1).encode(y=y("median")),
    )
