"""The likelihood of the tagged carcasses' histories after first capture, and its maximum."""

from dataclasses import dataclass

import numpy as np

from reddbook.methods.arrays import Floats
from reddbook.methods.cjs.ascent import Objective, curvature, first_guess, maximize
from reddbook.methods.cjs.model import MODELS, Model, by_gap, design, rates
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import Histories, group_rows


class Likelihood:
    """Carcasses with the same covariates form a class, which enters only through four counts a gap:
    seen at its end, missed at its end, known to have lasted through it, and last seen at its start.

    The counts are linear in the rows' weights, so a bootstrap draw never touches single histories.
    """

    def __init__(self, histories: Histories, model: Model) -> None:
        from scipy.sparse import csr_array

        self.rows = np.flatnonzero(model.usable(histories))
        tags = histories.take(self.rows)
        self.recovered = tags.recovered
        if not self.recovered.any():
            known = f" of known {' and '.join(model.terms)}" * bool(histories.recovered.any())
            raise NoEstimateError(f"no tagged carcass{known} was recovered")
        for term, values in (("sex", tags.female), ("length", tags.length)):
            if term in model.terms and np.ptp(values) == 0:
                raise NoEstimateError(f"every tagged carcass had the same {term}")
        firsts, classes = group_rows(
            tags.female * ("sex" in model.terms), tags.length * ("length" in model.terms)
        )
        self.classes = len(firsts)
        self.columns = design(model, histories, tags.female[firsts], tags.length[firsts])
        self.intervals = by_gap(histories.intervals)
        self.subsampling = np.ones((1, 1)) if histories.every_tag_read else by_gap(histories.subsampling[1:])

        gaps = np.arange(histories.periods - 1)
        lasted = (gaps >= tags.first[:, None]) & (gaps < tags.last[:, None])
        seen = tags.codes[:, 1:] > 0
        left = (gaps == tags.last[:, None]) & tags.at_large[:, None]
        capture, survival = rates(np.zeros((1, model.size)), self.columns)
        capture = capture / self.subsampling
        self.tables = []
        for cells, like in (
            (lasted & seen, capture),
            (lasted & ~seen, capture),
            (lasted * histories.intervals, survival),
            (left, None),
        ):
            # A rate that is the same in every gap needs only the counts' totals.
            cells = cells.sum(axis=1, keepdims=True) if like is not None and like.shape[1] == 1 else cells
            row, gap = np.nonzero(cells)
            shape = (len(cells), cells.shape[1] * self.classes)
            entries = (cells[row, gap].astype(float), (row, gap * self.classes + classes[row]))
            self.tables.append(csr_array(entries, shape=shape))

    def objective(self, weights: Floats) -> Objective:
        """`weights` has a row a draw and a column for each row of the histories."""
        tagged = weights[:, self.rows]
        counts = [
            np.ascontiguousarray(tagged @ table).reshape(len(weights), -1, self.classes)
            for table in self.tables
        ]
        return lambda coefficients, draws: self._evaluate(coefficients, *(count[draws] for count in counts))

    def _evaluate(
        self, coefficients: Floats, seen: Floats, missed: Floats, lasted: Floats, left: Floats
    ) -> tuple[Floats, Floats]:
        handled, unit_survival = rates(coefficients, self.columns)
        capture, log_survival = handled / self.subsampling, np.log(unit_survival)
        gaps = left.shape[1]
        survival, miss = (
            np.broadcast_to(rate, left.shape) for rate in (np.exp(self.intervals * log_survival), 1 - capture)
        )
        # never[:, j] is the chance that a carcass left in period j is not seen again.
        never = np.ones((len(left), gaps + 1, self.classes))
        for gap in reversed(range(gaps)):
            never[:, gap] = 1 - survival[:, gap] * (1 - miss[:, gap] * never[:, gap + 1])
        # The derivative with respect to each never[:, j], carried forward through the same recursion.
        pull = left / never[:, :-1]
        for gap in range(1, gaps):
            pull[:, gap] += pull[:, gap - 1] * survival[:, gap - 1] * miss[:, gap - 1]
        pull *= survival
        unseen = pull * never[:, 1:]
        lost = (pull - unseen * miss) * self.intervals

        terms = (
            seen * np.log(capture),
            missed * np.log1p(-capture),
            lasted * log_survival,
            left * np.log(never[:, :-1]),
        )
        slopes = (
            (seen - (missed / (1 - capture) + _like(unseen, seen)) * capture) * (1 - handled),
            (lasted - _like(lost, lasted)) * (1 - unit_survival),
        )
        gradient = [
            (slope * values).sum(axis=(1, 2))
            for slope, columns in zip(slopes, self.columns, strict=True)
            for values in columns
        ]
        return np.sum([term.sum(axis=(1, 2)) for term in terms], axis=0), np.column_stack(gradient)


def _like(values: Floats, counts: Floats) -> Floats:
    return values.sum(axis=1, keepdims=True) if counts.shape[1] == 1 else values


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
        capture, survival = (
            np.average(rate[:, used].mean(axis=0), weights=self.histories.count[used])
            for rate in self.rates()
        )
        return float(capture), float(survival)


def fit(histories: Histories, model: Model = MODELS[1]) -> Fit:
    """Maximum likelihood, from the tagged carcasses that have the model's covariates.

    Checked against the R package mra on the dipper data (rates, standard errors and log-likelihood, to the
    printed digits), and against an independent fit of the nine models to five salmon seasons.
    """
    if histories.periods < 3:
        raise NoEstimateError(
            "capture and survival cannot be told apart with fewer than three survey periods"
        )
    histories = histories.distinct(
        sex=bool({"sex", "length"} & set(model.terms)), length="length" in model.terms
    )
    likelihood = Likelihood(histories, model)
    # With few recoveries a covariate can give the likelihood a second peak, so each slope also starts steep.
    slopes = np.delete(np.eye(model.size), [0, 1 + len(model.capture)], axis=0)
    starts = np.vstack([np.zeros(model.size), 4 * slopes, -4 * slopes])
    objective = likelihood.objective(np.tile(histories.count, (len(starts), 1)))
    peaks = maximize(objective, starts, first_guess(curvature(objective, starts[0])), len(starts))
    if np.isnan(peaks).all():
        raise NoEstimateError("the capture and survival rates did not converge")
    heights = objective(peaks, np.arange(len(starts)))[0]
    best = np.flatnonzero(heights > np.nanmax(heights) - 1e-6)[0]
    curved = curvature(objective, peaks[best])
    # At a rate of 0 or 1, or on a ridge, the curvature says nothing about precision.
    peaked = np.linalg.eigvalsh(curved).min() > 1e-3
    errors = np.sqrt(np.diag(np.linalg.inv(curved))) if peaked else np.full(model.size, np.nan)
    return Fit(
        histories,
        model,
        peaks[best],
        errors,
        float(heights[best]),
        round(histories.count[likelihood.rows].sum()),
    )
