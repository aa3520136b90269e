import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.paired import paired_test

# Student's sleep data. R's t.test gives t = -4.0621, p = 0.002833 and limits of -2.4599 and -0.7001.
FIRST = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0])
SECOND = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])


def test_students_example_with_a_blank_and_a_zero_dropped():
    test = paired_test([*np.exp(FIRST), 0, 5], [*np.exp(SECOND), 7, np.nan], "log")
    assert (test.degrees_of_freedom, round(test.t, 4), round(test.p_value, 6)) == (9, -4.0621, 0.002833)
    assert (test.difference.lower, test.difference.upper) == pytest.approx((-2.4599, -0.7001), abs=5e-5)
    assert test.normality_after == pytest.approx(0.03334, abs=5e-6)  # R's shapiro.test


def test_the_two_arcsines():
    angles = np.array([0.2, 0.5, 0.9])
    assert paired_test(np.sin(angles), [0] * 3, "arcsine").difference.value == pytest.approx(angles.mean())
    squared = paired_test(np.sin(angles) ** 2, [0] * 3, "arcsine-root")
    assert squared.difference.value == pytest.approx(angles.mean())


@given(st.integers(0, 1000), st.floats(0.1, 100))
def test_a_log_test_ignores_units_and_changes_sign_with_order(seed, unit):
    first, second = np.random.default_rng(seed).lognormal(size=(2, 8))
    assert paired_test(first, second, "log").t == pytest.approx(
        -paired_test(unit * second, unit * first, "log").t
    )


@pytest.mark.parametrize("second", [[2, 4, 6], [1, 5, np.nan]])
def test_constant_differences_or_two_pairs_give_no_test(second):
    with pytest.raises(NoEstimateError):
        paired_test([1, 2, 3], second, "log")
