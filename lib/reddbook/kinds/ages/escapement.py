"""The escapement that is divided among the ages: from an earlier chapter, or from a table."""

import numpy as np

from reddbook.kinds.ages.populations import Season
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.methods.estimate import Sampled, lognormal_draws
from reddbook.project import Chapter, Stock, links


def surveys(chapter: Chapter, river: str | None, run: str | None) -> list[Chapter]:
    """The chapters of `escapement_from`, less those that name another river or run as their own."""
    named = map(chapter.upstream, chapter.settings(AgesSettings).escapement_from)
    return [each for each in named if Stock(each.params.river, each.params.run).fits(Stock(river, run))]


def surveyed_escapement(chapter: Chapter, season: Season) -> Sampled | None:
    """The estimate of the first survey that has one, with that chapter's own draws."""
    for survey in surveys(chapter, season.river, season.run):
        if found := links.escapement(survey, *season):
            return found
    return None


def with_chapter_draws(chapter: Chapter, season: Season, surveyed: Sampled | None) -> Sampled | None:
    """The `surveyed` escapement, or with none the one in the table, with as many draws as the chapter takes."""
    draws = chapter.settings(AgesSettings).draws
    if surveyed:
        return Sampled(surveyed.value, links.take_draws(surveyed.value, surveyed.draws, draws))
    rows = chapter.table("escapement", **season._asdict())
    if rows.empty:
        return None
    total, variance = float(rows["escapement_fish"].sum()), float((rows["standard_error"] ** 2).sum())
    if not (total and variance):
        return Sampled(total, np.full(draws, total))
    rng = chapter.rng("escapement-to-age", *season.key)
    return Sampled(total, lognormal_draws(total, variance, draws, rng))


def load_escapement(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """A season's escapement, with as many draws as the chapter's `draws`. None if there is none."""
    season = Season(river, run, year)
    return with_chapter_draws(chapter, season, surveyed_escapement(chapter, season))
