"""The figures of the simulation study: a panel for each score, by scenario and model."""

from collections.abc import Callable
from functools import partial
from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import COUNT, Figure, Format, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import GREY
from reddbook.kinds.forecast.exhibits.study_tables import NAMES
from reddbook.kinds.forecast.study import Study
from reddbook.methods.forecast_evaluation import MODELS, PERFECT

_SCENARIO, _MODEL = Axis("scenario", "Scenario"), Axis("model", "Model")


def _ranges(study: Study) -> str:
    return f"Points are medians and bars hold {study.confidence} of simulations."


def _stacked(panels: list[Any]) -> Any:
    height = 180 if len(panels) <= 2 else 115
    return alt.vconcat(*(panel.properties(height=height) for panel in panels), spacing=14)


def _scenario_axis(position: int, panels: int) -> Axis:
    """Only the lowest panel carries the axis title."""
    return _SCENARIO if position == panels - 1 else _SCENARIO._replace(title="")


def _zero_line(chart: Any) -> Any:
    return alt.layer(
        alt.Chart(pd.DataFrame({"zero": [0]})).mark_rule(color=GREY).encode(y=alt.datum(0)), chart
    )


def _panels(
    study: Study,
    name: str,
    caption: str,
    scores: dict[str, tuple[str, Format]],
    models: tuple[str, ...] = MODELS,
    form: Callable[..., Any] = charts.intervals,
    center: str = "median",
) -> Figure:
    panels, sentences, values = [], [], []
    for position, (score, (title, format)) in enumerate(scores.items()):
        frame = study.scores(score, models)
        frame["model"] = frame["model"].map(NAMES)
        axis = Axis(center, title, f",.{format.digits}f")
        panel = form(frame, _scenario_axis(position, len(scores)), axis, _MODEL)
        panels.append(_zero_line(panel) if frame["lower"].min() < 0 else panel)
        labelled = frame[center].set_axis(frame["scenario"] + " (" + frame["model"].str.lower() + ")")
        sentences.append(extremes(f"{title}: the {center}", labelled, format))
        values.append(frame[["mean"] if center == "mean" else list(study.quantiles)].add_prefix(f"{score}_"))
    return Figure(name, caption, _stacked(panels), " ".join(sentences), pd.concat(values, axis=1))


def errors(study: Study) -> Figure:
    caption = (
        f"Root mean square log error (top) and mean log error (bottom) within a simulation. {_ranges(study)}"
    )
    scores = {"rmsle": ("Root mean square log error", fixed(2)), "log_error": ("Mean log error", fixed(2))}
    return _panels(study, "errors", caption, scores)


def outcomes(study: Study) -> Figure:
    caption = (
        "From the top: mean escapement, mean harvest, years with escapement under the minimum stock size, and "
        f"years of de minimis fishing. {_ranges(study)}"
    )
    scores = {
        "escapement": ("Escapement (fish)", COUNT),
        "harvest": ("Harvest (fish)", COUNT),
        "below_threshold": ("Years under threshold", COUNT),
        "de_minimis": ("De minimis years", COUNT),
    }
    return _panels(study, "outcome-ranges", caption, scores, models=(*MODELS, PERFECT))


def wrong_calls(study: Study) -> Figure:
    caption = (
        "Mean number of simulated years in which a model missed the need for de minimis fishing (top), or called "
        "for it without need (bottom)."
    )
    scores = {"missed": ("Missed calls (years)", fixed(1)), "needless": ("Needless calls (years)", fixed(1))}
    side_by_side = partial(charts.bars, stacked=False)
    return _panels(study, "wrong-calls", caption, scores, form=side_by_side, center="mean")


def information(study: Study) -> Figure:
    summary, panels = study.summary, []
    axes = {
        "evsi": Axis("median", "EVSI, escapement (fish)"),
        "evsi_rate": Axis("median", "EVSI, exploitation rate", ".2%"),
    }
    for position, (quantity, axis) in enumerate(axes.items()):
        frame = summary[["scenario"]].assign(
            **{part: summary[f"{quantity}_{part}"] for part in study.quantiles}
        )
        panels.append(_zero_line(charts.intervals(frame, _scenario_axis(position, len(axes)), axis)))
    caption = f"Value of the age information for escapement (top) and the allowed exploitation rate (bottom). {_ranges(study)}"
    text = extremes("The median gain in accuracy, in fish,", summary.set_index("scenario")["evsi_median"])
    values = summary[[f"{quantity}_{part}" for quantity in axes for part in study.quantiles]]
    return Figure("information-ranges", caption, _stacked(panels), text, values)
