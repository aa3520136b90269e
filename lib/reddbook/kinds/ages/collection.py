"""All that ages one season: its readings, its tagged fish and its escapement."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.ages.escapement import surveyed_escapement, with_chapter_draws
from reddbook.kinds.ages.populations import Population, Season, load_population
from reddbook.kinds.ages.readings import Readings, load_readings, pooled_ages
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.ages.tags import load_tags
from reddbook.methods.estimate import Sampled
from reddbook.project import Chapter


@dataclass(frozen=True)
class Collection(Readings):
    season: Season
    species: str | None
    population: Population
    settings: AgesSettings
    tags: pd.DataFrame
    factors: pd.DataFrame
    escapement: Sampled | None
    failed_draws: int  # of the chapter that estimated the escapement; they are not among its draws here
    grilse: float  # by length; NaN where the escapement is not split by size
    rng: Callable[..., np.random.Generator]

    @property
    def name(self) -> str:
        """For a heading or caption: "Mill Creek fall run, 2020"."""
        return self.season.name(self.species)

    @property
    def source_name(self) -> str:
        return self.source.name(self.species)

    @property
    def ages(self) -> list[int]:
        return [int(age) for age in self.reads.index]

    @property
    def scales(self) -> int:
        return int(self.reads.sum())

    @property
    def borrowed(self) -> bool:
        return self.source.key != self.season.key

    @property
    def factor_assumed(self) -> bool:
        """Whether tags that name no stratum were given the smallest of several factors."""
        return bool((self.tags["factor"] < self.tags["largest"]).any())

    def tags_at_age(self, times: pd.Series | float = 1) -> pd.Series:
        fish = (self.tags["fish_count"] * times).groupby(self.tags["age_years"]).sum()
        return fish.reindex(self.ages, fill_value=0).astype(float)


def _grilse(chapter: Chapter, season: Season, escapement: Sampled | None) -> float:
    sizes = chapter.table("escapement", **season._asdict()).set_index("size_class")["escapement_fish"]
    # A split by size describes the table's total, and not one that came from another chapter.
    if "grilse" in sizes.index and escapement and escapement.value == sizes.sum():
        return float(sizes["grilse"])
    return np.nan


def load_collection(chapter: Chapter, river: str | None, run: str | None, year: int) -> Collection | None:
    """Everything needed to age one season's escapement; None if it has no scales."""
    season, settings = Season(river, run, int(year)), chapter.settings(AgesSettings)
    readings = load_readings(chapter, season)
    if readings is None:
        return None
    tags = load_tags(chapter, season)
    tags = tags.assign(age_years=pooled_ages(tags["age_years"], settings))
    # A tagged fish may be of an age that no scale is.
    seen = {*readings.reads.index, *tags["age_years"]}
    ages = range(min(seen), max(seen) + 1)
    surveyed = surveyed_escapement(chapter, season)
    escapement = with_chapter_draws(chapter, season, surveyed)
    return Collection(
        source=readings.source,
        reads=readings.reads.reindex(ages, fill_value=0),
        sampled_known=readings.sampled_known.reindex(ages, fill_value=0),
        validation=readings.validation.reindex(index=ages, columns=ages, fill_value=0),
        validation_lender=readings.validation_lender,
        has_own_validation=readings.has_own_validation,
        sexes=readings.sexes,
        season=season,
        species=chapter.species,
        population=load_population(chapter, river, run),
        settings=settings,
        tags=tags,
        factors=chapter.table("expansion_factors", **season._asdict()),
        escapement=escapement,
        failed_draws=surveyed.failed if surveyed else 0,
        grilse=_grilse(chapter, season, escapement),
        rng=chapter.rng,
    )
