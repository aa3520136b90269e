"""What an escapement is made of, and what it leaves in the gravel."""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats

Fish = TypeVar("Fish", float, Floats)


def hatchery_carcasses(clipped: Fish, clip_proportion: float) -> Fish:
    """Hatchery-origin fish in a sample, from its adipose clips and the share of hatchery fish that are clipped.

    Checked against Gough and Williamson (2012), Table 7: within the rounding of its inputs.
    """
    return clipped / clip_proportion


def bank_expanded_clips(clipped: ArrayLike, checked: ArrayLike, all_checked: float) -> float:
    """The clips there would be if all carcasses had the clip rate of the bank with more clips.

    It allows for a crew that overlooks clips, and overstates the count when neither did.
    """
    clips, carcasses = np.asarray(clipped, dtype=float), np.asarray(checked, dtype=float)
    # Of two banks with as many clips, the one with more carcasses adds less.
    bank = np.lexsort([carcasses, clips])[-1]
    return float(clips[bank] * all_checked / carcasses[bank])


def sampled_shares(counts: ArrayLike, draws: int, rng: np.random.Generator) -> Floats:
    """A row for each class of a random sample: its share, then draws of that share.

    The draws use Jeffreys' prior, so that a class seen once, or not at all, still has an upper limit.
    """
    fish = np.asarray(counts, dtype=float)
    return np.vstack([fish / fish.sum(), rng.dirichlet(fish + 0.5, draws)]).T


def share_limits(count: ArrayLike, total: ArrayLike, level: float) -> tuple[Floats, Floats]:
    """Jeffreys limits of count / total. Checked against statsmodels."""
    from scipy.special import betaincinv

    successes = np.asarray(count, dtype=float)
    failures = np.subtract(total, count, dtype=float)
    # Quantiles of the posterior, Beta(successes + 1/2, failures + 1/2). A share of 0 or 1 is its own limit.
    lower = betaincinv(successes + 0.5, failures + 0.5, (1 - level) / 2)
    upper = betaincinv(successes + 0.5, failures + 0.5, (1 + level) / 2)
    return np.where(successes > 0, lower, 0), np.where(failures > 0, upper, 1)


def eggs_deposited(full: Fish, partial: Fish, eggs_per_female: float, partial_fraction: float) -> Fish:
    """Eggs laid by fully and partially spawned females.

    Checked against Gough and Williamson (2012), Table 8: to the printed 100,000.
    """
    return eggs_per_female * (full + partial_fraction * partial)
