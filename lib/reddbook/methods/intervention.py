"""Whether counts change with an event or a covariate, given the count before."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.estimate import LEVEL, Estimate, NoEstimateError

FEWEST_STEPS = 10


@dataclass(frozen=True)
class Effect:
    """`change` is in root counts for each unit of the covariate, with its limits."""

    change: Estimate
    p_value: float
    autocorrelation: float
    steps: int


def intervention(counts: ArrayLike, covariate: ArrayLike, level: float = LEVEL) -> Effect:
    """Equation 10 of Pyper, Lando and Justice (2006), with an intercept, on signed square roots of counts.

    The steps are evenly spaced, and NaN where unknown. For an event, the covariate is 1 at one step and 0 elsewhere.
    Checked against statsmodels' AutoReg.
    """
    from statsmodels.regression.linear_model import OLS  # a second to import

    fish = np.asarray(counts, dtype=float)
    roots = np.sign(fish) * np.sqrt(np.abs(fish))
    rows = np.column_stack([roots, np.ones(len(roots)), np.roll(roots, 1), covariate])[1:]
    rows = rows[np.isfinite(rows).all(axis=1)]
    if len(rows) < FEWEST_STEPS:
        raise NoEstimateError(
            f"fewer than {FEWEST_STEPS} steps have a count, the count before and the covariate"
        )
    if np.linalg.matrix_rank(rows) < rows.shape[1]:
        raise NoEstimateError("the counts or the covariate do not vary enough")
    fit = OLS(rows[:, 0], rows[:, 1:]).fit()
    lower, upper = fit.conf_int(alpha=1 - level)[2]
    change = Estimate(float(fit.params[2]), float(lower), float(upper), float(fit.bse[2] ** 2))
    return Effect(
        change, p_value=float(fit.pvalues[2]), autocorrelation=float(fit.params[1]), steps=len(rows)
    )
