"""The sentences of one season. Each is empty where there is nothing to say."""

import pandas as pd

from reddbook.exhibits import PERCENT, TEXT, Figure, Table, listed, percent, plural, quote, ref
from reddbook.kinds.weir.calibration import calibration
from reddbook.kinds.weir.conditions import SIGNIFICANCE, Event, Gauge
from reddbook.kinds.weir.passage import LongOutage, Passage
from reddbook.kinds.weir.rules import rule_counts
from reddbook.kinds.weir.season import Season


def step_name(hours: int) -> str:
    if hours == 24:
        return "daily"
    return f"{hours}-hour" if hours < 24 else f"{hours // 24}-day"


def no_estimate(passage: Passage) -> str:
    if not passage.why_none:
        return ""
    return f"No estimate is possible for {passage.season.year}: {passage.why_none}."


def _long_outage(outage: LongOutage) -> str:
    counter = f"The {outage.ladder} ladder's counter" if outage.ladder else "The counter"
    return (
        f"{counter} was out for the {outage.days} days from {TEXT(outage.first)} to {TEXT(outage.last)}, "
        f"when an estimated {percent(0)(outage.share)} of the season's fish passed."
    )


def doubts(passage: Passage) -> list[str]:
    """Why the total should not be relied on."""
    if not passage.is_unreliable:
        return []
    imputed = f"Of the total, {PERCENT(passage.total.filled_share)} is imputed, not counted."
    return [imputed, *map(_long_outage, passage.long_outages)]


def unreliable(passage: Passage) -> str:
    if not passage.is_unreliable:
        return ""
    return " ".join([f"The estimate for {passage.season.year} is not reliable.", *doubts(passage)])


def unlisted_outages(notes: pd.DataFrame) -> str:
    count = int((~notes["allowed"]).sum())
    if not count:
        return ""
    return (
        f"{quote('outage-notes', 'unexplained', count)} {plural(count, 'comment suggests', 'comments suggest')} "
        f"an outage on a day that is treated as fully counted ({ref('outage-notes')}). "
        "Fish that passed then are not in the total."
    )


def net_count(passage: Passage) -> str:
    dates = passage.season.dates
    return (
        f"From {TEXT(dates[0])} to {TEXT(dates[-1])} the net count upstream was "
        f"{quote('season', 'counted', passage.total.counted)} fish ({ref('daily')})."
    )


def time_missed(season: Season) -> str:
    if not season.missed.any():
        return "No gap in counting was recorded."
    share = quote("season", "time-missed", season.missed.mean(), PERCENT)
    averaged = ", averaged over the ladders" if len(season.ladders) > 1 else ""
    return f"Counting was interrupted for {share} of the time{averaged}."


def filled(passage: Passage) -> str:
    if passage.why_none or not passage.season.missed.any():
        return ""
    fish = quote("season", "filled", passage.total.filled.value)
    return f"An estimated {fish} fish passed in the gaps ({ref('filled-days')})."


def total(passage: Passage) -> str:
    """Where nothing was estimated, the net count has said it all."""
    season, fish = passage.season, passage.total.passage
    if not fish.variance > 0:
        return ""
    is_adjusted = calibration(season.chapter, season.river, season.year) is not None
    subject = "Allowing for detection, passage" if is_adjusted else "Passage"
    return (
        f"{subject} was {quote('season', 'estimate', fish.value)} fish, with {season.settings.confidence} limits "
        f"of {quote('season', 'lower', fish.lower)} and {quote('season', 'upper', fish.upper)}."
    )


def ladders(table: Table | None) -> str:
    return f"{ref(table.name)} gives each ladder's part." if table else ""


def runs(table: Table | None) -> str:
    return f"{ref(table.name)} divides the season into runs." if table else ""


def largest_pulse(season: Season, pulses: Table | None) -> str:
    if pulses is None:
        return ""
    share = quote("pulses", "largest-share", pulses.frame["share"].max(), PERCENT)
    return (
        f"The largest {season.settings.pulse_days}-day pulse held {share} of the fish ({ref(pulses.name)})."
    )


def responses_need(stations: list[Gauge], events: list[Event]) -> str:
    """What a season lacks when no flow event could be tested."""
    if stations or events:
        return "a flow event during the main run, and counts round it"
    return "the input 'gauges' or 'flow_events'"


def events_tested(effects: pd.DataFrame, figures: list[Figure]) -> str:
    count = effects["event"].nunique()
    return (
        f"Counts were tested after {quote('events', 'tested', count)} flow {plural(count, 'event')} "
        f"({listed(ref(figure.name) for figure in figures)})."
    )


def events_raised(effects: pd.DataFrame) -> str:
    count = effects.loc[effects["raised"], "event"].nunique()
    if not count:
        return f"No step had significantly raised counts, given the number tested ({ref('responses')})."
    return (
        f"They were significantly raised, in at least one step, after {quote('events', 'raised', count)} "
        f"{plural(count, 'event')} ({ref('responses')})."
    )


def associations(effects: pd.DataFrame) -> str:
    tests, count = len(effects), int((effects["p_value"] < SIGNIFICANCE).sum())
    significant = quote("associations", "significant", count) if count else "none"
    return (
        f"Of {quote('associations', 'tests', tests)} {plural(tests, 'test')} of counts against river conditions, "
        f"{significant} had a P value below {SIGNIFICANCE} ({ref('associations')})."
    )


def rules_applied(season: Season) -> dict[str, int]:
    """Each rule for doubtful records, and how many times it was applied."""
    counts = rule_counts(season)
    unlisted = "having no fish" if counts.unlisted_are_empty else "not counted"
    return {
        f"Days with no row, taken as {unlisted}": counts.unlisted_days,
        "Blank counts, taken as not counted": counts.blank_counts,
        "Days with a negative net count, kept": counts.negative_days,
        "Fish recorded during a stated outage, kept as a minimum": counts.fish_in_outages,
        "Rows with no direction, not counted as fish": counts.rows_without_direction,
        "Fish that share a timestamp with an earlier one, kept": counts.shared_timestamps,
    }
