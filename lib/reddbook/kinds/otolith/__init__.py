"""Juvenile life histories from the strontium isotopes and daily increments of otoliths."""

from reddbook.kinds.otolith import figures, profile_figures, summaries, tables
from reddbook.kinds.otolith.checks import check
from reddbook.kinds.otolith.collection import Collection, load_collection
from reddbook.kinds.otolith.growth import Growth, fit_growth
from reddbook.kinds.otolith.schemas import SCHEMAS
from reddbook.kinds.otolith.screening import screen
from reddbook.kinds.otolith.settings import OtolithSettings
from reddbook.kinds.otolith.template import template
from reddbook.project import Chapter, Job, Kind

__all__ = [
    "KIND",
    "Collection",
    "Growth",
    "figures",
    "fit_growth",
    "load_collection",
    "profile_figures",
    "screen",
    "summaries",
    "tables",
]


def _jobs(chapter: Chapter) -> list[Job]:
    jobs = []
    for river, run in chapter.seasons("spots"):
        # A year none of whose fish is usable has no job; the data checks list its fish.
        years = load_collection(chapter, river, run).years
        jobs += [Job("otolith/years", river, run), *(Job("otolith/year", river, run, year) for year in years)]
    return jobs


KIND = Kind(OtolithSettings, SCHEMAS, _jobs, check, template)
