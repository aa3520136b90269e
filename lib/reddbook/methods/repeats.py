"""Records that come twice, told from those that are alike by chance. Rows are given as one hash each."""

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]
Mask = NDArray[np.bool_]

# A repeat counts when chance would give one as long in fewer than about one table in 1,000 (e to this power).
_MARGIN = 7
_OFFSETS_TRIED = 10
_FEWEST_IN_A_DAY = 8
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def spells(chosen: Mask) -> list[tuple[int, int]]:
    """The start, and one past the end, of each unbroken stretch of True."""
    edges = np.flatnonzero(np.diff(np.r_[0, chosen.astype(int), 0]))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


def _likely_offsets(rows: Hashes) -> set[int]:
    """The commonest distances from a short or a longer stretch of rows back to the last one like it."""
    found, stretches = set(), rows
    for half in (1, 2, 4, 8, 16):
        stretches = stretches[:-half] * _MIXER + (stretches[half:] ^ (stretches[half:] >> np.uint64(29)))
        order = np.argsort(stretches, kind="stable")
        offsets, counts = np.unique(np.diff(order)[np.diff(stretches[order]) == 0], return_counts=True)
        found |= set(offsets[np.argsort(-counts, kind="stable")[:_OFFSETS_TRIED]].tolist())
    return found


def _times(values: Hashes) -> NDArray[np.int64]:
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return counts[which]


def _surprise(contents: Hashes) -> NDArray[np.float64]:
    """Minus the log of each row's chance, given the row before, as the table has it but for a stretch and its copy."""
    pairs, alike = (
        _times(contents[:-1] * _MIXER + (contents[1:] >> np.uint64(1)) + contents[1:]),
        _times(contents),
    )
    chance = (np.maximum(pairs - 2, 0) + alike[1:] / len(contents)) / (np.maximum(alike[:-1] - 2, 0) + 1)
    return np.r_[0, -np.log(np.minimum(chance, 1))]


def repeated_blocks(rows: Hashes, contents: Hashes) -> Mask:
    """Which rows repeat an earlier stretch of rows, in order.

    `contents` leave out what neighbouring rows share anyway, such as their date. The chance that a stretch comes
    again is taken from a Markov chain of the contents, since like rows are often filed together.

    Examples
    --------
    >>> rows = np.array([*range(40), *range(10, 20)], dtype=np.uint64)
    >>> int(repeated_blocks(rows, rows).sum())
    10
    """
    repeated = np.zeros(len(rows), dtype=bool)
    if len(rows) < 4:
        return repeated
    surprise = np.r_[0, np.cumsum(_surprise(contents))]
    needed = np.log(max((_times(rows) - 1).sum() / 2, 1)) + _MARGIN
    for offset in _likely_offsets(rows):
        starts, ends = np.array(spells(rows[offset:] == rows[:-offset]) or [(0, 0)]).T
        # The first row is what makes two stretches a candidate, so it is no evidence. Nor is a pattern's second turn.
        sure = surprise[np.minimum(ends, starts + offset)] - surprise[starts + 1] > needed
        for start, end in zip(starts[sure], ends[sure], strict=True):
            repeated[start + offset : end + offset] = True
    return repeated


def repeated_days(rows: Hashes, days: Hashes) -> Mask:
    """Where a day's rows come again further down, the same in number and order, and are more than a few."""
    starts = np.flatnonzero(np.r_[True, days[1:] != days[:-1]])
    repeated, seen = np.zeros(len(rows), dtype=bool), set()
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        repeated[start:end] = end - start >= _FEWEST_IN_A_DAY and rows[start:end].tobytes() in seen
        seen.add(rows[start:end].tobytes())
    return repeated


def doubled_groups(rows: Hashes, groups: Hashes) -> Mask:
    """The second of each pair, in the groups all of whose rows come in pairs, as after pasting twice and sorting."""
    _, first, which, counts = np.unique(rows, return_index=True, return_inverse=True, return_counts=True)
    _, group = np.unique(groups[first], return_inverse=True)
    distinct, odd = np.bincount(group), np.bincount(group, counts % 2)
    # By chance a row comes an even number of times no more than half the time.
    doubled = (odd == 0) & (distinct * np.log(2) > np.log(len(distinct)) + _MARGIN)
    order = np.argsort(which, kind="stable")
    rank = np.empty(len(rows), dtype=int)
    rank[order] = np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
    return doubled[group][which] & (rank % 2 == 1)
