"""Which of a counting station's tables is which."""

import re
from typing import Any

import numpy as np

from reddbook.drafting.clues import ENVIRONMENT, clue_of
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import best_readings, fields_of, is_dated
from reddbook.drafting.matching import Reading, ordinary_meaning, read_as
from reddbook.drafting.stocks import Wishes, species_in
from reddbook.drafting.tables import Candidate, Table
from reddbook.drafting.weir.amounts import fish_columns, ladder_in, summed
from reddbook.drafting.weir.counts import count_readings, which_add_up
from reddbook.drafting.weir.effort import ask_about_logs, looks_sampled, settle_list
from reddbook.drafting.weir.rows import read_also, repeats, settle_rows
from reddbook.inputs.clock import is_time_of_day
from reddbook.inputs.dates import month_number
from reddbook.inputs.gauges.cdec import is_cdec
from reddbook.inputs.gauges.shef import is_shef
from reddbook.inputs.gauges.usgs_csv import is_water_data
from reddbook.inputs.gauges.usgs_rdb import is_rdb
from reddbook.inputs.species import is_recognized
from reddbook.inputs.stacking import is_one_of
from reddbook.kinds.weir.clock_times import END_TIME
from reddbook.kinds.weir.fish_lists import DIRECTION
from reddbook.kinds.weir.rows import has_totals_of_days
from reddbook.kinds.weir.schemas import SCHEMAS
from reddbook.kinds.weir.sightings import DOWNSTREAM, UPSTREAM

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
_SUMS = r"\b(combined|total|totals|summary)\b"
_REPEATING = 0.2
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
    is_status = column.is_headed(clue_of("direction").unlike)
    return not is_status and column.share(lambda text: ordinary_meaning(text, DIRECTION, column)) > 0.8


def _under_species(fish: Reading, cells: str, columns: list[Candidate]) -> Reading:
    fish.columns.pop(cells, None)
    fish.columns.pop("species", None)
    stack = {"headings": "species", "cells": cells, "columns": [each.heading for each in columns]}
    fish.settings["stack"] = Guess(stack, f"'{columns[0].heading}' has {columns[0].samples}")
    fish.used += columns
    return fish


def _as_list(table: Table) -> Reading | None:
    """A row a fish or a group of them, with its direction in one column, or under its species."""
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
        return _under_species(fish, "direction", by_species)
    if "direction" not in fish.columns and (lone := [each for each in fish.unused if _is_directions(each)]):
        fish.columns["direction"] = lone[:1]
        if len(headings := [each.heading for each in lone]) > 1:
            fish.doubts["direction"] = Question(
                "Which column has the direction of the fish to be counted?", headings, headings[0]
            )
    amounts = [each for each in fish_columns(fish.unused)[0] if each.is_plainly_fish]
    if "direction" not in fish.columns or "count" in fish.columns or not amounts:
        return fish if "direction" in fish.columns else None
    if all(is_recognized(each.column.heading) for each in amounts):
        return _under_species(fish, "count", [each.column for each in amounts])
    chosen, choices = summed(amounts)
    fish.columns["count"] = [each.column for each in chosen]
    if choices:
        fish.doubts["count"] = which_add_up(choices)
    return fish


def _as_list_of_ticks(reading: Reading) -> Reading | None:
    """A row a fish, with a 1 under Up or Down, or under its species. Counts by period keep even times, each once."""
    amounts, time = fish_columns(reading.unused)[0], reading.one("time")
    sides = {each.direction: each for each in amounts if not (each.species or each.classes)}
    is_by_side = {"upstream", "downstream"} <= set(sides)
    ticked = [sides["upstream"], sides["downstream"]] if is_by_side else amounts
    if (
        not time
        or len(ticked) < 2
        or not (is_by_side or all(is_recognized(each.column.heading) for each in ticked))
    ):
        return None
    minutes = [int(found[1]) for text in time.values if (found := re.search(r"\d:(\d\d)", text))]
    is_even = any(all(minute % step == 0 for minute in minutes) for step in (10, 15))
    if (np.count_nonzero([each.fish for each in ticked], axis=0) == 1).mean() < 0.9 or (
        is_even and not repeats(reading)
    ):
        return None
    fields = [field for field in fields_of(SCHEMAS["fish"]) if field.name in _WHEN_AND_WHERE]
    fish = read_as(reading.table, "fish", fields)
    is_dated(fish)
    if not is_by_side:
        fish.set("values", "direction", Guess("up", "no column gives a direction"))
        return _under_species(fish, "count", [each.column for each in ticked])
    for field in (UPSTREAM, DOWNSTREAM):
        read_also(fish, field, sides[field.name].column)
    return fish


def _as_upstream_list(reading: Reading) -> Reading | None:
    """A trap's fish have a row each, and no direction."""
    if any(each.is_plainly_fish for each in fish_columns(reading.unused)[0]):
        return None
    fish = read_as(reading.table, "fish", fields_of(SCHEMAS["fish"]))
    is_dated(fish)
    is_described = "species" in fish.columns or any(each.is_headed(_DESCRIPTIONS) for each in fish.unused)
    if not is_described or (repeats(reading) < _REPEATING and "time" not in fish.columns):
        return None
    fish.set("values", "direction", Guess("up", "no column gives a direction"))
    if any(each.is_headed(r"\b(age|scales?|samples?|card)\b") for each in fish.unused):
        fish.settings["use"] = Question(
            "Is this a list of every fish that passed, and not of a sample?", [True, False], trial=False
        )
    return fish


def _by_month(reading: Reading) -> bool:
    """Whether the table has days of the month, with the month in its sheet's name or its headings."""
    table, day = reading.table, reading.table.column("day")
    if not (day and day.is_whole):
        return False
    reading.used.append(day)
    if month_number(table.grid.title) and not table.grid.title.isdecimal():
        reading.settings["sheet_name_as"] = Guess("month", table.grid.title)
        return True
    return sum(is_one_of("month", each.heading) for each in table.own) > 1


def _starts(reading: Reading) -> list[Candidate]:
    """Clock times under a bare "Start", beside their ends."""
    has_ends = any(each.is_headed(END_TIME) for each in reading.unused)
    return [
        each
        for each in reading.unused
        if has_ends and each.is_headed(r"^(count )?(start|begin)(ed)?$") and each.share(is_time_of_day) > 0.9
    ][:1]


def _station_readings(table: Table, wishes: Wishes) -> list[Reading]:
    fields = [field for field in fields_of(SCHEMAS["counts"]) if field.name in _WHEN_AND_WHERE]
    reading = read_as(table, "counts", fields)
    if "time" not in reading.columns:
        reading.columns.pop("minute", None)
        reading.columns |= {"time": starts} if (starts := _starts(reading)) else {}
    days = [each for each in table.own if Candidate("", each.cells.of([each.heading])).date_share]
    is_long = is_dated(reading)
    if not (is_long or len(days) > 2 or _by_month(reading)):
        return []
    if is_long and (fish := _as_list(table) or _as_list_of_ticks(reading) or _as_upstream_list(reading)):
        fish.score = 1.0
        settle_list(fish)
        settle_rows(fish)
        return [fish]
    found = count_readings(reading, wishes, days)
    for own in found:
        settle_rows(own)
        if (
            is_long
            and repeats(reading) >= _REPEATING
            and any(1 < len(each.values) <= 12 and each.numeric_share < 0.5 for each in own.unused)
        ):
            own.settings["repeats"] = Guess("add", "one period has several rows")
    return found if any(each.score for each in found) else [*_plain_gauges(reading), *found]


def _is_estimated(table: Table) -> bool:
    return table.is_named(_ESTIMATES) or sum(each.is_headed(_ESTIMATES) for each in table.own) > 1


def readings(tables: list[Table], wishes: Wishes) -> list[Reading]:
    found: list[Reading] = []
    headers = [link.header for table in tables for link in table.links]
    for table in (table for table in tables if table not in headers and not table.is_looked_up):
        if table.grid.cells.filled.any() and _is_gauge_file(table):
            found.append(Reading(table, "gauges", optional=True))
        elif table.size:
            listed = best_readings(table, {name: SCHEMAS[name] for name in _BY_SCHEMA}, is_strict=True)
            found += listed or _station_readings(table, wishes)
    # A table whose headings say nothing of fish, or that holds a program's estimates or sums, is used only for want of counts.
    for is_doubtful in (
        lambda each: not each.score,
        lambda each: _is_estimated(each.table),
        lambda each: each.table.is_named(_SUMS),
    ):
        counted = [each for each in found if each.input in ("counts", "fish")]
        if not all(map(is_doubtful, counted)):
            found = [
                each
                for each in found
                if not (each.input in ("counts", "fish", "season_counts") and is_doubtful(each))
            ]
    if any(each.input == "counts" for each in found):  # then a list of fish with no directions is a sample
        found = [each for each in found if not (each.input == "fish" and "use" in each.settings)]
    counted = [each for each in found if each.input in ("counts", "fish")]
    if not any(each.input == "outages" for each in found):
        used = [*headers, *(each.table for each in counted)]
        is_timed = any(
            {"working", "hours_working", "minutes_working"} & set(each.columns) for each in counted
        )
        ask_about_logs([each for each in tables if each not in used and not is_timed], counted)
    ladders = [ladder_in(each.table.words) for each in counted]
    if all(ladders) and len(set(ladders)) > 1:
        for reading, ladder in zip(counted, ladders, strict=True):
            if "ladder" not in reading.columns | reading.settings.get("values", {}):
                reading.set("values", "ladder", Guess(ladder, "from the name of the file or sheet"))
    return found


def _unlisted(reading: Reading) -> Guess | Question | None:
    """A database may have a row only where there were fish, and then a day with none looks like a day not counted."""
    date = reading.one("date")
    counts = [each for name in ("count", "upstream", "downstream") for each in reading.columns.get(name, [])]
    if not (date and counts):
        return None
    days = date.order[date.is_filled & np.any([each.is_filled for each in counts], axis=0)]
    if has_totals_of_days(days):
        if date.is_headed(r"\b(week|wk) (end\w*|to)\b"):
            return Guess("in-next-row", "each row is the total of the week that ends on its date")
        if date.is_headed(r"\b(week|wk) (of|start\w*|begin\w*|commenc\w*)\b"):
            return Guess("in-previous-row", "each row is the total of the week that begins on its date")
        text = (
            "Rows are several days apart. Are the fish of the days between counted in the next row, "
            "or in the previous one? Or were those days missed, or did they have no fish?"
        )
        return Question(text, ["in-next-row", "in-previous-row", "missed", "no-fish"], "in-next-row")
    steps = np.diff(np.unique(date.order[date.is_filled]))
    steps = steps[steps < 60]
    has_no_zero = np.all(np.any([each.numbers != 0 for each in counts], axis=0))
    if has_no_zero and np.nanmin(np.abs(counts[0].numbers)) <= 10 and (missing := int((steps - 1).sum())):
        text = f"No count is 0, and {missing:,} days have no row. What does that mean?"
        return Question(text, ["no-fish", "missed"], "missed")
    return None


def first_settings(readings: list[Reading]) -> dict[str, Any]:
    counts, settings = [each for each in readings if each.input == "counts"], {}
    if unlisted := next(filter(None, map(_unlisted, counts)), None):
        settings["unlisted"] = unlisted
    if any(map(looks_sampled, counts)):
        settings["part_periods"] = Guess("sampled", "a part of each hour is counted")
    return settings
