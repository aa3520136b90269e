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
_LEAST_DRAWS_IN_BATCH = 20


class Tallies(NamedTuple):
    """Counts by period, after any leading axis of draws.

    `first_recoveries[i, j]` were tagged in period i and first seen again in j. `next_sightings[i, j]`
    were seen in i and next in j, however often they had been seen before: the m-array.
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
        size, periods = rows.shape
        # The chops become one more row for each period, of unknown sex and length.
        chop_codes = CHOPPED * np.eye(periods, dtype=np.int8)
        chop_counts = broadcast(0 if chops is None else chops, periods)
        unknown = np.full(periods, np.nan)
        whole = cls(
            codes=np.vstack([rows, chop_codes]),
            count=np.append(broadcast(count, size), chop_counts),
            female=np.append(broadcast(female, size), unknown),
            length=np.append(broadcast(length, size), unknown),
            intervals=broadcast(intervals, max(periods - 1, 0)),
            subsampling=broadcast(subsampling, periods),
            **more,
        )
        return whole.take((whole.count > 0) & whole.codes.any(axis=1))

    @property
    def periods(self) -> int:
        return self.codes.shape[1]

    @property
    def first(self) -> NDArray[np.intp]:
        """The period in which each row was first seen."""
        return (self.codes > 0).argmax(axis=1)

    @property
    def last(self) -> NDArray[np.intp]:
        """The period in which each row was last seen."""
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
        return replace(
            self,
            codes=self.codes[rows],
            count=self.count[rows],
            female=self.female[rows],
            length=self.length[rows],
        )

    def distinct(self, sex: bool = False, length: bool = False) -> "Histories":
        """Alike rows merged, after forgetting the covariates that are not asked for."""
        unknown = np.full(len(self.count), np.nan)
        kept = replace(
            self, female=self.female if sex else unknown, length=self.length if length else unknown
        )
        representatives, group_of_row = group_rows(*kept.codes.T, kept.female, kept.length)
        group_counts = np.bincount(group_of_row, weights=self.count).astype(float)
        return replace(kept.take(representatives), count=group_counts)

    def tallies(self, weights: Floats | None = None) -> Tallies:
        """`weights` replaces `count`, and may have a leading axis of draws."""
        from scipy.sparse import csr_array

        weights = self.count if weights is None else weights
        periods, first = self.periods, self.first
        # Every sighting, in order of row and then of period. Two in succession of one row are a recovery.
        row, period = np.nonzero(self.codes)
        recoveries = np.flatnonzero(row[1:] == row[:-1])
        first_recoveries = recoveries[period[recoveries] == first[row[recoveries]]]

        def m_array(sightings: NDArray[np.intp]) -> Floats:
            """These sightings by their period and that of the next."""
            cell = period[sightings] * periods + period[sightings + 1]
            entries = (np.ones(len(sightings)), (row[sightings], cell))
            cells_of_row = csr_array(entries, shape=(len(self.codes), periods * periods))
            return (weights @ cells_of_row).reshape(*weights.shape[:-1], periods, periods)

        new = np.arange(periods) == first[:, None]
        return Tallies(
            new=weights @ new,
            tagged=weights @ (new & self.tagged[:, None]),
            seen=weights @ (self.codes > 0),
            released=weights @ (self.codes == SEEN),
            first_recoveries=m_array(first_recoveries),
            next_sightings=m_array(recoveries),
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
        if population is not None and population > seen:
            sample_sizes = rng.binomial(round(population), seen / round(population), draws)
        else:
            sample_sizes = np.full(draws, seen)
        shares = self.count / self.count.sum()
        batch = max(_BATCH_CELLS // len(shares), _LEAST_DRAWS_IN_BATCH)
        results = []
        for start in range(0, draws, batch):
            weights = rng.multinomial(sample_sizes[start : start + batch], shares)
            results.append(statistic(weights.astype(float)))
        return np.concatenate(results) if results else np.empty(0)


def broadcast(values: ArrayLike, size: int) -> Floats:
    """`size` values, from that many or from one for all."""
    return np.broadcast_to(np.asarray(values, dtype=float), size)


def group_rows(*columns: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A row that stands for each distinct combination of the columns, and each row's group. NaNs are alike."""
    keys = np.array([np.nan_to_num(column, nan=-1) for column in columns])
    # Once the rows are sorted, a group begins wherever one differs from the one before.
    order = np.lexsort(keys)
    begins_group = np.ones(len(order), dtype=bool)
    begins_group[1:] = (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0)
    group_of_row = np.empty_like(order)
    group_of_row[order] = np.cumsum(begins_group) - 1
    return order[begins_group], group_of_row
