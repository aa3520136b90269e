"""Readings as entries under `data:`, with their columns and codes."""

import re
from dataclasses import dataclass, field
from typing import Any

from reddbook.drafting.clues import NO_SURVEY, clue_of
from reddbook.drafting.codes import meanings
from reddbook.drafting.column_sets import headings
from reddbook.drafting.document import Guess, Question, plain, questions_in
from reddbook.drafting.grouping import joins_of, links_read, places
from reddbook.drafting.matching import Reading, code_words
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.account import HEADINGS
from reddbook.inputs.header import find_header
from reddbook.inputs.matching import code_key
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import plural

_ORDER = (
    "file",
    "sheet",
    "use",
    "sheet_name_as",
    "header_row",
    "join",
    "stack",
    "only",
    "skip",
    "values",
    "columns",
    "combine",
    "codes",
)


@dataclass(eq=False)
class Entry:
    readings: list[Reading]
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def input(self) -> str:
        return self.readings[0].input

    @property
    def optional(self) -> bool:
        return self.readings[0].optional

    @property
    def tables(self) -> list[Table]:
        return [reading.table for reading in self.readings]

    @property
    def unread_columns(self) -> list[str]:
        if not any(reading.columns for reading in self.readings):
            return []  # an agency's format
        named = str([plain(self.settings), *(each.choices for each in questions_in(self.settings))])
        unused = (column for reading in self.readings for column in reading.unused)
        return list(
            dict.fromkeys(
                each.heading
                for each in unused
                if each.values and each.via is None and repr(each.heading) not in named
            )
        )

    def reads(self, label: str) -> bool:
        return any(table.grid.label == label or table.name == label for table in self.tables)

    def set(self, setting: str, name: str, value: Any) -> None:
        self.settings.setdefault(setting, {})[name] = value

    def written(self) -> dict[str, Any]:
        order = {name: at for at, name in enumerate(_ORDER)}
        return {
            name: self.settings[name]
            for name in sorted(self.settings, key=lambda name: order.get(name, len(order)))
        }


def _add_columns(entry: Entry, field: Field) -> list[Candidate]:
    """Returns the columns that the field reads."""
    name = field.name
    owns = [reading.columns[name] for reading in entry.readings if name in reading.columns]
    columns = [column for own in owns for column in own]
    if doubt := next((reading.doubts[name] for reading in entry.readings if name in reading.doubts), None):
        entry.set(
            "combine" if any(isinstance(choice, list) for choice in doubt.choices) else "columns", name, doubt
        )
    elif owns and len(owns[0]) > 1:
        evidence = "; ".join(column.samples for column in owns[0][:3])
        entry.set(
            "combine",
            name,
            Guess(headings(owns[0]), entry.readings[0].remarks.get(name, evidence)),
        )
    elif owns:
        spellings = list({fold(column.heading): column.heading for column in reversed(columns)}.values())[
            ::-1
        ]
        evidence = (
            entry.readings[0].remarks.get(name) or max(columns, key=lambda each: len(each.values)).samples
        )
        entry.set("columns", name, Guess(spellings if len(spellings) > 1 else spellings[0], evidence))
    elif name not in entry.settings.get("values", {}) and name not in entry.readings[0].stacked:
        # The reader would take a column by its heading alone.
        spellings = [fold(own) for own in (field.name, *field.aliases)]
        taken = [
            column
            for table in entry.tables
            for column in table.columns
            if table.is_also_headed(column, spellings)
        ]
        if taken and name not in entry.settings.get("combine", {}):
            entry.set(
                "columns",
                name,
                Guess(None, f"not read from '{taken[0].heading}', which has {taken[0].samples}"),
            )
    return columns


def _add_codes(entry: Entry, field: Field, columns: list[Candidate]) -> None:
    describes = clue_of(field.name).describes and field.optional and not entry.optional
    found = meanings(field, columns, describes=describes or (entry.optional and field.optional))
    if found is None:
        entry.set(
            "columns",
            field.name,
            Guess(None, f"not read, as '{columns[0].heading}' has too many codes: {columns[0].samples}"),
        )
        return
    given = {
        text: meaning
        for reading in entry.readings
        for text, meaning in reading.settings.get("codes", {}).get(field.name, {}).items()
    }
    skips = plain(entry.settings.get("skip", {}))
    skipped = {code_key(text) for column in columns for text in skips.get(column.heading) or ()}
    given = {text: given[text] for text in {code_key(text): text for text in reversed(given)}.values()}
    found = {
        text: meaning
        for text, meaning in found.items()
        if code_key(text) not in skipped | set(map(code_key, given))
    }
    if codes := found | dict(reversed(given.items())):
        entry.set("codes", field.name, codes)


def _skip_idle_days(entry: Entry) -> None:
    """A row that says "no survey" is no carcass, and must not make its period a surveyed one."""
    skips: dict[str, list[str]] = {}
    columns = [column for reading in entry.readings for own in reading.columns.values() for column in own]
    for column in columns if entry.input in ("encounters", "bulk_chops") else ():
        texts = [
            text for text in column.values if len(text) > 8 and re.fullmatch(NO_SURVEY, code_words(text))
        ]
        if texts and all(table.column(column.heading) for table in entry.tables):
            heading = next((each for each in skips if fold(each) == fold(column.heading)), column.heading)
            skips[heading] = list(dict.fromkeys([*skips.get(heading, []), *texts]))
    for heading, texts in skips.items():
        earlier = plain(entry.settings.get("skip", {})).get(heading, [])
        entry.set("skip", heading, list(dict.fromkeys([*earlier, *texts])))


def _header_row(entry: Entry) -> None:
    """It is written out only where the reader would choose another."""
    for reading in (each for each in entry.readings if each.columns):
        grid, expected = (
            reading.table.grid,
            [column.heading for own in reading.columns.values() for column in own],
        )
        rows = sorted(row for row, rule in grid.account.placed.items() if rule == HEADINGS)
        found = find_header(grid, expected, Source(file=""))
        if rows and [found.top + 1, found.bottom + 1] != [rows[0], rows[-1]]:
            entry.settings["header_row"] = rows if len(rows) > 1 else rows[0]


def _entry(file: str, sheet: Any, group: list[Reading]) -> Entry:
    first = group[0]
    rows = sum(reading.table.size for reading in group)
    entry = Entry(group, {"file": Guess(file, f"{rows:,} {plural(rows, 'row')}") if rows else file})
    entry.settings |= first.copy().settings
    if sheet:
        entry.settings["sheet"] = sheet
    if joins := joins_of(first):
        ids = first.table.column(links_read(first)[0].ours)
        entry.settings["join"] = Guess(
            joins if len(joins) > 1 else joins[0], f"both have {ids.samples if ids else ''}"
        )
    _header_row(entry)
    _skip_idle_days(entry)
    fields = {field.name: field for reading in group for field in reading.schema_fields}
    for name in first.columns:
        fields.setdefault(name, Field(name, "text"))
    stack = plain(entry.settings.get("stack", {}))
    for own in fields.values():
        columns = _add_columns(entry, own)
        if own.name == stack.get("cells"):
            columns = [
                each
                for reading in group
                for each in reading.used
                if each.heading in stack.get("columns", [each.heading])
                and not each.is_headed("^(year|month|day)$")
            ]
        _add_codes(entry, own, columns)
    return entry


def _ask_once(found: list[Entry]) -> None:
    """A table that is listed several times has the same codes each time."""
    asked: dict[tuple[Table, str, str], Question] = {}
    for entry in found:
        for name, codes in entry.settings.get("codes", {}).items():
            for text, meaning in codes.items():
                if isinstance(meaning, Question):
                    codes[text] = asked.setdefault((entry.tables[0], name, meaning.text), meaning)


def entries(readings: list[Reading], tables: list[Table]) -> list[Entry]:
    found = [_entry(*place) for place in places(readings, tables)]
    _ask_once(found)
    return found
