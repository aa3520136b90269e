"""Next season's forecast by each model, and how the same models would have done in past years."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.kinds.forecast.returns import Returns, load_returns
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.methods.estimate import Estimate, NoEstimateError
from reddbook.methods.forecast_evaluation import MODELS
from reddbook.methods.sibling import Forecast, forecast_aggregate, forecast_by_age, sibling_pairs
from reddbook.project import Chapter, Stock
from reddbook.words import listed, plural

NAIVE = "previous-year"


class NoForecastError(NoEstimateError):
    """`needs` completes "It needs ...", with what would make a forecast possible."""

    def __init__(self, why: str, needs: str = "other returns, or another setting of 'zero_counts'") -> None:
        super().__init__(why)
        self.needs = needs


def forecast(returns: Returns, model: str, year: int, rng: np.random.Generator) -> Forecast:
    """The forecast that could have been made before `year`. Raises NoEstimateError with the reason."""
    settings, by_age = returns.settings, model == "age-specific"
    younger = returns.at_age.iloc[:, :-1] if by_age else returns.jacks.to_frame()
    older = returns.adults_at_age if by_age else returns.adults.to_frame()
    if by_age and older.shape[1] < 2:
        raise NoForecastError("the returns do not have two adult ages", "adult returns by age")
    counted = returns.at_age.columns[returns.at_age.notna().any()]
    if len(counted) > 1 and counted[0] > settings.jack_age and not returns.affected.zero_counts:
        raise NoForecastError(
            f"the returns have no age-{settings.jack_age} fish",
            f"'jack_age: {counted[0]}' among the settings",
        )
    younger, older = younger[younger.index < year], older[older.index < year]
    # Each regression has its own years, so an age that is not known costs the others nothing.
    each = [sibling_pairs(younger.iloc[:, at], older.iloc[:, at]) for at in range(older.shape[1])]
    if (fewest := min(map(len, each))) < settings.minimum_years:
        whose = f"age-{older.columns[list(map(len, each)).index(fewest)]} fish" if by_age else "adults"
        raise NoForecastError(
            f"it is fitted to at least {settings.minimum_years} years whose {whose} and previous year's returns "
            f"are both known, and there {plural(fewest, 'is', 'are')} {fewest}",
            f"more years, or a lower 'minimum_years' (age-{settings.jack_age} fish are known in "
            f"{returns.jacks.count()} and the {returns.name} in {returns.adults.count()})",
        )
    pairs = pd.concat(each)
    if empty := sorted({*(pairs.index[pairs["younger"] == 0] - 1), *pairs.index[pairs["older"] == 0]}):
        raise NoForecastError(
            f"a count of zero, which has no logarithm, occurs in {listed(empty)}",
            "'zero_counts' set to leave-out or count-as-one, or a rare age pooled with 'oldest_age'",
        )
    mean = settings.point_forecast == "mean"
    if by_age:
        return forecast_by_age(
            younger, older, year, rng, level=settings.level, mean=mean, draws=settings.draws
        )
    return forecast_aggregate(
        returns.jacks,
        returns.adults,
        year,
        jack_age=settings.jack_age,
        autocorrelated=settings.autocorrelation,
        level=settings.level,
        mean=mean,
    )


@dataclass(frozen=True)
class Outlook:
    """`year` follows the last one with a jack count. A model is in `forecasts`, or in `why_not`."""

    returns: Returns
    year: int
    forecasts: dict[str, Forecast]
    why_not: dict[str, NoForecastError]
    rng: Callable[[int], np.random.Generator]
    stock: Stock

    @property
    def settings(self) -> ForecastSettings:
        return self.returns.settings

    @property
    def has_forecast(self) -> bool:
        """Whether the model to report gave one. Under `through` there may be too few years."""
        return self.settings.model in self.forecasts

    @property
    def has_hindcasts(self) -> bool:
        return self.settings.model in self.skill.index

    @property
    def reported(self) -> Forecast:
        return self.forecasts[self.settings.model]

    def allowed_rate(self, model: str) -> Estimate | None:
        """The control rule at the forecast and at its limits."""
        fish, rule = self.forecasts[model].estimate, self.settings.rule
        return Estimate(*rule.rate([fish.value, fish.lower, fish.upper])) if rule else None

    def results(self) -> Iterator[tuple[str, str, Estimate]]:
        """The quantity, method and estimate of each row of results.csv."""
        for model, made in self.forecasts.items():
            yield self.returns.name.replace(" ", "-"), f"{model}-forecast", made.estimate
            if rate := self.allowed_rate(model):
                yield "allowed-exploitation-rate", f"{model}-forecast", rate

    @cached_property
    def hindcasts(self) -> pd.DataFrame:
        """A row for each model and past year, forecast from earlier years alone."""
        observed = self.returns.adults[self.returns.adults > 0]
        rows = []
        for model in MODELS:
            for year, fish in observed.loc[: self.year - 1].items():
                with suppress(NoEstimateError):
                    made = forecast(self.returns, model, year, self.rng(year)).estimate
                    rows.append([model, year, fish, made.value, made.lower, made.upper])
        frame = pd.DataFrame(rows, columns=["model", "year", "observed", "forecast", "lower", "upper"])
        return frame.assign(error=frame["forecast"] / frame["observed"] - 1)

    @cached_property
    def skill(self) -> pd.DataFrame:
        """Errors by model, beside those of repeating the previous year, over the years that all of them cover."""
        frames = {
            model: rows.set_index("year") for model, rows in self.hindcasts.groupby("model", sort=False)
        }
        adults = self.returns.adults.where(self.returns.adults > 0)
        naive = pd.DataFrame({"observed": adults, "forecast": adults.shift()}).dropna()
        years = sorted(set(naive.index).intersection(*(rows.index for rows in frames.values())))
        if not frames or not years:
            return pd.DataFrame()
        return pd.DataFrame(
            {model: _errors(rows.loc[years]) for model, rows in (frames | {NAIVE: naive}).items()}
        ).T


def _errors(rows: pd.DataFrame) -> dict[str, float]:
    """Log error is log(observed / forecast)."""
    error = np.log(rows["observed"] / rows["forecast"])
    covered = rows["observed"].between(rows["lower"], rows["upper"]).sum() if "lower" in rows else np.nan
    return {
        "years": len(rows),
        "rmsle": np.sqrt((error**2).mean()),
        "log_error": error.mean(),
        "mape": (rows["forecast"] / rows["observed"] - 1).abs().mean(),
        "too_high": (error < 0).sum(),
        "covered": covered,
    }


def make_outlook(chapter: Chapter, stock: Stock, returns: Returns) -> Outlook:
    def rng(year: int) -> np.random.Generator:
        return chapter.rng("forecast", stock.river, stock.run, year)

    year = returns.last_counted + 1
    forecasts, why_not = {}, {}
    for model in MODELS:
        try:
            forecasts[model] = forecast(returns, model, year, rng(year))
        except NoEstimateError as error:
            why_not[model] = error if isinstance(error, NoForecastError) else NoForecastError(str(error))
    return Outlook(returns=returns, year=year, forecasts=forecasts, why_not=why_not, rng=rng, stock=stock)


def load_outlook(
    chapter: Chapter, river: str | None = None, run: str | None = None, through: int | None = None
) -> Outlook:
    """With `through`, the forecast is the one that could have been made at the end of that year."""
    return make_outlook(
        chapter, Stock(river, run, chapter.species), load_returns(chapter, river, run, through)
    )
