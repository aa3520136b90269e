"""Which covariates capture and survival depend on, and the rates that coefficients imply."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import Histories

# Raw millimeters make the likelihood so ill-conditioned that optimizers stop short of its maximum.
LENGTH_CENTER_CM, LENGTH_STEP_CM = 75.0, 10.0
# Within this, a rate is never exactly 0 or 1, and its logarithm is finite.
_LOGIT_LIMIT = 30


@dataclass(frozen=True)
class Model:
    """The terms of each logit beside its intercept: "sex", "length", or the name of a period covariate."""

    capture: tuple[str, ...] = ()
    survival: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        """The number of parameters."""
        return 2 + len(self.capture) + len(self.survival)

    @property
    def terms(self) -> tuple[str, ...]:
        return _unique(self.capture + self.survival)

    @property
    def labels(self) -> tuple[str, str]:
        """Of capture and of survival."""
        return " + ".join(self.capture) or "constant", " + ".join(self.survival) or "constant"

    def plus(self, capture: tuple[str, ...] = (), survival: tuple[str, ...] = ()) -> "Model":
        return Model(capture=_unique(self.capture + capture), survival=_unique(self.survival + survival))

    def usable(self, histories: Histories) -> NDArray[np.bool_]:
        """The tagged carcasses that have every covariate of this model."""
        rows = histories.tagged
        if "sex" in self.terms:
            rows = rows & ~np.isnan(histories.female)
        if "length" in self.terms:
            rows = rows & ~np.isnan(histories.length)
        return rows


def _unique(terms: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(terms))


_SEX, _LENGTH = ("sex",), ("length",)
# Numbered as in the California Department of Fish and Wildlife's escapeMR.
MODELS = {
    1: Model(),
    2: Model(survival=_SEX),
    3: Model(survival=_LENGTH),
    4: Model(capture=_SEX),
    5: Model(capture=_LENGTH),
    6: Model(capture=_SEX, survival=_LENGTH),
    7: Model(capture=_LENGTH, survival=_SEX),
    8: Model(capture=_SEX, survival=_SEX),
    9: Model(capture=_LENGTH, survival=_LENGTH),
}


def design(model: Model, histories: Histories, female: Floats, length: Floats) -> list[list[Floats]]:
    """The columns of capture's design matrix and of survival's. They broadcast to [draw, gap, class of carcass].

    Capture at a gap takes a period covariate from the period that ends it; survival takes the mean of both ends.
    """
    standard_length = (length - LENGTH_CENTER_CM) / LENGTH_STEP_CM
    for_capture = {"sex": female[..., None, :], "length": standard_length[..., None, :]}
    for_survival = dict(for_capture)
    for term in model.terms:
        if term not in ("sex", "length"):
            values = _standardized(histories, term)[:, None]
            for_capture[term] = values[1:]
            for_survival[term] = (values[:-1] + values[1:]) / 2
    intercept = np.ones((1, 1))
    return [
        [intercept, *(for_capture[term] for term in model.capture)],
        [intercept, *(for_survival[term] for term in model.survival)],
    ]


def _standardized(histories: Histories, name: str) -> Floats:
    """A period covariate, in standard deviations from the season's mean."""
    values = np.asarray(histories.conditions.get(name, np.nan), dtype=float)
    if np.isnan(values).any():
        raise NoEstimateError(f"{name} is not known for every period")
    if np.ptp(values) == 0:
        raise NoEstimateError(f"{name} was the same in every period")
    return (values - values.mean()) / values.std()


def rates(coefficients: Floats, columns: list[list[Floats]]) -> tuple[Floats, Floats]:
    """Capture with every carcass handled, and survival for one unit of time. `coefficients` has a row a draw."""
    capture_columns, survival_columns = columns
    split = len(capture_columns)
    capture = _logistic(coefficients[:, :split], capture_columns)
    survival = _logistic(coefficients[:, split:], survival_columns)
    return capture, survival


def _logistic(coefficients: Floats, columns: list[Floats]) -> Floats:
    """The inverse logit of the linear predictor, as [draw, gap, class of carcass]."""
    logit = sum(coefficients[:, term, None, None] * column for term, column in enumerate(columns))
    return 1 / (1 + np.exp(-np.clip(logit, -_LOGIT_LIMIT, _LOGIT_LIMIT)))


def by_gap(values: Floats) -> Floats:
    """A value for each gap as a column, or just one where all are alike, which spares much arithmetic."""
    return (values[:1] if np.ptp(values) == 0 else values)[:, None]
