"""The one table reader: a file, its Source and a Schema in; a typed frame out."""

import re
from pathlib import Path

import pandas as pd

from reddbook.cautions import Caution
from reddbook.errors import InputError, Problem, collect, nearest
from reddbook.inputs.account import Account
from reddbook.inputs.cells import parse_column, typed
from reddbook.inputs.columns import headings, is_contrary, joined_text, positions, summed
from reddbook.inputs.grid import Grid, read_grids
from reddbook.inputs.missing import RawColumn, spared
from reddbook.inputs.numbers import decimal_mark
from reddbook.inputs.records import Records, filtered, find_records, header_match, joined
from reddbook.inputs.schema import FILE, NUMERIC, ROW, Schema
from reddbook.inputs.screening import screen
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_SHEET_PASSED_OVER = (
    "A sheet is named like those that were read, but is passed over because its headings differ."
)
_NAME_SHEETS = "Head its columns as on the others, or name the sheets to read with 'sheet:'."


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
    source = source or Source(file=path.name)
    label = label or str(path)
    notices = [] if notices is None else notices
    grids = read_grids(path, label, source, notices)
    if not grids:
        raise InputError(Problem(label, "Is empty.", "Fill it in, or remove it from the params file."))
    expected = [name for field in schema.fields for name in headings(field, source)]
    if not source.sheet:
        grids = _likely_sheets(grids, expected, label, notices)
    frames: list[pd.DataFrame] = []
    headers: list[Grid] = []
    problems: list[Problem] = []
    for grid in grids:
        with collect(problems):
            if schema.reader:
                frames.append(schema.reader(grid, source, notices))
                continue
            records = find_records(grid, expected, source, notices)
            if source.join:
                headers.append(_header_sheet(path, label, source, notices))
                header = find_records(headers[-1], [source.join.on], Source(file=source.join.file), notices)
                records = joined(records, header, source.join.on)
            notices += _unused_columns(records, schema, source)
            frames.append(typed_frame(filtered(records, source, notices), grid, schema, source))
    if problems:
        raise InputError(*problems)
    if accounts is not None:
        for grid in (*grids, *headers):
            screen(grid, schema, source)
            accounts.append(grid.account)
    return pd.concat(frames, ignore_index=True)


def _unused_columns(records: Records, schema: Schema, source: Source) -> list[Problem]:
    if not schema.lists_unused:
        return []
    used = {records.position(headings(field, source)) for field in schema.fields}
    used |= {records.position([name]) for names in source.combine.values() for name in names}
    used |= {
        records.position([name])
        for name in (*source.only, *source.skip, *([source.join.on] if source.join else []))
    }
    unused = [
        heading
        for at, heading in enumerate(records.headings)
        if heading and at not in used and any(row[at] != "" for row in records.rows)
    ]
    return [Problem(records.label, f"Columns not used: {', '.join(unused)}.")] if unused else []


def _year_in(name: str) -> str | None:
    """The one year in a sheet's name, or else in its file's."""
    for part in name.split("/"):
        if years := set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", part)):
            return years.pop() if len(years) == 1 else None
    return None


def _likely_sheets(grids: list[Grid], expected: list[str], label: str, notices: list[Problem]) -> list[Grid]:
    """The sheet with the expected headings, or several when each is named for a different year."""
    if len(grids) == 1:
        return grids
    scores = [header_match(grid, expected)[0] for grid in grids]
    likely = [grid for grid, score in zip(grids, scores, strict=True) if 2 * score > max(scores)] or grids
    years = {_year_in(grid.name.split("/")[0]) for grid in likely}
    if len(likely) > 1 and (None in years or len(years) < len(likely)):
        names = ", ".join(grid.name.split("/")[0] for grid in likely)
        remedy = "Name the right one with 'sheet:', or read them all with 'sheet: \"*\"'."
        raise InputError(Problem(label, f"Several sheets could hold this table: {names}.", remedy))
    notices += [Problem(g.label, "Sheet passed over: its headings differ.") for g in grids if g not in likely]
    for grid, score in zip(grids, scores, strict=True):
        if grid not in likely and _is_a_sibling(grid, likely[0], score):
            likely[0].account.cautions.append(
                Caution("file-passed-over", _SHEET_PASSED_OVER, _NAME_SHEETS, file=grid.label)
            )
    return likely


def _is_a_sibling(grid: Grid, chosen: Grid, score: int) -> bool:
    """Whether a sheet is named like the one that was read, as "Counts 2024" is like "Counts 2023"."""
    ours, theirs = (each.name.split("/")[0] for each in (chosen, grid))
    is_alike = bool(_year_in(theirs)) and fold(re.sub(r"\d", "", ours)) == fold(re.sub(r"\d", "", theirs))
    return len(grid.rows) > 2 and (is_alike or bool(score and _year_in(ours) and _year_in(theirs)))


def _header_sheet(path: Path, label: str, source: Source, notices: list[Problem]) -> Grid:
    assert source.join
    join = source.join
    plain = Source(file=join.file, sheet=[join.sheet] if join.sheet else [], encoding=source.encoding)
    label = (Path(label).parent / join.file).as_posix()
    grids = read_grids(path.parent / join.file, label, plain, notices)
    if len(grids) != 1:
        raise InputError(Problem(label, "Does not have just one sheet.", "Name it under 'join: sheet:'."))
    return grids[0]


def _unknown_names(schema: Schema, source: Source, label: str) -> list[Problem]:
    ours = [field.name for field in schema.fields]
    return [
        Problem(
            label,
            f"'{name}', under '{setting}:' in the params file, is not a column of this input.",
            f"{nearest(name, ours)}Its columns are: {', '.join(ours)}.",
        )
        for setting in ("columns", "combine", "codes", "values")
        for name in getattr(source, setting)
        if name not in ours
    ]


def _misplaced_settings(records: Records, schema: Schema, source: Source) -> list[Problem]:
    known = [*(field.name for field in schema.fields), *filter(None, records.headings)]
    known += [name for names in source.columns.values() for name in names]
    problems = [
        Problem(
            records.label,
            f"'{name}', under 'missing:', is not a column.",
            f"{nearest(name, known)}Correct it.",
        )
        for name, _ in source.missing_by_column
        if fold(name) not in map(fold, known)
    ]
    for field in schema.fields:
        if field.name in source.combine and not (field.adds or field.type in ("tag", "text")):
            message = f"'{field.name}' cannot be combined from several columns."
            problems.append(Problem(records.label, message, "Only counts, tags and names can be."))
    return problems


def _raw_columns(
    records: Records, grid: Grid, schema: Schema, source: Source
) -> tuple[list[RawColumn], list[Problem]]:
    """The cells of each field that the file gives, and a problem for each that it should give and does not."""
    problems = _unknown_names(schema, source, records.label) + _misplaced_settings(records, schema, source)
    count, raw = len(records.rows), []
    for field in schema.fields:
        if field.name in source.values:
            raw.append(RawColumn(field, field.name, [source.values[field.name]] * count))
        elif found := positions(records, field, source):
            raw += [RawColumn(field, records.headings[at], [row[at] for row in records.rows]) for at in found]
            grid.account.read[field.name] = [records.headings[at] for at in found]
        elif field.from_name and field.name not in source.columns and (year := _year_in(grid.name)):
            raw.append(RawColumn(field, field.name, [year] * count))
        elif not field.optional or field.name in source.columns:
            remedy = f"Name yours in the params file with 'columns: {{{field.name}: YOUR HEADING}}'."
            unlike = [heading for heading in records.headings if is_contrary(field.name, heading)]
            problems.append(records.absent(headings(field, source)[0], remedy, unlike))
    return raw, problems


def typed_frame(records: Records, grid: Grid, schema: Schema, source: Source) -> pd.DataFrame:
    """Records to the schema's typed columns. An agency format's reader can finish with this."""
    account = grid.account
    account.table = records
    raw, problems = _raw_columns(records, grid, schema, source)
    numbers = {cell for column in raw if column.field.type in NUMERIC for cell in column.cells}
    decimal = source.decimal or decimal_mark(numbers, grid.delimiter)
    kept = spared(raw, records.numbers, source, account)
    parts: dict[str, dict[str, pd.Series]] = {field.name: {} for field in schema.fields}
    for field, heading, cells in raw:
        with collect(problems):
            parts[field.name][heading] = parse_column(
                cells,
                records.numbers,
                field,
                source,
                label=records.label,
                heading=heading,
                decimal=decimal,
                account=account,
                spared=kept.get(heading, ()),
            )
    if problems:
        raise InputError(*problems)
    columns = {}
    for field in schema.fields:
        first, *others = parts[field.name].values() or [typed([None] * len(records.rows), field)]
        if others and field.type in NUMERIC:
            columns[field.name] = summed(parts[field.name], records.numbers, account).astype(first.dtype)
        else:
            columns[field.name] = joined_text([first, *others], field) if others else first
    return pd.DataFrame(columns).assign(
        **{FILE: records.label, ROW: pd.Series(records.numbers, dtype="int64")}
    )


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
