"""How a cell is read as each type of field. A parser raises ValueError, with a sentence for the user."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.cell_store import Column
from reddbook.inputs.dates import date_order, may_be_year_first, parse_date
from reddbook.inputs.matching import as_text, code_key
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.schema import DATES, NUMERIC, Field
from reddbook.inputs.source import Source
from reddbook.words import as_yaml

_BOOLEANS = {"true": ("t", "yes", "y", "1", "x"), "false": ("f", "no", "n", "0")}
_PERCENT = re.compile(r"%|per ?cent|(?<![a-z])pct|pct(?![a-z])", re.IGNORECASE)
_CM_PER_UNIT = {"mm": 0.1, "cm": 1.0, "in": 2.54}


def _length_unit(cells: Column, heading: str, decimal: str | None) -> str | None:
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


def plain_tags(cells: list[Any]) -> list[str]:
    """Tags are nearly all distinct, and if they need no change one look at them all is enough. Otherwise empty."""
    try:
        text = "\n" + "\n".join(cells)
    except TypeError:  # a workbook's own numbers
        return plain_tags(list(map(as_text, cells)))
    return cells if "\n0" not in text and text.isascii() and text.replace("\n", "").isdecimal() else []


def parser_for(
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
        unit = source.length_unit or _length_unit(cells, place.column or "", decimal)
    if unit is None:
        remedy = "Set 'length_unit:' to mm, cm or in for this file."
        raise InputError(
            replace(place, message="The unit of these lengths is unclear.", remedy=remedy, row=None)
        )
    return _numeric(field, decimal, _CM_PER_UNIT[unit])
