"""Whether two names are likely to be two ways of writing one place."""

import re
from difflib import SequenceMatcher

_SHORT = {
    "cr": "creek",
    "ck": "creek",
    "crk": "creek",
    "r": "river",
    "riv": "river",
    "rv": "river",
    "fk": "fork",
}
_WATERS = ("creek", "river")
_SHORTEST_WORD = 4  # NF and SF are one letter apart, and are two places


def _words(name: str) -> list[str]:
    return [_SHORT.get(word, word) for word in re.findall(r"[^\W_]+", name.casefold())]


def _is_a_slip(one: str, other: str) -> bool:
    """One letter added, dropped or changed, or two swapped."""
    if max(len(one), len(other)) < _SHORTEST_WORD or re.search(r"\d", one + other):
        return False
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return max(len(one), len(other)) - shared <= 1 and one[0] == other[0]


def are_alike(one: str, other: str) -> bool:
    """
    Examples
    --------
    >>> are_alike("Mill Cr.", "Mill Creek"), are_alike("North Fork", "South Fork")
    (True, False)
    """
    longer, shorter = sorted((_words(one), _words(other)), key=len, reverse=True)
    if len(longer) > len(shorter):
        return longer[:-1] == shorter and longer[-1] in _WATERS
    differing = [pair for pair in zip(longer, shorter, strict=True) if pair[0] != pair[1]]
    return not differing or (len(differing) == 1 and _is_a_slip(*differing[0]))
