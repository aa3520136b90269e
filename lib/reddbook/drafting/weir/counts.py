"""A table of counts as one reading for each species and ladder, or as one that is stacked."""

import re
from collections import defaultdict
from copy import copy

from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import Reading
from reddbook.drafting.stocks import Wishes
from reddbook.drafting.tables import Candidate
from reddbook.drafting.weir.amounts import Amount, among, fish_columns, jacks_are_apart, ladder_in, summed
from reddbook.drafting.weir.effort import RUNNING, settle_cells, settle_time, working_columns
from reddbook.drafting.weir.rows import read_also
from reddbook.inputs.species import is_recognized, species_key
from reddbook.inputs.stacking import is_one_of
from reddbook.kinds.weir.class_columns import CLIP, EXAMINED
from reddbook.kinds.weir.schemas import SCHEMAS

_HOUR = r"((hour|hr|h|period|x) ?)?[\d ]+( ?[ap]m)?"


def _branch(reading: Reading) -> Reading:
    own = copy(reading)
    own.columns, own.doubts, own.used, own.remarks = (
        dict(reading.columns),
        dict(reading.doubts),
        list(reading.used),
        {},
    )
    own.settings, own.schema_fields = (
        {key: copy(each) if isinstance(each, dict) else each for key, each in reading.settings.items()},
        fields_of(SCHEMAS["counts"]),
    )
    return own


def which_add_up(choices: list[list[Amount]]) -> Question:
    amounts = dict.fromkeys(each for choice in choices for each in choice)
    shown = "; ".join(f"'{each.column.heading}' sums to {each.fish.sum():,.0f}" for each in amounts)
    listed = [[each.column.heading for each in choice] for choice in choices if choice]
    return Question(f"Which columns add up to all the fish? {shown}.", listed, listed[0])


def _of_one_counter(reading: Reading, amounts: list[Amount], *, apart: bool) -> Reading:
    own = _branch(reading)
    sides: dict[str, list[Amount]] = defaultdict(list)
    for amount in amounts:
        sides[amount.direction].append(amount)
    either = sides.pop("", [])
    if "count" in sides or ("upstream" not in sides and "downstream" not in sides):
        sides = {"count": sides.get("count") or either}
    elif "upstream" not in sides and either:
        sides["upstream"] = either
        down = sides["downstream"][0].column.heading
        text = f"Is '{down}' still to be taken from '{either[0].column.heading}'? If that is already net, leave this empty."
        own.doubts["downstream"] = Question(text, [down, None], down)
    for name, side in sides.items():
        chosen, choices = summed(side, jacks_are_apart=apart)
        own.columns[name] = [each.column for each in chosen]
        if choices:
            own.doubts[name] = which_add_up(choices)
        elif len(sides) == 1:
            for split, parts in among(chosen, side).items():
                read_also(own, split.column, *(each.column for each in parts))
                own.used += [each for each in own.unused if split is CLIP and each.is_headed(EXAMINED)]
    return own


def _stacked(reading: Reading, across: str, columns: list[Candidate], *, listed: bool = True) -> Reading:
    own = _branch(reading)
    stack: dict[str, object] = {"headings": across, "cells": "count"}
    if listed:
        stack["columns"] = [each.heading for each in columns]
    own.settings["stack"] = Guess(stack, f"'{columns[-1].heading}' has {columns[-1].samples}")
    own.used += columns
    own.columns.pop(across, None)
    return own


def _by_hour(reading: Reading, hours: list[Candidate]) -> Reading:
    """A column for each hour of the day, or of a shift."""
    shift = next((each for each in reading.unused if each.is_headed(r"\bshift\b")), None)
    own = _stacked(reading, "Hour of shift" if shift else "time", hours)
    if shift:
        own.used.append(shift)
        own.set("combine", "time", [shift.heading, "Hour of shift"])
        names = sorted(shift.values)
        starts: dict[str, object] = {}
        for at, name in enumerate(names):
            fills_the_day = len(names) * len(hours) == 24 and name.isdecimal()
            question = Question(f"At what hour does shift '{name}' begin, from 0 to 23?", (), at * len(hours))
            starts[name] = (
                Guess(at * len(hours), "the hour at which it begins") if fills_the_day else question
            )
        own.set("codes", shift.heading, starts)
    return own


def _by_species(reading: Reading, amounts: list[Amount], others: list[Candidate]) -> Reading | None:
    """For a sheet that leaves a species blank on a day when it had none, and others were counted."""
    if len({each.species for each in amounts}) < 2 or not all(
        is_recognized(each.column.heading) for each in amounts
    ):
        return None
    groups = [
        summed([each for each in amounts if each.species == name], jacks_are_apart=jacks_are_apart(amounts))
        for name in dict.fromkeys(each.species for each in amounts)
    ]
    has_zeros = any("0" in each.column.values for each in amounts)
    if (
        has_zeros
        or not any("" in each.column.cells.values for each in amounts)
        or any(choices for _, choices in groups)
    ):
        return None
    own = _stacked(reading, "species", [*(each.column for chosen, _ in groups for each in chosen), *others])
    evidence = "No count is 0, so a blank is none on a day when another species was counted."
    if any("jack" in each.classes for chosen, _ in groups for each in chosen):
        evidence += " Jacks are added to the adults; to leave them out, take their columns from the list."
    own.settings["stack"] = Guess(own.settings["stack"].value | {"blank": "zero"}, evidence)
    return own


def _across(reading: Reading, numeric: list[Candidate], days: list[Candidate]) -> Reading | None:
    """For a table with a column for each day, hour, month or year."""
    years, months = (
        [each for each in numeric if is_one_of(name, each.heading)] for name in ("year", "month")
    )
    hours = [
        each
        for each in numeric
        if is_one_of("time", each.heading)
        and re.fullmatch(_HOUR, each.words)
        and (each not in years or (len(years) < 5 and len(numeric) > 20))
    ]
    if len(days) > 2 and "date" not in reading.columns:
        return _stacked(reading, "date", days, listed=False)
    if len(months) > 1 and "date" not in reading.columns:
        return _stacked(reading, "month", months, listed=False)
    if len(hours) > 3 and "time" not in reading.columns:
        return _by_hour(reading, hours)
    return _stacked(reading, "year", years, listed=False) if len(years) > 1 else None


def _of_unknown_species(reading: Reading, amounts: list[Amount]) -> list[Reading]:
    """Beside columns that name species, one that does not may be of another, under a code that we do not know."""
    found = []
    for amount in (each for each in amounts if not each.is_plainly_fish):
        found.append(own := _branch(reading))
        heading = amount.column.heading
        own.columns["count"], own.optional = [amount.column], True
        own.set(
            "values",
            "species",
            Question(
                f"Which species does '{heading}' count? It sums to {amount.fish.sum():,.0f}.", (), heading
            ),
        )
        own.settings["use"] = Question(
            f"Does '{heading}' count fish that are to be reported?", [True, False], trial=False, optional=True
        )
    return found


def count_readings(reading: Reading, wishes: Wishes, days: list[Candidate]) -> list[Reading]:
    """`reading` has the table's dates and places. `days` are the columns that are headed by a date."""
    working = working_columns(reading.unused)
    free = [each for each in reading.unused if each not in working]
    numeric = [each for each in free if (each.numeric_share >= 0.5 or not each.values) and not each.is_serial]
    if stacked := _across(reading, numeric, days):
        found = [stacked]
    else:
        amounts, others = fish_columns(free)
        amounts = amounts or [Amount(each) for each in numeric if each.is_headed(RUNNING) and each.values]
        several = len({each.species for each in amounts} - {None}) > 1
        unknown = _of_unknown_species(reading, amounts) if several else []
        # A total across species or ladders would count their fish again.
        amounts = [each for each in amounts if each.species] if several else amounts
        if len({ladder_in(each.column.words) for each in amounts} - {None}) > 1:
            amounts = [each for each in amounts if ladder_in(each.column.words)]
        stack = _by_species(reading, amounts, others)
        found = ([stack] if stack else _by_counter(reading, amounts, wishes)) + unknown
        for own in found:
            own.score = float(any(each.is_plainly_fish for each in amounts))
    for own in found:
        own.score = 1.0 if stacked else own.score
        ladder = plain(own.settings.get("values", {})).get("ladder")
        settle_time([each for each in working if ladder_in(each.words) in (ladder, None)], own)
        settle_cells(own)
    return found


def _by_counter(reading: Reading, amounts: list[Amount], wishes: Wishes) -> list[Reading]:
    """A reading for each species at each ladder."""
    named = {each.species for each in amounts} - {None}
    ladders = {ladder_in(each.column.words) for each in amounts} - {None}
    groups: dict[tuple[str | None, str | None], list[Amount]] = defaultdict(list)
    for amount in amounts:
        species = amount.species or next(iter(named), None)
        groups[species, ladder_in(amount.column.words) if len(ladders) > 1 else None].append(amount)
    wanted = species_key(wishes.species or "")
    found = []
    for (species, ladder), own in groups.items():
        if len(named) > 1 and (
            species_key(species or "") != wanted if wanted else not any(each.fish.any() for each in own)
        ):
            continue
        found.append(_of_one_counter(reading, own, apart=jacks_are_apart(amounts)))
        for name, value in (("species", species), ("ladder", ladder)):
            if value and name not in reading.columns:
                found[-1].set("values", name, Guess(value, "from the headings"))
    return found
