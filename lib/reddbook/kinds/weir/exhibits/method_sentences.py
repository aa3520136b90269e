"""How the gaps, the ends and any samples were dealt with. Each sentence is empty where it would not be true."""

from reddbook.exhibits import PERCENT, cite, listed, math
from reddbook.kinds.weir.filling import DAILY_MODEL, NEARBY_HOURS, RUN_CURVE
from reddbook.kinds.weir.history import History


def _is_used(history: History, source: str) -> bool:
    return any(
        (ladder.days["source"] == source).any()
        for each in history.passages.values()
        for ladder in each.ladders
    )


def _has_curve(history: History) -> bool:
    return any(each.curve_years for each in history.passages.values())


def samples(history: History) -> str:
    if not any(each.season.is_sampled for each in history.passages.values()):
        return ""
    hours = history.settings.shift_hours
    return (
        f"A part of each period was counted by design. The counts of each {hours}-hour shift are expanded to the whole "
        "shift, if at least half of its hours have one, and the mean of those shifts is expanded to the day "
        f"{cite('thompson2002', parenthetical=True)}. The variance within a shift is taken from the differences between "
        f"successive counts {cite('wolter1985', parenthetical=True)}, and that between shifts is added "
        "where one is missing. On a day with too few shifts, "
        "only the hours that have a count are expanded, and the rest is a gap."
    )


def hour_gaps(history: History) -> str:
    if not _is_used(history, NEARBY_HOURS):
        return ""
    estimate, variance = math(r"m \bar{x}"), math("m^{2} s^{2} / n + m s^{2}")
    mean, correlated = math(r"\bar{x}"), ""
    if history.settings.gap_filling == "run-curve":
        correlated = " That variance is then raised to allow for the correlation of neighboring hours."
    return (
        f"A gap of {math('m')} hours on a day that was partly counted is filled from the {math('n')} counted hours in "
        f"the 24 hours on each side, whose mean is {mean} and variance {math('s^{2}')}. It gets {estimate} fish, with "
        f"a variance of {variance} {cite('pyper2006', parenthetical=True)}.{correlated}"
    )


def _local_level() -> str:
    logarithm = math(r"\operatorname{asinh}(c/2)")
    return (
        f"Missed days are filled from a local-level model {cite('harvey1989', parenthetical=True)}, as by "
        f"{cite('pyper2006')}. The log count is a level, which wanders from day to day, plus noise: "
        f"{math('y_{t} = x_{t} + e_{t}')} and {math('x_{t} = x_{t-1} + z_{t}')}. The logarithm of a count {math('c')} is "
        f"taken as {logarithm}, which is all but equal to it from ten fish up and is also defined for zero and negative "
        f"counts. The variances of {math('e')} and {math('z')} are estimated by maximum likelihood from the days on "
        "which the middle 98% of the fish were counted. A missed day gets the mean count at its smoothed level."
    )


def day_gaps(history: History) -> str:
    if not _is_used(history, DAILY_MODEL):
        return ""
    part_days = "A day that was counted in part gets its missed share of a whole day's fish."
    if history.settings.gap_filling == "local-level":
        return f"{_local_level()} {part_days}"
    shape = "the season's own smoothed counts"
    if _has_curve(history):
        shape = f"the run's curve in other seasons or, for want of two that are nearly complete, {shape}"
    return (
        "Missed days are filled from a model of the fourth root of the daily count, in which a day departs from "
        f"the shape of the run much as its neighbors do. The shape is {shape}. A gap of up to 14 days gets the mean of "
        f"this model and a straight line across the gap, and a longer one gets the model alone. {part_days}"
    )


def ends(history: History) -> str:
    if not _is_used(history, RUN_CURVE):
        return "No fish are added for the time before the first count or after the last."
    return (
        "Fish are added before the first count, or after the last, only from the run's curve. That is the average "
        "shape of two or more other seasons, which is shifted and stretched to fit the days that were counted, "
        "with negative binomial errors. The estimate is a median of the totals that it predicts, weighted toward the smaller. "
        "It assumes that the season was like the others, and is least sure for a late start."
    )


def limits(history: History) -> str:
    if not any(each.total.filled.variance > 0 for each in history.passages.values()):
        return ""
    return (
        "The errors of neighboring days are correlated, so limits are percentiles of "
        f"{history.settings.draws:,} draws of whole seasons."
    )


def reliability_rule(history: History) -> str:
    reasons = ["are imputed", "passed during one outage of a week or longer"]
    if len(history.passages) > 2:
        reasons.append("passed, in other seasons, in the time that it did not count")
    return (
        f"A season is marked as not reliable when more than {PERCENT(history.settings.warn_above)} of the fish "
        f"{', '.join(reasons[:-1])}{',' if len(reasons) > 2 else ''} or {reasons[-1]}. So is one whose total is a minimum, "
        "because fish were passing when its record began or ended."
    )


def classes(history: History) -> str:
    if not any(each.passage.value != each.counted for found in history.classes.values() for each in found):
        return ""
    names = listed(dict.fromkeys(each.label.lower() for found in history.classes.values() for each in found))
    return f"Fish that were not seen, or not told apart, are divided among {names} in the shares of those that were."
