"""Closed-population estimators of the Petersen family."""

from collections.abc import Sequence

from reddbook.methods.estimate import LEVEL, Z_95, Estimate


def petersen(marked: int, examined: int, recovered: int, level: float = LEVEL) -> Estimate:
    """Two-sample abundance, M C / R, with limits from the exact binomial limits of R / C.

    Checked against Krebs (1989), Box 2.1: within half a fish.
    """
    from scipy.special import betaincinv

    if not 0 < recovered <= min(marked, examined):
        raise ValueError(
            f"{recovered} recoveries give no estimate from {marked} marked and {examined} examined"
        )
    unmarked = examined - recovered
    # Clopper and Pearson's limits of the share marked. The higher share gives the lower abundance.
    tail = (1 - level) / 2
    lowest_share = betaincinv(recovered, unmarked + 1, tail)
    highest_share = betaincinv(recovered + 1, unmarked, 1 - tail) if unmarked else 1.0
    abundance = float(marked) * examined / recovered
    return Estimate(
        abundance,
        lower=float(marked / highest_share),
        upper=float(marked / lowest_share),
        variance=abundance**2 * unmarked / (examined * recovered),  # M² C (C - R) / R³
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
    abundance = (m + 1) * (c + 1) / (r + 1) - 1
    variance = (m + 1) * (c + 1) * (m - r) * (c - r) / ((r + 1) ** 2 * (r + 2))
    return Estimate.normal(abundance, variance, z)


def sum_strata(strata: Sequence[Estimate], z: float = Z_95) -> Estimate:
    """The total of independent strata: their variances add."""
    total = sum(stratum.value for stratum in strata)
    variance = sum(stratum.variance for stratum in strata)
    return Estimate.normal(total, variance, z)


def sum_limits(strata: Sequence[Estimate]) -> Estimate:
    """The total with its limits added directly, which treats the strata's errors as perfectly correlated.

    Checked against Gough and Williamson (2012), Appendix E: within half a fish.
    """
    return Estimate(
        sum(stratum.value for stratum in strata),
        lower=sum(stratum.lower for stratum in strata),
        upper=sum(stratum.upper for stratum in strata),
    )
