"""The detection probability that applies to a season, and a count adjusted by it."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.kinds.weir.season import place
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.detection import Detection, detection
from reddbook.methods.estimate import Estimate, NoEstimateError, Sampled
from reddbook.project import Chapter


@dataclass(frozen=True)
class Calibration:
    """`season` is the one whose trap checks were used, or None for all of them."""

    detection: Detection
    season: int | None
    degrees_of_freedom: int

    @property
    def multiplier(self) -> float:
        """Student's t for 95% limits."""
        from scipy.special import stdtrit

        return float(stdtrit(self.degrees_of_freedom, 0.975))

    def limits(self, estimate: Estimate) -> Estimate:
        return Estimate.normal(estimate.value, estimate.variance, self.multiplier)


@dataclass(frozen=True)
class Total:
    """A season's or a run's fish: `counted`, `filled` for gaps, and the `passage` once detection is allowed for.

    Limits are NaN where nothing was estimated, and `passage` is NaN where the gaps could not be filled.
    """

    counted: float
    filled: Estimate
    passage: Estimate
    draws: np.ndarray

    @property
    def filled_share(self) -> float:
        whole = self.counted + self.filled.value
        return self.filled.value / whole if whole > 0 else np.nan


def trap_checks(chapter: Chapter, river: str | None) -> pd.DataFrame:
    """The trapping periods in which the counter or the trap had a fish, numbered from 1."""
    rows = chapter.table("trap_checks", river=river).sort_values("date", kind="stable")
    rows = rows[(rows["counter"] > 0) | (rows["trap"] > 0)]
    rows = rows.assign(
        error=rows["counter"] - rows["trap"], season=chapter.settings(WeirSettings).season_of(rows["date"])
    )
    return rows.set_axis(range(1, len(rows) + 1))


def calibration(chapter: Chapter, river: str | None, year: int | None = None) -> Calibration | None:
    """Under `detection: by-season`, a season with too few checks of its own uses them all."""
    settings, periods = chapter.settings(WeirSettings), trap_checks(chapter, river)
    for season in [year, None] if settings.detection == "by-season" else [None]:
        rows = periods if season is None else periods[periods["season"] == season]
        with suppress(NoEstimateError):
            found = detection(rows["counter"], rows["trap"])
            return Calibration(found, season, settings.degrees_of_freedom or found.periods - 1)
    return None


def adjusted(
    chapter: Chapter,
    river: str | None,
    year: int,
    counted: float,
    filled: Sampled,
    variance: float | None = None,
) -> Total:
    """`variance` is for filled fish known only by their standard error, whose limits are then symmetric."""
    settings, found = chapter.settings(WeirSettings), calibration(chapter, river, year)
    drawn = variance is None and np.ptp(filled.draws) > 0
    gaps = filled.estimate() if drawn else Estimate.normal(filled.value, variance or 0.0)
    count, draws = counted + filled.value, counted + filled.draws
    passage = gaps.plus(counted)
    if found:
        p = found.detection.probability
        alone = found.detection.adjust(count)
        scale = 1 / p if settings.scale_filled_variance else 1
        # Seasons that share their trap checks share these draws, as they share the error.
        t = chapter.rng("weir-detection", place(chapter, river), found.season).standard_t(
            found.degrees_of_freedom, len(draws)
        )
        draws = alone.value + (draws - count) * scale
        draws = draws * (1 + t * alone.standard_error / abs(alone.value or 1))
        passage = replace(alone, variance=alone.variance + gaps.variance * scale**2)
        passage = Sampled(alone.value, draws).estimate() if drawn else found.limits(passage)
    gaps, passage = (each if each.variance > 0 else Estimate(each.value) for each in (gaps, passage))
    return Total(counted, gaps, passage, draws)
