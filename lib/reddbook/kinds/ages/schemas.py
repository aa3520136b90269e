"""The input tables of an ages chapter."""

from dataclasses import replace

from reddbook.inputs.european_ages import with_european_ages
from reddbook.inputs.marked_years import with_marked_years
from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema, with_roles
from reddbook.inputs.unread import Telltale, read_as
from reddbook.kinds.ages.settings import OLDEST

AREAS = {"hatchery": "Hatcheries", "natural": "Natural areas"}

_SEASON = [RIVER, RUN, replace(YEAR, aliases=["run year", "return year", "sample year"])]
_READ = Field("read_age_years", "integer", minimum=1, maximum=OLDEST, aliases=["read age", "reader age"])
_KNOWN = replace(_READ, name="known_age_years", aliases=["known age", "cwt age"])
_FISH = Field("fish_count", "count", aliases=["count"])
_ALIKE = replace(_FISH, optional=True, maximum=10_000)  # fish that share a row
_STRATUM = Field("stratum", "text", optional=True, blank=True)
_SEX = Field(
    "sex",
    "code",
    optional=True,
    blank=True,
    codes={"male": ["m"], "female": ["f"], "unknown": ["u", "unk", "?"]},
)
_LENGTH = Field(
    "fork_length",
    "length",
    blank=True,
    minimum=10,
    maximum=200,
    aliases=[f"{name} {unit}" for name in ("fork length", "fl") for unit in ("mm", "cm")] + ["fl"],
)
_KNOWN_AGES = Telltale(
    "ages known from tags",
    lambda column: column.is_headed(r"\b(known|true|cwt|tag) age\b") and any(column.numbers),
    read_as("known_age"),
    ("known_age",),
)


def _by_season(key: list[Field], values: list[Field]) -> Schema:
    tallies = [field.name for field in values if field.adds]
    return Schema([*_SEASON, *key, *values], [field.name for field in [*_SEASON, *key]], tallies=tallies)


_TABLES = {
    "scales": Schema(
        [
            *_SEASON,
            # Agency exports write 0 for a fish with no age.
            Field("read_age", "count", blank=True, maximum=OLDEST, aliases=["reader age", "scale age"]),
            Field("known_age", "count", optional=True, blank=True, maximum=OLDEST, aliases=["cwt age"]),
            Field("supplemental", "boolean", optional=True, blank=True, aliases=["supplement"]),
            _SEX,
            replace(_LENGTH, optional=True),
            _ALIKE,
        ],
        tallies=["fish_count"],
        one_each=True,
        telltales=[_KNOWN_AGES],
    ),
    "scale_reads": _by_season([_READ], [_FISH]),
    "validation_matrices": _by_season([_KNOWN, _READ], [_FISH]),
    # No key, so that it may have a row for each fish.
    "cwt_recoveries": Schema(
        [
            *_SEASON,
            _STRATUM,
            replace(_READ, name="age_years", aliases=["age"]),
            Field("scale_sampled", "boolean", optional=True),
            _FISH,
        ],
        tallies=["fish_count"],
    ),
    "expansion_factors": _by_season([_STRATUM], [Field("expansion_factor", "number", blank=True, minimum=1)]),
    "escapement": _by_season(
        [
            Field(
                "size_class",
                "code",
                optional=True,
                blank=True,
                codes={"grilse": ["jack", "jacks"], "adult": ["adults"]},
            )
        ],
        [
            Field("escapement_fish", "number", minimum=0, aliases=["escapement"]),
            Field("standard_error", "number", optional=True, blank=True, minimum=0),
        ],
    ),
    "populations": Schema(
        [
            replace(RIVER, optional=False),
            RUN,
            Field("area_type", "code", optional=True, codes={code: [name] for code, name in AREAS.items()}),
            *(
                Field(name, "text", optional=True, blank=True)
                for name in ("population", "group", "scale_source", "validation_source")
            ),
        ],
        key=["river", "run"],
    ),
    "lengths": Schema([*_SEASON, _SEX, _LENGTH, _ALIKE], tallies=["fish_count"], one_each=True),
}
_AGES = {
    "scales": ["read_age", "known_age"],
    "scale_reads": ["read_age_years"],
    "validation_matrices": ["read_age_years", "known_age_years"],
    "cwt_recoveries": ["age_years"],
}
_TABLES |= {name: with_european_ages(_TABLES[name], *ages) for name, ages in _AGES.items()}
_TABLES["escapement"] = with_marked_years(_TABLES["escapement"])
SCHEMAS = with_roles(
    _TABLES,
    list_seasons=["scales", "scale_reads", "lengths"],
    shared=["populations"],
    shared_within_species=["validation_matrices", "expansion_factors"],
)
