"""The sentences of one season. Each is empty where there is nothing to say."""

import pandas as pd

from reddbook.exhibits import PERCENT, TEXT, Figure, Table, listed, percent, plural, quote, ref
from reddbook.kinds.weir.calibration import calibration
from reddbook.kinds.weir.classes import FishClass
from reddbook.kinds.weir.conditions import SIGNIFICANCE, Event, Gauge
from reddbook.kinds.weir.ends import OpenEnd
from reddbook.kinds.weir.passage import LongOutage, Passage
from reddbook.kinds.weir.rules import rule_counts
from reddbook.kinds.weir.season import Season
from reddbook.paths import slug
from reddbook.words import period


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
    found = ["It is a minimum, since part of the run was missed."] if passage.is_minimum else []
    if passage.is_much_imputed:
        found.append(f"Of the total, {PERCENT(passage.total.filled_share)} is imputed, not counted.")
        found += map(_long_outage, passage.long_outages)
    if passage.usual_share > passage.season.settings.warn_above:
        found.append(
            f"In other seasons {percent(0)(passage.usual_share)} of the run passed in the time that was not counted."
        )
    return found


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
    dates = passage.record.dates
    return (
        f"From {TEXT(dates[0])} to {TEXT(dates[-1])} the net count upstream was "
        f"{quote('season', 'counted', passage.total.counted)} fish ({ref('daily')})."
    )


def time_missed(season: Season) -> str:
    if not season.missed.any():
        return "" if season.is_sampled else "No gap in counting was recorded between those dates."
    share = quote("season", "time-missed", season.missed.mean(), PERCENT)
    averaged = ", averaged over the ladders" if len(season.ladders) > 1 else ""
    return f"Counting was interrupted for {share} of the time{averaged}."


def expanded(passage: Passage) -> str:
    shares = [ladder.watched for ladder in passage.season.ladders if ladder.watched is not None]
    if not shares:
        return ""
    fish = quote("season", "expanded", passage.total.counted + passage.total.expanded)
    share = quote("season", "time-sampled", sum(shares) / len(shares), percent(0))
    return f"The counts are a planned sample of {share} of the time, and they expand to {fish} fish."


def filled(passage: Passage) -> str:
    if not any((ladder.days["source"] != "").any() for ladder in passage.ladders):
        return ""
    fish = quote("season", "filled", passage.total.filled.value)
    time = "time that was not counted" if len(passage.season.dates) > len(passage.record.dates) else "gaps"
    return f"An estimated {fish} fish passed in the {time} ({ref('filled-days')})."


def _open_end(end: OpenEnd) -> str:
    at, is_start = f" at the {end.ladder} ladder" if end.ladder else "", end.side == "start"
    passing, counting = ("already", "began") if is_start else ("still", "stopped")
    fault = f"Fish were {passing} passing{at} when counting {counting} on {TEXT(end.day)}"
    when = "before" if is_start else "after"
    if pd.isna(end.added):
        return f"{fault}, and those that passed {when} that day are not in the total."
    added = quote(
        "season", "-".join(filter(None, [f"added-{when}", end.ladder and slug(end.ladder)])), end.added
    )
    return f"{fault}, and {added} of the estimated fish are from {when} that day."


def ends(passage: Passage) -> str:
    return " ".join(map(_open_end, passage.open_ends))


def curve(passage: Passage) -> str:
    years = passage.curve_years
    return f"The shape of the run was taken from the seasons of {period(years)}." if years else ""


def total(passage: Passage) -> str:
    """Where nothing was estimated, the net count has said it all."""
    season, fish = passage.season, passage.total.passage
    is_adjusted = calibration(season.chapter, season.river, season.year) is not None
    subject = "Allowing for detection, passage" if is_adjusted else "Passage"
    if not (fish.variance > 0 or passage.is_minimum):
        return ""
    opening = f"{subject} was {'at least ' if passage.is_minimum else ''}{quote('season', 'estimate', fish.value)} fish"
    if not fish.variance > 0:
        return f"{opening}."
    limits = f"{quote('season', 'lower', fish.lower)} and {quote('season', 'upper', fish.upper)}"
    covered = " for the time that is covered" if passage.is_minimum else ""
    return f"{opening}, with {season.settings.confidence} limits of {limits}{covered}."


def classes(found: list[FishClass], table: Table | None) -> str:
    told = [
        f"{quote('season', f'{each.name}-share', each.share, PERCENT)} were {each.name}"
        for each in found
        if each.name in ("jacks", "clipped")
    ]
    return f"Of the fish that could be told apart, {listed(told)} ({ref(table.name)})." if table else ""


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
    unlisted = "being in another row's count" if season.settings.spreads_counts else unlisted
    return {
        f"Days with no row, taken as {unlisted}": counts.unlisted_days,
        "Blank counts, taken as not counted": counts.blank_counts,
        "Days with time marked as having no data, taken as not counted": counts.days_without_data,
        "Days counted at another interval than the rest, each row taken to last until the next": counts.days_at_another_interval,
        "Days with a negative net count, kept": counts.negative_days,
        "Fish recorded during a stated outage, kept as a minimum": counts.fish_in_outages,
        "Rows with no direction, not counted as fish": counts.rows_without_direction,
        "Fish that share a timestamp with an earlier one, kept": counts.shared_timestamps,
    }
