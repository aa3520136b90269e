"""Gap filling, against the same models written out with dense matrices, and on simulated seasons."""

import numpy as np
import pytest
from scipy import optimize, stats

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gap_filling import fill_days, open_ends, usual_share
from reddbook.methods.gap_filling.nb_curve import NbCurve, find_mode, fit_nb_curve
from reddbook.methods.gap_filling.root_model import NUGGETS, RANGES, fit_root_model, shapes
from reddbook.methods.gap_filling.run_curve import run_curve
from reddbook.methods.gap_filling.seasons import other_seasons

DAYS = np.arange(366)
NONE = np.empty((0, len(DAYS)))
RISE_AND_FALL = [0, 1, 2, 4, 7, 12, 20, 31, 45, 60, 72, 80, 74, 61, 47, 33, 21, 13, 7, 4, 2, 1, 0]


def placed(counts, first=200):
    season = np.full(len(DAYS), np.nan)
    season[first : first + len(counts)] = counts
    return season


def simulated(seasons, seed=1, size=5):
    """Runs of about 5,000 fish, counted on days 160 to 239, that peak near day 200."""
    rng = np.random.default_rng(seed)
    peaks, totals = rng.normal(200, 3, (seasons, 1)), rng.lognormal(np.log(5000), 0.3, (seasons, 1))
    mean = totals * stats.norm.pdf(DAYS, peaks, 10)
    return np.where((DAYS >= 160) & (DAYS < 240), rng.poisson(rng.gamma(size, mean / size)), np.nan)


def without(season, *spans):
    season = season.copy()
    for start, stop in spans:
        season[..., start:stop] = np.nan
    return season


def record(season, *outages):
    """The season's own blanks between its first and last counts are missed, as are the outages."""
    first, last = np.flatnonzero(np.isfinite(season))[[0, -1]]
    left = without(season, *outages)
    working = np.isfinite(left).astype(float)
    return np.nan_to_num(left), working, (1 - working) * ((first <= DAYS) & (last >= DAYS))


def fill(days, others=NONE, draws=1000, **options):
    return fill_days(*days, others, draws, np.random.default_rng(1), **options)


def test_the_curve_has_the_timing_and_totals_of_its_seasons():
    seasons = np.array([total * stats.norm.pdf(DAYS, peak, 10) for total, peak in ((1000, 195), (4000, 205))])
    curve = run_curve(seasons)
    spread = 2 * stats.norm.ppf(0.75) * 10
    timing_sd = np.sqrt((50 + 2 * (0.3 * spread) ** 2) / 3 * 1.5)
    shifts, widths = np.repeat(np.linspace(-3, 3, 11), 3), np.tile([0.75, 1, 1.33], 11)
    sd = np.hypot(10, 0.15 * spread)
    shares = stats.norm.pdf(DAYS[:, None], 200 + timing_sd * shifts, sd * widths) + 0.001 * stats.norm.pdf(
        0, 0, sd
    )
    prior = stats.t.pdf(shifts, 5) * np.tile([1, 2, 1], 11)
    assert curve.shares == pytest.approx(shares, abs=2e-4)
    assert curve.prior == pytest.approx(prior / prior.sum())
    assert curve.log_total == pytest.approx(np.log(2000))
    assert curve.log_total_variance == pytest.approx(3 * np.log(2) ** 2 + 0.09)


@pytest.mark.parametrize("has_curve", [False, True])
def test_the_root_model_is_the_conditional_normal_written_out(has_curve):
    season, *others = simulated(4)
    rates, working, _ = record(without(season, (0, 180), (220, 366)), (195, 198), (205, 206))
    working[[190, 200]] = 0.25, 0.5
    seen, wanted = np.flatnonzero(working), np.array([190, 195, 196, 197, 205])
    curve = run_curve(np.nan_to_num(others)) if has_curve else None
    model = fit_root_model(rates, working, wanted, curve)

    means, scales, prior = shapes(rates**0.25, working, curve)
    weights, centres, squares = [], [], []
    for m, c, chance in zip(means.T, scales.T, prior, strict=True):
        for r, q in zip(RANGES, NUGGETS, strict=True):

            def smooth(rows, columns, r=r, q=q, c=c):
                return np.outer(c[rows], c[columns]) * (1 - q) * np.exp(-np.abs(rows[:, None] - columns) / r)

            inverse = np.linalg.inv(smooth(seen, seen) + np.diag(c[seen] ** 2 * q / working[seen]))
            z, gain = rates[seen] ** 0.25, smooth(wanted, seen) @ inverse
            information = m[seen] @ inverse @ m[seen]
            amplitude = m[seen] @ inverse @ z / information
            residual, free = z - amplitude * m[seen], m[wanted] - gain @ m[seen]
            rss = residual @ inverse @ residual
            weights.append(chance * np.sqrt(np.linalg.det(inverse) / information) * rss ** ((1 - len(z)) / 2))
            centres.append(amplitude * m[wanted] + gain @ residual)
            left = smooth(wanted, wanted) + np.diag(c[wanted] ** 2 * q) - gain @ smooth(seen, wanted)
            variance = rss / (len(z) - 3) * (left + np.outer(free, free) / information)
            squares.append(variance + np.outer(centres[-1], centres[-1]))
    weights = np.array(weights) / np.sum(weights)
    mean = weights @ centres
    assert model.weights.ravel() == pytest.approx(weights, rel=1e-6, abs=1e-12)
    roots, _ = model.roots(200_000, np.random.default_rng(1))
    assert roots.mean(axis=1) == pytest.approx(mean, abs=0.005)
    assert np.cov(roots) == pytest.approx(np.tensordot(weights, squares, 1) - np.outer(mean, mean), abs=0.004)


def dense_laplace(fish, exposure, parameters, curve):
    """The mode of (b, u), its covariance, and the log marginal likelihood, by a general optimizer."""
    size, sd, rho = np.exp(parameters[0]), np.exp(parameters[1]), stats.logistic.cdf(parameters[2])
    lags, seen = np.arange(len(fish)), exposure > 0
    covariance = np.pad(sd**2 * rho ** np.abs(lags[:, None] - lags), (1, 0))
    covariance[0, 0] = curve.log_total_variance
    prior = stats.multivariate_normal(np.r_[curve.log_total - sd**2 / 2, 0 * lags], covariance)
    design = np.column_stack([np.ones(len(fish)), np.eye(len(fish))])[seen]

    def cost(x):
        mean = exposure[seen] * np.exp(design @ x)
        return -prior.logpdf(x) - stats.nbinom.logpmf(fish[seen], size, size / (size + mean)).sum()

    best = optimize.minimize(cost, prior.mean, method="BFGS")
    mean = exposure[seen] * np.exp(design @ best.x)
    curvature = (fish[seen] + size) * size * mean / (size + mean) ** 2
    hessian = np.linalg.inv(covariance) + design.T @ (curvature[:, None] * design)
    return best.x, np.linalg.inv(hessian), -best.fun - np.linalg.slogdet(hessian / (2 * np.pi))[1] / 2


def test_the_laplace_fit_and_its_draws_match_a_dense_optimizer():
    season, *others = simulated(4)
    curve, parameters = run_curve(np.nan_to_num(others)), np.array([[3.0], [-0.7], [1.0]])
    # The dense fit has the three uncounted days at each end as unknowns; ours runs on to them afterward.
    counts, working, _ = record(season, (0, 188), (193, 194), (202, 366))
    counts[190], working[190] = counts[190] // 2, 0.5
    exposure, middle = working[:, None] * curve.shares, 16
    x, covariance, log_likelihood = dense_laplace(
        counts[185:205], exposure[185:205, middle], parameters[:, 0], curve
    )
    mode = find_mode(counts[188:202], exposure[188:202], parameters, curve, tolerance=1e-8)
    assert np.r_[mode.level[middle], mode.departures[:, middle]] == pytest.approx(
        np.r_[x[0], x[4:-3]], abs=1e-4
    )
    assert mode.log_likelihood[middle] == pytest.approx(log_likelihood, abs=1e-4)

    days = np.array([185, 187, 193, 202, 204])
    model = NbCurve(curve, np.eye(33)[middle], parameters, mode, first=188)
    fish = model.simulate(days, 200_000, np.random.default_rng(1))
    design = np.column_stack([np.ones(20), np.eye(20)])[days - 185]
    logs = design @ covariance @ design.T
    mean = curve.shares[days, middle] * np.exp(design @ x + np.diag(logs) / 2)
    variance = np.outer(mean, mean) * np.expm1(logs) + np.diag(mean + mean**2 * np.exp(np.diag(logs) - 3))
    assert fish.mean(axis=1) == pytest.approx(mean, rel=0.01)
    assert np.cov(fish) / np.outer(mean, mean) == pytest.approx(variance / np.outer(mean, mean), abs=0.015)


def test_the_search_comes_near_the_best_parameters():
    season, *others = simulated(4)
    curve, (counts, working, _) = run_curve(np.nan_to_num(others)), record(season, (205, 366))
    model = fit_nb_curve(counts, working, curve)
    exposure = curve.shares[160:205, [model.weights.argmax()]]

    def cost(x):
        fit = find_mode(counts[160:205], exposure, x[:, None], curve, tolerance=1e-6).log_likelihood[0]
        return -fit - stats.norm.logpdf(x, [1, -0.2, 0.4], [2, 1, 1.5]).sum()

    found = model.parameters[:, 0]
    assert cost(found) - optimize.minimize(cost, found, method="Nelder-Mead").fun < 0.5


@pytest.mark.parametrize("outage", [(196, 203), (203, 366), (0, 192)], ids=["gap", "tail", "start"])
def test_simulated_fish_are_recovered_within_the_limits(outage):
    true, estimates, covered = [], [], []
    for seed in range(40):
        season, *others = simulated(6, seed)
        filled = fill(record(season, outage), others, extend_ends=False)
        lower, upper = np.quantile(filled.draws.sum(axis=0), [0.025, 0.975])
        true.append(np.nansum(season[slice(*outage)]))
        estimates.append(filled.expected.sum())
        covered.append(lower <= true[-1] <= upper)
    assert np.sum(estimates) == pytest.approx(np.sum(true), rel=0.15)
    assert np.sum(covered) >= 35


def test_other_seasons_show_a_peak_inside_a_gap():
    season, *others = simulated(6)
    days = record(season, (180, 220))
    assert fill(days).expected.sum() < np.nansum(season[180:220]) / 2
    assert fill(days, others).expected.sum() == pytest.approx(np.nansum(season[180:220]), rel=0.4)


def test_a_gap_scales_with_the_counts():
    season, *others = simulated(4)
    one, many = (fill(record(season * k, (195, 200)), np.array(others) * k) for k in (1, 16))
    assert many.expected == pytest.approx(16 * one.expected)


def test_moving_the_dates_or_repeating_the_seed_changes_nothing():
    season, *others = simulated(4)
    days = record(without(season, (210, 366)), (190, 193))
    filled, moved = fill(days, others), fill(np.roll(days, -50, axis=1), np.roll(others, -50, axis=1))
    assert filled.ends_filled
    assert np.array_equal(filled.draws, fill(days, others).draws)
    assert moved.expected == pytest.approx(np.roll(filled.expected, -50))


@pytest.mark.parametrize("level", [4, 0, -2, 0.5])
def test_constant_counts_are_carried_across_a_gap(level):
    filled = fill(record(placed([level] * 11), (204, 207)))
    assert filled.expected[204:207].tolist() == [level] * 3
    assert filled.draws[204:207].mean() == pytest.approx(level, abs=0.15)


def test_a_part_day_at_the_edge_is_inside_and_is_filled_as_a_whole_day():
    counts, working, missed = record(placed([10, 41, 38, 43, 39, 40, 42, 37]))
    working[200], missed[200] = 0.25, 0.75
    filled = fill((counts, working, missed))
    assert not filled.is_end.any()
    assert filled.expected[200] == pytest.approx(40, abs=2)


def test_fish_going_downstream_are_filled_as_negative():
    assert fill(record(placed([-8, -12, -9, -11, -10, -7, -13, -10, -9]), (204, 205))).expected[204] < -7


def test_too_few_days_give_no_estimate():
    with pytest.raises(NoEstimateError, match="fewer than 5 days"):
        fill(record(placed([3, 5, 4, 6, 2]), (202, 203)))
    with pytest.raises(NoEstimateError):
        fill(record(placed([3, 5]), (0, 366)))


@pytest.mark.parametrize("others", [0, 1])
def test_an_end_is_not_filled_without_two_other_seasons(others):
    filled = fill(record(placed(RISE_AND_FALL), (216, 366)), simulated(others))
    assert np.flatnonzero(filled.is_end).tolist() == list(range(216, 223))
    assert not (filled.ends_filled or filled.expected.any() or filled.draws.any() or filled.beyond.any())


def test_an_open_end_is_extended_only_when_asked():
    days, others = record(placed(RISE_AND_FALL[:12])), [placed(RISE_AND_FALL, first) for first in (199, 201)]
    filled = fill(days, others)
    assert np.flatnonzero(filled.beyond)[0] == 212
    assert filled.expected.sum() == pytest.approx(sum(RISE_AND_FALL[12:]), rel=0.4)
    assert not fill(days, others, extend_ends=False).is_end.any()


def test_seasons_all_pulled_in_mid_run_cannot_fill_a_tail_but_can_a_start():
    season, *others = simulated(5, size=50)
    others = without(np.array(others), (200, 366))
    assert not fill(record(season, (195, 366)), others).ends_filled
    assert fill(record(season, (0, 190)), others).ends_filled
    assert np.isnan(usual_share(others, DAYS >= 200))


def test_empty_tiny_and_mostly_uncounted_seasons_are_passed_over():
    season, *good = simulated(5)
    others = [
        0 * season,
        good[0],
        placed([0, 3, 0]),
        without(good[1], (185, 215)),
        without(good[2], (199, 202)),
    ]
    assert fill(record(season, (195, 200)), [*others, placed([])]).seasons_used == (1, 4)


def test_incomplete_seasons_are_completed_from_each_other():
    true = np.outer([1000, 5000, 2000], stats.norm.pdf(DAYS, 200, 10))
    others = np.array(
        [without(fish, span) for fish, span in zip(true, [(0, 190), (205, 215), (212, 366)], strict=True)]
    )
    assert other_seasons(others, len(DAYS)).fish == pytest.approx(true, abs=0.01)
    lost = (DAYS >= 195) & (DAYS < 210)
    assert usual_share(others, lost / 2) == pytest.approx(true[0] @ lost / 2000, abs=1e-4)
    assert np.isnan(usual_share(others[:2], DAYS < 190))


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        (RISE_AND_FALL, (False, False)),
        (RISE_AND_FALL[:12], (False, True)),
        (RISE_AND_FALL[:16], (False, True)),
        (RISE_AND_FALL[8:], (True, False)),
        ([1, 2, 1, 0, 2, 1, 2], (False, False)),
        ([0] * 9, (False, False)),
    ],
)
def test_open_ends_from_a_season_alone(counts, expected):
    assert open_ends(*record(placed(counts))[:2], NONE) == expected


def test_other_seasons_open_an_end_before_the_run_has_begun():
    assert open_ends(*record(placed([0] * 7, 160))[:2], simulated(3)) == (False, True)


@pytest.mark.parametrize("stop", [165, 175, 190, 200, 215])
def test_a_projection_is_of_the_right_size_at_any_date(stop):
    season, *others = simulated(8)
    days = record(without(season, (stop, 366)))
    assert days[0].sum() + fill(days, others).expected.sum() == pytest.approx(np.nansum(season), rel=0.5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(60))
def test_ragged_records_give_finite_fish_only_where_needed(seed):
    rng = np.random.default_rng(seed)

    def ragged():
        first = rng.choice([0, rng.integers(300)])
        last = rng.choice([366, first + rng.integers(12, 60)])
        fish = rng.poisson(rng.gamma(0.3, 10.0 ** rng.integers(-2, 6), 366)) - rng.poisson(
            rng.choice([0, 1]), 366
        )
        return fish, (first <= DAYS) & (last > DAYS)

    counts, in_record = ragged()
    working = in_record * rng.choice([0, 0.01, 0.5, 1], 366, p=[0.15, 0.05, 0.1, 0.7])
    others = [
        np.where(kept & (rng.random(366) < 0.9), fish, np.nan)
        for fish, kept in (ragged() for _ in range(seed % 6))
    ]
    draws = int(rng.choice([0, 1, 200, 1500]))
    filled = fill((counts, working, in_record - working), others, draws)
    assert filled.draws.shape == (366, draws)
    assert np.isfinite(filled.expected).all() and np.isfinite(filled.draws).all()
    spare = (in_record - working == 0) & ~filled.beyond
    assert not (filled.expected[spare].any() or filled.draws[spare].any() or filled.beyond[in_record].any())
    assert not usual_share(others, 1 - working) > 1 + 1e-9
