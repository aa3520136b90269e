import numpy as np
import pytest
from scipy.stats import gaussian_kde, norm

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.length_cutoffs import CENTIMETERS, crossing, nadir, smoothed_frequency


def ideal(mean, deviation, fish):
    return norm.ppf((np.arange(fish) + 0.5) / fish, mean, deviation)


def test_smoothing_against_scipy():
    lengths = np.random.default_rng(1).normal(75, 8, 200).round()
    expected = 200 * gaussian_kde(lengths, 2 / lengths.std(ddof=1))(CENTIMETERS)
    assert smoothed_frequency(lengths) == pytest.approx(expected, abs=1e-9)


def test_the_nadir_is_the_trough_of_the_mixture():
    between = np.arange(60, 82)
    trough = between[(0.3 * norm.pdf(between, 60, 4) + 0.7 * norm.pdf(between, 82, 6)).argmin()]
    assert nadir([*ideal(60, 4, 600), *ideal(82, 6, 1400)], bandwidth=0.5) == trough


def test_one_age_seldom_shows_a_nadir():
    rng, found = np.random.default_rng(1), 0
    for _ in range(200):
        try:
            found += bool(nadir(rng.normal(78, 7, 300).round()))
        except NoEstimateError as error:
            assert "no clear trough from 55 to 80 cm" in str(error)
    assert found <= 10


def test_normal_curves_cross_where_algebra_says():
    young, old = ideal(60, 5, 200), ideal(80, 5, 1800)
    assert crossing(young, old) == 70
    # Unequal numbers move it by variance x log(ratio) / distance; smoothing adds 4 to the variance.
    assert crossing(young, old, by_frequency=True) == round(70 - 29 * np.log(9) / 20)


@pytest.mark.parametrize("shift", [-7, 0, 5])
def test_longer_fish_move_both_cutoffs_alike(shift):
    rng = np.random.default_rng(2)
    young, old = rng.normal(58, 4, 300), rng.normal(80, 5, 700)
    assert crossing(young + shift, old + shift) == crossing(young, old) + shift
    assert nadir(np.r_[young, old] + shift) == nadir(np.r_[young, old]) + shift


def test_ages_that_do_not_overlap_are_parted_in_the_gap():
    assert 55 < crossing([45, 46], [95, 96]) < 85
    with pytest.raises(NoEstimateError):
        crossing([80], [60])
