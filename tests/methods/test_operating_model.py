from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reddbook.methods.control_rule import ControlRule
from reddbook.methods.forecast_evaluation import evaluate
from reddbook.methods.rate_distribution import Rate
from reddbook.methods.simulators.operating_model import (
    Design,
    Scenario,
    SimulatedStock,
    Trajectories,
    scaled_impacts,
    simulate,
)

RULE = ControlRule(20_000, 15_000, 0.6)
STOCK = SimulatedStock(
    release=5e6,
    first_year_survival=Rate("beta", 0.02, 0.01),
    productivity=Rate("gamma", 2, 1.5),
    survival=[0.5, 0.8, 0.8],
    maturation=[
        [Rate("beta", m2, 0.03), Rate("beta", m3, 0.1), Rate("beta", 1)]
        for m2, m3 in ((0.1, 0.7), (0.05, 0.5))
    ],
    past_impact=[0.3, 0.4],
    jack_impact=0.1,
)
STEADY = Scenario(maturation_sd_scale=0, recruitment_sd_scale=0)
SCENARIO = Scenario()


def run(stock=STOCK, scenario=SCENARIO, seed=1, **design):
    return simulate(
        stock, RULE, scenario, Design(**{"simulations": 20} | design), np.random.default_rng(seed)
    )


def per_recruit(m2, m3, rate):
    """Spawners of ages 2 to 4 for each age-2 recruit, when every adult age is fished at `rate`."""
    two = 0.5 * (1 - 0.1 * rate)
    three = two * (1 - m2) * 0.8 * (1 - rate)
    return np.array([two * m2, three * m3, three * (1 - m3) * 0.8 * (1 - rate)])


@pytest.mark.parametrize(("parent_ages", "share"), [("all", 1), ("adults", 0.4), ("all", 0)])
def test_no_variation_gives_the_analytic_equilibrium(parent_ages, share):
    # So many hatchery fish that the rule stays at its ceiling, which makes the equilibrium linear.
    stock = replace(STOCK, release=5e7, past_impact=[0.3, 0.3])
    hatchery, natural = 5e7 * 0.02 * per_recruit(0.1, 0.7, 0.6), per_recruit(0.05, 0.5, 0.6)
    ages = slice(1 if parent_ages == "adults" else 0, None)
    recruits = 2 * share * hatchery[ages].sum() / (1 - 2 * natural[ages].sum())
    found = run(
        stock, STEADY, years=100, whole_fish=False, parent_ages=parent_ages, hatchery_share_in_rivers=share
    )
    assert found.spawners[-1, :, 0] == pytest.approx(hatchery + recruits * natural)


def test_a_steady_stock_between_the_breakpoints_is_fished_to_the_goal():
    found = run(scenario=STEADY, whole_fish=False, fixed_parents=10_000)
    assert 20_000 / 0.75 < found.potential[-1, 1:, 0].sum() < 20_000 / 0.4
    assert found.spawners[-1, 1:].sum(axis=0) == pytest.approx(20_000)
    assert found.recruits[-1] == pytest.approx(5e6 * 0.02 + 2 * 10_000)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(
    st.integers(0, 1000),
    st.floats(0, 2),
    st.floats(-0.02, 0.02),
    st.sampled_from(["true-abundance", "aggregate", "age-specific"]),
    st.sampled_from(["potential-escapement", "ocean-abundance"]),
)
def test_fish_are_conserved(seed, sd_scale, trend, setter, basis):
    found = run(
        STOCK, Scenario(sd_scale, trend, sd_scale), seed, fishing_set_by=setter, rate_applies_to=basis
    )
    fates = found.deaths + found.catch + found.spawners
    assert min(found.deaths.min(), found.catch.min(), found.spawners.min()) >= 0
    assert (found.recruits[:-2] == fates[:-2, 0] + fates[1:-1, 1] + fates[2:, 2]).all()
    assert (found.recruits.sum(axis=0) == fates.sum(axis=(0, 1)) + found.at_sea.sum(axis=0)).all()


def test_natural_recruits_come_from_the_spawners_of_two_years_before():
    stock = replace(STOCK, release=0, productivity=Rate("gamma", 6))
    found = run(stock, initial_parents=5000)
    assert (found.recruits[:5] == 6 * 5000).all()
    assert (found.recruits[5:] == 6 * found.spawners[3:-2].sum(axis=1)).all()


@pytest.mark.parametrize("setter", ["true-abundance", "aggregate", "age-specific"])
def test_adult_escapement_falls_by_the_rate_that_the_rule_allows(setter):
    found = run(whole_fish=False, fishing_set_by=setter)
    true = found.potential[15:, 1:].sum(axis=1)
    bases = {
        "true-abundance": true,
        "aggregate": found.forecasts[:, 0],
        "age-specific": found.forecasts[:, 1:].sum(axis=1),
    }
    assert found.spawners[15:, 1:].sum(axis=1) == pytest.approx(true * (1 - RULE.rate(bases[setter])))


def test_the_rate_can_apply_to_ocean_abundance_instead():
    found = run(whole_fish=False, rate_applies_to="ocean-abundance")
    alive = found.deaths[5:, 1:].sum(axis=1) * 0.8 / 0.2
    allowed = RULE.rate(found.potential[5:, 1:].sum(axis=1))
    assert found.catch[5:, 1:].sum(axis=1) == pytest.approx(alive * allowed)


def test_impacts_keep_their_proportions_until_an_age_is_exhausted():
    rates = scaled_impacts(np.array([0.2, 0.7]), np.array([[900.0, 900], [100, 100]]), [0.1, 0.4])
    assert rates == pytest.approx(np.array([[200 / 1300, 600 / 900], [800 / 1300, 1]]))


def test_a_trend_starts_with_the_scored_years():
    found = run(
        replace(STOCK, productivity=Rate("gamma", 0)),
        replace(STEADY, maturation_trend=0.005),
        whole_fish=False,
    )
    assert found.potential[[14, 15, 44], 0, 0] / (1e5 * 0.5) == pytest.approx([0.1, 0.105, 0.25])


@pytest.mark.filterwarnings("ignore:divide by zero")  # the older ages are empty in the first years
def test_each_forecast_is_a_regression_on_earlier_years_and_never_its_own():
    found = run(simulations=3)
    for sim in range(3):
        younger = np.log(found.spawners[:, [0, 0, 1], sim])
        older = np.log(
            np.column_stack([found.potential[:, 1:, sim].sum(axis=1), found.potential[:, 1:, sim]])
        )
        for year in range(15, 45):
            lines = [np.polyfit(younger[4 : year - 1, k], older[5:year, k], 1) for k in range(3)]
            expected = [np.exp(np.polyval(line, x)) for line, x in zip(lines, younger[year - 1], strict=True)]
            assert found.forecasts[year - 15, :, sim] == pytest.approx(expected)


@pytest.mark.parametrize("productivity", [0, 5000])
def test_a_stock_that_dies_out_or_explodes_still_has_finite_scores(productivity):
    scored = evaluate(run(replace(STOCK, release=0, productivity=Rate("gamma", productivity))), RULE)
    assert np.isfinite(scored.overall.astype(float)).all(axis=None)
    assert all(np.isfinite(scores).all(axis=None) for scores in scored.scores.values())


def made_up(true, aggregate, by_age):
    """Trajectories from [year, simulation] lists, with all adults in one age."""
    true, aggregate, by_age = (np.array(each, dtype=float) for each in (true, aggregate, by_age))
    potential = np.stack([0 * true, true], axis=1)
    return Trajectories(
        true, potential, potential, potential, potential, np.stack([aggregate, by_age], axis=1), true
    )


def test_scores_against_hand_arithmetic():
    true, aggregate = [[40_000], [10_000], [20_000]], [[10_000], [40_000], [20_000]]
    scored = evaluate(made_up(true, aggregate, [[40_000], [10_000], [40_000]]), RULE)
    # The rule allows 50% at 40,000, 10% at 10,000 and 25% at 20,000.
    expected = {
        "rmsle": np.log(4) * np.sqrt(2 / 3),
        "log_error": 0,
        "escapement": (36_000 + 5_000 + 15_000) / 3,
        "harvest": (4_000 + 5_000 + 5_000) / 3,
        "below_threshold": 1,
        "overfished": 1,
        "de_minimis": 1,
        "missed": 1,
        "needless": 1,
    }
    assert scored.scores["aggregate"].iloc[0].to_dict() == pytest.approx(expected)
    assert scored.scores["age-specific"].loc[0, "log_error"] == pytest.approx(-np.log(2) / 3)
    assert list(scored.scores["perfect"].loc[0, ["rmsle", "missed", "needless", "de_minimis"]]) == [
        0,
        0,
        0,
        1,
    ]
    assert list(scored.overall.loc[0, ["evsi", "evsi_rate"]]) == pytest.approx([40_000 / 3, (0.8 - 0.25) / 3])


def test_one_runaway_forecast_makes_the_mean_unstable():
    true = np.full((3, 50), 30_000.0)
    aggregate, by_age = true * np.random.default_rng(1).lognormal(0, 0.2, (2, 3, 50))
    assert evaluate(made_up(true, aggregate, by_age), RULE).mean_evsi_is_stable
    by_age[1, 7] = 1e9
    scored = evaluate(made_up(true, aggregate, by_age), RULE)
    assert scored.runaways["runaway_age"].to_dict() == {7: 3}
    assert not scored.mean_evsi_is_stable
