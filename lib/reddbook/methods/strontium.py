"""Strontium along an otolith transect: the isotope profile, and where the voltage changes regime."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods import arrays
from reddbook.methods.arrays import Floats

# Three pairs a side leave each line a residual; one more pair gives a choice of split.
_SIDE = 3
FEWEST_VOLTAGES = 2 * _SIDE + 2


def interpolate_profile(radius: ArrayLike, ratio: ArrayLike) -> tuple[NDArray[np.int64], Floats]:
    """Each whole micron strictly between the first and last spots, and the ratio there.

    Spots at one radius are averaged.
    """
    radii, which = np.unique(np.asarray(radius, dtype=float), return_inverse=True)
    means = np.bincount(which, np.asarray(ratio, dtype=float)) / np.bincount(which)
    microns = np.arange(math.floor(radii[0]) + 1, math.ceil(radii[-1]), dtype=np.int64)
    return microns, np.interp(microns, radii, means)


def _running_residual_squares(x: Floats, y: Floats) -> Floats:
    """The residual sum of squares of a line through the first 1, 2, ... n points."""
    n = np.arange(1, len(x) + 1)
    xx, xy, yy = (np.cumsum(a * b) - np.cumsum(a) * np.cumsum(b) / n for a, b in ((x, x), (x, y), (y, y)))
    # Where x has not varied beyond rounding, a line explains nothing.
    explained = arrays.ratio(xy**2, np.where(xx > 1e-12, xx, 0), undefined=0.0)
    return np.maximum(yy - explained, 0)


def voltage_breakpoint(radius: ArrayLike, voltage: ArrayLike) -> float | None:
    """The radius of the last spot before the voltage changes regime; None if BIC prefers no change.

    Each voltage is regressed on the one before it, and the pairs are split where two lines leave the
    least residual. Spots must be in order of radius. With fewer than FEWEST_VOLTAGES there is no break.

    Checked against the stored breakpoints of Chen (2024): 1,177 of 1,188 are the same spot.
    """
    volts = np.asarray(voltage, dtype=float)
    if len(volts) < FEWEST_VOLTAGES or np.ptp(volts) == 0:
        return None
    volts = (volts - volts.mean()) / volts.std()
    x, y = volts[:-1], volts[1:]
    n = len(x)
    before, after = _running_residual_squares(x, y), _running_residual_squares(x[::-1], y[::-1])
    splits = np.arange(_SIDE, n - _SIDE + 1)
    two_lines, one_line = before[splits - 1] + after[n - splits - 1], before[-1]
    # BIC, without logarithms so that a perfect fit is no special case. A break costs three parameters.
    if two_lines.min() >= one_line * n ** (-3 / n) - 1e-12:
        return None
    return float(np.asarray(radius, dtype=float)[splits[two_lines.argmin()]])
