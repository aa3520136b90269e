"""From the returns of a cohort to the number that reached age 2 in the ocean.

Arrays end in (cohort, age), with ages counted from 2; any leading axes are draws. A return that is still
to come is NaN and adds nothing, so an incomplete cohort's recruitment is a minimum.
"""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError


def by_cohort(by_year: ArrayLike) -> Floats:
    """(year, age) rearranged so that row i follows the cohort that was age 2 in year i."""
    values = np.asarray(by_year, dtype=float)
    years, ages = values.shape[-2:]
    cohorts = np.full_like(values, np.nan)
    for age in range(min(ages, years)):
        cohorts[..., : years - age, age] = values[..., age:, age]
    return cohorts


def _surviving(rate: ArrayLike) -> Floats:
    survival = 1 - np.asarray(rate, dtype=float)
    if (survival <= 0).any():
        raise NoEstimateError("a mortality rate of 100% or more leaves no survivors")
    return survival


def reconstruct_backward(
    returns: ArrayLike, fishing: ArrayLike, natural: ArrayLike, immature_fished: bool = True
) -> Floats:
    """Recruits by backward cohort reconstruction. Each year natural deaths come first, then fishing, then maturation.

    `fishing` is the share killed of all fish of that age in the ocean. With `immature_fished=False` it is
    deaths over deaths plus escapement, which already counts the immature fish that were killed.
    Checked against populations projected forward from a known recruitment: exact.
    """
    fish = np.nan_to_num(np.asarray(returns, dtype=float))
    unfished = np.nan_to_num(_surviving(fishing), nan=1.0)
    alive = _surviving(natural)
    ocean = np.zeros(fish.shape[:-1])
    for age in reversed(range(fish.shape[-1])):
        immature = ocean / unfished[..., age] if immature_fished else ocean
        ocean = (fish[..., age] / unfished[..., age] + immature) / alive[age]
    return ocean


def expand_return_year(returns: ArrayLike, fishing: ArrayLike, natural: ArrayLike) -> Floats:
    """Recruits with each fish expanded for its year of return only, and by 1 + m for natural mortality m.

    Both shortcuts understate recruitment. Checked against Mesick, Marston and Heyne (2009), Tables 16-18:
    within the rounding of their inputs.
    """
    expanded = np.asarray(returns, dtype=float) / _surviving(fishing) * (1 + np.asarray(natural, dtype=float))
    return np.nansum(expanded, axis=-1)
