"""Analysis of variance for factors that add, with no interaction."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from reddbook.methods.estimate import NoEstimateError

SumsOfSquares = Literal["adjusted", "sequential"]


def additive_anova(
    frame: pd.DataFrame, response: str, factors: Sequence[str], sums: SumsOfSquares = "adjusted"
) -> pd.DataFrame:
    """`df`, `sum_of_squares`, `f` and `p` for each factor with two or more levels, and for `residual`.

    `adjusted` (type II) tests each factor after all the others; `sequential` (type I), after those before it.

    Checked against Chen (2024): the F of year for radius at ocean entry, to the printed digits.
    """
    rows = frame.dropna(subset=response)
    varying = [factor for factor in factors if rows[factor].nunique() > 1]
    if not varying:
        raise NoEstimateError("there is only one group")

    from statsmodels.formula.api import ols  # slow to import
    from statsmodels.stats.anova import anova_lm

    # Names of our own keep the caller's out of the formula.
    coded = {f"x{place}": pd.factorize(rows[factor])[0] for place, factor in enumerate(varying)}
    data = pd.DataFrame({"y": rows[response].to_numpy(float), **coded})
    model = ols("y ~ " + " + ".join(f"C({name})" for name in coded), data)
    if np.linalg.matrix_rank(model.exog) < model.exog.shape[1]:
        raise NoEstimateError(f"the effects of {' and '.join(varying)} cannot be told apart")
    fit = model.fit()
    if fit.df_resid < 1 or fit.ssr <= 1e-12 * fit.uncentered_tss:
        raise NoEstimateError("there is no variation within groups")
    table = anova_lm(fit, typ=1 if sums == "sequential" else 2)[["df", "sum_sq", "F", "PR(>F)"]]
    return table.set_axis(["df", "sum_of_squares", "f", "p"], axis=1).set_axis([*varying, "residual"])
