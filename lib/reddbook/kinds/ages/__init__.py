"""Escapement at age from scale readings, and the share of age 2 from lengths."""

from reddbook.kinds.ages.checks import check
from reddbook.kinds.ages.collection import Collection, load_collection
from reddbook.kinds.ages.composition import Composition, estimate, total_fish
from reddbook.kinds.ages.escapement import load_escapement
from reddbook.kinds.ages.jobs import jobs
from reddbook.kinds.ages.lengths import Lengths, age_2_share, load_lengths
from reddbook.kinds.ages.links import AGE_LINKS, returns_at_age, sampled_seasons
from reddbook.kinds.ages.overview import Overview, load_overview
from reddbook.kinds.ages.populations import Season, seasons
from reddbook.kinds.ages.review import SUBJECTS, review, spreads
from reddbook.kinds.ages.schemas import SCHEMAS
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.ages.template import template
from reddbook.project import Kind

__all__ = [
    "KIND",
    "Collection",
    "Composition",
    "Lengths",
    "Overview",
    "Season",
    "age_2_share",
    "estimate",
    "load_collection",
    "load_escapement",
    "load_lengths",
    "load_overview",
    "seasons",
    "total_fish",
]

KIND = Kind(
    settings=AgesSettings,
    schemas=SCHEMAS,
    jobs=jobs,
    check=check,
    template=template,
    seasons=sampled_seasons,
    returns_at_age=returns_at_age,
    ages=AGE_LINKS,
    sources={"escapement_from": "escapement"},
    review=review,
    subjects=SUBJECTS,
    spreads=spreads,
)
