"""The sentences of the methods that depend on a chapter's data and settings."""

from reddbook.exhibits import cite, listed, math, plural, quote, ref
from reddbook.kinds.carcass.exhibits import tables
from reddbook.kinds.carcass.exhibits.sentences import reported_methods
from reddbook.kinds.carcass.history import History


def spawning_conditions(history: History) -> str:
    if not tables.spawning_conditions(history):
        return ""
    return f"Spawning condition was scored with the codes in {ref('spawning-conditions')}."


def periods(history: History) -> str:
    if "encounters" not in history.sources:
        return ""
    days, weekday = history.settings.period_days, history.settings.chosen_weekday
    otherwise = "follow the pattern of the survey dates"
    if days or weekday:
        otherwise = f"run for {days or 7:g} {plural(days or 7, 'day')}"
        otherwise += f" from the {weekday.title()} of the first week" if weekday else " each"
    return (
        "Each survey period counts as one pass over the study area. Periods are the crews' own where the records"
        f" number them, and otherwise {otherwise}."
    )


def reported(history: History) -> str:
    return (
        f"The reported escapement is the {reported_methods(history)} estimate."
        " The others described here are given for comparison."
    )


def add_ons(history: History) -> str:
    if not any(result.season.add_on for result in history.seasons.values()):
        return ""
    return (
        "Where a reach was not surveyed, a fixed number of fish is added to the estimate and to both limits;"
        " the limits do not reflect the uncertainty of that number."
    )


def cjs_models(history: History) -> str:
    if history.sources == {"weekly_counts"}:
        return ""
    return (
        "Where sex and length were recorded, capture and survival may each be constant or depend on one of them,"
        f" on the logit scale. The nine models that result are ranked by QAICc {cite('burnham2002', parenthetical=True)},"
        " with overdispersion (c-hat) from goodness-of-fit Tests 2 and 3. A carcass of unknown sex counts as part female"
        " and part male, in the ratio observed, and one of unknown length has the mean of its sex."
    )


def histories(history: History) -> str:
    """What is assumed where the records fall short of a full history of every carcass."""
    seasons, said = [result.season for result in history.seasons.values()], []
    if "weekly_counts" in history.sources:
        said.append(
            "Weekly totals are turned into histories on the assumption that every recovered carcass was chopped."
        )
    if any(season.unknown_week for season in seasons):
        said.append(
            "A recovery whose week of tagging is unknown cannot be placed in a history,"
            " which makes these estimates a little high."
        )
    if any(season.histories.subsampling.max() > 1 for season in seasons):
        carcass = "untagged carcass" if history.settings.subsampling_applies_to == "untagged" else "carcass"
        said.append(
            f"When only one {carcass} in {math('k')} was handled, its chance of capture is {math('p/k')}."
        )
    return " ".join(said)


def bootstrap(history: History) -> str:
    settings = history.settings
    if settings.bootstrap == "whole-run":
        resampled = "whole histories from the estimated run, unseen carcasses included"
    else:
        resampled = "the whole histories of the carcasses seen"
    return (
        f"The {settings.confidence} limits of these estimates, and of Schaefer's, are percentiles of"
        f" {settings.draws:,} bootstrap draws, each a resample of {resampled}."
        " A draw that gives no estimate is counted as failed and left out."
    )


def petersen_limits(history: History) -> str:
    settings = history.settings
    return (
        f"The {settings.confidence} confidence limits lie {settings.normal_quantile:.4g} standard errors"
        " either side of the estimate; those of the uncorrected form are binomial."
    )


def examined(history: History) -> str:
    if history.settings.examined_includes_recoveries:
        counted = "captures and recoveries together"
    else:
        counted = (
            "new captures only and leaves recoveries out. The textbook form includes them,"
            f" which would raise each estimate by about {math('M')}"
        )
    return f"Here {math('C')} counts {counted}. A tag counts as recovered once, however often it was seen."


def age_limits(history: History) -> str:
    parts = [pair for found in history.compositions.values() for pair in found.estimates.items()]
    if all(part.sampled for key, part in parts if key.startswith("age")):
        return "The limits combine draws of the escapement with draws of each share, given the number of fish aged."
    return "Where the number of fish aged is not known, the limits carry the error of the escapement alone."


def hatchery(history: History) -> str:
    clips, said = history.hatchery, []
    if clips["tag_code_proportion"].count():
        said.append(
            f"The expansion by tag code puts in place of {math('1/q')} the mean number of hatchery fish"
            " that each tag read stands for."
        )
    if len(expanded := clips.index[clips["bank_expanded"].astype(bool)]):
        said.append(
            f"In {listed(expanded)} the clips were first expanded from the bank that had more of them."
        )
    said.append(
        "The limits combine the errors of the escapement and of the clipped share, and take the clip rate as exact."
    )
    return " ".join(said)


def eggs(history: History) -> str:
    if not (fecundity := history.settings.eggs_per_female):
        return ""
    partial = fecundity * history.settings.partial_spawner_egg_fraction
    said = (
        f"A fully spawned female is taken to lay {quote('eggs-per-female', 'value', fecundity)} eggs,"
        f" and a partly spawned one {quote('eggs-per-partial-spawner', 'value', partial)}."
    )
    if len(history.spawning):
        said += (
            " Where they come from carcass records, the numbers of females are the adult escapement times the share"
            " of adults that were female and the share of females in each spawning condition."
        )
    return said
