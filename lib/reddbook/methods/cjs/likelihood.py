"""The likelihood of the tagged carcasses' histories after first capture, and its gradient.

Gap j runs from one survey period to the next. For a carcass with given covariates:

    s_j     survival for one unit of time; over the gap's t_j units it is phi_j = s_j ** t_j
    p_j     capture in the period that ends the gap: the rate with every carcass handled, over the subsampling
    chi_j   the chance of never being seen again, if left in the river at the start of the gap

    log L = sum over j of  seen_j log p_j + missed_j log(1 - p_j) + lasted_j log s_j + last_seen_j log chi_j

A carcass that is chopped is a loss on capture, and has no chi.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reddbook.methods.arrays import Floats
from reddbook.methods.cjs.ascent import Objective
from reddbook.methods.cjs.model import Model, by_gap, design, rates
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.histories import Histories, group_rows


class _Counts(NamedTuple):
    """The sufficient statistics, each as [draw, gap, class of carcass].

    Of the carcasses known to have outlasted a gap, `seen` were found at its end and `missed` were not;
    `lasted` is the time that they spent in it. `last_seen` were left at its start and never found again.
    """

    seen: Floats
    missed: Floats
    lasted: Floats
    last_seen: Floats


class Likelihood:
    """Carcasses with the same covariates form a class, which enters only through its four counts a gap.

    The counts are linear in the rows' weights, so a bootstrap draw never touches single histories.
    """

    def __init__(self, histories: Histories, model: Model) -> None:
        self.rows = np.flatnonzero(model.usable(histories))
        tags = histories.take(self.rows)
        _check_estimable(model, tags, histories)
        self.recovered = tags.recovered

        representatives, class_of_row = _classes(model, tags)
        self.classes = len(representatives)
        self.design = design(model, histories, tags.female[representatives], tags.length[representatives])
        self.intervals = by_gap(histories.intervals)
        self.subsampling = np.ones((1, 1)) if histories.every_tag_read else by_gap(histories.subsampling[1:])

        # What each history adds to each count, as [row, gap].
        gaps = np.arange(histories.periods - 1)
        outlasted = (gaps >= tags.first[:, None]) & (gaps < tags.last[:, None])
        found = tags.codes[:, 1:] > 0
        seen, missed = outlasted & found, outlasted & ~found
        lasted = np.where(outlasted, histories.intervals, 0)
        last_seen = (gaps == tags.last[:, None]) & tags.at_large[:, None]

        # A rate that is the same in every gap needs only the totals of its counts.
        capture, survival = rates(np.zeros((1, model.size)), self.design)
        capture = capture / self.subsampling
        counts = (
            _pooled_as(seen, capture),
            _pooled_as(missed, capture),
            _pooled_as(lasted, survival),
            last_seen,
        )
        self.count_matrices = [self._count_matrix(count, class_of_row) for count in counts]

    def _count_matrix(self, count: NDArray[Any], class_of_row: NDArray[np.intp]) -> Any:
        """The sparse matrix that takes the rows' weights to this count for each gap and class."""
        from scipy.sparse import csr_array

        row, gap = np.nonzero(count)
        column = gap * self.classes + class_of_row[row]
        shape = (len(count), count.shape[1] * self.classes)
        return csr_array((count[row, gap].astype(float), (row, column)), shape=shape)

    def objective(self, weights: Floats) -> Objective:
        """`weights` has a row a draw and a column for each row of the histories."""
        tag_weights = weights[:, self.rows]
        counts = [
            np.ascontiguousarray(tag_weights @ matrix).reshape(len(weights), -1, self.classes)
            for matrix in self.count_matrices
        ]

        def of_draws(coefficients: Floats, draws: NDArray[np.intp]) -> tuple[Floats, Floats]:
            return self._value_and_gradient(coefficients, _Counts(*(count[draws] for count in counts)))

        return of_draws

    def _value_and_gradient(self, coefficients: Floats, counts: _Counts) -> tuple[Floats, Floats]:
        """log L and its derivatives with respect to the coefficients, a row a draw."""
        seen, missed, lasted, last_seen = counts
        p_all_handled, s = rates(coefficients, self.design)
        p = p_all_handled / self.subsampling
        log_s = np.log(s)
        phi = np.broadcast_to(np.exp(self.intervals * log_s), last_seen.shape)
        q = np.broadcast_to(1 - p, last_seen.shape)
        chi = _never_seen_again(phi, q)
        log_likelihood = (
            _total(seen * np.log(p))
            + _total(missed * np.log1p(-p))
            + _total(lasted * log_s)
            + _total(last_seen * np.log(chi[:, :-1]))
        )

        # What the chi terms add to -dlogL/dp and to -dlogL/d(log s), from chi's recursion.
        d_chi_times_phi = _gradient_in_chi(last_seen, chi, phi, q) * phi
        p_through_chi = d_chi_times_phi * chi[:, 1:]
        s_through_chi = (d_chi_times_phi - p_through_chi * q) * self.intervals
        # The scores of the two logits: dp/dlogit = p (1 - p_all_handled), and d(log s)/dlogit = 1 - s.
        capture_score = (seen - (missed / (1 - p) + _pooled_as(p_through_chi, seen)) * p) * (
            1 - p_all_handled
        )
        survival_score = (lasted - _pooled_as(s_through_chi, lasted)) * (1 - s)

        capture_design, survival_design = self.design
        gradient = [_total(capture_score * covariate) for covariate in capture_design]
        gradient += [_total(survival_score * covariate) for covariate in survival_design]
        return log_likelihood, np.column_stack(gradient)


def _never_seen_again(phi: Floats, q: Floats) -> Floats:
    """chi_j = 1 - phi_j (1 - q_j chi_j+1), back from 1 in the last period. q is 1 - p."""
    draws, gaps, classes = phi.shape
    chi = np.ones((draws, gaps + 1, classes))
    for j in reversed(range(gaps)):
        chi[:, j] = 1 - phi[:, j] * (1 - q[:, j] * chi[:, j + 1])
    return chi


def _gradient_in_chi(last_seen: Floats, chi: Floats, phi: Floats, q: Floats) -> Floats:
    """dlogL/dchi_j: its own term, and by the chain rule its part in the chi before it."""
    gradient = last_seen / chi[:, :-1]
    for j in range(1, gradient.shape[1]):
        gradient[:, j] += gradient[:, j - 1] * phi[:, j - 1] * q[:, j - 1]
    return gradient


def _total(values: Floats) -> Floats:
    """Over gaps and classes, for each draw."""
    return values.sum(axis=(1, 2))


def _pooled_as(values: NDArray[Any], other: Floats) -> NDArray[Any]:
    """Summed over the gaps, if `other` has one entry for them all."""
    return values.sum(axis=1, keepdims=True) if other.shape[1] == 1 else values


def _check_estimable(model: Model, tags: Histories, histories: Histories) -> None:
    """`tags` are the rows of `histories` that the model can use."""
    if not histories.recovered.any():
        raise NoEstimateError("no tagged carcass was recovered")
    if not tags.recovered.any():
        raise NoEstimateError(f"no tagged carcass of known {' and '.join(model.terms)} was recovered")
    for term, values in (("sex", tags.female), ("length", tags.length)):
        if term in model.terms and np.ptp(values) == 0:
            raise NoEstimateError(f"every tagged carcass had the same {term}")


def _classes(model: Model, tags: Histories) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A row to stand for each class, and each row's class. A covariate outside the model is just known or not."""
    sex = tags.female if "sex" in model.terms else np.isfinite(tags.female)
    length = tags.length if "length" in model.terms else np.isfinite(tags.length)
    return group_rows(sex, length)
