"""Readings as entries under `data:`. Files and sheets that differ only in their year share one."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from typing import Any

from reddbook.drafting.clues import NO_SURVEY, clue_of
from reddbook.drafting.codes import meanings
from reddbook.drafting.document import Guess, plain, questions_in
from reddbook.drafting.matching import Reading, code_words
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.account import HEADINGS
from reddbook.inputs.header import find_header
from reddbook.inputs.matching import code_key
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import plural

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_SEASON = re.compile(_YEAR.pattern + r"([-_–](?:\d\d){1,2}(?![-_.]?\d))?")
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


def _joins(reading: Reading) -> list[dict[str, Any]]:
    """Those that bring a column which is read."""
    links = reading.table.links
    needed = {column.via for own in (*reading.columns.values(), reading.used) for column in own} - {None}
    for at in reversed(range(len(links))):
        needed |= {links[at].after} if at in needed else set()
    joins = []
    for link in (link for at, link in enumerate(links) if at in needed):
        join: dict[str, Any] = {}
        if link.header.name != reading.table.name:
            ours, theirs = PurePosixPath(reading.table.name).parent, PurePosixPath(link.header.name)
            join["file"] = theirs.name if theirs.parent == ours else "../" * len(ours.parts) + str(theirs)
        if link.header.sheets > 1:
            join["sheet"] = link.header.grid.title
        joins.append(
            join | {"on": link.ours if fold(link.ours) == fold(link.theirs) else {link.ours: link.theirs}}
        )
    return joins


def _can_share(readings: list[Reading]) -> bool:
    """Whether one list of spellings for each field would give every table its own column, and no other."""
    for name in {name for reading in readings for name in reading.columns}:
        owns = [[fold(column.heading) for column in each.columns.get(name, [])] for each in readings]
        if any(len(own) > 1 for own in owns) or any(name in each.doubts for each in readings):
            if any(own != owns[0] for own in owns):
                return False
            continue
        spellings = {heading for own in owns for heading in own}
        for reading, own in zip(readings, owns, strict=True):
            if (spellings - set(own)) & {fold(column.heading) for column in reading.table.columns}:
                return False
    return True


def _pattern(name: str, names: Collection[str]) -> str:
    """With * for the year; or where `names` differ in other numbers, as a file a week does, for those too."""
    pattern = _SEASON.sub("*", name)
    is_enough = all(_SEASON.sub("*", other) == pattern for other in names)
    return pattern if is_enough else re.sub(r"\d+([-_.]\d+)*", "*", name)


def _grouped(readings: list[Reading]) -> list[list[Reading]]:
    groups: dict[str, list[Reading]] = defaultdict(list)
    for reading in readings:
        table = reading.table
        settings = plain({key: own for key, own in reading.settings.items() if key != "codes"})
        # A series may change its spellings, but sheets with other names must be laid out alike.
        is_series = table.sheets == 1 or re.search(r"\d", table.grid.title)
        layout = [] if is_series else sorted(table.layout)
        name = re.sub(r"\d+([-_.]\d+)*", "*", table.name)
        groups[
            repr([reading.input, name, layout, settings, _joins(reading), "use" in settings and id(reading)])
        ].append(reading)
    return [
        part
        for group in groups.values()
        for part in ([group] if _can_share(group) else [[each] for each in group])
    ]


def _sheets(ours: list[Table], tables: list[Table]) -> Any:
    """The `sheet:` of one file."""
    if ours[0].sheets == 1:
        return None
    others = [
        each
        for each in tables
        if each.name == ours[0].name and each not in ours and each.size > 1 and len(each.own) > 1
    ]
    if not others and all(re.search(r"\d", each.grid.title) for each in ours):
        return "*"
    titles = [each.grid.title for each in ours]
    return titles if len(titles) > 1 else titles[0]


def _is_one_of_a_series(group: list[Reading]) -> bool:
    """Next year's copy of a file of many seasons would hold this one's rows again."""
    first = group[0]
    whens = [column for each in group for name in ("date", "year") if (column := each.one(name))]
    if any(len(set(_YEAR.findall(" ".join(each.values)))) > 2 for each in whens):
        return False
    is_tied = any("file" in join for join in _joins(first)) or "year" in first.settings.get("values", {})
    return not (
        is_tied
        or "year" in str(plain(first.settings.get("stack")))
        or len(_SEASON.findall(first.table.name)) > 1
    )


def _places(group: list[Reading], tables: list[Table]) -> list[tuple[str, Any, list[Reading]]]:
    """The file and sheets of each entry. A pattern that takes in no other file stands for them, so next year's is read too."""
    files: dict[str, list[Reading]] = defaultdict(list)
    for reading in group:
        files[reading.table.name].append(reading)
    places = [(name, _sheets([each.table for each in own], tables), own) for name, own in files.items()]
    pattern = _pattern(places[0][0], files)
    escaped = re.sub(r"[\[?]", r"[\g<0>]", pattern.lower())
    matched = {each.name for each in tables if fnmatchcase(each.name.lower(), escaped)}
    if (
        matched == set(files)
        and all(sheet == places[0][1] for _, sheet, _ in places)
        and _is_one_of_a_series(group)
    ):
        return [(pattern, places[0][1], group)]
    return places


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
            Guess([column.heading for column in owns[0]], entry.readings[0].remarks.get(name, evidence)),
        )
    elif owns:
        spellings = list({fold(column.heading): column.heading for column in reversed(columns)}.values())[
            ::-1
        ]
        evidence = (
            entry.readings[0].remarks.get(name) or max(columns, key=lambda each: len(each.values)).samples
        )
        entry.set("columns", name, Guess(spellings if len(spellings) > 1 else spellings[0], evidence))
    elif name not in entry.settings.get("values", {}) and name not in str(
        plain(entry.settings.get("stack", ""))
    ):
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
    if skips:
        entry.settings["skip"] = entry.settings.get("skip", {}) | skips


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
    entry.settings |= {
        key: dict(own) if isinstance(own, dict) else own for key, own in first.settings.items()
    }
    if sheet:
        entry.settings["sheet"] = sheet
    if joins := _joins(first):
        link = next(link for link in first.table.links if link.ours in str(joins[0]))
        ids = first.table.column(link.ours)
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


def entries(readings: list[Reading], tables: list[Table]) -> list[Entry]:
    return [_entry(*place) for group in _grouped(readings) for place in _places(group, tables)]
