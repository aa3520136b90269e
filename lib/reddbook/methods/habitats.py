"""Habitat along an otolith transect, from an isoscape and the order in which fish pass downstream."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats

Role = Literal["natal", "tributary", "corridor", "ocean"]
# Habitats are coded by their place in Basin.habitats; the hatchery, which has no range, by this.
HATCHERY = -1
_NO_RANGE = -2


@dataclass(frozen=True)
class Habitat:
    """Water whose ratios are above `lower` and at most `upper`.

    A fish reared in it if its first and last points there are at least `rearing_span` microns apart.
    """

    id: str
    name: str
    role: Role
    lower: float = -math.inf
    upper: float = math.inf
    rearing_span: float = 0

    def holds(self, ratio: Floats) -> NDArray[np.bool_]:
        return (ratio > self.lower) & (ratio <= self.upper)

    def overlaps(self, other: "Habitat") -> bool:
        return max(self.lower, other.lower) < min(self.upper, other.upper)


@dataclass(frozen=True)
class Basin:
    """`habitats` run downstream to the ocean. One is natal; a fish may return to it from those listed before it.

    Freshwater ranges must not overlap each other. Out to `yolk_radius` a marine ratio comes from the
    mother, and inside `hatchery_radius` a hatchery fish has not been released.
    """

    habitats: Sequence[Habitat]
    yolk_radius: float = 0
    hatchery_radius: float = 0

    @property
    def natal(self) -> int:
        return [habitat.role for habitat in self.habitats].index("natal")

    @property
    def ocean(self) -> int:
        return len(self.habitats) - 1

    @property
    def marine_like(self) -> list[int]:
        """The freshwater habitats that only the voltage can tell from the ocean."""
        return [code for code in range(self.ocean) if self.habitats[code].overlaps(self.habitats[-1])]


def _by_ratio(ratio: Floats, basin: Basin, unreleased: NDArray[np.bool_], home: int) -> NDArray[np.int64]:
    codes = np.full(len(ratio), _NO_RANGE)
    for code, habitat in enumerate(basin.habitats):
        codes[habitat.holds(ratio)] = code
    codes[unreleased] = HATCHERY
    # A ratio between two ranges is a mixture laid down in passing; the fish has not yet arrived.
    last_known = np.maximum.accumulate(np.where(codes == _NO_RANGE, -1, np.arange(len(codes))))
    return np.where(last_known < 0, home, codes[last_known])


def assign_habitats(
    radius: NDArray[np.int64],
    ratio: Floats,
    basin: Basin,
    voltage_break: float | None = None,
    hatchery: bool = False,
) -> NDArray[np.int64]:
    """The habitat's code at each point of one fish's profile. docs/otolith.md lists the rules.

    Checked against the radii at ocean entry that Chen (2024) stored; docs/figures.md has the agreement.
    """
    home = HATCHERY if hatchery else basin.natal
    unreleased = (radius < basin.hatchery_radius) & hatchery
    codes = _by_ratio(ratio, basin, unreleased, home)

    # Yolk and hatchery feed are marine, so they mimic downstream water in a fish that has not left.
    last_natal = radius[codes == basin.natal].max(initial=-1)
    codes[(codes > basin.natal) & (radius <= max(last_natal, basin.yolk_radius))] = home

    if voltage_break is not None:
        fresh = (radius > basin.yolk_radius) & (radius <= voltage_break) & ~unreleased
        marine = basin.habitats[basin.ocean].holds(ratio)
        for code in basin.marine_like:
            codes[fresh & marine & basin.habitats[code].holds(ratio)] = code

    codes[np.logical_or.accumulate(codes == basin.ocean)] = basin.ocean
    # On its way to one habitat's range, the profile crosses the ranges of habitats further down.
    for code in range(basin.natal + 1, basin.ocean):
        if (there := codes == code).any():
            codes[(codes > code) & (radius < radius[there][0])] = code
    return codes


def rearing_habitats(
    radius: Floats | NDArray[np.int64], codes: NDArray[np.int64], basin: Basin, hatchery: bool
) -> list[int]:
    """The non-natal habitats in which a fish reared, in downstream order."""
    # With no natal water between them, a corridor cannot be told from the hatchery.
    release_unseen = hatchery and not (codes == basin.natal).any()
    roles = ("tributary",) if release_unseen else ("tributary", "corridor")
    return [
        code
        for code, habitat in enumerate(basin.habitats)
        if habitat.role in roles
        and (there := codes == code).any()
        and np.ptp(radius[there]) >= habitat.rearing_span
    ]
