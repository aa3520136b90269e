"""Draws for a download with very many tags, where drawing the missed fish of each tag would take most of the time."""

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.tag_expansion import expand_tags

# Below this, every tag is drawn. A thousand draws of so many take about a second.
_MANY_TAGS = 50_000
# A cell is drawn whole only if its total is nearly symmetric, as it is with many tags and none that outweighs them.
_FEWEST_IN_A_CELL, _MOST_SKEW = 100, 0.4


def _whole_cell(expansions: Floats, weights: Floats, draws: int, rng: np.random.Generator) -> Floats | None:
    """One cell's totals `[weight, draw]`, with the means and covariances that its tags give. None if too skewed."""
    # The fish that one tag stands for are geometric, and these are its second and third cumulants.
    variances = expansions * np.maximum(expansions - 1, 0)
    thirds = variances * (2 * expansions - 1)
    means, sds = expansions @ weights, np.sqrt(variances @ weights**2)
    scaled = weights / np.where(sds > 0, sds, 1)
    if (thirds @ scaled**3).max() > _MOST_SKEW:
        return None
    spreads, axes = np.linalg.eigh(scaled.T @ (scaled * variances[:, None]))
    axes *= np.where(axes.sum(axis=0) < 0, -1, 1)
    scores = rng.standard_normal((len(means), draws))
    # The weights of a tag rise and fall together, so the last axis has nearly all the spread. It takes the skew.
    if (third := thirds @ (scaled @ axes[:, -1]) ** 3) > 0:
        shape = 4 * spreads[-1] ** 3 / third**2
        scores[-1] = (rng.standard_gamma(shape, draws) - shape) / np.sqrt(shape)
    totals = means[:, None] + sds[:, None] * (axes * np.sqrt(spreads.clip(0))) @ scores
    found = np.minimum(expansions, 1) @ weights
    return np.maximum(totals, found[:, None])


def draw_totals(
    expansions: Floats, weights: Floats, cells: NDArray[np.intp], draws: int, rng: np.random.Generator
) -> Floats:
    """As `expand_tags`, but in a very large download each crowded cell is drawn at once from its moments."""
    if len(cells) < _MANY_TAGS:
        return expand_tags(expansions, weights, cells, draws, rng)
    sizes = np.bincount(cells)
    totals = np.zeros((weights.shape[1], len(sizes), draws))
    is_drawn = np.zeros(len(sizes), dtype=bool)
    for cell, own in enumerate(np.split(np.argsort(cells, kind="stable"), sizes.cumsum()[:-1])):
        if (
            len(own) >= _FEWEST_IN_A_CELL
            and (whole := _whole_cell(expansions[own], weights[own], draws, rng)) is not None
        ):
            totals[:, cell], is_drawn[cell] = whole, True
    if (rest := ~is_drawn[cells]).any():
        by_tag = expand_tags(expansions[rest], weights[rest], cells[rest], draws, rng)
        totals[:, : by_tag.shape[1]] += by_tag
    return totals
