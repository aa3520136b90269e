"""Tag expansion and size at age, against scipy's own distributions."""

import numpy as np
import pytest
from scipy import optimize, stats

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.tag_expansion import (
    deaths_per_contact,
    expand_tags,
    fit_truncated_normal,
    gamma_multipliers,
    legal_share,
)


def test_missed_tags_are_negative_binomial():
    # 300 tags over 20,000 draws span several blocks, and the cells are out of order.
    cells = np.arange(300) % 3
    expansions = np.array([4.0, 1.0, 0.5])[cells]
    totals = expand_tags(expansions, np.tile([1.0, 2.5], (300, 1)), cells, 20_000, np.random.default_rng(1))
    missed = totals[0, 0] - 100
    grid = np.arange(200, 420, 10)
    assert (missed[:, None] <= grid).mean(axis=0) == pytest.approx(
        stats.nbinom(100, 0.25).cdf(grid), abs=0.012
    )
    assert (totals[0, 1] == 100).all() and (totals[0, 2] == 50).all()
    assert totals[1] == pytest.approx(2.5 * totals[0])


def test_gamma_draws_keep_the_mean_and_sd():
    means, sds = np.array([100.0, 40, 0, 7]), np.array([10.0, 40, 0, 0])
    fish = means[:, None] * gamma_multipliers(means, sds, 50_000, np.random.default_rng(1))
    assert fish.mean(axis=1) == pytest.approx(means, rel=0.02)
    assert fish.std(axis=1) == pytest.approx(sds, rel=0.03)


def test_deaths_by_hand():
    assert legal_share(24, 22, 2) == pytest.approx(0.158655, abs=1e-6)
    assert deaths_per_contact(np.array(0.25), np.array(0.2), 0.05) == pytest.approx(0.25 + 0.15 + 0.05)


@pytest.mark.parametrize("seed", range(3))
def test_the_truncated_fit_is_the_maximum_of_scipys_likelihood(seed):
    rng = np.random.default_rng(seed)
    lengths, limits = rng.normal(24, 2, 4000), rng.choice([20, 24, 26], 4000)
    kept, cuts = lengths[lengths >= limits], limits[lengths >= limits]

    def cost(guess):
        return -stats.truncnorm.logpdf(kept, (cuts - guess[0]) / guess[1], np.inf, *guess).sum()

    fit = fit_truncated_normal(lengths, limits)
    assert fit == pytest.approx(optimize.minimize(cost, [25, 1.5], method="Nelder-Mead").x, abs=1e-3)
    assert fit == pytest.approx((24, 2), abs=0.2)
    assert kept.mean() > 24.7


@pytest.mark.parametrize("lengths", [[25, 26], [25, 25, 25], [24.01] * 20 + [24.5, 26, 31]])
def test_lengths_that_cannot_show_a_mean(lengths):
    with pytest.raises(NoEstimateError):
        fit_truncated_normal(lengths, 24)
