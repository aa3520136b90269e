"""Figures of the distribution along the river. Each is None when its data were not supplied."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, Figure, Format, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import GREY, WIDTH
from reddbook.kinds.carcass.exhibits.charts import long, yearly_panels
from reddbook.kinds.carcass.reaches import Reaches

_REACH = Axis("reach", "Reach")


def _extreme_reaches(what: str, wide: pd.DataFrame, form: Format) -> str:
    if len(wide.columns) > 1:
        what += ", averaged over the years,"
    return extremes(what, wide.mean(axis=1), form, "in reach")


def _panels_across(names: pd.Index) -> int:
    """Many reaches, or long names, need wider panels."""
    if len(names) > 20:
        return 1
    return 2 if len(names) > 10 or max(map(len, names)) > 2 else 4


def carcasses(reaches: Reaches) -> Figure | None:
    """Density where every reach has a length, or else counts."""
    counts = reaches.carcasses
    if counts.empty:
        return None
    density = reaches.density(counts)
    wide, title = (density, "Carcasses per km") if len(density) == len(counts) else (counts, "Carcasses")
    across = _panels_across(wide.index)
    chart = yearly_panels(long(wide, "reach"), _REACH, Axis("value", title, ",.1f"), list(wide.index), across)
    caption = f"{'Density' if wide is density else 'Number'} of new carcasses in each reach."
    alt_text = f"Bar chart by reach. {_extreme_reaches(title, wide, COUNT)}"
    return Figure("carcasses-by-reach", caption, chart, alt_text, wide.add_prefix("reach-", axis=0))


def _live_and_redds(
    name: str, caption: str, wides: dict[str, pd.DataFrame], value: Axis, form: Format
) -> Figure | None:
    wides = {what: wide for what, wide in wides.items() if wide.notna().any(axis=None)}
    if not wides:
        return None
    frame = pd.concat(long(wide, "reach").assign(what=what) for what, wide in wides.items())
    order, years = list(dict.fromkeys(frame["reach"])), frame["series"].nunique()
    year, what = Axis("series", "Year"), Axis("what", "Count of")
    chart: Any = charts.base(frame, what, _REACH, year, value)
    if years == 1 or len(order) > 8:
        chart = chart.mark_bar().encode(
            y=alt.Y("reach:N", title="Reach", sort=order),
            x=value.quantity(alt.X),
            yOffset=what.category(alt.YOffset),
            color=what.legend(alt.Color, frame),
        )
        across = min(years, 3)
        chart = chart.properties(width=(WIDTH - 110) // across, height=22 * len(order))
        chart = chart.facet(alt.Facet("series:O", title=None), columns=across)
    else:
        by_reach = {"color": _REACH.legend(alt.Color, frame), "shape": _REACH.legend(alt.Shape, frame)}
        chart = chart.encode(x=alt.X("series:O", title="Year"), y=value.quantity(alt.Y))
        chart = alt.layer(
            chart.mark_line().encode(color=by_reach["color"]), chart.mark_point().encode(**by_reach)
        )
        chart = chart.properties(width=(WIDTH - 20) // len(wides), height=190)
        chart = chart.facet(alt.Facet("what:N", title=None), columns=2)
    alt_text = "Chart by reach and year. " + " ".join(
        _extreme_reaches(f"The value for {key.lower()}", wide, form) for key, wide in wides.items()
    )
    values = pd.concat(
        [wide.add_prefix(f"{key.lower().replace(' ', '-')}-") for key, wide in wides.items()], axis=1
    )
    return Figure(name, caption, chart, alt_text, values.add_prefix("reach-", axis=0))


def spawner_shares(reaches: Reaches) -> Figure | None:
    shares = {
        what: wide / wide.sum() for what, wide in (("Live fish", reaches.live_fish), ("Redds", reaches.redds))
    }
    caption = "Each reach's share of the live fish and redds counted in a season."
    return _live_and_redds(
        "spawner-shares", caption, shares, Axis("value", "Share of the count (%)", ".1%"), PERCENT
    )


def spawner_density(reaches: Reaches) -> Figure | None:
    wides = {"Live fish": reaches.density(reaches.live_fish), "Redds": reaches.density(reaches.redds)}
    caption = "Density of the live fish and redds counted in each reach."
    return _live_and_redds("spawner-density", caption, wides, Axis("value", "Count per km", ",.1f"), fixed(1))


def ratios_downstream(reaches: Reaches) -> Figure | None:
    means, curve = reaches.mean_ratios.dropna(subset="distance"), reaches.decay
    if len(means) < 2:
        return None
    x, y = Axis("distance", "Distance downstream (km)", ".1f"), Axis("ratio", "Females per redd", ".1f")
    points = charts.base(means.reset_index(), _REACH, x, y).encode(x=x.quantity(alt.X))
    layers = [
        points.mark_rule(strokeWidth=1.5).encode(y=y._replace(column="lower").quantity(alt.Y), y2="upper:Q"),
        points.mark_point().encode(y=y.quantity(alt.Y)),
        points.mark_text(dx=8, dy=-8, align="left").encode(y=y.quantity(alt.Y), text="reach:N"),
    ]
    if curve:
        along = np.linspace(0, means["distance"].max(), 40)
        fitted = alt.Chart(pd.DataFrame({"distance": along, "ratio": curve(along)}))
        layers.insert(
            0, fitted.mark_line(color=GREY, strokeWidth=1.5).encode(x=x.quantity(alt.X), y=y.quantity(alt.Y))
        )
    fit = ", with the exponential fit" if curve else ""
    caption = f"Mean females per redd in each reach against distance downstream{fit}."
    alt_text = f"Points with limits. {extremes('The ratio', means['ratio'], fixed(1), 'in reach')}"
    return Figure(
        "females-per-redd-downstream",
        caption,
        alt.layer(*layers),
        alt_text,
        means.add_prefix("reach-", axis=0),
    )
