"""Time and growth from one fish's daily otolith increments, given in order of day."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.habitats import HATCHERY, Basin

Residence = Literal["count", "span"]
AgeRule = Literal["nearest", "nearest-plus-gap"]
RECENT_WIDTHS = 11


def increment_widths(day: NDArray[np.int64], radius: Floats) -> Floats:
    """Each radius less the one before; NaN for the first, after skipped days, and where the radius falls."""
    widths = np.diff(radius, prepend=np.nan)
    # A jump that only makes up for a repeated number skips no day.
    days_skipped = np.maximum.accumulate(day - np.arange(len(day)))
    return np.where((widths < 0) | (np.diff(days_skipped, prepend=days_skipped[0]) > 0), np.nan, widths)


def residence_days(
    day: NDArray[np.int64], codes: NDArray[np.int64], basin: Basin, method: Residence = "count"
) -> dict[int, int]:
    """Days in each freshwater habitat that has an increment, and always in the natal one.

    `count` gives each habitat the days that ended in it, so that they add up to the last day counted.
    `span` is the last day there less the first, which includes any time away in between.
    """
    elapsed = np.diff(day, prepend=0)
    released = day[codes == HATCHERY].max(initial=0)
    days = {basin.natal: 0}
    for code in set(codes.tolist()) - {basin.ocean}:
        there = day[codes == code]
        if method == "count":
            days[code] = int(elapsed[codes == code].sum())
        elif code == HATCHERY:
            days[code] = int(released)
        else:
            first = max(there[0], released) if code == basin.natal else there[0]
            days[code] = int(max(there[-1] - first, 0))
    return days


def age_at_radius(
    day: NDArray[np.int64],
    radius: Floats,
    widths: Floats,
    target: float,
    rule: AgeRule = "nearest",
) -> float:
    """The day of the increment nearest `target`; past the last one, extrapolated at the recent mean width.

    `nearest-plus-gap` adds the distance left over wherever the target lies, which can add a day.
    NaN if the target lies inside the first increment, or a width is needed and none is known.
    """
    if target < radius.min():
        return np.nan
    nearest = np.abs(radius - target).argmin()
    if rule == "nearest" and target <= radius.max():
        return float(day[nearest])
    recent = widths[-RECENT_WIDTHS:]
    if not (recent > 0).any():
        return np.nan
    return float(day[nearest] + round(abs(target - radius[nearest]) / np.nanmean(recent)))
