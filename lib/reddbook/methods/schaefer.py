"""Schaefer's estimator for tagging and recovery stratified by period."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def schaefer_cells(recovered: ArrayLike, marked: ArrayLike, examined: ArrayLike) -> NDArray[np.float64]:
    """R_ij (M_i / R_i) (C_j / R_j) for tagging period i (rows) and recovery period j (Schaefer 1951).

    Their sum is the abundance. A period with no recoveries contributes nothing.
    Checked against Gough and Williamson (2012), Appendix F: every cell within half a fish.
    """
    tags = np.asarray(recovered, dtype=float)
    by_tagging, by_recovery = tags.sum(axis=-1, keepdims=True), tags.sum(axis=-2, keepdims=True)
    weights = np.asarray(marked, dtype=float)[..., :, None] * np.asarray(examined, dtype=float)[..., None, :]
    return np.divide(tags * weights, by_tagging * by_recovery, out=np.zeros_like(tags), where=tags > 0)


def modified_schaefer(recovered: ArrayLike, marked: ArrayLike, examined: ArrayLike) -> NDArray[np.float64]:
    """Schaefer's total less the tags put out after the first tagging period, which it counts twice.

    A tagged carcass is counted once when found and again among those at large afterwards. The rule is
    the one that Pyper et al. (2006) describe for California's surveys. Leading axes are draws.
    """
    tags = np.asarray(marked, dtype=float)
    later = np.where(np.cumsum(tags, axis=-1) > tags, tags, 0).sum(axis=-1)
    return schaefer_cells(recovered, marked, examined).sum(axis=(-2, -1)) - later
