"""The tables of the simulation study."""

import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, TEXT, Column, Format, Table, fixed, listed, percent
from reddbook.kinds.forecast.exhibits.tables import MODEL_NAMES
from reddbook.kinds.forecast.rates import describe
from reddbook.kinds.forecast.study import Study
from reddbook.methods.forecast_evaluation import MODELS, PERFECT, RUNAWAY, STATUS_YEARS
from reddbook.methods.rate_distribution import Rate
from reddbook.methods.simulators.operating_model import Scenario
from reddbook.paths import slug

NAMES = MODEL_NAMES | {PERFECT: "Perfect knowledge"}
# Simulation error makes the last two digits of a number of fish meaningless.
_HUNDREDS = Format(-2)
_SCENARIO = Column("scenario", "Scenario", TEXT)
_UNSTABLE = "No mean is given, because a few runaway forecasts would decide it."
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CLOSE = "The two models differ by less than twice the simulation error."


def fish_format(study: Study) -> Format:
    """Hundreds for a large stock, whole fish for a small one."""
    return _HUNDREDS if study.summary["potential"].min() >= 100_000 else COUNT


def _distribution(rate: Rate) -> str:
    first, second = (f"{value:.2f}" if value >= 0.1 else f"{value:.2g}" for value in rate.parameters)
    return f"{rate.family}({first}, {second})" if rate.sd else "fixed"


def vital_rates(study: Study) -> Table:
    rows = {
        f"{key[0]}/{key[1]}/{key[2]}": {
            "parameter": describe(key).capitalize(),
            "distribution": _distribution(vital.rate),
            "mean": vital.rate.mean,
            "sd": vital.rate.sd or None,
            "basis": vital.basis[:1].upper() + vital.basis[1:] or None,
        }
        for key, vital in study.rates.items()
    }
    frame = pd.DataFrame.from_dict(rows, orient="index")
    columns = [
        Column("parameter", "Quantity", TEXT),
        Column("distribution", "Distribution", TEXT),
        Column("mean", "Mean", fixed(3)),
        Column("sd", "SD", fixed(3)),
        *([Column("basis", "Basis", TEXT)] if frame["basis"].notna().any() else []),
    ]
    notes = [
        "A beta is given by its two shapes, and a gamma by its shape and rate. SD is standard deviation."
    ]
    caption = "Values and distributions in the operating model."
    return Table("vital-rates", caption, frame, columns, notes, row_formats={"release/hatchery/1": COUNT})


def _changes(scenario: Scenario) -> str:
    sd_scales = {
        "maturation rates": scenario.maturation_sd_scale,
        "early survival and productivity": scenario.recruitment_sd_scale,
    }
    changes = [
        f"standard deviations of {what} × {scale:g}" if scale else f"no variation in {what}"
        for what, scale in sd_scales.items()
        if scale != 1
    ]
    if trend := scenario.maturation_trend:
        changes.append(
            f"maturation rates {'rise' if trend > 0 else 'fall'} by {abs(trend):g} in each scored year"
        )
    scales = {
        "early survival and productivity": scenario.recruitment_scale,
        "hatchery release": scenario.release_scale,
    }
    changes += [f"{what} × {scale:g}" for what, scale in scales.items() if scale != 1]
    return "; ".join(changes).capitalize() or "No change"


def scenarios(study: Study) -> Table:
    frame = study.summary.assign(change=[_changes(each) for each in study.settings.all_scenarios().values()])
    columns = [
        _SCENARIO,
        Column("change", "Change to the vital rates", TEXT),
        Column("potential", "Mean potential escapement", fish_format(study)),
        Column("potential_se", "Simulation error", fish_format(study), note="Standard error of the mean."),
        Column(
            "growth", "Drift", percent(0), note="From the first third of the scored years to the last third."
        ),
    ]
    return Table(
        "scenarios", "The scenarios, and the simulated adult abundance that each produced.", frame, columns
    )


def accuracy(study: Study) -> Table:
    frame = study.summary
    columns = [
        _SCENARIO,
        *(Column(f"rmsle_{model}", NAMES[model], fixed(3), "Root mean square log error") for model in MODELS),
        *(Column(f"log_error_{model}", NAMES[model], fixed(3), "Mean log error") for model in MODELS),
        Column(
            "rmsle_sign", "Order", note="1 if the aggregate model's error is the larger, −1 if the smaller."
        ),
    ]
    better = {
        row: "rmsle_age-specific" if sign > 0 else "rmsle_aggregate"
        for row, sign in frame["rmsle_sign"].items()
    }
    return Table(
        "accuracy",
        "Forecast errors over all scored years and simulations. The smaller error is in bold.",
        frame,
        columns,
        ["A positive mean log error means that forecasts were too low."],
        bold=[(row, column) for row, column in better.items() if frame.loc[row, "clear"]],
        cell_notes={(row, "scenario"): _CLOSE for row in frame.index[~frame["clear"]]},
    )


def _by_model(study: Study, name: str, what: str, columns: list[Column], note: str) -> Table:
    models, design = (PERFECT, *MODELS), study.settings.design()
    frame = study.scores("escapement", models)[["scenario", "model"]]
    frame = frame.assign(
        **{column.key: study.scores(column.key, models)["mean"] for column in columns},
        model=frame["model"].map(NAMES),
    )
    caption = f"{what} over the {design.scored_years} scored years of a simulation, on average."
    return Table(name, caption, frame, [_SCENARIO, Column("model", "Rate set by", TEXT), *columns], [note])


def outcomes(study: Study) -> Table:
    columns = [
        Column("escapement", "Escapement", fish_format(study), "Fish a year"),
        Column("harvest", "Harvest", fish_format(study), "Fish a year"),
        Column("below_threshold", "Under threshold", fixed(1), "Years"),
        Column("overfished", "Overfished", fixed(1), "Years"),
    ]
    note = (
        f"The threshold is the minimum stock size. Overfished years end a run of {STATUS_YEARS} whose geometric "
        "mean escapement is under it."
    )
    return _by_model(study, "outcomes", "Escapement and harvest", columns, note)


def de_minimis(study: Study) -> Table:
    headings = {"de_minimis": "Called for", "missed": "Missed", "needless": "Needless"}
    columns = [Column(key, heading, fixed(1), "Years") for key, heading in headings.items()]
    note = "A call is missed or needless when perfect knowledge would have decided the other way."
    return _by_model(study, "de-minimis", "De minimis fishing", columns, note)


def information(study: Study) -> Table:
    frame = study.summary
    parts = {"median": "Median", "mean": "Mean"}
    parts |= {limit: f"{100 * study.quantiles[limit]:.5g}%" for limit in ("lower", "upper")}
    points = {f"evsi_rate_{part}": 100 * frame[f"evsi_rate_{part}"] for part in parts}
    columns = [
        _SCENARIO,
        *(
            Column(f"evsi_{part}", name, fish_format(study), "Escapement (fish)")
            for part, name in parts.items()
        ),
        *(
            Column(f"evsi_rate_{part}", name, fixed(2), "Exploitation rate (points)")
            for part, name in parts.items()
        ),
    ]
    caption = "Value of the age information (EVSI) across simulations. Positive values favor the age-specific model."
    notes = {(row, "evsi_mean"): _UNSTABLE for row in frame.index[frame["evsi_mean"].isna()]}
    return Table(
        "information",
        caption,
        frame.assign(**points),
        columns,
        ["Points are percentage points."],
        cell_notes=notes,
    )


def _scientific(value: float) -> str:
    """Such as "3.2 × 10¹²"."""
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def runaways(study: Study) -> Table | None:
    rows = {
        slug(name): {
            "scenario": name,
            "simulations": len(each.runaways),
            "share": len(each.runaways) / len(each.overall),
            "source": listed(
                f"age {age} ({count})" if age else f"aggregate ({count})"
                for age, count in each.runaways["runaway_age"].value_counts().items()
            ).capitalize(),
            "magnitude": _scientific(each.runaways["largest_forecast"].max()),
            "rest": each.overall.loc[~each.overall["runaway"], "evsi"].mean(),
        }
        for name, each in study.evaluations.items()
        if len(each.runaways)
    }
    if not rows:
        return None
    frame = pd.DataFrame.from_dict(rows, orient="index")
    columns = [
        _SCENARIO,
        Column("simulations", "Simulations"),
        Column("share", "Share", PERCENT),
        Column("source", "Regression at fault", TEXT),
        Column("magnitude", "Largest forecast (fish)"),
        Column("rest", "Mean EVSI of the rest (fish)", fish_format(study)),
    ]
    caption = f"Simulations with a runaway forecast, one over {RUNAWAY} times the largest abundance in that simulation."
    return Table("runaways", caption, frame, columns)


def _by_reading(study: Study, column: str) -> pd.DataFrame:
    rows = {slug(name): {"reading": name, **summary[column]} for name, summary in study.readings.items()}
    return pd.DataFrame.from_dict(rows, orient="index")


def _per_scenario(study: Study, format: Format, spanner: str) -> list[Column]:
    return [Column(id, name, format, spanner) for id, name in study.summary["scenario"].items()]


def readings_information(study: Study) -> Table:
    first = study.summary.index[0]
    frame = _by_reading(study, "evsi_median").assign(potential=_by_reading(study, "potential")[first])
    note = f"In the scenario {study.summary.loc[first, 'scenario']}."
    columns = [
        Column("reading", "Reading", TEXT),
        Column("potential", "Mean potential escapement", fish_format(study), note=note),
        *_per_scenario(study, fish_format(study), "Median EVSI for escapement"),
    ]
    caption = (
        "Simulated abundance and the value of the age information, in fish, under each reading of the model."
    )
    return Table("readings-information", caption, frame, columns)


def readings_accuracy(study: Study) -> Table:
    frame, ids = _by_reading(study, "rmsle_age-specific"), list(study.summary.index)
    frame[ids] = frame[ids] / _by_reading(study, "rmsle_aggregate")[ids] - 1
    clear = _by_reading(study, "clear")
    columns = [Column("reading", "Reading", TEXT), *_per_scenario(study, PERCENT, "Change in error")]
    caption = (
        "Change in simulated root mean square log error on moving from the aggregate to the age-specific model, under "
        "each reading. Negative values favor the age-specific model."
    )
    close = {(row, id): _CLOSE for row in frame.index for id in ids if not clear.loc[row, id]}
    return Table("readings-accuracy", caption, frame, columns, cell_notes=close)
