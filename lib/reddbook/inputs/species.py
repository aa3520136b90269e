"""The names that crews give to a species."""

import re
from difflib import get_close_matches
from functools import cache

from reddbook.inputs.text import fold

# A code that agencies use for different species, such as CS or CH, is in none of these lists.
_NAMES = {
    "chinook": ["king", "chn", "chin", "chk", "chnk", "ck", "cn", "tshawytscha"],
    "coho": ["silver", "coh", "co", "kisutch"],
    "chum": ["dog", "chm", "cm", "keta"],
    "pink": ["humpy", "humpies", "humpback", "pk", "gorbuscha"],
    "sockeye": ["red", "sock", "sk", "nerka"],
    "steelhead": ["steelheadtrout", "sth", "sthd", "stl", "stlhd"],
}
_SPECIES = {name: species for species, others in _NAMES.items() for name in (species, *others)}
_PART_OF_THE_NAME = re.compile(r"\b(salmon|oncorhynchus)\b|^o\b")
_SORT_OF_FISH = re.compile(
    r"\b(adult|jack|grilse|male|female|wild|natural|hatchery|(?:ad\W?|un)?clip(?:ped)?|(?:un)?marked)s?\b"
)
_NOT_IDENTIFIED = {"u", "unk", "unkn", "unknown", "unid", "unidentified", "undetermined", "none", "ditto"}
_NO_FISH = re.compile(r"no(fish|carcass|salmon)")
DITTO = ['"', "''", "\u3003", "\u201d", "\u201c", "ditto", "Ditto", "same", "Same"]
_MISSPELLING = 0.85  # about one letter in seven


@cache
def species_key(name: str) -> str:
    """The same for every way of writing one species, and empty for a fish that was not identified."""
    bare = _SORT_OF_FISH.sub("", _PART_OF_THE_NAME.sub("", name.casefold()))
    key = fold(bare if re.search(r"[^\W_]", bare) else name)
    # With no letter or digit it is a question mark or a ditto mark.
    if key in _NOT_IDENTIFIED or _NO_FISH.match(fold(name)) or not key.isalnum():
        return ""
    close = get_close_matches(key, [name for name in _NAMES if len(name) > 4], n=1, cutoff=_MISSPELLING)
    singular = key.removesuffix("s") if len(key) > 3 else key
    return _SPECIES.get(key) or _SPECIES.get(singular) or (close[0] if close else key)


def is_recognized(name: str) -> bool:
    """Whether the name is one of the Pacific salmon or steelhead."""
    return species_key(name) in _NAMES


@cache
def label_key(name: str) -> str:
    """Like `species_key`, but "Chinook jack" and "wild Chinook" are not "Chinook"."""
    if not is_recognized(name):
        return fold(name)
    return " ".join([species_key(name), *sorted(map(fold, _SORT_OF_FISH.findall(name.casefold())))])


def printed_name(name: str) -> str:
    """A book says "coho" where a crew wrote "CO" or "silver"."""
    if not is_recognized(name) or name == species_key(name).capitalize():
        return name
    return species_key(name).replace("chinook", "Chinook")


def without_run(name: str, run: str) -> str:
    """In a chapter of the fall run, "Fall Chinook" is Chinook."""
    bare = re.sub(rf"\b{re.escape(run)}\b(\W*run\b)?", "", name, flags=re.IGNORECASE)
    return printed_name(bare) if bare != name and is_recognized(bare) else name
