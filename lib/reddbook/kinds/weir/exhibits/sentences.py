"""The sentences across seasons. Each is empty where there is nothing to say."""

import pandas as pd

from reddbook.exhibits import PERCENT, Figure, Table, fixed, listed, math, plural, quote, ranged, ref
from reddbook.kinds.weir.exhibits.season_sentences import no_estimate, step_name
from reddbook.kinds.weir.history import History
from reddbook.kinds.weir.surveys import split_week
from reddbook.project import Stock
from reddbook.words import period

# Summary


def seasons_counted(history: History) -> str:
    fish = Stock(species=history.chapter.species).label or "fish"
    station = f"the station on the {history.river}" if history.river else "the station"
    count = len(history.totals)
    return (
        f"{fish[:1].upper()}{fish[1:]} were counted at {station} in "
        f"{quote('seasons', 'count', count)} {plural(count, 'season')} ({ref('passage')})."
    )


def latest_passage(history: History) -> str:
    year = max(history.totals)
    fish = history.totals[year].passage
    if pd.isna(fish.value):
        return no_estimate(history.passages[year])
    at_least = "at least " if history.is_minimum(year) else ""
    opening = f"Passage in {year} was {at_least}{quote('latest', 'estimate', fish.value)} fish"
    if not fish.variance > 0:
        return f"{opening}." if at_least else f"{opening}, as counted."
    limits = f"{quote('latest', 'lower', fish.lower)} to {quote('latest', 'upper', fish.upper)}"
    covered = " for the time that is covered" if at_least else ""
    return f"{opening} ({history.settings.confidence} limits {limits}{covered})."


def latest_classes(history: History) -> str:
    found = history.classes.get(max(history.totals), [])
    told = [
        f"{quote('latest', each.name, each.passage.value)} were {each.name}"
        for each in found
        if each.name in ("adults", "jacks", "clipped")
    ]
    is_estimated = any(each.passage.value != each.counted for each in found)
    return f"Of those, {'an estimated ' if is_estimated else ''}{listed(told)}." if told else ""


def _minimums(history: History) -> str:
    years = [year for year in history.totals if history.is_minimum(year)]
    if not years or len(history.totals) < 2:
        return ""
    return f" The total is a minimum in {period(years)}."


def over_the_seasons(history: History) -> str:
    if history.estimates.count() < 2:
        return ""
    return f"Over the seasons it {ranged('passage', history.estimates)}.{_minimums(history)}"


def survey_difference(history: History) -> str:
    shares = history.comparison["share"]
    if not shares.count():
        return ""
    return f"The carcass survey's difference from the weir {ranged('survey-difference', shares, PERCENT)}."


def unlisted_outages(history: History) -> str:
    years = history.with_unlisted_outages
    if not years:
        return ""
    return (
        f"Comments in the records of {listed(years)} suggest outages that have not been allowed for, "
        "so passage may be too low. The data checks list them."
    )


# Methods


def imputed_variance(history: History) -> str:
    p_squared = math("p^{2}")
    if history.settings.scale_filled_variance:
        return f"The variance of the imputed fish is divided by {p_squared} and added."
    return f"The variance of the imputed fish is added as it stands; dividing it by {p_squared} would be more exact."


def detection_limits(history: History) -> str:
    degrees = listed(each.degrees_of_freedom for each in history.calibrations)
    return (
        f"Limits use Student's {math('t')} with {degrees} degrees of freedom. A counter can also count too many; "
        f"where {math('p')} exceeds 1, the first term of the variance is dropped."
    )


def shared_detection(history: History) -> str:
    if len(history.totals) <= len(history.calibrations):
        return ""
    return "Seasons that share one detection probability also share its error."


def steps(history: History) -> str:
    names = listed(step_name(hours) for hours in sorted(set(history.settings.step_hours)))
    return f"The steps are {names}, where the records are fine enough."


def choice_of_events(history: History) -> str:
    if history.chapter.has("flow_events"):
        return (
            "The flow events were supplied with the data; "
            "any that were chosen after seeing the counts will look more significant than they are."
        )
    return (
        f"A flow event begins when daily mean flow rises {PERCENT(history.settings.flow_rise)} above "
        "the lowest of the three days before. The three largest at each gauge on counted days are tested, "
        "chosen without regard to the counts that followed."
    )


# Accuracy of the counter


def _trap_value(name: str, value: float, digits: int = 0) -> str:
    return quote("trap-checks", name, value, fixed(digits))


def trap_totals(history: History) -> str:
    periods = history.trap_checks
    counter, trap = periods["counter"], periods["trap"]
    return (
        f"Fish were seen in {_trap_value('periods', len(periods))} trapping periods ({ref('trap-checks')}). "
        f"The counter recorded {_trap_value('counter', counter.sum())} fish and the trap held "
        f"{_trap_value('trap', trap.sum())}; the most in one period were "
        f"{_trap_value('max-counter', counter.max())} and {_trap_value('max-trap', trap.max())}."
    )


def count_errors(history: History, figures: list[Figure]) -> str:
    errors = history.trap_checks["error"]
    return (
        f"The counter was low in {_trap_value('undercounts', (errors < 0).sum())} of the periods "
        f"and high in {_trap_value('overcounts', (errors > 0).sum())} "
        f"({listed(ref(figure.name) for figure in figures)})."
    )


def trap_hours(history: History) -> str:
    hours = history.trap_checks["hours"]
    if hours.nunique() < 2:
        return ""
    shortest, longest = _trap_value("min-hours", hours.min(), 1), _trap_value("max-hours", hours.max(), 1)
    return f"Periods lasted from {shortest} to {longest} hours."


def turbidity(history: History) -> str:
    readings = history.trap_checks[["turbidity_start", "turbidity_end"]]
    if readings.isna().all(axis=None):
        return ""
    return (
        f"Turbidity ran from {_trap_value('min-turbidity', readings.min().min(), 1)} to "
        f"{_trap_value('max-turbidity', readings.max().max(), 1)} NTU and averaged "
        f"{_trap_value('mean-turbidity', readings.mean(axis=1).mean(), 1)}."
    )


def detection(history: History) -> str:
    if len(history.calibrations) > 1:
        return f"{ref('detection')} gives the detection probabilities."
    probability = quote("detection", "probability", history.calibrations[0].detection.probability, fixed(2))
    return f"The detection probability was {probability} ({ref('detection')})."


# Passage and river conditions


def passage(history: History, trend: Figure | None) -> str:
    exhibits = f"{ref('passage')}; {ref(trend.name)}" if trend else ref("passage")
    text = ranged("passage", history.estimates)
    if len(history.totals) == 1 and history.is_minimum(max(history.totals)):
        text = text.replace("was ", "was at least ", 1)
    return f"Passage {text} ({exhibits}).{_minimums(history)}"


def classes(table: Table | None) -> str:
    return f"{ref(table.name)} divides it among the fish that were told apart." if table else ""


def share_imputed(history: History) -> str:
    shares = pd.Series({year: total.filled_share for year, total in history.totals.items()})
    return f"The share imputed {ranged('filled-share', shares, PERCENT)}." if shares.any() else ""


def no_trap_checks(history: History) -> str:
    if history.calibrations:
        return ""
    return "With no trap checks, the counter is taken to see every fish while it is working."


def conditions(figures: list[Figure]) -> str:
    names = listed(ref(figure.name) for figure in figures)
    return f"River conditions while the station was counting are in {names}."


# Weir and carcass survey


def seasons_compared(history: History) -> str:
    count = len(history.comparison)
    return (
        f"The weir and the carcass survey can be compared in {quote('comparison', 'seasons', count)} "
        f"{plural(count, 'season')} ({ref('comparison')}; {ref('weir-and-survey')})."
    )


def survey_higher_or_lower(history: History) -> str:
    difference = history.comparison["difference"]
    years = {"higher": difference.index[difference > 0], "lower": difference.index[difference < 0]}
    return " ".join(f"The survey was {way} in {listed(found)}." for way, found in years.items() if len(found))


def borrowed_precision(history: History) -> str:
    if not history.chapter.has("survey_tags"):
        return ""
    cv = math(r"1/\sqrt{m}")
    return (
        "A survey estimate reported without a standard error borrows the coefficient of variation of a Petersen "
        f"estimate, {cv} for {math('m')} tags recovered, which is only a guide to its precision."
    )


def split_surveys(history: History) -> str:
    years = [year for year in history.settings.survey_split_week if year in history.comparison.index]
    weeks = {year: split_week(history.chapter, history.river, history.survey_run, year) for year in years}
    return " ".join(
        f"In {year} the weeks before week {week} and those from it on are treated as two experiments."
        for year, week in weeks.items()
        if week is not None
    )
