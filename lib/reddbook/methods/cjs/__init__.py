"""The Cormack-Jolly-Seber superpopulation estimate of escapement.

model            the covariates of capture and survival, and the rates that coefficients imply
likelihood       the log-likelihood and its gradient
ascent           the optimizer
fitting          one model's coefficients and standard errors
superpopulation  abundance by period, escapement and its bootstrap
goodness         tests of fit, and c-hat
ranking          models compared by QAICc
"""

from reddbook.methods.cjs.fitting import Fit, fit
from reddbook.methods.cjs.goodness import FitTest, fit_tests, overdispersion
from reddbook.methods.cjs.model import MODELS, Model
from reddbook.methods.cjs.ranking import rank_models
from reddbook.methods.cjs.superpopulation import Bootstrap, bootstrap, by_period, escapement

__all__ = [
    "MODELS",
    "Bootstrap",
    "Fit",
    "FitTest",
    "Model",
    "bootstrap",
    "by_period",
    "escapement",
    "fit",
    "fit_tests",
    "overdispersion",
    "rank_models",
]
