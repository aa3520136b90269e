"""Maximizing many small likelihoods at once. scipy's optimizers take one problem a call."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats

# Given coefficients and the problems that they belong to, the log-likelihoods and their gradients.
Objective = Callable[[Floats, NDArray[np.intp]], tuple[Floats, Floats]]
_FLAT = 1e-5
# In logits. A longer step can land where a rate is 0 or 1 and the gradient vanishes short of the maximum.
_LONGEST_STEP = 1.5
_MOST_STEPS = 400


def curvature(objective: Objective, point: Floats) -> Floats:
    """The first problem's negative Hessian, by central differences of its gradient."""
    nudges = 1e-5 * np.eye(len(point))
    gradients = objective(point + np.vstack([-nudges, nudges]), np.zeros(2 * len(point), dtype=np.intp))[1]
    slopes = (gradients[: len(point)] - gradients[len(point) :]) / 2e-5
    return (slopes + slopes.T) / 2


def first_guess(curved: Floats) -> Floats:
    """An inverse of the curvature that points uphill even where the surface is not concave."""
    sizes, axes = np.linalg.eigh(curved)
    return (axes / np.maximum(np.abs(sizes), 0.05)) @ axes.T


def maximize(objective: Objective, start: Floats, inverse: Floats, problems: int) -> Floats:
    """BFGS, a row a problem; a step is taken only if it climbs. A row that did not converge is NaN."""
    found = np.full((problems, len(inverse)), np.nan)
    active = np.arange(problems)
    point, inverse = np.broadcast_to(start, found.shape).copy(), np.tile(inverse, (problems, 1, 1))
    height, gradient = objective(point, active)
    scale = np.ones(problems)
    for _ in range(_MOST_STEPS):
        flat = np.abs(gradient).max(axis=1) < _FLAT
        found[active[flat]] = point[flat]
        if flat.all():
            break
        if flat.any():
            active, point, height, gradient, inverse, scale = (
                values[~flat] for values in (active, point, height, gradient, inverse, scale)
            )
        step = np.einsum("dij,dj->di", inverse, gradient)
        longest = np.maximum(_LONGEST_STEP, np.abs(point).max(axis=1) / 4)
        step *= (scale / np.maximum(np.abs(step).max(axis=1) / longest, 1))[:, None]
        new_height, new_gradient = objective(point + step, active)
        # The last term forgives rounding error, which exceeds the gain in the final steps.
        climbed = new_height >= height + 1e-4 * (step * gradient).sum(axis=1) - 1e-13 * np.abs(height)
        change = gradient - new_gradient
        bend = (step * change).sum(axis=1)
        concave = climbed & (bend > 0)
        inverse[concave] = _updated(inverse[concave], step[concave], change[concave], bend[concave])
        inverse[climbed & ~concave] *= 2
        point[climbed] += step[climbed]
        height[climbed], gradient[climbed] = new_height[climbed], new_gradient[climbed]
        scale = np.where(climbed, 1, scale / 3)
    return found


def _updated(inverse: Floats, step: Floats, change: Floats, bend: Floats) -> Floats:
    unit = (step / bend[:, None])[:, :, None]
    turn = np.eye(step.shape[1]) - unit * change[:, None, :]
    return turn @ inverse @ turn.transpose(0, 2, 1) + unit * step[:, None, :]
