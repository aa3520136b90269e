"""The review of a carcass chapter: which rows its rules touched, and what is in doubt in each season."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from reddbook.cautions import Caution
from reddbook.inputs.account import Place, Rule
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.carcass import count_doubts, doubts, record_doubts
from reddbook.kinds.carcass import survey as rules
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import estimate
from reddbook.kinds.carcass.schemas import SCHEMAS
from reddbook.kinds.carcass.season import Season, load_season, surveyed
from reddbook.methods.carcass_estimators import METHODS
from reddbook.project import Chapter, Stock
from reddbook.project.review.rules import not_among
from reddbook.project.stock import each_season
from reddbook.project.subjects import Ruling, Subject

_EGGS = [
    "eggs/fully-spawned",
    "eggs/partially-spawned",
    "eggs/spawned-females",
    "eggs/eggs",
    "redds/*females*",
]
_AGES = ["ages/age-?", "ages/adults"]
SUBJECTS = {
    "": Subject(
        results=["*"],
        cells=[
            *("escapement/estimate", "estimators/*-estimate", "estimates/estimate", "composition/estimate"),
            *("hatchery/estimate", "hatchery/hatchery-estimate", "hatchery-by-tag-code/tag-code-estimate"),
            *("basin-shares/*", "!*/year"),
            *_AGES,
            *_EGGS,
        ],
        latest=["latest/estimate", "latest/million-eggs"],
        overall=["latest/over-earlier-mean", "escapement/m*", "million-eggs/*", "females-per-redd/*"],
        methods=METHODS,
        passes_on=True,
    ),
    "hatchery": Subject(
        inputs=["tag_codes", "hatchery_returns", "ad_clips"],
        results=["hatchery-escapement/*"],
        cells=[
            "hatchery/hatchery-proportion",
            "hatchery/hatchery-estimate",
            "hatchery-by-tag-code/tag-code-*",
            "composition/hatchery-*/estimate",
        ],
        latest=["clips/*"],
        overall=["hatchery-proportion/*"],
    ),
    "lengths": Subject(
        inputs=[
            "length_summaries",
            "length_sample_sizes",
            "jack_cutoffs",
            "captures_by_sex",
            "recoveries_by_size",
        ],
        results=["jacks/*", "adults/*", "spawned-females/*", "eggs/*"],
        cells=["lengths/*-mean", "composition/jacks/estimate", "composition/adults/estimate", *_EGGS],
        latest=["latest/million-eggs"],
    ),
    "ages": Subject(
        inputs=["age_proportions"],
        results=["age-*", "adults/*"],
        cells=[*_AGES, "composition/age-*/estimate", "composition/adults/estimate"],
        overall=["age-2-proportion/*"],
    ),
    "spawners": Subject(
        inputs=["spawned_females", "spawning_conditions"],
        results=["spawned-females/*", "eggs/*"],
        cells=[*_EGGS, "composition/spawned-females/estimate", "composition/eggs/estimate"],
        latest=["latest/million-eggs"],
        overall=["million-eggs/*"],
    ),
    "redds": Subject(
        inputs=["reach_counts", "redds", "reaches"],
        cells=["redds/redd-count", "redds/females-per-redd"],
        overall=["females-per-redd/*"],
    ),
    "basin": Subject(inputs=["basin_totals", "basin_shares"], cells=["basin-shares/*", "!*/year"]),
}
_OF_SURVEY = {
    "encounters": ("encounters", "bulk_chops"),
    "capture_histories": ("capture_histories", "covariates"),
}
_NO_CHOPS = Caution(
    "missing-records",
    "The season has no bulk chops, though the others do, so its untagged carcasses may be missing.",
    "Add its file, or a row with a count of 0 if there were none.",
)
_NO_SEASON = Rule("Passed over: that season was not surveyed.")
_NOT_THE_SOURCE = Rule("Passed over: the season's capture histories are used in their place.")


def _has_own_periods(season: Season) -> bool:
    return bool({"first_period", "last_period"} & season.settings.model_fields_set)


def _rulings(season: Season) -> Iterator[Ruling]:
    for source, survey in season.surveys.items():
        for name in _OF_SURVEY[source] if survey.findings else ():
            rows = season.rows(name)[[FILE, ROW]]
            for rule in survey.findings:
                place: Place = "left out" if rule.leaves_out else "used"
                place = "skipped" if rule == rules.OUTSIDE and _has_own_periods(season) else place
                yield Ruling(name, Rule(rule.text, place), record_doubts.places(survey, rule).merge(rows))
    if season.source == "capture_histories" and "weekly_counts" in season.surveys:
        yield from (
            Ruling(name, _NOT_THE_SOURCE, season.rows(name)) for name in ("weekly_counts", "recoveries")
        )


def _of_counts(season: Season) -> Iterator[Caution]:
    weeks = season.weeks
    if (records := season.survey.records) is not None:
        yield from record_doubts.of_periods(records, has_intervals=not season.rows("intervals").empty)
        yield from count_doubts.of_chops(records)
        yield from count_doubts.of_coverage(records)
        if len(bulk := records[records["bulk"]]):
            chops = bulk.groupby("period")["count"].sum().reindex(weeks.index, fill_value=0)
            yield from list(count_doubts.of_counts(chops, bulk, "bulk chops")) or count_doubts.of_tallies(
                bulk
            )
        if len(single := records[~records["bulk"]]):
            listed = (
                single["count"].fillna(1).groupby(single["period"]).sum().reindex(weeks.index, fill_value=0)
            )
            yield from count_doubts.of_counts(listed, single, "carcasses")
    elif season.source == "weekly_counts":
        rows = season.rows("weekly_counts").rename(columns={"survey_week": "period"})
        of_tags = count_doubts.of_counts(weeks["tagged"], rows, "tags")
        running = (each for each in of_tags if each.code == "running-total")
        yield from list(count_doubts.of_counts(weeks["captured"], rows, "carcasses")) or running
    elif len(rows := season.rows("chops")):
        yield from count_doubts.of_counts(rows.set_index("period")["value"], rows, "chops")
    yield from count_doubts.of_recoveries(season.histories, season.survey.periods)
    yield from count_doubts.of_gaps(weeks.index)


def _of_season(season: Season) -> Iterator[Caution]:
    by_place: dict[tuple[str, int], float] = {}
    for name in _OF_SURVEY["encounters"]:
        rows = season.rows(name)
        by_place |= zip(zip(rows[FILE], rows[ROW], strict=True), SCHEMAS[name].fish(rows), strict=True)
    for survey in season.surveys.values():
        for caution in record_doubts.of_rules(survey, by_place, asked=_has_own_periods(season)):
            # Records that only describe the fish do not bear on their number.
            yield caution if survey is season.survey else replace(caution, subject="lengths")
    yield from _of_counts(season)
    escapement = estimate(season)
    yield from doubts.of_escapement(escapement)
    yield from doubts.of_composition(Composition(escapement))


def _of_untagged(season: Season) -> Iterator[Caution]:
    if (records := season.survey.records) is not None:
        yield from count_doubts.of_untagged(records, season.histories)


def _lacking_chops(seasons: list[Season]) -> set[tuple[Stock, int]]:
    """The seasons of encounters with no bulk chops, where at least half of their stock's have some."""
    has_chops: dict[Stock, dict[int, bool]] = defaultdict(dict)
    for season in seasons:
        if season.source == "encounters":
            has_chops[season.stock][season.year] = not season.rows("bulk_chops").empty
    return {
        (stock, year)
        for stock, years in has_chops.items()
        for year, has in years.items()
        if not has and sum(years.values()) >= max(len(years) / 2, 1)
    }


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    seasons = [load_season(chapter, *stock.place, year) for stock, year in each_season(surveyed(chapter))]
    lacking = _lacking_chops(seasons)
    for season in seasons:
        yield from _rulings(season)
        if through is None or season.year <= through:
            for caution in (
                *_of_season(season),
                *([_NO_CHOPS] if (season.stock, season.year) in lacking else _of_untagged(season)),
            ):
                yield replace(caution, river=season.river, run=season.run, year=season.year)
    for name in filter(chapter.has, SCHEMAS):
        if SCHEMAS[name].has("year") and name not in ("conditions", "basin_totals", "basin_shares"):
            used = [season.rows(name) for season in seasons]
            yield Ruling(name, _NO_SEASON, not_among(chapter.table(name, located=True), *used))
