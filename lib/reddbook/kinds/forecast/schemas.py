"""The input tables of a forecast chapter."""

from dataclasses import replace

import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.schema import FILE, RIVER, RUN, YEAR, Field, Schema, row_problems, with_roles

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


def _with_years_of_return(rows: pd.DataFrame) -> pd.DataFrame:
    """In a table by brood, a year in the file's name is no year of return."""
    of_return = rows["brood_year"] + rows["age"]
    years, implied = (each.groupby(rows[FILE]).transform("nunique") for each in (rows["year"], of_return))
    rows = rows.assign(year=rows["year"].mask((years == 1) & (implied > 1)).fillna(of_return))
    remedy = "Give the year of return or the brood year, as in 'columns: {year: HEADING}' or 'columns: {brood_year: HEADING}'."
    if problems := row_problems(
        rows[rows["year"].isna()].drop_duplicates(FILE), "year", "Has no year.", remedy
    ):
        raise InputError(*problems)
    return rows.astype({"year": "int64"})


_TABLES = {
    "returns": Schema(
        [
            RIVER,
            RUN,
            replace(YEAR, optional=True, aliases=["run year", "return year"]),
            replace(YEAR, name="brood_year", optional=True, blank=True, from_name=False, aliases=["brood"]),
            Field("age", "integer", minimum=1, maximum=OLDEST_AGE),
            Field("fish", "number", blank=True, minimum=0, aliases=["returns", "spawners"]),
        ],
        key=[*_SEASON, "age"],
        tallies=["fish"],
        completed=_with_years_of_return,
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
SCHEMAS = with_roles(_TABLES, list_seasons=["returns"], shared_within_species=["exploitation_rates"])
