"""One column of raw cells to typed values, by its Field."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from statistics import median
from typing import Any

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.dates import date_order, parse_date
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

NUMERIC = ("integer", "count", "number", "proportion", "length")
_BLANKS = {"", "na", "n/a", "#n/a", "nan", "null", "-", "--", "–", "—", "."}
_BOOLEANS = {"true": ("t", "yes", "y", "1", "x"), "false": ("f", "no", "n", "0")}
_CM_PER_UNIT = {"mm": 0.1, "cm": 1.0, "in": 2.54}
_DTYPES = dict.fromkeys(NUMERIC, "float64") | {
    "integer": "Int64",
    "count": "Int64",
    "boolean": "boolean",
    "date": "datetime64[s]",
    "datetime": "datetime64[s]",
}


def as_text(cell: Any) -> str:
    """A cell as a spreadsheet shows it: 12, not 12.0."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def code_key(cell: Any) -> str:
    """A cell without case or spacing. Numbers keep their sign and point, so -1 is not 1."""
    text = as_text(cell)
    return re.sub(r"\.0+$", "", text) if re.fullmatch(r"-?[\d.]+", text) else fold(text)


def typed(values: Sequence[Any], field: Field) -> pd.Series:
    dtype = _DTYPES.get(field.type, "str")
    if not (field.blank or field.optional):
        dtype = {"Int64": "int64", "boolean": "bool"}.get(dtype, dtype)
    return pd.Series(values, dtype=dtype)


def _length_unit(cells: list[Any], heading: str, decimal: str | None) -> str | None:
    if stated := re.search(r"(?<![a-z])(mm|cm)(?![a-z])|(?<![a-z])inch|\(in\)", heading.lower()):
        return stated[1] or "in"
    lengths = []
    for cell in cells:
        with suppress(ValueError):
            lengths.append(parse_number(cell, decimal))
    # Adult salmon measure 40-130 cm. Smaller numbers could be inches, and those just above, juveniles in mm.
    typical = median([length for length in lengths if length > 0] or [70])
    return "cm" if 45 <= typical <= 130 else "mm" if 300 <= typical <= 1300 else None


def _coded(field: Field) -> Callable[[Any], Any]:
    codes = _BOOLEANS if field.type == "boolean" else field.codes
    known = {code_key(spelling): code for code, others in codes.items() for spelling in (code, *others)}

    def parse(cell: Any) -> Any:
        if code_key(cell) not in known:
            raise ValueError(
                f"is not one of: {', '.join(codes)}. Correct it, or say what it means under "
                f"'codes: {{{field.name}: ...}}' in the params file."
            )
        return known[code_key(cell)] == "true" if field.type == "boolean" else known[code_key(cell)]

    return parse


def _dated(field: Field, order: str | None) -> Callable[[Any], Any]:
    def parse(cell: Any) -> Any:
        moment = parse_date(cell, order)
        if field.type == "date":
            return moment.replace(hour=0, minute=0, second=0, microsecond=0, tzinfo=None)
        if moment.tzinfo:
            raise ValueError("names a time zone. Give the station's own clock time, without one.")
        return moment.replace(microsecond=0)

    return parse


def _numeric(field: Field, decimal: str | None, scale: float) -> Callable[[Any], Any]:
    whole = field.type in ("integer", "count")
    lowest = 0 if field.minimum is None and field.type in ("count", "proportion") else field.minimum
    highest = 1 if field.maximum is None and field.type == "proportion" else field.maximum

    def parse(cell: Any) -> Any:
        value = parse_number(cell, decimal, whole)
        value = value if scale == 1 else round(value * scale, 9)
        if lowest is not None and value < lowest:
            fault = "negative" if lowest == 0 else f"below {lowest:g}"
            raise ValueError(f"is {fault}. Correct it, or if it stands for no data list it under 'missing:'.")
        if highest is not None and value > highest:
            hint = "Write a proportion as 0.25 or 25%." if field.type == "proportion" else "Correct it."
            raise ValueError(f"is above {highest:g}. {hint}")
        return int(value) if whole else value

    return parse


def _tag(cell: Any) -> str:
    text = unicodedata.normalize("NFKC", as_text(cell)).replace(" ", "").upper()
    if re.fullmatch(r"[1-9]\d{0,2}([,.']\d{3})+", text):  # saved with a spreadsheet's thousands separator
        text = re.sub(r"\D", "", text)
    number = re.fullmatch(r"0*(\d+)(\.0+)?", text)
    return number[1] if number else text


def parse_column(
    cells: Sequence[Any],
    rows: Sequence[int],
    field: Field,
    source: Source,
    *,
    label: str,
    heading: str,
    decimal: str | None = ".",
) -> pd.Series:
    """Typed values for the cells of one column; `rows` are their row numbers, for messages."""
    meanings = {code_key(theirs): ours for theirs, ours in source.codes.get(field.name, {}).items()}
    missing = {code_key(value) for value in source.missing}
    kept: dict[Any, Any] = {}
    for cell in set(cells):
        key = code_key(cell)
        if key in meanings:
            kept[cell] = meanings[key]
        elif key not in missing and as_text(cell).lower() not in _BLANKS:
            kept[cell] = cell
    kept = {cell: value for cell, value in kept.items() if value not in (None, "")}

    parse: Callable[[Any], Any] = _tag if field.type == "tag" else as_text
    if field.type in ("code", "boolean"):
        parse = _coded(field)
    elif field.type in ("date", "datetime"):
        parse = _dated(field, source.date_order or date_order(kept.values()))
    elif field.type in NUMERIC:
        unit: str | None = "cm"
        if field.type == "length":
            unit = source.length_unit or _length_unit([kept[c] for c in cells if c in kept], heading, decimal)
        if unit is None:
            remedy = "Set 'length_unit:' to mm, cm or in for this file."
            raise InputError(Problem(label, "The unit of these lengths is unclear.", remedy, column=heading))
        parse = _numeric(field, decimal, _CM_PER_UNIT[unit])

    values: dict[Any, Any] = {}
    faults: dict[Any, str] = {}
    for cell in set(cells):
        try:
            values[cell] = parse(kept[cell]) if cell in kept else None
        except ValueError as error:
            faults[cell] = f"'{as_text(cell)}' {error}"
        if cell not in kept and not field.blank:
            faults[cell] = "Has no value. Fill it in (with 0 for a count of none), or remove the row."
    if faults:
        bad = [(row, faults[cell]) for row, cell in zip(rows, cells, strict=True) if cell in faults]
        raise InputError(*(Problem(label, fault, "", row, heading) for row, fault in bad))
    return typed([values[cell] for cell in cells], field)
