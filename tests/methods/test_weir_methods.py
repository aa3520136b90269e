"""Detection, borrowed CVs, run timing and intervention models."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.ar_model import AutoReg

from reddbook.methods.borrowed_cv import petersen_cv
from reddbook.methods.detection import detection
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gaps import hour_gap
from reddbook.methods.intervention import intervention
from reddbook.methods.run_timing import flow_rises, percentile_date, pulses
from support import ROOT


def days(*values):
    return pd.Series(values, pd.date_range("2020-12-29", periods=len(values)), dtype=float)


def test_detection_against_pypers_tables_3_and_4():
    periods = pd.read_csv(ROOT / "data" / "stanislaus" / "vaki_trap_periods.csv")
    # The original also had 41 periods with no fish, which it left out.
    found = detection([*periods["vaki_fish"], *[0] * 41], [*periods["trap_fish"], *[0] * 41])
    assert (round(found.probability, 2), round(found.variance**0.5, 2), found.periods) == (0.97, 0.04, 35)
    passage = found.adjust(4445)
    assert (round(passage.value), round(passage.standard_error)) == (4580, 183)


@given(st.lists(st.tuples(st.integers(1, 60), st.integers(1, 60)), min_size=2, max_size=20))
def test_the_counters_own_total_adjusts_to_the_traps(pairs):
    counter, trap = np.array(pairs).T
    adjusted = detection(counter, trap).adjust(counter.sum())
    assert adjusted.value == pytest.approx(trap.sum())
    assert adjusted.variance >= 0


def test_the_variance_of_passage_is_that_of_its_error():
    rng = np.random.default_rng(1)
    traps = rng.poisson(8, (2000, 30))
    found = [detection(rng.binomial(trap, 0.8), trap).adjust(rng.binomial(500, 0.8)) for trap in traps]
    assert np.mean([each.variance for each in found]) == pytest.approx(
        np.var([each.value for each in found]), rel=0.1
    )


def test_petersen_cvs_against_pyper():
    assert round(petersen_cv([141]), 3) == 0.084
    assert round(petersen_cv([137, 2], [1328, 2060]), 2) == 0.43
    with pytest.raises(NoEstimateError):
        petersen_cv([137, 0], [1328, 2060])


def test_percentiles_cross_new_year_and_survive_fallback():
    run = days(10, 40, -5, 5, 50)
    assert [str(percentile_date(run, share).date()) for share in (0.1, 0.5, 0.51)] == [
        "2020-12-29",
        "2020-12-30",
        "2021-01-02",
    ]
    with pytest.raises(NoEstimateError):
        percentile_date(days(1, -1), 0.5)


@given(st.lists(st.integers(0, 99), min_size=3, max_size=40), st.integers(1, 3))
def test_pulses_do_not_overlap_and_include_the_busiest(counts, length):
    run = days(*counts)
    found = pulses(run, length, 3)
    assert all(one.last < other.first for one, other in pairwise(found))
    assert all(pulse.fish == run[pulse.first : pulse.last].sum() for pulse in found)
    assert (
        max((pulse.fish for pulse in found), default=0) == np.convolve(counts, np.ones(length), "valid").max()
    )


def test_a_rise_is_dated_from_its_first_day():
    rises = flow_rises(days(100, 100, 110, 200, 300, 300, 300, 300, 290, 100, 120), 0.25)
    assert rises.to_dict() == {pd.Timestamp("2021-01-01"): 200}


def test_intervention_is_an_autoregression_with_a_covariate():
    rng = np.random.default_rng(1)
    counts, covariate = rng.poisson(30, 60), rng.normal(size=60)
    theirs = AutoReg(np.sqrt(counts), 1, exog=covariate).fit()
    ours = intervention(counts, covariate)
    assert (ours.autocorrelation, ours.change.value) == pytest.approx(theirs.params[1:])
    # AutoReg divides the residual sum of squares by the 59 steps, not by the 56 degrees of freedom.
    assert ours.change.standard_error == pytest.approx(theirs.bse[2] * np.sqrt(59 / 56))


def test_an_event_with_no_effect_is_significant_one_time_in_twenty():
    rng = np.random.default_rng(1)
    p = np.array([intervention(rng.poisson(30, 50), np.arange(50) == 25).p_value for _ in range(600)])
    assert 0.03 < (p < 0.05).mean() < 0.07


def test_a_step_that_was_not_counted_cannot_be_tested():
    counts = np.random.default_rng(1).poisson(30, 40).astype(float)
    counts[20] = np.nan
    assert intervention(counts, np.arange(40) == 10).steps == 37
    with pytest.raises(NoEstimateError):
        intervention(counts, np.arange(40) == 20)


def test_correlated_hours_widen_a_gap_to_the_spread_of_simulated_ones():
    rng = np.random.default_rng(1)
    lags = np.abs(np.subtract.outer(np.arange(412), np.arange(412)))
    hours = rng.multivariate_normal(np.full(412, 50.0), 100 * 0.6**lags, 1500)
    gaps = [hour_gap(12, own[12:], correlated=True) for own in hours]
    errors = hours[:, :12].sum(axis=1) - [gap.value for gap in gaps]
    assert np.mean([gap.variance for gap in gaps]) == pytest.approx(errors.var(), rel=0.1)
    assert hour_gap(12, hours[0, 12:]).variance < errors.var() / 2
