"""Which other seasons can stand for the run, and their counts with their own gaps completed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.repeats import spells

FEWEST_SEASONS, _ENOUGH_SEASONS = 2, 4
_FEWEST_FISH = 20
# Shares of its run that a season may lack.
_NEARLY_WHOLE, _MOST_LACKING = 0.25, 0.5
_NEGLIGIBLE = 0.02
_WEEK, _END_DAYS = 7, 3
BUSY_END = 0.2


@dataclass(frozen=True)
class OtherSeasons:
    """The seasons that have some fish, a row each; `rows` are their numbers among those given.

    `fish` is complete, and `counted` says which of it is real. `lacking` is the share of each run not counted.
    `reach_ends` says whether the seasons, taken together, saw the run begin, and saw it finish.
    """

    rows: NDArray[np.intp]
    fish: Floats
    counted: NDArray[np.bool_]
    lacking: Floats
    reach_ends: tuple[bool, bool]

    @property
    def shares(self) -> Floats:
        return self.fish / self.fish.sum(axis=1, keepdims=True)

    @property
    def half_counted(self) -> NDArray[np.bool_]:
        return self.lacking <= _MOST_LACKING

    @property
    def usable(self) -> NDArray[np.bool_]:
        """Those that make the run curve: the nearly whole, or else the best few. None, unless there are enough."""
        fullest = np.sort(self.lacking)[:_ENOUGH_SEASONS].max(initial=_NEARLY_WHOLE)
        chosen = self.half_counted & (self.lacking <= fullest)
        return chosen & (chosen.sum() >= FEWEST_SEASONS)


def end_level(fish: Floats) -> float:
    """The mean of the last days as a share of the busiest week's, or twice the very last day's if that is less."""
    week = min(_WEEK, len(fish))
    busiest = np.convolve(fish, np.ones(week) / week, "valid").max()
    return float(min(fish[-_END_DAYS:].mean(), 2 * fish[-1]) / busiest) if busiest > 0 else 0.0


def _shares_by_date(fish: Floats, counted: NDArray[np.bool_]) -> Floats:
    """Each date's share of the run, taking a count as its season's total times that share.

    Totals and shares are fitted in turn. A season weighs as much as the share of the run that it counted.
    """
    days, known = np.arange(fish.shape[1]), counted.any(axis=0)
    own_shares, weights = fish / fish.sum(axis=1, keepdims=True), counted.astype(float)
    seen = np.ones(len(fish))
    for _ in range(30):
        shares = ratio(seen**2 @ own_shares, seen @ weights, undefined=0.0)
        shares = np.interp(days, days[known], shares[known], left=0, right=0)
        shares /= shares.sum()
        seen = weights @ shares
    return shares


def _completed(fish: Floats, counted: NDArray[np.bool_], shares: Floats) -> Floats:
    """A straight line across gaps of up to a week, and the usual shares elsewhere.

    At an end the shares are scaled to the nearest counted week, so a run that was over gains nothing.
    """
    days, whole = np.flatnonzero(counted), fish.copy()
    for start, stop in spells(~counted):
        near = days[:_WEEK] if start == 0 else days[-_WEEK:] if stop == len(fish) else days
        if start > 0 and stop < len(fish) and stop - start <= _WEEK:
            whole[start:stop] = np.interp(np.arange(start, stop), days, fish[days])
        else:
            whole[start:stop] = shares[start:stop] * ratio(
                fish[near].sum(), shares[near].sum(), undefined=0.0
            )
    return whole


def _reach_the_end(fish: Floats, counted: NDArray[np.bool_], shares: Floats) -> bool:
    """Whether the run was seen to die away: on the last dates ever counted, or in a third of the seasons."""
    known = counted.sum(axis=0) > 0
    # Counting all year leaves nothing beyond, however many fish pass at the turn of the year.
    if (known[0] and known[-1]) or end_level(shares[known]) <= BUSY_END:
        return True
    quiet = sum(end_level(season[days]) <= BUSY_END for season, days in zip(fish, counted, strict=True))
    return 3 * quiet >= len(fish)


def other_seasons(others: ArrayLike, length: int) -> OtherSeasons:
    given = np.asarray(others, dtype=float).reshape(-1, length)
    counted = np.isfinite(given)
    fish = np.where(counted, np.maximum(given, 0), 0)
    rows = np.flatnonzero(fish.sum(axis=1) >= _FEWEST_FISH)
    fish, counted = fish[rows], counted[rows]
    if not len(rows):
        return OtherSeasons(rows, fish, counted, np.zeros(0), (False, False))
    shares = _shares_by_date(fish, counted)
    whole = np.array([_completed(*season, shares) for season in zip(fish, counted, strict=True)])
    # An early or late run may be whole though it lacks the usual dates, but not if it lacks most of them.
    by_date = ~counted @ shares
    lacking = np.maximum(1 - fish.sum(axis=1) / whole.sum(axis=1), by_date * (by_date > _MOST_LACKING))
    start, stop = (_reach_the_end(fish[:, ::way], counted[:, ::way], shares[::way]) for way in (-1, 1))
    return OtherSeasons(rows, whole, counted, lacking, (start, stop))


def usual_share(others: ArrayLike, lost: ArrayLike) -> float:
    """The mean share of the run that passed in the `lost` share of each day, in the other seasons.

    It is NaN where fewer than two can tell. One can if it counted half its run, and half its fish of that time.

    Examples
    --------
    >>> usual_share([[0, 10, 30, 0, 0], [0, 30, 10, 0, np.nan]], [0, 0, 1, 0, 0])
    0.5
    """
    time = np.asarray(lost, dtype=float)
    seasons = other_seasons(others, len(time))
    passed, completed = seasons.shares @ time, (seasons.shares * ~seasons.counted) @ time
    shares = passed[seasons.half_counted & (completed <= np.maximum(passed / 2, _NEGLIGIBLE))]
    if len(shares) < FEWEST_SEASONS:
        return np.nan
    first, last = np.flatnonzero(seasons.counted.any(axis=0))[[0, -1]]
    start, stop = seasons.reach_ends
    never_seen = (not start and time[:first].any()) or (not stop and time[last + 1 :].any())
    return np.nan if never_seen and not time[first : last + 1].any() else float(shares.mean())
