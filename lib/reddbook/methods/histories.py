"""The capture histories of a carcass survey, the counts made from them, and their resampling."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reddbook.methods.arrays import Floats

SEEN, CHOPPED = 1, 2
# Numbers in one array of a batch of draws: few enough to stay in the processor's cache.
_BATCH_CELLS = 200_000


class Tallies(NamedTuple):
    """Counts by period, after any leading axis of draws.

    `first_recoveries[i, j]` were tagged in period i and first seen again in j. `next_sightings[i, j]`
    were seen in i and next in j, however often they had been seen before.
    """

    new: Floats
    tagged: Floats
    seen: Floats
    released: Floats
    first_recoveries: Floats
    next_sightings: Floats


@dataclass(frozen=True)
class Histories:
    """`codes` has a column a period: 0 not seen, 1 seen and left in the river, 2 seen and chopped.

    Each row stands for `count` carcasses. `female` is 1, 0 or NaN, and `length` is in cm or NaN.
    `intervals` are the gaps between periods. A `subsampling` of k means that one carcass in k was handled:
    of all carcasses, or with `every_tag_read` of the untagged ones only. `conditions` holds period
    covariates, such as flow, by name. Make one with `Histories.of`.
    """

    codes: NDArray[np.int8]
    count: Floats
    female: Floats
    length: Floats
    intervals: Floats
    subsampling: Floats
    every_tag_read: bool = False
    conditions: Mapping[str, Floats] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        codes: ArrayLike,
        chops: ArrayLike | None = None,
        *,
        count: ArrayLike = 1,
        female: ArrayLike = np.nan,
        length: ArrayLike = np.nan,
        intervals: ArrayLike = 1,
        subsampling: ArrayLike = 1,
        **more: Any,
    ) -> "Histories":
        """`chops` are each period's carcasses that were chopped at first sight and have no row."""
        rows = np.asarray(codes, dtype=np.int8)
        periods = rows.shape[1]

        def spread(values: ArrayLike, size: int) -> Floats:
            return np.broadcast_to(np.asarray(values, dtype=float), size)

        unknown = np.full(periods, np.nan)
        whole = cls(
            np.vstack([rows, CHOPPED * np.eye(periods, dtype=np.int8)]),
            np.append(spread(count, len(rows)), spread(0 if chops is None else chops, periods)),
            np.append(spread(female, len(rows)), unknown),
            np.append(spread(length, len(rows)), unknown),
            spread(intervals, max(periods - 1, 0)),
            spread(subsampling, periods),
            **more,
        )
        return whole.take((whole.count > 0) & whole.codes.any(axis=1))

    @property
    def periods(self) -> int:
        return self.codes.shape[1]

    @property
    def first(self) -> NDArray[np.intp]:
        return (self.codes > 0).argmax(axis=1)

    @property
    def last(self) -> NDArray[np.intp]:
        return self.periods - 1 - (self.codes[:, ::-1] > 0).argmax(axis=1)

    @property
    def at_large(self) -> NDArray[np.bool_]:
        """Whether each row was left in the river when last seen."""
        return self.codes[np.arange(len(self.codes)), self.last] == SEEN

    @property
    def recovered(self) -> NDArray[np.bool_]:
        return self.last > self.first

    @property
    def tagged(self) -> NDArray[np.bool_]:
        return self.at_large | self.recovered

    def take(self, rows: NDArray[Any]) -> "Histories":
        columns = {name: getattr(self, name)[rows] for name in ("codes", "count", "female", "length")}
        return replace(self, **columns)

    def distinct(self, sex: bool = False, length: bool = False) -> "Histories":
        """Alike rows merged, after forgetting the covariates that are not asked for."""
        unknown = np.full(len(self.count), np.nan)
        kept = replace(
            self, female=self.female if sex else unknown, length=self.length if length else unknown
        )
        firsts, groups = group_rows(*kept.codes.T, kept.female, kept.length)
        return replace(kept.take(firsts), count=np.bincount(groups, self.count).astype(float))

    def tallies(self, weights: Floats | None = None) -> Tallies:
        """`weights` replaces `count`, and may have a leading axis of draws."""
        from scipy.sparse import csr_array

        weights = self.count if weights is None else weights
        size, first = self.periods, self.first
        rows, periods = np.nonzero(self.codes)
        follows = np.flatnonzero(rows[1:] == rows[:-1])

        def pairs(at: NDArray[np.intp]) -> Floats:
            cells = (np.ones(len(at)), (rows[at], periods[at] * size + periods[at + 1]))
            table = csr_array(cells, shape=(len(first), size * size))
            return (weights @ table).reshape(*weights.shape[:-1], size, size)

        new = np.arange(size) == first[:, None]
        return Tallies(
            weights @ new,
            weights @ (new & self.tagged[:, None]),
            weights @ (self.codes > 0),
            weights @ (self.codes == SEEN),
            pairs(follows[periods[follows] == first[rows[follows]]]),
            pairs(follows),
        )

    def bootstrap(
        self,
        statistic: Callable[[Floats], Floats],
        draws: int,
        rng: np.random.Generator,
        population: float | None = None,
    ) -> Floats:
        """`statistic` of each resample of whole histories; it is given weights, a row a draw.

        With `population`, that many carcasses are resampled, the never-seen ones among them, so the
        number seen varies from draw to draw as it would from survey to survey.
        """
        seen = round(self.count.sum())
        sizes = np.full(draws, seen)
        if population is not None and population > seen:
            sizes = rng.binomial(round(population), seen / round(population), draws)
        shares = self.count / self.count.sum()
        batch = max(_BATCH_CELLS // len(shares), 20)
        parts = [
            statistic(rng.multinomial(sizes[start : start + batch], shares).astype(float))
            for start in range(0, draws, batch)
        ]
        return np.concatenate(parts) if parts else np.empty(0)


def group_rows(*columns: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A row that stands for each distinct combination of the columns, and each row's group. NaNs are alike."""
    keys = np.array([np.nan_to_num(column, nan=-1) for column in columns])
    order = np.lexsort(keys)
    starts = np.ones(len(order), dtype=bool)
    starts[1:] = (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0)
    groups = np.empty_like(order)
    groups[order] = np.cumsum(starts) - 1
    return order[starts], groups
