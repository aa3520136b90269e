"""Escapement at age from scale readings, and the share of age 2 from lengths."""

import pandas as pd

from reddbook.kinds.ages.checks import check
from reddbook.kinds.ages.collection import Collection, load_collection
from reddbook.kinds.ages.composition import Composition, estimate, total_fish
from reddbook.kinds.ages.escapement import load_escapement
from reddbook.kinds.ages.lengths import Lengths, age_2_share, load_lengths
from reddbook.kinds.ages.overview import Overview, load_overview
from reddbook.kinds.ages.populations import Season, seasons, seasons_in
from reddbook.kinds.ages.schemas import SCHEMAS
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.ages.template import template
from reddbook.project import Chapter, Job, Kind
from reddbook.project.kind import AgeLinks, AgeSample
from reddbook.project.stock import Seasons, each_season, list_seasons

__all__ = [
    "KIND",
    "Collection",
    "Composition",
    "Lengths",
    "Overview",
    "Season",
    "age_2_share",
    "estimate",
    "load_collection",
    "load_escapement",
    "load_lengths",
    "load_overview",
    "seasons",
    "total_fish",
]


def _only(names: list[str | None]) -> str | None:
    return names[0] if len(set(names)) == 1 else None


def _jobs(chapter: Chapter) -> list[Job]:
    aged = seasons(chapter)
    jobs = [Job("ages/results", _only([s.river for s in aged]), _only([s.run for s in aged]))] if aged else []
    fish = chapter.table("lengths" if chapter.has("lengths") else "scales")
    measured = seasons_in(chapter, fish.dropna(subset="fork_length"))
    for run in dict.fromkeys(season.run for season in measured):
        jobs.append(Job("ages/lengths", _only([s.river for s in measured if s.run == run]), run))
    return jobs + [Job("ages/collection", *season) for season in aged]


def _returns_at_age(chapter: Chapter, river: str | None, run: str | None) -> pd.DataFrame:
    """Where several stocks fit, their sum, in the years that every one of them was aged."""
    overview, rows = load_overview(chapter, river, run), []
    for year in overview.years:
        results = [result for result in overview.counted if result.collection.season.year == year]
        if len(results) == len(overview.stocks):
            rows += [(year, age, total_fish(results, [age]).value) for age in overview.ages]
    return pd.DataFrame(rows, columns=["year", "age", "fish"]).astype(
        {"year": int, "age": int, "fish": float}
    )


def _seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """Those with scales, and then those with only lengths."""
    aged = [(chapter.stock_of(each.river, each.run), each.year) for each in seasons(chapter, river, run)]
    return list_seasons(
        aged + each_season(chapter.seasons_in(chapter.table("lengths", river=river, run=run)))
    )


def _sample(chapter: Chapter, river: str | None, run: str | None, year: int) -> AgeSample | None:
    collection = load_collection(chapter, river, run, year)
    return (
        AgeSample(estimate(collection).shares, collection.scales, collection.escapement)
        if collection
        else None
    )


def _youngest_age(chapter: Chapter) -> int | None:
    return chapter.settings(AgesSettings).youngest_age


KIND = Kind(
    AgesSettings,
    SCHEMAS,
    _jobs,
    check,
    template,
    returns_at_age=_returns_at_age,
    seasons=_seasons,
    ages=AgeLinks(_sample, age_2_share, load_escapement, _youngest_age),
    sources={"escapement_from": "escapement"},
)
