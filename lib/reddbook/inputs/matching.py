"""Whether a cell is a value that the params file lists. Case and spacing do not count, but signs do."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from reddbook.inputs.text import fold

BLANKS = {"", "na", "n/a", "#n/a", "nan", "null", "-", "--", "–", "—", "."}
_NUMBER = re.compile(r"-?[\d.]+")
_DASHES = str.maketrans("−–—", "---")
_SIGNS = re.compile(r"[+<>±≤≥]|(?<=\w) ?-(?=\)?$)|^-(?= ?\w)")
_DOUBTS = re.compile(r"(?<=\w) ?[?*]")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[-/.](?=\d)")


def as_text(cell: Any) -> str:
    """A cell as a spreadsheet shows it: 12, not 12.0."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def code_key(cell: Any) -> str:
    """A cell without case, spacing or punctuation. Numbers keep their sign and point, so -1 is not 1."""
    text = as_text(cell)
    if text.isascii() and text.isalnum():
        return text.lower()
    return re.sub(r"\.0+$", "", text) if _NUMBER.fullmatch(text) else fold(text)


def signs(cell: Any) -> str:
    """What tells AD+ from AD-, and <60 from >60."""
    text = as_text(cell).translate(_DASHES)
    return "" if _NUMBER.fullmatch(text) else "".join(_SIGNS.findall(text)).replace(" ", "")


def marks(cell: Any) -> str:
    """The signs, and what tells Y? from Y and 1-2 from 12."""
    text = as_text(cell).translate(_DASHES)
    if _NUMBER.fullmatch(text):
        return ""
    return (
        signs(text)
        + "".join(_DOUBTS.findall(text)).replace(" ", "")
        + "|" * len(_BETWEEN_DIGITS.findall(text))
    )


def sign_variants(cells: Iterable[Any]) -> list[list[str]]:
    """Each group of cells that only their signs tell apart."""
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for text in sorted(map(as_text, cells)):
        groups[code_key(text)].setdefault(signs(text), text)
    return [list(group.values()) for group in groups.values() if len(group) > 1]


class Listed:
    """The values under `codes`, `missing`, `only` or `skip`."""

    def __init__(self, values: Iterable[str]) -> None:
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for value in values:
            self._by_key[code_key(value)].append(value)

    def __bool__(self) -> bool:
        return bool(self._by_key)

    def find(self, cell: Any) -> str | None:
        """A listed word with no mark of its own also stands for that word with one."""
        alike = self._by_key.get(code_key(cell)) if self._by_key else None
        if not alike:
            return None
        text = as_text(cell)
        if text in alike:
            return text
        same = [value for value in alike if marks(value) == marks(text)]
        plain = [value for value in alike if not marks(value) and not _NUMBER.fullmatch(value)]
        in_any_case = [value for value in same if value.casefold() == text.casefold()]
        return next(iter(in_any_case or same or plain), None)

    def nearly(self, cell: Any) -> str | None:
        """For a cell that has no other reading: the one listed value that differs by a mark, and not in its sign."""
        alike = self._by_key.get(code_key(cell), [])
        return alike[0] if len(alike) == 1 and not (signs(alike[0]) and signs(cell)) else None
