"""The tables and figures of next season's forecast."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, PERCENT, TEXT, Column, Figure, Table, charts, fixed, listed, percent
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import BLUE, GREY, ORANGE, VERMILION
from reddbook.kinds.forecast.outlook import NAIVE, Outlook
from reddbook.kinds.forecast.settings import MODEL_NAMES
from reddbook.methods.control_rule import ControlRule


def _fish(outlook: Outlook, column: str) -> Axis:
    return Axis(column, f"{outlook.returns.name.capitalize()} (fish)")


def _age(outlook: Outlook, age: int) -> str:
    pooled = age == outlook.settings.oldest_age
    return f"Age {age}{'+' if pooled else ''}"


def forecasts(outlook: Outlook) -> Table:
    settings, rows = outlook.settings, {}
    for model, made in outlook.forecasts.items():
        rate = outlook.allowed_rate(model)
        rows[model] = {"model": MODEL_NAMES[model], **vars(made.estimate)}
        rows[model] |= {f"rate_{name}": value for name, value in vars(rate).items()} if rate else {}
    limits = f"{settings.confidence} prediction limits"
    columns = [
        Column("model", "Model", TEXT),
        Column("forecast", "Forecast"),
        Column("lower", "Lower", spanner=limits),
        Column("upper", "Upper", spanner=limits),
    ]
    if settings.rule:
        headings = {"value": "At forecast", "lower": "At lower", "upper": "At upper"}
        columns += [
            Column(f"rate_{key}", name, PERCENT, "Allowed exploitation rate")
            for key, name in headings.items()
        ]
    frame = pd.DataFrame.from_dict(rows, orient="index").rename(columns={"value": "forecast"})
    several = len(rows) > 1
    caption = f"Forecast of the {outlook.returns.name} in {outlook.year}, in fish."
    caption += " The reported forecast is in bold." if several else ""
    return Table(
        "next-season", caption, frame, columns, bold=[(settings.model, "forecast")] if several else []
    )


def regressions(outlook: Outlook) -> Table:
    rows = {}
    for model, made in outlook.forecasts.items():
        for age, fit in made.fits.items():
            whole = model == "aggregate"
            rows[model if whole else f"age-{age + 1}"] = {
                "response": "All" if whole else _age(outlook, age + 1),
                "years": len(fit.pairs),
                "intercept": fit.intercept,
                "slope": fit.slope,
                "slope_se": np.sqrt(fit.covariance[1, 1]),
                "rho": fit.rho if fit.rho_variance else None,
                "sigma": fit.sigma,
                "latest": outlook.returns.at_age.loc[outlook.year - 1, age],
                "forecast": made.parts[age].value,
            }
    columns = [
        Column("response", "Adults", TEXT),
        Column("years", "Years"),
        Column("intercept", "Intercept", fixed(3)),
        Column("slope", "Slope", fixed(3)),
        Column("slope_se", "SE of slope", fixed(3)),
        Column("rho", "ρ", fixed(3)),
        Column("sigma", "σ", fixed(3)),
        Column(
            "latest",
            "Siblings",
            note=f"The return of {outlook.year - 1}: jacks for all adults, or else the age below.",
        ),
        Column("forecast", "Forecast"),
    ]
    caption = "The sibling regressions, in natural logarithms of fish, and the forecast from each."
    notes = [
        "SE is standard error, ρ the autocorrelation of the errors and σ the standard deviation of the noise."
    ]
    return Table("regressions", caption, pd.DataFrame.from_dict(rows, orient="index"), columns, notes)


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
    caption += " The forecast is off the line by the error it carries forward." if fit.rho_variance else ""
    text = f"Scatter plot of {len(points)} years, with a line of slope {fixed(2)(fit.slope)}. "
    text += extremes(outlook.returns.name.capitalize(), points["adults"])
    return Figure("siblings", caption, chart, text, pd.concat([points, coming]))


def control_rule(outlook: Outlook, rule: ControlRule) -> Figure:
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


def hindcasts(outlook: Outlook) -> Table:
    rule, rows = outlook.settings.rule, outlook.hindcasts
    frame = rows.groupby("year")[["observed"]].first()
    columns = [Column("year", "Year", LABEL), Column("observed", "Observed")]
    for model, own in rows.set_index("year").groupby("model", sort=False):
        frame[model], frame[f"{model}_error"] = own["forecast"], own["error"]
        name = f"{MODEL_NAMES[model]} model"
        columns += [
            Column(model, "Forecast", spanner=name),
            Column(f"{model}_error", "Error", percent(0), name),
        ]
    notes = ["Error is the forecast less the observed number, as a share of the observed number."]
    if rule and (model := outlook.settings.model) in frame:
        frame["forecast_rate"], frame["observed_rate"] = rule.rate(frame[model]), rule.rate(frame["observed"])
        columns += [
            Column("forecast_rate", "At forecast", percent(0), "Allowed rate"),
            Column("observed_rate", "At observed", percent(0), "Allowed rate"),
        ]
        notes.append(
            f"Rates apply the present control rule to the {model} forecast; they are not those adopted at the time."
        )
    caption = f"One-year-ahead hindcasts of the {outlook.returns.name}, in fish."
    return Table("hindcasts", caption, frame.assign(year=frame.index), columns, notes)


def skill(outlook: Outlook) -> Table:
    names = MODEL_NAMES | {NAIVE: "Same as the year before"}
    columns = [
        Column("model", "Model", TEXT),
        Column("years", "Years"),
        Column("rmsle", "RMSLE", fixed(3)),
        Column("log_error", "Mean log error", fixed(3)),
        Column("mape", "Mean absolute error", percent(0)),
        Column("too_high", "Years too high"),
        Column("covered", "Years within limits"),
    ]
    caption = "Errors of the hindcasts over the years that every row covers, beside those of repeating the year before."
    notes = [
        "RMSLE is root mean square log error. A negative mean log error means that forecasts were too high."
    ]
    return Table("skill", caption, outlook.skill.assign(model=outlook.skill.index.map(names)), columns, notes)


def returns(outlook: Outlook) -> Table:
    data = outlook.returns
    frame = data.at_age.rename(columns="age_{}".format).assign(adults=data.adults).dropna(how="all")
    columns = [
        Column("year", "Year", LABEL),
        *(Column(f"age_{age}", _age(outlook, age), spanner="Returns") for age in data.at_age),
        Column("adults", data.name.capitalize()),
    ]
    return Table(
        "returns", "The fish to which the forecasts were fitted.", frame.assign(year=frame.index), columns
    )


def rules(outlook: Outlook) -> Table:
    frame = pd.DataFrame(
        [(rule, len(years), listed(years)) for rule, years in outlook.returns.rules.items()],
        columns=["rule", "count", "years"],
    ).rename(index=lambda position: position + 1)
    columns = [
        Column("rule", "Rule", TEXT),
        Column("count", "Years affected"),
        Column("years", "Which", TEXT),
    ]
    return Table("rules", "Rules applied to the returns before forecasting.", frame, columns)
