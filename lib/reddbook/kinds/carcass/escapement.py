"""A season's escapement by each estimator. Each is worked out when it is first asked for."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.inputs.account import TOLERATED
from reddbook.kinds.carcass.season import Season, find_season
from reddbook.methods import cjs
from reddbook.methods.arrays import ratio
from reddbook.methods.carcass_estimators import METHODS
from reddbook.methods.estimate import Estimate, NoEstimateError, Sampled
from reddbook.methods.schaefer import schaefer_cells
from reddbook.project import Chapter

NO_ESTIMATE = Estimate(np.nan)


class Result(NamedTuple):
    """`bootstrap` is None where the limits come from a formula. `why_none` is a clause."""

    estimate: Estimate
    bootstrap: Sampled | None = None
    why_none: str = ""


@dataclass(frozen=True)
class Escapement:
    """`estimates` are for the surveyed reaches, by method; `reported` is the season's figure, add-on included.

    Where there is no estimate the values are NaN, and `why_none` gives the reason as a clause.
    """

    season: Season
    _results: dict[str, Result] = field(default_factory=dict, repr=False)

    @cached_property
    def method(self) -> str:
        """The estimator whose result is reported."""
        settings = self.season.settings
        if settings.estimator:
            return settings.estimator
        if self.season.source != "weekly_counts":
            return "cjs"
        return settings.weekly_estimator or ("chapman" if self.why_not_cjs else "cjs")

    @cached_property
    def cjs_figure(self) -> float:
        """The CJS estimate for the surveyed reaches, without the cost of its limits. NaN if there is none."""
        try:
            return cjs.escapement(cjs.fit(self.season.histories, self.model))
        except NoEstimateError:
            return np.nan

    @property
    def why_not_cjs(self) -> str:
        """Why weekly totals do not allow a CJS estimate, as a clause. Empty if they do."""
        # It cannot use a recovery of unknown week, and without many of them it would be too high.
        if self.season.unknown_week > TOLERATED * self.season.recovered:
            return "too many recoveries have no known week of tagging"
        return "" if np.isfinite(self.cjs_figure) else self.result("cjs").why_none

    def result(self, method: str) -> Result:
        if method not in self._results:
            estimators = self.season.estimators
            try:
                estimators = replace(estimators, model=self.model) if method == "cjs" else estimators
                self._results[method] = Result(*estimators.estimate(method, self.season.rng(method)))
            except NoEstimateError as reason:
                self._results[method] = Result(NO_ESTIMATE, why_none=str(reason))
        return self._results[method]

    @property
    def estimates(self) -> dict[str, Estimate]:
        return {method: self.result(method).estimate for method in METHODS}

    @property
    def reported(self) -> Estimate:
        return self.result(self.method).estimate.plus(self.season.add_on)

    @property
    def why_none(self) -> str:
        return self.result(self.method).why_none

    @cached_property
    def sampled(self) -> Sampled:
        """The reported escapement with its draws: the bootstrap's, or log-normal ones of the estimate's variance."""
        (found, bootstrap, _), season = self.result(self.method), self.season
        if bootstrap is not None:
            return Sampled(self.reported.value, bootstrap.draws + season.add_on)
        log_sd = np.sqrt(np.log1p(found.variance / found.value**2))
        noise = season.rng("log-normal").normal(size=season.settings.draws)
        return Sampled(self.reported.value, found.value * np.exp(log_sd * noise) + season.add_on)

    @cached_property
    def candidates(self) -> dict[str, cjs.Model]:
        """The nine models, with any period covariates that the settings name."""
        settings = self.season.settings
        extra = tuple(settings.capture_covariates), tuple(settings.survival_covariates)
        return {str(number): model.plus(*extra) for number, model in cjs.MODELS.items()}

    @cached_property
    def model_name(self) -> str:
        chosen = self.season.settings.cjs_model
        if chosen != "best":
            return chosen
        return next((name for name in self.ranking.index if name in self.candidates), "1")

    @property
    def model(self) -> cjs.Model:
        return self.candidates[self.model_name]

    @cached_property
    def fit(self) -> cjs.Fit | None:
        return None if self.result("cjs").why_none else cjs.fit(self.season.histories, self.model)

    @cached_property
    def fit_tests(self) -> dict[str, cjs.FitTest]:
        try:
            return cjs.fit_tests(self.season.histories)
        except NoEstimateError:
            return {}

    @property
    def c_hat(self) -> float:
        return cjs.overdispersion(self.fit_tests) if self.fit_tests else 1.0

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The candidates; and for comparison, the simplest with each other period covariate, or with none."""
        models, simplest = dict(self.candidates), self.candidates["1"]
        for name in self.season.conditions:
            for letter, terms in (("c", ((name,), ())), ("s", ((), (name,)))):
                if (model := simplest.plus(*terms)) != simplest:
                    models[f"1-{letter}-{name}"] = model
        if simplest.terms:
            models["1-plain"] = cjs.MODELS[1]
        return cjs.rank_models(self.season.histories, models, self.c_hat)

    @cached_property
    def weekly(self) -> pd.DataFrame:
        """Each survey paired with the one before it, however long the gap."""
        weeks = self.season.weeks
        recovered = np.diagonal(self.season.recoveries, 1)
        rows = [(found.value, found.lower, found.upper) for found in self.season.estimators.weekly()]
        frame = pd.DataFrame(rows, weeks.index[1:], ["estimate", "lower", "upper"], dtype=float)
        if not recovered.any():
            frame[:] = np.nan
        recovery_rate = ratio(recovered, weeks["tagged"].iloc[:-1])
        return frame.assign(recovered=recovered, recovery_rate=recovery_rate).reindex(weeks.index)

    @cached_property
    def schaefer(self) -> pd.DataFrame:
        season = self.season
        cells = schaefer_cells(season.recoveries, season.weeks["tagged"], season.examined)
        return pd.DataFrame(cells, season.recoveries.index, season.recoveries.columns)


def estimate(season: Season) -> Escapement:
    return Escapement(season)


def sampled_escapement(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """The season's reported escapement with its draws, for a later chapter."""
    season = find_season(chapter, river, run, year)
    if season is None or (escapement := estimate(season)).why_none:
        return None
    return escapement.sampled


def weekly_escapement(chapter: Chapter, river: str | None, run: str | None, year: int) -> pd.DataFrame:
    """The Schaefer estimate for each survey, by the Monday of its calendar week, for a later chapter."""
    season = find_season(chapter, river, run, year)
    if season is None or (escapement := estimate(season)).why_none:
        return pd.DataFrame(columns=["start_date", "estimate_fish"])
    week = season.weeks["calendar_week"].astype(float)
    years = year + (week.diff() < 0).cumsum()  # the weeks start again at New Year
    fourth = pd.to_datetime(years.astype(str) + "-01-04")  # always in week 1
    monday = fourth + pd.to_timedelta(7 * (week - 1) - fourth.dt.day_of_week, unit="D")
    return pd.DataFrame({"start_date": monday, "estimate_fish": escapement.schaefer.sum()})
