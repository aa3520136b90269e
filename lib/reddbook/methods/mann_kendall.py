"""Tests for a steady rise or fall in a series."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.estimate import NoEstimateError


@dataclass(frozen=True)
class Trend:
    tau: float
    p_value: float
    n: int


def mann_kendall(years: ArrayLike, values: ArrayLike, weights: ArrayLike | None = None) -> Trend:
    """Kendall's tau between year and value, with its two-sided p-value.

    Unweighted, the p-value is exact for a short series with no ties. Weighted, each pair counts by the
    product of its weights, and the p-value is a normal approximation at the effective sample size.

    Checked against the wdm library on the hatchery age-2 series of Chen (2024), Chapter 3: six decimals.
    """
    x, y = np.asarray(years, dtype=float), np.asarray(values, dtype=float)
    if len(x) < 3 or np.ptp(y) == 0:
        raise NoEstimateError("a trend test needs three or more years whose values vary")
    if weights is None:
        from scipy.stats import kendalltau

        test = kendalltau(x, y)
        return Trend(float(test.statistic), float(test.pvalue), len(x))
    w = np.asarray(weights, dtype=float)
    if not (np.isfinite(w) & (w > 0)).all():
        raise NoEstimateError("a weighted trend test needs a positive, finite weight for every year")
    pair_weights = np.outer(w, w)
    x_signs, y_signs = np.sign(np.subtract.outer(x, x)), np.sign(np.subtract.outer(y, y))
    concordance = (pair_weights * x_signs * y_signs).sum()
    tau = concordance / math.sqrt((pair_weights * x_signs**2).sum() * (pair_weights * y_signs**2).sum())
    effective_size = w.sum() ** 2 / (w**2).sum()
    z = 1.5 * tau * math.sqrt(max(effective_size - 1, 0))
    return Trend(float(tau), math.erfc(abs(z) / math.sqrt(2)), len(x))
