"""Age shares corrected for the reader's errors (Kimura and Chikuni 1987).

`reads[..., i]` counts fish of unknown age read as age i. `validation[..., i, a]` counts fish of known age
a read as age i. Both run over the same ages, and any leading axes, such as bootstrap draws, broadcast.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import NoEstimateError

_TINY = 1e-300
_BARRIER = 1e-13  # where the search ends; shares are then good to about nine places
_NEWTON_STEPS = 200
_SINGULAR_STEPS = 500  # of the iteration, where the matrix has no inverse


def kimura_chikuni(reads: ArrayLike, validation: ArrayLike) -> Floats:
    """The true age shares under which the readings are most likely: the limit of `iterate`.

    The iteration can need a hundred thousand steps when a share tends to zero, so its limit is found
    directly. A sample with no readings is NaN.

    Checked against Grover and Kormos, Appendix F: five decimals in the 13 collections that they ran to
    convergence with the matrix they print.
    """
    return _corrected(reads, validation, _maximum)


def iterate(reads: ArrayLike, validation: ArrayLike, tolerance: float, max_steps: int) -> Floats:
    """The iteration itself, from equal shares. Each sample stops once no share moves by `tolerance`."""
    return _corrected(reads, validation, lambda read, matrix: _steps(read, matrix, tolerance, max_steps))


def resample(counts: ArrayLike, draws: int, rng: np.random.Generator) -> Floats:
    """Bootstrap copies of a vector of counts, or of a matrix with each column kept at its own size."""
    columns = np.asarray(counts, dtype=float).T
    sizes = columns.sum(axis=-1)
    shares = ratio(columns, sizes[..., None], undefined=0.0)
    copies = rng.multinomial(sizes.round().astype(int), shares, size=(draws, *sizes.shape))
    return (copies.swapaxes(1, 2) if columns.ndim == 2 else copies).astype(float)


def _corrected(reads: ArrayLike, validation: ArrayLike, solve: Callable[[Floats, Floats], Floats]) -> Floats:
    read, matrix = np.asarray(reads, dtype=float), np.asarray(validation, dtype=float)
    ages = read.shape[-1]
    if matrix.shape[-2:] != (ages, ages):
        raise ValueError(f"the validation matrix must be {ages} by {ages}, to match the readings")
    if not matrix.sum(axis=-2).all():
        raise NoEstimateError("the validation matrix has an age with no known-age scales")
    batch = np.broadcast_shapes(read.shape[:-1], matrix.shape[:-2])
    matrix = matrix / matrix.sum(axis=-2, keepdims=True)
    matrix = np.broadcast_to(matrix, (*batch, ages, ages)).reshape(-1, ages, ages)
    read = np.broadcast_to(read, (*batch, ages)).reshape(-1, ages)
    # The matrix cannot explain a reading that no validation scale was given, so that reading stands.
    fish = np.where(matrix.any(axis=2), 0.0, read)
    explained = (read - fish).sum(axis=1, keepdims=True)
    some = explained[:, 0] > 0
    fish[some] += explained[some] * solve((read - fish)[some] / explained[some], matrix[some])
    return ratio(fish, fish.sum(axis=1, keepdims=True)).reshape(*batch, ages)


def _expected(matrix: Floats, shares: Floats) -> Floats:
    """The share of the scales that would be read as each age."""
    return np.maximum(np.einsum("nia,na->ni", matrix, shares), _TINY)


def _score(matrix: Floats, ratios: Floats) -> Floats:
    """The gradient of the log-likelihood in the shares. `ratios` are the readings over those expected."""
    return np.einsum("nia,ni->na", matrix, ratios)


def _steps(read: Floats, matrix: Floats, tolerance: float, max_steps: int) -> Floats:
    result = np.full(read.shape, 1 / read.shape[1])
    moving, shares = np.arange(len(read)), result.copy()
    for _ in range(max_steps):
        if not len(moving):
            break
        updated = shares * _score(matrix, read / _expected(matrix, shares))
        result[moving] = updated
        going = np.abs(updated - shares).max(axis=1) >= tolerance
        shares = updated
        if not going.all():
            moving, shares, read, matrix = moving[going], shares[going], read[going], matrix[going]
    return result


def _maximum(read: Floats, matrix: Floats) -> Floats:
    # Shares that give back the readings exactly cannot be bettered, unless one of them is negative.
    shares = np.full(read.shape, -1.0)
    regular = np.abs(np.linalg.det(matrix)) > 1e-9
    shares[regular] = np.linalg.solve(matrix[regular], read[regular, :, None])[..., 0]
    # A singular matrix may have many such answers, and only the iteration knows which one it ends at.
    limit = _steps(read[~regular], matrix[~regular], 1e-12, _SINGULAR_STEPS)
    exact = np.abs(_expected(matrix[~regular], limit) - read[~regular]).max(axis=1, keepdims=True) < 1e-11
    shares[~regular] = np.where(exact, limit, -1.0)
    outside = (shares < -1e-12).any(axis=1)
    if outside.any():
        shares[outside] = _constrained_maximum(read[outside], matrix[outside])
    return np.where(shares < 1e-10, 0.0, shares)


def _constrained_maximum(read: Floats, matrix: Floats) -> Floats:
    """Primal-dual Newton steps on sum(p) - sum(r log(P p)) over p >= 0, whose minimum has sum(p) = 1.

    scipy's optimizers take one problem at a time; this takes every draw at once.
    """
    ages = read.shape[1]
    result = np.full(read.shape, np.nan)
    moving, diagonal = np.arange(len(read)), np.arange(ages)
    shares, slack = np.full(read.shape, 1 / ages), np.ones(read.shape)
    for _ in range(_NEWTON_STEPS):
        expected = _expected(matrix, shares)
        ratios = read / expected
        gradient = 1 - _score(matrix, ratios)
        duality_gap = np.einsum("na,na->n", shares, slack) / ages
        residual = np.abs(gradient - slack).max(axis=1)
        done = (duality_gap < 2 * _BARRIER) & (residual < 1e-9)
        if done.any():
            result[moving[done]] = shares[done]
            if done.all():
                return result
            state = (moving, read, matrix, shares, slack, expected, ratios, gradient, duality_gap, residual)
            moving, read, matrix, shares, slack, expected, ratios, gradient, duality_gap, residual = (
                array[~done] for array in state
            )
        # The barrier falls no faster than the residual, or a share could be trapped near zero.
        barrier = np.maximum(duality_gap * np.clip(residual, 0.02, 0.3), _BARRIER)[:, None]
        hessian = (matrix * (ratios / expected)[..., None]).swapaxes(1, 2) @ matrix
        hessian[:, diagonal, diagonal] += slack / shares
        step = np.linalg.solve(hessian, (barrier / shares - gradient)[..., None])[..., 0]
        slack_step = (barrier - slack * step) / shares - slack
        # A step stops just short of taking any share or slack to zero.
        largest_decrease = np.maximum(-step / shares, -slack_step / slack).max(axis=1, keepdims=True)
        step_size = 0.99 / np.maximum(largest_decrease, 0.99)
        shares, slack = shares + step_size * step, slack + step_size * slack_step
    raise NoEstimateError("the correction did not converge")
