"""Passage at a weir, ladder or video station."""

from reddbook.kinds.weir.checks import check
from reddbook.kinds.weir.history import History, load_history
from reddbook.kinds.weir.passage import Passage, estimate, sampled_passage
from reddbook.kinds.weir.schemas import SCHEMAS
from reddbook.kinds.weir.season import Season, counted_seasons, load_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.template import template
from reddbook.project import Chapter, Job, Kind
from reddbook.project.stock import Seasons, each_season, list_seasons

__all__ = ["KIND", "History", "Passage", "Season", "estimate", "load_history", "load_season"]


def _seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    counted = counted_seasons(chapter, river, run).items()
    reported = chapter.seasons_in(chapter.table("season_counts", river=river, run=run))
    found = [(chapter.stock_of(*place), year) for place, years in counted for year in years]
    return list_seasons(found + each_season(reported))


def _jobs(chapter: Chapter) -> list[Job]:
    counted, split = counted_seasons(chapter), chapter.settings(WeirSettings).runs
    jobs = []
    for river, run in dict.fromkeys([*counted, *chapter.seasons("season_counts")]):
        # A season that is split by date reports all its runs in one job.
        stock = (river, None if split else run)
        jobs += [
            Job("weir/years", *stock),
            *(Job("weir/season", *stock, y) for y in counted.get((river, run), [])),
        ]
    return jobs


KIND = Kind(
    WeirSettings,
    SCHEMAS,
    _jobs,
    check,
    template,
    escapement=sampled_passage,
    seasons=_seasons,
    sources={"carcass_from": "weekly_escapement"},
)
