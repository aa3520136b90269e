"""The input tables of a weir chapter."""

from reddbook.inputs.gauges import GAUGES
from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema, with_roles
from reddbook.kinds.weir.count_files import COUNTS
from reddbook.kinds.weir.fish_lists import FISH
from reddbook.kinds.weir.station_logs import EVENTS, OUTAGES


def _amount(name: str) -> Field:
    return Field(name, "number", optional=True, blank=True, minimum=0)


_SEASON = [RIVER, RUN, YEAR]
_KEY = [field.name for field in _SEASON]

_TABLES = {
    "counts": COUNTS,
    "fish": FISH,
    "outages": OUTAGES,
    "season_counts": Schema(
        [*_SEASON, Field("count", "number", minimum=0), _amount("filled"), _amount("filled_se")],
        _KEY,
        tallies=["count"],
    ),
    "trap_checks": Schema(
        [
            RIVER,
            Field("date", "date", aliases=["start date"]),
            Field("counter", "count", aliases=["counter fish"]),
            Field("trap", "count", aliases=["trap fish"]),
            _amount("hours"),
            _amount("turbidity_start"),
            _amount("turbidity_end"),
        ]
    ),
    "gauges": GAUGES,
    "flow_events": EVENTS,
    "survey_estimates": Schema(
        [*_SEASON, Field("escapement_fish", "number", minimum=0), _amount("standard_error")],
        _KEY,
        tallies=["escapement_fish"],
    ),
    "survey_tags": Schema([*_SEASON, Field("recovered_fish", "count")], _KEY),
    "survey_counts": Schema(
        [*_SEASON, Field("item", "text"), Field("total_count", "count")], [*_KEY, "item"]
    ),
    "survey_weeks": Schema(
        [
            *_SEASON,
            Field("week", "count"),
            Field("start_date", "date", optional=True),
            _amount("live_fish"),
            _amount("estimate_fish"),
            _amount("recovered_fish"),
        ],
        [*_KEY, "week"],
    ),
}
SCHEMAS = with_roles(
    _TABLES,
    list_seasons=["counts", "fish", "season_counts"],
    shared=["outages", "gauges", "flow_events"],
    shared_within_species=["trap_checks"],
)
