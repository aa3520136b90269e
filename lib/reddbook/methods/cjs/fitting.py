"""The maximum-likelihood fit of one model, with standard errors from the observed information."""

from dataclasses import dataclass

import numpy as np

from reddbook.methods.arrays import Floats
from reddbook.methods.cjs.ascent import maximize, negative_hessian, positive_definite_inverse
from reddbook.methods.cjs.likelihood import Likelihood
from reddbook.methods.cjs.model import MODELS, Model, design, rates
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import Histories

# In logits. With few recoveries a covariate can give the likelihood a second peak, so slopes also start here.
_STEEP_SLOPE = 4
# Log-likelihoods this close belong to the same peak.
_TIE = 1e-6
# An information matrix with an eigenvalue no larger is taken as singular.
_LEAST_EIGENVALUE = 1e-3


@dataclass(frozen=True)
class Fit:
    """`coefficients` are logits: capture's intercept and terms, then survival's. `tags` is how many were used."""

    histories: Histories
    model: Model
    coefficients: Floats
    standard_errors: Floats
    log_likelihood: float
    tags: int

    @property
    def on_edge(self) -> bool:
        """Whether the likelihood has no clear peak: a rate has run to 0 or 1, or the data cannot fix it."""
        return bool(np.isnan(self.standard_errors).any())

    def rates(self) -> tuple[Floats, Floats]:
        """Capture, and survival for one unit of time, as [gap, row of the histories]; NaN for want of a covariate."""
        histories = self.histories
        columns = design(self.model, histories, histories.female, histories.length)
        capture, survival = rates(self.coefficients[None], columns)
        shape = (histories.periods - 1, len(histories.count))
        return np.broadcast_to(capture[0], shape), np.broadcast_to(survival[0], shape)

    def mean_rates(self) -> tuple[float, float]:
        """Of capture and survival, over the gaps and the tagged carcasses."""
        used = self.model.usable(self.histories)

        def mean(rate: Floats) -> float:
            return float(np.average(rate[:, used].mean(axis=0), weights=self.histories.count[used]))

        capture, survival = self.rates()
        return mean(capture), mean(survival)


def fit(histories: Histories, model: Model = MODELS[1]) -> Fit:
    """Maximum likelihood, from the tagged carcasses that have the model's covariates.

    Checked against the R package mra on the dipper data (rates, standard errors and log-likelihood, to the
    printed digits), and against an independent fit of the nine models to five salmon seasons.
    """
    if histories.periods < 3:
        raise NoEstimateError(
            "capture and survival cannot be told apart with fewer than three survey periods"
        )
    # A model of length keeps sex too, because an unmeasured carcass is given the mean length of its sex.
    uses_length = "length" in model.terms
    histories = histories.distinct(sex="sex" in model.terms or uses_length, length=uses_length)
    likelihood = Likelihood(histories, model)

    starts = _starting_values(model)
    objective = likelihood.objective(np.tile(histories.count, (len(starts), 1)))
    inverse_hessian = positive_definite_inverse(negative_hessian(objective, starts[0]))
    maxima = maximize(objective, starts, inverse_hessian, problems=len(starts))
    if np.isnan(maxima).all():
        raise NoEstimateError("the capture and survival rates did not converge")
    log_likelihoods, _ = objective(maxima, np.arange(len(starts)))
    best = np.flatnonzero(log_likelihoods > np.nanmax(log_likelihoods) - _TIE)[0]
    return Fit(
        histories=histories,
        model=model,
        coefficients=maxima[best],
        standard_errors=_standard_errors(negative_hessian(objective, maxima[best])),
        log_likelihood=float(log_likelihoods[best]),
        tags=round(histories.count[likelihood.rows].sum()),
    )


def _starting_values(model: Model) -> Floats:
    """A row a start: every logit zero, then each slope in turn steeply up, then each steeply down."""
    intercepts = [0, 1 + len(model.capture)]
    slopes = np.delete(np.eye(model.size), intercepts, axis=0)
    return np.vstack([np.zeros(model.size), _STEEP_SLOPE * slopes, -_STEEP_SLOPE * slopes])


def _standard_errors(information: Floats) -> Floats:
    """From the observed information. NaN where it is singular, as at a rate of 0 or 1 or on a ridge."""
    if np.linalg.eigvalsh(information).min() > _LEAST_EIGENVALUE:
        return np.sqrt(np.diag(np.linalg.inv(information)))
    return np.full(len(information), np.nan)
