"""Which table is which for the kinds other than carcass and weir."""

from collections.abc import Mapping
from functools import partial

from reddbook.drafting.general import best_readings
from reddbook.drafting.matching import Reading
from reddbook.drafting.others import (
    age_columns,
    by_age,
    by_year,
    cohort_tables,
    otolith_tables,
    rivals,
    summary_rows,
)
from reddbook.drafting.others.age_sums import parts
from reddbook.drafting.others.brood_years import settle_years
from reddbook.drafting.others.settings import first_settings, settle_problem
from reddbook.drafting.stocks import Wishes
from reddbook.drafting.tables import Table
from reddbook.errors import InputError
from reddbook.inputs.grandtab import GRANDTAB
from reddbook.inputs.schema import Schema
from reddbook.inputs.source import Source
from reddbook.kinds.registry import find_kind

__all__ = ["first_settings", "parts", "readings", "settle_problem"]


def _is_grandtab(table: Table) -> bool:
    assert GRANDTAB.reader
    try:
        return bool(len(GRANDTAB.reader(table.grid, Source(file=table.name), [])))
    except InputError:
        return False


def _mend(reading: Reading, kind: str, wishes: Wishes) -> bool:
    """Adds what headings alone do not show, and says whether the table could be this input."""
    if kind == "otolith":
        return otolith_tables.mend(reading)
    if kind == "cohort" and not cohort_tables.mend(reading, wishes):
        return False
    rivals.settle_amount(reading, wishes)
    return age_columns.mend(reading)


def _with_doubts(found: list[Reading], kind: str) -> list[Reading]:
    for reading in found:
        if reading.input not in cohort_tables.RMIS:
            rivals.ask_about_twins(reading)
        if kind == "otolith":
            otolith_tables.settle_direction(reading)
        rivals.ask_about_thousands(reading)
    return found


def _as_laid_out(table: Table, kind: str, schemas: Mapping[str, Schema], wishes: Wishes) -> list[Reading]:
    if kind in by_age.KINDS:
        turned = by_year.turned(table)
        found = by_age.readings(turned.table if turned else table, schemas, wishes)
        if found is not None:
            return [turned.turn_back(each) if turned else each for each in _with_doubts(found, kind)]
    found = _with_doubts(best_readings(table, schemas, mend=partial(_mend, kind=kind, wishes=wishes)), kind)
    settle_years(found)
    for reading in found:
        by_year.settle_stacked_years(reading)
    return found


def _of_table(table: Table, kind: str, schemas: Mapping[str, Schema], wishes: Wishes) -> list[Reading]:
    skips = summary_rows.set_aside(table)
    found = _as_laid_out(table, kind, schemas, wishes)
    for reading in found:
        for heading, labels in skips.items():
            reading.set("skip", heading, labels)
    return found


def readings(tables: list[Table], kind: str, wishes: Wishes) -> list[Reading]:
    schemas = find_kind(kind).schemas
    found = [Reading(table, "grandtab") for table in tables if "grandtab" in schemas and _is_grandtab(table)]
    plain = {name: schema for name, schema in schemas.items() if name != "grandtab"}
    others = [table for table in tables if table.size and not any(each.table is table for each in found)]
    found += [reading for table in others for reading in _of_table(table, kind, plain, wishes)]
    return age_columns.without_split_tallies(found)
