"""Whether the tagged carcasses behave as the model assumes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.cjs.fitting import fit
from reddbook.methods.histories import SEEN, Histories

# The usual rule: a chi-square cell that expects fewer than five cannot be trusted.
_LEAST_EXPECTED = 5
# As in escapeMR, a c-hat under this counts as 1.
_LEAST_OVERDISPERSION = 1.1


@dataclass(frozen=True)
class FitTest:
    chi_square: float
    degrees_of_freedom: int

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.degrees_of_freedom, self.chi_square)) if self.degrees_of_freedom else np.nan


def _pearson(observed: Floats, expected: Floats) -> float:
    return ((observed - expected) ** 2 / expected).sum()


def _independence(tables: Iterator[Floats]) -> FitTest:
    """Pearson's statistic, summed over the two-by-two tables that are full enough. Each has one degree of freedom."""
    statistics = []
    for table in tables:
        expected = ratio(np.outer(table.sum(axis=1), table.sum(axis=0)), table.sum(), undefined=0.0)
        if expected.min() >= _LEAST_EXPECTED:
            statistics.append(_pearson(table, expected))
    return FitTest(chi_square=float(sum(statistics)), degrees_of_freedom=len(statistics))


def _test_2_tables(histories: Histories) -> Iterator[Floats]:
    """2.CT. Of those that lasted past a period: missed in it or seen, by next seen at once or later."""
    m_array = histories.tallies().next_sightings
    for period in range(1, histories.periods - 2):
        missed, seen = m_array[:period].sum(axis=0), m_array[period]
        yield np.array([[row[period + 1], row[period + 2 :].sum()] for row in (missed, seen)])


def _test_3_tables(histories: Histories) -> Iterator[Floats]:
    """3.SR. Of those released in a period: tagged before or newly, by never seen again or seen again."""
    first, last = histories.first, histories.last
    for period in range(1, histories.periods - 1):
        released = histories.codes[:, period] == SEEN
        newly_tagged = (first[released] == period).astype(int)
        seen_again = (last[released] > period).astype(int)
        table = np.zeros((2, 2))
        np.add.at(table, (newly_tagged, seen_again), histories.count[released])
        yield table


def _constant_rates(histories: Histories) -> FitTest:
    """Each release's next sightings against what constant capture and survival lead one to expect."""
    constant = fit(histories)
    capture, unit_survival = (rate[:, 0] for rate in constant.rates())
    if not histories.every_tag_read:
        capture = capture / histories.subsampling[1:]
    survival = unit_survival**histories.intervals
    counts = histories.tallies()

    chi_square, free_cells = 0.0, 0
    for period, released in enumerate(counts.released[:-1]):
        # To be next seen in a later period, a carcass lasts until then, is missed in between, and is found.
        missed_between = np.append(1, np.cumprod(1 - capture[period:-1]))
        expected = released * np.cumprod(survival[period:]) * missed_between * capture[period:]
        observed = counts.next_sightings[period, period + 1 :]
        # Thin cells join a last one, "never seen again".
        full = expected >= _LEAST_EXPECTED
        expected = np.append(expected[full], released - expected[full].sum())
        observed = np.append(observed[full], released - observed[full].sum())
        if full.any() and expected[-1] >= _LEAST_EXPECTED:
            chi_square += _pearson(observed, expected)
            free_cells += int(full.sum())
    degrees_of_freedom = free_cells - constant.model.size
    if degrees_of_freedom <= 0:
        return FitTest(chi_square=0.0, degrees_of_freedom=0)
    return FitTest(float(chi_square), degrees_of_freedom)


def fit_tests(histories: Histories) -> dict[str, FitTest]:
    """`test-2` and `test-3` are the components known as 2.CT and 3.SR; `constant-rates` tests model 1 itself."""
    histories = histories.distinct()
    return {
        "test-2": _independence(_test_2_tables(histories)),
        "test-3": _independence(_test_3_tables(histories)),
        "constant-rates": _constant_rates(histories),
    }


def overdispersion(tests: dict[str, FitTest]) -> float:
    """The c-hat of QAICc: the chi-square of Tests 2 and 3 over their degrees of freedom."""
    test_2, test_3 = tests["test-2"], tests["test-3"]
    chi_square = test_2.chi_square + test_3.chi_square
    degrees_of_freedom = test_2.degrees_of_freedom + test_3.degrees_of_freedom
    c_hat = float(ratio(chi_square, degrees_of_freedom, undefined=1.0))
    return c_hat if c_hat >= _LEAST_OVERDISPERSION else 1.0
