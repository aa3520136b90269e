"""Which readings share an entry, and its `file`, `sheet` and `join`. Those that differ only in their year do."""

import re
from collections import defaultdict
from collections.abc import Collection
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from typing import Any

from reddbook.drafting.document import plain
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Link, Table
from reddbook.inputs.text import fold

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_SEASON = re.compile(_YEAR.pattern + r"([-_–](?:\d\d){1,2}(?![-_.]?\d))?")


def links_read(reading: Reading) -> list[Link]:
    """Those that bring a column which is read."""
    links = reading.table.links
    needed = {column.via for own in (*reading.columns.values(), reading.used) for column in own} - {None}
    for at in reversed(range(len(links))):
        needed |= {links[at].after} if at in needed else set()
    return [link for at, link in enumerate(links) if at in needed]


def joins_of(reading: Reading) -> list[dict[str, Any]]:
    joins = []
    for link in links_read(reading):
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
            repr(
                [reading.input, name, layout, settings, joins_of(reading), "use" in settings and id(reading)]
            )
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
    is_tied = any("file" in join for join in joins_of(first)) or "year" in first.settings.get("values", {})
    return not (is_tied or "year" in first.stacked or len(_SEASON.findall(first.table.name)) > 1)


def _places(group: list[Reading], tables: list[Table]) -> list[tuple[str, Any, list[Reading]]]:
    """A pattern that takes in no other file stands for them, so next year's is read too."""
    files: dict[str, list[Reading]] = defaultdict(list)
    for reading in group:
        files[reading.table.name].append(reading)
    found = [(name, _sheets([each.table for each in own], tables), own) for name, own in files.items()]
    pattern = _pattern(found[0][0], files)
    escaped = re.sub(r"[\[?]", r"[\g<0>]", pattern.lower())
    matched = {each.name for each in tables if fnmatchcase(each.name.lower(), escaped)}
    if (
        matched == set(files)
        and all(sheet == found[0][1] for _, sheet, _ in found)
        and _is_one_of_a_series(group)
    ):
        return [(pattern, found[0][1], group)]
    return found


def places(readings: list[Reading], tables: list[Table]) -> list[tuple[str, Any, list[Reading]]]:
    """The file, the sheets and the readings of each entry."""
    return [place for group in _grouped(readings) for place in _places(group, tables)]
