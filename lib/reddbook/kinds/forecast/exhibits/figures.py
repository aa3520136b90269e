"""The figures of next season's forecast."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import BLUE, GREY, ORANGE, VERMILION
from reddbook.kinds.forecast.outlook import Outlook
from reddbook.methods.control_rule import ControlRule


def _fish(outlook: Outlook, column: str) -> Axis:
    return Axis(column, f"{outlook.returns.name.capitalize()} (fish)")


def _logarithmic(axis: Axis, channel: Any, values: pd.Series) -> Any:
    low, high = values.min() / 1.25, values.max() * 1.25
    steps = (1, 2, 5) if high / low > 8 else (1, 1.5, 2, 3, 5, 7)
    ticks = [
        step * 10.0**power for power in range(-3, 12) for step in steps if low <= step * 10.0**power <= high
    ]
    scale = {"type": "log", "domain": [low, high], "nice": False}
    return channel(
        f"{axis.column}:Q",
        title=axis.title,
        scale=scale,
        axis={"values": ticks, "tickCount": len(ticks) + 1, "labelExpr": "format(datum.value, ',~f')"},
    )


def siblings(outlook: Outlook) -> Figure | None:
    made, age = outlook.forecasts.get("aggregate"), outlook.settings.jack_age
    if made is None:
        return None
    fit, latest = made.fits[age], outlook.returns.jacks[outlook.year - 1]
    points = fit.pairs[["younger", "older"]].set_axis(["jacks", "adults"], axis=1)
    coming = pd.DataFrame({"jacks": latest, "adults": made.estimate.value}, index=[outlook.year])
    frame = pd.concat([points, coming]).rename_axis("year").reset_index()
    frame["series"] = np.where(frame["year"] < outlook.year, "Past years", f"Forecast for {outlook.year}")
    x, y = Axis("jacks", f"Age-{age} return the year before (fish)"), _fish(outlook, "adults")
    ends = pd.DataFrame({"jacks": [frame["jacks"].min(), frame["jacks"].max()]})
    ends["adults"] = ends["jacks"].map(fit.line)
    position = {
        "x": _logarithmic(x, alt.X, frame["jacks"]),
        "y": _logarithmic(y, alt.Y, pd.concat([frame, ends])["adults"]),
    }
    series = Axis("series", "")
    dots = charts.base(frame, Axis("year", "Year"), x, y).encode(**position)
    chart = alt.layer(
        alt.Chart(ends).mark_line(color=GREY, strokeWidth=1.5).encode(**position),
        dots.mark_point().encode(
            color=series.legend(alt.Color, frame), shape=series.legend(alt.Shape, frame)
        ),
    )
    caption = "Adults against the jacks of the year before, on logarithmic scales, with the fitted line."
    if fit.rho_variance:
        caption += " The forecast is off the line by the error it carries forward."
    text = f"Scatter plot of {len(points)} years, with a line of slope {fixed(2)(fit.slope)}. "
    text += extremes(outlook.returns.name.capitalize(), points["adults"])
    return Figure("siblings", caption, chart, text, pd.concat([points, coming]))


def control_rule(outlook: Outlook, rule: ControlRule | None) -> Figure | None:
    if rule is None or not outlook.has_forecast:
        return None
    fish = outlook.reported.estimate
    corners = [abundance for abundance, _ in rule.breakpoints]
    end = max(1.15 * corners[-1], 1.05 * min(fish.upper, 3 * fish.value))
    grid = np.union1d(np.linspace(0, end, 121), corners)
    curve = pd.DataFrame({"abundance": grid, "rate": rule.rate(grid)})
    x, y = _fish(outlook, "abundance"), Axis("rate", "Allowed exploitation rate", ".1%")
    position = {"x": x.quantity(alt.X, scale={"domain": [0, end], "nice": False}), "y": y.quantity(alt.Y)}
    point = pd.DataFrame({"abundance": [fish.value], "rate": rule.rate([fish.value])}, index=["forecast"])
    band = pd.DataFrame({"abundance": [min(fish.lower, end)], "upper": [min(fish.upper, end)]})
    chart = alt.layer(
        alt.Chart(band).mark_rect(color=ORANGE, opacity=0.18).encode(x=position["x"], x2="upper:Q"),
        alt.Chart(curve).mark_line(color=BLUE).encode(**position),
        charts.base(point, x, y).mark_point(color=VERMILION, size=90).encode(**position),
    )
    caption = (
        f"The harvest control rule. The point is the forecast for {outlook.year}, and the band lies between "
        f"its {outlook.settings.confidence} prediction limits{', cut off at the right' if fish.upper > end else ''}."
    )
    text = (
        f"The allowed rate rises with abundance from zero to {PERCENT(rule.maximum_rate)}, with two level steps. "
        f"At the forecast it is {PERCENT(point['rate'].iloc[0])}."
    )
    values = pd.DataFrame(rule.breakpoints, columns=["abundance", "rate"]).rename(index="corner-{}".format)
    return Figure("control-rule", caption, chart, text, pd.concat([values, point]))


def history(outlook: Outlook) -> Figure:
    model, fish = outlook.settings.model, outlook.reported.estimate
    past = outlook.hindcasts[outlook.hindcasts["model"] == model].set_index("year")
    made = pd.DataFrame(
        {"forecast": fish.value, "lower": fish.lower, "upper": fish.upper}, index=[outlook.year]
    )
    made = pd.concat([past[made.columns], made]).astype(float)
    observed = outlook.returns.adults.loc[outlook.returns.adults.first_valid_index() : outlook.year - 1]
    long = pd.concat(
        [
            observed.to_frame("fish").assign(series="Observed"),
            made.rename(columns={"forecast": "fish"}).assign(series="Forecast"),
        ]
    )
    long = long.rename_axis("year").reset_index()
    long.loc[long["fish"] <= 0, "fish"] = np.nan
    y, series = _fish(outlook, "fish"), Axis("series", "")
    span = long[["fish", "lower", "upper"]].stack().dropna()
    x = alt.X(
        "year:Q",
        title="Year",
        axis={"format": "d", "tickMinStep": 1},
        scale={"zero": False, "nice": False, "padding": 10},
    )
    chart = charts.base(long, Axis("year", "Year"), series, y).encode(
        x=x, color=series.legend(alt.Color, long)
    )
    height = _logarithmic(y, alt.Y, span)
    layers = [
        chart.mark_rule(strokeWidth=1.5).encode(
            y=_logarithmic(y._replace(column="lower"), alt.Y, span), y2="upper:Q"
        ),
        chart.mark_line().transform_filter("datum.series == 'Observed'").encode(y=height),
        chart.mark_point(size=40).encode(y=height, shape=series.legend(alt.Shape, long)),
    ]
    caption = (
        f"The observed {outlook.returns.name} and the {model} model's forecasts, on a logarithmic scale. Each forecast "
        f"uses earlier years only; bars are {outlook.settings.confidence} prediction limits."
    )
    text = f"{extremes('The observed number', observed)} {extremes('The forecast', made['forecast'])}"
    return Figure(
        "history", caption, alt.layer(*layers), text, made.join(observed.rename("observed"), how="outer")
    )
