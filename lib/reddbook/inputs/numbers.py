"""Numbers as people type them: thousands separators, decimal commas and percent signs."""

import math
import re
from collections.abc import Iterable
from typing import Any

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 or 1.234
_SHAPES = {
    decimal: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    )
    for decimal, group in (".,", ",.")
}


def _plain(text: str) -> str:
    return text.replace("−", "-").replace("’", "'").removesuffix("%").strip()


def decimal_mark(cells: Iterable[Any], delimiter: str) -> str | None:
    """The decimal mark that a file's numeric cells prove, or None if they could be read either way."""
    proved = set()
    for cell in cells:
        if isinstance(cell, str) and not cell.isdecimal():
            fits = [mark for mark, shape in _SHAPES.items() if shape.fullmatch(_plain(cell))]
            if len(fits) == 1:
                proved.add(fits[0])
    if proved:
        return "." if "." in proved else ","
    return "." if delimiter == "," else None


def parse_number(cell: Any, decimal: str | None = ".", whole: bool = False) -> float:
    """Raises ValueError with a sentence for the user."""
    if isinstance(cell, int | float):
        return _checked(float(cell), whole)
    if isinstance(cell, str) and cell.isdecimal():
        return _checked(float(cell), whole)
    text = _plain(str(cell))
    if decimal is None and (either := _EITHER.fullmatch(text)):
        # A whole number cannot have a fraction, so there only 1.000 is in doubt.
        if not whole or text.endswith(".000"):
            raise ValueError(
                f"could be read with '{either[1]}' as a decimal mark or as a thousands separator. "
                'Set \'decimal:\' to "." or "," for this file.'
            )
        decimal = "." if either[1] == "," else ","
    decimal = decimal or "."
    if not _SHAPES[decimal].fullmatch(text):
        raise ValueError(
            f"is not a number with '{decimal}' as its decimal mark. "
            "Correct the cell, or list the value under 'missing:'."
        )
    digits = re.sub(r"[., ']", lambda mark: "." if mark[0] == decimal else "", text)
    return _checked(float(digits) / (100 if str(cell).endswith("%") else 1), whole)


def as_number(cell: Any) -> float | None:
    """None where the cell is not one."""
    try:
        return parse_number(cell)
    except ValueError:
        return None


def is_number(cell: Any) -> bool:
    return as_number(cell) is not None


def _checked(value: float, whole: bool) -> float:
    if not math.isfinite(value) or abs(value) > 1e15:
        raise ValueError("is too large. Correct the cell.")
    if whole and not value.is_integer():
        raise ValueError("is not a whole number. Correct the cell, or set 'decimal:' for this file.")
    return value
