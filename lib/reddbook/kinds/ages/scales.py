"""Scales by age, whether the input has a row for each fish or a count of them."""

import pandas as pd

from reddbook.project import Chapter


def was_read(fish: pd.DataFrame) -> pd.Series:
    """Of rows of `scales`, in which an age of 0 is no age."""
    return fish["read_age"].fillna(0) > 0


def has_known_age(fish: pd.DataFrame) -> pd.Series:
    return fish["known_age"].fillna(0) > 0


def in_random_sample(fish: pd.DataFrame) -> pd.Series:
    return ~fish["supplemental"].fillna(value=False)


def _with_counts(fish: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    single = fish.rename(columns={"read_age": "read_age_years", "known_age": "known_age_years"})
    return pd.concat([counts, single.assign(fish_count=1).filter(counts.columns)], ignore_index=True)


def unknown_age_reads(chapter: Chapter, river: str | None, run: str | None, year: int | None) -> pd.DataFrame:
    """The random sample of fish whose age is known only from a scale, as rows of `scale_reads`."""
    fish = chapter.table("scales", river=river, run=run, year=year)
    counts = chapter.table("scale_reads", river=river, run=run, year=year)
    return _with_counts(fish[was_read(fish) & ~has_known_age(fish) & in_random_sample(fish)], counts)


def known_age_reads(chapter: Chapter, river: str | None, run: str | None, year: int | None) -> pd.DataFrame:
    """The fish that have both a reading and a known age, as rows of `validation_matrices`."""
    fish = chapter.table("scales", river=river, run=run, year=year)
    counts = chapter.table("validation_matrices", river=river, run=run, year=year)
    return _with_counts(fish[was_read(fish) & has_known_age(fish)], counts)
