"""The input tables of a forecast chapter."""

from reddbook.inputs.broods import BROOD_YEAR, RETURN_YEAR, with_years_of_return
from reddbook.inputs.european_ages import with_european_ages
from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema, with_roles

OLDEST_AGE = 9
PARAMETERS = (
    "release",
    "first-year-survival",
    "productivity",
    "survival",
    "maturation",
    "past-impact-rate",
    "impact-fraction",
)
RATE_NUMBERS = ("value", "mean", "sd", "shape1", "shape2", "shape", "rate")
_SEASON = ("river", "run", "year")


_TABLES = {
    "returns": Schema(
        [
            RIVER,
            RUN,
            RETURN_YEAR,
            BROOD_YEAR,
            Field("age", "integer", minimum=1, maximum=OLDEST_AGE, aliases=["age class", "total age"]),
            Field("fish", "number", blank=True, minimum=0, aliases=["returns", "spawners"]),
        ],
        key=[*_SEASON, "age"],
        tallies=["fish"],
        completed=lambda rows: with_years_of_return(rows, rows["age"]),
    ),
    "abundance": Schema(
        [RIVER, RUN, YEAR, Field("abundance", "number", blank=True, minimum=0)],
        key=_SEASON,
        tallies=["abundance"],
    ),
    "exploitation_rates": Schema(
        [RIVER, RUN, YEAR, Field("exploitation_rate", "proportion", blank=True)], key=_SEASON
    ),
    "vital_rates": Schema(
        [
            Field("parameter", "code", codes=dict.fromkeys(PARAMETERS, ())),
            Field(
                "origin",
                "code",
                optional=True,
                blank=True,
                codes={"hatchery": (), "natural": ["wild"], "both": ()},
            ),
            Field("age", "integer", blank=True, minimum=1, maximum=OLDEST_AGE),
            Field(
                "distribution",
                "code",
                optional=True,
                blank=True,
                codes=dict.fromkeys(("fixed", "beta", "gamma"), ()),
            ),
            *(Field(name, "number", optional=True, blank=True, minimum=0) for name in RATE_NUMBERS),
            Field("basis", "text", optional=True, blank=True),
        ]
    ),
}
_TABLES["returns"] = with_european_ages(_TABLES["returns"], "age")
_TABLES["vital_rates"] = with_european_ages(_TABLES["vital_rates"], "age", adds=False)
SCHEMAS = with_roles(_TABLES, list_seasons=["returns"], shared_within_species=["exploitation_rates"])
