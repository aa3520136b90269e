"""Which of a counting station's tables is which."""

import re

import numpy as np
import pandas as pd

from reddbook.drafting.amounts import count_readings, fish_columns, ladder_in
from reddbook.drafting.clues import ENVIRONMENT
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import best_readings, fields_of, is_dated
from reddbook.drafting.matching import Reading, ordinary_meaning, read_as
from reddbook.drafting.stocks import Wishes, species_in
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.gauges.cdec import is_cdec
from reddbook.inputs.gauges.shef import is_shef
from reddbook.inputs.gauges.usgs_csv import is_water_data
from reddbook.inputs.gauges.usgs_rdb import is_rdb
from reddbook.inputs.species import is_recognized
from reddbook.kinds.weir.schemas import SCHEMAS
from reddbook.kinds.weir.station_files import DIRECTION

_WHEN_AND_WHERE = ("river", "run", "ladder", "date", "time", "minute", "second", "species")
_BY_SCHEMA = (
    "outages",
    "trap_checks",
    "season_counts",
    "survey_estimates",
    "survey_tags",
    "survey_counts",
    "survey_weeks",
)
_DESCRIPTIONS = r"\b(sex|length|fl|size|origin|clip\w*|age|stage|class|mark)\b"
_UNITS = {"cfs": "cfs", "cms": "m3/s", "f": "°F", "c": "°C", "ntu": "NTU", "fnu": "FNU", "mg": "mg/L"}
_ESTIMATES = (
    r"\b(corrected|adjusted|expanded|interpolated|imputed|model\w*|published|var|variance|est|estimates?)\b"
)


def _is_gauge_file(table: Table) -> bool:
    """As an agency serves it, or with the columns that the reader knows."""
    if any(test(table.grid) for test in (is_shef, is_rdb, is_water_data, is_cdec)):
        return True
    return all(map(table.column, ("variable", "value")))


def _plain_gauges(reading: Reading) -> list[Reading]:
    found = []
    for variable in ("flow", "temperature", "turbidity", "oxygen"):
        columns = [
            each
            for each in reading.unused
            if each.is_headed(ENVIRONMENT[variable])
            and not each.is_headed(r"\b(air|min|max)\b")
            and each.numeric_share > 0.7
        ]
        if len(columns) != 1:
            continue
        gauge = Reading(reading.table, "gauges", optional=True)
        gauge.columns = {name: own for name, own in reading.columns.items() if name in ("date", "time")} | {
            "value": columns
        }
        unit: object = next((_UNITS[word] for word in columns[0].words.split() if word in _UNITS), None)
        unit = unit or Question(
            f"What is the unit of '{columns[0].heading}' ({columns[0].samples})?", (), "unit", optional=True
        )
        gauge.settings["values"] = {"gauge": reading.table.grid.title, "variable": variable, "unit": unit}
        found.append(gauge)
    return found


def _is_directions(column: Candidate) -> bool:
    return column.share(lambda text: ordinary_meaning(text, DIRECTION, column)) > 0.8


def _as_list(reading: Reading) -> Reading | None:
    """A row a fish, with its direction in one column, or under its species."""
    table = reading.table
    directions = [each for each in table.own if _is_directions(each) or not each.values]
    salmon = [each for each in directions if is_recognized(each.heading)]
    # The rows of other fish would otherwise look like rows with no direction.
    others = [each for each in directions if each.values and not species_in(each.words, is_heading=True)]
    by_species = (
        [each for each in directions if each in salmon + others]
        if any(each.values for each in salmon)
        else []
    )
    fish = read_as(table, "fish", fields_of(SCHEMAS["fish"]), by_species)
    is_dated(fish)
    if by_species:
        fish.columns.pop("direction", None)
        fish.columns.pop("species", None)
        stack = {
            "headings": "species",
            "cells": "direction",
            "columns": [each.heading for each in by_species],
        }
        fish.settings["stack"] = Guess(stack, f"'{by_species[0].heading}' has {by_species[0].samples}")
        fish.used += by_species
        return fish
    if "direction" not in fish.columns and (lone := [each for each in fish.unused if _is_directions(each)]):
        fish.columns["direction"] = lone[:1]
        if len(lone) > 1:
            headings = [each.heading for each in lone]
            fish.doubts["direction"] = Question(
                "Which column has the direction of the fish to be counted?", headings, headings[0]
            )
    return fish if "direction" in fish.columns else None


def _repeats(reading: Reading) -> float:
    """The share of rows whose time, place and species an earlier row has."""
    keys = [*(own[0] for own in reading.columns.values()), *reading.used]
    return float(pd.DataFrame({at: each.texts.codes for at, each in enumerate(keys)}).duplicated().mean())


def _as_upstream_list(reading: Reading) -> Reading | None:
    """A trap's fish have no direction, and one day has many rows."""
    fish = read_as(reading.table, "fish", fields_of(SCHEMAS["fish"]))
    is_dated(fish)
    amounts = fish_columns([*fish.columns.get("count", []), *fish.unused])[0]
    amounts = [each for each in amounts if each.is_plainly_fish]
    count = amounts[0].column if amounts else None
    if count:
        if (
            len(amounts) > 1
            or amounts[0].direction
            or amounts[0].species
            or np.nanmin(count.numbers) < 0
            or _repeats(reading) < 0.2
        ):
            return None
        fish.columns["count"] = [count]
    elif (_repeats(reading) < 0.2 and "time" not in fish.columns) or not (
        "species" in fish.columns or any(each.is_headed(_DESCRIPTIONS) for each in fish.unused)
    ):
        return None
    fish.set("values", "direction", Guess("up", "no column gives a direction"))
    if not count and any(each.is_headed(r"\b(age|scales?|samples?|card)\b") for each in fish.unused):
        fish.settings["use"] = Question(
            "Is this a list of every fish that passed, and not of a sample?", [True, False], trial=False
        )
    return fish


def _station_readings(table: Table, wishes: Wishes) -> list[Reading]:
    fields = [field for field in fields_of(SCHEMAS["counts"]) if field.name in _WHEN_AND_WHERE]
    reading = read_as(table, "counts", fields)
    days = [
        each
        for each in table.own
        if re.search(r"\d", each.heading) and Candidate("", each.cells.of([each.heading])).date_share
    ]
    if not is_dated(reading) and len(days) < 3:
        return []
    if fish := _as_list(reading) or _as_upstream_list(reading):
        return [fish]
    return count_readings(reading, wishes, days) or _plain_gauges(reading)


def _is_estimated(table: Table) -> bool:
    return table.is_named(_ESTIMATES) or sum(each.is_headed(_ESTIMATES) for each in table.own) > 1


def readings(tables: list[Table], wishes: Wishes) -> list[Reading]:
    found: list[Reading] = []
    headers = [link.header for table in tables for link in table.links]
    for table in (table for table in tables if table not in headers):
        if table.grid.cells.filled.any() and _is_gauge_file(table):
            found.append(Reading(table, "gauges", optional=True))
        elif table.size:
            listed = best_readings(table, {name: SCHEMAS[name] for name in _BY_SCHEMA}, is_strict=True)
            found += listed or _station_readings(table, wishes)
    counted = [each for each in found if each.input in ("counts", "fish")]
    # A program's own estimates are not counts, and are used only for want of any.
    if not all(_is_estimated(each.table) for each in counted):
        found = [
            each
            for each in found
            if not (each.input in ("counts", "fish", "season_counts") and _is_estimated(each.table))
        ]
    if any(each.input == "counts" for each in found):  # then a list of fish with no directions is a sample
        found = [each for each in found if not (each.input == "fish" and "use" in each.settings)]
    ladders = [ladder_in(each.table.words) for each in counted]
    if all(ladders) and len(set(ladders)) > 1:
        for reading, ladder in zip(counted, ladders, strict=True):
            if "ladder" not in reading.columns | reading.settings.get("values", {}):
                reading.set("values", "ladder", Guess(ladder, "from the name of the file or sheet"))
    return found
