"""Which covariates capture and survival depend on, and the rates that coefficients imply."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import Histories

# Raw millimeters make the likelihood so lopsided that optimizers stop short of its maximum.
LENGTH_CENTER_CM, LENGTH_STEP_CM = 75.0, 10.0
_LOGIT_LIMIT = 30


@dataclass(frozen=True)
class Model:
    """The terms of each logit beside its intercept: "sex", "length", or the name of a period covariate."""

    capture: tuple[str, ...] = ()
    survival: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return 2 + len(self.capture) + len(self.survival)

    @property
    def terms(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.capture + self.survival))

    @property
    def labels(self) -> tuple[str, str]:
        """Of capture and of survival."""
        return " + ".join(self.capture) or "constant", " + ".join(self.survival) or "constant"

    def plus(self, capture: tuple[str, ...] = (), survival: tuple[str, ...] = ()) -> "Model":
        return Model(
            tuple(dict.fromkeys(self.capture + capture)), tuple(dict.fromkeys(self.survival + survival))
        )

    def usable(self, histories: Histories) -> NDArray[np.bool_]:
        """The tagged carcasses that have every covariate of this model."""
        rows = histories.tagged
        for term, values in (("sex", histories.female), ("length", histories.length)):
            rows = rows & ~np.isnan(values) if term in self.terms else rows
        return rows


_SEX, _LENGTH = ("sex",), ("length",)
# Numbered as in the California Department of Fish and Wildlife's escapeMR.
MODELS = {
    1: Model(),
    2: Model((), _SEX),
    3: Model((), _LENGTH),
    4: Model(_SEX, ()),
    5: Model(_LENGTH, ()),
    6: Model(_SEX, _LENGTH),
    7: Model(_LENGTH, _SEX),
    8: Model(_SEX, _SEX),
    9: Model(_LENGTH, _LENGTH),
}


def _condition(histories: Histories, name: str, over_gaps: bool) -> Floats:
    """In standard deviations from the season's mean. A gap takes the mean of the periods at its ends."""
    values = np.asarray(histories.conditions.get(name, np.nan), dtype=float)
    if np.isnan(values).any():
        raise NoEstimateError(f"{name} is not known for every period")
    if np.ptp(values) == 0:
        raise NoEstimateError(f"{name} was the same in every period")
    scaled = (values - values.mean()) / values.std()
    return ((scaled[:-1] + scaled[1:]) / 2 if over_gaps else scaled[1:])[:, None]


def design(model: Model, histories: Histories, female: Floats, length: Floats) -> list[list[Floats]]:
    """For capture and for survival, each term's values; they broadcast to [draw, gap, class of carcass].

    Capture at a gap is capture in the period that ends it.
    """
    own = {"sex": female[..., None, :], "length": (length[..., None, :] - LENGTH_CENTER_CM) / LENGTH_STEP_CM}
    return [
        [
            np.ones((1, 1)),
            *(own[term] if term in own else _condition(histories, term, gaps) for term in terms),
        ]
        for terms, gaps in ((model.capture, False), (model.survival, True))
    ]


def rates(coefficients: Floats, columns: list[list[Floats]]) -> tuple[Floats, Floats]:
    """Capture with every carcass handled, and survival for one unit of time. `coefficients` has a row a draw."""
    remaining = iter(coefficients.T[:, :, None, None])
    logits = (sum(next(remaining) * values for values in terms) for terms in columns)
    capture, survival = (1 / (1 + np.exp(-np.clip(logit, -_LOGIT_LIMIT, _LOGIT_LIMIT))) for logit in logits)
    return capture, survival


def by_gap(values: Floats) -> Floats:
    """A value for each gap as a column, or just one where all are alike, which spares much arithmetic."""
    return (values[:1] if np.ptp(values) == 0 else values)[:, None]
