import numpy as np
import pytest
from scipy import stats

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.rate_distribution import Rate, fit_rate

CASES = [
    (Rate.beta(4.29, 1.86), stats.beta(4.29, 1.86)),
    (Rate.gamma(0.85, 0.13), stats.gamma(0.85, scale=1 / 0.13)),
]


@pytest.mark.parametrize(("ours", "theirs"), CASES)
def test_moments_and_draws_against_scipy(ours, theirs):
    assert (ours.mean, ours.sd) == pytest.approx((theirs.mean(), theirs.std()))
    assert stats.kstest(ours.draw(np.random.default_rng(1), 5000), theirs.cdf).pvalue > 0.01


@pytest.mark.parametrize(("ours", "theirs"), CASES)
@pytest.mark.parametrize("likelihood", [False, True])
def test_a_fit_recovers_the_distribution(ours, theirs, likelihood):
    fitted = fit_rate(theirs.rvs(20_000, random_state=1), ours.family, likelihood)
    assert fitted.parameters == pytest.approx(ours.parameters, rel=0.05)


def test_a_series_that_reaches_one_is_fitted_by_moments_and_a_constant_one_is_fixed():
    fitted = fit_rate([0.8, 0.9, 1.0], "beta", likelihood=True)
    assert (fitted.mean, fitted.sd) == pytest.approx((0.9, 0.1))
    assert fit_rate([1, 1, 1], "beta") == Rate("beta", 1)


def test_impossible_distributions():
    with pytest.raises(NoEstimateError, match=r"must be under 0\.3"):
        Rate("beta", 0.9, 0.2).scaled(sd=2)
    with pytest.raises(NoEstimateError, match="three or more years"):
        fit_rate([0.2, 0.3], "beta")
