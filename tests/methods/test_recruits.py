import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.recruits import by_cohort, expand_return_year, reconstruct_backward

rates = st.lists(st.floats(0.01, 0.8), min_size=4, max_size=4)


def projected(recruits, fishing, natural, maturing):
    """The returns and the fishing deaths of one cohort, at each age."""
    ocean, returns, deaths = recruits, [], []
    for fished, died, matured in zip(fishing, natural, [*maturing[:3], 1], strict=True):
        ocean *= 1 - died
        deaths.append(ocean * fished)
        returns.append((ocean - deaths[-1]) * matured)
        ocean -= deaths[-1] + returns[-1]
    return np.array(returns), np.array(deaths)


@given(rates, rates, rates)
def test_reconstruction_undoes_a_projection_on_either_basis(fishing, natural, maturing):
    returns, deaths = projected(10_000, fishing, natural, maturing)
    assert reconstruct_backward(returns, fishing, natural) == pytest.approx(10_000)
    index = deaths / (deaths + returns)
    assert reconstruct_backward(returns, index, natural, immature_fished=False) == pytest.approx(10_000)
    assert expand_return_year(returns, fishing, natural) < 10_000
    assert expand_return_year(returns, index, natural) < 10_000


def test_the_published_tuolumne_cohort_of_1982():
    """Mesick, Marston and Heyne (2009): the counts of Table 14 and the rates of Table 10 give Table 17's 36,961."""
    sport, troll = np.array([[0.0499, 0.0805, 0.0947, 0.0937], [0.0057, 0.2962, 0.3250, 0.4256]])
    recruits = expand_return_year(
        [11311, 5144, 3398, 177], 1.122 * sport + 1.118 * troll, [0.5, 0.2, 0.2, 0.2]
    )
    assert recruits == pytest.approx(36_961, abs=5)


def test_returns_still_to_come_add_nothing():
    cohorts = by_cohort([[1, 2, 3], [4, 5, 6]])
    np.testing.assert_array_equal(cohorts, [[1, 5, np.nan], [4, np.nan, np.nan]])
    fishing = by_cohort(np.full((2, 3), 0.5))
    assert reconstruct_backward(cohorts, fishing, [0, 0, 0]).tolist() == [22, 8]


@pytest.mark.parametrize("expand", [reconstruct_backward, expand_return_year])
def test_no_survivors(expand):
    with pytest.raises(NoEstimateError, match="no survivors"):
        expand([10, 10], [0.2, 1.0], [0.5, 0.2])
