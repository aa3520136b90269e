"""A very large download is drawn by cell, and must give what drawing each tag gives."""

import numpy as np
import pytest

from reddbook.kinds.cohort.many_tags import draw_totals
from reddbook.methods.tag_expansion import expand_tags

DRAWS = 20_000


def tags(rng, sizes):
    """Uneven sampling and tagging rates. The third weight is often zero, and the fourth always."""
    cells = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    expansions = np.maximum(rng.lognormal(1.4, 0.4, len(cells)), 1)
    landed = rng.uniform(1, 5, len(cells))
    weights = [
        landed,
        landed * rng.uniform(1, 2, len(cells)),
        landed * (rng.random(len(cells)) < 0.7),
        0 * landed,
    ]
    return expansions, np.column_stack(weights), cells


@pytest.mark.parametrize("seed", range(2))
def test_cells_drawn_whole_have_the_distribution_of_their_tags(seed):
    rng = np.random.default_rng(seed)
    expansions, weights, cells = tags(rng, [3, 300, 300, 50_000])
    # One thinly sampled tag outweighs the rest of its cell.
    expansions[np.flatnonzero(cells == 2)[0]] = 2000
    small = cells < 3
    ours = draw_totals(expansions, weights, cells, DRAWS, rng)
    exact = expand_tags(expansions[small], weights[small], cells[small], DRAWS, rng)
    assert not ours[3].any()
    for cell in range(3):
        own, theirs = ours[:3, cell], exact[:3, cell]
        for mine, other in zip(own, theirs, strict=True):
            for share in (0.025, 0.5, 0.975):
                # Four standard errors of the difference of two shares. A few tags give totals that tie.
                error, limit = 4 * np.sqrt(2 * share * (1 - share) / DRAWS), np.quantile(other, share)
                assert (mine < limit).mean() - error <= share <= (mine <= limit).mean() + error
        assert np.corrcoef(own) == pytest.approx(np.corrcoef(theirs), abs=0.02)
    own, large = ours[0, 3], cells == 3
    sd = np.sqrt(weights[large, 0] ** 2 @ (expansions * (expansions - 1))[large])
    assert own.mean() == pytest.approx(expansions[large] @ weights[large, 0], abs=4 * sd / np.sqrt(DRAWS))
    assert own.std() == pytest.approx(sd, rel=4 / np.sqrt(2 * DRAWS))


def test_a_census_has_no_error():
    expansions, weights, cells = tags(np.random.default_rng(0), [50_000])
    totals = draw_totals(np.ones_like(expansions), weights, cells, 5, np.random.default_rng(1))
    assert totals[:, 0] == pytest.approx(np.tile(weights.sum(axis=0)[:, None], 5))


def test_an_ordinary_download_is_drawn_tag_by_tag():
    data = tags(np.random.default_rng(0), [10, 5_000])
    ours, exact = (draw(*data, 20, np.random.default_rng(1)) for draw in (draw_totals, expand_tags))
    assert np.array_equal(ours, exact)
