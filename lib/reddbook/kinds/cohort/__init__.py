"""Cohort reconstruction from coded-wire tags and scales."""

from reddbook.kinds import Chapter, Job, Kind
from reddbook.kinds.cohort.analysis import Analysis, analyze
from reddbook.kinds.cohort.checks import check
from reddbook.kinds.cohort.schemas import SCHEMAS
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock import Stock, load_stock
from reddbook.kinds.cohort.summaries import returns_at_age, vital_rates
from reddbook.kinds.cohort.template import template

__all__ = ["KIND", "Analysis", "Stock", "analyze", "load_stock", "returns_at_age", "vital_rates"]


def _jobs(chapter: Chapter) -> list[Job]:
    return [Job("cohort/broods", chapter.river, chapter.run)]


KIND = Kind(CohortSettings, SCHEMAS, _jobs, check, template, returns_at_age=returns_at_age)
