"""The names that crews give to a species."""

import re
from difflib import get_close_matches
from functools import cache

from reddbook.inputs.text import fold

# A code that agencies use for different species, such as CS or CH, is in none of these lists.
_NAMES = {
    "chinook": ["king", "chn", "chin", "ck", "tshawytscha"],
    "coho": ["silver", "coh", "co", "kisutch"],
    "chum": ["dog", "chm", "cm", "keta"],
    "pink": ["humpy", "humpback", "pk", "gorbuscha"],
    "sockeye": ["red", "sock", "sk", "nerka"],
    "steelhead": ["steelheadtrout", "sth", "sthd", "stl"],
}
_SPECIES = {name: species for species, others in _NAMES.items() for name in (species, *others)}
_BESIDE_THE_NAME = re.compile(r"\b(salmon|adults?|jacks?|grilse|oncorhynchus)\b|^o\b")
_NOT_IDENTIFIED = {"u", "unk", "unkn", "unknown", "unid", "unidentified", "undetermined", "none", "?", "??"}
_MISSPELLING = 0.85  # about one letter in seven


@cache
def species_key(name: str) -> str:
    """The same for every way of writing one species, and empty for a fish that was not identified."""
    key = fold(_BESIDE_THE_NAME.sub("", name.casefold())) or fold(name)
    if key in _NOT_IDENTIFIED:
        return ""
    close = get_close_matches(key, [name for name in _NAMES if len(name) > 4], n=1, cutoff=_MISSPELLING)
    return _SPECIES.get(key, close[0] if close else key)


def is_recognized(name: str) -> bool:
    """Whether the name is one of the Pacific salmon or steelhead."""
    return species_key(name) in _NAMES
