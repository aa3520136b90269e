"""GrandTab, California's Central Valley escapement database, as SacPAS serves it and as CDFW's workbook has it.

SacPAS has two layouts: one series, whose river and run are named in a line below the data, and the whole
database, with a row for each place and year. The workbook has a row for each place, year and kind of count.
"""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import NOTE, Rule
from reddbook.inputs.body import find_records
from reddbook.inputs.cell_store import Column
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.filters import filtered
from reddbook.inputs.grid import Grid
from reddbook.inputs.header import header_match
from reddbook.inputs.marked_years import unmarked
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import ROW, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import as_yaml

_YEAR, _COUNT = "End Year of Monitoring Period", "Population Estimate"
_DATABASE = ("location", "minorbasin", "run", "endyear", "count", "data_status", "data_level", "record_type")
_WORKBOOK = ("YEAR", "RUN", "DATA_COLLECTION_TYPE", "RIVER", "ESTIMATE")
# A river's rows in one year are parts of it, told apart by these columns.
_PARTS = ("REACH", "RIVER_LOCATION", "HATCHERY")
_AREAS = {"inrivercount": "in-river", "carcass": "in-river", "snorkel": "in-river", "hatchery": "hatchery"}
_NOT_ESCAPEMENT = Rule("Angler harvest and fish transferred to a hatchery, passed over.")
_SUPERSEDED = Rule("A snorkel count of a year that has a carcass survey, passed over.")
_LEVELS = ("detail", "totals")
# The aliases are the export's own headings, so that a message names a column that the user can find.
_PLAIN = Schema(
    [
        Field("river", "text", optional=True, blank=True),
        Field("run", "text", optional=True, blank=True),
        Field("year", "integer", minimum=1800, maximum=2200, aliases=[_YEAR, "endyear"]),
        Field("escapement", "count", blank=True, aliases=[_COUNT, "count", "estimate"]),
        Field("status", "code", codes={"final": (), "preliminary": ()}, aliases=["data_status"]),
        Field("area", "code", codes={"in-river": (), "hatchery": (), "both": ()}, aliases=["record_type"]),
        Field("part", "text", optional=True, blank=True),
    ]
)
_DESCRIPTION = re.compile(
    r"Adult Escapement\. (?P<place>[^.]+)\. (?P<area>.*?) ?(?P<run>Late.Fall|Fall|Spring|Winter) Chinook",
    re.IGNORECASE,
)


def _river(location: str, reach: str) -> str:
    # Two reaches of one river can both be called just "Mainstem".
    return f"{location}, {reach}" if fold(location) == "mainstem" and reach else location


def _series(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    lines = [" ".join(filter(None, map(as_text, row))) for row in grid.rows]
    top = header_match(grid, [_YEAR, _COUNT])[1]
    column = [fold(cell) for cell in grid.rows[top]].index(fold(_YEAR))
    firsts = ["".join(map(as_text, row[column : column + 1])) for row in grid.rows]
    end = next((at for at in range(top + 1, len(lines)) if "notes" in map(fold, grid.rows[at])), len(lines))
    # Years typed in under the notes are still data.
    rows = [
        row if at < end or re.fullmatch(r"\d{4} ?\*?", firsts[at]) else [] for at, row in enumerate(grid.rows)
    ]
    grid.account.place(NOTE, [number for number, row in enumerate(rows, 1) if not row])
    records = filtered(
        find_records(replace(grid, rows=rows), [_YEAR, _COUNT], source, notices), source, notices
    )
    year, count = records.required(_YEAR), records.required(_COUNT)
    if described := next(filter(None, map(_DESCRIPTION.search, lines)), None):
        location, reach, *_ = [*map(str.strip, described["place"].split(";")), ""]
        area = described["area"] if fold(described["area"]) in ("inriver", "hatchery") else "both"
        stock = [_river(location, reach), described["run"].lower()]
    elif "river" in source.values:
        stock, area = ["", ""], "in-river"
    else:
        message = "Lacks the line below the notes that names its river and run."
        raise InputError(Problem(grid.label, message, "Download it again, or set 'values: {river: NAME}'."))
    plain = []
    for row in records.rows:
        when = as_text(row[year])
        plain.append([*stock, when.strip("* "), row[count], "preliminary" if "*" in when else "final", area])
    return replace(
        records, headings=["river", "run", _YEAR, _COUNT, "status", "area"], rows=plain, as_filed=False
    )


def _rejoined(row: list[Any], citation: int, level: int) -> list[Any]:
    """The export does not quote the commas in its citation, which push the later cells to the right."""
    found = next((at for at in range(level, len(row)) if fold(row[at]) in _LEVELS), level)
    return row[: citation + 1] + row[citation + 1 + found - level :]


def _database(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    headings = [fold(cell) for cell in grid.rows[header_match(grid, _DATABASE)[1]]]
    if "source" in headings and "datalevel" in headings[headings.index("source") :]:
        citation, level = headings.index("source"), headings.index("datalevel")
        grid = replace(grid, rows=[_rejoined(row, citation, level) for row in grid.rows])
    records = filtered(find_records(grid, _DATABASE, source, notices), source, notices)
    positions = [records.required(name) for name in _DATABASE]
    plain, numbers = [], []
    for number, row in zip(records.numbers, records.rows, strict=True):
        location, reach, run, year, count, status, level, area = (row[at] for at in positions)
        if fold(level) not in _LEVELS:
            message, remedy = f"'{level}' is neither Detail nor Totals.", "Download the file again."
            raise InputError(Problem(grid.label, message, remedy, number, "data_level"))
        if fold(level) == "detail" and fold(area) not in ("all", "redddistribution"):
            plain.append([_river(location, reach), as_text(run).lower(), year, count, status, area])
            numbers.append(number)
    if others := set(records.numbers) - set(numbers):
        passed_over = "Totals, dam passage and redd shares passed over"
        notices.append(Problem(grid.label, f"{passed_over}: {len(others):,} rows."))
        grid.account.place(Rule(f"{passed_over}."), others)
    return Records(grid.label, ["river", "run", *_DATABASE[3:6], "record_type"], plain, numbers)


def _workbook(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    records = filtered(find_records(grid, _WORKBOOK, source, notices), source, notices)
    years, runs, methods, rivers, counts = (records.column(records.required(name)) for name in _WORKBOOK)
    spans, *places = (
        Column.constant("", len(records)) if at is None else records.column(at)
        for at in (records.position([name]) for name in ("YEAR_RANGE", *_PARTS))
    )
    rows = list(zip(records.row_numbers.tolist(), map(fold, methods), counts, strict=True))
    keys = [
        (river, as_text(run).lower(), unmarked(year)[0], "; ".join(filter(None, map(as_text, place))))
        for river, run, year, *place in zip(rivers, runs, years, *places, strict=True)
    ]
    surveyed = {
        key for key, (_, method, count) in zip(keys, rows, strict=True) if method == "carcass" and count != ""
    }
    plain, numbers, passed = [], [], defaultdict(list)
    for at, (key, (number, method, count)) in enumerate(zip(keys, rows, strict=True)):
        if method in ("anglerharvest", "transfer"):
            passed[_NOT_ESCAPEMENT].append(number)
        elif method == "snorkel" and key in surveyed:
            passed[_SUPERSEDED].append(number)
        elif method in _AREAS:
            status = "preliminary" if unmarked(years[at])[1] or unmarked(spans[at])[1] else "final"
            plain.append([*key, count, status, _AREAS[method]])
            numbers.append(number)
        else:
            message = f"'{methods[at]}' is not a kind of count that GrandTab is known to have."
            remedy = f"Correct it, or leave out its rows with 'skip: {{{_WORKBOOK[2]}: {as_yaml(as_text(methods[at]))}}}'."
            raise InputError(Problem(grid.label, message, remedy, number, _WORKBOOK[2]))
    for rule, own in passed.items():
        notices.append(Problem(grid.label, f"{rule.text} Rows: {len(own):,}."))
        grid.account.place(rule, own)
    return Records(grid.label, ["RIVER", "RUN", "YEAR", "part", "ESTIMATE", "status", "area"], plain, numbers)


def _read(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    if header_match(grid, _DATABASE)[0] > len(_DATABASE) / 2:
        records = _database(grid, source, notices)
    elif header_match(grid, _WORKBOOK)[0] == len(_WORKBOOK):
        records = _workbook(grid, source, notices)
    elif header_match(grid, [_YEAR, _COUNT])[0] == 2:
        records = _series(grid, source, notices)
    else:
        message = (
            f"Is not a GrandTab export: it has neither '{_YEAR}' and '{_COUNT}' nor the database's columns."
        )
        remedy = (
            "Use the CSV as SacPAS serves it, or CDFW's sheet with a row for each count. Give any other table as "
            "'escapement:', with 'columns: {escapement_fish: HEADING}' for your river's column."
        )
        raise InputError(Problem(grid.label, message, remedy))
    frame = typed_frame(records, grid, _PLAIN, source)
    if blank := int(frame["escapement"].isna().sum()):
        notices.append(Problem(grid.label, f"Rows with no estimate passed over: {blank:,}."))
        grid.account.place(
            Rule("Rows with no estimate passed over."), frame.loc[frame["escapement"].isna(), ROW]
        )
    return frame.dropna(subset="escapement").astype({"escapement": "int64"})


GRANDTAB = Schema(_PLAIN.fields, key=["river", "run", "year", "area", "part"], reader=_read)
