"""The only way from one chapter to another's results. `source` is a chapter from `Chapter.upstream`.

A chapter's checks have already made sure that each of its sources gives what is asked of it here.
"""

import numpy as np
import pandas as pd

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Sampled
from reddbook.project.chapter import Chapter
from reddbook.project.kind import AgeLinks, AgeSample
from reddbook.project.stock import Seasons


def seasons(source: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The seasons that the source has data for. A river or run of None stands for all."""
    assert source.kind.seasons
    return source.kind.seasons(source, river, run)


def escapement(source: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """None when the season has no estimate. A chapter of ages gives the total that it divides among them."""
    find = source.kind.escapement or _ages(source).escapement
    watch, season = source.report.watch, (source.report.path, source.id, source.species, river, run, year)
    # A job must read its rows each time, since that is how the build learns what it depends on.
    if watch.is_of_a_job or season not in watch.escapements:
        watch.escapements[season] = find(source, river, run, year)
    return watch.escapements[season]


def weekly_escapement(source: Chapter, river: str | None, run: str | None, year: int) -> pd.DataFrame:
    """The `estimate_fish` of each week by its `start_date`. Empty when the season has no estimate."""
    assert source.kind.weekly_escapement
    return source.kind.weekly_escapement(source, river, run, year)


def returns_at_age(source: Chapter, river: str | None, run: str | None) -> pd.DataFrame:
    """The columns year, age and fish."""
    assert source.kind.returns_at_age
    return source.kind.returns_at_age(source, river, run)


def vital_rates(source: Chapter) -> pd.DataFrame:
    """The `mean` and `sd` of each `rate`, by `origin`, `age` and `brood_year`."""
    assert source.kind.vital_rates
    return source.kind.vital_rates(source)


def _ages(source: Chapter) -> AgeLinks[Chapter]:
    assert source.kind.ages
    return source.kind.ages


def age_sample(source: Chapter, river: str | None, run: str | None, year: int) -> AgeSample | None:
    """The season's ages, from its scales."""
    return _ages(source).sample(source, river, run, year)


def age_2_share(source: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """The season's share of age 2, from its lengths."""
    return _ages(source).age_2_share(source, river, run, year)


def youngest_age(source: Chapter) -> int | None:
    """The age with which the source pools all younger fish, if it pools any."""
    return _ages(source).youngest_age(source)


def take_draws(value: Floats | float, draws: Floats, count: int) -> Floats:
    """`count` of another chapter's draws: in its order, from the start again if need be, less those that failed.

    The order keeps the draws of two quantities paired. With no draws at all, `value` is repeated.
    """
    good = draws[np.isfinite(draws).all(axis=tuple(range(1, draws.ndim)))]
    if not len(good):
        good = np.array([value])
    return good[np.arange(count) % len(good)]
