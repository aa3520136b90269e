"""What a chapter of ages gives to the chapters that build on it, through `reddbook.project.links`."""

import pandas as pd

from reddbook.kinds.ages.collection import load_collection
from reddbook.kinds.ages.composition import estimate, total_fish
from reddbook.kinds.ages.escapement import load_escapement
from reddbook.kinds.ages.lengths import age_2_share
from reddbook.kinds.ages.overview import load_overview
from reddbook.kinds.ages.populations import aged_seasons
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.project import Chapter, Seasons
from reddbook.project.kind import AgeLinks, AgeSample
from reddbook.project.stock import each_season, list_seasons


def sampled_seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """Those with scales, and then those with only lengths."""
    measured = chapter.seasons_in(chapter.table("lengths", river=river, run=run))
    return list_seasons(each_season(aged_seasons(chapter, river, run)) + each_season(measured))


def returns_at_age(chapter: Chapter, river: str | None, run: str | None) -> pd.DataFrame:
    """Where several stocks fit, their sum, in the years that every one of them was aged."""
    overview, rows = load_overview(chapter, river, run), []
    for year in overview.years:
        results = [result for result in overview.counted if result.collection.season.year == year]
        if len(results) == len(overview.stocks):
            rows += [(year, age, total_fish(results, [age]).value) for age in overview.ages]
    columns = {"year": int, "age": int, "fish": float}
    return pd.DataFrame(rows, columns=list(columns)).astype(columns)


def _sample(chapter: Chapter, river: str | None, run: str | None, year: int) -> AgeSample | None:
    collection = load_collection(chapter, river, run, year)
    if collection is None:
        return None
    return AgeSample(estimate(collection).shares, collection.scales, collection.escapement)


def _youngest_age(chapter: Chapter) -> int | None:
    return chapter.settings(AgesSettings).youngest_age


AGE_LINKS = AgeLinks(
    sample=_sample, age_2_share=age_2_share, escapement=load_escapement, youngest_age=_youngest_age
)
