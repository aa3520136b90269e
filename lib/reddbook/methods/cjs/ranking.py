"""Models compared by QAICc."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from reddbook.methods.cjs.likelihood import fit
from reddbook.methods.cjs.model import Model
from reddbook.methods.cjs.superpopulation import escapement
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import SEEN, Histories

_COLUMNS = ["capture", "survival", "parameters", "tags", "log_likelihood", "qaicc", "escapement"]


def rank_models(histories: Histories, models: Mapping[str, Model], c_hat: float = 1.0) -> pd.DataFrame:
    """The models that can be fitted, best first, with each one's `delta` and Akaike `weight`.

    Likelihoods compare only on the same carcasses, so they come from those released at first sight
    with every covariate in play; a covariate that most tags lack is not in play. Each escapement uses all that its own model can.
    Checked against escapeMR's saved QAICc for model 1 of its demonstration season, to the printed digits.
    """
    histories = histories.distinct(sex=True, length=True)
    tagged, size = histories.count[histories.tagged].sum(), histories.count.sum()
    totals = {}
    for name, model in models.items():
        if 2 * histories.count[model.usable(histories)].sum() >= tagged and size > model.size + 1:
            with suppress(NoEstimateError):
                totals[name] = escapement(fit(histories, model))
    complete = Model(tuple(term for name in totals for term in models[name].terms)).usable(histories)
    shared = histories.take(complete & (histories.codes[np.arange(len(complete)), histories.first] == SEEN))
    rows = {}
    for name, total in totals.items():
        with suppress(NoEstimateError):
            found, k = fit(shared, models[name]), models[name].size
            qaicc = -2 * found.log_likelihood / c_hat + 2 * k + 2 * k * (k + 1) / (size - k - 1)
            rows[name] = [*models[name].labels, k, found.tags, found.log_likelihood, qaicc, total]
    table = pd.DataFrame(list(rows.values()), list(rows), _COLUMNS).sort_values("qaicc", kind="stable")
    delta = (table["qaicc"] - table["qaicc"].min()).astype(float)
    return table.assign(delta=delta, weight=np.exp(-delta / 2) / np.exp(-delta / 2).sum())
