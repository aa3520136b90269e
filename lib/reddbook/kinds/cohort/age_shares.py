"""The share of each age among untagged fish: scale readings resampled, and corrected for the reader's errors."""

from dataclasses import dataclass

import numpy as np

from reddbook.kinds.cohort.escapement import COMBINED, Stratum
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.kimura_chikuni import iterate, kimura_chikuni, resample


@dataclass(frozen=True)
class AgeShares:
    """For each sex, `[stratum, run year, age, draw]`; NaN where a stratum has no scales that year."""

    corrected: dict[str, Floats]
    as_read: dict[str, Floats]


def sexes_aged_apart(stock: StockData) -> tuple[str, ...]:
    """Both, where there are sex ratios and scales of each; otherwise neither."""
    strata = stock.escapement.strata if stock.escapement else []
    has_scales = [any(stratum.reads[sex].any() for stratum in strata) for sex in stock.sexes]
    return stock.sexes if all(has_scales) else ()


def _reads(stratum: Stratum, sex: str) -> Floats:
    """A year with no scales of one sex takes those of both."""
    own = stratum.reads[sex]
    return np.where(own.any(axis=1, keepdims=True), own, stratum.reads[COMBINED])


def _draw_stratum(
    stock: StockData, stratum: Stratum, sexes: tuple[str, ...], draws: int
) -> tuple[Floats, Floats]:
    """The shares corrected and as read, `[draw, sample, age]`. The samples are each sex's run years in turn."""
    settings, rng = stock.settings.natural, stock.rng("scales", *stratum.sites)
    samples = np.concatenate([_reads(stratum, sex) for sex in sexes])
    reads = resample(samples.T, draws, rng).swapaxes(1, 2)
    validation = stratum.validation
    if settings.resample_validation:
        validation = resample(validation, draws, rng)[:, None]
    if settings.iteration:
        corrected = iterate(reads, validation, settings.iteration.tolerance, settings.iteration.max_steps)
    else:
        corrected = kimura_chikuni(reads, validation)
    return corrected, ratio(reads, reads.sum(axis=2, keepdims=True))


def _by_sex(strata: tuple[Floats, ...], sexes: tuple[str, ...]) -> dict[str, Floats]:
    draws_last = np.stack([np.moveaxis(shares, 0, -1) for shares in strata])
    return dict(zip(sexes, np.split(draws_last, len(sexes), axis=1), strict=True))


def draw_age_shares(stock: StockData, draws: int) -> AgeShares | None:
    """None for a stock with no scales."""
    if stock.escapement is None:
        return None
    sexes = (COMBINED, *sexes_aged_apart(stock))
    strata = [_draw_stratum(stock, stratum, sexes, draws) for stratum in stock.escapement.strata]
    corrected, as_read = zip(*strata, strict=True)
    return AgeShares(corrected=_by_sex(corrected, sexes), as_read=_by_sex(as_read, sexes))
