"""What must hold before a forecast or a simulation is run."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.forecast.outlook import load_outlook
from reddbook.kinds.forecast.rates import assemble, describe, has_rates, load_rates
from reddbook.kinds.forecast.returns import Returns, load_returns, return_rows, stocks
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.simulators.operating_model import RECRUIT_AGE
from reddbook.project import Chapter

_ZERO_REMEDY = "Leave it blank if it is not known; or set 'zero_counts:' to leave-out or count-as-one."
_UNIT_REMEDY = "If abundance is in thousands of fish, set 'abundance_unit: 1000'."
# An index printed to two figures can fall this far short of the count that it includes.
_ROUNDING = 0.95


def _layout_problems(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(ForecastSettings)
    returns = chapter.has("returns") or settings.returns_from
    if chapter.has("returns") and settings.returns_from:
        yield chapter.problem(
            "Has both 'returns' and 'returns_from'.", "Keep one.", "settings", "returns_from"
        )
    if chapter.has("abundance") and chapter.has("exploitation_rates"):
        yield chapter.problem("Has both 'abundance' and 'exploitation_rates'.", "Keep one.", "data")
    if not returns and (
        not has_rates(chapter) or chapter.has("abundance") or chapter.has("exploitation_rates")
    ):
        remedy = "Add 'returns: FILE' under 'data:', or the setting 'returns_from: CHAPTER'."
        yield chapter.problem("There are no returns to forecast from.", remedy, "data")
    if has_rates(chapter) and not settings.control_rule:
        remedy = "Add 'control_rule:' with msy_spawners, minimum_stock_size and maximum_rate."
        yield chapter.problem("The simulation needs a control rule.", remedy, "settings")
    if "simulation" in settings.model_fields_set and not has_rates(chapter):
        remedy = "Add 'vital_rates: FILE' under 'data:', or the setting 'vital_rates_from: CHAPTER'."
        yield chapter.problem("The simulation needs vital rates.", remedy, "settings", "simulation")


def _absent_ages(rows: pd.DataFrame, jack_age: int) -> Iterator[Problem]:
    """An absent row could mean none or unknown, and the two give different adult totals."""
    adults = rows[rows["age"] > jack_age]
    for year, own in adults.groupby("year"):
        for age in sorted(set(range(jack_age + 1, adults["age"].max() + 1)) - set(own["age"])):
            remedy = "Add one, with 0 if none returned or a blank if the number is not known."
            yield Problem(
                own[FILE].iloc[0], f"{year} has no row for age {age}.", remedy, int(own[ROW].iloc[0]), "age"
            )


def _abundance_problems(rows: pd.DataFrame, returns: Returns) -> Iterator[Problem]:
    rows = rows.assign(
        fish=rows["abundance"] * returns.settings.abundance_unit,
        back=rows["year"].map(returns.at_age.iloc[:, 1:].sum(axis=1)),
        jacks=rows["year"].map(returns.jacks.shift()),
    )
    paired = rows.dropna(subset=["fish", "jacks"])
    if len(paired) and (paired["fish"] < paired["jacks"]).all():
        message = "In every year, abundance is less than the jacks of the year before."
        yield Problem(rows[FILE].iloc[0], message, _UNIT_REMEDY, column="abundance")
        return
    message = "The abundance of {year} ({fish:,.0f}) is less than the adults that returned ({back:,.0f})."
    remedy = f"It counts them before fishing. {_UNIT_REMEDY}"
    yield from row_problems(rows[rows["fish"] < _ROUNDING * rows["back"]], "abundance", message, remedy)


def _table_problems(chapter: Chapter, river: str | None, run: str | None) -> Iterator[Problem]:
    settings, returns = chapter.settings(ForecastSettings), load_returns(chapter, river, run)
    rates = chapter.table("exploitation_rates", True, river=river, run=run)
    message = "A rate of 100% in {year} would leave no fish to return."
    yield from row_problems(
        rates[rates["exploitation_rate"] == 1], "exploitation_rate", message, "Correct it."
    )
    abundance = chapter.table("abundance", True, river=river, run=run)
    yield from _abundance_problems(abundance, returns)
    if settings.zero_counts == "stop":
        message = "The abundance of {year} is zero, which has no logarithm."
        yield from row_problems(abundance[abundance["abundance"] == 0], "abundance", message, _ZERO_REMEDY)
    if settings.returns_from:
        return
    rows = return_rows(chapter, river, run, located=True)
    yield from _absent_ages(rows, settings.jack_age)
    if settings.zero_counts == "stop":
        # Zeros that trouble only the model which is not reported leave that model out, and the book says so.
        used = rows["age"] == settings.jack_age
        used |= (rows["age"] > settings.jack_age) & (rows["year"].map(returns.adults) == 0)
        message = "The age-{age} return of {year} is zero, which has no logarithm."
        yield from row_problems(rows[used & (rows["fish"] == 0)], "fish", message, _ZERO_REMEDY)


def _forecast_problems(chapter: Chapter) -> Iterator[Problem]:
    settings, places = chapter.settings(ForecastSettings), stocks(chapter)
    if not places:
        remedy = (
            "Check the chapter's 'river:' and 'run:'. A chapter named by 'returns_from' needs escapement."
        )
        yield chapter.problem("There are no returns at age for this chapter.", remedy)
    if len(places) > 1 and settings.control_rule:
        names = "; ".join(" ".join(filter(None, place)) for place in places)
        remedy = "Give each its own chapter, with 'river:' and 'run:'."
        message = f"Reference points belong to one stock, and the returns have several: {names}."
        yield chapter.problem(message, remedy, "settings", "control_rule")
    for river, run in places:
        problems = list(_table_problems(chapter, river, run))
        yield from problems
        if problems:
            continue
        outlook = load_outlook(chapter, river, run)
        if why := outlook.why_not.get(settings.model):
            place = f" for {river}" if river else ""
            yield chapter.problem(
                f"There is no {settings.model} forecast{place}: {why}.", f"It needs {why.needs}."
            )


def _simulation_problems(chapter: Chapter) -> Iterator[Problem]:
    settings, rates = chapter.settings(ForecastSettings).simulation, load_rates(chapter, located=True)
    stock = assemble(chapter, rates)
    if settings.warm_up_years < (ages := len(stock.survival)):
        message = f"Fish of age {RECRUIT_AGE + ages - 1} first return in year {ages}, after the warm-up."
        yield chapter.problem(message, f"Set 'warm_up_years:' to {ages} or more.", "settings", "simulation")
    for name, scenario in settings.all_scenarios().items():
        scale = scenario.recruitment_scale
        for key, vital in rates.items():
            try:
                if key[0] == "maturation":
                    vital.rate.scaled(sd=scenario.maturation_sd_scale)
                elif key[0] == "first-year-survival":
                    vital.rate.scaled(scale, scale * scenario.recruitment_sd_scale)
            except NoEstimateError as error:
                remedy = "Define a milder scenario under 'scenarios:', and leave this one out of 'standard_scenarios:'."
                if name in settings.scenarios:
                    remedy = "Lower the scenario's scale."
                yield vital.problem(
                    f"In the scenario {name}, the {describe(key)} is impossible: {error}.", remedy
                )


def check(chapter: Chapter) -> Iterator[Problem]:
    if problems := list(_layout_problems(chapter)):
        yield from problems
        return
    if chapter.has("returns") or chapter.settings(ForecastSettings).returns_from:
        yield from _forecast_problems(chapter)
    if has_rates(chapter):
        yield from _simulation_problems(chapter)
