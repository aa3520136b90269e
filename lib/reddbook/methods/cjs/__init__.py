"""The Cormack-Jolly-Seber superpopulation estimate of escapement."""

from reddbook.methods.cjs.goodness import FitTest, fit_tests, overdispersion
from reddbook.methods.cjs.likelihood import Fit, fit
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
