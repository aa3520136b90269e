import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.regression import fit_exponential, fit_line, fit_polynomial


def test_line_matches_scipy():
    x, y = np.random.default_rng(1).normal(size=(2, 12))
    ours, theirs = fit_line(x, y), stats.linregress(x, y)
    assert (ours.slope, ours.intercept) == pytest.approx((theirs.slope, theirs.intercept))
    assert (ours.p_value, ours.r_squared) == pytest.approx((theirs.pvalue, theirs.rvalue**2))
    with pytest.raises(NoEstimateError):
        fit_line([1, 2], [3, 4])


def test_polynomial_matches_statsmodels():
    x, y = np.random.default_rng(1).normal(size=(2, 10))
    ours, theirs = fit_polynomial(x, y, 2), sm.OLS(y, np.vander(x, 3, increasing=True)).fit()
    assert (*ours.coefficients, ours.r_squared, ours.p_value) == pytest.approx(
        (*theirs.params, theirs.rsquared, theirs.f_pvalue)
    )
    assert ours(x) == pytest.approx(theirs.fittedvalues)


def test_exponential_minimizes_the_squares_and_its_test_holds_its_size():
    rng, x = np.random.default_rng(1), np.linspace(1, 20, 30)
    y = 6.7 * np.exp(-0.06 * x) + rng.normal(0, 0.8, 30)
    curves = np.exp(np.outer(rates := np.linspace(-0.2, 0.1, 3001), x))
    best = ((curves @ y) ** 2 / (curves**2).sum(axis=1)).argmax()
    assert fit_exponential(x, y).rate == pytest.approx(rates[best], abs=1e-4)
    false_alarms = [fit_exponential(x, rng.normal(4, 0.5, 30)).p_value < 0.1 for _ in range(300)]
    assert np.mean(false_alarms) == pytest.approx(0.1, abs=0.04)
