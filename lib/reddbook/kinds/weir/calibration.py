"""The detection probability that applies to a season, and a count adjusted by it."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.kinds.weir.records import river_key
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.arrays import Floats
from reddbook.methods.detection import Detection, detection
from reddbook.methods.estimate import LEVEL, Estimate, NoEstimateError, Sampled
from reddbook.project import Chapter


@dataclass(frozen=True)
class Calibration:
    """`season` is the one whose trap checks were used, or None for all of them."""

    detection: Detection
    season: int | None
    degrees_of_freedom: int
    level: float = LEVEL

    @property
    def multiplier(self) -> float:
        """Student's t for limits at the level."""
        from scipy.special import stdtrit

        return float(stdtrit(self.degrees_of_freedom, (1 + self.level) / 2))

    def limits(self, estimate: Estimate) -> Estimate:
        return Estimate.normal(estimate.value, estimate.variance, self.multiplier)


@dataclass(frozen=True)
class Total:
    """A season's or a run's fish: `counted`, `filled` for gaps, and the `passage` once detection is allowed for.

    `expanded` are the fish added for the time between planned samples.
    Limits are NaN where nothing was estimated, and `passage` is NaN where the gaps could not be filled.
    """

    counted: float
    filled: Estimate
    passage: Estimate
    draws: Floats
    expanded: float = 0.0

    @property
    def filled_share(self) -> float:
        whole = self.counted + self.expanded + self.filled.value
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
            return Calibration(
                found, season, settings.degrees_of_freedom or found.periods - 1, settings.level
            )
    return None


def adjusted(
    chapter: Chapter,
    river: str | None,
    year: int,
    counted: float,
    filled: Sampled,
    variance: float | None = None,
    expanded: Sampled | None = None,
    sampling_variance: float = 0.0,
) -> Total:
    """`variance` is for filled fish known only by their standard error, whose limits are then symmetric.

    So are those of `expanded` fish, from their `sampling_variance`, where nothing else was drawn.
    """
    settings = chapter.settings(WeirSettings)
    is_drawn = variance is None and np.ptp(filled.draws) > 0
    z, expanded = settings.normal_quantile, expanded or Sampled(0.0, np.zeros(len(filled.draws)))
    gaps = filled.estimate(settings.level) if is_drawn else Estimate.normal(filled.value, variance or 0.0, z)
    count, draws = counted + expanded.value + filled.value, counted + expanded.draws + filled.draws
    variance = gaps.variance + sampling_variance
    passage = (
        Sampled(count, draws).estimate(settings.level) if is_drawn else Estimate.normal(count, variance, z)
    )
    passage = replace(passage, variance=variance)
    if found := calibration(chapter, river, year):
        detected = found.detection.adjust(count)
        scale = 1 / found.detection.probability if settings.scale_filled_variance else 1
        # Seasons that share their trap checks share these draws, as they share the error.
        rng = chapter.rng("weir-detection", river_key(chapter, river), found.season)
        t = rng.standard_t(found.degrees_of_freedom, len(draws))
        draws = detected.value + (draws - count) * scale
        draws = draws * (1 + t * detected.standard_error / abs(detected.value or 1))
        if is_drawn:
            passage = Sampled(detected.value, draws).estimate(settings.level)
        else:
            passage = found.limits(replace(detected, variance=detected.variance + variance * scale**2))
    if passage.value > 0:  # two or three trap checks give a t so large that a limit can pass zero
        passage, draws = replace(passage, lower=max(passage.lower, 0.0)), np.maximum(draws, 0)
    return Total(counted, _without_empty_limits(gaps), _without_empty_limits(passage), draws, expanded.value)


def _without_empty_limits(estimate: Estimate) -> Estimate:
    """A complete count has no limits, rather than limits of no width."""
    return estimate if estimate.variance > 0 else Estimate(estimate.value)
