"""The Jolly-Seber open-population estimates, and the escapement that any such estimates imply."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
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
    caught, let_go, pairs = (np.asarray(values, dtype=float) for values in (seen, released, next_sightings))
    recaptured, seen_again = pairs.sum(axis=-2), pairs.sum(axis=-1)
    missed = np.cumsum(seen_again - recaptured, axis=-1) - seen_again
    marked = recaptured + (let_go + 1) * missed / (seen_again + 1)
    marked[..., -1] = np.nan
    present = (caught + 1) * marked / (recaptured + 1)
    present[..., 0] = np.nan
    # Survival's denominator is better left uncorrected, where it is defined.
    at_large = (
        let_go + np.divide(let_go * missed, seen_again, out=marked - recaptured, where=seen_again > 0)
    )[..., :-1]
    survival = np.divide(marked[..., 1:], at_large, out=np.full_like(at_large, np.nan), where=at_large > 0)
    return JollySeber(marked, present, survival)


def arrivals(present: Floats, chopped: Floats, survival: Floats) -> Floats:
    """Carcasses that arrived before the second period, and then in each gap up to the last period but one.

    Each is raised for those that came and went between two surveys. Negative values are kept: they
    balance an overestimate of the period before.
    """
    lasting = survival[..., :-1]
    carried = lasting[..., 1:] * (present - chopped)[..., 1:-2]
    net = np.concatenate([present[..., 1:2], present[..., 2:-1] - carried], axis=-1)
    return net * np.divide(np.log(lasting), lasting - 1, out=np.ones_like(lasting), where=lasting != 1)


def jolly_seber_escapement(counts: Tallies) -> Floats:
    """Total arrivals. Leading axes are draws.

    Carcass surveys are thin at both ends, so a period holds at least the carcasses seen in it, and a gap
    that no tag is known to have outlasted takes the season's mean survival.
    """
    found = jolly_seber(counts.seen, counts.released, counts.next_sightings)
    known = found.survival > 0
    weights = np.where(known, found.marked[..., 1:], 0)
    with np.errstate(invalid="ignore"):
        mean = weights.sum(axis=-1) / np.where(known, weights / found.survival, 0).sum(axis=-1)
    survival = np.where(known, found.survival, mean[..., None])
    return arrivals(np.fmax(found.present, counts.seen), counts.seen - counts.released, survival).sum(axis=-1)
