"""From recovered coded-wire tags to the fish that they stand for, landed or not."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError

CM_PER_INCH = 2.54
# Total length from fork length, for Chinook salmon.
TOTAL_LENGTH_SLOPE, TOTAL_LENGTH_INTERCEPT_MM = 1.0403, 26.504

_BLOCK = 500_000  # random numbers held at once, however many tags there are


def expand_tags(
    expansions: Floats, weights: Floats, cells: NDArray[np.intp], draws: int, rng: np.random.Generator
) -> Floats:
    """Draws of the totals `[weight, cell, draw]`, where `weights[tag]` are what one tagged fish adds to its cell.

    A tag found in a sample of 1 in `expansion` stands for itself and for a negative-binomial number, of
    size 1, that were missed (Michielsens et al. 2006). An expansion of 1 or less is taken as it is.
    """
    from scipy.sparse import csr_array

    totals = np.zeros((weights.shape[1], cells.max(initial=-1) + 1, draws))
    # In order of cell, a block of tags touches few cells, and the time stays in step with the tags.
    order = np.argsort(cells, kind="stable")
    sampled = expansions > 1
    scale = np.where(sampled, -1 / np.log1p(-1 / np.where(sampled, expansions, 2)), 0)
    size = max(_BLOCK // draws, 1)
    for start in range(0, len(order), size):
        block = order[start : start + size]
        # The whole part of an exponential is that negative binomial, and several times quicker to draw.
        tagged = rng.standard_exponential((len(block), draws))
        tagged *= scale[block, None]
        np.floor(tagged, out=tagged)
        tagged += np.minimum(expansions[block], 1)[:, None]
        first, last = cells[block[0]], cells[block[-1]]
        places = (cells[block] - first, np.arange(len(block)))
        for total, weight in zip(totals, weights[block].T, strict=True):
            total[first : last + 1] += csr_array((weight, places)) @ tagged
    return totals


def gamma_multipliers(means: Floats, sds: Floats, draws: int, rng: np.random.Generator) -> Floats:
    """Factors `[cell, draw]` that turn each mean into gamma draws with its standard deviation."""
    uncertain = (means > 0) & (sds > 0)
    shape = ((means[uncertain] / sds[uncertain]) ** 2)[:, None]
    factors = np.ones((len(means), draws))
    factors[uncertain] = rng.standard_gamma(shape, (len(shape), draws)) / shape
    return factors


def legal_share(limit: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Floats:
    """The share of normally distributed lengths that reach the size limit."""
    from scipy.special import ndtr

    return ndtr(np.subtract(mean, limit) / np.asarray(sd))


def deaths_per_contact(legal: Floats, release_mortality: Floats, drop_off: float) -> Floats:
    """Fish landed, killed by release and lost from the gear, for each fish hooked."""
    return legal + (1 - legal) * release_mortality + drop_off


def fit_truncated_normal(lengths: ArrayLike, limits: ArrayLike) -> tuple[float, float]:
    """The mean and standard deviation of all fish, from those landed at or above their own size limits.

    Maximum likelihood, as in Satterthwaite et al. (2012). Fish below their limit are left out.
    """
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    length, limit = np.broadcast_arrays(np.asarray(lengths, dtype=float), np.asarray(limits, dtype=float))
    length, limit = length[length >= limit], limit[length >= limit]
    if len(length) < 3 or np.ptp(length) == 0:
        raise NoEstimateError("a size distribution needs three or more legal fish whose lengths vary")
    # The fit is made to lengths standardized by their own mean and standard deviation.
    sample_mean, sample_sd = length.mean(), length.std()
    cutoffs, counts = np.unique((limit - sample_mean) / sample_sd, return_counts=True)

    def negative_log_likelihood(parameters: Floats) -> float:
        mean, log_sd = parameters
        sd = np.exp(log_sd)
        return log_sd + (1 + mean**2) / (2 * sd**2) + counts @ log_ndtr((mean - cutoffs) / sd) / len(length)

    # Lengths that fall away from the limit like an exponential send the mean toward minus infinity.
    lowest_mean = -8.0
    mean, log_sd = minimize(
        negative_log_likelihood,
        [0.0, 0.0],
        bounds=[(lowest_mean, 1), (-2, 3)],
        options={"ftol": 1e-13, "gtol": 1e-8},
    ).x
    if mean < lowest_mean + 0.01:
        raise NoEstimateError("the landed fish are too far into the tail to show their mean length")
    return float(sample_mean + sample_sd * mean), float(sample_sd * np.exp(log_sd))
