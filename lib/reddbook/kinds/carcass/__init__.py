"""Escapement from carcass tag-recovery surveys."""

from reddbook.kinds.carcass import (
    cjs_exhibits,
    figures,
    reach_exhibits,
    season_figures,
    season_tables,
    sentences,
    tables,
)
from reddbook.kinds.carcass.checks import check
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement, estimate, sampled_escapement, weekly_escapement
from reddbook.kinds.carcass.history import History, load_history
from reddbook.kinds.carcass.reaches import Reaches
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
    "cjs_exhibits",
    "estimate",
    "figures",
    "load_history",
    "load_season",
    "reach_exhibits",
    "season_figures",
    "season_tables",
    "sentences",
    "tables",
]


def _jobs(chapter: Chapter) -> list[Job]:
    jobs = []
    for stock, years in surveyed(chapter).items():
        river, run = stock.place
        jobs += [
            Job("carcass/years", river, run),
            *(Job("carcass/season", river, run, year) for year in years),
        ]
    return jobs


KIND = Kind(
    CarcassSettings,
    SCHEMAS,
    _jobs,
    check,
    template,
    escapement=sampled_escapement,
    seasons=surveyed,
    weekly_escapement=weekly_escapement,
)
