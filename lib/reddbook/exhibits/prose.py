"""Computed sentences.

A sentence is plain text, so a river's name can go straight into an f-string and stays text. The
functions here return marked spans, which are the only markup a sentence can hold.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from reddbook.exhibits.formats import COUNT, Format, Season, plain, plain_seasons

# Unicode non-characters; the input layer removes them from whatever users write.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_SPAN = re.compile(f"{_OPEN}(.*?){_CLOSE}")


def escape(text: object) -> str:
    """Text that MyST prints as typed."""
    escaped = re.sub(r"[!-+/:-@\[-`{-~]|(?<!\w)-|-(?!\w)", r"\\\g<0>", re.sub(r"\s+", " ", str(text)))
    return re.sub(r"^(\d+)\.(?= |$)", r"\1\\.", escaped)


def _span(myst: str, **fields: Any) -> str:
    return _OPEN + json.dumps({"myst": myst, **fields}) + _CLOSE


def quote(
    row: str, column: object, value: Any, format: Format = COUNT, *, seasons: Sequence[Season] = ()
) -> str:
    """A number in a sentence. Once said, it is in values.csv and authors' pages can quote it too.

    `seasons` are the river, run and year of those whose cautions go with it, where the job's would be too many.
    """
    text = format(value)
    return _span(escape(text), value=[row, str(column), plain(value), text], seasons=plain_seasons(seasons))


def ref(name: str) -> str:
    """ "Table 5", "Figure 2" or "Equation 3" for an exhibit of this job or of its chapter."""
    return _span(f"[[{name}]]")


def cite(key: str, parenthetical: bool = False) -> str:
    return _span(f"{{cite:{'p' if parenthetical else 't'}}}`{key}`")


def italic(text: str) -> str:
    return _span(f"*{escape(text)}*")


def math(tex: str) -> str:
    """Inline TeX. Never pass it users' text."""
    return _span(f"{{math}}`{tex}`")


def to_myst(sentence: str) -> tuple[str, list[list[Any]]]:
    """The sentence as MyST, and the [row, column, value, text] of each number it quotes."""
    pieces = _SPAN.split(sentence.strip())
    spans = [json.loads(piece) for piece in pieces[1::2]]
    pieces[::2] = [escape(piece) for piece in pieces[::2]]
    pieces[1::2] = [span["myst"] for span in spans]
    return "".join(pieces), [span["value"] for span in spans if "value" in span]


def quoted_at(sentence: str) -> list[list[Any]]:
    """For each number that `to_myst` gives: how far into the MyST it ends, and its seasons."""
    found, length = [], 0
    for position, piece in enumerate(_SPAN.split(sentence.strip())):
        span = json.loads(piece) if position % 2 else {"myst": escape(piece)}
        length += len(span["myst"])
        found += [[length, span["seasons"]]] if "value" in span else []
    return found


def ranged(row: str, values: pd.Series, format: Format = COUNT) -> str:
    """ "ranged from 3 (2005) to 9 (2002)", or "was 3 (2005)" for one value. Quotes `min` and `max`."""
    known = values.dropna()
    if known.empty:
        return "could not be computed"
    low = f"{quote(row, 'min', known.min(), format)} ({known.idxmin()})"
    high = f"{quote(row, 'max', known.max(), format)} ({known.idxmax()})"
    if known.min() == known.max():
        return f"was {low}" if len(known) == 1 else f"was {quote(row, 'min', known.min(), format)} throughout"
    return f"ranged from {low} to {high}"
