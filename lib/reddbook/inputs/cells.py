"""One column of raw cells to typed values, by its Field."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.cell_store import Column
from reddbook.inputs.dates import date_order, may_be_year_first, parse_date
from reddbook.inputs.grid import UNSAVED
from reddbook.inputs.matching import BLANKS, Listed, as_text, code_key, marks, sign_variants, signs
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.schema import DATES, NUMERIC, Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted, row_list

_BOOLEANS = {"true": ("t", "yes", "y", "1", "x"), "false": ("f", "no", "n", "0")}
# Text that is matched without its punctuation, further on.
_NAMES = ("river", "run", "reach", "ladder", "site", "stratum", "fishery", "region")
_PERCENT = re.compile(r"%|per ?cent|(?<![a-z])pct|pct(?![a-z])", re.IGNORECASE)
_PLAINLY = Source(file="", length_unit="cm", date_order="month-first")
_ONE_SETTING = re.compile(r"[Ss]et '(?:date_order|decimal|share_unit):")
_ERRORS = {"#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#DATE!", "#MULTIVALUE!", "#BINARY!"}
_BLANKS_IN_ANY_CASE = {
    "".join(letters) for text in BLANKS for letters in product(*zip(text, text.upper(), strict=True))
}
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


def blanks(size: int, field: Field) -> pd.Series:
    return pd.Series(typed([None], field).array.repeat(size), copy=False)


def length_unit(cells: Column, heading: str, decimal: str | None) -> str | None:
    """From the heading, or else from the size of the numbers. None where neither settles it."""
    if stated := re.search(r"(?<![a-z])(mm|cm)(?![a-z])|(?<![a-z])inch|\(in\)", heading.lower()):
        return stated[1] or "in"
    lengths = np.zeros(len(cells.values))
    for at, cell in enumerate(cells.values):
        with suppress(ValueError):
            lengths[at] = parse_number(cell, decimal)
    measured = lengths[cells.codes][lengths[cells.codes] > 0]
    # Adult salmon measure 40-130 cm. Smaller numbers could be inches, and those just above, juveniles in mm.
    typical = np.median(measured) if measured.size else 70
    return "cm" if 45 <= typical <= 130 else "mm" if 300 <= typical <= 1300 else None


def _share_scale(
    cells: Column, source: Source, place: Problem, decimal: str | None, account: Account
) -> float:
    """What a bare number is multiplied by to give a proportion."""
    if source.share_unit or not _PERCENT.search(place.column or ""):
        return 0.01 if source.share_unit == "percent" else 1
    bare = []
    for cell in cells.values:
        with suppress(ValueError):
            bare += [] if str(cell).endswith("%") else [parse_number(cell, decimal)]
    if max(bare, default=0) > 1:
        return 0.01
    # A workbook holds 0.4 where it shows 40%, so its numbers may be either.
    if any(0 < number < 1 for number in bare):
        account.doubt(
            "columns-disagree",
            f"'{place.column}' is headed as percentages, but no number in it is above 1, so 0.5 is read as 50%.",
            "Set 'share_unit:' to fraction if that is right, or to percent if 0.5 means 0.5%.",
        )
    return 1


def _coded(field: Field) -> Callable[[Any], Any]:
    codes = _BOOLEANS if field.type == "boolean" else field.codes
    known = {code_key(spelling): code for code, others in codes.items() for spelling in (code, *others)}

    def parse(cell: Any) -> Any:
        if code_key(cell) not in known:
            raise ValueError(
                f"is not one of: {', '.join(codes)}. Correct it, or say what it means under "
                f"'codes: {{{field.name}: {{{as_yaml(as_text(cell))}: MEANING}}}}' in the params file."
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
        value = value if scale == 1 or str(cell).endswith("%") else round(value * scale, 9)
        if lowest is not None and value < lowest:
            fault = "negative" if lowest == 0 else f"below {lowest:g}"
            raise ValueError(f"is {fault}. Correct it, or if it stands for no data list it under 'missing:'.")
        if highest is not None and value > highest:
            hint = "Correct it."
            if field.type == "proportion" and scale == 1:
                hint = "Write a proportion as 0.25 or 25%; or if the column holds percentages, set 'share_unit: percent'."
            elif field.type == "proportion":
                raise ValueError(f"is above {highest:.0%}. {hint}")
            raise ValueError(f"is above {highest:g}. {hint}")
        return int(value) if whole else value

    return parse


def _tag(cell: Any) -> str:
    text = cell if isinstance(cell, str) else as_text(cell)
    if text.isdecimal() and text.isascii():
        return text.lstrip("0") or "0"
    text = unicodedata.normalize("NFKC", text).replace(" ", "").upper()
    if text[:1].isalpha():
        return text
    if re.fullmatch(r"[1-9]\d{0,2}([,.']\d{3})+", text):  # saved with a spreadsheet's thousands separator
        text = re.sub(r"\D", "", text)
    number = re.fullmatch(r"0*(\d+)(\.0+)?", text)
    return number[1] if number else text


def _plain_numbers(cells: list[Any]) -> list[str]:
    """Tags are nearly all distinct, and if they need no change one look at them all is enough. Otherwise empty."""
    try:
        text = "\n" + "\n".join(cells)
    except TypeError:  # a workbook's own numbers
        return _plain_numbers(list(map(as_text, cells)))
    return cells if "\n0" not in text and text.isascii() and text.replace("\n", "").isdecimal() else []


def _parser(
    field: Field, source: Source, cells: Column, place: Problem, decimal: str | None, account: Account
) -> Callable[[Any], Any]:
    """`place` names the cells' file and column."""
    if field.type in ("code", "boolean"):
        return _coded(field)
    if field.type in DATES:
        if not source.date_order and may_be_year_first(cells.values):
            example = next(cell for cell in cells.values if cell != "")
            message = f"Dates such as '{example}' could be read two ways, with the year first or last."
            remedy = "Set 'date_order:' to year-first, month-first or day-first for this file."
            raise InputError(replace(place, message=message, remedy=remedy))
        return _dated(field, source.date_order or date_order(cells.values))
    if field.type not in NUMERIC:
        return _tag if field.type == "tag" else as_text
    if field.type == "proportion":
        return _numeric(field, decimal, _share_scale(cells, source, place, decimal, account))
    unit: str | None = "cm"
    if field.type == "length":
        unit = source.length_unit or length_unit(cells, place.column or "", decimal)
    if unit is None:
        remedy = "Set 'length_unit:' to mm, cm or in for this file."
        raise InputError(
            replace(place, message="The unit of these lengths is unclear.", remedy=remedy, row=None)
        )
    return _numeric(field, decimal, _CM_PER_UNIT[unit])


def read_one(text: str, field: Field) -> Any:
    """One cell as a value of this field, or None if it is not one."""
    try:
        return _parser(field, _PLAINLY, Column.of([]), Problem("", ""), ".", Account())(text)
    except ValueError:
        return None


def is_readable(text: str, field: Field) -> bool:
    return read_one(text, field) is not None


class _Meanings:
    """What the params file says of the cells of one column."""

    def __init__(self, field: Field, source: Source, heading: str, spared: Collection[str]) -> None:
        self.field = field
        self.codes = source.codes.get(field.name, {})
        everywhere = [value for value in source.missing_everywhere if value not in spared]
        self.recoded = Listed(self.codes)
        self.missing = Listed([*everywhere, *source.missing_in(field.name, heading)])

    def changes(self, cells: list[Any]) -> dict[Any, tuple[Any, str]]:
        """`of` for each of the cells that it does not leave alone."""
        if not (self.recoded or self.missing):
            cells = list(_BLANKS_IN_ANY_CASE.intersection(cells))
        return {cell: meant for cell in cells if (meant := self.of(cell)) != (cell, "")}

    def of(self, cell: Any) -> tuple[Any, str]:
        """The cell as it is to be read, empty for a blank, and the words for what was done to it."""
        code, missing = self.recoded.find(cell), self.missing.find(cell)
        if code is None and missing is None and self._is_listed_nearly(cell):
            code, missing = self.recoded.nearly(cell), self.missing.nearly(cell)
        if code is not None:
            return self.codes[code] or "", f"{'recoded' if self.codes[code] else 'blanked'}, as 'codes:' asks"
        if missing is not None:
            return "", "blanked, as 'missing:' asks" if cell != "" else ""
        if as_text(cell).lower() in BLANKS:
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


def _fault(cell: Any, error: ValueError, field: Field) -> str:
    text = as_text(cell)
    if text in _ERRORS:
        error = ValueError("is the error of a formula. Mend the formula, or list it under 'missing:'.")
    # An entry such as 4+ or 1.3 says something, and to blank it would lose those fish.
    if field.type in NUMERIC and _says_more(text, field):
        example = f"codes: {{{field.name}: {{{json.dumps(text)}: NUMBER}}}}"
        return f"'{text}' is not a plain number. Say what it means with '{example}'."
    remedy = f"list the value under 'missing: {{{field.name}: {as_yaml(text)}}}'"
    if not field.blank:  # to blank the cell would only bring another error
        remedy = f"skip such rows with 'skip: {{HEADING: {as_yaml(text)}}}'"
    return f"'{text}' " + re.sub(r"list (it|the value) under 'missing:'", lambda _: remedy, str(error))


def _no_value(cell: Any, field: Field, cells: Column) -> str:
    zero = (
        " (with 0 for a count of none)"
        if (field.type in NUMERIC and field.adds) or field.type == "count"
        else ""
    )
    remedy = f"Fill it in{zero}, or skip such rows with 'skip: {{HEADING: {as_yaml(as_text(cell))}}}'."
    if cell == "" and not field.adds and cells[0] != "" and cells.is_blank.mean() > 0.2:
        remedy = f"If a blank means the same as above, add 'fill_down: [HEADING]'. Otherwise f{remedy[1:]}"
    return f"Has no value. {remedy}"


def _problems(
    faults: dict[Any, str], cells: Column, rows: NDArray[np.int64], origins: Column
) -> list[Problem]:
    """One for each bad value under each heading, or for all that one setting would mend."""
    bad = np.flatnonzero(cells.matches(faults.__contains__))
    found: dict[tuple[str, str], tuple[str, list[int]]] = {}
    for cell, heading, row in zip(cells.take(bad), origins.take(bad), rows[bad].tolist(), strict=True):
        kind = next(filter(None, _ONE_SETTING.findall(faults[cell])), faults[cell])
        found.setdefault((heading, kind), (faults[cell], []))[1].append(row)
    problems = []
    for (heading, _), (fault, numbers) in found.items():
        more = f" It is in {len(set(numbers)):,} rows: {row_list(numbers)}." if len(set(numbers)) > 1 else ""
        problems.append(
            Problem("", fault.replace("HEADING", as_yaml(heading)) + more, "", numbers[0], heading)
        )
    return problems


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
    meanings = _Meanings(field, source, heading, spared)
    changes = meanings.changes(cells.values)
    meant = (
        [changes[cell][0] if cell in changes else cell for cell in cells.values] if changes else cells.values
    )
    place = Problem(label, "", row=int(rows[0]) if len(rows) else None, column=heading)
    parse = _parser(field, source, Column(cells.codes, meant), place, decimal, account)
    # In a column of tags or names it would pass for one. In remarks it does no harm.
    errors = _ERRORS.intersection(meant) if field.type != "text" or field.name in _NAMES else set()
    if field.type == "tag" and field.blank and not changes and (tags := _plain_numbers(meant)):
        return pd.Series(typed([tag or None for tag in tags], field).array.take(cells.codes), copy=False)
    values: list[Any] = []
    faults: dict[Any, str] = {}
    for cell, kept in zip(cells.values, meant, strict=True):
        try:
            if kept in errors:
                raise ValueError
            values.append(None if kept == "" else parse(kept))
        except ValueError as error:
            faults[cell] = _fault(cell, error, field)
        if kept == "" and not field.blank:
            faults[cell] = _no_value(cell, field, cells)
    if faults:
        problems = _problems(faults, cells, rows, origins or Column.constant(heading, len(cells)))
        raise InputError(*(replace(problem, file=label) for problem in problems))
    if field.type in ("code", "boolean") or field.name in _NAMES:
        _told_apart(dict(zip(cells.values, values, strict=True)), field, meanings, place, account)
    for done in sorted({done for _, done in changes.values()} - {""}):
        touched = {cell for cell in changes if changes[cell][1] == done}
        text = f"In '{heading}', {quoted(sorted(as_text(cell) for cell in touched))} {done}."
        account.cells[text] += rows[cells.matches(touched.__contains__)].tolist()
        if done.startswith("blanked"):
            account.blanked[heading].update(account.cells[text])
    return pd.Series(typed(values, field).array.take(cells.codes), copy=False)
