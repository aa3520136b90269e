"""Sentences on how a chapter's ages were estimated, and on what was checked and left out."""

import numpy as np

from reddbook.exhibits import math, quote
from reddbook.kinds.ages.overview import Overview
from reddbook.kinds.ages.scales import has_known_age, in_random_sample, was_read

_MATRICES = {
    "own": "Each collection is corrected with the matrix supplied for it.",
    "pool-years": "Each population's known-age scales are pooled over the years into one matrix.",
    "pool-rivers": "Each year's known-age scales are pooled over the populations into one matrix.",
    "pool-all": "The known-age scales of every population and year are pooled into one matrix.",
    "none": "In this report no correction was made: the readings are taken as they stand.",
}


def correction(overview: Overview) -> str:
    settings = overview.settings
    said = [_MATRICES[settings.validation]]
    if settings.youngest_age:
        said.append(f"Fish younger than {settings.youngest_age} are counted with that age.")
    if settings.oldest_age:
        said.append(f"Fish older than {settings.oldest_age} are counted with that age.")
    if any(collection.borrowed for collection in overview.collections):
        said.append("A population with no scales of its own takes the shares of the one named for it.")
    if settings.known_age_fish == "random-sample":
        said.append(
            f"Fish of known age in the random sample are then added to the shares {math('p_{a}')} at their true ages."
        )
    return " ".join(said)


def _percentile(share: float) -> str:
    """ "2.5th" for 0.025, and "1st" for 0.01."""
    number = round(100 * share, 3)
    endings: dict[float, str] = {1: "st", 2: "nd", 3: "rd"}
    ending = "th" if number in (11, 12, 13) else endings.get(number % 10, "th")
    return f"{number:g}{ending}"


def bootstrap(overview: Overview) -> str:
    settings = overview.settings
    tail = (1 - settings.level) / 2
    said = (
        f"The limits are the {_percentile(tail)} and {_percentile(1 - tail)} percentiles of "
        f"{quote('bootstrap', 'draws', settings.draws)} bootstrap draws. "
        "Each draw resamples the readings, and each column of the matrix at its own size, and repeats the correction. "
        "Populations that use the same scales or the same matrix use the same draws of them, so their errors do not "
        "cancel in a total."
    )
    if any((collection.tags["factor"] > 1).any() for collection in overview.collections):
        said += " Where tags are expanded, the number that the crews missed is drawn too."
    return said


def escapement_error(overview: Overview) -> str:
    varies = [np.ptp(result.escapement.draws) > 0 for result in overview.results if result.escapement]
    if not varies:
        return ""
    if all(varies):
        return "Each draw also takes a draw of the escapement."
    if any(varies):
        return (
            "The escapement is drawn where its error is known; "
            "elsewhere it is taken as exact, and the limits are too narrow."
        )
    return "The escapement is taken as exact, so the limits describe the error of aging alone."


def checks_passed(overview: Overview) -> str:
    said = (
        "No season's scales are counted twice, every tag belongs to a known population, "
        "and no expanded count of tags exceeds the escapement entered for it."
    )
    if overview.settings.validation != "none":
        said += " Every age that a scale was read as has validation scales."
    return said


def fish_left_out(overview: Overview) -> str:
    fish = overview.scales
    if fish.empty:
        return ""
    said = (
        f"Of the {quote('scale-file', 'fish', len(fish))} fish listed one to a row, "
        f"{quote('scale-file', 'unread', (~was_read(fish)).sum())} went unused for want of a reading."
    )
    if supplemental := (was_read(fish) & ~has_known_age(fish) & ~in_random_sample(fish)).sum():
        count = quote("scale-file", "supplemental", supplemental)
        said += f" Supplemental samples of unknown age ({count}) were left out too."
    return f"{said} An age of 0 was taken to mean no age."
