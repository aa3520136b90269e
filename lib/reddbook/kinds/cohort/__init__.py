"""Cohort reconstruction from coded-wire tags and scales.

`loading` turns a chapter's tables into `StockData`. `reconstruction` draws every quantity from it, by way of
`hatchery_origin` and `natural_origin`, and `analysis` summarizes the draws. A report's slips and overrides
act only in `departures`.
"""

from reddbook.kinds.cohort.analysis import Analysis, estimate
from reddbook.kinds.cohort.checks import check
from reddbook.kinds.cohort.links import returns_at_age, seasons, vital_rates
from reddbook.kinds.cohort.loading import load_stock
from reddbook.kinds.cohort.review import SUBJECTS, in_seasons, review, spreads
from reddbook.kinds.cohort.schemas import SCHEMAS
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.template import template
from reddbook.project import Chapter, Job, Kind

__all__ = ["KIND", "Analysis", "StockData", "estimate", "load_stock", "returns_at_age", "vital_rates"]


def _jobs(chapter: Chapter) -> list[Job]:
    return [Job("cohort/broods", chapter.river, chapter.run)]


KIND = Kind(
    settings=CohortSettings,
    schemas=SCHEMAS,
    jobs=_jobs,
    check=check,
    template=template,
    seasons=seasons,
    returns_at_age=returns_at_age,
    vital_rates=vital_rates,
    review=review,
    subjects=SUBJECTS,
    in_seasons=in_seasons,
    spreads=spreads,
)
