"""From a grid to its table, reshaped as the params file asks: skipped, joined, stacked and recoded."""

import re
from collections.abc import Sequence

import numpy as np

from reddbook.errors import Problem
from reddbook.inputs.account import Rule
from reddbook.inputs.body import find_records
from reddbook.inputs.cell_store import Column
from reddbook.inputs.columns import expected_headings, headings
from reddbook.inputs.filters import filtered
from reddbook.inputs.grid import Grid
from reddbook.inputs.joins import joined
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.inputs.stacking import stacked
from reddbook.inputs.text import fold

_REPEATED = Rule("Rows that repeat another are left out, as 'repeats:' asks.", "skipped")


def sheet_value(title: str, name: str) -> str:
    """What a sheet's name says of the field `name`. "Week 3" is period 3."""
    week = re.fullmatch(r"(?:week|wk|period|survey)[ _#.-]*(\d{1,2})", title.strip(), re.IGNORECASE)
    return week[1] if week and name in ("period", "survey_week") else title


def _stacked(records: Records, fields: Sequence[Field], source: Source, *, one_each: bool) -> Records:
    assert source.stack
    name = fold(source.stack.cells)
    keeps_blanks = any(field.blank and name in map(fold, headings(field, source)) for field in fields)
    read = [*source.only, *source.skip, *(heading for field in fields for heading in headings(field, source))]
    return stacked(
        records,
        source.stack,
        read,
        keeps_blanks=keeps_blanks and not one_each,
        keeps_rows=one_each and keeps_blanks,
    )


def _once_each(records: Records, fields: Sequence[Field], source: Source) -> Records:
    """A query of a database repeats a survey's own numbers beside each of its fish."""
    places = [records.position([name]) for name in expected_headings(fields, source)]
    keys = Column.side_by_side(
        [records.column(at) for at in places if at is not None] or records.cells.columns
    )
    is_first = np.zeros(len(records), bool)
    is_first[np.unique(keys.codes, return_index=True)[1]] = True
    records.account.place(_REPEATED, records.row_numbers[~is_first])
    return records.where(is_first)


def table_records(
    grid: Grid, fields: Sequence[Field], source: Source, notices: list[Problem], *, one_each: bool = False
) -> Records:
    """The rows of a plain table. With `one_each`, a row is a fish, so a blank under `stack:` gives none."""
    counts = [name for field in fields if field.adds for name in headings(field, source)]
    records = find_records(grid, expected_headings(fields, source), source, notices, counts)
    grid.account.is_reshaped = True
    if source.sheet_name_as:
        records = records.beside(
            [source.sheet_name_as],
            [Column.constant(sheet_value(grid.title, source.sheet_name_as), len(records))],
        )
    waiting = {*source.only, *source.skip}

    def filtered_so_far(records: Records) -> Records:
        """A rule applies as soon as its column is there, so that a skipped row needs no header row."""
        ready = {heading for heading in waiting if records.position([heading]) is not None}
        waiting.difference_update(ready)
        return filtered(records, source, notices, ready.__contains__)

    plain = Source(file=source.file)
    for join, other in zip(source.join, grid.joined, strict=True):
        header = find_records(other, list(join.on.values()), plain, notices)
        records = joined(filtered_so_far(records), header, join.on, notices)
    if source.stack:
        records = _stacked(records, fields, source, one_each=one_each)
    records = filtered(records, source, notices, waiting.__contains__)
    return _once_each(records, fields, source) if source.repeats == "once" else records
