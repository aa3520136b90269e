"""The backward recursion, against sums by hand and against the same brood run forward."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reddbook.methods.cohorts import (
    Calendar,
    across_ages,
    annual_rates,
    reconstruct,
    reconstruct_from_rates,
    unfished,
)

WINTER = Calendar(3, 2, ("fishing", "death", "maturation"), oldest_age=4)
FALL = Calendar(9, 9, ("fishing", "maturation", "death"), oldest_age=4)
CALENDARS = st.builds(
    Calendar,
    st.integers(1, 12),
    st.integers(1, 12),
    st.sampled_from(list(permutations(("fishing", "death", "maturation")))),
)


def column(values):
    return np.array(values, dtype=float)[None, :, None]


def forward(calendar, maturation, rates):
    """The mature fish and monthly impacts of 1,000 recruits."""
    fish, mature, impacts = 1000.0, [], []
    for month, rate in enumerate(rates):
        for event in calendar.order:
            if event == "fishing":
                impacts.append(fish * rate)
                fish -= impacts[-1]
            elif event == "death":
                fish *= (0.5 if month < 12 else 0.8) ** (1 / 12)
            elif month in map(calendar.return_month, calendar.ages):
                mature.append(fish * maturation[len(mature)])
                fish -= mature[-1]
    return column(mature), column(impacts)


def test_dates_fall_in_the_right_month_of_life():
    assert [WINTER.month(1, 3), WINTER.month(2, 2), WINTER.month(2, 7)] == [0, 11, 16]
    assert [FALL.month(1, 9), FALL.month(2, 8), FALL.month(2, 9)] == [0, 11, 12]
    assert (WINTER.return_month(3), FALL.return_month(3)) == (23, 24)


def test_a_winter_brood_by_hand():
    impacts = np.zeros(WINTER.months)
    impacts[12] = 25  # March of age 3
    cohorts = reconstruct(column([50, 240, 64]), column(impacts), WINTER)
    # 64 / 0.8 = 80 at age 4; (240 + 80) / 0.8 + 25 = 425 at age 3; (425 + 50) / 0.5 = 950 at age 2.
    assert cohorts.abundance.ravel() == pytest.approx([950, 425, 80])
    assert cohorts.maturation.ravel() == pytest.approx([50 / 475, 0.75, 1])
    assert cohorts.impact_rates.ravel() == pytest.approx([0, 25 / 425, 0])
    assert unfished(cohorts, WINTER, lifelong=True).ravel() == pytest.approx([50, 255, 68])


def test_a_fall_brood_by_hand():
    impacts = np.zeros(FALL.months)
    impacts[12] = 25  # September, just before the age-2 fish leave
    cohorts = reconstruct(column([50, 240, 64]), column(impacts), FALL)
    assert cohorts.abundance.ravel() == pytest.approx([950, 425, 80])
    assert cohorts.maturation.ravel() == pytest.approx([50 / 450, 0.75, 1])
    assert cohorts.monthly_rates[0, 12, 0] == pytest.approx(25 / 475)


@given(CALENDARS, st.integers(0, 1000))
def test_backward_undoes_forward_under_any_calendar(calendar, seed):
    rng = np.random.default_rng(seed)
    maturation, rates = [*rng.uniform(0.05, 0.9, 3), 1], rng.uniform(0, 0.1, calendar.months)
    mature, impacts = forward(calendar, maturation, rates)
    for cohorts in (
        reconstruct(mature, impacts, calendar),
        reconstruct_from_rates(mature, column(rates), calendar),
    ):
        assert cohorts.ocean[0, 0, 0] == pytest.approx(1000)
        assert cohorts.maturation.ravel() == pytest.approx(maturation)
        assert cohorts.impacts == pytest.approx(impacts)
        assert unfished(cohorts, calendar, lifelong=True) == pytest.approx(
            forward(calendar, maturation, 0 * rates)[0]
        )


def test_potential_escapement_restores_only_the_last_season():
    rates = np.full(WINTER.months, 0.03)
    mature, impacts = forward(WINTER, [0.1, 0.6, 1], rates)
    cohorts = reconstruct(mature, impacts, WINTER)
    assert unfished(cohorts, WINTER, lifelong=False) == pytest.approx(mature / 0.97**12)
    assert unfished(cohorts, WINTER, lifelong=False, start=7) == pytest.approx(mature / 0.97**5)
    assert annual_rates(column(rates), WINTER) == pytest.approx(cohorts.impact_rates)


def test_no_fish_is_undefined_and_surviving_a_rate_of_one_is_impossible():
    rates = np.zeros(WINTER.months)
    rates[26] = 1
    assert np.isnan(reconstruct_from_rates(column([5, 20, 1]), column(rates), WINTER).abundance).all()
    cohorts = reconstruct_from_rates(column([5, 20, 0]), column(rates), WINTER)
    assert cohorts.abundance.ravel() == pytest.approx([60, 25, 0])
    assert np.isnan(cohorts.maturation[0, 2, 0])


def test_ages_that_share_a_month_are_a_brood_apart():
    fish = np.zeros((3, WINTER.months, 1))
    fish[:, 14, 0], fish[:, 26, 0] = [1, 2, 4], [10, 20, 40]
    assert across_ages(fish, WINTER, [3, 4], 3)[:, 2, 0].tolist() == [1, 12, 24]
    assert across_ages(fish, WINTER, [3, 4], 4)[:, 2, 0].tolist() == [12, 24, 40]
