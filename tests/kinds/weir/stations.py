"""Simulated stations for the tests."""

import numpy as np
import pandas as pd

from reddbook.kinds import weir
from reddbook.project.review.travel import review_chapter


def series(counts, step="D", start="2020-10-01", **columns):
    dates = pd.date_range(start, periods=len(counts), freq=step)
    return pd.DataFrame({"date": dates, "count": counts, **columns}).to_csv(index=False)


def passage(chapter, year=2020):
    return weir.estimate(weir.load_season(chapter, None, None, year))


def cautions(chapter, year=2020):
    return {each.code: each for each in review_chapter(chapter)[1] if each.year in (None, year)}


def run(year, fish=3000):
    """A whole season of 70 days from 1 September."""
    rng = np.random.default_rng(year)
    shape = np.exp(-0.5 * ((np.arange(70) - rng.normal(32, 1.5)) / 8) ** 2)
    counts = rng.poisson(fish * shape / shape.sum() * rng.gamma(12, 1 / 12, 70))
    return pd.DataFrame({"date": pd.date_range(f"{year}-09-01", periods=70), "count": counts.astype(float)})


def together(*seasons):
    return pd.concat(seasons).to_csv(index=False)
