import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from reddbook.methods.age_ratio import apportion, cohort_ratios, draw_ratios, ratio_of_sums, run_at_age

NAN = np.nan
RATIOS = [1.442, 0.210, 0.004]


def test_the_published_solver_example():
    """Mesick, Marston and Heyne (2009): Table 14's counts for 1981 and 1982 give the first row of Table 9."""
    adults = apportion(7126 - 698, [11237, 2138, 872, 6], RATIOS)
    assert adults / 7126 == pytest.approx([0.8775, 0.0243, 0.0002], abs=5e-5)
    assert adults[0] / 11237 / RATIOS[0] == pytest.approx(0.3859, abs=5e-5)


@given(st.floats(1, 1e5), st.lists(st.floats(1, 1e5), min_size=4, max_size=4))
def test_the_closed_form_is_what_a_solver_finds(adults, previous):
    unscaled = np.array(previous[:3]) * RATIOS
    factor = brentq(lambda k: (k * unscaled).sum() - adults, 0, 1e6, xtol=1e-15)
    assert apportion(adults, previous, RATIOS) == pytest.approx(factor * unscaled)


@given(st.lists(st.floats(10, 1e5), min_size=6, max_size=12))
def test_cohorts_that_keep_the_ratios_are_recovered_from_age_2_alone(jacks):
    survivors = np.cumprod([1, *RATIOS])
    fish = np.array(
        [[jacks[year - age] * survivors[age] for age in range(4)] for year in range(3, len(jacks))]
    )
    shares = fish / fish.sum(axis=1, keepdims=True)
    shares[1:, 1:] = NAN
    assert run_at_age(fish.sum(axis=1), shares, RATIOS) == pytest.approx(fish)
    assert cohort_ratios(fish)[1:] == pytest.approx(np.tile(RATIOS, (len(fish) - 1, 1)))


def test_a_first_year_and_a_year_after_an_empty_run_have_equal_cohorts():
    fish = run_at_age([100, 0, 50], [[0.4, NAN, NAN], [0, NAN, NAN], [0.4, NAN, NAN]], [2, 0.5])
    assert fish.tolist() == [[40, 40, 20], [0, 0, 0], [20, 20, 10]]


def test_draws_are_computed_each_on_its_own():
    rng = np.random.default_rng(1)
    escapement, ratios = rng.uniform(100, 900, (5, 4)), rng.uniform(0.1, 2, (5, 4, 2))
    shares = np.tile([[0.2, 0.5, 0.3], *[[0.3, NAN, NAN]] * 3], (5, 1, 1))
    singly = [run_at_age(*each) for each in zip(escapement, shares, ratios, strict=True)]
    assert run_at_age(escapement, shares, ratios) == pytest.approx(np.array(singly))


def test_ratio_of_sums_uses_only_pairs_that_were_both_aged():
    fish = [[100, 50, 10], [1, 200, 20], [40, NAN, NAN], [10, 80, 99]]
    assert ratio_of_sums(fish) == pytest.approx([(200 + 80) / (100 + 40), 20 / 50])


def test_a_years_ratios_are_drawn_together():
    drawn = draw_ratios([2, 1], [[0.5, 3], [1.5, NAN]], 200, 3, np.random.default_rng(1))
    assert set(map(tuple, drawn.reshape(-1, 2))) == {(1, 3), (3, 1)}
