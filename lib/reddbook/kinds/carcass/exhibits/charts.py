"""Chart forms that several carcass figures share."""

from collections.abc import Callable, Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import WIDTH
from reddbook.kinds.carcass.settings import CarcassSettings


def long(frame: pd.DataFrame, index: str) -> pd.DataFrame:
    """A wide frame as the columns `index`, series and value."""
    return (
        frame.rename_axis(index=index)
        .reset_index()
        .melt(index, var_name="series", value_name="value")
        .dropna()
    )


def yearly_panels(frame: pd.DataFrame, x: Axis, y: Axis, order: Sequence[Any], most_across: int) -> Any:
    """A bar chart for each year in the column `series`."""
    across = min(frame["series"].nunique(), most_across)
    return (
        charts.base(frame, Axis("series", "Year"), x, y)
        .mark_bar()
        .encode(x=alt.X(f"{x.column}:O", title=x.title, sort=list(order)), y=y.quantity(alt.Y))
        .properties(width=(WIDTH - 12 * across) // across, height=125)
        .facet(alt.Facet("series:O", title=None), columns=across, spacing=14)
    )


def fitted_scatter(
    points: pd.DataFrame, x: Axis, y: Axis, label: Axis, curve: Callable[[Any], Any] | None
) -> Any:
    """The index of `points` labels them."""
    along = np.linspace(points[x.column].min(), points[x.column].max(), 40)
    fitted = pd.DataFrame({x.column: along, y.column: curve(along)}) if curve else None
    chart = charts.scatter(points.rename_axis(label.column).reset_index(), x, y, label, fitted)
    chart.layer[0].encoding.x.scale = alt.Scale(zero=False, padding=20)
    return chart


def mortality_figure(
    name: str, weeks: pd.DataFrame, unit: str, when: str, settings: CarcassSettings
) -> Figure:
    values = weeks[["females", "mortality", "lower", "upper"]]
    x, y = Axis("week", unit.capitalize()), Axis("mortality", "Unspawned females (%)", ".1%")
    chart = charts.intervals(values.rename_axis("week").reset_index(), x, y)
    alt_text = (
        f"Points with limits. {extremes('Pre-spawn mortality', weeks['mortality'], PERCENT, f'in {unit}')}"
    )
    caption = f"Pre-spawn mortality by {unit}, {when}, with {settings.confidence} limits."
    return Figure(
        name, caption, chart.properties(height=170), alt_text, values.rename(lambda week: f"week-{week}")
    )
