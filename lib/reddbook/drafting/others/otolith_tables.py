"""A laboratory's tables of laser spots, daily increments and voltage breaks."""

from reddbook.drafting.column_sets import headings, shown
from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.others.reshaping import has_field, take
from reddbook.drafting.tables import Candidate
from reddbook.errors import InputError, Problem

_HEADINGS = {
    "year": r"^(escap\w*|return|run) y$",
    "day": r"^(inc|incr|increment|ring) (no|num|number|#)$",
    "voltage": r"\b(volts?|sr v)$",
}
_MOST_NOTES = 12


def _is_from_edge(column: Candidate) -> bool:
    return column.is_headed(r"\b(edge|margin|rim)\b") and not column.is_headed(
        r"\b(from (the )?core|core (to )?(the )?(edge|margin|rim))\b"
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
    if from_edge := list(filter(_is_from_edge, distances)):
        reading.used += from_edge
        if (
            from_core := [each for each in distances if each not in from_edge]
        ) and "radius" in reading.columns:
            take(reading, "radius", from_core[0])
    if reading.input == "spots":
        _ask_about_notes(reading)
    return reading.input != "breakpoints" or _settle_break(reading)


def require_radii(reading: Reading) -> None:
    """Read from the edge, a fish's life would run backwards, and no setting can turn it round."""
    if (column := reading.one("radius")) and _is_from_edge(column):
        message = "Is measured from the otolith's edge, and the distances must be from its core."
        remedy = "Add a column 'radius': each otolith's distance from core to edge, less this one."
        raise InputError(
            Problem(reading.table.grid.label.removeprefix("data/"), message, remedy, column=column.heading)
        )
