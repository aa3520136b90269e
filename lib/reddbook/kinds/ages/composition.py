"""A season's escapement at age, with bootstrap draws."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.ages.collection import Collection
from reddbook.kinds.ages.readings import unvalidated_ages
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.kimura_chikuni import kimura_chikuni, resample


@dataclass(frozen=True)
class Composition:
    """By age: the `corrected` shares of the untagged fish, the `shares` of all fish, and the `fish`.

    `fish` is empty where the season has no escapement. The same draw of every age belongs together.
    """

    collection: Collection
    corrected: dict[int, Sampled]
    shares: dict[int, Sampled]
    fish: dict[int, Sampled]

    @property
    def ages(self) -> list[int]:
        return self.collection.ages

    @property
    def escapement(self) -> Sampled | None:
        return self.collection.escapement

    @property
    def commonest_age(self) -> int:
        return max(self.ages, key=lambda age: self.shares[age].value)

    @property
    def method(self) -> str:
        """As results.csv names it."""
        return "scales-as-read" if self.collection.settings.validation == "none" else "kimura-chikuni"

    @property
    def expected_reads(self) -> pd.Series:
        """The readings that the corrected shares would give. They match the real ones unless a share is 0."""
        matrix = _matrix(self.collection)
        shares = [share.value for share in self.corrected.values()]
        return pd.Series(self.collection.scales * (matrix / matrix.sum(axis=0)) @ shares, self.ages)


def _matrix(collection: Collection) -> Floats:
    """An empty column stands as read without error. No scale was read as that age, so its share is 0."""
    counts = collection.validation.to_numpy(dtype=float)
    return counts + np.diag(counts.sum(axis=0) == 0)


def _expanded_tags(collection: Collection) -> Floats:
    """Tagged fish in the whole escapement: the estimate in the first row, and a draw in each of the rest."""
    tags = collection.tags.groupby(["age_years", "factor"])["fish_count"].sum().reset_index()
    found, factor = tags["fish_count"].to_numpy(dtype=float), tags["factor"].to_numpy(dtype=float)
    rng = collection.rng("tags-missed", *collection.season.key)
    # Each tag is found with a chance of 1/f, so those missed have mean n(f-1) and variance nf(f-1).
    missed = rng.gamma(found * (factor - 1) / factor, factor, (collection.settings.draws, len(tags)))
    at_age = tags["age_years"].to_numpy()[:, None] == np.array(collection.ages)
    return np.vstack([found * factor, found + missed]) @ at_age


def _sample_shares(collection: Collection) -> tuple[Floats, Floats]:
    """The corrected shares of the untagged fish, and the shares of the whole sample. Rows are as for the tags."""
    settings = collection.settings

    def with_draws(counts: Floats, *scope: object) -> Floats:
        return np.concatenate([counts[None], resample(counts, settings.draws, collection.rng(*scope))])

    known_age = np.zeros(len(collection.ages), dtype=int)
    if settings.known_age_fish == "random-sample":
        known_age = collection.sampled_known.to_numpy()
    # Seeded by the lender and by the matrix's counts: those who share scales or a matrix share their errors.
    matrix = _matrix(collection)
    matrices = with_draws(matrix, "validation", matrix.tolist())
    sample = with_draws(np.r_[collection.reads, known_age], "scale-reads", *collection.source.key)
    reads, known = np.hsplit(sample, 2)
    corrected = kimura_chikuni(reads, matrices)
    fish = np.nan_to_num(corrected) * reads.sum(axis=1, keepdims=True) + known
    return corrected, fish / sample.sum(axis=1, keepdims=True)


def estimate(collection: Collection) -> Composition:
    """Corrects the readings, applies them to the untagged fish and adds the tagged fish back."""
    if collection.settings.validation != "none" and (empty := unvalidated_ages(collection)):
        raise NoEstimateError(f"no validation scale is of known age {empty[0]}")

    def by_age(values: Floats) -> dict[int, Sampled]:
        columns = zip(collection.ages, values.T, strict=True)
        return {age: Sampled(float(column[0]), column[1:]) for age, column in columns}

    corrected, shares = _sample_shares(collection)
    if collection.escapement is None:
        return Composition(collection, by_age(corrected), by_age(shares), fish={})
    total = np.r_[collection.escapement.value, collection.escapement.draws][:, None]
    tagged = _expanded_tags(collection)
    # Where the tags outnumber the escapement, as they may in a draw, they are the whole of it.
    tagged_shares = ratio(tagged, np.fmax(total, tagged.sum(axis=1, keepdims=True)), undefined=0.0)
    shares = tagged_shares + np.maximum(1 - tagged_shares.sum(axis=1, keepdims=True), 0) * shares
    return Composition(collection, by_age(corrected), by_age(shares), fish=by_age(shares * total))


def with_grilse(results: list[Composition]) -> list[Composition]:
    """Those whose escapement is split by size."""
    return [result for result in results if np.isfinite(result.collection.grilse)]


def total_fish(results: list[Composition], ages: list[int]) -> Sampled:
    """The fish of these ages in these seasons. Draws are added one by one, so shared errors stay shared."""
    parts = [result.fish[age] for result in results for age in ages if age in result.fish]
    none = np.zeros(results[0].collection.settings.draws)
    return Sampled(sum((part.value for part in parts), 0.0), sum((part.draws for part in parts), none))
