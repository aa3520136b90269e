import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.proportion import proportion_confint

from reddbook.methods.carcass_estimators import METHODS, Estimators
from reddbook.methods.darroch import darroch, pool_strata
from reddbook.methods.estimate import NoEstimateError, normal_quantile
from reddbook.methods.histories import Histories
from reddbook.methods.jolly_seber import jolly_seber
from reddbook.methods.petersen import chapman, petersen
from reddbook.methods.schaefer import modified_schaefer, schaefer_cells
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey
from reddbook.methods.spawners import bank_expanded_clips, share_limits
from support import shared


def textbook(name, **options):
    return pd.read_csv(shared("data", "field", "textbook", f"{name}.csv"), **options)


def strata(name):
    table = textbook(name, header=None).to_numpy(dtype=float)
    return table[:-1, :-1], table[:-1].sum(axis=1), table[-1, :-1]


def test_the_textbook_petersen_cases():
    for case in textbook("petersen").itertuples():
        found = (petersen if case.method == "Petersen" else chapman)(case.M, case.C, case.R)
        assert found.value == pytest.approx(case.N, abs=0.51)
        if pd.notna(case.SE):
            assert (found.standard_error, found.lower, found.upper) == pytest.approx(
                (case.SE, case.lower95, case.upper95), abs=1.5
            )


def test_petersens_limits_are_the_exact_binomial_ones():
    least, most = proportion_confint(7, 149, method="beta")
    found = petersen(500, 149, 7)
    assert (found.lower, found.upper) == pytest.approx((500 / most, 500 / least))


@pytest.mark.parametrize(
    ("name", "pooled", "error", "stratified", "schaefer"),
    [("Conne1992", 71956, 1969, 71127, 73433.0), ("HarrisonF2011", 70135, 4503, 78159, 71351.1)],
)
def test_the_stratified_rivers_match_spas(name, pooled, error, stratified, schaefer):
    tags, marked, unmarked = strata(name)
    examined = unmarked + tags.sum(axis=0)
    found = chapman(marked.sum(), examined.sum(), tags.sum())
    assert (found.value, found.standard_error) == pytest.approx((pooled, error), abs=1)
    assert darroch(tags, marked, unmarked).value == pytest.approx(stratified, rel=1e-4)
    assert schaefer_cells(tags, marked, examined).sum() == pytest.approx(schaefer, abs=0.05)


def darroch_by_em(tags, marked, unmarked):
    """The same likelihood's maximum by the EM algorithm, which shares the unmarked fish among the rows."""
    beta, mu = np.ones(len(tags)), tags + 1e-3
    for _ in range(20_000):
        expected = beta[:, None] * mu
        shared_out = unmarked * expected / expected.sum(axis=0)
        beta = shared_out.sum(axis=1) / tags.sum(axis=1)
        mu = (tags + shared_out) / (1 + beta[:, None])
    return (1 + beta) @ marked


def test_darrochs_error_matches_spas():
    assert darroch(*strata("Conne1992")).standard_error == pytest.approx(2246, abs=0.5)


def test_darroch_with_more_columns_than_rows_is_near_the_maximum_that_spas_prints():
    tags, marked, unmarked = strata("HarrisonF2011")
    rows, columns = np.eye(4)[[0, 0, 1, 2, 3, 3]], np.eye(5)[[0, 1, 2, 3, 4, 4]]
    pooled = rows.T @ tags @ columns, marked @ rows, unmarked @ columns
    maximum = darroch_by_em(*pooled)
    assert maximum == pytest.approx(73440, abs=0.5)
    # Rounding error ends the search, at a point that depends on the processor. On some it gives 73,439.4.
    assert darroch(*pooled).value == pytest.approx(maximum, rel=1e-5)


def test_darroch_covers_a_closed_stratified_run():
    rng, covered = np.random.default_rng(1), []
    chances = np.array([[0.3, 0.1, 0.0, 0.6], [0.0, 0.15, 0.1, 0.75], [0.0, 0.0, 0.4, 0.6]])
    for _ in range(200):
        marked = rng.binomial([3000, 5000, 2000], [0.1, 0.2, 0.3])
        unmarked = rng.multinomial([3000, 5000, 2000] - marked, chances)[:, :3].sum(axis=0)
        found = darroch(rng.multinomial(marked, chances)[:, :3], marked, unmarked)
        covered.append(found.lower <= 10_000 <= found.upper)
    assert 0.92 <= np.mean(covered) <= 0.98


@given(st.lists(st.integers(0, 30), min_size=25, max_size=25).filter(any))
def test_pooling_keeps_the_totals_and_leaves_no_empty_stratum(cells):
    tags, marked, unmarked = pool_strata(np.reshape(cells, (5, 5)), [200] * 5, [300] * 5)
    assert (tags.sum(), marked.sum(), unmarked.sum()) == (sum(cells), 1000, 1500)
    assert len(tags) <= tags.shape[1]
    assert min(*tags.sum(axis=0), *tags.sum(axis=1)) >= min(10, sum(cells))


def test_jolly_seber_matches_program_jolly():
    counts = Histories.of(textbook("cutthroat_histories").iloc[:, 1:]).tallies()
    found, known = (
        jolly_seber(counts.seen, counts.released, counts.next_sightings),
        textbook("cutthroat_answers"),
    )
    assert found.marked[1:8] == pytest.approx(known["M"][1:8], abs=0.005)
    assert found.present[1:8] == pytest.approx(known["N"][1:8], abs=0.005)
    assert found.survival[:7] == pytest.approx(known["phi"][:7], abs=0.00005)


def test_jolly_seber_is_within_its_bias_correction_of_jollys_own_table():
    table, known = textbook("jolly_table"), textbook("jolly_answers")
    pairs = np.vstack([table.iloc[:, 4:].fillna(0).T, np.zeros(13)])
    assert jolly_seber(table["n"], table["R"], pairs).present[2:12] == pytest.approx(
        known["N"][2:12], rel=0.03
    )


def test_modified_schaefer_takes_off_the_tags_after_the_first_release():
    tags = [[0, 0, 0], [0, 10, 0], [0, 0, 20]]
    assert modified_schaefer(tags, [0, 20, 50], [0, 100, 200]) == pytest.approx(
        20 * 100 / 10 + 50 * 200 / 20 - 50
    )


def test_tallies_of_a_worked_example():
    counts = Histories.of([[1, 1, 2], [1, 0, 1], [0, 2, 0], [0, 1, 0]], [3, 0, 1]).tallies()
    assert [part.tolist() for part in counts[:4]] == [[5, 2, 1], [2, 1, 0], [5, 3, 3], [2, 2, 1]]
    assert counts.first_recoveries.tolist() == [[0, 1, 1], [0, 0, 0], [0, 0, 0]]
    assert counts.next_sightings.tolist() == [[0, 1, 1], [0, 0, 1], [0, 0, 0]]


@pytest.mark.filterwarnings("error")
@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(5, 400), st.integers(2, 9), st.integers(0, 10**6), st.booleans())
def test_every_estimator_answers_a_thin_survey_or_says_why_not(run, periods, seed, includes):
    rng = np.random.default_rng(seed)
    histories = simulate_survey(SurveyDesign(run, periods, tagging=0.6), rng)
    for method in METHODS:
        try:
            found = Estimators(histories, includes_recoveries=includes, draws=50).estimate(method, rng)[0]
        except NoEstimateError:
            continue
        assert 0 < found.value < np.inf
        assert not found.lower > found.upper


@pytest.fixture(scope="module")
def survey():
    return simulate_survey(SurveyDesign(), np.random.default_rng(1))


def estimated(survey, method, **options):
    return Estimators(survey, **options).estimate(method, np.random.default_rng(1))


@pytest.mark.parametrize(
    ("method", "add_weekly_limits"), [*((method, False) for method in METHODS), ("weekly-petersen", True)]
)
def test_a_lower_level_narrows_the_limits_and_leaves_the_estimate(survey, method, add_weekly_limits):
    options = {"add_weekly_limits": add_weekly_limits, "draws": 200}
    wide, _ = estimated(survey, method, **options)
    narrow, _ = estimated(survey, method, z=normal_quantile(0.8), **options)
    assert narrow.value == wide.value
    assert wide.lower < narrow.lower < narrow.upper < wide.upper


def test_each_form_of_limit_is_at_the_level_asked_for(survey):
    z = normal_quantile(0.8)
    assert z == pytest.approx(stats.norm.ppf(0.9))

    normal, _ = estimated(survey, "chapman", z=z)
    assert (normal.lower, normal.upper) == pytest.approx(
        stats.norm.interval(0.8, normal.value, normal.standard_error)
    )
    log_normal, _ = estimated(survey, "darroch", z=z)
    sigma = np.sqrt(np.log1p(log_normal.variance / log_normal.value**2))
    assert (log_normal.lower, log_normal.upper) == pytest.approx(
        stats.lognorm.interval(0.8, sigma, scale=log_normal.value)
    )
    percentile, sampled = estimated(survey, "cjs", z=z, draws=200)
    assert (percentile.lower, percentile.upper) == pytest.approx(np.percentile(sampled.draws, [10, 90]))

    least, most = proportion_confint(7, 149, alpha=0.2, method="beta")
    exact = petersen(500, 149, 7, level=0.8)
    assert (exact.lower, exact.upper) == pytest.approx((500 / most, 500 / least))
    assert share_limits(3, 40, 0.8) == pytest.approx(proportion_confint(3, 40, alpha=0.2, method="jeffreys"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["cjs", "jolly-seber", "schaefer", "modified-schaefer"])
def test_two_draws_give_limits_unless_one_of_them_fails(method):
    codes = [[0, 1, 1, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0]]
    one_recovery = Estimators(Histories.of(codes, [0, 20, 30, 20, 5], count=[1, 10, 10]), draws=2)
    failures = set()
    for seed in range(30):
        found, sampled = one_recovery.estimate(method, np.random.default_rng(seed))
        assert len(sampled.draws) == 2
        assert np.isfinite([found.lower, found.upper]).all() == (sampled.failed == 0)
        failures.add(sampled.failed)
    assert failures == {0, 1, 2}


def test_shares_and_the_bank_expansion():
    assert share_limits(3, 40, 0.95) == pytest.approx(proportion_confint(3, 40, method="jeffreys"))
    assert share_limits(0, 40, 0.95)[0] == 0
    assert bank_expanded_clips([10, 2], [400, 300], 700) == 17.5
