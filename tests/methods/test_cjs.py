from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import minimize
from scipy.special import expit

from reddbook.kinds.carcass.midseason import Files, read_histories
from reddbook.methods import cjs
from reddbook.methods.cjs.likelihood import Likelihood
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import Histories
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey
from support import shared

# Model 1's escapement and log-likelihood, from each folder's SOURCE.md.
SEASONS = {
    "butte-demo": (1724.7, -88.94049),
    "american-2021": (11102.4, -523.3232),
    "feather-2021": (9591.1, -1213.9169),
    "american-2025": (64927.9, -881.9850),
    "sacramento-winter-2021": (6049.3, -3310.6918),
}


def season(name, **more):
    folder = shared("data", "field", f"{name}-escapemr")
    histories = [*folder.glob("*_CH.csv"), *folder.glob("CapHis*")][0]
    return read_histories(
        Files(histories, next(folder.glob("*Chop*")), next(folder.glob("*Cov*")), **more), []
    )


def simulated(seed=1, **design):
    return simulate_survey(SurveyDesign(**design), np.random.default_rng(seed))


def log_likelihood(histories, capture, survival):
    """By the forward algorithm, a carcass at a time. `capture` and `survival` are [gap, carcass]."""
    total = 0.0
    for row in np.flatnonzero(histories.tagged):
        codes, here, gone = histories.codes[row], 1.0, 0.0
        stop = histories.periods - 1 if histories.at_large[row] else histories.last[row]
        for gap in range(np.flatnonzero(codes)[0], stop):
            phi, p = (
                survival[gap, row] ** histories.intervals[gap],
                capture[gap, row] / histories.subsampling[gap + 1],
            )
            here, gone = (
                (here * phi * p, 0) if codes[gap + 1] else (here * phi * (1 - p), gone + here * (1 - phi))
            )
        total += histories.count[row] * np.log(here + gone)
    return total


@pytest.mark.parametrize("name", SEASONS)
def test_real_seasons_match_the_independent_fits(name):
    histories = season(name)
    fit = cjs.fit(histories)
    assert cjs.escapement(fit) == pytest.approx(SEASONS[name][0], abs=0.06)
    assert fit.log_likelihood == pytest.approx(SEASONS[name][1], abs=1e-4)

    known = pd.read_csv(shared("data", "field", f"{name}-escapemr", "computed_fits.csv"), index_col="model")
    ranking = cjs.rank_models(histories, cjs.MODELS)
    assert sorted(ranking.index) == list(known.index), "with females only, the sex models are left out"
    assert set(ranking["tags"]) == set(known["released_tags_used"])
    assert ranking.loc[known.index, "log_likelihood"].to_numpy() == pytest.approx(known["loglik"], abs=1e-4)
    assert ranking["weight"].sum() == pytest.approx(1)


def test_coefficients_match_the_independent_fits():
    known = pd.read_csv(
        shared("data", "field", "american-2021-escapemr", "computed_fits.csv"), index_col="model"
    )
    histories = season("american-2021")
    for number, model in cjs.MODELS.items():
        wanted = known.loc[number, "p_intercept":].dropna().astype(float)
        assert cjs.fit(histories, model).coefficients == pytest.approx(wanted, abs=2e-4)


def test_escapemrs_own_output_for_its_demonstration():
    folder = shared("data", "field", "butte-demo-escapemr")
    saved = pd.read_csv(folder / "DEMODATA escapeMR_model_results.csv", index_col="Model #")
    histories = season("butte-demo", intervals=folder / "demo_Intervals.csv")
    ranking = cjs.rank_models(histories, cjs.MODELS, cjs.overdispersion(cjs.fit_tests(histories)))
    assert np.ceil(ranking.at[1, "escapement"]) == saved.at[1, "Escapement Estimate"]
    assert ranking.loc[[1, 2, 4, 8], "qaicc"].to_numpy() == pytest.approx(
        saved.loc[[1, 2, 4, 8], "QAICc"], abs=1e-3
    )
    periods = cjs.by_period(cjs.fit(season("butte-demo")))
    assert periods["present"][1:].to_numpy() == pytest.approx([1136.25, 1808.72, 1031.90, 243.48], abs=0.01)
    assert periods["arrivals"][2:4].to_numpy() == pytest.approx([951.29, -457.06], abs=0.01)


def test_the_dipper_matches_mra():
    fit = cjs.fit(Histories.of(pd.read_csv(shared("data", "field", "textbook", "dipper.csv")).iloc[:, :7]))
    rates = np.array(fit.mean_rates())
    assert rates == pytest.approx([0.902584, 0.560243], abs=2e-6)
    assert fit.standard_errors * rates * (1 - rates) == pytest.approx([0.028586, 0.025133], abs=2e-6)
    assert fit.log_likelihood == pytest.approx(-333.4188, abs=1e-4)


def test_gaps_subsampling_and_covariates_give_the_maximum_of_the_plain_likelihood():
    flow = np.array([3.0, 1, 4, 1, 5, 9])
    histories = simulated(
        escapement=1500, periods=6, tagging=0.9, intervals=[1, 2, 1, 0.5, 1], subsampling=[1, 1, 2, 3, 1, 1]
    )
    fit = cjs.fit(
        replace(histories, conditions={"flow": flow}), cjs.Model(("length", "flow"), ("sex", "flow"))
    )
    z = stats.zscore(flow)[:, None]

    def plain(b):
        capture = expit(b[0] + b[1] * (histories.length - 75) / 10 + b[2] * z[1:])
        return log_likelihood(
            histories, capture, expit(b[3] + b[4] * histories.female + b[5] * (z[1:] + z[:-1]) / 2)
        )

    assert not fit.on_edge
    assert plain(fit.coefficients) == pytest.approx(fit.log_likelihood)
    assert all(
        plain(fit.coefficients + nudge) < fit.log_likelihood
        for nudge in 0.01 * np.vstack([np.eye(6), -np.eye(6)])
    )


@pytest.mark.parametrize("number", cjs.MODELS)
@pytest.mark.parametrize("design", [{}, {"intervals": [1, 2, 1, 0.5, 1], "subsampling": [1, 1, 2, 3, 1, 1]}])
def test_the_gradient_is_the_derivative_of_the_log_likelihood(number, design):
    histories, model = simulated(escapement=500, periods=6, **design), cjs.MODELS[number]
    objective = Likelihood(histories, model).objective(histories.count[None])
    point, offsets = np.random.default_rng(1).normal(size=model.size), 1e-5 * np.eye(model.size)
    only_draw = np.zeros(model.size, dtype=int)
    above, _ = objective(point + offsets, only_draw)
    below, _ = objective(point - offsets, only_draw)
    _, gradient = objective(point[None], only_draw[:1])
    assert gradient[0] == pytest.approx((above - below) / 2e-5, rel=1e-6)


def test_each_draw_of_a_sparse_season_is_what_a_fit_of_its_own_gives():
    fit = cjs.fit(season("butte-demo"))
    rows = fit.histories
    draws = cjs.bootstrap(fit, 12, np.random.default_rng(3), "seen-only").draws
    ones = np.ones((rows.periods - 1, len(rows.count)))
    for weights, drawn in zip(rows.bootstrap(lambda w: w, 12, np.random.default_rng(3)), draws, strict=True):
        sample = replace(rows, count=weights)
        best = minimize(
            lambda b, s=sample: -log_likelihood(s, b[0] * ones, b[1] * ones),
            [0.2, 0.5],
            bounds=[(1e-3, 1 - 1e-9)] * 2,
            tol=1e-12,
        )
        coefficients = np.log(best.x / (1 - best.x))
        assert drawn == pytest.approx(
            cjs.escapement(replace(fit, histories=sample, coefficients=coefficients)), rel=1e-3
        )


def test_a_rate_of_one_is_flagged():
    assert cjs.fit(Histories.of([[1, 1, 1, 1], [0, 1, 1, 0], [1, 1, 0, 0]], count=9)).on_edge


def test_a_draw_with_no_recovery_is_counted_as_failed():
    codes = [[0, 1, 1, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0]]
    fit = cjs.fit(Histories.of(codes, [0, 20, 30, 20, 5], count=[1, 10, 10]))
    assert cjs.bootstrap(fit, 1000, np.random.default_rng(1)).failed == pytest.approx(1000 / np.e, abs=50)


@pytest.mark.parametrize(
    ("codes", "model", "reason"),
    [
        ([[1, 0, 0, 0]], 1, "no tagged carcass was recovered"),
        ([[1, 1]], 1, "fewer than three"),
        ([[1, 1, 0], [0, 1, 0]], 1, "four or more"),
        ([[1, 1, 0, 0], [0, 1, 0, 0]], 2, "same sex"),
        ([[1, 1, 0, 0], [0, 1, 0, 0]], 3, "of known length"),
    ],
)
def test_no_estimate_says_why(codes, model, reason):
    with pytest.raises(NoEstimateError, match=reason):
        cjs.escapement(cjs.fit(Histories.of(codes, female=1), cjs.MODELS[model]))


@pytest.mark.parametrize(
    "design",
    [
        {"intervals": [1, 1, 1, 1, 2, 1, 1, 0.5, 1, 1, 1]},
        {"subsampling": [1] * 5 + [3, 3] + [1] * 5},
        {"subsampling": [1] * 5 + [3, 3] + [1] * 5, "every_tag_read": True},
    ],
)
def test_a_large_run_is_recovered_across_gaps_and_subsampling(design):
    assert cjs.escapement(cjs.fit(simulated(escapement=200_000, **design))) == pytest.approx(
        200_000, rel=0.03
    )


def test_the_right_model_ranks_first_and_removes_the_bias():
    ranking = cjs.rank_models(
        simulated(escapement=40_000, length_effect=0.6), {n: cjs.MODELS[n] for n in (1, 3, 4, 5)}
    )
    assert ranking.index[0] == 5
    assert ranking.at[5, "escapement"] == pytest.approx(40_000, rel=0.03)
    assert ranking.at[1, "escapement"] < 38_000


def test_resampling_the_whole_run_covers_where_resampling_the_seen_does_not():
    covered = []
    for seed in range(200):
        fit = cjs.fit(
            simulated(seed, escapement=1500, capture=0.9, survival=0.8, tagging=1, chop_recovered=0)
        )
        limits = (
            cjs.bootstrap(fit, 200, np.random.default_rng(seed), way).estimate()
            for way in ("whole-run", "seen-only")
        )
        covered.append([each.lower <= 1500 <= each.upper for each in limits])
    whole, seen = np.mean(covered, axis=0)
    assert 0.92 <= whole <= 0.98
    assert seen < 0.9


def test_the_fit_tests_hold_their_size_and_find_what_they_look_for():
    tests = [cjs.fit_tests(simulated(seed, tagging=0.8, chop_recovered=0.1)) for seed in range(30)]
    for name in tests[0]:
        ratio = sum(each[name].chi_square for each in tests) / sum(
            each[name].degrees_of_freedom for each in tests
        )
        assert ratio == pytest.approx(1, abs=0.25), name
    flood = cjs.fit_tests(simulated(capture=[0.45] * 6 + [0.1] + [0.45] * 5))
    assert flood["constant-rates"].p_value < 1e-3
    # Half of the new tags are shed at once.
    shed = simulated(tagging=0.8, chop_recovered=0.1)
    later = np.arange(shed.periods) > shed.first[:, None]
    codes = np.where(later & (np.arange(len(later)) % 2 == 0)[:, None], 0, shed.codes)
    assert cjs.overdispersion(cjs.fit_tests(Histories.of(codes))) > 2
