"""Which of a carcass survey's tables is which."""

import re

import numpy as np

from reddbook.drafting.clues import ENVIRONMENT
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.encounters import as_encounters, settle_recoveries
from reddbook.drafting.escapemr import escapemr_readings
from reddbook.drafting.general import best_readings, fields_of, is_dated
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.tables import Candidate, Table
from reddbook.kinds.carcass.schemas import SCHEMAS

_CHOPS = r"\b(chop\w*|untagged|unmarked|not tagged|skeletons?|bulk)\b"
_CLASSES = (
    r"\b(males?|females?|adults?|jacks?|grilse|unknown|unk|unsexed|skeletons?|fresh|decayed|non fresh"
    r"|clipped|unclipped)\b|^[mfju]$"
)
_NOT_A_COUNT = (
    r"\b(id|minutes?|min|hours?|time|crew|mile|rm|rkm|km|week|wk|period|year|length|depth|cum\w*|live"
    r"|redds?|weather|page)\b"
)
_OPTIONAL = (
    "conditions",
    "reach_counts",
    "reaches",
    "tag_codes",
    "redds",
    "covariates",
    "basin_totals",
    "basin_shares",
)
_SPECIAL = (
    "encounters",
    "bulk_chops",
    "conditions",
    "reach_counts",
    "capture_histories",
    "chops",
    "covariates",
    "intervals",
    "subsampling",
)


def _has_when(reading: Reading) -> bool:
    return is_dated(reading) or "period" in reading.columns


def _amounts(reading: Reading) -> list[Candidate]:
    columns = [*reading.columns.get("count", []), *reading.unused]
    unlike = "|".join([_NOT_A_COUNT, *ENVIRONMENT.values()])
    return [
        each
        for each in columns
        if each.via is None and each.is_whole and not each.is_serial and not each.is_headed(unlike)
    ]


def _as_chops(table: Table, *, is_header: bool) -> Reading | None:
    reading = read_as(table, "bulk_chops", fields_of(SCHEMAS["bulk_chops"]))
    amounts = _amounts(reading)
    chopped = [
        each
        for each in amounts
        if each.is_headed(_CHOPS) and not each.is_headed(r"\b(recap\w*|tags?|tagged)\b(?<!not tagged)")
    ]
    classes = [each for each in amounts if each.is_headed(_CLASSES)]
    if not _has_when(reading) or not (chopped if is_header else amounts):
        return None
    totals = [each for each in chopped or amounts if each.is_headed(r"\b(total|all)\b")]
    if not totals and table.is_named(_CHOPS) and classes:
        chopped = [each for each in amounts if each in chopped or each in classes]
    parts = totals or chopped or reading.columns.get("count") or classes or amounts
    is_one_sum = len(parts) == 1 or (
        not totals
        and all(each.is_headed(_CLASSES) for each in parts)
        and not any(each.is_headed("clipped|fresh|decayed") for each in parts)
    )
    reading.columns["count"] = parts
    reading.doubts.pop("count", None)
    if not is_one_sum:
        shown = "; ".join(f"'{each.heading}' has {each.samples}" for each in parts)
        choices = [*(each.heading for each in parts), [each.heading for each in parts]]
        reading.doubts["count"] = Question(
            f"Which columns add up to the untagged carcasses? {shown}.", choices, choices[0]
        )
    if not (chopped or table.is_named(_CHOPS)):
        text = f"Does '{parts[0].heading}' ({parts[0].samples}) count untagged carcasses that no other file lists?"
        reading.settings["use"] = Question(text, [True, False], trial=True)
    return reading


def _as_description(table: Table) -> Reading | None:
    """Redds and live fish by reach, or the state of the river."""
    reading = read_as(table, "reach_counts", fields_of(SCHEMAS["reach_counts"]))
    if "reach" in reading.columns and reading.columns.keys() & {"redd_count", "live_count"}:
        return reading
    reading = read_as(table, "conditions", fields_of(SCHEMAS["conditions"]))
    reading.columns = {name: own for name, own in reading.columns.items() if own[0].values}
    return reading if _has_when(reading) and reading.columns.keys() & ENVIRONMENT.keys() else None


def _as_recovery_matrix(table: Table) -> Reading | None:
    """A row for each week of tagging and a column for each of recovery, or the other way round."""
    weeks = [
        each
        for each in table.own
        if re.fullmatch(r"([a-z ]+ )?\d\d?", each.words) and (each.is_whole or not each.values)
    ]
    rows = next(
        (
            each
            for each in table.own
            if each not in weeks and each.is_whole and each.is_headed("week|wk|period")
        ),
        None,
    )
    if len(weeks) < 3 or rows is None:
        return None
    numbers = np.array([int(each.words.split()[-1]) for each in weeks])
    found = np.nan_to_num(np.column_stack([each.numbers for each in weeks])) > 0
    lags = np.sign(numbers[None, :] - rows.numbers[:, None])[found]
    if len(set(lags) - {0}) != 1:
        return None
    across, down = ("recovery_week", "tag_week") if lags.sum() > 0 else ("tag_week", "recovery_week")
    fields = [
        field
        for field in fields_of(SCHEMAS["recoveries"])
        if field.name in ("river", "run", "year", "species")
    ]
    reading = read_as(table, "recoveries", fields, weeks)
    reading.columns[down], reading.used = [rows], weeks
    stack = {"headings": across, "cells": "recovered_count", "columns": [each.heading for each in weeks]}
    reading.settings["stack"] = Guess(stack, "no tag is recovered before it was put out")
    return reading


def readings(tables: list[Table]) -> list[Reading]:
    found = escapemr_readings(tables)
    headers = [link.header for table in tables for link in table.links]
    others = {name: schema for name, schema in SCHEMAS.items() if name not in _SPECIAL}
    for table in (table for table in tables if table.size and not any(each.table is table for each in found)):
        if table not in headers and (encounters := as_encounters(table)):
            found.append(encounters)
            continue
        own = [*best_readings(table, others, is_strict=True), *filter(None, [_as_recovery_matrix(table)])]
        description = None if table in headers or own else _as_description(table)
        chops = None if own else _as_chops(table, is_header=table in headers or description is not None)
        found += [*own, *filter(None, [description, chops])]
    settle_recoveries([each for each in found if each.input == "encounters"])
    for reading in found:
        reading.optional = reading.input in _OPTIONAL
    # With no tags beside them, counts of carcasses are no chops.
    if not any(each.input == "encounters" for each in found):
        return [each for each in found if each.input != "bulk_chops"]
    return found
