"""A thin-plate regression spline of one variable, in the form that a mixed model takes."""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError

RANK = 10
# The penalty leaves a constant and a straight line free.
PENALIZED = RANK - 2
# The eigenproblem grows with the square of the knots, so they are capped, at the number that mgcv uses.
_MOST_KNOTS = 2000


def spline_columns(x: ArrayLike) -> Floats:
    """RANK - 1 centered columns, a row for each x: the PENALIZED ones, then the straight line.

    The penalized columns are scaled so that the spline's penalty is the sum of their squared coefficients.
    This is the basis of `s(x)` in R's mgcv, and gives the same likelihood.
    """
    from scipy.linalg import eigh, null_space
    from scipy.sparse.linalg import eigsh

    values, rows = np.unique(np.asarray(x, dtype=float), return_inverse=True)
    if len(values) <= RANK:
        raise NoEstimateError(f"the smooth needs more than {RANK} distinct values")
    values = (values - values[0]) / np.ptp(values)
    knots = values[np.linspace(0, len(values) - 1, min(len(values), _MOST_KNOTS)).round().astype(int)]
    # A fixed start keeps the result the same from run to run.
    eigenvalues, eigenvectors = eigsh(np.abs(knots[:, None] - knots) ** 3, RANK, v0=np.exp(knots))
    # The part of the basis that is orthogonal to straight lines, rotated so that its penalty is diagonal.
    constrained = null_space(np.vander(knots, 2).T @ eigenvectors)
    penalties, rotation = eigh(constrained.T * eigenvalues @ constrained)
    weights = eigenvectors @ constrained @ rotation / np.sqrt(penalties)
    columns = np.column_stack([np.abs(values[:, None] - knots) ** 3 @ weights, values])[rows]
    return columns - columns.mean(axis=0)
