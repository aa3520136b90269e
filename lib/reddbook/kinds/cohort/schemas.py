"""The input tables of a cohort chapter."""

from dataclasses import replace

from reddbook.inputs import rmis
from reddbook.inputs.schema import YEAR, Field, Schema, with_roles
from reddbook.kinds.cohort.settings import OLDEST

# The name under which expanded tables may give the total of every hatchery.
ALL = "all"

_YEAR = replace(YEAR, aliases=["run_year"])
_BROOD = Field("brood_year", "integer", minimum=1900, maximum=2200)
_AGE = Field("age", "integer", minimum=0, maximum=OLDEST)
_MONTH = Field("month", "integer", minimum=1, maximum=12)
_HATCHERY = Field("hatchery", "text", optional=True, aliases=["hatchery_location_name"])
_SITE = Field("site", "text", optional=True, aliases=["river"])
_MEAN = Field("mean", "number", minimum=0)
_SD = Field("sd", "number", optional=True, minimum=0)
_FATE = Field("fate", "code", codes={"spawning-ground": [], "hatchery": [], "river-harvest": []})
_FISHING = [_YEAR, Field("fishery", "integer"), Field("area", "text", aliases=["location"]), _MONTH]
_FISHING_KEY = [field.name for field in _FISHING]
_ESCAPEMENT = Schema(
    [_YEAR, _SITE, Field("fish", "number", minimum=0, aliases=["count"])], ["year", "site"], tallies=["fish"]
)

_TABLES = {
    "releases": rmis.RELEASES,
    "recoveries": rmis.RECOVERIES,
    "survey_tags": Schema(
        [
            _BROOD,
            _AGE,
            _HATCHERY,
            _SITE,
            Field("sampling_expansion", "number", minimum=1),
            Field("tagging_expansion", "number", minimum=1),
            rmis.SEX,
        ],
        one_each=True,
    ),
    "site_areas": Schema(
        [
            Field("sampling_agency", "text", optional=True, blank=True, aliases=["agency"]),
            Field("sampling_site", "tag"),
            Field("area", "text", aliases=["location"]),
        ]
    ),
    "size_limits": Schema([*_FISHING, Field("limit", "length", minimum=0)], _FISHING_KEY),
    "release_mortality": Schema([*_FISHING, Field("rate", "proportion")], _FISHING_KEY),
    "size_at_age": Schema(
        [_AGE, _MONTH, Field("mean", "length", minimum=1), Field("sd", "length", minimum=0.01)],
        ["age", "month"],
    ),
    "expanded_releases": Schema([_HATCHERY, _BROOD, Field("released", "count")]),
    "expanded_returns": Schema(
        [_HATCHERY, _BROOD, _AGE, _FATE, _MEAN, _SD], ["hatchery", "brood_year", "age", "fate"]
    ),
    "expanded_impacts": Schema(
        [
            _HATCHERY,
            _BROOD,
            replace(_AGE, name="years_since_brood", aliases=["calendar_age"]),
            _MONTH,
            _MEAN,
            _SD,
        ],
        ["hatchery", "brood_year", "years_since_brood", "month"],
    ),
    "expanded_at_sites": Schema(
        [_YEAR, _SITE, _AGE, _FATE, _MEAN, _SD, Field("tagged", "number", minimum=0)],
        ["year", "site", "age", "fate"],
    ),
    "river_escapement": _ESCAPEMENT,
    "hatchery_escapement": _ESCAPEMENT,
    "natural_shares": Schema(
        [_YEAR, Field("site", "text"), Field("natural_share", "proportion")], ["year", "site"]
    ),
    "sex_ratios": Schema([_YEAR, Field("female_share", "proportion")], ["year"]),
    "scales": Schema(
        [
            _YEAR,
            _SITE,
            replace(_AGE, name="read_age", blank=True),
            replace(_AGE, name="known_age", blank=True, optional=True),
            Field("tag_code", "text", optional=True, blank=True),
            Field("supplement", "boolean", optional=True, blank=True),
            rmis.SEX,
        ],
        one_each=True,
    ),
    "abundance_index": Schema(
        [
            _YEAR,
            Field("index", "number", minimum=0),
            Field("ocean_harvest", "number", optional=True, blank=True, minimum=0),
            Field("exploitation_percent", "number", optional=True, blank=True, minimum=0, maximum=100),
        ],
        ["year"],
    ),
}
# A port is in the same area for every species, but size limits and release mortality differ among them.
# A recovery is offered to every species, and its tag code decides.
SCHEMAS = with_roles(
    _TABLES,
    list_seasons=["releases", "expanded_releases", "expanded_returns"],
    shared=["site_areas", "recoveries"],
)
