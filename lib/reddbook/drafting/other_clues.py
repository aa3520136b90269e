"""The usual headings of the fields of ages, recruitment, cohort, forecast and otolith tables."""

from reddbook.drafting.clue import Clue

_FISH = r"( of)?( (fish|carcass(es)?|carcs?|chops?|salmon|count|chinook|seen|observed))*$"
_AGE = Clue(r"\bage\b", r"\b(known|cwt|true|fresh\w*|fw|salt\w*|sw|ocean|marine|error|err|code|id|ratio)\b")

OTHER_CLUES = {
    "read_age": _AGE,
    "read_age_years": Clue(r"\b(read\w*|scale) age\b"),
    "age_years": _AGE,
    "age_group": _AGE,
    "known_age": Clue(r"\b(known|cwt|true|tag) age\b"),
    "known_age_years": Clue(r"\b(known|cwt|true|tag) age\b"),
    "fish_count": Clue(r"^(n|count|number|freq|frequency|total)" + _FISH),
    "escapement_fish": Clue(
        r"\b(escapement|esc|spawners|estimate|abundance|annual)\b|^(total|count|fish)$",
        r"\b(se|sd|cv|var\w*|lower|upper|goal|[lu]c[il])\b",
    ),
    "standard_error": Clue(r"\b(se|std err\w*|standard error)\b"),
    "share_fraction": Clue(r"\b(share|proportion|prop|fraction|percent|pct)\b|%"),
    "harvest_fraction": Clue(r"\b(harvest|exploitation|er|hr|rate)\b"),
    "exploitation_rate": Clue(r"\b(harvest|exploitation|er)\b"),
    "fish": Clue(
        r"^(total |terminal )?(returns?|run( size)?|count|number|fish|escapement)$|^(fish|sample|otolith) (id|no|number|#)$"
    ),
    "sr8786": Clue(r"87.*86|\bsr\b.*ratio", r"\b(se|sd|lower|upper|min|max|err\w*)\b"),
    "radius": Clue(r"\b(radius|distance|dist|microns?)\b"),
}
