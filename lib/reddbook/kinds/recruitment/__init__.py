"""Recruitment by cohort, from a series of escapements, their ages and ocean harvest."""

from reddbook.kinds.recruitment.checks import check
from reddbook.kinds.recruitment.cohorts import Recruitment, estimate
from reddbook.kinds.recruitment.review import SUBJECTS, review, spreads
from reddbook.kinds.recruitment.schemas import SCHEMAS
from reddbook.kinds.recruitment.series import Series, load_series
from reddbook.kinds.recruitment.settings import RecruitmentSettings
from reddbook.kinds.recruitment.stocks import aged_years
from reddbook.kinds.recruitment.template import template
from reddbook.project import Chapter, Job, Kind

__all__ = ["KIND", "Recruitment", "Series", "estimate", "load_series"]


def _jobs(chapter: Chapter) -> list[Job]:
    rivers = [Job("recruitment/river", *stock.place) for stock in aged_years(chapter)]
    return [Job("recruitment/basin"), *rivers]


KIND = Kind(
    settings=RecruitmentSettings,
    schemas=SCHEMAS,
    jobs=_jobs,
    check=check,
    template=template,
    seasons=aged_years,
    sources={"escapement_from": "escapement", "ages_from": "ages"},
    review=review,
    subjects=SUBJECTS,
    spreads=spreads,
)
