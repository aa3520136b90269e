"""Closed-population estimators of the Petersen family."""

from collections.abc import Sequence

from reddbook.methods.estimate import Z_95, Estimate


def petersen(marked: int, examined: int, recovered: int, level: float = 0.95) -> Estimate:
    """Two-sample abundance, M C / R, with limits from the exact binomial limits of R / C.

    Checked against Krebs (1989), Box 2.1: within half a fish.
    """
    from scipy.special import betaincinv

    if not 0 < recovered <= min(marked, examined):
        raise ValueError(
            f"{recovered} recoveries give no estimate from {marked} marked and {examined} examined"
        )
    tail, unmarked = (1 - level) / 2, examined - recovered
    least = betaincinv(recovered, unmarked + 1, tail)
    most = betaincinv(recovered + 1, unmarked, 1 - tail) if unmarked else 1.0
    value = float(marked) * examined / recovered
    return Estimate(
        value, float(marked / most), float(marked / least), value**2 * unmarked / (examined * recovered)
    )


def chapman(marked: int, examined: int, recovered: int, z: float = Z_95) -> Estimate:
    """Two-sample abundance with Chapman's correction and Seber's variance (Seber 1982).

    Checked against Gough and Williamson (2012), Table 5: within half a fish.
    With no recoveries the formula is still finite, but the result is only a rough lower bound.
    """
    if not 0 <= recovered <= min(marked, examined):
        raise ValueError(f"{recovered} recoveries cannot come from {marked} marked and {examined} examined")
    # Floats, because the variance overflows 64-bit integers on a large river.
    m, c, r = float(marked), float(examined), float(recovered)
    variance = (m + 1) * (c + 1) * (m - r) * (c - r) / ((r + 1) ** 2 * (r + 2))
    return Estimate.normal((m + 1) * (c + 1) / (r + 1) - 1, variance, z)


def sum_strata(strata: Sequence[Estimate], z: float = Z_95) -> Estimate:
    """The total of independent strata: their variances add."""
    return Estimate.normal(sum(s.value for s in strata), sum(s.variance for s in strata), z)


def sum_limits(strata: Sequence[Estimate]) -> Estimate:
    """The total with its limits added directly, which treats the strata's errors as perfectly correlated.

    Checked against Gough and Williamson (2012), Appendix E: within half a fish.
    """
    return Estimate(sum(s.value for s in strata), sum(s.lower for s in strata), sum(s.upper for s in strata))
