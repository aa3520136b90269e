import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.statespace.structural import UnobservedComponents

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gaps import fit_local_level, from_log, hour_gap, hour_gap_draws, to_log


def walk(seed, days=45):
    """Simulated counts that follow the model."""
    rng = np.random.default_rng(seed)
    return from_log(5 + rng.normal(0, 0.15, days).cumsum() + rng.normal(0, 0.25, days)).round()


def test_an_hour_gap_worked_on_paper():
    # Mean 3 and variance 4 over three hours; five missed: 25 * 4 / 3 + 5 * 4.
    gap = hour_gap(5, [1, 3, 5])
    assert (gap.value, gap.variance) == pytest.approx((15, 160 / 3))


def test_the_variance_of_an_hour_gap_is_that_of_its_error():
    rng = np.random.default_rng(1)
    working = np.r_[np.ones(10), np.full(10, 0.25)]
    gaps = [hour_gap(8, rng.poisson(6 * working), working) for _ in range(3000)]
    errors = np.array([gap.value for gap in gaps]) - rng.poisson(48, 3000)
    assert abs(errors.mean()) < 0.5
    assert np.mean([gap.variance for gap in gaps]) == pytest.approx(errors.var(), rel=0.08)


@pytest.mark.parametrize("counts", [[1, 3, 5], [-1, -3, 1]])
def test_hour_gap_draws_have_its_moments(counts):
    gap = hour_gap(5, counts)
    draws = hour_gap_draws(gap, 100_000, np.random.default_rng(1))
    assert (draws.mean(), draws.var()) == pytest.approx((gap.value, gap.variance), rel=0.03)


@given(st.integers(-10_000, 10_000))
def test_the_log_is_reversible_for_any_count(count):
    assert from_log(to_log(count)) == pytest.approx(count)
    assert count < 10 or abs(to_log(count) - np.log(count)) < 0.01


def test_the_fit_is_statsmodels_own():
    counts, working = walk(3), np.ones(45)
    counts[-1] = max(counts[-1], 0.03 * counts.sum())  # keeps the last day among those that set the variances
    working[20:26] = 0
    theirs = UnobservedComponents(np.where(working > 0, to_log(counts), np.nan), "llevel").fit(disp=False)
    ours = fit_local_level(counts, working)
    assert (ours.noise_variance, ours.step_variance) == pytest.approx(theirs.params, rel=0.01)
    assert ours.level == pytest.approx(theirs.smoothed_state[0], abs=0.002)


def test_draws_have_the_covariance_of_the_joint_normal_written_out():
    counts, working = walk(4), np.ones(45)
    working[:3], working[20:27], working[10], working[-2:] = 0, 0, 0.5, 0
    model = fit_local_level(counts * working, working)
    differences = np.diff(np.eye(45), axis=0)
    precision = differences.T @ differences / model.step_variance + np.diag(working / model.noise_variance)
    covariance = np.linalg.inv(precision)
    assert model.level == pytest.approx(
        covariance @ (to_log(counts) * working / model.noise_variance), abs=1e-3
    )
    drawn = np.cov(to_log(model.simulate(60_000, np.random.default_rng(1))))
    expected = (
        (covariance + model.noise_variance * np.eye(45))
        * model.degrees_of_freedom
        / (model.degrees_of_freedom - 2)
    )
    assert drawn == pytest.approx(expected, abs=0.025 * expected.max())
    gap = drawn[20:27, 20:27]
    assert gap.sum() > 1.5 * np.trace(gap)  # adding the days' variances would understate the gap's


def test_limits_cover_a_simulated_gap():
    working, covered = np.ones(45), 0
    working[20:25] = 0
    for seed in range(120):
        counts = walk(seed)
        draws = fit_local_level(counts, working).simulate(400, np.random.default_rng(seed))[20:25].sum(axis=0)
        lower, upper = np.quantile(draws, [0.025, 0.975])
        covered += lower <= counts[20:25].sum() <= upper
    assert 106 <= covered < 120  # 114 expected, with a standard deviation of 2.4


@given(st.lists(st.integers(-5, 50), min_size=9, max_size=20), st.integers(-99, 99))
def test_any_counts_can_be_filled_and_what_an_outage_recorded_is_ignored(counts, recorded):
    working = np.r_[np.ones(4), 0, np.ones(len(counts) - 5)]
    model = fit_local_level(counts, working)
    assert np.isfinite(model.simulate(5, np.random.default_rng(1))).all()
    assert fit_local_level([*counts[:4], recorded, *counts[5:]], working).expected == pytest.approx(
        model.expected
    )


def test_too_few_days():
    with pytest.raises(NoEstimateError, match="fewer than 7 days"):
        fit_local_level([3, 4, 0, 5], [1, 1, 0, 1])
