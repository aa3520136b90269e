"""Which input a table is, for any kind, from the kind's schemas alone."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from reddbook.drafting.clues import clue_of
from reddbook.drafting.column_sets import headings, largest, shown
from reddbook.drafting.document import Guess
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.tables import Table
from reddbook.inputs.date_parts import PARTS
from reddbook.inputs.schema import SPECIES, Field, Schema
from reddbook.inputs.stacking import is_one_of
from reddbook.inputs.text import fold
from reddbook.inputs.unread import words_of

_CLOSE = 0.5
_AGES = ("age", "age_years", "age_group", "read_age_years")
_HOLDS = {
    "river_escapement": "the fish that spawned in the river",
    "hatchery_escapement": "the fish that returned to a hatchery",
    "scale_reads": "the number of scales read as each age",
    "cwt_recoveries": "the number of fish with coded-wire tags at each age",
    "returns": "the fish that returned at each age",
}


def fields_of(schema: Schema) -> list[Field]:
    """As a file has them, with the species that any table may have."""
    fields = list(schema.filed or schema.fields)
    return fields if schema.reader or any(field.name == "species" for field in fields) else [*fields, SPECIES]


def is_dated(reading: Reading) -> bool:
    """By a column of dates, or by the parts that the reader puts together."""
    parts = {
        part: next(filter(None, map(reading.table.column, names)), None) for part, names in PARTS.items()
    }
    date = reading.one("date")
    has_parts = (parts["month"] and parts["day"]) or parts["day_of_year"]
    if has_parts and (not date or date.is_headed(clue_of("date").last_resort)):
        reading.columns.pop("date", None)
        reading.doubts.pop("date", None)
        reading.used += [each for each in parts.values() if each and each not in reading.used]
    return bool(date or has_parts)


def _lacking(reading: Reading) -> list[Field]:
    given = {*reading.columns, *reading.stacked}
    return [field for field in reading.schema_fields if not field.optional and field.name not in given]


def _stacked(table: Table, name: str, fields: list[Field]) -> Reading | None:
    """The table as one with a column for each age or year."""
    for across in (field for field in fields if field.name in (*_AGES, "year")):
        wide = [
            each
            for each in table.own
            if is_one_of(across.name, each.heading) and (each.numeric_share > 0.7 or not each.values)
        ]
        if across.name != "year":
            wide = [
                each
                for each in wide
                if re.fullmatch(r"((total )?age ?|x|a)?\d([. ]\d)?( ?(yr|years?|year olds?|s))?", each.words)
            ]
        if len(wide) < 2:
            continue
        reading = read_as(table, name, [field for field in fields if field is not across], wide)
        amounts = [field for field in _lacking(reading) if field.type in ("number", "count", "proportion")]

        if (
            len(amounts) != 1
            or (amounts[0].type == "proportion" and largest(wide) > 100)
            or (amounts[0].type != "proportion" and largest(wide) <= 1)
        ):
            continue
        stack: dict[str, object] = {"headings": across.name, "cells": amounts[0].name}
        if across.name != "year":
            stack["columns"] = headings(wide)
        reading.settings["stack"] = Guess(stack, shown(wide[:1]))
        reading.schema_fields = [field for field in reading.schema_fields if field is not amounts[0]]
        reading.used, reading.score = wide, reading.score + 6
        return reading
    return None


def _name_score(table: Table, name: str) -> float:
    ours, theirs = (
        {word.rstrip("s")[:6] for word in words.split()} for words in (words_of(name), table.words)
    )
    return (
        4 * len(ours & theirs) / len(ours)
        + len(ours & theirs)
        + 4 * fold(table.grid.title).endswith(fold(name))
    )


def _as_input(table: Table, name: str, schema: Schema, mend: Callable[[Reading], bool]) -> Reading | None:
    fields = fields_of(schema)
    reading = read_as(table, name, fields)
    if not mend(reading):
        return None
    if any(field.name != "year" for field in _lacking(reading)) or not reading.columns:
        reading = _stacked(table, name, fields) or reading
    lacking = [field.name for field in _lacking(reading)]
    if lacking == ["year"]:
        dates = read_as(table, name, [replace(fields[0], name="date", type="date", aliases=())]).one("date")
        if dates and dates in reading.unused:
            if "year" in schema.key:  # a row a season, or a row an age, has no date
                return None
            reading.columns["year"] = [dates]
    if "year" in schema.key and any(
        each.date_share > 0.9 and len(each.values) > 60 for each in reading.unused
    ):
        return None
    if set(lacking) - {"year"} or (
        len(reading.columns) + 2 * ("stack" in reading.settings) < min(2, len(table.own))
    ):
        return None
    is_main = schema.required or schema.lists_seasons
    if not (is_main or _name_score(table, name)) and len(reading.unused) > len(reading.columns) + len(
        reading.used
    ):
        return None
    reading.score += _name_score(table, name) - 0.2 * min(len(reading.unused), 5) - 2 * ("year" in lacking)
    return reading


def _holds(name: str) -> str:
    return _HOLDS.get(name, f"the {name.replace('_', ' ')}")


def best_readings(
    table: Table,
    schemas: Mapping[str, Schema],
    *,
    is_strict: bool = False,
    mend: Callable[[Reading], bool] = lambda _: True,
) -> list[Reading]:
    """One, or a question for each of several that fit as well. `is_strict` wants most of the columns explained.

    `mend` may change each reading before it is judged, and says whether the table could be that input.
    """
    found = [reading for name, schema in schemas.items() if (reading := _as_input(table, name, schema, mend))]
    if is_strict:
        found = [
            each
            for each in found
            if sum(
                field.name in each.columns
                for field in each.schema_fields
                if not field.optional and field.name != "year"
            )
            > 1
            or _name_score(table, each.input) >= 5
            or not each.unused
        ]
    best = [each for each in found if each.score > max(other.score for other in found) - _CLOSE]
    for reading in best if len(best) > 1 else ():
        others = " or ".join(_holds(each.input) for each in best if each is not reading)
        text = f"Does this table hold {_holds(reading.input)}? Its columns would also suit {others}."
        reading.ask_use(text, trial=reading is best[0])
    return best
