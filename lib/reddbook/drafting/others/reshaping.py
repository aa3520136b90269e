"""Small changes to a reading, which the modules for each sort of table share."""

from collections.abc import Sequence

from reddbook.drafting.column_sets import headings, largest, shown
from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.matching import CLUED, Reading
from reddbook.drafting.tables import Candidate

_SEX = r"^((n|no|#|age|\d+) )*((fe)?males?|m|f|unsexed|(unknown|unk)( sex)?)( (n|count|scales|age|\d+))*$"


def has_field(reading: Reading, name: str) -> bool:
    return any(field.name == name for field in reading.schema_fields)


def take(reading: Reading, name: str, *columns: Candidate) -> None:
    reading.score += 0 if name in reading.columns else CLUED
    reading.columns[name] = list(columns)
    reading.doubts.pop(name, None)


def add_or_ask(reading: Reading, name: str, columns: list[Candidate]) -> None:
    """The sexes add up to all the fish. Other columns may overlap, or not all be wanted."""
    take(reading, name, *columns)
    if len(columns) > 1 and not all(each.is_headed(_SEX) for each in columns):
        text = f"Which columns add up to the fish that are to be counted? {shown(columns)}."
        choices = [headings(columns), *([each.heading] for each in columns)]
        reading.doubts[name] = Question(text, choices, choices[0])
    takes_blanks = any(field.blank for field in reading.schema_fields if field.name == name)
    if not takes_blanks and not all(each.is_filled.all() for each in columns):
        reading.set("codes", name, {"": Guess(0, "a blank in a tally")})


def leave_to_reader(reading: Reading, name: str) -> None:
    """The draft says nothing of the field, since the reader makes it from other columns."""
    reading.schema_fields = [field for field in reading.schema_fields if field.name != name]
    reading.columns.pop(name, None)
    reading.doubts.pop(name, None)


def stack(
    reading: Reading, across: str, cells: str, columns: Sequence[Candidate], asked: Question | None = None
) -> None:
    """`asked` is which columns to stack, where that is in doubt."""
    setting = {"headings": across, "cells": cells, "columns": asked or headings(columns)}
    reading.settings["stack"] = Guess(setting, shown(columns[:1]))
    reading.score += 2 * CLUED - CLUED * (cells in reading.columns)
    reading.used += columns
    leave_to_reader(reading, across)
    reading.columns.pop(cells, None)
    reading.doubts.pop(cells, None)
    field = next(field for field in reading.schema_fields if field.name == cells)
    if any(reading.table.column(alias) in reading.unused for alias in field.aliases):
        reading.set("columns", cells, Guess(cells, "the stacked cells, and no other column"))
    is_percent = all(each.is_headed(r"%|\b(percent\w*|pct)\b") for each in columns)
    if field.type == "proportion" and is_percent and largest(columns) > 1:
        reading.settings["share_unit"] = Guess("percent", "as the headings say")


def stacked_columns(reading: Reading) -> list[Candidate]:
    names = plain(reading.settings.get("stack", {})).get("columns", [])
    return [each for each in reading.table.own if each.heading in names]
