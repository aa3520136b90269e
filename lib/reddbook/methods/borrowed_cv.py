"""Petersen precision, lent to a carcass estimate that was reported with none."""

import math
from collections.abc import Sequence

from reddbook.methods.estimate import LEVEL, Estimate, NoEstimateError, normal_quantile


def petersen_cv(recovered: Sequence[float], estimates: Sequence[float] = (1.0,)) -> float:
    """One over the root of the tags recovered; for a season in independent parts, the CV of their sum.

    Checked against Pyper, Lando and Justice (2006), Table 7 and the two-part CV for 2005, to the printed digits.
    """
    if min(recovered) <= 0 or sum(estimates) <= 0:
        raise NoEstimateError("no tag was recovered")
    variance = sum(estimate**2 / tags for estimate, tags in zip(estimates, recovered, strict=True))
    return math.sqrt(variance) / sum(estimates)


def with_cv(estimate: float, cv: float, level: float = LEVEL) -> Estimate:
    """With normal limits."""
    return Estimate.normal(estimate, (estimate * cv) ** 2, normal_quantile(level))
