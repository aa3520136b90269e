"""The input tables of an otolith chapter. Radii are microns from the core."""

from dataclasses import replace

from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema, with_roles

ORIGINS = ("natural", "hatchery")
# No salmon otolith has a radius of a centimeter.
_LARGEST = 10_000

_FISH = Field("fish", "tag", aliases=["fish_id", "sample_id", "otolith_id"])
_YEAR = replace(YEAR, aliases=["escapement_year", "return_year"])
_RADIUS = Field("radius", "number", aliases=["radius_um", "distance_um"], minimum=0, maximum=_LARGEST)

_TABLES = {
    "spots": Schema(
        [
            RIVER,
            RUN,
            _YEAR,
            _FISH,
            Field("origin", "code", codes={"natural": ["n", "wild", "w"], "hatchery": ["h"]}),
            _RADIUS,
            # An impossible ratio is a failed spot, for the data checks; it does not stop the build.
            Field("sr8786", "number", blank=True, aliases=["87Sr/86Sr", "ratio"]),
            Field("voltage", "number", optional=True, blank=True, aliases=["srv", "sr_voltage"], minimum=0),
            Field("drop_voltage", "boolean", optional=True, blank=True),
        ],
        required=True,
        lists_unused=True,
        identity=["fish"],
    ),
    "isoscape": Schema(
        [
            Field("region", "text"),
            Field("sr8786_lower", "number", blank=True, minimum=0.6, maximum=1),
            Field("sr8786_upper", "number", blank=True, minimum=0.6, maximum=1),
        ],
        key=["region"],
        required=True,
    ),
    "breakpoints": Schema([_FISH, _RADIUS], key=["fish"]),
    "increments": Schema(
        [
            _YEAR,
            _FISH,
            Field("day", "count", aliases=["increment"], maximum=2000),
            _RADIUS,
            Field("angle", "number", optional=True, blank=True, minimum=-60, maximum=60),
        ]
    ),
    "hydrology": Schema(
        [
            RIVER,
            RUN,
            _YEAR,
            replace(YEAR, name="brood_year", optional=True, blank=True, from_name=False),
            replace(YEAR, name="migrant_year", optional=True, blank=True, from_name=False),
            Field("start_flow_month", "integer", optional=True, blank=True, minimum=1, maximum=12),
            Field("start_flow_day", "integer", optional=True, blank=True, minimum=1, maximum=31),
            Field("peak_flow_cfs", "number", optional=True, blank=True, minimum=0),
            Field("mean_flow_cfs", "number", optional=True, blank=True, minimum=0),
            Field("water_year_type", "text", optional=True, blank=True),
        ],
        key=["river", "run", "year"],
        lists_unused=True,
    ),
}
# Increments and breakpoints need name no stock, since each row goes to the stock of its fish.
SCHEMAS = with_roles(
    _TABLES, list_seasons=["spots"], shared=["isoscape", "hydrology", "breakpoints", "increments"]
)
