"""The ways of writing a salmon's age, and which of them a column of ages is in.

European 1.3 is one winter in fresh water and three at sea. With the winter in the gravel, that is total age 5.
Gilbert-Rich writes the same fish as 52: its total age, then the year of life in which it went to sea.
"""

import re
from collections.abc import Mapping
from typing import Literal

Notation = Literal["total", "european", "no-point", "no-zero", "gilbert-rich"]
MOST_WINTERS = 7  # in fresh water or at sea; agencies use 8 and 9 as codes

_POINTED = re.compile(r"(\d)[.,](\d)0?")
_TWO_DIGITS = re.compile(r"(\d)(\d)")
_PART_READ = re.compile(r"[xrm?][.,]?\d|\d[.,][xrm?]|\dx|[x?][.,]?[x?]", re.IGNORECASE)
_HALF_WRITTEN = re.compile(r"[.,]\d")


def bare(text: str) -> str:
    """ "Age 1.3" is 1.3."""
    return re.sub(r"^age[ _-]?(?=\w[.,]\w$)", "", text.strip(), flags=re.IGNORECASE)


def digits(text: str) -> tuple[int, int] | None:
    found = _POINTED.fullmatch(text) or _TWO_DIGITS.fullmatch(text)
    return (int(found[1]), int(found[2])) if found else None


def is_part_read(text: str) -> bool:
    """Such as x.3, from a scale whose center has regenerated."""
    return bool(_PART_READ.fullmatch(text))


def is_single_digit(text: str) -> bool:
    """0 is not one, for it means no age in any notation."""
    return bool(re.fullmatch(r"[1-9]", text))


def _is_pointed(text: str) -> bool:
    """3.0 is not, for that is how some programs write 3."""
    found = _POINTED.fullmatch(text)
    return bool(found and found[2] != "0")


def european_form(texts: Mapping[str, int]) -> Notation:
    """For a column that is known to be European. Where no 03 is left, a spreadsheet has made it 3."""
    if any(_is_pointed(text) or (is_part_read(text) and len(text) == 3) for text in texts):
        return "european"
    return "no-point" if any(re.fullmatch(r"0\d", text) for text in texts) else "no-zero"


def telling(texts: Mapping[str, int]) -> list[str]:
    """The entries that would not be written so as total ages."""
    pairs = {text: digits(text) for text in texts}
    two = [text for text, pair in pairs.items() if pair and len(text) == 2 and max(pair) <= MOST_WINTERS]
    # A stray 33 among single digits is a slip or a code, and the column's own limits will say so.
    if 10 * sum(texts[text] for text in two) < sum(texts.values()):
        two = [text for text in two if text[0] == "0"]
    return [text for text in texts if _is_pointed(text) or (text in two and text not in ("00", "10"))]


def detected(texts: Mapping[str, int]) -> Notation | None:
    """`texts` has the number of rows with each entry. None where they could be read in two ways."""
    marked = telling(texts)
    if not marked:
        return "total"
    pairs = {text: pair for text in marked if (pair := digits(text))}
    whole = sum(n for text, n in texts.items() if re.fullmatch(r"[1-9]([.,]0+)?", text))
    # Few salmon spend three winters in fresh water, but most Gilbert-Rich ages begin with 3 or more.
    usual = sum(texts[text] for text, pair in pairs.items() if pair[0] <= 2)
    if usual <= whole or 2 * usual <= sum(texts[text] for text in marked):
        return None
    form = european_form(texts)
    if form == "european":
        return form
    # 13 is neither a total age nor a Gilbert-Rich one, but 03 and 21 could be.
    is_proved = any(0 < fresh < ocean for fresh, ocean in pairs.values())
    return "no-point" if is_proved and (form == "no-point" or not whole) else None


def winters(text: str, notation: Notation) -> tuple[int, int] | None:
    """In fresh water and at sea. None for an entry that is no age; raises ValueError for one that is not understood."""
    if is_part_read(text) or (is_single_digit(text) and notation in ("european", "no-point", "gilbert-rich")):
        return None
    pair = (0, int(text)) if is_single_digit(text) else digits(text)
    if pair is None or (notation == "european" and not _POINTED.fullmatch(text)):
        raise ValueError(text)
    fresh, ocean = (pair[1] - 1, pair[0] - pair[1]) if notation == "gilbert-rich" else pair
    if not (0 <= fresh <= MOST_WINTERS and 0 <= ocean <= MOST_WINTERS):
        raise ValueError(text)
    return fresh, ocean


def could_be_an_age(text: str) -> bool:
    """Any other entry is left for the reader, which knows blanks and each column's own codes."""
    is_none = text in ("0", "00", "0.0")
    is_written = digits(text) or is_single_digit(text) or is_part_read(text) or _HALF_WRITTEN.fullmatch(text)
    return bool(is_written) and not is_none
