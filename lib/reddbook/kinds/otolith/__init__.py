"""Juvenile life histories from the strontium isotopes and daily increments of otoliths."""

from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.checks import check
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.estimates import Estimates, estimate, growth_quantities, year_quantities
from reddbook.kinds.otolith.growth import Growth, fit_growth
from reddbook.kinds.otolith.loading import load_collection, seasons
from reddbook.kinds.otolith.review import SUBJECTS, review
from reddbook.kinds.otolith.schemas import SCHEMAS
from reddbook.kinds.otolith.screening import screen
from reddbook.kinds.otolith.settings import OtolithSettings
from reddbook.kinds.otolith.template import template
from reddbook.project import Chapter, Job, Kind

__all__ = [
    "KIND",
    "Collection",
    "Estimates",
    "Growth",
    "estimate",
    "fit_growth",
    "growth_quantities",
    "load_collection",
    "screen",
    "seasons",
    "summaries",
    "year_quantities",
]


def _jobs(chapter: Chapter) -> list[Job]:
    jobs = []
    for stock in seasons(chapter):
        jobs.append(Job("otolith/years", *stock.place))
        # A year none of whose fish is usable has no job; the data checks list its fish.
        years = load_collection(chapter, *stock.place).years
        jobs += [Job("otolith/year", *stock.place, year) for year in years]
    return jobs


KIND = Kind(
    settings=OtolithSettings,
    schemas=SCHEMAS,
    jobs=_jobs,
    check=check,
    template=template,
    seasons=seasons,
    review=review,
    subjects=SUBJECTS,
)
