"""The Jolly-Seber open-population estimates, and the escapement that any such estimates imply."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.histories import Tallies


class JollySeber(NamedTuple):
    """By period; NaN where the method gives none. `survival` is to the next period."""

    marked: Floats
    present: Floats
    survival: Floats


def jolly_seber(seen: ArrayLike, released: ArrayLike, next_sightings: ArrayLike) -> JollySeber:
    """Seber's (1982) bias-corrected estimates. `next_sightings[i, j]` were seen in period i and next in j.

    Leading axes are draws. Checked against program JOLLY's model A for the Auke Lake cutthroat trout:
    marked, present and survival to the printed digits.
    """
    n = np.asarray(seen, dtype=float)
    releases = np.asarray(released, dtype=float)  # R_i
    m_array = np.asarray(next_sightings, dtype=float)
    m = m_array.sum(axis=-2)  # of those seen in period i, the ones already marked
    r = m_array.sum(axis=-1)  # of those released in i, the ones seen again
    z = np.cumsum(r - m, axis=-1) - r  # seen before i and after it, but not in it

    # M_i = m_i + (R_i + 1) z_i / (r_i + 1)
    marked = m + (releases + 1) * z / (r + 1)
    marked[..., -1] = np.nan
    # N_i = (n_i + 1) M_i / (m_i + 1)
    present = (n + 1) * marked / (m + 1)
    present[..., 0] = np.nan
    # phi_i = M_i+1 / (M_i - m_i + R_i). The M_i here is better left uncorrected, where that is defined.
    marked_but_missed = np.where(r > 0, ratio(releases * z, r), marked - m)
    marked_at_large = releases + marked_but_missed
    survival = ratio(marked[..., 1:], marked_at_large[..., :-1])
    return JollySeber(marked, present, survival)


def arrivals(present: Floats, chopped: Floats, survival: Floats) -> Floats:
    """Carcasses that arrived before the second period, and then in each gap up to the last period but one.

    Each is raised for those that came and went between two surveys. Negative values are kept: they
    balance an overestimate of the period before.
    """
    phi = survival[..., :-1]
    # B_i = N_i+1 - phi_i (N_i - chopped_i). All that are present in the second period count as arrivals.
    carried_over = phi[..., 1:] * (present - chopped)[..., 1:-2]
    net_arrivals = np.concatenate([present[..., 1:2], present[..., 2:-1] - carried_over], axis=-1)
    # B*_i = B_i log(phi_i) / (phi_i - 1), for arrivals at an even rate through the gap.
    return net_arrivals * ratio(np.log(phi), phi - 1, undefined=1.0)


def jolly_seber_escapement(counts: Tallies) -> Floats:
    """Total arrivals. Leading axes are draws.

    Carcass surveys are thin at both ends, so a period holds at least the carcasses seen in it, and a gap
    that no tag is known to have outlasted takes the season's mean survival.
    """
    estimates = jolly_seber(counts.seen, counts.released, counts.next_sightings)
    known = estimates.survival > 0
    # The mean is the marks that outlasted a gap over those at large when it began, each summed over the gaps.
    outlasted = np.where(known, estimates.marked[..., 1:], 0)
    at_large = np.where(known, ratio(outlasted, estimates.survival), 0)
    mean_survival = ratio(outlasted.sum(axis=-1), at_large.sum(axis=-1))

    survival = np.where(known, estimates.survival, mean_survival[..., None])
    present = np.fmax(estimates.present, counts.seen)
    chopped = counts.seen - counts.released
    return arrivals(present, chopped, survival).sum(axis=-1)
