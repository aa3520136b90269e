"""Models compared by QAICc."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from reddbook.methods.cjs.fitting import Fit, fit
from reddbook.methods.cjs.model import Model
from reddbook.methods.cjs.superpopulation import escapement
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import SEEN, Histories

_COLUMNS = ["capture", "survival", "parameters", "tags", "log_likelihood", "qaicc", "escapement"]


def rank_models(histories: Histories, models: Mapping[str, Model], c_hat: float = 1.0) -> pd.DataFrame:
    """The models that can be fitted, best first, with each one's `delta` and Akaike `weight`.

    Likelihoods compare only on the same carcasses, so they come from those released at first sight with
    every covariate of the models ranked. A model is left out if most tags lack its covariates.
    Each escapement uses all the carcasses that its own model can.
    Checked against escapeMR's saved QAICc for model 1 of its demonstration season, to the printed digits.
    """
    histories = histories.distinct(sex=True, length=True)
    escapements = {}
    for name, model in models.items():
        if _has_enough_data(histories, model):
            with suppress(NoEstimateError):
                escapements[name] = escapement(fit(histories, model))

    common = _common_sample(histories, [models[name] for name in escapements])
    rows = {}
    for name, total in escapements.items():
        model = models[name]
        with suppress(NoEstimateError):
            fitted = fit(common, model)
            qaicc = _qaicc(fitted, c_hat, n=histories.count.sum())
            rows[name] = [*model.labels, model.size, fitted.tags, fitted.log_likelihood, qaicc, total]

    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=_COLUMNS)
    table = table.sort_values("qaicc", kind="stable")
    delta = (table["qaicc"] - table["qaicc"].min()).astype(float)
    relative_likelihood = np.exp(-delta / 2)
    return table.assign(delta=delta, weight=relative_likelihood / relative_likelihood.sum())


def _has_enough_data(histories: Histories, model: Model) -> bool:
    """Whether half of the tags or more have the model's covariates, and QAICc's n - K - 1 is positive."""
    usable = histories.count[model.usable(histories)].sum()
    tagged = histories.count[histories.tagged].sum()
    return bool(usable >= tagged / 2 and histories.count.sum() > model.size + 1)


def _common_sample(histories: Histories, models: Iterable[Model]) -> Histories:
    """The carcasses that were released at first sight and that every one of the models can use."""
    every_term = Model(capture=tuple(term for model in models for term in model.terms))
    first_code = histories.codes[np.arange(len(histories.codes)), histories.first]
    return histories.take(every_term.usable(histories) & (first_code == SEEN))


def _qaicc(fitted: Fit, c_hat: float, n: float) -> float:
    """Burnham and Anderson's (2002) criterion. n is every carcass seen, and K does not count c-hat."""
    k = fitted.model.size
    return -2 * fitted.log_likelihood / c_hat + 2 * k + 2 * k * (k + 1) / (n - k - 1)
