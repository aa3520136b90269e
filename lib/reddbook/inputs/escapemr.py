"""The files of escapeMR, the California Department of Fish and Wildlife's carcass tool.

Their headings vary from crew to crew, so columns go by position.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Problem, collect
from reddbook.inputs.body import find_records
from reddbook.inputs.cell_store import Rows
from reddbook.inputs.cells import parse_column
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.filters import filtered
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text, code_key
from reddbook.inputs.numbers import decimal_mark
from reddbook.inputs.records import Records
from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_SEASON = [RIVER, RUN, replace(YEAR, optional=True)]
_TAG = Field("tag", "tag", blank=True)
_BY_PERIOD = [*_SEASON, Field("period", "count"), Field("value", "number")]
_COVARIATES = [*_SEASON, _TAG, Field("sex", "text", blank=True), Field("fork_length", "length", blank=True)]


def _records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    """The table under the first row that is as wide as most, without any columns that are wholly empty."""
    filled = [[at for at, cell in enumerate(row) if cell != ""] for row in grid.rows]
    ends = Counter(row[-1] for row in filled if len(row) > 1)
    if not ends:
        raise InputError(Problem(grid.label, "Has no table.", "It needs a row of headings, then the values."))
    end = max(ends, key=lambda at: (ends[at], at))
    top = next(number for number, row in enumerate(filled, 1) if len(row) > 1 and row[-1] >= end)
    # A lone row of values is data even when it is labeled "Total".
    lone = sum(len(row) > 1 for row in filled[top:]) == 1
    placed = {"header_row": source.header_row or [top], "keep_totals": source.keep_totals or lone}
    records = filtered(find_records(grid, [], source.model_copy(update=placed), notices), source, notices)
    used = [at for at, name in enumerate(records.headings) if name or not records.column(at).is_empty]
    rows = Rows(map(records.column, used), len(records))
    return Records(records.label, [records.headings[at] for at in used], rows, records.numbers, grid.account)


def _period_columns(
    records: Records, first: int, field: Field, grid: Grid, source: Source
) -> list[pd.Series]:
    headings = records.headings[first:]
    limits.require_within(limits.PERIODS, len(headings), "survey periods", records.label)
    numbers = [int(found[1]) for name in headings if (found := re.fullmatch(r"\D*(\d+)", name))]
    # Calendar weeks start again at New Year, which is the one step back that is in order.
    steps_back = [(a, b) for a, b in pairwise(numbers) if b <= a and not a >= 50 > 3 >= b]
    if len(numbers) == len(headings) and steps_back:
        remedy = "Put the columns in the order of the surveys, after the tag or id column."
        raise InputError(Problem(records.label, "The period columns are out of order.", remedy))
    cells = (cell for column in records.cells.columns[first:] for cell in column.values)
    decimal = source.decimal or decimal_mark(cells, grid.delimiter)
    columns: list[pd.Series] = []
    problems: list[Problem] = []
    for at, heading in enumerate(headings, first):
        with collect(problems):
            raw = records.column(at)
            where: dict[str, Any] = {"label": records.label, "heading": heading, "account": grid.account}
            columns.append(parse_column(raw, records.row_numbers, field, source, decimal=decimal, **where))
    if problems:
        raise InputError(*problems)
    return columns


def _no_header(records: Records) -> InputError:
    return InputError(Problem(records.label, "Has no row of headings above its values.", "Add one."))


def _histories(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    records = _records(grid, source, notices)
    if not records.rows or (len(records.headings) > 3 and set(records.headings[1:]) <= {"0", "1", "2"}):
        raise _no_header(records)
    if {code_key(row[0]) for row in records.rows} <= {"0", "1", "2"} and len(records.rows) > 3:
        remedy = "Put the tag numbers first, then a column for each period."
        raise InputError(Problem(records.label, "Its first column holds no tag numbers.", remedy))
    columns = _period_columns(records, 1, Field("history", "count", maximum=2), grid, source)
    rows = [[row[0], "".join(map(str, codes))] for row, *codes in zip(records.rows, *columns, strict=True)]
    return typed_frame(
        Records(records.label, ["tag", "history"], rows, records.numbers), grid, HISTORIES, source
    )


def _covariates(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    records = _records(grid, source, notices)
    if len(records.headings) < 3:
        raise InputError(
            Problem(records.label, "Has fewer than three columns.", "It needs tag, sex and length.")
        )
    if re.fullmatch(r"[\d.,]+", records.headings[2]):
        raise _no_header(records)
    patterns = {"tag": "tag", "sex": "sex", "fork_length": "length|^fl"}
    named = {
        ours: [name for name in records.headings if re.search(pattern, fold(name))]
        for ours, pattern in patterns.items()
    }
    # Where the headings say which column is which, they overrule the order.
    plain = all(len(names) == 1 for names in named.values())
    headings = [name or f"column {at + 1}" for at, name in enumerate(records.headings)]
    columns = named if plain else {ours: [name] for ours, name in zip(patterns, headings, strict=False)}
    source = source.model_copy(update={"columns": columns | source.columns})
    frame = typed_frame(replace(records, headings=headings), grid, Schema(_COVARIATES), source)
    sexes = {"f": "female", "female": "female", "m": "male", "male": "male"}
    sex = frame["sex"].str.lower().map(sexes).astype("str")
    if sex.isna().all() and frame["sex"].str.fullmatch(r"[\d.]+").any():
        remedy = "Write F or M, or say what the numbers mean under 'codes: {sex: ...}' in the params file."
        raise InputError(
            Problem(records.label, "Gives sex as numbers.", remedy, column=source.columns["sex"][0])
        )
    return frame.assign(sex=sex)


def _one_row(field: Field) -> Callable[[Grid, Source, list[Problem]], pd.DataFrame]:
    def read(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
        records = _records(grid, source, notices)
        if not records.rows:
            raise _no_header(records)
        if len(records.rows) > 1:
            remedy = "It must have one row of values, with a column for each period."
            raise InputError(
                Problem(records.label, "Has a second row of values.", remedy, int(records.numbers[1]))
            )
        has_id = not re.search(r"\d", as_text(records.headings[0]))
        values: list[Any] = [
            column[0] for column in _period_columns(records, int(has_id), field, grid, source)
        ]
        rows = [[period, float(value)] for period, value in enumerate(values, 1)]
        long = Records(records.label, ["period", "value"], rows, records.row_numbers.repeat(len(rows)))
        return typed_frame(long, grid, Schema(_BY_PERIOD), source)

    return read


def _by_period(field: Field) -> Schema:
    return Schema(_BY_PERIOD, key=["river", "run", "year", "period"], reader=_one_row(field))


# `history` is the row's codes as text, such as "01020".
HISTORIES = Schema([*_SEASON, _TAG, Field("history", "text")], reader=_histories, one_each=True)
# `sex` comes back as female, male or blank.
COVARIATES = Schema(_COVARIATES, reader=_covariates)
CHOPS = replace(_by_period(Field("value", "count")), tallies=["value"])
INTERVALS = _by_period(Field("value", "number", minimum=0.001))
SUBSAMPLING = _by_period(Field("value", "number", minimum=1))
PERIOD_COVARIATE = _by_period(Field("value", "number"))
