"""A carcass survey of a run whose size is known, for measuring bias and coverage."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.histories import CHOPPED, SEEN, Histories, broadcast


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


def _sexes_and_lengths(size: int, rng: np.random.Generator) -> tuple[NDArray[np.bool_], Floats]:
    """Whether each fish is female, and its length in cm. A tenth are jacks, and 55% of the adults are female."""
    jack = rng.random(size) < 0.1
    female = ~jack & (rng.random(size) < 0.55)
    mean = np.select([jack, female], [52, 76], default=84)
    standard_deviation = np.where(jack, 4, 7)
    return female, np.round(mean + standard_deviation * rng.normal(size=size))


def _times_of_death(times: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Deaths rise and fall in a bell that the surveys span, so that almost none fall in the end gaps."""
    return times[-1] * rng.beta(6, 6, size)


def simulate_survey(design: SurveyDesign, rng: np.random.Generator) -> Histories:
    """Every carcass that was found, a row each, with its sex and length."""
    size, periods = design.escapement, design.periods
    intervals = broadcast(design.intervals, periods - 1)
    subsampling = broadcast(design.subsampling, periods)
    capture = broadcast(design.capture, periods)
    survival = broadcast(design.survival, periods - 1)
    times = np.append(0, np.cumsum(intervals))

    female, length = _sexes_and_lengths(size, rng)
    odds_ratio = np.exp(design.length_effect * (length - length.mean()) / 10)
    died = _times_of_death(times, size, rng)

    codes = np.zeros((size, periods), dtype=np.int8)
    gone, tagged = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
    for period in range(1, periods):
        # A carcass can be lost only in the part of the gap since its death.
        exposure = np.clip(times[period] - died, 0, intervals[period - 1])
        gone |= rng.random(size) > survival[period - 1] ** exposure

        # The period's odds of capture, times the odds ratio for the carcass's length.
        p = capture[period] * odds_ratio / (1 - capture[period] + capture[period] * odds_ratio)
        p = np.where(tagged & design.every_tag_read, p, p / subsampling[period])
        found = ~gone & (died <= times[period]) & (rng.random(size) < p)

        chance_of_chop = np.where(tagged, design.chop_recovered, 1 - design.tagging)
        chopped = found & (rng.random(size) < chance_of_chop)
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
