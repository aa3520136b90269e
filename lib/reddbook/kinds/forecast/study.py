"""The simulation study: every scenario, under the main reading of the model and under the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.kinds.forecast.rates import Key, VitalRate, assemble, load_rates
from reddbook.kinds.forecast.settings import AS_REPORTED, ForecastSettings, SimulationSettings
from reddbook.methods.control_rule import ControlRule
from reddbook.methods.estimate import LEVEL, Estimate
from reddbook.methods.forecast_evaluation import MODELS, Evaluation, evaluate
from reddbook.methods.simulators.operating_model import Design, SimulatedStock, simulate
from reddbook.paths import slug
from reddbook.project import Chapter, KindSettings


@dataclass(frozen=True)
class Study:
    """`level` is the share of the simulations that each range holds."""

    chapter: Chapter
    rates: dict[Key, VitalRate]
    stock: SimulatedStock
    rule: ControlRule
    settings: SimulationSettings
    level: float = LEVEL

    @property
    def confidence(self) -> str:
        """The level as it is printed."""
        return KindSettings(level=self.level).confidence

    @property
    def quantiles(self) -> dict[str, float]:
        # Rounded, because 1 - 0.95 is not quite 0.05 in floating point.
        tail = round((1 - self.level) / 2, 12)
        return {"lower": tail, "median": 0.5, "upper": 1 - tail}

    def run(self, design: Design) -> dict[str, Evaluation]:
        """Each scenario starts from the same seed, so adding one changes no other."""
        evaluations = {}
        for name, scenario in self.settings.all_scenarios().items():
            trajectories = simulate(self.stock, self.rule, scenario, design, self.chapter.rng("simulation"))
            evaluations[name] = evaluate(trajectories, self.rule)
        return evaluations

    @cached_property
    def evaluations(self) -> dict[str, Evaluation]:
        return self.run(self.settings.design())

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each scenario."""
        return _summarize(self.evaluations, self.quantiles)

    @cached_property
    def readings(self) -> dict[str, pd.DataFrame]:
        """The summary under each reading, the main one first."""
        return {AS_REPORTED: self.summary} | {
            name: _summarize(self.run(self.settings.design(reading)), self.quantiles)
            for name, reading in self.settings.readings.items()
        }

    def scores(self, column: str, models: tuple[str, ...] = MODELS) -> pd.DataFrame:
        """The mean and quantiles of one score across simulations, for each scenario and model."""
        rows = {
            f"{slug(scenario)}/{model}": {
                "scenario": scenario,
                "model": model,
                **_mean_and_quantiles(evaluation.scores[model][column], self.quantiles),
            }
            for scenario, evaluation in self.evaluations.items()
            for model in models
        }
        return pd.DataFrame.from_dict(rows, orient="index")

    def results(self) -> Iterator[tuple[str, str, Estimate]]:
        """The quantity, method and estimate of each row of results.csv."""
        for scenario, row in self.summary.iterrows():
            yield f"simulated-potential-escapement-{scenario}", "simulation", Estimate(row["potential"])
            for model in MODELS:
                yield f"simulated-rmsle-{scenario}", model, Estimate(row[f"rmsle_{model}"])
                yield f"simulated-mean-log-error-{scenario}", model, Estimate(row[f"log_error_{model}"])
            for column, name in (("evsi", "escapement"), ("evsi_rate", "exploitation-rate")):
                evsi = Estimate(row[f"{column}_median"], row[f"{column}_lower"], row[f"{column}_upper"])
                yield f"simulated-evsi-{name}-{scenario}", "simulation-median", evsi


def _mean_and_quantiles(values: pd.Series, quantiles: Mapping[str, float]) -> dict[str, float]:
    return {"mean": values.mean()} | {name: values.quantile(share) for name, share in quantiles.items()}


def _scenario_summary(evaluation: Evaluation, quantiles: Mapping[str, float]) -> dict[str, float]:
    """The mean value of information is NaN where runaway forecasts would decide it."""
    overall = evaluation.overall
    row = {
        "potential": overall["potential"].mean(),
        "potential_se": overall["potential"].sem(),
        "growth": overall["late_potential"].mean() / max(overall["early_potential"].mean(), 1) - 1,
    }
    for quantity in ("evsi", "evsi_rate"):
        statistics = _mean_and_quantiles(overall[quantity], quantiles)
        row |= {f"{quantity}_{name}": value for name, value in statistics.items()}
    if not evaluation.mean_evsi_is_stable:
        row["evsi_mean"] = np.nan
    for model in MODELS:
        row[f"rmsle_{model}"] = evaluation.rmsle(model)
        row[f"log_error_{model}"] = evaluation.scores[model]["log_error"].mean()
    gain = evaluation.scores["aggregate"]["rmsle"] ** 2 - evaluation.scores["age-specific"]["rmsle"] ** 2
    return row | {
        "rmsle_sign": int(np.sign(gain.mean())),
        # Whether another seed would be likely to rank the models the same way.
        "clear": bool(abs(gain.mean()) > 2 * gain.sem()),
        "helped": (overall["evsi"] > 0).mean(),
        "runaways": len(evaluation.runaways),
    }


def _summarize(evaluations: Mapping[str, Evaluation], quantiles: Mapping[str, float]) -> pd.DataFrame:
    rows = {
        slug(name): {"scenario": name, **_scenario_summary(evaluation, quantiles)}
        for name, evaluation in evaluations.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def load_study(chapter: Chapter) -> Study:
    """Nothing is simulated until a result is asked for."""
    settings, rates = chapter.settings(ForecastSettings), load_rates(chapter)
    assert settings.rule
    return Study(
        chapter=chapter,
        rates=rates,
        stock=assemble(chapter, rates),
        rule=settings.rule,
        settings=settings.simulation,
        level=settings.simulation.range_share or settings.level,
    )
