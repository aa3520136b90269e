"""Cohort reconstruction from coded-wire tags and scales."""

from reddbook.kinds.cohort.analysis import Analysis, analyze
from reddbook.kinds.cohort.checks import check
from reddbook.kinds.cohort.schemas import SCHEMAS
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock import Stock, load_stock
from reddbook.kinds.cohort.summaries import returns_at_age, vital_rates
from reddbook.kinds.cohort.template import template
from reddbook.project import Chapter, Job, Kind, Seasons

__all__ = ["KIND", "Analysis", "Stock", "analyze", "load_stock", "returns_at_age", "vital_rates"]


def _seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years of return. A chapter reconstructs one stock."""
    if not chapter.stock_of(river, run).fits(chapter.stock):
        return {}
    return chapter.seasons_in(returns_at_age(chapter))


def _jobs(chapter: Chapter) -> list[Job]:
    return [Job("cohort/broods", chapter.river, chapter.run)]


KIND = Kind(
    CohortSettings,
    SCHEMAS,
    _jobs,
    check,
    template,
    returns_at_age=returns_at_age,
    seasons=_seasons,
    vital_rates=vital_rates,
)
