"""The escapement that is divided among the ages: from an earlier chapter, or from a table."""

import numpy as np

from reddbook.inputs.text import fold
from reddbook.kinds.ages.populations import Season
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.methods.estimate import Sampled, lognormal_draws
from reddbook.project import Chapter


def sources(chapter: Chapter, river: str | None, run: str | None) -> list[Chapter]:
    """The chapters of `escapement_from`, less those that name another river or run as their own."""
    named = map(chapter.upstream, chapter.settings(AgesSettings).escapement_from)
    return [
        source
        for source in named
        if all(
            not (theirs and ours) or fold(theirs) == fold(ours)
            for theirs, ours in ((source.params.river, river), (source.params.run, run))
        )
    ]


def load_escapement(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """A season's escapement, with as many draws as the chapter's `draws`. None if there is none."""
    draws = chapter.settings(AgesSettings).draws
    rng = chapter.rng("escapement-to-age", *Season(river, run, year).folded)
    for source in sources(chapter, river, run):
        if source.kind.escapement and (found := source.kind.escapement(source, river, run, year)):
            return (
                found if len(found.draws) == draws else Sampled(found.value, rng.choice(found.draws, draws))
            )
    rows = chapter.table("escapement", river=river, run=run, year=year)
    if rows.empty:
        return None
    total, variance = float(rows["escapement_fish"].sum()), float((rows["standard_error"] ** 2).sum())
    if not (total and variance):
        return Sampled(total, np.full(draws, total))
    return Sampled(total, lognormal_draws(total, variance, draws, rng))
