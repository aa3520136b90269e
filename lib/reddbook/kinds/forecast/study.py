"""The simulation study: every scenario, under the main reading of the model and under the others."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from reddbook.kinds.forecast.rates import Key, VitalRate, assemble, load_rates
from reddbook.kinds.forecast.settings import AS_REPORTED, ForecastSettings, SimulationSettings
from reddbook.methods.control_rule import ControlRule
from reddbook.methods.forecast_evaluation import MODELS, Evaluation, evaluate
from reddbook.methods.simulators.operating_model import Design, Stock, simulate
from reddbook.paths import slug
from reddbook.project import Chapter

# The range that holds 95% of simulations.
QUANTILES = {"lower": 0.025, "median": 0.5, "upper": 0.975}


@dataclass(frozen=True)
class Study:
    chapter: Chapter
    rates: dict[Key, VitalRate]
    stock: Stock
    rule: ControlRule
    settings: SimulationSettings

    def run(self, design: Design) -> dict[str, Evaluation]:
        """Each scenario starts from the same seed, so adding one changes no other."""
        return {
            name: evaluate(
                simulate(self.stock, self.rule, each, design, self.chapter.rng("simulation")), self.rule
            )
            for name, each in self.settings.all_scenarios().items()
        }

    @cached_property
    def evaluations(self) -> dict[str, Evaluation]:
        return self.run(self.settings.design())

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each scenario."""
        return summarize(self.evaluations)

    @cached_property
    def readings(self) -> dict[str, pd.DataFrame]:
        """The summary under each reading, the main one first."""
        others = self.settings.readings.items()
        return {AS_REPORTED: self.summary} | {
            name: summarize(self.run(self.settings.design(reading))) for name, reading in others
        }

    def scores(self, column: str, models: tuple[str, ...] = MODELS) -> pd.DataFrame:
        """The mean and quantiles of one score across simulations, for each scenario and model."""
        rows = {
            f"{slug(scenario)}/{model}": {
                "scenario": scenario,
                "model": model,
                **spread(each.scores[model][column]),
            }
            for scenario, each in self.evaluations.items()
            for model in models
        }
        return pd.DataFrame.from_dict(rows, orient="index")


def spread(values: pd.Series) -> dict[str, float]:
    return {"mean": values.mean()} | {name: values.quantile(share) for name, share in QUANTILES.items()}


def summarize(evaluations: dict[str, Evaluation]) -> pd.DataFrame:
    """The mean value of information is NaN where runaway forecasts would decide it."""
    rows = {}
    for name, each in evaluations.items():
        overall = each.overall
        row = {"scenario": name, "potential": overall["potential"].mean()}
        row["potential_se"] = overall["potential"].sem()
        row["growth"] = overall["late_potential"].mean() / max(overall["early_potential"].mean(), 1) - 1
        for quantity in ("evsi", "evsi_rate"):
            row |= {f"{quantity}_{part}": value for part, value in spread(overall[quantity]).items()}
        if not each.mean_evsi_is_stable:
            row["evsi_mean"] = float("nan")
        for model in MODELS:
            row[f"rmsle_{model}"] = each.rmsle(model)
            row[f"log_error_{model}"] = each.scores[model]["log_error"].mean()
        gain = each.scores[MODELS[0]]["rmsle"] ** 2 - each.scores[MODELS[1]]["rmsle"] ** 2
        row["rmsle_sign"] = int(gain.mean() > 0) - int(gain.mean() < 0)
        # Whether another seed would be likely to rank the models the same way.
        row["clear"] = bool(abs(gain.mean()) > 2 * gain.sem())
        rows[slug(name)] = row | {"helped": (overall["evsi"] > 0).mean(), "runaways": len(each.runaways)}
    return pd.DataFrame.from_dict(rows, orient="index")


def load_study(chapter: Chapter) -> Study:
    """Nothing is simulated until a result is asked for."""
    settings, rates = chapter.settings(ForecastSettings), load_rates(chapter)
    assert settings.rule
    return Study(chapter, rates, assemble(chapter, rates), settings.rule, settings.simulation)
