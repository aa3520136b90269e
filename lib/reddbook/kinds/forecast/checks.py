"""What must hold before a forecast or a simulation is run."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Note, Problem
from reddbook.inputs.broods import broods_covered, ends_like_broods
from reddbook.inputs.columns import is_contrary
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.forecast.outlook import make_outlook
from reddbook.kinds.forecast.rates import Key, VitalRate, assemble, describe, has_rates, load_rates
from reddbook.kinds.forecast.returns import Returns, has_returns, load_returns, seasons
from reddbook.kinds.forecast.settings import ForecastSettings, SimulationSettings
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.simulators.operating_model import RECRUIT_AGE
from reddbook.project import Chapter, Stock
from reddbook.words import as_yaml, period

_ZERO_REMEDY = "Leave it blank if it is not known; or set 'zero_counts:' to leave-out or count-as-one."
_UNIT_REMEDY = "If abundance is in thousands of fish, set 'abundance_unit: 1000'."
# An index printed to two figures can fall this far short of the count that it includes.
_ROUNDING = 0.95


def _layout_problems(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(ForecastSettings)
    if chapter.has("returns") and settings.returns_from:
        yield chapter.problem(
            "Has both 'returns' and 'returns_from'.", "Keep one.", "settings", "returns_from"
        )
    if chapter.has("abundance") and chapter.has("exploitation_rates"):
        yield chapter.problem("Has both 'abundance' and 'exploitation_rates'.", "Keep one.", "data")
    needs_returns = chapter.has("abundance") or chapter.has("exploitation_rates") or not has_rates(chapter)
    if needs_returns and not has_returns(chapter):
        remedy = "Add 'returns: FILE' under 'data:', or the setting 'returns_from: CHAPTER'."
        yield chapter.problem("There are no returns to forecast from.", remedy, "data")
    if has_rates(chapter) and not settings.control_rule:
        remedy = "Add 'control_rule:' with msy_spawners, minimum_stock_size and maximum_rate."
        yield chapter.problem("The simulation needs a control rule.", remedy, "settings")
    if "simulation" in settings.model_fields_set and not has_rates(chapter):
        remedy = "Add 'vital_rates: FILE' under 'data:', or the setting 'vital_rates_from: CHAPTER'."
        yield chapter.problem("The simulation needs vital rates.", remedy, "settings", "simulation")


def _reference_point_problems(chapter: Chapter, stocks: list[Stock]) -> Iterator[Problem]:
    """`stocks` are those of one species, but all of a chapter's species share its settings."""
    if not chapter.settings(ForecastSettings).control_rule:
        return
    if len(views := chapter.by_species()) > 1:
        stocks, keys = [view.stock for view in views], "'species:'"
    else:
        keys = "'river:' and 'run:'"
    if len(stocks) > 1:
        names = "; ".join(stock.label for stock in stocks)
        message = f"Reference points belong to one stock, and the chapter has several: {names}."
        yield chapter.problem(message, f"Give each its own chapter, with {keys}.", "settings", "control_rule")


def _exploitation_problems(rows: pd.DataFrame) -> Iterator[Problem]:
    message = "A rate of 100% in {year} would leave no fish to return."
    yield from row_problems(rows[rows["exploitation_rate"] == 1], "exploitation_rate", message, "Correct it.")


def _abundance_problems(rows: pd.DataFrame, returns: Returns) -> Iterator[Problem]:
    rows = rows.assign(
        fish=rows["abundance"] * returns.settings.abundance_unit,
        returned=rows["year"].map(returns.at_age.iloc[:, 1:].sum(axis=1)),
        jacks=rows["year"].map(returns.jacks.shift()),
    )
    paired = rows.dropna(subset=["fish", "jacks"])
    if len(paired) and (paired["fish"] < paired["jacks"]).all():
        message = "In every year, abundance is less than the jacks of the year before."
        yield Problem(rows[FILE].iloc[0], message, _UNIT_REMEDY, column="abundance")
        return
    message = "The abundance of {year} ({fish:,.0f}) is less than the adults that returned ({returned:,.0f})."
    remedy = f"It counts them before fishing. {_UNIT_REMEDY}"
    yield from row_problems(rows[rows["fish"] < _ROUNDING * rows["returned"]], "abundance", message, remedy)


def _absent_ages(rows: pd.DataFrame, jack_age: int) -> Iterator[Problem]:
    """An absent row could mean none or unknown, and the two give different adult totals."""
    adults, broods = rows[rows["age"] > jack_age], broods_covered(rows["year"], rows["age"])
    remedy = "Add one, with 0 if none returned or a blank if the number is not known."
    beyond = set()
    for year, own in adults.groupby("year"):
        for age in sorted(set(range(jack_age + 1, adults["age"].max() + 1)) - set(own["age"])):
            if year - age in broods:
                message = f"{year} has no row for age {age}."
                yield Problem(own[FILE].iloc[0], message, remedy, row=int(own[ROW].iloc[0]), column="age")
            else:
                beyond.add(year)
    if beyond:
        message = (
            f"The table holds the broods of {period(broods)}, so the fish of other broods that returned in "
            f"{period(beyond)} are taken as not known."
        )
        yield Note(rows[FILE].iloc[0], message)


def _broods_as_years(chapter: Chapter, rows: pd.DataFrame) -> Iterator[Problem]:
    """Some agencies do call the year of spawning its brood year, so the heading alone proves nothing."""
    if ends_like_broods(rows):
        for account in chapter.inputs.accounts("returns"):
            for heading in (each for each in account.read.get("year", []) if is_contrary("year", each)):
                message = "Is read as the year of return, but the table is by brood: its last broods lack their oldest ages."
                yield Problem(
                    account.file,
                    message,
                    f"Write 'columns: {{brood_year: {as_yaml(heading)}}}'.",
                    column=heading,
                )


def _zero_abundance(rows: pd.DataFrame) -> Iterator[Problem]:
    message = "The abundance of {year} is zero, which has no logarithm."
    yield from row_problems(rows[rows["abundance"] == 0], "abundance", message, _ZERO_REMEDY)


def _zero_returns(rows: pd.DataFrame, returns: Returns) -> Iterator[Problem]:
    """Zeros that trouble only the model which is not reported leave that model out, and the book says so."""
    jack_age = returns.settings.jack_age
    no_adults = (rows["age"] > jack_age) & (rows["year"].map(returns.adults) == 0)
    used = (rows["age"] == jack_age) | no_adults
    message = "The age-{age} return of {year} is zero, which has no logarithm."
    yield from row_problems(rows[used & (rows["fish"] == 0)], "fish", message, _ZERO_REMEDY)


def _table_problems(chapter: Chapter, stock: Stock, returns: Returns) -> Iterator[Problem]:
    rates, abundance, counts = (
        chapter.table(name, located=True, river=stock.river, run=stock.run)
        for name in ("exploitation_rates", "abundance", "returns")
    )
    yield from _broods_as_years(chapter, counts)
    yield from _exploitation_problems(rates)
    yield from _abundance_problems(abundance, returns)
    yield from _absent_ages(counts, returns.settings.jack_age)
    if returns.settings.zero_counts == "stop":
        yield from _zero_abundance(abundance)
        yield from _zero_returns(counts, returns)


def _forecast_problems(chapter: Chapter, stock: Stock) -> Iterator[Problem]:
    returns = load_returns(chapter, *stock.place)
    model = returns.settings.model
    yield from (found := list(_table_problems(chapter, stock, returns)))
    if not all(isinstance(each, Note) for each in found):
        return
    if why := make_outlook(chapter, stock, returns).why_not.get(model):
        whose = f" for {stock.label}" if stock.label else ""
        yield chapter.problem(f"There is no {model} forecast{whose}: {why}.", f"It needs {why.needs}.")


def _scenario_problems(settings: SimulationSettings, rates: dict[Key, VitalRate]) -> Iterator[Problem]:
    for name, scenario in settings.all_scenarios().items():
        if name in settings.scenarios:
            remedy = "Lower the scenario's scale."
        else:
            remedy = "Define a milder scenario under 'scenarios:', and leave this one out of 'standard_scenarios:'."
        scale = scenario.recruitment_scale
        for key, vital in rates.items():
            try:
                if key[0] == "maturation":
                    vital.rate.scaled(sd=scenario.maturation_sd_scale)
                elif key[0] == "first-year-survival":
                    vital.rate.scaled(mean=scale, sd=scale * scenario.recruitment_sd_scale)
            except NoEstimateError as error:
                yield vital.problem(
                    f"In the scenario {name}, the {describe(key)} is impossible: {error}.", remedy
                )


def _simulation_problems(chapter: Chapter) -> Iterator[Problem]:
    settings, rates = chapter.settings(ForecastSettings).simulation, load_rates(chapter, located=True)
    ages = len(assemble(chapter, rates).survival)
    if settings.warm_up_years < ages:
        message = f"Fish of age {RECRUIT_AGE + ages - 1} first return in year {ages}, after the warm-up."
        yield chapter.problem(message, f"Set 'warm_up_years:' to {ages} or more.", "settings", "simulation")
    yield from _scenario_problems(settings, rates)


def check(chapter: Chapter) -> Iterator[Problem]:
    if problems := list(_layout_problems(chapter)):
        yield from problems
        return
    stocks = list(seasons(chapter))
    if has_returns(chapter) and not stocks:
        remedy = (
            "Check the chapter's 'river:' and 'run:'. A chapter named by 'returns_from' needs escapement."
        )
        yield chapter.problem("There are no returns at age for this chapter.", remedy)
    yield from _reference_point_problems(chapter, stocks)
    for stock in stocks:
        yield from _forecast_problems(chapter, stock)
    if has_rates(chapter):
        yield from _simulation_problems(chapter)
