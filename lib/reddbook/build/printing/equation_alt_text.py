"""An equation in words, for screen readers."""

from typing import Any

from latex2mathml.converter import convert
from lxml import etree

_SYMBOLS = {
    "=": "equals",
    "+": "plus",
    "−": "minus",
    "-": "minus",
    "±": "plus or minus",
    "×": "times",
    "·": "times",
    "⋅": "times",
    "/": "divided by",
    "(": "open bracket",
    ")": "close bracket",
    "[": "open bracket",
    "]": "close bracket",
    "∑": "the sum",
    "∏": "the product",
    "<": "is less than",
    ">": "is greater than",
    "≤": "is at most",
    "≥": "is at least",
    "≈": "is about",
    "~": "is distributed as",
    "∼": "is distributed as",
    "∣": "given",
    "^": "hat",
    "¯": "bar",
    "―": "bar",
}
_PHRASES = {
    "mfrac": "the fraction {0} over {1}, end of fraction,",
    "msub": "{0} sub {1}",
    "msup": "{0} to the power {1},",
    "msubsup": "{0} sub {1} to the power {2},",
}
_LIMITS = {2: "{0} over {1} of", 3: "{0} from {1} to {2} of"}


def _words(node: Any) -> str:
    tag, parts = etree.QName(node).localname, [_words(child) for child in node]
    if not parts:
        text = (node.text or "").strip()
        return _SYMBOLS.get(text, text)
    if parts[0] in ("the sum", "the product") and tag != "mrow" and len(parts) in _LIMITS:
        return _LIMITS[len(parts)].format(*parts)
    if tag == "msup" and parts[1:] == ["2"]:
        return f"{parts[0]} squared"
    if tag == "msqrt":
        return f"the square root of {' '.join(parts)}, end of root,"
    return _PHRASES[tag].format(*parts, "", "") if tag in _PHRASES else " ".join(parts)


def in_words(tex: str) -> str:
    tree = etree.fromstring(convert(tex), etree.XMLParser(recover=True))
    return " ".join(_words(tree).replace(",,", ",").split()).rstrip(",") or tex
