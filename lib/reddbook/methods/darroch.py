"""Darroch's stratified Petersen estimator, by maximum likelihood.

Every count is taken as Poisson. For tagging stratum i and recovery stratum j:

    count                           mean
    m_ij, tags recovered            mu_ij
    u_j, unmarked fish examined     sum_i beta_i mu_ij
    tags never recovered            psi_i, whose estimate is the count itself

beta_i is the unmarked fish for every marked one, and abundance is N = sum_i (1 + beta_i) (mu_i. + psi_i).
"""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Z_95, Estimate, NoEstimateError

_LEAST_RECOVERIES = 10
# Added to a mean or a variance that may be zero, so that it has a logarithm and an inverse.
_TINY = 1e-12


def darroch(recovered: ArrayLike, marked: ArrayLike, unmarked: ArrayLike, z: float = Z_95) -> Estimate:
    """Abundance from tags of stratum i (rows) recovered in stratum j, and the unmarked fish of each column.

    Where Darroch's (1961) matrix formula gives tagging rates between 0 and 1 this equals it; elsewhere the
    rates are held within those bounds. Limits are log-normal, from the expected information.
    Checked against the R package SPAS on the Conne and Harrison rivers.
    """
    m = np.asarray(recovered, dtype=float)
    u = np.asarray(unmarked, dtype=float)
    released = np.asarray(marked, dtype=float)
    rows, columns = m.shape
    if rows > columns or not (m.any(axis=0).all() and m.any(axis=1).all()):
        raise NoEstimateError("the strata have too few recoveries")

    pooled_beta = max(u.sum() / m.sum(), 1e-6)
    beta, mu = _maximum_likelihood(m, u, pooled_beta)
    psi = released - m.sum(axis=1)
    fitted_releases = mu.sum(axis=1) + released - m.sum(axis=1)
    abundance = float((1 + beta) @ fitted_releases)

    # The delta method: each count's Poisson variance, which is its mean, times the square of dN/d(count).
    dn_du = _gradient_in_unmarked(beta, mu, fitted_releases, pooled_beta)
    dn_dm = (1 + beta)[:, None] - np.outer(beta, dn_du)
    dn_dpsi = 1 + beta
    poisson_variance = dn_du**2 @ (beta @ mu) + (dn_dm**2 * mu).sum() + dn_dpsi**2 @ psi
    # Poisson counts let the run itself vary, with variance N. That is no error of estimation.
    variance = max(float(poisson_variance) - abundance, 0.0)

    log_standard_error = np.sqrt(np.log1p(variance / abundance**2))
    factor = float(np.exp(z * log_standard_error))
    return Estimate(abundance, lower=abundance / factor, upper=abundance * factor, variance=variance)


def _maximum_likelihood(m: Floats, u: Floats, pooled_beta: float) -> tuple[Floats, Floats]:
    """beta and mu, neither below zero. The search starts from the pooled Petersen estimate."""
    from scipy.optimize import minimize

    rows = len(m)
    # Each parameter is searched in units of its rough standard error, without which the optimizer crawls.
    scale = np.append(pooled_beta / np.sqrt(m.sum(axis=1)), np.sqrt(m + 1))

    def beta_and_mu(scaled: Floats) -> tuple[Floats, Floats]:
        parameters = scaled * scale
        return parameters[:rows], parameters[rows:].reshape(m.shape)

    def negative_log_likelihood(scaled: Floats) -> tuple[float, Floats]:
        """With its gradient. Each count adds mean - count × log(mean)."""
        beta, mu = beta_and_mu(scaled)
        mean_u = beta @ mu + _TINY
        value = (mu - m * np.log(mu)).sum() + (mean_u - u * np.log(mean_u)).sum()
        d_mean_u = 1 - u / mean_u
        d_beta = mu @ d_mean_u
        d_mu = 1 - m / mu + np.outer(beta, d_mean_u)
        return value, np.append(d_beta, d_mu) * scale

    start = np.append(np.full(rows, pooled_beta), m + 1e-3) / scale
    bounds = [(0.0, None)] * rows + [(1e-9, None)] * m.size
    options = {"ftol": 1e-15, "gtol": 1e-7, "maxiter": 5000}
    best = minimize(
        negative_log_likelihood, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    # At a maximum the gradient is zero in every parameter that is not on its bound.
    interior = best.x > 1e-6
    if np.abs(best.jac[interior]).max() > 0.01:
        raise NoEstimateError("the stratified estimate did not converge")
    return beta_and_mu(best.x)


def _gradient_in_unmarked(beta: Floats, mu: Floats, releases: Floats, pooled_beta: float) -> Floats:
    """dN/du = V⁻¹ mu' (mu V⁻¹ mu')⁻¹ releases, where V is the variance of the residuals u - beta m.

    To first order, beta is the weighted least-squares regression of u on m. A beta on its bound of zero
    is held there.
    """
    interior = beta > 1e-6 * pooled_beta
    residual_variance = np.diag(beta @ mu + beta**2 @ mu + _TINY)
    weighted_mu = np.linalg.solve(residual_variance, mu[interior].T)
    information = mu[interior] @ weighted_mu
    return weighted_mu @ np.linalg.pinv(information) @ releases[interior]


def pool_strata(
    recovered: ArrayLike, marked: ArrayLike, unmarked: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """The arguments of `darroch`, with thin periods joined to their neighbors and no more rows than columns."""
    m = np.asarray(recovered, dtype=float)
    least = _LEAST_RECOVERIES
    column_pooling = _pooling_matrix(m.sum(axis=0), least)
    row_pooling = _pooling_matrix(m.sum(axis=1), least)
    while row_pooling.shape[1] > column_pooling.shape[1]:
        least += 1
        row_pooling = _pooling_matrix(m.sum(axis=1), least)
    return (
        row_pooling.T @ m @ column_pooling,
        np.asarray(marked, dtype=float) @ row_pooling,
        np.asarray(unmarked, dtype=float) @ column_pooling,
    )


def _pooling_matrix(recoveries: Floats, least: float) -> Floats:
    """[period, stratum] is 1 where the period is in the stratum. Neighbors join until they have `least` recoveries."""
    stratum_of_period = []
    full_strata, running_total = 0, 0.0
    for count in recoveries:
        stratum_of_period.append(full_strata)
        running_total += count
        if running_total >= least:
            full_strata += 1
            running_total = 0.0
    # Periods left over at the end join the last stratum.
    strata = max(full_strata, 1)
    return np.eye(strata)[np.minimum(stratum_of_period, strata - 1)]
