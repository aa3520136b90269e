"""A carcass survey of a run whose size is known, for measuring bias and coverage."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.histories import CHOPPED, SEEN, Histories


@dataclass(frozen=True)
class SurveyDesign:
    """`capture` and `survival` (for one unit of time) are numbers, or one for each period and each gap.

    `tagging` is the share of new carcasses that are tagged; the rest are chopped. `chop_recovered` is
    the share of recoveries that are chopped. `length_effect` is added to the logit of capture for each
    10 cm of length above the mean.
    """

    escapement: int = 5000
    periods: int = 12
    capture: ArrayLike = 0.45
    survival: ArrayLike = 0.6
    tagging: float = 0.3
    chop_recovered: float = 0.5
    length_effect: float = 0.0
    intervals: ArrayLike = 1
    subsampling: ArrayLike = 1
    every_tag_read: bool = False


def _arrivals(times: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Deaths rise and fall in a bell that the surveys span, so that almost none fall in the end gaps."""
    return times[-1] * rng.beta(6, 6, size)


def simulate_survey(design: SurveyDesign, rng: np.random.Generator) -> Histories:
    """Every carcass that was found, a row each, with its sex and length."""
    size, periods = design.escapement, design.periods
    intervals = np.broadcast_to(np.asarray(design.intervals, dtype=float), periods - 1)
    subsampling = np.broadcast_to(np.asarray(design.subsampling, dtype=float), periods)
    capture = np.broadcast_to(np.asarray(design.capture, dtype=float), periods)
    survival = np.broadcast_to(np.asarray(design.survival, dtype=float), periods - 1)
    times = np.append(0, np.cumsum(intervals))

    jack = rng.random(size) < 0.1
    female = ~jack & (rng.random(size) < 0.55)
    length = np.round(
        np.where(jack, 52, np.where(female, 76, 84)) + np.where(jack, 4, 7) * rng.normal(size=size)
    )
    odds = np.exp(design.length_effect * (length - length.mean()) / 10)
    died = _arrivals(times, size, rng)

    codes = np.zeros((size, periods), dtype=np.int8)
    gone, tagged = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
    for period in range(1, periods):
        exposure = np.clip(times[period] - died, 0, intervals[period - 1])
        gone |= rng.random(size) > survival[period - 1] ** exposure
        chance = capture[period] * odds / (1 - capture[period] + capture[period] * odds)
        chance = np.where(tagged & design.every_tag_read, chance, chance / subsampling[period])
        found = ~gone & (died <= times[period]) & (rng.random(size) < chance)
        chopped = found & (rng.random(size) < np.where(tagged, design.chop_recovered, 1 - design.tagging))
        codes[found, period] = np.where(chopped[found], CHOPPED, SEEN)
        gone |= chopped
        tagged |= found
    return Histories.of(
        codes,
        female=female,
        length=length,
        intervals=intervals,
        subsampling=subsampling,
        every_tag_read=design.every_tag_read,
    )
