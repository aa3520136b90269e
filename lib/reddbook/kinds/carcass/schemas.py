"""The input tables of a carcass chapter."""

from dataclasses import replace
from typing import Any, get_args

import pandas as pd

from reddbook.inputs import escapemr
from reddbook.inputs.schema import FILE, RIVER, RUN, YEAR, Field, FieldType, Schema, with_roles
from reddbook.kinds.carcass.settings import Condition
from reddbook.kinds.carcass.telltales import OF_ENCOUNTERS

GROUPS = {
    "adult-female": "Adult females",
    "adult-male": "Adult males",
    "unknown-sex": "Unknown sex",
    "jack": "Jacks",
}
SPAWNED = {"spawned": "Fully spawned", "partial": "Partly spawned", "unspawned": "Unspawned"}
_GROUP = Field("group", "code", codes={code: [label] for code, label in GROUPS.items()})
_TAG_WEEK, _RECOVERY_WEEK = Field("tag_week", "count"), Field("recovery_week", "count")
_RECOVERED = Field("recovered_count", "count")


def _by_season(key: list[Field], values: list[Field], tally: str = "") -> Schema:
    key = [RIVER, RUN, YEAR, *key]
    return Schema([*key, *values], [field.name for field in key], tallies=[tally] if tally else [])


def _maybe(name: str, type: FieldType, *aliases: str, **more: Any) -> Field:
    return Field(name, type, optional=True, blank=True, aliases=aliases, **more)


CONDITIONS: tuple[str, ...] = get_args(Condition)
RECAPTURE_TAGS = ("recapture_tag", "recapture_tag_2", "recapture_tag_3", "chop_tag")
NO_TAG_WORDS = ("NONE", "NOTAG", "NO", "N", "NT", "UNTAGGED", "UNMARKED", "NIL", "CHOP", "CHOPPED", "PITCHED")
_MOST_SIGHTINGS = 5  # of a tag whose number really is 0
_UNKNOWN = ["u", "uk", "unk", "?"]
# A season can come from the dates, and so can the survey periods.
_WHEN = [RIVER, RUN, replace(YEAR, optional=True), _maybe("date", "date", "survey_date")]
_PERIOD = _maybe("period", "integer", "survey_week", "week", "period_or_week")
_REACH = _maybe("reach", "text", "section", "river_section")
_CONDITION_ALIASES = {"flow": ["flow_cfs"]}
_CONDITION_FIELDS = [_maybe(name, "number", *_CONDITION_ALIASES.get(name, [])) for name in CONDITIONS]
_ACTIONS = {
    "tag": ["t", "tagged"],
    "recapture": ["r", "recap", "recaptured", "recovery"],
    "chop": ["c", "chopped"],
    "unretrieved": ["unretrievable"],
    "none": ["no fish"],
    "new": [],
    "seen": [],
    "seen-and-chopped": [],
}
_UNSORTED = ("new", "seen", "seen-and-chopped")
_LONGEST_TAG_LIFE_DAYS = 120  # after this, the number is being used again in another season
_ENCOUNTER = [
    _maybe("action", "code", "disposition", codes=_ACTIONS),
    _maybe("tag", "tag", "tag_id", "tag_number", "disc_tag"),
    _maybe("second_tag", "tag"),
    _maybe("recapture_tag", "tag", "recap", "recap_tag"),
    *(_maybe(name, "tag") for name in RECAPTURE_TAGS[1:]),
    _maybe("fate", "code", codes={"released": ["r", "release"], "chopped": ["c", "chop"]}),
    _maybe("count", "count"),
    _maybe("sex", "code", codes={"female": ["f"], "male": ["m"], "unknown": _UNKNOWN}),
    _maybe("fork_length", "length", "fl", "length", "fork_length_cm", "fork_length_mm", "fl_cm", "fl_mm"),
    _maybe(
        "spawned",
        "code",
        "spawn",
        "spawning_condition",
        # "U" is left for the params file to explain: crews use it for both unspawned and unknown.
        codes={
            "spawned": ["s", "y", "yes", "full"],
            "partial": ["p", "partly"],
            "unspawned": ["n", "no"],
            "unknown": _UNKNOWN[1:],
        },
    ),
    _maybe(
        "condition", "code", codes={"fresh": [], "decayed": ["non-fresh", "not fresh"], "unknown": _UNKNOWN}
    ),
    _maybe(
        "clipped",
        "code",
        "clip",
        "ad_clip",
        "adipose_fin_clipped",
        codes={"yes": ["y", "clip", "clipped"], "no": ["n", "no clip", "unclipped"], "unknown": _UNKNOWN},
    ),
    _maybe("bank", "code", codes={"left": ["l", "lb"], "right": ["r", "rb"], "middle": ["m", "mc"]}),
    _maybe("cwt_code", "tag", "cwt_tag"),
    _maybe("age", "integer", minimum=2, maximum=9),
]


def tag_seen(rows: pd.DataFrame) -> pd.Series:
    """Each row's tag number, in whichever column it stands."""
    return rows[["tag", *RECAPTURE_TAGS]].bfill(axis=1).iloc[:, 0]


def _numbers_only(tags: pd.Series) -> pd.Series:
    """Blank where a word or a 0 stands for no tag."""
    is_zero = tags.isin(["0"])
    return tags.mask(tags.isin(NO_TAG_WORDS) | (is_zero & (is_zero.sum() > _MOST_SIGHTINGS)))


def with_one_tag(rows: pd.DataFrame) -> pd.DataFrame:
    """A carcass with two tags is known by the first, even when only the second is left."""
    if not rows["second_tag"].notna().any():
        return rows
    rows = rows.assign(second_tag=_numbers_only(rows["second_tag"]))
    pairs = rows.dropna(subset=["tag", "second_tag"]).drop_duplicates("second_tag")
    firsts = rows["second_tag"].map(pd.Series(pairs["tag"].to_numpy(), pairs["second_tag"].to_numpy()))
    return rows.assign(tag=rows["tag"].fillna(firsts).fillna(rows["second_tag"]))


def with_plain_actions(rows: pd.DataFrame) -> pd.DataFrame:
    """`new` is a first sighting, with a tag or without. `seen` is that, or a recovery if the tag was seen before."""
    if not rows["action"].isin(_UNSORTED).any():
        return rows
    number = tag_seen(rows.assign(**{name: _numbers_only(rows[name]) for name in ("tag", *RECAPTURE_TAGS)}))
    is_dated = rows["date"].notna().all()
    days = (rows["date"] - rows["date"].min()).dt.days if is_dated else rows["period"].astype(float)
    keys = [
        number,
        *(rows[name] for name in ("river", "species", "year") if name in rows and rows[name].notna().all()),
    ]
    since = days.sort_values(kind="stable").groupby(keys).diff().reindex(rows.index)
    is_again = rows["action"].isin(_UNSORTED[1:]) & (since <= _LONGEST_TAG_LIFE_DAYS)
    plain = pd.Series("tag", rows.index).mask(number.isna(), "chop").mask(is_again, "recapture")
    plain = plain.mask(is_again & (rows["action"] == "seen-and-chopped"), "chop")
    return rows.assign(action=rows["action"].mask(rows["action"].isin(_UNSORTED), plain))


def has_no_carcass(rows: pd.DataFrame) -> pd.Series:
    """In a file with no action column, a row that says nothing is an untagged carcass."""
    says_nothing = (
        rows[["action", "tag", *RECAPTURE_TAGS, "count", "sex", "fork_length", "fate"]].isna().all(axis=1)
    )
    has_actions = rows["action"].notna().groupby(rows[FILE]).transform("any")
    return (rows["action"] == "none") | (rows["count"].fillna(1) == 0) | (says_nothing & has_actions)


_TABLES = {
    "encounters": Schema(
        [*_WHEN, _PERIOD, _REACH, *_ENCOUNTER],
        lists_unused=True,
        identity=["tag", *RECAPTURE_TAGS],
        is_empty=has_no_carcass,
        tallies=["count"],
        one_each=True,
        telltales=OF_ENCOUNTERS,
        completed=lambda rows: with_plain_actions(with_one_tag(rows)),
    ),
    "bulk_chops": Schema(
        [*_WHEN, _PERIOD, _REACH, Field("count", "count", blank=True, aliases=["total_count"])],
        lists_unused=True,
        is_empty=lambda rows: rows["count"].fillna(0) == 0,
        tallies=["count"],
    ),
    "capture_histories": escapemr.HISTORIES,
    "chops": escapemr.CHOPS,
    "covariates": escapemr.COVARIATES,
    "intervals": replace(escapemr.INTERVALS, shared_by=["species"]),
    "subsampling": escapemr.SUBSAMPLING,
    "conditions": Schema([*_WHEN, _PERIOD, *_CONDITION_FIELDS]),
    "reach_counts": Schema(
        [
            *_WHEN,
            replace(_REACH, optional=False, blank=False),
            _maybe("live_count", "count", "live", "live fish", "lives"),
            _maybe(
                "redd_count", "count", "redds", "no. redds", "no. of redds", "# of redds", "number of redds"
            ),
        ],
        lists_unused=True,
        tallies=["redd_count"],
    ),
    "tag_codes": Schema(
        [Field("cwt_code", "tag"), Field("production_factor", "number", minimum=1)], ["cwt_code"]
    ),
    "hatchery_returns": _by_season(
        [],
        [
            _maybe("hatchery_origin_proportion", "proportion"),
            _maybe("hatchery_clip_proportion", "proportion", minimum=0.0001),
        ],
    ),
    "basin_totals": _by_season([Field("scale", "text")], [Field("adult_fish", "number", minimum=1)]),
    "weekly_counts": _by_season(
        [Field("survey_week", "count")],
        [
            Field("calendar_week", "integer", optional=True, minimum=1, maximum=53),
            Field("captured_count", "count"),
            Field("tagged_count", "count"),
        ],
        "captured_count",
    ),
    "recoveries": _by_season([_TAG_WEEK, _RECOVERY_WEEK], [_RECOVERED], "recovered_count"),
    "recoveries_unknown_tag_week": _by_season([], [_RECOVERED], "recovered_count"),
    "add_ons": _by_season([], [Field("add_on_fish", "number", minimum=0)], "add_on_fish"),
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
        [Field("age_years", "integer", minimum=2, maximum=9)],
        [Field("proportion", "proportion"), _maybe("aged_count", "count", minimum=1)],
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
SCHEMAS = with_roles(
    _TABLES,
    list_seasons=["capture_histories", "weekly_counts", "encounters"],
    shared=["conditions", "reaches", "spawning_conditions", "tag_codes"],
    shared_within_species=["jack_cutoffs", "hatchery_returns", "basin_totals"],
)
