import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.sibling import fit_sibling, forecast_aggregate, forecast_by_age
from support import shared


def series(seed, years=30, rho=0.6):
    """Simulated jacks and adults, 1990 onward."""
    rng = np.random.default_rng(seed)
    jacks, errors = rng.normal(9, 0.8, years + 1), [rng.normal(0, 0.3 / np.sqrt(1 - rho**2))]
    for _ in range(years - 1):
        errors.append(rho * errors[-1] + rng.normal(0, 0.3))
    adults = pd.Series(np.exp(5 + 0.7 * jacks[:-1] + errors), range(1991, 1991 + years))
    return pd.Series(np.exp(jacks), range(1990, 1991 + years)), adults


def least_squares(younger, older):
    """statsmodels' fit, and its prediction for 2021."""
    fit = sm.OLS(np.log(older.to_numpy()), sm.add_constant(np.log(younger.to_numpy()[:-1]))).fit()
    return fit, fit.get_prediction([1, np.log(younger[2020])]).summary_frame().iloc[0]


def test_the_sacramento_index():
    index = pd.read_csv(shared("data", "sacramento-fall", "SIdata.csv"), index_col="Year")
    fit = fit_sibling(index["Jacks"], 1000 * index.loc[:2018, "PostSI"])
    assert (fit.intercept, fit.slope, fit.rho) == pytest.approx((7.5275, 0.5498, 0.7685), abs=5e-5)


@pytest.mark.parametrize(("rho", "gaps"), [(0.6, []), (-0.5, [1999]), (0.8, [1995, 1996, 2019, 2020])])
def test_against_a_kalman_filter(rho, gaps):
    jacks, adults = series(1, rho=rho)
    adults[gaps] = np.nan
    logs = sm.add_constant(np.log(jacks.to_numpy()))
    model = sm.tsa.SARIMAX(np.log(adults.to_numpy()), logs[:-1], order=(1, 0, 0), concentrate_scale=True)
    theirs = model.fit([5, 0.7, 0], method="nm", maxiter=2000, xtol=1e-7, ftol=1e-12, disp=False)
    ours = forecast_aggregate(jacks, adults, 2021)
    fit = ours.fits[2]
    assert [fit.intercept, fit.slope, fit.rho] == pytest.approx(theirs.params, abs=1e-5)
    ahead = theirs.get_forecast(exog=logs[-1:])
    assert np.log(ours.estimate.value) == pytest.approx(ahead.predicted_mean[0], abs=1e-5)
    noise = fit.log_prediction(jacks[2020], 2021)[1] * fit.degrees_of_freedom / len(fit.pairs)
    assert noise == pytest.approx(ahead.var_pred_mean[0], rel=1e-4)


def test_without_autocorrelation_the_limits_are_those_of_least_squares():
    jacks, adults = series(2)
    fit, theirs = least_squares(jacks, adults)
    ours = forecast_aggregate(jacks, adults, 2021, autocorrelated=False, mean=True)
    expected = [theirs["mean"] + fit.scale / 2, theirs["obs_ci_lower"], theirs["obs_ci_upper"]]
    assert np.log([ours.estimate.value, ours.estimate.lower, ours.estimate.upper]) == pytest.approx(expected)
    assert ours.chance_below(ours.estimate.lower) == pytest.approx(0.025)


def test_ages_are_summed_in_fish_and_errors_that_move_together_do_not_cancel():
    jacks, adults = series(3)
    theirs = least_squares(jacks, adults)[1]
    returns, abundance = pd.DataFrame({2: jacks, 3: jacks}), pd.DataFrame({3: adults, 4: adults / 2})
    ours = forecast_by_age(returns, abundance, 2021, np.random.default_rng(1))
    assert ours.estimate.value == pytest.approx(1.5 * np.exp(theirs["mean"]))
    limits = 1.5 * np.exp([theirs["obs_ci_lower"], theirs["obs_ci_upper"]])
    assert [ours.estimate.lower, ours.estimate.upper] == pytest.approx(limits, rel=0.02)
    assert ours.chance_below(ours.estimate.upper) == pytest.approx(0.975, abs=1e-3)


def test_a_forecast_never_sees_its_own_year():
    def both(jacks, adults):
        by_age = pd.DataFrame({2: jacks, 3: adults}), pd.DataFrame({3: adults, 4: np.sqrt(adults * jacks)})
        made = (
            forecast_aggregate(jacks, adults, 2010),
            forecast_by_age(*by_age, 2010, np.random.default_rng(1)),
        )
        return np.array([(each.estimate.value, each.estimate.upper) for each in made])

    def changed(year):
        return [each.where(each.index < year, each * 7) for each in series(4)]

    assert (both(*changed(2010)) == both(*series(4))).all()
    assert (both(*changed(2009)) != both(*series(4))).all()


def test_the_unit_of_the_counts_only_scales_the_forecast():
    jacks, adults = series(5)
    fish, thousands = (forecast_aggregate(jacks / k, adults / k, 2021).estimate for k in (1, 1000))
    assert (fish.value, fish.upper) == pytest.approx((1000 * thousands.value, 1000 * thousands.upper))


def test_limits_hold_the_outcome_about_as_often_as_they_say():
    trials = [series(seed, years=31) for seed in range(300)]
    made = [(forecast_aggregate(*each, 2021, level=0.8).estimate, each[1][2021]) for each in trials]
    held = sum(estimate.lower < outcome < estimate.upper for estimate, outcome in made)
    assert stats.binomtest(int(held), len(trials), 0.8).pvalue > 0.01


def test_what_cannot_be_fitted():
    jacks, adults = series(6)
    with pytest.raises(NoEstimateError, match="needs 5 years, and there are 4"):
        forecast_aggregate(jacks, adults, 1995)
    with pytest.raises(NoEstimateError, match="behind 2001 is zero"):
        fit_sibling(jacks.mask(jacks.index == 2000, 0), adults)
    with pytest.raises(NoEstimateError, match="same in every year"):
        fit_sibling(jacks * 0 + 5, adults)
    with pytest.raises(NoEstimateError, match="age-2 return of 2021 is not known"):
        forecast_aggregate(jacks, adults, 2022)


def ragged(seed, years=30):
    """Three ages whose errors are correlated, each with its own missing years."""
    rng = np.random.default_rng(seed)
    logs = np.zeros((years + 1, 4))
    logs[0], logs[:, 0] = [7, 8, 7, 5], rng.normal(7, 0.8, years + 1)
    for year in range(1, years + 1):
        logs[year, 1:] = (
            [3.1, 1.4, 0.1] + 0.7 * logs[year - 1, :-1] + rng.normal(0, 0.3) + rng.normal(0, 0.2, 3)
        )
    fish = pd.DataFrame(np.exp(logs), columns=[2, 3, 4, 5])
    return fish.mask((rng.random(fish.shape) < 0.15) & (fish.index < years - 1)[:, None])


@pytest.mark.parametrize("seed", range(8))
def test_each_age_is_the_log_power_regression_of_all_its_years(seed):
    fish = ragged(seed)
    ours = forecast_by_age(fish, fish[[3, 4, 5]], 30, np.random.default_rng(1), mean=True, draws=100)
    assert len({len(fit.pairs) for fit in ours.fits.values()}) > 1
    for age, part in ours.parts.items():
        logs = np.log(pd.DataFrame({"x": fish[age].shift(), "y": fish[age + 1]}).loc[:29].dropna())
        fit = sm.OLS(logs["y"], sm.add_constant(logs["x"])).fit()
        theirs = fit.get_prediction([1, np.log(fish.loc[29, age])]).summary_frame().iloc[0]
        expected = [theirs["mean"] + fit.scale / 2, theirs["obs_ci_lower"], theirs["obs_ci_upper"]]
        assert np.log([part.value, part.lower, part.upper]) == pytest.approx(expected)


def test_limits_of_ages_with_different_years_hold_the_outcome_as_often_as_they_say():
    held, rng = 0, np.random.default_rng(1)
    for fish in map(ragged, range(300)):
        made = forecast_by_age(fish, fish[[3, 4, 5]], 30, rng, level=0.8, draws=2000).estimate
        held += made.lower < fish.loc[30, 3:].sum() < made.upper
    assert stats.binomtest(int(held), 300, 0.8).pvalue > 0.01


def test_an_age_keeps_its_own_degrees_of_freedom_beside_a_short_one_with_other_years():
    jacks, adults = series(3)
    rare = (adults / 1e6).loc[:1996]
    returns, abundance = pd.DataFrame({2: jacks, 3: jacks}), pd.DataFrame({3: adults.loc[1997:], 4: rare})
    ours = forecast_by_age(returns, abundance, 2021, np.random.default_rng(1))
    assert ours.chance_below(ours.parts[2].upper) == pytest.approx(0.975, abs=0.003)
