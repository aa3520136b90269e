"""Counts that the rest of their series makes implausible. Each function gives the positions of those it finds.

A series is in order of time, with NaN where nothing was counted. These are screens, not tests: their
thresholds are set so that real runs seldom trip them, and docs/figures.md gives the rates.
"""

import numpy as np

from reddbook.methods.arrays import Floats
from reddbook.methods.repeats import spells

_CODES = (99, 888, 998, 999, 7777, 8888, 9998, 9999, 88888, 99999, 999999, 9999999)
_NEGATIVE_CODES = (-7, -8, -9, -88, -98)
_BY_CHANCE = 0.005
_FEWEST_FISH = 20


def no_data_codes(counts: Floats, chance: float = _BY_CHANCE) -> list[int]:
    """Values such as 999 or -9, where too few counts are near that size for it to be chance.

    `chance` is what is allowed for 999 and longer rows of nines, which are the likeliest codes.
    """
    from scipy.special import pdtrc

    known, found = counts[np.isfinite(counts)], []
    for code in np.intersect1d(known, _CODES):
        others, times = known[~np.isin(known, _CODES)], int((known == code).sum())
        expected = ((others >= code / 2) & (others <= 2 * code)).sum() / (1.5 * code)
        stands_out = len(others) >= (8 if code < 100 else 1) and code >= 2 * others.max()
        is_nines = code > 99 and set(f"{code:.0f}") == {"9"}
        if pdtrc(times - 1, expected) < (chance if is_nines else _BY_CHANCE) and (
            stands_out or times > 2 or is_nines
        ):
            found.append(code)
    lowest_other = known[~np.isin(known, _NEGATIVE_CODES)].min(initial=0)
    found += [code for code in np.intersect1d(known, _NEGATIVE_CODES) if code < 2 * lowest_other - 2]
    return np.flatnonzero(np.isin(counts, found)).tolist()


def is_running_total(counts: Floats) -> bool:
    """Whether the counts never fall, and either level off as a run ends or keep it up too long for a rising run."""
    known = counts[np.isfinite(counts)]
    steps = np.diff(known)
    if (
        len(np.unique(known)) < 5
        or (steps < 0).mean() > 0.03
        or known[-1] < max(known.max(), _FEWEST_FISH) * 0.97
    ):
        return False
    return bool((steps > 0).sum() >= 14 or steps[-1] < 0.5 * steps.max())


def is_reset_total(counts: Floats) -> bool:
    """Whether the counts rise nearly always and then drop most of the way, as totals for the week to date do."""
    known = counts[np.isfinite(counts) & (counts > 0)]
    changes = known[1:] / known[:-1]
    rises, falls = changes[changes > 1], changes[changes < 1]
    return bool(len(rises) >= 20 and 0 < 4 * len(falls) <= len(rises) and np.median(falls) < 0.4)


def are_one_count(first: Floats, second: Floats) -> bool:
    """Whether two series agree far more closely than two counts of different fish would.

    Two Poisson counts of one mean differ with a variance equal to their sum, and real counts differ more.
    """
    is_telling = first + second >= _FEWEST_FISH / 2
    ratios = (first - second)[is_telling] ** 2 / (first + second)[is_telling]
    return bool(
        (len(ratios) >= 3 and (ratios == 0).mean() > 0.8) or (len(ratios) >= 15 and ratios.mean() < 0.2)
    )


def subtotals(counts: Floats) -> list[int]:
    """Counts that equal the sum of all those before them, or of those since the last such count."""
    values, found = np.nan_to_num(counts), []
    total, parts = 0.0, 0
    for at, value in enumerate(values):
        if value == total and parts >= 2 and value >= _FEWEST_FISH / 2:
            found.append((at, parts))
            total, parts = 0.0, 0
        else:
            total, parts = total + value, parts + (value != 0)
    # Early in a run, one count may equal the few before it by chance.
    if len(found) > 1 or (found and found[0][1] >= 3 and not values[found[0][0] + 1 :].any()):
        return [at for at, _ in found]
    # Counts expanded from ten minutes an hour are all sixes, and so add up by chance more often.
    return _chained_subtotals(values / max(np.gcd.reduce(values.astype(int)), 1))


def _chained_subtotals(values: Floats) -> list[int]:
    """Three or more in a row, each the sum since the last, wherever they begin."""
    sums = np.r_[0, np.cumsum(values)]
    if (values < 0).any():
        return []
    best: list[int] = []
    for start in range(min(len(values), 60)):
        chain, at = [], start
        while True:
            later = np.arange(at + 2, min(at + 60, len(values)))
            exact = (values[later] == sums[later] - sums[at]) & (values[later] >= _FEWEST_FISH)
            exact &= values[later] > np.maximum.accumulate(values[at : at + len(later) + 1])[1:][: len(later)]
            if not exact.any():
                break
            chain.append(int(later[exact.argmax()]))
            at = chain[-1] + 1
        best = max(best, chain, key=len)
    return best if len(best) >= 3 else []


def _neighbours(counts: Floats, first: int, end: int, reach: int) -> tuple[Floats, Floats]:
    before, after = counts[:first], counts[end:]
    return before[np.isfinite(before)][-reach:], after[np.isfinite(after)][:reach]


def spikes(counts: Floats, times: float, reach: int, share: float) -> list[int]:
    """Counts `times` those within `reach` on each side, whose excess is over `share` of all the others."""
    found, total = [], np.nansum(counts)
    for at in np.flatnonzero(counts >= max(_FEWEST_FISH, share * total / (1 + share))).tolist():
        near = np.concatenate(_neighbours(counts, at, at + 1, reach))
        if len(near) > 1 and counts[at] >= times * (near.max() + np.sqrt(max(near.max(), 1))):
            found.append(int(at))
    return found


def holes(counts: Floats, share: float) -> list[int]:
    """Stretches of 0, or of -1, between counts so high that they should have had over `share` of the season's."""
    found: list[int] = []
    for first, end in spells((counts == 0) | (counts == -1)):
        before, after = _neighbours(counts, first, end, 2)
        if len(before) and len(after):
            level = min(before.mean(), after.mean(), 2 * before[-1], 2 * after[0])
            if level >= _FEWEST_FISH / 2 and level * (end - first) > share * np.nansum(counts):
                found += range(first, end)
    return found


def cliffs(counts: Floats) -> list[int]:
    """The zeros before the first fish or after the last, where the run starts or stops at half its height or more."""
    busy, found = np.flatnonzero(counts > 0), []
    if len(busy) < 10:
        return []
    known = counts[busy[0] : busy[-1] + 1]
    known = known[np.isfinite(known)]
    least = max(np.convolve(known, np.ones(7) / 7, "valid").max() / 2, _FEWEST_FISH / 2)
    for edge, outside in (
        (known[:5], np.arange(busy[0])),
        (known[::-1][:5], np.arange(busy[-1] + 1, len(counts))),
    ):
        zeros = outside[counts[outside] == 0]
        if len(zeros) >= 3 and np.median(edge) > least and edge[0] > least / 2:
            found += zeros.tolist()
    return found


def added_up(counts: Floats) -> list[int]:
    """Stretches that climb each day by about the count of the days that follow, and then fall back to it."""
    found: list[int] = []
    for first, last in spells(np.diff(counts) > 0):
        _, after = _neighbours(counts, first, last + 1, 2)
        steps = np.diff(counts[first : last + 1])[-6:]
        if (
            len(steps) >= 5
            and len(after)
            and counts[last] >= 5 * _FEWEST_FISH
            and counts[last] > 3 * after.max()
        ):
            level = np.median(steps)
            if steps.max() < 2.5 * level and level / 3 < after.mean() < 3 * level:
                found += range(last - len(steps) + 1, last + 1)
    return found


def filled_down(counts: Floats) -> list[int]:
    """One count repeated, or rising by exactly one, for longer than chance allows in a series that otherwise varies."""
    found: list[int] = []
    steps = np.diff(counts)
    if len(np.unique(steps[np.isfinite(steps)])) < 6:
        return found
    for step in (0, 1):
        for first, end in spells(steps == step):
            size = abs(counts[first])
            # A Poisson count takes any one value with a chance of at most 1 / sqrt(2 pi mean).
            chance = len(counts) * (2 * np.pi * max(size, 1)) ** (-(end - first) / 2)
            if end - first >= 2 and size >= 5 and chance < _BY_CHANCE:
                found += range(first + 1, end + 1)
    return sorted(found)


def out_of_scale(values: Floats) -> list[int]:
    """In a series of years, a value far beyond both its neighbours and all the rest, as with a digit too many."""
    places = np.flatnonzero(values > 0)
    known, found = values[places], []
    for at, value in enumerate(known if len(known) >= 5 else ()):
        others, near = np.delete(known, at), np.r_[known[max(at - 1, 0) : at], known[at + 1 : at + 2]]
        is_high = value >= max(5 * near.max(), 2 * others.max(), 5 * _FEWEST_FISH)
        is_low = value <= min(near.min() / 8, others.min() / 3) and near.min() >= 5 * _FEWEST_FISH
        if is_high or is_low:
            found.append(int(places[at]))
    return found


def zero_years(values: Floats) -> list[int]:
    """In a series of years, zeros where the years on each side, or all the others, had a hundred fish or more."""
    counted = values[values > 0]
    is_plentiful = len(counted) >= 3 and counted.min() >= 5 * _FEWEST_FISH
    return np.flatnonzero(values == 0).tolist() if is_plentiful else holes(values / 10, share=0)


def apart(numbers: Floats, gap: float, share: float) -> list[int]:
    """Days or years cut off from the bulk of them by more than `gap`, in groups of no more than `share` of all."""
    order = np.argsort(numbers, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(numbers[order]) > gap) + 1)
    largest = max(map(len, groups))
    few = [
        group for group in groups if len(group) <= max(1, share * len(numbers)) and 3 * len(group) <= largest
    ]
    return sorted(int(at) for group in few for at in group)


def empty_hours(counts: Floats, a_day: int, share: float) -> list[int]:
    """Stretches with no fish, where the same hours of the days on each side had over `share` of the season's."""
    found: list[int] = []
    least = max(share * np.nansum(counts), _FEWEST_FISH)
    for first, end in spells(counts == 0):
        shift = a_day * -((first - end) // a_day)
        if (
            first >= shift
            and min(np.nansum(counts[first + each : end + each]) for each in (-shift, shift)) > least
        ):
            found += range(first, end)
    return found
