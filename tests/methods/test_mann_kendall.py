import numpy as np
import pandas as pd
import pytest

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.mann_kendall import mann_kendall
from support import shared


def test_against_the_wdm_library():
    rates = pd.read_csv(shared("data", "sacramento-fall", "author-results", "Maturation Uncertainty CWT.csv"))
    rates = rates[rates["brood_year"].between(1998, 2016)]
    weighted = mann_kendall(rates["brood_year"], rates["Mat2Mean"], 1 / rates["SDMat2"] ** 2)
    assert (weighted.tau, weighted.p_value) == pytest.approx((0.609059, 0.0547406), abs=1e-6)


def test_the_unweighted_p_value_is_exact():
    # One order in 4! is perfectly rising, and one perfectly falling.
    assert mann_kendall(range(4), [1, 2, 3, 4]).p_value == pytest.approx(2 / 24)


@pytest.mark.parametrize("seed", range(5))
def test_equal_weights_give_the_plain_tau_even_with_ties(seed):
    values = np.random.default_rng(seed).integers(0, 6, 15)
    assert mann_kendall(range(15), values, np.full(15, 3)).tau == pytest.approx(
        mann_kendall(range(15), values).tau
    )


@pytest.mark.parametrize("values, weights", [([1, 2], None), ([1, 1, 1], None), ([1, 2, 3], [1, np.inf, 1])])
def test_no_test(values, weights):
    with pytest.raises(NoEstimateError):
        mann_kendall(range(len(values)), values, weights)
