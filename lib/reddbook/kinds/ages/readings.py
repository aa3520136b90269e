"""One season's scale readings, and the validation matrix that goes with them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.ages.populations import Season, load_population
from reddbook.kinds.ages.scales import (
    has_known_age,
    in_random_sample,
    known_age_reads,
    unknown_age_reads,
    was_read,
)
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.project import Chapter, Stock


@dataclass(frozen=True)
class Readings:
    """Counts by age. `validation` has a row for each read age and a column for each known age.

    `source` is the season that the scales came from, and `sampled_known` are the fish of known age in its
    random sample. `validation_lender` is the stock whose known-age scales were borrowed, if any were, and
    `has_own_validation` says whether the source added some of its own.
    """

    source: Season
    reads: pd.Series
    sampled_known: pd.Series
    validation: pd.DataFrame
    validation_lender: Stock | None
    has_own_validation: bool
    sexes: tuple[int, int]  # males and females among the fish read, where that is recorded


def pooled_ages(ages: pd.Series, settings: AgesSettings) -> pd.Series:
    return ages.astype(int).clip(settings.youngest_age, settings.oldest_age)


def unvalidated_ages(readings: Readings) -> list[int]:
    """Ages that scales were read as, but whose column of the validation matrix is empty."""
    return [int(age) for age in readings.reads.index[(readings.reads > 0) & (readings.validation.sum() == 0)]]


def _validation_scales(chapter: Chapter, season: Season) -> tuple[pd.DataFrame, Stock | None]:
    """The known-age scales that the `validation` setting allows, each marked `lent` or not, and their lender."""
    settings = chapter.settings(AgesSettings)
    year = None if settings.pools_years else season.year
    if settings.pools_rivers:
        return known_age_reads(chapter, river=None, run=None, year=year).assign(lent=False), None
    own = known_age_reads(chapter, season.river, season.run, year).assign(lent=False)
    if settings.validation == "none":
        return own.iloc[:0], None
    lender = load_population(chapter, season.river, season.run).validation_source
    if lender is None:
        return own, None
    lent = known_age_reads(chapter, *lender.place, year).assign(lent=True)
    # A row that names no river or no run can hold for both stocks, and must count once.
    places = own[["river", "run"]].fillna("").itertuples(index=False)
    shared = np.array([Stock(*place).fits(lender) for place in places], dtype=bool)
    return pd.concat([own[~shared], lent]), lender


def load_readings(chapter: Chapter, season: Season) -> Readings | None:
    """The season's own scales, or failing those the ones it borrows."""
    settings, source = chapter.settings(AgesSettings), season
    rows = unknown_age_reads(chapter, *source)
    if not rows["fish_count"].sum() and (lender := load_population(chapter, *season[:2]).scale_source):
        source = Season(*lender.place, season.year)
        rows = unknown_age_reads(chapter, *source)
    if not rows["fish_count"].sum():
        return None
    reads = rows["fish_count"].groupby(pooled_ages(rows["read_age_years"], settings)).sum()

    fish = chapter.table("scales", **source._asdict())
    # An unreadable scale drops an untagged fish from the sample, so it must drop a tagged one too.
    sample = fish[was_read(fish) & in_random_sample(fish)]
    known = pooled_ages(sample.loc[has_known_age(sample), "known_age"], settings).value_counts()

    scales, validation_lender = _validation_scales(chapter, source)
    read_as = pooled_ages(scales["read_age_years"], settings)
    known_as = pooled_ages(scales["known_age_years"], settings)
    seen = {*reads.index, *known.index, *read_as, *known_as}
    ages = range(min(seen), max(seen) + 1)
    matrix = np.zeros((len(ages), len(ages)), dtype=int)
    np.add.at(matrix, (read_as - ages[0], known_as - ages[0]), scales["fish_count"].to_numpy(dtype=int))
    return Readings(
        source=source,
        reads=reads.reindex(ages, fill_value=0).astype(int),
        sampled_known=known.reindex(ages, fill_value=0).astype(int),
        validation=pd.DataFrame(matrix, index=ages, columns=ages),
        validation_lender=validation_lender,
        has_own_validation=not scales["lent"].all(),
        sexes=(int((sample["sex"] == "male").sum()), int((sample["sex"] == "female").sum())),
    )
