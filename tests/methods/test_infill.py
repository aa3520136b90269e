import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.infill import predict_count

X, Y = [100, 220, 310, 450, 520, 700], [1150, 1190, 1390, 1400, 1610, 1720]


def test_limits_are_statsmodels_prediction_limits():
    _, fish = predict_count(X, Y, 650, 400_000, np.random.default_rng(1))
    expected = sm.OLS(Y, sm.add_constant(X)).fit().get_prediction([1, 650]).summary_frame().iloc[0]
    found = fish.estimate()
    assert found.value == pytest.approx(expected["mean"])
    assert (found.lower, found.upper) == pytest.approx(
        (expected["obs_ci_lower"], expected["obs_ci_upper"]), abs=3
    )


@given(st.integers(0, 1000))
def test_no_draw_is_negative(seed):
    rng = np.random.default_rng(seed)
    _, fish = predict_count(X, rng.lognormal(3, 2, len(X)), np.mean(X), 200, rng)
    assert fish.draws.min() >= 0


def test_a_negative_prediction_is_refused():
    with pytest.raises(NoEstimateError, match="predicts -"):
        predict_count([10, 20, 30], [1, 12, 20], 0, 100, np.random.default_rng(1))
