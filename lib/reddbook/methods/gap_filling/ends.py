"""Whether a record starts, or stops, while fish are passing."""

import numpy as np
from numpy.typing import ArrayLike

from reddbook.methods.arrays import Floats
from reddbook.methods.gap_filling.seasons import (
    BUSY_END,
    FEWEST_SEASONS,
    OtherSeasons,
    end_level,
    other_seasons,
)

_FEWEST_A_DAY = 5
# Other seasons open even an empty end if this much of their run lay beyond it, and a thin one if a little did.
_MUCH_BEYOND, _SOME_BEYOND, _THIN_END = 0.5, 0.1, 0.05


def _is_open(fish: Floats, beyond: Floats) -> bool:
    """`fish` are the counted days in order toward the end, and `beyond` the other seasons' shares past it."""
    level = end_level(fish)
    if level > BUSY_END and fish[-3:].mean() >= _FEWEST_A_DAY:
        return True
    # The median, so that one odd season cannot open the ends of all the others.
    usual = np.sort(beyond)[(len(beyond) - 1) // 2] if len(beyond) >= FEWEST_SEASONS else 0.0
    return bool(usual > _MUCH_BEYOND or (usual > _SOME_BEYOND and level > _THIN_END))


def judge_ends(counts: Floats, working: Floats, seasons: OtherSeasons) -> tuple[bool, bool]:
    counted, days = np.flatnonzero(working > 0), np.arange(len(counts))
    if not len(counted):
        return False, False
    # An hour or two says little of a day.
    telling = counted[working[counted] >= working.max() / 2]
    fish = counts[telling] / working[telling]
    shares = seasons.shares[seasons.half_counted]
    before, after = shares @ (days < counted[0]), shares @ (days > counted[-1])
    return _is_open(fish[::-1], before), _is_open(fish, after)


def open_ends(counts: ArrayLike, working: ArrayLike, others: ArrayLike) -> tuple[bool, bool]:
    """Whether fish were passing at the first counted day, and at the last.

    They were if the three days at that end average five fish and a fifth of the busiest week's rate, or if
    much of the run passed beyond that date in other seasons.

    Examples
    --------
    >>> open_ends([0, 1, 2, 7, 20, 45, 72, 80], np.ones(8), [])
    (False, True)
    """
    fish = np.asarray(counts, dtype=float)
    return judge_ends(fish, np.asarray(working, dtype=float), other_seasons(others, len(fish)))
