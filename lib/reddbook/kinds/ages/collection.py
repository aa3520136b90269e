"""One season's scales, the validation matrix that goes with them, and its tagged fish."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.ages.escapement import load_escapement
from reddbook.kinds.ages.populations import Population, Season, load_population, unknown_age_reads
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.ages.tags import load_tags
from reddbook.methods.estimate import Sampled
from reddbook.project import Chapter


@dataclass(frozen=True)
class Readings:
    """Counts by age. `validation` has a row for each read age and a column for each known age.

    `sampled_known` are the fish of known age in the random sample. `source` is the season that the scales
    came from, and `matrix_from` says whose known-age scales validate them, unless they are its own.
    """

    source: Season
    reads: pd.Series
    sampled_known: pd.Series
    validation: pd.DataFrame
    matrix_from: str
    sexes: tuple[int, int]  # males and females among the fish read, where that is recorded


@dataclass(frozen=True)
class Collection(Readings):
    season: Season
    population: Population
    settings: AgesSettings
    tags: pd.DataFrame
    factors: pd.DataFrame
    escapement: Sampled | None
    grilse: float  # by length; NaN where the escapement is not split by size
    rng: Callable[..., np.random.Generator]

    @property
    def ages(self) -> list[int]:
        return [int(age) for age in self.reads.index]

    @property
    def scales(self) -> int:
        return int(self.reads.sum())

    @property
    def borrowed(self) -> bool:
        return self.source.folded != self.season.folded

    @property
    def factor_assumed(self) -> bool:
        """Whether tags that name no stratum were given the smallest of several factors."""
        return bool((self.tags["factor"] < self.tags["largest"]).any())

    def tags_at_age(self, times: pd.Series | float = 1) -> pd.Series:
        fish = (self.tags["fish_count"] * times).groupby(self.tags["age_years"]).sum()
        return fish.reindex(self.ages, fill_value=0).astype(float)


def _known_age_scales(chapter: Chapter, **where: str | int | None) -> pd.DataFrame:
    fish = chapter.table("scales", False, **where)
    both = fish[(fish["read_age"].fillna(0) > 0) & (fish["known_age"].fillna(0) > 0)]
    single = both.rename(columns={"read_age": "read_age_years", "known_age": "known_age_years"})
    counts = chapter.table("validation_matrices", False, **where)
    return pd.concat([counts, single.assign(fish_count=1)[counts.columns]], ignore_index=True)


def _validation_rows(chapter: Chapter, season: Season) -> tuple[pd.DataFrame, str]:
    rule = chapter.settings(AgesSettings).validation
    if rule == "none":
        return _known_age_scales(chapter, **season._asdict()).iloc[:0], ""
    year = None if rule in ("pool-years", "pool-all") else season.year
    when = f"in {year}" if year else "in all years"
    if rule in ("pool-rivers", "pool-all"):
        return _known_age_scales(chapter, year=year), f"every river and run {when}"
    rows = _known_age_scales(chapter, river=season.river, run=season.run, year=year)
    if lender := load_population(chapter, season.river, season.run).validation_source:
        lent = _known_age_scales(chapter, river=lender[0], run=lender[1], year=year)
        # Rows that name no river belong to both, and are counted once.
        own = rows.dropna(subset="river")
        name = Season(*lender, season.year).stock
        return pd.concat([own, lent]), f"{'this population and ' if len(own) else ''}{name} {when}"
    return rows, "" if year else f"this population {when}"


def _pooled(ages: pd.Series, settings: AgesSettings) -> pd.Series:
    return ages.astype(int).clip(settings.youngest_age, settings.oldest_age)


def load_readings(chapter: Chapter, season: Season) -> Readings | None:
    """The season's own scales, or failing those the ones it borrows."""
    settings = chapter.settings(AgesSettings)
    rows = unknown_age_reads(chapter, **season._asdict())
    if not rows["fish_count"].sum() and (lender := load_population(chapter, *season[:2]).scale_source):
        season = Season(*lender, season.year)
        rows = unknown_age_reads(chapter, **season._asdict())
    if not rows["fish_count"].sum():
        return None
    reads = rows["fish_count"].groupby(_pooled(rows["read_age_years"], settings)).sum()
    fish = chapter.table("scales", **season._asdict())
    # An unreadable scale drops an untagged fish from the sample, so it must drop a tagged one too.
    sampled = (fish[["known_age", "read_age"]].fillna(0) > 0).all(axis=1) & ~fish["supplemental"].fillna(
        False
    )
    known = _pooled(fish.loc[sampled, "known_age"], settings).value_counts()
    scales, matrix_from = _validation_rows(chapter, season)
    pairs = [_pooled(scales[column], settings) for column in ("read_age_years", "known_age_years")]
    seen = {*reads.index, *known.index, *pairs[0], *pairs[1]}
    ages = range(min(seen), max(seen) + 1)
    matrix = np.zeros((len(ages), len(ages)), dtype=int)
    np.add.at(matrix, (pairs[0] - ages[0], pairs[1] - ages[0]), scales["fish_count"].to_numpy(dtype=int))
    by_age = (counts.reindex(ages, fill_value=0).astype(int) for counts in (reads, known))
    sex = fish.loc[(fish["read_age"].fillna(0) > 0) & ~fish["supplemental"].fillna(False), "sex"]
    sexes = int((sex == "male").sum()), int((sex == "female").sum())
    return Readings(season, next(by_age), next(by_age), pd.DataFrame(matrix, ages, ages), matrix_from, sexes)


def load_collection(chapter: Chapter, river: str | None, run: str | None, year: int) -> Collection | None:
    """Everything needed to age one season's escapement; None if it has no scales."""
    season, settings = Season(river, run, int(year)), chapter.settings(AgesSettings)
    readings = load_readings(chapter, season)
    if readings is None:
        return None
    tags = load_tags(chapter, season)
    tags = tags[tags["fish_count"] > 0]
    tags = tags.assign(age_years=_pooled(tags["age_years"], settings))
    seen = {*readings.reads.index, *tags["age_years"]}
    ages = range(min(seen), max(seen) + 1)
    escapement = load_escapement(chapter, river, run, season.year)
    sizes = chapter.table("escapement", **season._asdict()).set_index("size_class")["escapement_fish"]
    # A split by size describes the table's total, and not one that came from another chapter.
    split = "grilse" in sizes.index and escapement is not None and escapement.value == sizes.sum()
    return Collection(
        readings.source,
        readings.reads.reindex(ages, fill_value=0),
        readings.sampled_known.reindex(ages, fill_value=0),
        readings.validation.reindex(index=ages, columns=ages, fill_value=0),
        readings.matrix_from,
        readings.sexes,
        season,
        load_population(chapter, river, run),
        settings,
        tags,
        chapter.table("expansion_factors", **season._asdict()),
        escapement,
        float(sizes["grilse"]) if split else np.nan,
        chapter.rng,
    )
