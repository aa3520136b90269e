"""Sentences about one season: its counts, its escapement and the composition of its run."""

import numpy as np

from reddbook.exhibits import COUNT, PERCENT, TEXT, Figure, fixed, listed, plural, quote, ref
from reddbook.kinds.carcass import doubts
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.exhibits import season_tables
from reddbook.kinds.carcass.season import Season
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.methods.estimate import Estimate

_TOPICS = {
    "age": "the ages",
    "adults": "the adults",
    "jacks": "the jacks",
    "hatchery": "the hatchery-origin fish",
}


def dates(season: Season) -> str:
    first, last = season.weeks["first_day"].min(), season.weeks["last_day"].max()
    return f", from {TEXT(first)} to {TEXT(last)}," if first < last else ""


def counts(season: Season) -> str:
    surveys, captured = len(season.weeks), season.captured
    return (
        f"In {quote('season', 'surveys', surveys)} survey {plural(surveys, season.unit)}{dates(season)}"
        f" the crews captured {quote('season', 'captured', captured)} new {plural(captured, 'carcass', 'carcasses')},"
        f" tagged {quote('season', 'tagged', season.tagged)} and"
        f" recovered {quote('season', 'recovered', season.recovered)} of those ({ref('weekly-counts')})."
    )


def unknown_week(season: Season) -> str:
    if not season.unknown_week:
        return ""
    recoveries = quote("season", "unknown-week", season.unknown_week)
    return f"The week of tagging is unknown for {recoveries} of the recoveries."


def with_limits(row: str, found: Estimate, settings: CarcassSettings) -> str:
    """ "9 fish", and then its limits in brackets if it has any."""
    fish = f"{quote(row, 'estimate', found.value)} fish"
    if not np.isfinite(found.lower):
        return fish
    lower, upper = quote(row, "lower", found.lower), quote(row, "upper", found.upper)
    return f"{fish} ({settings.confidence} confidence limits {lower} to {upper})"


def estimate(escapement: Escapement) -> str:
    if escapement.why_none:
        return ""
    season = escapement.season
    said = f"Escapement was {with_limits('escapement', escapement.reported, season.settings)}."
    if season.add_on:
        said += f" This includes {quote('escapement', 'add-on', season.add_on)} fish for an unsurveyed reach."
    return f"{said} {ref('estimates')} sets the other estimators beside it."


def no_estimate(escapement: Escapement) -> str:
    if not escapement.why_none:
        return ""
    said = f"No estimate is possible for {escapement.season.year}: {escapement.why_none}."
    if season_tables.estimates(escapement):
        said += f" Some other estimators give one ({ref('estimates')})."
    return said


def cautions(escapement: Escapement) -> list[str]:
    """Reasons to doubt the reported estimate, if there is one."""
    return [] if escapement.why_none else [str(caution) for caution in doubts.of_escapement(escapement)]


def recovery_against_flow(season: Season, figure: Figure | None) -> str:
    return f"{ref(figure.name)} sets each {season.unit}'s recoveries against flow." if figure else ""


def lengths(found: Composition) -> str:
    """The measured carcasses, with the jacks and the sexes among them."""
    measured = found.lengths["fork_length"]
    if measured.empty:
        return ""
    count, mean = (
        quote("lengths", "count", len(measured)),
        quote("lengths", "mean", measured.mean(), fixed(1)),
    )
    carcasses = plural(len(measured), "carcass", "carcasses")
    average = (
        f"The {count} measured {carcasses} averaged {mean} cm in fork length ({ref('length-frequency')})."
    )
    return f"{average} {jacks(found)} {sexes(found)}".rstrip()


def jacks(found: Composition) -> str:
    cutoff, from_trough = found.jack_cutoff
    if np.isnan(cutoff):
        return "No jack cut-off was given and the lengths show no clear trough, so all are classed as adults."
    share = quote("jacks", "share", (found.lengths["group"] == "jack").mean(), PERCENT)
    source = ", taken from the trough in the length frequencies" if from_trough else ""
    return f"Of these, {share} were no longer than the jack cut-off of {quote('jacks', 'cutoff', cutoff)} cm{source}."


def sexes(found: Composition) -> str:
    if not (adults := sum(found.adults_by_sex.values())):
        return ""
    share = quote("adults", "female-share", found.adults_by_sex["female"] / adults, PERCENT)
    return f"Females made up {share} of the {quote('adults', 'sexed', adults)} adults of known sex."


def spawning(found: Composition) -> str:
    if not (females := sum(found.spawning.values())):
        return ""
    share = quote("spawning", "mortality", found.spawning["unspawned"] / females, PERCENT)
    examined = quote("spawning", "females", females)
    return f"Pre-spawn mortality was {share} among the {examined} {plural(females, 'female')} examined."


def weekly_mortality(found: Composition, figure: Figure | None) -> str:
    return f"{spawning(found)} {ref(figure.name)} follows it through the season." if figure else ""


def clips(found: Composition) -> str:
    row = found.hatchery.row
    if not row or not row["captured"]:
        return ""
    opening = "After expansion from one bank, of" if row["bank_expanded"] else "Of"
    share = quote("clips", "share", row["clipped_share"], PERCENT)
    said = f"{opening} {COUNT(row['captured'])} carcasses checked, {share} had a clipped adipose fin"
    if np.isfinite(origin := row["hatchery_proportion"]):
        said += (
            f", which puts the hatchery-origin share at {quote('clips', 'hatchery-share', origin, PERCENT)}"
        )
    return f"{said}."


def banks(found: Composition) -> str:
    if not season_tables.banks(found):
        return ""
    return f"{clips(found)} {ref('clips-by-bank')} compares the banks."


def topic(key: str) -> str:
    """What one of a Composition's estimates is about."""
    return _TOPICS.get(key.split("-")[0], f"the {key.replace('-', ' ')}")


def composition(found: Composition) -> str:
    if not found.estimates:
        return ""
    topics = dict.fromkeys(map(topic, found.estimates))
    return f"{ref('composition')} gives {listed(topics)}, with limits."


def schaefer(escapement: Escapement) -> str:
    season = escapement.season
    if not season.recovered_of_known_week:
        return f"No estimate is possible: no tag was recovered with a known {season.unit} of tagging."
    total = quote("schaefer", "estimate", escapement.estimates["schaefer"].value)
    if len(season.weeks) > season_tables.MOST_PERIODS_ACROSS:
        return f"The estimate is {total} fish. With {len(season.weeks)} {season.unit}s, its tables are too wide to print."
    rate = quote("schaefer", "recovery-rate", season.recovered_of_known_week / season.tagged, PERCENT)
    return (
        f"Of the tags, {rate} were recovered with a known {season.unit} of tagging ({ref('schaefer-observations')})."
        f" They give an estimate of {total} fish ({ref('schaefer-estimates')})."
    )
