"""A laboratory's tables of laser spots, daily increments and voltage breaks."""

import re

import pandas as pd

from reddbook.drafting.column_sets import headings, shown
from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.others.reshaping import has_field, take
from reddbook.drafting.tables import Candidate
from reddbook.errors import InputError, Problem
from reddbook.inputs.unread import words_of

_HEADINGS = {
    "year": r"^(escap\w*|return|run) y$",
    "day": r"^(inc|incr|increment|ring) (no|num|number|#)$",
    "voltage": r"\b(volts?|sr v)$",
}
_MOST_NOTES = 12
_EDGE = "(edge|margin|rim|periphery)"
_MARINE, _NEAR_MARINE = 0.70918, 0.0002  # the strontium ratio of the sea
_TURN_ROUND = "a column 'radius': each otolith's distance from core to edge, less this one. Then draft again."


def _says_from_edge(words: str) -> bool:
    return bool(re.search(rf"\b{_EDGE}\b", words)) and not re.search(
        rf"\b(from (the )?core|core (to )?(the )?{_EDGE})\b", words
    )


def _ask_about_notes(reading: Reading) -> None:
    for column in reading.unused:
        is_note = column.is_headed(r"\b(sr v|srv|volt\w*)\b.*\b(notes?|flags?|comments?)\b")
        if is_note and 0 < len(column.values) <= _MOST_NOTES and "drop_voltage" not in reading.columns:
            take(reading, "drop_voltage", column)
            asked = {
                text: Question(
                    f"Is a spot's voltage to be left out where '{column.heading}' has '{text}'? {count:,} of the spots have it.",
                    [True, False],
                    trial=False,
                )
                for text, count in column.values.items()
            }
            reading.set("codes", "drop_voltage", asked)


def _settle_break(reading: Reading) -> bool:
    """A radius for each fish could as well be that of the whole otolith."""
    breaks = [each for each in reading.table.own if each.is_headed("break") and each.numeric_share > 0.7]
    if breaks:
        take(reading, "radius", breaks[0])
    if len(breaks) > 1 or (breaks and breaks[0].is_headed("87|86")):
        text = f"Which column holds the radius at which the strontium voltage changes? {shown(breaks)}."
        reading.doubts["radius"] = Question(text, headings(breaks), breaks[0].heading)
    return bool(breaks) or reading.table.is_named("break|adjust")


def mend(reading: Reading) -> bool:
    """Whether the table could be this input."""
    for name, pattern in _HEADINGS.items():
        found = [each for each in reading.unused if each.is_headed(pattern) and each.numeric_share > 0.7]
        if len(found) == 1 and has_field(reading, name) and name not in reading.columns:
            take(reading, name, found[0])
    distances = [each for each in reading.table.own if each.is_headed(r"\b(radius|dist\w*)\b")]
    if from_edge := [each for each in distances if _says_from_edge(each.words)]:
        reading.used += from_edge
        if (
            from_core := [each for each in distances if each not in from_edge]
        ) and "radius" in reading.columns:
            take(reading, "radius", from_core[0])
    if reading.input == "spots":
        _ask_about_notes(reading)
    return reading.input != "breakpoints" or _settle_break(reading)


def _begins_at_sea(reading: Reading, ratio: Candidate) -> bool:
    """Whether most fish have the sea's ratio at their least distances, and not at their greatest."""
    fish, radius = map(reading.one, ("fish", "radius"))
    if not (fish and radius):
        return False
    spots = pd.DataFrame({"fish": fish.texts.codes, "radius": radius.numbers, "ratio": ratio.numbers})
    ratios = spots.dropna().sort_values("radius").groupby("fish")["ratio"]
    first, last = ((ends - _MARINE).abs() < _NEAR_MARINE for ends in (ratios.first(), ratios.last()))
    return (first & ~last).sum() > max((last & ~first).sum(), len(first) / 4)


def settle_direction(reading: Reading) -> None:
    """Read from the edge, a fish's life would run backwards, and no setting can turn it round."""
    table, column = reading.table, reading.one("radius")
    if column and _says_from_edge(column.words):
        message = "Is measured from the otolith's edge, and the distances must be from its core."
        label = table.grid.label.removeprefix("data/")
        raise InputError(Problem(label, message, f"Add {_TURN_ROUND}", column=column.heading))
    if not column or column.is_headed(r"\b(core|radius)\b"):
        return
    is_titled = _says_from_edge(f"{words_of(table.title_text)} {table.words}")
    # An uncorrected ratio beside the corrected one may put the sea anywhere.
    doubt = reading.doubts.get("sr8786")
    ratios = [
        each
        for each in table.own
        if each is reading.one("sr8786") or (doubt and each.heading in doubt.choices)
    ]
    if is_titled or (ratios and all(_begins_at_sea(reading, each) for each in ratios)):
        sign = (
            "Its title speaks of the edge" if is_titled else "The ratio of the sea comes first, and not last"
        )
        reading.ask_use(
            f"Is '{column.heading}' measured from the core? {sign}. If it is from the edge, add {_TURN_ROUND}"
        )
