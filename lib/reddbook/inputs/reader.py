"""The one table reader: a file, its Source and a Schema in; a typed frame out."""

import re
from pathlib import Path

import pandas as pd

from reddbook.errors import InputError, Problem, collect, nearest
from reddbook.inputs.cells import NUMERIC, parse_column, typed
from reddbook.inputs.grid import Grid, read_grids
from reddbook.inputs.numbers import decimal_mark
from reddbook.inputs.records import Records, filtered, find_records, header_match, joined
from reddbook.inputs.schema import FILE, ROW, Field, Schema
from reddbook.inputs.source import Source


def read_table(
    path: Path,
    schema: Schema,
    source: Source | None = None,
    label: str | None = None,
    notices: list[Problem] | None = None,
) -> pd.DataFrame:
    """The schema's columns, then FILE and ROW. Raises InputError with every problem in the file.

    Rows that are passed over (notes, totals) are added to `notices`.
    """
    source = source or Source(file=path.name)
    label = label or str(path)
    notices = [] if notices is None else notices
    grids = read_grids(path, label, source, notices)
    if not grids:
        raise InputError(Problem(label, "Is empty.", "Fill it in, or remove it from the params file."))
    expected = [name for field in schema.fields for name in _headings(field, source)]
    if not source.sheet:
        grids = _likely_sheets(grids, expected, label, notices)
    frames: list[pd.DataFrame] = []
    problems: list[Problem] = []
    for grid in grids:
        with collect(problems):
            if schema.reader:
                frames.append(schema.reader(grid, source, notices))
                continue
            records = find_records(grid, expected, source, notices)
            if source.join:
                records = joined(records, _header_table(path, label, source, notices), source.join.on)
            notices += _unused_columns(records, schema, source)
            frames.append(typed_frame(filtered(records, source, notices), grid, schema, source))
    if problems:
        raise InputError(*problems)
    return pd.concat(frames, ignore_index=True)


def _headings(field: Field, source: Source) -> list[str]:
    return source.columns.get(field.name) or [field.name, *field.aliases]


def _unused_columns(records: Records, schema: Schema, source: Source) -> list[Problem]:
    if not schema.lists_unused:
        return []
    used = {records.position(_headings(field, source)) for field in schema.fields}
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
    return likely


def _header_table(path: Path, label: str, source: Source, notices: list[Problem]) -> Records:
    assert source.join
    join = source.join
    plain = Source(file=join.file, sheet=[join.sheet] if join.sheet else [], encoding=source.encoding)
    label = (Path(label).parent / join.file).as_posix()
    grids = read_grids(path.parent / join.file, label, plain, notices)
    if len(grids) != 1:
        raise InputError(Problem(label, "Does not have just one sheet.", "Name it under 'join: sheet:'."))
    return find_records(grids[0], [join.on], plain, notices)


def _unknown_names(schema: Schema, source: Source, label: str) -> list[Problem]:
    ours = [field.name for field in schema.fields]
    return [
        Problem(
            label,
            f"'{name}', under '{setting}:' in the params file, is not a column of this input.",
            f"{nearest(name, ours)}Its columns are: {', '.join(ours)}.",
        )
        for setting in ("columns", "codes", "values")
        for name in getattr(source, setting)
        if name not in ours
    ]


def typed_frame(records: Records, grid: Grid, schema: Schema, source: Source) -> pd.DataFrame:
    """Records to the schema's typed columns. An agency format's reader can finish with this."""
    problems = _unknown_names(schema, source, records.label)
    count = len(records.rows)
    raw, columns = {}, {}
    for field in schema.fields:
        names = _headings(field, source)
        at = records.position(names)
        if field.name in source.values:
            raw[field.name] = (field.name, [source.values[field.name]] * count)
        elif at is not None:
            raw[field.name] = (records.headings[at], [row[at] for row in records.rows])
        elif field.from_name and field.name not in source.columns and (year := _year_in(grid.name)):
            raw[field.name] = (field.name, [year] * count)
        elif field.optional and field.name not in source.columns:
            columns[field.name] = typed([None] * count, field)
        else:
            remedy = f"Name yours in the params file with 'columns: {{{field.name}: YOUR HEADING}}'."
            problems.append(records.absent(names[0], remedy))
    present = [field for field in schema.fields if field.name in raw]
    numbers = {cell for field in present if field.type in NUMERIC for cell in raw[field.name][1]}
    decimal = source.decimal or decimal_mark(numbers, grid.delimiter)
    for field in present:
        heading, cells = raw[field.name]
        with collect(problems):
            columns[field.name] = parse_column(
                cells, records.numbers, field, source, label=records.label, heading=heading, decimal=decimal
            )
    if problems:
        raise InputError(*problems)
    frame = pd.DataFrame({field.name: columns[field.name] for field in schema.fields})
    return frame.assign(**{FILE: records.label, ROW: pd.Series(records.numbers, dtype="int64")})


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
