"""One column of raw cells to typed values, by its Field."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.cell_faults import FORMULA_ERRORS, fault, no_value, problems_of
from reddbook.inputs.cell_store import Column
from reddbook.inputs.grid import UNSAVED
from reddbook.inputs.matching import as_text
from reddbook.inputs.meanings import NAMES, Meanings, require_told_apart
from reddbook.inputs.parsers import parser_for, plain_tags
from reddbook.inputs.schema import NUMERIC, Field
from reddbook.inputs.source import Source
from reddbook.words import quoted

_PLAINLY = Source(file="", length_unit="cm", date_order="month-first")
_DTYPES = dict.fromkeys(NUMERIC, "float64") | {
    "integer": "Int64",
    "count": "Int64",
    "boolean": "boolean",
    "date": "datetime64[s]",
    "datetime": "datetime64[s]",
}


def typed(values: Sequence[Any], field: Field) -> pd.Series:
    dtype = _DTYPES.get(field.type, "str")
    if not (field.blank or field.optional):
        dtype = {"Int64": "int64", "boolean": "bool"}.get(dtype, dtype)
    return pd.Series(values, dtype=dtype)


def blanks(size: int, field: Field) -> pd.Series:
    return pd.Series(typed([None], field).array.repeat(size), copy=False)


def read_one(text: str, field: Field) -> Any:
    """One cell as a value of this field, or None if it is not one."""
    try:
        return parser_for(field, _PLAINLY, Column.of([]), Problem("", ""), ".", Account())(text)
    except ValueError:
        return None


def is_readable(text: str, field: Field) -> bool:
    return read_one(text, field) is not None


def parse_column(
    cells: Column,
    rows: NDArray[np.int64],
    field: Field,
    source: Source,
    *,
    label: str,
    heading: str,
    decimal: str | None = ".",
    account: Account | None = None,
    spared: Collection[str] = (),
    origins: Column | None = None,
) -> pd.Series:
    """Typed values for the cells of one column; `rows` are their row numbers, for messages.

    `spared` are values under `missing:` that are not to blank this column. `origins` has the heading of each
    cell of a stacked column.
    """
    account = account or Account()
    if UNSAVED in cells.values:
        remedy = "Open the workbook in Excel or LibreOffice and save it, so that its formulas are worked out."
        first = int(rows[cells.codes == cells.values.index(UNSAVED)][0])
        raise InputError(Problem(label, "Holds a formula with no saved value.", remedy, first, heading))
    meanings = Meanings(field, source, heading, spared, partial(is_readable, field=field))
    changes = meanings.changes(cells.values)
    meant = (
        [changes[cell][0] if cell in changes else cell for cell in cells.values] if changes else cells.values
    )
    place = Problem(label, "", row=int(rows[0]) if len(rows) else None, column=heading)
    parse = parser_for(field, source, Column(cells.codes, meant), place, decimal, account)
    # In a column of tags or names it would pass for one. In remarks it does no harm.
    errors = FORMULA_ERRORS.intersection(meant) if field.type != "text" or field.name in NAMES else set()
    if field.type == "tag" and field.blank and not changes and (tags := plain_tags(meant)):
        return pd.Series(typed([tag or None for tag in tags], field).array.take(cells.codes), copy=False)
    values: list[Any] = []
    faults: dict[Any, str] = {}
    for cell, kept in zip(cells.values, meant, strict=True):
        try:
            if kept in errors:
                raise ValueError
            values.append(None if kept == "" else parse(kept))
        except ValueError as error:
            faults[cell] = fault(cell, error, field)
        if kept == "" and not field.blank:
            faults[cell] = no_value(cell, field, cells)
    if faults:
        problems = problems_of(faults, cells, rows, origins or Column.constant(heading, len(cells)))
        raise InputError(*(replace(problem, file=label) for problem in problems))
    if field.type in ("code", "boolean") or field.name in NAMES:
        require_told_apart(dict(zip(cells.values, values, strict=True)), field, meanings, place, account)
    for done in sorted({done for _, done in changes.values()} - {""}):
        touched = {cell for cell in changes if changes[cell][1] == done}
        text = f"In '{heading}', {quoted(sorted(as_text(cell) for cell in touched))} {done}."
        account.cells[text] += rows[cells.matches(touched.__contains__)].tolist()
        if done.startswith("blanked"):
            account.blanked[heading].update(account.cells[text])
    return pd.Series(typed(values, field).array.take(cells.codes), copy=False)
