"""The usual headings of the fields of ages, recruitment, cohort, forecast and otolith tables."""

from reddbook.drafting.clue import Clue

OF_FISH = r"( of)?( (fish|carcass(es)?|carcs?|chops?|salmon|count|chinook|seen|observed))*$"
AGE = Clue(
    r"\bage\b", r"\b(known|cwt|true|fresh\w*|fw|salt\w*|sw|ocean|marine|sea|error|err|code|id|ratio)\b"
)
_SHARE = r"(ratio|share|prop\w*|fraction|percent|pct|%)"

OTHER_CLUES = {
    "read_age": AGE,
    "read_age_years": AGE,
    "freshwater_age": Clue(r"\b(fresh\w*|fw)( water)? age\b|\bage (fresh\w*|fw)\b"),
    "ocean_age": Clue(
        r"\b(ocean|salt\w*|sw|marine|sea)( water)? age\b|\bage (ocean|salt\w*|sw|marine|sea)\b"
    ),
    "age_years": AGE,
    "age_group": AGE,
    "known_age": Clue(r"\b(known|cwt|true|tag) age\b"),
    "known_age_years": Clue(r"\b(known|cwt|true|tag) age\b"),
    "fish_count": Clue(r"^(n|count|number|freq|frequency|total)" + OF_FISH),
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
        r"|\b(escapement|spawners|terminal run)\b|^annual$",
        r"\b(y|yr|year|se|sd|cv|lower|upper|goal|[lu]c[il])\b",
    ),
    "sr8786": Clue(r"87.*86|\bsr\b.*ratio", r"\b(se|sd|lower|upper|min|max|err\w*)\b"),
    "sr8786_lower": Clue(r"\b(min|minimum|lower|low)\b"),
    "sr8786_upper": Clue(r"\b(max|maximum|upper|high)\b"),
    "radius": Clue(r"\b(radius|distance|dist|microns?)\b", r"\b(between|width|spacing)\b"),
    "female_share": Clue(rf"^{_SHARE} (f|females?)$|^(f|females?) {_SHARE}$"),
    "tag_code": Clue(r"^(cwt|tag) ?code$|\btag code\b"),
}
