"""Profiles, voltage breaks, habitat rules and increments, on fish small enough to work by hand."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reddbook.methods.habitats import HATCHERY, Basin, Habitat, assign_habitats, rearing_habitats
from reddbook.methods.increments import age_at_radius, increment_widths, residence_days
from reddbook.methods.strontium import interpolate_profile, voltage_breakpoint

BASIN = Basin(
    [
        Habitat("creek", "Creek", "tributary", upper=0.704),
        Habitat("river", "River", "natal", 0.704, 0.706),
        Habitat("fork", "Fork", "tributary", 0.708),
        Habitat("delta", "Delta", "corridor", 0.706, 0.708, rearing_span=200),
        Habitat("sea", "Sea", "ocean", 0.708),
    ],
    yolk_radius=100,
    hatchery_radius=150,
)
RATIOS = {"c": 0.7035, "r": 0.705, "d": 0.707, "s": 0.709}
SEEDS = st.integers(0, 10_000)


def labels(waters, basin=BASIN, ratios=RATIOS, **fish):
    """A letter for each 100 µm in, and the initial of each habitat out."""
    codes = assign_habitats(
        np.arange(len(waters)) * 100, np.array([ratios[w] for w in waters]), basin, **fish
    )
    return "".join("h" if code == HATCHERY else basin.habitats[code].id[0] for code in codes)


def test_a_profile_lies_strictly_between_its_spots_and_averages_repeats():
    microns, ratio = interpolate_profile([4, 0, 4, 6.5], [0.703, 0.700, 0.705, 0.709])
    assert microns.tolist() == [1, 2, 3, 4, 5, 6]
    assert ratio == pytest.approx([0.701, 0.702, 0.703, 0.704, 0.706, 0.708])


@given(SEEDS, st.integers(8, 30))
def test_the_break_is_that_of_fitting_every_split_in_any_unit(seed, spots):
    rng = np.random.default_rng(seed)
    volts = rng.normal(2, 0.1, spots) + rng.choice([0, 2]) * (np.arange(spots) > rng.integers(spots))
    x, y, n = volts[:-1], volts[1:], spots - 1

    def residual(part):
        return np.polyfit(x[part], y[part], 1, full=True)[1][0]

    least, split = min((residual(slice(k)) + residual(slice(k, n)), k) for k in range(3, n - 2))
    expected = 40 * split if n * math.log(least / residual(slice(n))) + 3 * math.log(n) < 0 else None
    assert voltage_breakpoint(np.arange(spots) * 40, volts) == expected
    assert voltage_breakpoint(np.arange(spots) * 40, volts * 1000 + 5) == expected


@pytest.mark.parametrize("volts", [[], [1, 1, 1, 1, 3, 3, 3], [2] * 12, list(range(12))])
def test_too_few_or_unchanging_voltages_have_no_break(volts):
    assert voltage_breakpoint(range(len(volts)), volts) is None


@pytest.mark.parametrize(
    ("waters", "fish", "expected"),
    [
        ("sdrrdss", {}, "rrrrdss"),  # yolk
        ("sddds", {}, "rrdds"),  # yolk, in a fish with no natal ratio
        ("srccrds", {}, "rrccrds"),  # a visit upstream
        ("srrdssdss", {}, "rrrdsssss"),  # no break: once at sea, always at sea
        ("srrdssdss", {"voltage_break": 500}, "rrrfffdss"),
        ("srsrds", {"voltage_break": 200}, "rrfrds"),
        ("srddrds", {"hatchery": True}, "hhhhrds"),
        ("ssddss", {"hatchery": True, "voltage_break": 150}, "hhddss"),
    ],
)
def test_each_habitat_rule(waters, fish, expected):
    assert labels(waters, **fish) == expected


def test_a_limit_belongs_to_the_range_below_it():
    assert labels("rrabc", ratios={"r": 0.705, "a": 0.704, "b": 0.706, "c": 0.708}) == "rrcrd"


def test_a_basin_above_the_marine_ratio_with_gaps_between_its_ranges():
    habitats = [
        Habitat("natal", "Natal", "natal", 0.714, 0.716),
        Habitat("main", "Main stem", "corridor", 0.711, 0.713, 100),
        Habitat("ocean", "Ocean", "ocean", 0.709, 0.7094),
    ]
    ratios = {"n": 0.715, "m": 0.712, "o": 0.7092, "1": 0.7135, "2": 0.71}
    assert labels("2om1nn1mm2oo2", Basin(habitats), ratios) == "nnnnnnnmmmooo"


@given(st.text("crds", min_size=1, max_size=14), st.booleans(), st.none() | st.integers(0, 1400))
def test_no_fish_leaves_the_ocean_and_only_hatchery_fish_see_the_hatchery(waters, hatchery, voltage_break):
    found = labels(waters, hatchery=hatchery, voltage_break=voltage_break)
    assert "s" not in found.rstrip("s")
    assert ("h" in found) == hatchery
    assert "f" not in found[0 if voltage_break is None else voltage_break // 100 + 1 :]


@pytest.mark.parametrize(
    ("codes", "hatchery", "expected"),
    [
        ([1, 3, 3, 4], False, []),
        ([1, 3, 3, 3, 4], False, [3]),
        ([1, 0, 1, 2, 3, 3, 3], False, [0, 2, 3]),
        ([HATCHERY, 3, 3, 3, 4], True, []),
        ([HATCHERY, 1, 3, 3, 3], True, [3]),
        ([HATCHERY, 2, 4], True, [2]),
    ],
)
def test_rearing(codes, hatchery, expected):
    assert rearing_habitats(np.arange(len(codes)) * 100, np.array(codes), BASIN, hatchery) == expected


def test_widths_are_unknown_across_skipped_days_and_falling_radii():
    widths = increment_widths(
        np.array([0, 1, 1, 3, 6, 7, 8]), np.array([200.0, 202, 205, 207, 214, 210, 213])
    )
    np.testing.assert_array_equal(widths, [np.nan, 2, 3, 2, np.nan, np.nan, 3])


def test_residence_as_a_count_and_as_a_span():
    day, codes = np.arange(10), np.array([HATCHERY, HATCHERY, HATCHERY, 1, 1, 0, 0, 1, 3, 4])
    assert residence_days(day, codes, BASIN) == {HATCHERY: 2, 1: 3, 0: 2, 3: 1}
    assert residence_days(day, codes, BASIN, "span") == {HATCHERY: 2, 1: 4, 0: 1, 3: 0}
    assert residence_days(day[:3], codes[:3], BASIN) == {HATCHERY: 2, 1: 0}


@given(st.lists(st.integers(HATCHERY, 3), min_size=1, max_size=30))
def test_counted_days_add_up(codes):
    assert sum(residence_days(np.arange(1, len(codes) + 1), np.array(codes), BASIN).values()) == len(codes)


def test_age_within_and_beyond_the_count():
    day, radius = np.arange(21), 200 + np.append(0, np.cumsum([10.0] + [2.0] * 19))
    widths = increment_widths(day, radius)
    assert [age_at_radius(day, radius, widths, target) for target in (204, 212.4, 258)] == [0, 2, 25]
    assert age_at_radius(day, radius, widths, 204, "nearest-plus-gap") == 2
    assert math.isnan(age_at_radius(day, radius, widths, 150))
