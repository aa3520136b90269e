"""The tables of next season's forecast."""

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, PERCENT, TEXT, Column, Table, fixed, listed, percent
from reddbook.kinds.forecast.outlook import NAIVE, Outlook
from reddbook.kinds.forecast.returns import Returns

MODEL_NAMES = {"aggregate": "Aggregate", "age-specific": "Age-specific"}


def _age(outlook: Outlook, age: int) -> str:
    pooled = age == outlook.settings.oldest_age
    return f"Age {age}{'+' if pooled else ''}"


def forecasts(outlook: Outlook) -> Table:
    settings, rows = outlook.settings, {}
    for model, made in outlook.forecasts.items():
        rows[model] = {"model": MODEL_NAMES[model], **vars(made.estimate)}
        if rate := outlook.allowed_rate(model):
            rows[model] |= {f"rate_{name}": value for name, value in vars(rate).items()}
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
    caption = f"Forecast of the {outlook.returns.name} in {outlook.year}, in fish."
    bold = []
    if len(rows) > 1:
        caption += " The reported forecast is in bold."
        bold.append((settings.model, "forecast"))
    return Table("next-season", caption, frame, columns, bold=bold)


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


def years_by_rule(data: Returns) -> dict[str, list[int]]:
    settings, affected = data.settings, data.affected
    years = {
        f"Fish younger than age {settings.jack_age} are not used": affected.younger_fish,
        "The jack return is not known, so the next year is not fitted": affected.unknown_jacks,
        "The adult total is not known, so the year is not fitted": affected.unknown_adults,
    }
    if settings.zero_counts == "count-as-one":
        years["A count of zero is taken as one fish"] = affected.zero_counts
    elif settings.zero_counts == "leave-out":
        years["A count of zero is left out"] = affected.zero_counts
    return years


def rules(outlook: Outlook) -> Table:
    frame = pd.DataFrame(
        [(rule, len(years), listed(years)) for rule, years in years_by_rule(outlook.returns).items()],
        columns=["rule", "count", "years"],
    ).rename(index=lambda position: position + 1)
    columns = [
        Column("rule", "Rule", TEXT),
        Column("count", "Years affected"),
        Column("years", "Which", TEXT),
    ]
    idle = list(frame.index[frame["count"] == 0])
    if len(idle) == len(frame):
        frame = pd.concat(
            [frame.astype(object), pd.DataFrame({"rule": "Every return is used as given"}, ["none"])]
        )
    affected, notes = outlook.returns.affected, []
    if "age-specific" in outlook.forecasts and (affected.unknown_jacks or affected.unknown_adults):
        notes.append("The age-specific model still fits each age wherever it and the age below are known.")
    caption = "Rules applied to the returns before forecasting."
    return Table("rules", caption, frame, columns, notes, unprinted=idle)
