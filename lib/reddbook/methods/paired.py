"""Paired comparison of two series, with the normality check that the t test relies on."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import LEVEL, Estimate, NoEstimateError

Transform = Literal["log", "arcsine-root", "arcsine"]
_TRANSFORMS: dict[Transform, Callable[[Floats], Floats]] = {
    "log": lambda values: np.log(np.where(values > 0, values, np.nan)),
    "arcsine-root": lambda values: np.arcsin(np.sqrt(values)),
    "arcsine": np.arcsin,
}


@dataclass(frozen=True)
class PairedTest:
    """`difference` is the mean of first less second, with its confidence limits, on the transformed scale.

    The last two are Shapiro-Wilk p-values of the differences, before and after the transformation.
    """

    pairs: int
    t: float
    p_value: float
    difference: Estimate
    normality_before: float
    normality_after: float

    @property
    def degrees_of_freedom(self) -> int:
        return self.pairs - 1


def paired_test(
    first: ArrayLike, second: ArrayLike, transform: Transform, level: float = LEVEL
) -> PairedTest:
    """Two-sided paired t test on complete pairs. Under "log", a pair with a zero is dropped.

    Checked against Mesick, Marston and Heyne (2009), Table 15: t, degrees of freedom and p as printed.
    """
    from scipy import stats  # takes a second to import

    raw = np.array([first, second], dtype=float)
    transformed = _TRANSFORMS[transform](raw)
    complete = ~np.isnan(transformed).any(axis=0)
    before, after = (values[0, complete] - values[1, complete] for values in (raw, transformed))
    if len(after) < 3 or np.ptp(after) < 1e-9:
        raise NoEstimateError("a paired test needs three or more pairs whose differences vary")
    test = stats.ttest_1samp(after, 0)
    return PairedTest(
        pairs=len(after),
        t=float(test.statistic),
        p_value=float(test.pvalue),
        difference=Estimate(float(after.mean()), *map(float, test.confidence_interval(level))),
        normality_before=float(stats.shapiro(before).pvalue) if np.ptp(before) > 0 else math.nan,
        normality_after=float(stats.shapiro(after).pvalue),
    )
