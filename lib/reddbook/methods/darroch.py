"""Darroch's stratified Petersen estimator, by maximum likelihood."""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Z_95, Estimate, NoEstimateError

_LEAST_RECOVERIES = 10


def darroch(recovered: ArrayLike, marked: ArrayLike, unmarked: ArrayLike, z: float = Z_95) -> Estimate:
    """Abundance from tags of stratum i (rows) recovered in stratum j, and the unmarked fish of each column.

    Where Darroch's (1961) matrix formula gives tagging rates between 0 and 1 this equals it; elsewhere the
    rates are held within those bounds. Limits are log-normal, from the expected information.
    Checked against the R package SPAS on the Conne and Harrison rivers.
    """
    from scipy.optimize import minimize

    tags, released, others = (np.asarray(values, dtype=float) for values in (recovered, marked, unmarked))
    rows, columns = tags.shape
    if rows > columns or not (tags.any(axis=0).all() and tags.any(axis=1).all()):
        raise NoEstimateError("the strata have too few recoveries")
    by_row = tags.sum(axis=1)
    pooled = max(others.sum() / tags.sum(), 1e-6)

    # The unknowns are each row's unmarked fish for every marked one, and the tags expected in each cell.
    # Each is scaled by its likely error, without which the optimizer crawls.
    scale = np.append(pooled / np.sqrt(by_row), np.sqrt(tags + 1))

    def deviance(scaled: Floats) -> tuple[float, Floats]:
        unknowns = scaled * scale
        ratios, cells = unknowns[:rows], unknowns[rows:].reshape(tags.shape)
        expected = ratios @ cells + 1e-12
        excess = 1 - others / expected
        value = (cells - tags * np.log(cells)).sum() + (expected - others * np.log(expected)).sum()
        return value, np.append(cells @ excess, 1 - tags / cells + np.outer(ratios, excess)) * scale

    start = np.append(np.full(rows, pooled), tags + 1e-3) / scale
    bounds = [(0.0, None)] * rows + [(1e-9, None)] * tags.size
    options = {"ftol": 1e-15, "gtol": 1e-7, "maxiter": 5000}
    best = minimize(deviance, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    if np.abs(best.jac[best.x > 1e-6]).max() > 0.01:
        raise NoEstimateError("the stratified estimate did not converge")
    unknowns = best.x * scale
    ratios, cells = unknowns[:rows], unknowns[rows:].reshape(tags.shape)
    total = float((1 + ratios) @ (cells.sum(axis=1) + released - by_row))

    # The delta method, with every count Poisson. That also lets the total itself vary, which is taken off.
    free = ratios > 1e-6 * pooled
    spread = np.diag(ratios @ cells + ratios**2 @ cells + 1e-12)
    lever = np.linalg.solve(spread, cells[free].T)
    by_column = lever @ np.linalg.pinv(cells[free] @ lever) @ (cells.sum(axis=1) + released - by_row)[free]
    by_cell = (1 + ratios)[:, None] - np.outer(ratios, by_column)
    variance = (
        by_column**2 @ (ratios @ cells) + (by_cell**2 * cells).sum() + (1 + ratios) ** 2 @ (released - by_row)
    )
    variance = max(float(variance) - total, 0.0)
    factor = float(np.exp(z * np.sqrt(np.log1p(variance / total**2))))
    return Estimate(total, total / factor, total * factor, variance)


def _groups(recoveries: Floats, least: float) -> Floats:
    """A matrix that adds neighbors together until each group has `least` recoveries."""
    labels, held = [], 0.0
    group = 0
    for count in recoveries:
        labels.append(group)
        held += count
        if held >= least:
            group, held = group + 1, 0.0
    return np.eye(max(group, 1))[np.minimum(labels, max(group - 1, 0))]


def pool_strata(
    recovered: ArrayLike, marked: ArrayLike, unmarked: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """The arguments of `darroch`, with thin periods joined to their neighbors and no more rows than columns."""
    tags = np.asarray(recovered, dtype=float)
    columns = _groups(tags.sum(axis=0), _LEAST_RECOVERIES)
    least = _LEAST_RECOVERIES
    while (rows := _groups(tags.sum(axis=1), least)).shape[1] > columns.shape[1]:
        least += 1
    return (
        rows.T @ tags @ columns,
        np.asarray(marked, dtype=float) @ rows,
        np.asarray(unmarked, dtype=float) @ columns,
    )
