"""Passage at a weir, ladder or video station."""

from reddbook.kinds.weir.checks import check
from reddbook.kinds.weir.history import History, load_history
from reddbook.kinds.weir.passage import Passage, estimate, sampled_passage
from reddbook.kinds.weir.records import all_seasons, counted_seasons
from reddbook.kinds.weir.review import SUBJECTS, in_seasons, review
from reddbook.kinds.weir.schemas import SCHEMAS
from reddbook.kinds.weir.season import Season, load_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.template import template
from reddbook.project import Chapter, Job, Kind

__all__ = ["KIND", "History", "Passage", "Season", "estimate", "load_history", "load_season"]


def _jobs(chapter: Chapter) -> list[Job]:
    counted = counted_seasons(chapter)
    jobs = []
    for stock in all_seasons(chapter):
        jobs.append(Job("weir/years", *stock.place))
        jobs += [Job("weir/season", *stock.place, year) for year in counted.get(stock, [])]
    return jobs


KIND = Kind(
    settings=WeirSettings,
    schemas=SCHEMAS,
    jobs=_jobs,
    check=check,
    template=template,
    escapement=sampled_passage,
    seasons=all_seasons,
    sources={"carcass_from": "weekly_escapement"},
    review=review,
    subjects=SUBJECTS,
    in_seasons=in_seasons,
)
