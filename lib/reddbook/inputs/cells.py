"""One column of raw cells to typed values, by its Field."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median
from typing import Any

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.dates import date_order, may_be_year_first, parse_date
from reddbook.inputs.formulas import UNSAVED
from reddbook.inputs.matching import Listed, as_text, code_key, marks, sign_variants, signs
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.schema import NUMERIC, Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted

_BLANKS = {"", "na", "n/a", "#n/a", "nan", "null", "-", "--", "–", "—", "."}
_BOOLEANS = {"true": ("t", "yes", "y", "1", "x"), "false": ("f", "no", "n", "0")}
# Text that is matched without its punctuation, further on.
_NAMES = ("river", "run", "reach", "ladder", "site", "stratum", "fishery", "region")
_CM_PER_UNIT = {"mm": 0.1, "cm": 1.0, "in": 2.54}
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


def _parser(
    field: Field, source: Source, cells: list[Any], place: Problem, decimal: str | None
) -> Callable[[Any], Any]:
    """`cells` are those that are not blank, and `place` names their file and column."""
    if field.type in ("code", "boolean"):
        return _coded(field)
    if field.type in ("date", "datetime"):
        if not source.date_order and may_be_year_first(set(cells)):
            message = f"Dates such as '{cells[0]}' could be read two ways, with the year first or last."
            remedy = "Set 'date_order:' to year-first, month-first or day-first for this file."
            raise InputError(replace(place, message=message, remedy=remedy))
        return _dated(field, source.date_order or date_order(set(cells)))
    if field.type not in NUMERIC:
        return _tag if field.type == "tag" else as_text
    unit: str | None = "cm"
    if field.type == "length":
        unit = source.length_unit or _length_unit(cells, place.column or "", decimal)
    if unit is None:
        remedy = "Set 'length_unit:' to mm, cm or in for this file."
        raise InputError(
            replace(place, message="The unit of these lengths is unclear.", remedy=remedy, row=None)
        )
    return _numeric(field, decimal, _CM_PER_UNIT[unit])


def is_readable(text: str, field: Field) -> bool:
    """Whether one cell would be a value of this field."""
    try:
        _parser(field, Source(file="", length_unit="cm"), [], Problem("", ""), ".")(text)
    except ValueError:
        return False
    return True


class _Meanings:
    """What the params file says of the cells of one column."""

    def __init__(self, field: Field, source: Source, heading: str, spared: Collection[str]) -> None:
        self.field = field
        self.codes = source.codes.get(field.name, {})
        everywhere = [value for value in source.missing_everywhere if value not in spared]
        self.recoded = Listed(self.codes)
        self.missing = Listed([*everywhere, *source.missing_in(field.name, heading)])

    def of(self, cell: Any) -> tuple[Any, str]:
        """The cell as it is to be read, empty for a blank, and the words for what was done to it."""
        code, missing = self.recoded.find(cell), self.missing.find(cell)
        if code is None and missing is None and self._is_listed_nearly(cell):
            code, missing = self.recoded.nearly(cell), self.missing.nearly(cell)
        if code is not None:
            return self.codes[code] or "", f"{'recoded' if self.codes[code] else 'blanked'}, as 'codes:' asks"
        if missing is not None:
            return "", "blanked, as 'missing:' asks" if cell != "" else ""
        if as_text(cell).lower() in _BLANKS:
            return "", "read as blank" if cell != "" else ""
        return cell, ""

    def _is_listed_nearly(self, cell: Any) -> bool:
        is_near = self.recoded.nearly(cell) is not None or self.missing.nearly(cell) is not None
        return is_near and not is_readable(as_text(cell), self.field)


def _told_apart(
    values: dict[Any, Any], field: Field, meanings: _Meanings, place: Problem, account: Account
) -> None:
    """Entries such as AD+ and AD- must not come to one value, unless the author has listed each."""
    remedy = f"Say what each means under 'codes: {{{field.name}: ...}}'."
    groups = []
    if field.type in ("code", "boolean"):
        by_text = {as_text(cell): value for cell, value in values.items()}
        groups = [
            group
            for group in sign_variants(values)
            if len({by_text[text] for text in group}) == 1
            and any(marks(meanings.recoded.find(text) or "") != marks(text) for text in group)
        ]
    elif field.name in _NAMES:
        spellings: dict[str, dict[str, str]] = defaultdict(dict)
        for text in sorted(filter(None, values.values())):
            spellings[fold(text)].setdefault(marks(text).strip("?*"), text)
        groups = [list(found.values()) for found in spellings.values() if len(found) > 1]
        remedy = "Give them names that differ in a letter or digit, or spell them alike."
    for group in groups:
        message = f"{quoted(group)} would be read as the same."
        if field.type != "text" and sum(bool(signs(text)) for text in group) > 1:
            raise InputError(replace(place, message=message, remedy=remedy, row=None))
        account.doubt(
            "read-as-one", f"In the column '{place.column}', {quoted(group)} are read as the same.", remedy
        )


def _says_more(text: str, field: Field) -> bool:
    is_european_age = "age" in field.name.split("_") and re.fullmatch(r"\d\.\d", text)
    return bool(is_european_age or re.fullmatch(r"\d+ ?\+|[<>~] ?\d+", text))


def parse_column(
    cells: Sequence[Any],
    rows: Sequence[int],
    field: Field,
    source: Source,
    *,
    label: str,
    heading: str,
    decimal: str | None = ".",
    account: Account | None = None,
    spared: Collection[str] = (),
) -> pd.Series:
    """Typed values for the cells of one column; `rows` are their row numbers, for messages.

    `spared` are values under `missing:` that are not to blank this column.
    """
    account, distinct = account or Account(), set(cells)
    if UNSAVED in distinct:
        remedy = "Open the workbook in Excel or LibreOffice and save it, so that its formulas are worked out."
        first = rows[list(cells).index(UNSAVED)]
        raise InputError(Problem(label, "Holds a formula with no saved value.", remedy, first, heading))
    meanings = _Meanings(field, source, heading, spared)
    meant = {cell: meanings.of(cell) for cell in distinct}
    kept = {cell: value for cell, (value, _) in meant.items() if value != ""}
    place = Problem(label, "", row=rows[0] if rows else None, column=heading)
    parse = _parser(field, source, [kept[cell] for cell in cells if cell in kept], place, decimal)
    values: dict[Any, Any] = {}
    faults: dict[Any, str] = {}
    for cell in distinct:
        try:
            values[cell] = parse(kept[cell]) if cell in kept else None
        except ValueError as error:
            for_column = f"'missing: {{{field.name}: {as_yaml(as_text(cell))}}}'"
            faults[cell] = f"'{as_text(cell)}' " + str(error).replace("'missing:'", for_column)
            # An entry such as 4+ or 1.3 says something, and to blank it would lose those fish.
            if field.type in NUMERIC and _says_more(as_text(cell), field):
                example = f"codes: {{{field.name}: {{{json.dumps(as_text(cell))}: NUMBER}}}}"
                faults[cell] = f"'{as_text(cell)}' is not a plain number. Say what it means with '{example}'."
        if cell not in kept and not field.blank:
            hint = (
                " (with 0 for a count of none)" if field.type in NUMERIC and "year" not in field.name else ""
            )
            faults[cell] = f"Has no value. Fill it in{hint}, or remove the row."
    if faults:
        bad = [(row, faults[cell]) for row, cell in zip(rows, cells, strict=True) if cell in faults]
        raise InputError(*(Problem(label, fault, "", row, heading) for row, fault in bad))
    _told_apart(values, field, meanings, place, account)
    for done in sorted({done for _, done in meant.values()} - {""}):
        touched = {cell for cell in distinct if meant[cell][1] == done}
        text = f"In '{heading}', {quoted(sorted(as_text(cell) for cell in touched))} {done}."
        account.cells[text] += [row for row, cell in zip(rows, cells, strict=True) if cell in touched]
        if done.startswith("blanked"):
            account.blanked[heading].update(account.cells[text])
    return typed([values[cell] for cell in cells], field)
