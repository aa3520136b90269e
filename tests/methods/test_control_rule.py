import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reddbook.methods.control_rule import ControlRule

RULE = ControlRule(msy_spawners=122_000, minimum_stock_size=91_500, maximum_rate=0.7)


@pytest.mark.parametrize(
    ("abundance", "below", "at", "above"),
    [
        (45_750, 0.1 * 44_750 / 45_750, 0.10, 0.10),
        (91_500, 0.10, 0.10, 0.10 + 0.15 * 1000 / 15_250),
        (106_750, 0.25 - 0.15 * 1000 / 15_250, 0.25, 0.25),
        (162_666.667, 0.25, 0.25, 1 - 122_000 / 163_666.667),
        (406_666.667, 1 - 122_000 / 405_666.667, 0.70, 0.70),
    ],
)
def test_each_breakpoint_and_a_thousand_fish_either_side(abundance, below, at, above):
    assert RULE.rate(abundance + np.array([-1000, 0, 1000])) == pytest.approx([below, at, above])
    assert pytest.approx((abundance, at)) in RULE.breakpoints


def test_no_fish_no_fishing_and_de_minimis_is_under_a_quarter():
    assert RULE.rate(0) == 0
    assert RULE.rate(RULE.de_minimis_abundance - 1) < 0.25 == RULE.rate(RULE.de_minimis_abundance)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(100, 1e6), st.floats(0.1, 0.95), st.floats(0.25, 0.95))
def test_the_rate_never_falls_and_fishing_past_de_minimis_leaves_the_goal(goal, share, most):
    abundance = np.linspace(0, 25 * goal, 2000)
    rate = ControlRule(goal, share * goal, most).rate(abundance)
    assert (np.diff(rate) >= 0).all()
    assert rate[-1] == pytest.approx(most)
    assert (abundance * (1 - rate) >= goal * (1 - 1e-9))[rate > 0.25].all()


@pytest.mark.parametrize("points", [(100, 100, 0.7), (100, 50, 0.2), (100, 50, 0.7, 0.25, 0.3)])
def test_reference_points_out_of_order(points):
    with pytest.raises(ValueError, match="must"):
        ControlRule(*points)
