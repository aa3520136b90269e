"""1,000 bootstrap draws for each of the 15 Central Valley collections, against loops over the draws.

The loops are timed on the first SUBSET draws of each collection and scaled up.
"""

import sys

import numpy as np
from measure import cpu_seconds, run_python

from reddbook.kinds import ages, open_chapter
from reddbook.methods.kimura_chikuni import kimura_chikuni, resample

DRAWS, SUBSET = 1000, 100


def collections() -> list[ages.Collection]:
    chapter = open_chapter("central-valley-ages")
    found = [ages.load_collection(chapter, *season) for season in ages.seasons(chapter)]
    return [collection for collection in found if collection and not collection.borrowed]


def one_draw(reads: np.ndarray, validation: np.ndarray) -> np.ndarray:
    """The iteration as one would write it for a single sample, until no share moves by 1e-9."""
    matrix = validation / validation.sum(axis=0)
    used = (reads > 0) & matrix.any(axis=1)
    rows, read = matrix[used], reads[used] / reads[used].sum()
    shares = np.full(len(reads), 1 / len(reads))
    while True:
        updated = shares * ((read / (rows @ shares)) @ rows)
        if np.abs(updated - shares).max() < 1e-9:
            return (updated * reads[used].sum() + reads * ~used) / reads.sum()
        shares = updated


def main() -> None:
    own, rng = collections(), np.random.default_rng(1)
    assert len(own) == 15 and all(collection.settings.draws == DRAWS for collection in own)
    samples = [
        sample
        for each in own
        for sample in zip(
            resample(each.reads, SUBSET, rng), resample(each.validation, SUBSET, rng), strict=True
        )
    ]
    looped: list[np.ndarray] = []
    ours = cpu_seconds(lambda: [ages.estimate(collection) for collection in own], repeats=5)
    iteration = cpu_seconds(lambda: looped.extend(one_draw(*sample) for sample in samples)) * DRAWS / SUBSET
    solver = cpu_seconds(lambda: [kimura_chikuni(*sample) for sample in samples]) * DRAWS / SUBSET
    reads, matrices = map(np.array, zip(*samples, strict=True))
    gaps = np.abs(kimura_chikuni(reads, matrices) - looped).max(axis=1)
    print(f"All draws at once, with resampling and tags: {ours:.2f} CPU s")
    print(f"A loop that iterates each draw: {iteration:.1f} CPU s, {iteration / ours:.0f} times as long")
    print(f"A loop over our own solver: {solver:.1f} CPU s, {solver / ours:.0f} times as long")
    print(
        f"Difference from the iteration: median {np.median(gaps):.0e}; over 1e-4 in {np.mean(gaps > 1e-4):.1%} of draws"
    )
    print(f"Peak memory: {run_python(__file__, 'once').peak_megabytes:.0f} MB")


if __name__ == "__main__":
    if sys.argv[1:]:
        results = [ages.estimate(collection) for collection in collections()]
    else:
        main()
