"""Each screen finds the fault that is put into a series, at its place, and seldom finds one in a sound series."""

import numpy as np
import pytest

from reddbook.inputs.place_names import are_alike
from reddbook.methods import screens
from reddbook.methods.repeats import doubled_groups, repeated_blocks, repeated_days
from reddbook.methods.simulators.weir import simulate_hours

SCREENS = {
    "codes": screens.no_data_codes,
    "running": screens.is_running_total,
    "subtotals": screens.subtotals,
    "spikes": lambda counts: screens.spikes(counts, times=4, reach=3, share=0.2),
    "holes": lambda counts: screens.holes(counts, share=0.02),
    "filled": screens.filled_down,
}


def days(seed, fish=3000):
    return simulate_hours(fish, 70, np.random.default_rng(seed)).reshape(-1, 24).sum(axis=1).astype(float)


@pytest.mark.parametrize("fish", [150, 3000, 60_000])
def test_under_one_sound_season_in_twenty_trips_any_screen(fish):
    assert sum(any(screen(days(seed, fish)) for screen in SCREENS.values()) for seed in range(100)) < 5


@pytest.mark.parametrize(
    ("screen", "at", "value", "found"),
    [
        ("codes", [30], 999, [30]),
        ("codes", [30], -9, [30]),
        ("spikes", [35], 1500, [35]),
        ("holes", [34, 35], 0, [34, 35]),
        ("filled", [33, 34, 35, 36, 37], 111, [34, 35, 36, 37]),
    ],
)
def test_a_fault_is_found_at_its_place(screen, at, value, found):
    counts = days(1)
    counts[at] = value
    assert SCREENS[screen](counts) == found


def test_totals_are_found_at_the_end_and_between_weeks():
    counts = days(1)
    assert screens.subtotals(np.r_[counts, counts.sum()]) == [70]
    weeks = counts.reshape(-1, 7)
    found = screens.subtotals(np.column_stack([weeks, weeks.sum(axis=1)]).ravel())
    assert len(found) >= 5
    assert all(at % 8 == 7 for at in found)
    assert screens.is_running_total(counts.cumsum())


def test_a_rising_run_in_mid_season_is_no_running_total():
    assert not screens.is_running_total(np.array([0, 2, 5, 11, 30, 64, 140.0]))


def test_a_year_is_out_of_scale_only_against_all_the_others():
    series = np.array([900, 1400, 700, 12_000, 1100, 800.0])
    assert screens.out_of_scale(series) == [3]
    assert screens.out_of_scale(np.r_[series, 3000, 9000]) == []


@pytest.mark.parametrize("seed", range(5))
def test_a_pasted_block_is_told_from_rows_that_are_alike_by_chance(seed):
    ages = np.random.default_rng(seed).choice([2, 3, 4, 5], 600, p=[0.1, 0.55, 0.3, 0.05]).astype(np.uint64)
    for rows in (ages, np.sort(ages)):
        assert not repeated_blocks(rows, rows).any()
    pasted = np.r_[ages, ages[200:260]]
    found = np.flatnonzero(repeated_blocks(pasted, pasted))
    assert set(range(600, 660)) <= set(found)
    assert len(found) < 70


def test_a_day_is_found_twice_whether_appended_or_sorted_in():
    rows, day = np.arange(40, dtype=np.uint64), np.repeat(np.arange(2, dtype=np.uint64), 20)
    again = np.r_[np.arange(40), np.arange(20)]
    assert np.flatnonzero(repeated_days(rows[again], day[again])).tolist() == list(range(40, 60))
    again.sort()
    assert np.flatnonzero(doubled_groups(rows[again], day[again])).tolist() == list(range(1, 40, 2))


@pytest.mark.parametrize("other", ["Butte Cr.", "butte", "Bute Creek", "Butet Creek", "Butte Ck"])
def test_one_place_written_two_ways(other):
    assert are_alike("Butte Creek", other)


@pytest.mark.parametrize(
    "pair",
    [
        ("NF Feather", "SF Feather"),
        ("Deer Creek", "Bear Creek"),
        ("Feather River", "Feather River Hatchery"),
        ("Reach 11", "Reach 12"),
        ("East Fork", "West Fork"),
    ],
)
def test_two_places(pair):
    assert not are_alike(*pair)
