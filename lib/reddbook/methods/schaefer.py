"""Schaefer's estimator for tagging and recovery stratified by period."""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats


def schaefer_cells(recovered: ArrayLike, marked: ArrayLike, examined: ArrayLike) -> Floats:
    """R_ij (M_i / R_i) (C_j / R_j) for tagging period i (rows) and recovery period j (Schaefer 1951).

    Their sum is the abundance. A period with no recoveries contributes nothing.
    Checked against Gough and Williamson (2012), Appendix F: every cell within half a fish.
    """
    r_ij = np.asarray(recovered, dtype=float)
    r_i = r_ij.sum(axis=-1, keepdims=True)
    r_j = r_ij.sum(axis=-2, keepdims=True)
    m_i = np.asarray(marked, dtype=float)[..., :, None]
    c_j = np.asarray(examined, dtype=float)[..., None, :]
    return np.divide(r_ij * (m_i * c_j), r_i * r_j, out=np.zeros_like(r_ij), where=r_ij > 0)


def modified_schaefer(recovered: ArrayLike, marked: ArrayLike, examined: ArrayLike) -> Floats:
    """Schaefer's total less the tags put out after the first tagging period, which it counts twice.

    A tagged carcass is counted once when found and again among those at large afterwards. The rule is
    the one that Pyper et al. (2006) describe for California's surveys. Leading axes are draws.
    """
    tags = np.asarray(marked, dtype=float)
    after_first_release = np.cumsum(tags, axis=-1) > tags
    counted_twice = np.where(after_first_release, tags, 0).sum(axis=-1)
    return schaefer_cells(recovered, marked, examined).sum(axis=(-2, -1)) - counted_twice
