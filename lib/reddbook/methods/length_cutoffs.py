"""The fork length, in whole centimeters, at or below which a spawner is taken to be of age 2."""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError

CENTIMETERS = np.arange(0.0, 201.0)


def _kernels(lengths: ArrayLike, bandwidth: float) -> tuple[Floats, Floats]:
    """The weight of each distinct length at each of CENTIMETERS, and the number of fish that have it."""
    distinct, fish = np.unique(np.asarray(lengths, dtype=float), return_counts=True)
    distance = (CENTIMETERS[:, None] - distinct) / bandwidth
    return np.exp(-(distance**2) / 2) / (bandwidth * np.sqrt(2 * np.pi)), fish.astype(float)


def smoothed_frequency(lengths: ArrayLike, bandwidth: float = 2) -> Floats:
    """Fish per centimeter at each of CENTIMETERS, by a normal kernel of standard deviation `bandwidth`."""
    weights, fish = _kernels(lengths, bandwidth)
    return weights @ fish


def nadir(lengths: ArrayLike, between: tuple[float, float] = (55, 80), bandwidth: float = 2) -> float:
    """The trough of the length frequencies, which Mesick, Marston and Heyne (2009) use to part the ages.

    A trough's depth is taken from the lower of the peaks on its two sides. The deepest is chosen, and it
    must be deeper than twice its standard error, since any sample has small dips.
    """
    weights, fish = _kernels(lengths, bandwidth)
    frequency = weights @ fish
    depths = {}
    for at in np.flatnonzero((between[0] <= CENTIMETERS) & (between[1] >= CENTIMETERS)):
        if 0 < at < len(frequency) - 1 and frequency[at - 1] > frequency[at] <= frequency[at + 1]:
            peak = min(frequency[:at].argmax(), at + frequency[at:].argmax(), key=lambda i: frequency[i])
            depth = frequency[peak] - frequency[at]
            standard_error = np.sqrt((weights[peak] - weights[at]) ** 2 @ fish)
            if depth > 2 * standard_error:
                depths[float(CENTIMETERS[at])] = depth
    if not depths:
        raise NoEstimateError(f"the lengths have no clear trough from {between[0]:g} to {between[1]:g} cm")
    return max(depths, key=depths.__getitem__)


def crossing(younger: ArrayLike, older: ArrayLike, bandwidth: float = 2, by_frequency: bool = False) -> float:
    """The length at which the curves of two ages cross, which Pyper, Lando and Justice (2006) judged by eye.

    Each curve has an area of one, so the ages count equally. `by_frequency` weights them by their numbers
    instead, which misplaces the fewest fish.
    """
    young, old = np.asarray(younger, dtype=float), np.asarray(older, dtype=float)
    if not (len(young) and len(old)) or np.median(young) >= np.median(old):
        raise NoEstimateError("a cut-off needs fish of both ages, with the older ones the longer")
    young_curve, old_curve = smoothed_frequency(young, bandwidth), smoothed_frequency(old, bandwidth)
    if not by_frequency:
        young_curve, old_curve = young_curve / len(young), old_curve / len(old)
    excess = young_curve - old_curve
    # Ragged curves may cross several times; the best crossing leaves the greatest excess below it.
    below = np.cumsum(excess) - excess / 2
    if below.max() < 1e-6:
        raise NoEstimateError("the younger fish are not the commoner at any length")
    best = CENTIMETERS[below >= below.max() - 1e-9]
    return float(np.floor(np.median(best)))
