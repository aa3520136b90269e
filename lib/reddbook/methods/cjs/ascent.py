"""Maximizing many small likelihoods at once. scipy's optimizers take one problem a call."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats

# Given coefficients and the problems that they belong to, the log-likelihoods and their gradients.
Objective = Callable[[Floats, NDArray[np.intp]], tuple[Floats, Floats]]

_DIFFERENCE_STEP = 1e-5
_EIGENVALUE_FLOOR = 0.05
_GRADIENT_TOLERANCE = 1e-5
_MOST_ITERATIONS = 400
# In logits. A longer step can land where a rate is 0 or 1 and the gradient vanishes short of the maximum.
_LONGEST_STEP = 1.5
# Armijo's condition: a step must gain this share of what the gradient predicts for it.
_SUFFICIENT_GAIN = 1e-4
# The relative rounding error of a log-likelihood, which exceeds the gain in the final steps.
_ROUNDING = 1e-13


def negative_hessian(objective: Objective, point: Floats) -> Floats:
    """Of the first problem, by central differences of its gradient. At the maximum it is the observed information."""
    offsets = _DIFFERENCE_STEP * np.eye(len(point))
    points = point + np.vstack([-offsets, offsets])
    _, gradients = objective(points, np.zeros(len(points), dtype=np.intp))
    below, above = np.split(gradients, 2)
    differences = (below - above) / (2 * _DIFFERENCE_STEP)
    return (differences + differences.T) / 2


def positive_definite_inverse(matrix: Floats) -> Floats:
    """With the eigenvalues made positive, so that a Newton step climbs even where the surface is not concave."""
    eigenvalues, eigenvectors = np.linalg.eigh(matrix)
    return (eigenvectors / np.maximum(np.abs(eigenvalues), _EIGENVALUE_FLOOR)) @ eigenvectors.T


def maximize(objective: Objective, start: Floats, inverse: Floats, problems: int) -> Floats:
    """BFGS with backtracking, a row a problem. A row that did not converge is NaN.

    `inverse` is the first approximation to the inverse of the negative Hessian.
    """
    maxima = np.full((problems, len(inverse)), np.nan)
    active = np.arange(problems)
    point = np.broadcast_to(start, maxima.shape).copy()
    inverse = np.tile(inverse, (problems, 1, 1))
    value, gradient = objective(point, active)
    step_size = np.ones(problems)
    for _ in range(_MOST_ITERATIONS):
        converged = np.abs(gradient).max(axis=1) < _GRADIENT_TOLERANCE
        maxima[active[converged]] = point[converged]
        if converged.all():
            break
        if converged.any():
            active, point, value, gradient, inverse, step_size = (
                state[~converged] for state in (active, point, value, gradient, inverse, step_size)
            )

        step = _newton_step(point, gradient, inverse, step_size)
        new_value, new_gradient = objective(point + step, active)
        predicted_gain = (step * gradient).sum(axis=1)
        accepted = new_value >= value + _SUFFICIENT_GAIN * predicted_gain - _ROUNDING * np.abs(value)

        # The update needs s'y > 0. Where the surface is not concave along the step, the next is made longer.
        gradient_drop = gradient - new_gradient
        concave = accepted & ((step * gradient_drop).sum(axis=1) > 0)
        inverse[concave] = _bfgs_update(inverse[concave], s=step[concave], y=gradient_drop[concave])
        inverse[accepted & ~concave] *= 2

        point[accepted] += step[accepted]
        value[accepted], gradient[accepted] = new_value[accepted], new_gradient[accepted]
        step_size = np.where(accepted, 1, step_size / 3)
    return maxima


def _newton_step(point: Floats, gradient: Floats, inverse: Floats, step_size: Floats) -> Floats:
    """H g, cut to the longest step allowed and then scaled by `step_size`. Far from zero a step may be longer."""
    direction = np.einsum("dij,dj->di", inverse, gradient)
    longest = np.maximum(_LONGEST_STEP, np.abs(point).max(axis=1) / 4)
    times_too_long = np.maximum(np.abs(direction).max(axis=1) / longest, 1)
    return direction * (step_size / times_too_long)[:, None]


def _bfgs_update(inverse: Floats, s: Floats, y: Floats) -> Floats:
    """(I - rho s y') H (I - rho y s') + rho s s', where s is the step, y the drop in gradient and rho = 1 / s'y."""
    rho_s = (s / (s * y).sum(axis=1, keepdims=True))[:, :, None]
    projection = np.eye(s.shape[1]) - rho_s * y[:, None, :]
    return projection @ inverse @ projection.transpose(0, 2, 1) + rho_s * s[:, None, :]
