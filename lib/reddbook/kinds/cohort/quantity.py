"""The draws of one quantity, with the fish and the years that they are of."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.methods.arrays import Floats

HATCHERY, NATURAL, BOTH = "hatchery", "natural", "both"
NO_AGE = 0


@dataclass(frozen=True)
class Group:
    """The fish that an estimate is about, and the run years in which their returns were `observed`.

    `place` is a hatchery or a tributary, or empty for all of them.
    """

    origin: str
    observed: Collection[int]
    sex: str = COMBINED
    place: str = ""


@dataclass(frozen=True)
class Quantity:
    """`draws[year, age, draw]`, with a single age where it has no `ages`. Its years are broods unless `by_run`."""

    name: str
    group: Group
    draws: Floats
    years: range
    ages: range | None = None
    by_run: bool = False

    @property
    def year(self) -> NDArray[np.int_]:
        """Of each estimate, in the order of `draws`."""
        return np.repeat(self.years, len(self.ages or [NO_AGE]))

    @property
    def age(self) -> NDArray[np.int_]:
        """Of each estimate, in the order of `draws`."""
        return np.tile(self.ages or [NO_AGE], len(self.years))
