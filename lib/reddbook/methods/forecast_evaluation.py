"""How well simulated forecasts did, and what managing by them would have cost."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.methods.arrays import Floats
from reddbook.methods.control_rule import ControlRule
from reddbook.methods.simulators.operating_model import RECRUIT_AGE, Trajectories

MODELS = ("aggregate", "age-specific")
PERFECT = "perfect"
# A forecast has run away when it is this many times the largest abundance of its simulation.
RUNAWAY = 10
# A stock is overfished when its geometric mean escapement over this many years is under the threshold.
STATUS_YEARS = 3


@dataclass(frozen=True)
class Evaluation:
    """A row for each simulation, over its scored years.

    `scores` has a frame for each model and for perfect knowledge. `overall` has the mean potential
    escapement, its growth, the value of information, and the largest forecast with the age behind it.
    """

    scores: dict[str, pd.DataFrame]
    overall: pd.DataFrame

    def rmsle(self, model: str) -> float:
        """Pooled over years and simulations."""
        return float(np.sqrt((self.scores[model]["rmsle"] ** 2).mean()))

    @property
    def runaways(self) -> pd.DataFrame:
        return self.overall[self.overall["runaway"]]

    @property
    def mean_evsi_is_stable(self) -> bool:
        """False when runaway forecasts move the mean by more than twice the standard error of the rest."""
        evsi = self.overall["evsi"]
        rest = evsi[~self.overall["runaway"]]
        return len(rest) == len(evsi) or bool(abs(evsi.mean() - rest.mean()) <= 2 * rest.sem())


def _score(true: Floats, forecast: Floats, rule: ControlRule) -> pd.DataFrame:
    error = np.log(np.maximum(true, 1) / np.maximum(forecast, 1))
    escapement = true * (1 - rule.rate(forecast))
    logs = np.log(np.maximum(escapement, 1))
    mean_logs = np.lib.stride_tricks.sliding_window_view(logs, STATUS_YEARS, axis=0).mean(axis=-1)
    called, due = forecast < rule.de_minimis_abundance, true < rule.de_minimis_abundance
    return pd.DataFrame(
        {
            "rmsle": np.sqrt((error**2).mean(axis=0)),
            "log_error": error.mean(axis=0),
            "escapement": escapement.mean(axis=0),
            "harvest": (true - escapement).mean(axis=0),
            "below_threshold": (escapement < rule.minimum_stock_size).sum(axis=0),
            "overfished": (mean_logs < np.log(rule.minimum_stock_size)).sum(axis=0),
            "de_minimis": called.sum(axis=0),
            "missed": (due & ~called).sum(axis=0),
            "needless": (called & ~due).sum(axis=0),
        }
    )


def evaluate(run: Trajectories, rule: ControlRule) -> Evaluation:
    """Log error is log(true / forecast). Each forecast's rate is applied to its own year alone.

    The expected value of sample information (EVSI) is the aggregate model's mean absolute error less
    the age-specific model's, so it is positive when the ages help.
    """
    true = run.potential[-len(run.forecasts) :, 1:].sum(axis=1)
    aggregate, by_age = run.forecasts[:, 0], run.forecasts[:, 1:].sum(axis=1)
    true_rate, aggregate_rate, by_age_rate = rule.rate([true, aggregate, by_age])
    largest, third = np.maximum(aggregate, by_age).max(axis=0), len(true) // 3
    worst = run.forecasts.max(axis=0).argmax(axis=0)
    overall = {
        "potential": true.mean(axis=0),
        "early_potential": true[:third].mean(axis=0),
        "late_potential": true[-third:].mean(axis=0),
        "evsi": (abs(true - aggregate) - abs(true - by_age)).mean(axis=0),
        "evsi_rate": (abs(true_rate - aggregate_rate) - abs(true_rate - by_age_rate)).mean(axis=0),
        "largest_forecast": largest,
        "runaway": largest > RUNAWAY * np.maximum(run.potential[:, 1:].sum(axis=1).max(axis=0), 1),
        # Zero stands for the aggregate model.
        "runaway_age": np.where(worst > 0, worst + RECRUIT_AGE, 0),
    }
    forecasts = dict(zip((*MODELS, PERFECT), (aggregate, by_age, true), strict=True))
    return Evaluation(
        {name: _score(true, each, rule) for name, each in forecasts.items()}, pd.DataFrame(overall)
    )
