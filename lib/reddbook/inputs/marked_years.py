"""Years as tables of escapement print them: [2009] or 2009* while preliminary, and Nov 1974 - Apr 1975."""

import json
import re
from dataclasses import replace
from typing import Any

from reddbook.errors import InputError, Problem
from reddbook.inputs.columns import headings
from reddbook.inputs.dates import month_number
from reddbook.inputs.matching import Listed, as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source

PRELIMINARY = Field("is_preliminary", "boolean", optional=True, blank=True)
_MARKED = re.compile(r"\[ ?(.+?) ?\] ?\*?|(.+?) ?\*")
_SPAN = re.compile(r"(?:([a-z]+)\.? ?)?(\d{4}) ?(?:[-–—/]|to) ?(?:([a-z]+)\.? ?)?(\d{4}|\d\d)", re.IGNORECASE)


def unmarked(cell: Any) -> tuple[str, bool]:
    """The entry without its brackets or asterisk, and whether it had them."""
    found = _MARKED.fullmatch(text := as_text(cell))
    return (found[1] or found[2], True) if found else (text, False)


def _year_of(text: str) -> str | None:
    """A span is named for its last year, as GrandTab names it. None where most of its months are not in that year."""
    if not (span := _SPAN.fullmatch(text)):
        return text
    first, last = (month_number(span[at]) if span[at] else None for at in (1, 3))
    years = int(span[4]) - int(span[2])
    return span[4] if first and last and (years == 0 or (years == 1 and last > 13 - first)) else None


def _plain(records: Records, at: int, name: str, source: Source) -> Records:
    column, heading, listed = records.column(at), records.headings[at], Listed(source.codes.get(name, {}))
    years, marked = {}, set()
    for cell in (cell for cell in column.values if listed.find(cell) is None):
        text, is_marked = unmarked(cell)
        if (year := _year_of(text)) is None:
            remedy = f"Write the year by which its ages go, or say it with 'codes: {{{name}: {{{json.dumps(cell)}: YEAR}}}}'."
            row = int(records.row_numbers[column.codes == column.values.index(cell)][0])
            raise InputError(Problem(records.label, f"'{cell}' could be either year.", remedy, row, heading))
        if year != as_text(cell) and re.fullmatch(r"\d{4}", year):
            years[cell] = year
            marked |= {cell} if is_marked else set()
    spans = {cell for cell in years if years[cell] != unmarked(cell)[0]}
    for cells, text in (
        (marked, "a year in brackets or with an asterisk is taken as preliminary"),
        (spans, "a span of months is read as the year in which it ends"),
    ):
        if cells:
            rows = records.row_numbers[column.matches(cells.__contains__)].tolist()
            records.account.cells[f"In '{heading}', {text}."] += rows
    records = records.mapped(at, lambda cell: years.get(cell, cell))
    if not marked:
        return records
    return records.beside([PRELIMINARY.name], [column.mapped(lambda cell: "yes" if cell in marked else "no")])


def with_marked_years(schema: Schema) -> Schema:
    """The schema, taking such years, and with the column `is_preliminary`."""

    def prepared(records: Records, source: Source) -> Records:
        for field in (field for field in schema.fields if field.name in ("year", "brood_year")):
            at = records.position(headings(field, source), is_ours=field.name not in source.columns)
            if at is not None and field.name not in source.values:
                records = _plain(records, at, field.name, source)
        return records

    return replace(schema, fields=[*schema.fields, PRELIMINARY], prepared=prepared)
