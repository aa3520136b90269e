import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reddbook.methods.petersen import chapman, sum_limits, sum_strata
from reddbook.methods.schaefer import schaefer_cells


@pytest.mark.parametrize(
    ("counts", "printed"),
    [((1070, 2850, 389), (7828, 7253, 8403)), ((1022, 2650, 553), (4894, 4649, 5140))],
)
def test_chapman_matches_gough_and_williamson_table_5(counts, printed):
    found = chapman(*counts)
    assert (found.value, found.lower, found.upper) == pytest.approx(printed, abs=0.5)


@given(st.integers(0, 10**6), st.integers(0, 10**6), st.integers(0, 10**6))
def test_chapman_is_symmetric_and_covers_the_fish_seen(recovered, only_marked, only_examined):
    marked, examined = np.int64(recovered + only_marked), np.int64(recovered + only_examined)
    found = chapman(marked, examined, recovered)
    assert found.value == pytest.approx(chapman(examined, marked, recovered).value)
    assert found.value >= (marked + examined - recovered) * (1 - 1e-12)
    assert found.lower <= found.value <= found.upper


def test_chapman_is_exactly_unbiased_when_the_samples_must_overlap():
    outcomes = np.arange(10, 51)
    chances = stats.hypergeom(100, 60, 50).pmf(outcomes)
    assert chances @ [chapman(60, 50, r).value for r in outcomes] == pytest.approx(100)


def test_chapman_refuses_more_recoveries_than_tags():
    with pytest.raises(ValueError, match="cannot come from"):
        chapman(5, 100, 6)


def test_adding_variances_is_narrower_than_adding_limits_by_root_n():
    strata = [chapman(100, 200, 40)] * 4
    wide, narrow = sum_limits(strata), sum_strata(strata)
    assert wide.upper - wide.value == pytest.approx(2 * (narrow.upper - narrow.value))


def test_schaefer_matches_gough_and_williamson_2004():
    recovered = [[94, 29, 6, 0, 0], [0, 133, 34, 5, 0], [0, 0, 124, 25, 3], [0, 0, 0, 39, 2], [0, 0, 0, 0, 5]]
    cells = schaefer_cells(recovered, [233, 294, 261, 90, 18], [613, 670, 512, 202, 50])
    assert cells.sum(axis=1) == pytest.approx([1358, 1147, 816, 273, 90], abs=0.5)


@given(st.lists(st.integers(0, 50), min_size=9, max_size=9).filter(any), st.integers(1, 9))
def test_schaefer_is_petersen_when_every_week_has_the_same_rates(cells, per_recovery):
    recovered = np.reshape(cells, (3, 3))
    marked, examined = 2 * recovered.sum(axis=1), per_recovery * recovered.sum(axis=0)
    petersen = marked.sum() * examined.sum() / recovered.sum()
    assert schaefer_cells(recovered, marked, examined).sum() == pytest.approx(petersen)
