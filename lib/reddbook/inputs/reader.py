"""The one table reader: a file, its Source and a Schema in; a typed frame out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from reddbook.errors import InputError, Note, Problem, collect
from reddbook.inputs.account import Account
from reddbook.inputs.columns import expected_headings
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.grid import Grid, read_grids
from reddbook.inputs.records import Records
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.inputs.screening import screen
from reddbook.inputs.sheet_choice import chosen_sheets
from reddbook.inputs.source import Join, Source
from reddbook.inputs.tables import table_records
from reddbook.inputs.text import fold


def read_table(
    path: Path,
    schema: Schema,
    source: Source | None = None,
    label: str | None = None,
    notices: list[Problem] | None = None,
    accounts: list[Account] | None = None,
) -> pd.DataFrame:
    """The schema's columns, then FILE and ROW. Raises InputError with every problem in the file.

    Rows that are passed over (notes, totals) are added to `notices`. If `accounts` is given, each sheet is
    screened, and its account is added.
    """
    notices, sheets = [] if notices is None else notices, list[Account]()
    source = source or Source(file=path.name)
    problems: list[Problem] = []
    with collect(problems):
        rows = read_sheets(path, schema, source, label or str(path), notices, sheets, accounts)
    if problems := absent_columns(sheets, notices) + problems:
        raise InputError(*problems)
    return rows


def read_sheets(
    path: Path,
    schema: Schema,
    source: Source,
    label: str,
    notices: list[Problem],
    sheets: list[Account],
    accounts: list[Account] | None,
) -> pd.DataFrame:
    """`read_table` for one of several files. Once all are read, `sheets` must be given to `absent_columns`."""
    grids = read_grids(path, label, source, notices)
    if not grids:
        raise InputError(Problem(label, "Is empty.", "Fill it in, or remove it from the params file."))
    grids = chosen_sheets(
        grids, expected_headings(schema.filed or schema.fields, source), source, label, notices
    )
    headers = [_header_sheet(path, label, join, source, notices) for join in source.join]
    frames: list[pd.DataFrame] = []
    problems: list[Problem] = []
    for grid in grids:
        sheets.append(grid.account)
        with collect(problems):
            frames.append(_frame(replace(grid, joined=headers), schema, source, notices))
    if problems:
        raise InputError(*problems)
    if accounts is not None:
        for grid in (*grids, *headers):
            screen(grid, schema, source)
            accounts.append(grid.account)
    return pd.concat(frames, ignore_index=True) if len(frames) > 1 else frames[0].reset_index(drop=True)


def absent_columns(sheets: Sequence[Account], notices: list[Problem]) -> list[Problem]:
    """An optional column under `columns:` may be absent from some sheets. If it is from all, it is misspelled."""
    problems = []
    for sheet in sheets:
        for name, problem in sheet.absent.items():
            if any(name in other.read for other in sheets):
                notices.append(
                    Note(sheet.file, f"{problem.message} It is read with no '{name}', which is optional.")
                )
            else:
                problems.append(problem)
    return problems


def _frame(grid: Grid, schema: Schema, source: Source, notices: list[Problem]) -> pd.DataFrame:
    if (source.repeats == "add" or source.running_total) and not schema.is_by_period:
        remedy = "Remove it. Rows that are only of fish are added up without it."
        raise InputError(
            Problem(grid.label, "'repeats: add' and 'running_total' are only for a station's counts.", remedy)
        )
    if not schema.reader:
        records = table_records(grid, schema.fields, source, notices, one_each=schema.one_each)
        frame = typed_frame(records, grid, schema, source)
        notices += _unused_columns(records, source) if schema.lists_unused else []
        return frame
    frame = schema.reader(grid, source, notices)
    if not grid.account.is_reshaped and (source.join or source.stack):
        notices.append(Note(grid.label, "Has a layout of its own, so 'join:' and 'stack:' do not apply."))
    return frame


def _unused_columns(records: Records, source: Source) -> list[Problem]:
    used = {heading for headings in records.account.read.values() for heading in headings}
    named = set(map(fold, source.named_headings))
    unused = [
        heading
        for at, heading in enumerate(records.headings)
        if heading and heading not in used and fold(heading) not in named and not records.column(at).is_empty
    ]
    return [Problem(records.label, f"Columns not used: {', '.join(unused)}.")] if unused else []


def _header_sheet(path: Path, label: str, join: Join, source: Source, notices: list[Problem]) -> Grid:
    if join.file:
        name = join.file.replace("\\", "/")
        path, label = path.parent / name, (Path(label).parent / name).as_posix()
    plain = Source(file=path.name, sheet=[join.sheet] if join.sheet else [], encoding=source.encoding)
    grids = read_grids(path, label, plain, notices)
    if len(grids) != 1:
        remedy = f"Name it under 'join: sheet:'. It has: {', '.join(grid.title for grid in grids)}."
        raise InputError(Problem(label, "Does not have just one sheet.", remedy))
    return grids[0]


def duplicate_rows(frame: pd.DataFrame, schema: Schema) -> list[Problem]:
    """A problem for each row that repeats an earlier row's key, within a species."""
    key = [*schema.key, "species"] if schema.key and "species" in frame else list(schema.key)
    key = list(dict.fromkeys(key))
    if not key:
        return []
    problems = []
    for _, rows in frame[frame.duplicated(key, keep=False)].groupby(key, dropna=False, sort=False):
        first, *others = rows.to_dict("records")
        shared = ", ".join(f"{name} {first[name]}" for name in key if pd.notna(first[name]))
        message = f"Repeats {shared} from row {first[ROW]} of {first[FILE]}."
        problems += [Problem(row[FILE], message, "Keep one row for each.", row[ROW]) for row in others]
    return problems
