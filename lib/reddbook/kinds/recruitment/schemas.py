"""The input tables of a recruitment chapter."""

from dataclasses import replace

from reddbook.inputs.broods import BROOD_YEAR, RETURN_YEAR, with_years_of_return
from reddbook.inputs.european_ages import with_european_ages
from reddbook.inputs.grandtab import GRANDTAB
from reddbook.inputs.marked_years import with_marked_years
from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema, with_roles
from reddbook.kinds.recruitment.settings import OLDEST, YOUNGEST

_SEASON = [RIVER, RUN, YEAR]
_SEASON_OR_BROOD = [RIVER, RUN, RETURN_YEAR, BROOD_YEAR]
_AGE = Field("age", "integer", minimum=YOUNGEST, maximum=OLDEST, aliases=["age class", "total age"])
_KEY = ["river", "run", "year"]
_HARVEST = Field("harvest_fraction", "proportion", aliases=["harvest_rate", "rate"])
_AGE_GROUPS = {str(age): [f"age{age}", f"age{age}_plus"] for age in range(YOUNGEST, OLDEST + 1)}
_AGE_GROUPS["2"] += ["jacks", "grilse"]
_AGE_GROUPS["3"] += ["adults"]
_AGE_PAIRS = {str(age): [f"{age}:{age - 1}"] for age in range(YOUNGEST + 1, OLDEST + 1)}

_TABLES = {
    "escapement": Schema(
        [
            *_SEASON_OR_BROOD,
            Field("escapement_fish", "number", blank=True, minimum=0, aliases=["escapement"]),
            Field("standard_error", "number", optional=True, blank=True, minimum=0, aliases=["se"]),
        ],
        key=_KEY,
        tallies=["escapement_fish"],
        # A brood table gives each brood's parents, which returned in the brood year itself.
        completed=lambda rows: with_years_of_return(rows, 0),
    ),
    "returns": Schema(
        [*_SEASON_OR_BROOD, _AGE, Field("fish", "number", blank=True, minimum=0, aliases=["returns"])],
        key=[*_KEY, "age"],
        tallies=["fish"],
        completed=lambda rows: with_years_of_return(rows, rows["age"]),
    ),
    # Its rows name no species. `sources.takes_grandtab` keeps them from any but Chinook.
    "grandtab": replace(GRANDTAB, shared_by=["species"]),
    "survey_effort": Schema(
        [
            *_SEASON,
            Field("surveys_count", "count", blank=True, aliases=["surveys"]),
            Field("tags_recovered_fraction", "proportion", blank=True, aliases=["recovery_rate"]),
        ],
        key=_KEY,
        shared_by=["run"],  # one survey may cover all of a river's runs
    ),
    "age_composition": Schema(
        [
            *_SEASON_OR_BROOD,
            replace(_AGE, name="age_years", aliases=["age"]),
            Field("share_fraction", "proportion", blank=True, aliases=["share", "proportion"]),
        ],
        key=[*_KEY, "age_years"],
        completed=lambda rows: with_years_of_return(rows, rows["age_years"]),
    ),
    "age_samples": Schema(
        [
            *_SEASON,
            Field("sex", "code", optional=True, codes={"male": ["m"], "female": ["f"], "unknown": ["u"]}),
            Field("measured_fish", "count", blank=True, aliases=["measured"]),
            Field("adult_scales_count", "count", blank=True, aliases=["adult_scales"]),
            Field("age2_nadir_cm", "length", optional=True, blank=True, aliases=["nadir"]),
        ],
        key=[*_KEY, "sex"],
    ),
    "harvest_rates": Schema(
        [
            *_SEASON_OR_BROOD,
            Field("age_group", "code", codes=_AGE_GROUPS, aliases=["age"]),
            Field("fishery", "text", optional=True),
            _HARVEST,
        ],
        key=[*_KEY, "age_group", "fishery"],
        required=True,
        completed=lambda rows: with_years_of_return(rows, rows["age_group"].astype(int)),
    ),
    "cohort_age_ratios": Schema(
        [
            Field("population", "text"),
            Field("brood_year", "integer", minimum=1800, maximum=2200),
            Field("age_pair", "code", codes=_AGE_PAIRS, aliases=["age"]),
            Field("abundance_ratio", "number", blank=True, minimum=0, aliases=["ratio"]),
        ],
        key=["population", "brood_year", "age_pair"],
    ),
    "harvest_indices": Schema([Field("series", "text"), YEAR, _HARVEST], key=["series", "year"]),
}
_TABLES |= {
    "escapement": with_marked_years(_TABLES["escapement"]),
    "returns": with_european_ages(_TABLES["returns"], "age"),
    "age_composition": with_european_ages(_TABLES["age_composition"], "age_years"),
    "harvest_rates": with_european_ages(_TABLES["harvest_rates"], "age_group", adds=False),
}
SCHEMAS = with_roles(
    _TABLES, list_seasons=["age_composition", "returns"], shared_within_species=["harvest_rates"]
)
