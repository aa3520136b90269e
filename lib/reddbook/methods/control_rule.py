"""The harvest control rule: the exploitation rate allowed at each abundance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats


@dataclass(frozen=True)
class ControlRule:
    """Fish down to `msy_spawners`, at no more than `maximum_rate`, with de minimis fishing when scarce.

    Abundance is potential escapement: the adults that would return were there no fishing that year.
    """

    msy_spawners: float
    minimum_stock_size: float
    maximum_rate: float
    de_minimis_rate: float = 0.25
    low_rate: float = 0.10

    def __post_init__(self) -> None:
        if not 0 < self.minimum_stock_size < self.msy_spawners:
            raise ValueError("minimum_stock_size must be above zero and below msy_spawners")
        if not 0 <= self.low_rate < self.de_minimis_rate <= self.maximum_rate < 1:
            raise ValueError("the rates must rise from low_rate to de_minimis_rate to maximum_rate, below 1")

    @property
    def de_minimis_abundance(self) -> float:
        """Below this, the allowed rate is under `de_minimis_rate`."""
        return (self.minimum_stock_size + self.msy_spawners) / 2

    @property
    def breakpoints(self) -> list[tuple[float, float]]:
        """(abundance, rate) at each corner of the rule."""
        return [
            (0, 0),
            (self.minimum_stock_size / 2, self.low_rate),
            (self.minimum_stock_size, self.low_rate),
            (self.de_minimis_abundance, self.de_minimis_rate),
            (self.msy_spawners / (1 - self.de_minimis_rate), self.de_minimis_rate),
            (self.msy_spawners / (1 - self.maximum_rate), self.maximum_rate),
        ]

    def rate(self, abundance: ArrayLike) -> Floats:
        fish = np.asarray(abundance, dtype=float)
        scarce = np.interp(fish, *np.transpose(self.breakpoints[:4]))
        surplus = 1 - self.msy_spawners / np.maximum(fish, self.msy_spawners)
        return np.minimum(np.maximum(scarce, surplus), self.maximum_rate)
