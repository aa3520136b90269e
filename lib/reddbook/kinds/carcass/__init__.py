"""Escapement from carcass tag-recovery surveys."""

from reddbook.kinds.carcass.checks import check
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement, estimate, sampled_escapement, weekly_escapement
from reddbook.kinds.carcass.history import History, load_history
from reddbook.kinds.carcass.periods import with_years
from reddbook.kinds.carcass.reaches import Reaches
from reddbook.kinds.carcass.review import SUBJECTS, review
from reddbook.kinds.carcass.schemas import SCHEMAS
from reddbook.kinds.carcass.season import Season, load_season, surveyed
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.kinds.carcass.template import template
from reddbook.methods.carcass_estimators import METHODS
from reddbook.project import Chapter, Job, Kind

__all__ = [
    "KIND",
    "METHODS",
    "Composition",
    "Escapement",
    "History",
    "Reaches",
    "Season",
    "estimate",
    "load_history",
    "load_season",
]


def _jobs(chapter: Chapter) -> list[Job]:
    jobs = []
    for stock, years in surveyed(chapter).items():
        jobs.append(Job("carcass/years", *stock.place))
        jobs += [Job("carcass/season", *stock.place, year) for year in years]
    return jobs


KIND = Kind(
    settings=CarcassSettings,
    schemas=SCHEMAS,
    jobs=_jobs,
    check=check,
    template=template,
    escapement=sampled_escapement,
    seasons=surveyed,
    weekly_escapement=weekly_escapement,
    review=review,
    subjects=SUBJECTS,
    in_seasons=lambda chapter, rows: with_years(rows, chapter.settings(CarcassSettings)),
)
