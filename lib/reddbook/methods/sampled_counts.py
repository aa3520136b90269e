"""A day's fish from counts of a part of each hour, as at a tower or a sonar."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.estimate import Estimate, NoEstimateError


def expand_shift(counts: ArrayLike, starts: ArrayLike, watched: ArrayLike, length: float) -> Estimate:
    """The fish in one shift, from a systematic sample of it.

    The variance comes from the differences between successive counts, so that a steady rise through the shift is
    not taken for error (Matter and Tyers 2020). As in their work, no difference is taken across a missed sample,
    which makes the variance of such a shift a little small. It is NaN where one count is all there is.

    Parameters
    ----------
    counts
        The net count in each sample, in order of time.
    starts
        When each sample began.
    watched
        How long each lasted.
    length
        How long the shift lasted, in the same unit.
    """
    fish = np.asarray(counts, dtype=float)
    time = np.broadcast_to(np.asarray(watched, dtype=float), fish.shape)
    if not len(fish) or (time <= 0).any():
        raise NoEstimateError("a shift needs a count, and each count a time that was watched")
    share = min(time.sum() / length, 1.0)
    if share > 1 - 1e-9:
        return Estimate(float(fish.sum()), variance=0.0)
    if len(fish) == 1:
        return Estimate(float(fish.sum() / share))
    # Samples of unequal length are compared as if each had lasted the mean time.
    spacing = np.diff(np.asarray(starts, dtype=float))
    differences = np.diff(fish / time * time.mean())[spacing < 1.5 * spacing.min()]
    sample_variance = np.sum(differences**2) / (2 * (len(fish) - 1))
    variance = (1 - share) * (length / time.mean()) ** 2 * sample_variance / len(fish)
    return Estimate(float(fish.sum() / share), variance=float(variance))


def expand_day(shifts: Sequence[Estimate], shifts_a_day: int) -> Estimate:
    """The fish in one day, from those of its shifts that were sampled, as a two-stage sample.

    Checked against the 78 daily estimates and variances of the Salcha River tower in 2025, by the Alaska Department
    of Fish and Game.
    """
    sampled, totals = len(shifts), [shift.value for shift in shifts]
    if sampled < min(2, shifts_a_day) or 2 * sampled < shifts_a_day:
        raise NoEstimateError("too few of the day's shifts were sampled")
    within = shifts_a_day / sampled * sum(shift.variance for shift in shifts)
    unsampled = 1 - sampled / shifts_a_day
    between = unsampled * shifts_a_day**2 * np.var(totals, ddof=1) / sampled if unsampled else 0.0
    return Estimate(shifts_a_day * float(np.mean(totals)), variance=float(between + within))


def independent_variance(fish_seen: float, share: float) -> float:
    """Of a count over the `share` of time that was watched, if fish pass one by one. Schools make it too small."""
    return fish_seen * (1 - share) / share**2
