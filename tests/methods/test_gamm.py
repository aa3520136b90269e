"""The mixed model on simulated series. tests/reports/test_otoliths.py holds it to mgcv."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.stats import multivariate_normal

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gamm import fit_gamm
from reddbook.methods.thin_plate import PENALIZED, spline_columns


def series(seed, groups=40, length=30, phi=0.7, group_sd=0.3, amplitude=0.5):
    rng = np.random.default_rng(seed)
    position = rng.integers(1, 5, (groups, length)).cumsum(axis=1)
    errors = [
        np.linalg.cholesky(phi ** np.abs(p[:, None] - p)) @ rng.normal(0, 0.5, length) for p in position
    ]
    late = position > rng.integers(10, 2 * length, (groups, 1))
    response = (
        3 + 0.4 * late + amplitude * np.sin(position / 10) + rng.normal(0, group_sd, (groups, 1)) + errors
    )
    design = pd.DataFrame({"intercept": 1.0, "late": late.ravel()})
    return response.ravel(), design, position.ravel(), np.repeat(np.arange(groups), length)


def test_the_fit_maximizes_the_likelihood_written_out_in_full():
    response, design, position, group = series(1, groups=6, length=20)
    spline = spline_columns(position)
    fixed = np.column_stack([design.to_numpy(float), spline[:, PENALIZED]])
    same, apart = group[:, None] == group, np.abs(position[:, None] - position)

    def solved(theta):
        residual, between, smooth = np.exp(theta[1:])
        covariance = same * (residual * np.tanh(theta[0]) ** apart + between)
        covariance += smooth * spline[:, :PENALIZED] @ spline[:, :PENALIZED].T
        weighted = np.linalg.solve(covariance, fixed).T
        errors = np.linalg.inv(weighted @ fixed)
        effects = errors @ weighted @ response
        return -multivariate_normal(fixed @ effects, covariance).logpdf(response), effects, errors

    best = minimize(
        lambda theta: solved(theta)[0], [0.5, -1, -2, 2], bounds=[(0, 2), (-3, 1), (-6, 1), (-3, 8)]
    )
    _, effects, errors = solved(best.x)
    fit = fit_gamm(response, design, position, group)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-5)
    assert fit.coefficients["coefficient"].tolist() == pytest.approx(effects[:2], abs=1e-3)
    assert fit.coefficients["se"].tolist() == pytest.approx(np.sqrt(errors.diagonal()[:2]), rel=1e-2)


@pytest.mark.parametrize("distinct", [11, 12, 40, 2500])
def test_the_spline_can_follow_a_smooth_curve(distinct):
    x = np.arange(distinct) * 3
    curve = np.sin(4 * x / x.max())
    columns = spline_columns(x)
    assert np.linalg.matrix_rank(columns) == 9
    assert columns @ np.linalg.lstsq(columns, curve)[0] == pytest.approx(curve - curve.mean(), abs=0.03)


def test_known_values_are_recovered_and_limits_cover():
    fits = [fit_gamm(*series(seed)) for seed in range(60)]
    late = pd.DataFrame([fit.coefficients.loc["late"] for fit in fits])
    assert late["coefficient"].mean() == pytest.approx(0.4, abs=3 * late["se"].mean() / 60**0.5)
    assert (abs(late["coefficient"] - 0.4) < 1.96 * late["se"]).sum() >= 52
    found = np.mean([[f.phi, f.residual_sd, f.group_sd, f.residual_correlation] for f in fits], axis=0)
    assert found == pytest.approx([0.7, 0.5, 0.3, 0], abs=0.03)
    curve = fits[0].smooth.loc[:60]
    assert (abs(curve["estimate"] - 3 - 0.5 * np.sin(curve.index / 10)) < 3 * curve["se"]).all()


def test_row_order_and_the_origin_of_position_do_not_matter():
    response, design, position, group = series(2)
    order = np.random.default_rng(0).permutation(len(group))
    first = fit_gamm(response, design, position, group)
    second = fit_gamm(response[order], design.iloc[order], position[order] + 500, group[order].astype(str))
    assert second.aic == pytest.approx(first.aic, abs=1e-6)
    pd.testing.assert_frame_equal(second.coefficients, first.coefficients, atol=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_variances_that_are_truly_zero_still_converge(seed):
    fit = fit_gamm(*series(seed, phi=0.0, group_sd=0, amplitude=0))
    assert fit.group_sd < 0.1
    assert fit.residual_sd == pytest.approx(0.5, abs=0.04)


def test_data_that_cannot_support_the_model():
    response, design, position, group = series(3)
    with pytest.raises(NoEstimateError, match="confounded"):
        fit_gamm(response, design.assign(again=design["late"]), position, group)
    with pytest.raises(NoEstimateError, match="nothing unexplained"):
        fit_gamm(np.full(len(group), 2.5), design, position, group)
    with pytest.raises(NoEstimateError, match="too few"):
        fit_gamm(*series(3, groups=2))
    with pytest.raises(ValueError, match="repeated"):
        fit_gamm(response, design, position // 2, group)
