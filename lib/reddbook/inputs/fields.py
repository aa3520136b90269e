"""Records to a schema's typed columns."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import pandas as pd

from reddbook.errors import InputError, Problem, collect, nearest
from reddbook.inputs.cell_store import Column
from reddbook.inputs.cells import blanks, is_readable, parse_column
from reddbook.inputs.columns import headings, is_contrary, joined_text, positions, subtracted, summed
from reddbook.inputs.date_parts import PARTS, date_cells, years_of_dates
from reddbook.inputs.dates import looks_like_date, month_and_day, year_in
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import Listed, as_text
from reddbook.inputs.missing import RawColumn, spared
from reddbook.inputs.numbers import decimal_mark
from reddbook.inputs.records import Records
from reddbook.inputs.schema import DATES, FILE, NUMERIC, ROW, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import row_list

_SAMPLE = 50


def _unknown_names(records: Records, schema: Schema, source: Source) -> list[Problem]:
    ours = [field.name for field in schema.fields]
    has_dates = any(field.type in DATES for field in schema.fields)
    others = {"columns": PARTS, "values": ["year"]} if has_dates else {}
    others["codes"] = [
        name for name in source.codes if name not in ours and records.position([name]) is not None
    ]
    return [
        Problem(
            records.label,
            f"'{name}', under '{setting}:' in the params file, is not a column of this input.",
            f"{nearest(name, ours)}Its columns are: {', '.join(ours)}.",
        )
        for setting in ("columns", "combine", "codes", "values")
        for name in getattr(source, setting)
        if name not in ours and name not in others.get(setting, ())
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
        if field.name in source.combine and not (field.adds or field.type in ("tag", "text", *DATES)):
            message = f"'{field.name}' cannot be combined from several columns."
            problems.append(
                Problem(records.label, message, "Only counts, dates, times, tags and names can be.")
            )
    return problems


def recoded_by_heading(records: Records, fields: Sequence[Field], source: Source) -> Records:
    """`codes:` may go by the file's own heading, as it must for one of several columns that are combined."""
    for name in source.codes.keys() - {field.name for field in fields}:
        if (at := records.position([name])) is not None:
            codes, column = source.codes[name], records.column(at)
            listed = Listed(codes)
            found = {cell: code for cell in column.values if (code := listed.find(cell)) is not None}
            text = f"In '{records.headings[at]}', entries are recoded, as 'codes:' asks."
            records.account.cells[text] += records.row_numbers[column.matches(found.__contains__)].tolist()
            meant = [codes[found[cell]] or "" if cell in found else cell for cell in column.values]
            records = records.with_column(at, column.replaced(meant))
    return records


def _could_hold(column: Column, field: Field) -> bool:
    cells = [as_text(cell) for cell in column.values[:_SAMPLE] if cell != ""]
    if field.type in ("code", "boolean"):
        return 0 < len(column.values) < _SAMPLE
    fits = [
        is_readable(cell, field) or (field.type in DATES and month_and_day(cell, "month-first"))
        for cell in cells
    ]
    return 2 * sum(map(bool, fits)) > len(cells)


def _absent(records: Records, field: Field, schema: Schema, source: Source) -> Problem:
    """It suggests no column that is in use, or whose heading or cells say that it is something else."""
    in_use = {fold(name) for other in schema.fields if other is not field for name in headings(other, source)}
    in_use |= set(map(fold, source.named_headings))
    likely = [
        heading
        for at, heading in enumerate(records.headings)
        if heading
        and fold(heading) not in in_use
        and not is_contrary(field.name, heading)
        and _could_hold(records.column(at), field)
    ]
    remedy = f"Name yours in the params file with 'columns: {{{field.name}: YOUR HEADING}}'."
    if field.name in source.columns:
        remedy = "Correct 'columns:'. If the files head it in several ways, list each, in square brackets."
    return records.absent(next(iter(headings(field, source)), field.name), remedy, likely)


def _dates(
    records: Records, grid: Grid, field: Field, schema: Schema, source: Source, at: int | None
) -> Column | None:
    """An optional date is put together unasked only where that is plainly what the columns hold."""
    cells = partial(date_cells, records, field.name, at, source, grid.name, has_year_field=schema.has("year"))
    if not field.optional or at is not None or source.columns.keys() & {"month", "day", "day_of_year"}:
        return cells()
    with suppress(InputError):
        dates = cells()
        if dates is not None and all(
            cell == "" or is_readable(as_text(cell), field) for cell in dates.values
        ):
            return dates
    return None


def _columns_of(
    records: Records, grid: Grid, field: Field, schema: Schema, source: Source
) -> list[RawColumn]:
    """Empty where the file does not give the field."""
    if field.name in source.values:
        return [RawColumn(field, field.name, Column.constant(source.values[field.name], len(records)))]
    found = positions(records, field, source)
    names = [records.headings[at] for at in found]
    if found:
        grid.account.read[field.name] = names
    if field.type in DATES and (found or field.name not in source.columns):
        dates = _dates(records, grid, field, schema, source, next(iter(found), None))
        if dates is not None:
            return [RawColumn(field, ", ".join(names) or field.name, dates)]
    if (
        field.name == "year"
        and len(found) == 1
        and all(map(looks_like_date, filter(None, records.column(found[0]).values)))
    ):
        return [RawColumn(field, names[0], years_of_dates(records, found[0], source))]
    if not found and field.from_name and not source.columns.get(field.name) and (year := year_in(grid.name)):
        return [RawColumn(field, field.name, Column.constant(year, len(records)))]
    return [RawColumn(field, name, records.column(at)) for name, at in zip(names, found, strict=True)]


def _raw_columns(
    records: Records, grid: Grid, schema: Schema, source: Source
) -> tuple[list[RawColumn], list[Problem]]:
    """The cells of each field that the file gives, and a problem for each that it should give and does not."""
    problems = _unknown_names(records, schema, source) + _misplaced_settings(records, schema, source)
    raw = []
    for field in schema.fields:
        raw += (own := _columns_of(records, grid, field, schema, source))
        if own or (field.optional and not source.columns.get(field.name)):
            continue
        problem = _absent(records, field, schema, source)
        is_elsewhere = (
            "Did you mean" in problem.remedy or records.position([field.name, *field.aliases]) is not None
        )
        if field.optional and not is_elsewhere:
            grid.account.absent[field.name] = problem
        else:
            problems.append(problem)
    return raw, problems


def _refuse_negative(total: pd.Series, field: Field, records: Records) -> None:
    """A difference of columns is held to the floor that one column would be."""
    rows = records.row_numbers[total.astype(float) < 0].tolist()
    if rows and (field.minimum == 0 or (field.minimum is None and field.type == "count")):
        message = f"The columns that 'combine:' makes into '{field.name}' come to less than zero. Rows: {row_list(rows)}."
        raise InputError(
            Problem(records.label, message, "Correct the cells, or the signs under 'combine:'.", rows[0])
        )


def typed_frame(records: Records, grid: Grid, schema: Schema, source: Source) -> pd.DataFrame:
    """The schema's columns, then FILE and ROW. An agency format's reader can finish with this."""
    account = grid.account
    records = recoded_by_heading(records, schema.fields, source)
    records = schema.prepared(records, source) if schema.prepared else records
    account.table = records
    raw, problems = _raw_columns(records, grid, schema, source)
    numbers = (cell for column in raw if column.field.type in NUMERIC for cell in column.cells.values)
    decimal = source.decimal or decimal_mark(numbers, grid.delimiter)
    kept = spared(raw, records.row_numbers, source, account)
    parts: dict[str, dict[str, pd.Series]] = {field.name: {} for field in schema.fields}
    for field, heading, cells in raw:
        with collect(problems):
            parts[field.name][heading] = parse_column(
                cells,
                records.row_numbers,
                field,
                source,
                label=records.label,
                heading=heading,
                decimal=decimal,
                account=account,
                spared=kept.get(heading, ()),
                origins=records.origins if heading in records.stacked[1:] else None,
            )
    if problems:
        raise InputError(*problems)
    columns = {}
    for field in schema.fields:
        first, *others = parts[field.name].values() or [blanks(len(records), field)]
        if others and field.type in NUMERIC:
            for heading in subtracted(records, field, source):
                parts[field.name][heading] = -parts[field.name][heading]
            columns[field.name] = summed(parts[field.name], records.row_numbers, account).astype(first.dtype)
            _refuse_negative(columns[field.name], field, records)
        else:
            columns[field.name] = joined_text([first, *others], field) if others else first
    columns[FILE] = pd.Series([records.label], dtype="str").array.repeat(len(records))
    return pd.DataFrame(columns | {ROW: records.row_numbers}, copy=False)
