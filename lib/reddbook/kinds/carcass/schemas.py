"""The input tables of a carcass chapter."""

from reddbook.inputs.schema import RIVER, RUN, YEAR, Field, Schema

GROUPS = {
    "adult-female": "Adult females",
    "adult-male": "Adult males",
    "unknown-sex": "Unknown sex",
    "jack": "Jacks",
}
_GROUP = Field("group", "code", codes={code: [label] for code, label in GROUPS.items()})
_TAG_WEEK, _RECOVERY_WEEK = Field("tag_week", "count"), Field("recovery_week", "count")
_RECOVERED = Field("recovered_count", "count")


def _by_season(key: list[Field], values: list[Field], required: bool = False) -> Schema:
    key = [RIVER, RUN, YEAR, *key]
    return Schema([*key, *values], [field.name for field in key], required)


SCHEMAS = {
    "weekly_counts": _by_season(
        [Field("survey_week", "count")],
        [
            Field("calendar_week", "integer", optional=True, minimum=1, maximum=53),
            Field("captured_count", "count"),
            Field("tagged_count", "count"),
        ],
        required=True,
    ),
    "recoveries": _by_season([_TAG_WEEK, _RECOVERY_WEEK], [_RECOVERED], required=True),
    "recoveries_unknown_tag_week": _by_season([], [_RECOVERED]),
    "add_ons": _by_season([], [Field("add_on_fish", "number", minimum=0)]),
    "reaches": Schema(
        [
            RIVER,
            Field("reach", "text"),
            Field("upstream_rkm", "number"),
            Field("downstream_rkm", "number"),
            Field("upstream_landmark", "text", optional=True, blank=True),
        ],
        key=["river", "reach"],
    ),
    "spawning_conditions": Schema(
        [Field("condition", "text"), Field("female", "text", blank=True), Field("male", "text", blank=True)],
        key=["condition"],
    ),
    "captures_by_sex": _by_season(
        [Field("survey_week", "count"), _GROUP, Field("tagged", "boolean")],
        [Field("survey_dates", "text", optional=True, blank=True), Field("carcass_count", "count")],
    ),
    "recoveries_by_size": _by_season(
        [_TAG_WEEK, _RECOVERY_WEEK, Field("size_class", "code", codes={"adult": [], "jack": ["grilse"]})],
        [_RECOVERED],
    ),
    "length_summaries": _by_season(
        [_GROUP],
        [
            Field("measured_count", "count"),
            Field("mean_fork_length_cm", "number", blank=True, minimum=0, maximum=200),
            Field("sd_fork_length_cm", "number", blank=True, minimum=0),
        ],
    ),
    "length_sample_sizes": _by_season([_GROUP], [Field("measured_count", "count")]),
    "jack_cutoffs": _by_season([], [Field("jack_max_fork_length_cm", "number", minimum=0, maximum=200)]),
    "age_proportions": _by_season(
        [Field("age_years", "integer", minimum=2, maximum=9)], [Field("proportion", "proportion")]
    ),
    "ad_clips": _by_season(
        [],
        [
            Field("ad_clipped_count", "number", minimum=0),
            Field("bank_expanded", "boolean", optional=True, blank=True),
            Field("cwt_recovered_count", "count", optional=True, blank=True),
            Field("hatchery_clip_proportion", "proportion", minimum=0.0001),
        ],
    ),
    "spawned_females": _by_season(
        [],
        [
            Field("fully_spawned_fish", "number", minimum=0),
            Field("partially_spawned_fish", "number", minimum=0),
        ],
    ),
    "redds": _by_season([], [Field("redd_count", "count")]),
    "basin_shares": _by_season([Field("scale", "text")], [Field("proportion", "proportion")]),
}
