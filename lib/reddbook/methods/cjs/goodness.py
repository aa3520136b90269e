"""Whether the tagged carcasses behave as the model assumes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reddbook.methods.arrays import Floats
from reddbook.methods.cjs.likelihood import fit
from reddbook.methods.histories import SEEN, Histories

# The usual rule: a chi-square cell that expects fewer than five cannot be trusted.
_LEAST_EXPECTED = 5


@dataclass(frozen=True)
class FitTest:
    chi_square: float
    degrees_of_freedom: int

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.degrees_of_freedom, self.chi_square)) if self.degrees_of_freedom else np.nan


def _independence(tables: Iterator[Floats]) -> FitTest:
    """Pearson's statistic, summed over the two-by-two tables that are full enough."""
    statistics = []
    for table in tables:
        expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / max(table.sum(), 1)
        if expected.min() >= _LEAST_EXPECTED:
            statistics.append(((table - expected) ** 2 / expected).sum())
    return FitTest(float(sum(statistics)), len(statistics))


def _missed_tables(histories: Histories) -> Iterator[Floats]:
    """Of those that lasted past a period: seen in it or missed, by next seen at once or later."""
    following = histories.tallies().next_sightings
    for at in range(1, histories.periods - 2):
        rows = following[:at].sum(axis=0), following[at]
        yield np.array([[row[at + 1], row[at + 2 :].sum()] for row in rows])


def _new_tag_tables(histories: Histories) -> Iterator[Floats]:
    """Of those left in a period: newly tagged or not, by ever seen again or not."""
    first, last = histories.first, histories.last
    for at in range(1, histories.periods - 1):
        cells = 2 * (first == at) + (last > at)
        yield (
            np.bincount(cells, histories.count * (histories.codes[:, at] == SEEN), 4)
            .astype(float)
            .reshape(2, 2)
        )


def _constant_rates(histories: Histories) -> FitTest:
    """Each release's next sightings against what constant capture and survival lead one to expect."""
    capture, survival = (rate[:, 0] for rate in fit(histories).rates())
    capture = capture if histories.every_tag_read else capture / histories.subsampling[1:]
    survival, counts = survival**histories.intervals, histories.tallies()
    total, degrees_of_freedom = 0.0, -2
    for at, released in enumerate(counts.released[:-1]):
        unseen = np.append(1, np.cumprod(1 - capture[at:-1]))
        expected = released * np.cumprod(survival[at:]) * unseen * capture[at:]
        observed = counts.next_sightings[at, at + 1 :]
        # Thin cells join "never seen again".
        full = expected >= _LEAST_EXPECTED
        expected, observed = (
            np.append(cells[full], released - cells[full].sum()) for cells in (expected, observed)
        )
        if full.any() and expected[-1] >= _LEAST_EXPECTED:
            total += ((observed - expected) ** 2 / expected).sum()
            degrees_of_freedom += int(full.sum())
    return FitTest(float(total), degrees_of_freedom) if degrees_of_freedom > 0 else FitTest(0.0, 0)


def fit_tests(histories: Histories) -> dict[str, FitTest]:
    """`test-2` and `test-3` are the components known as 2.CT and 3.SR; `constant-rates` tests model 1 itself."""
    histories = histories.distinct()
    return {
        "test-2": _independence(_missed_tables(histories)),
        "test-3": _independence(_new_tag_tables(histories)),
        "constant-rates": _constant_rates(histories),
    }


def overdispersion(tests: dict[str, FitTest]) -> float:
    """The c-hat of QAICc, from Tests 2 and 3. As in escapeMR, anything under 1.1 counts as 1."""
    both = tests["test-2"], tests["test-3"]
    ratio = sum(test.chi_square for test in both) / max(sum(test.degrees_of_freedom for test in both), 1)
    return ratio if ratio >= 1.1 else 1.0
