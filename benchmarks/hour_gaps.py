"""Hide hours that were really counted, fill them from the hours nearby, and compare with what was counted.

Usage: python benchmarks/hour_gaps.py DATA_DIR, where DATA_DIR holds field/scott-video.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.kinds import open_chapter, weir
from reddbook.kinds.weir.outage_notes import outage_notes

PARAMS = Path(__file__).resolve().parents[1] / "tests" / "params" / "scott-video.yml"
TRIALS = 100


def trials(season: weir.Season, length: int, rng: np.random.Generator) -> Iterator[list[float]]:
    """Gaps begin among the middle 95% of the fish, and keep clear of the days on which an outage was noted."""
    (ladder,) = season.ladders
    assert ladder.hours is not None
    count, noted = ladder.hours["count"].to_numpy(), outage_notes(season)["time"].dt.normalize()
    sound = ~ladder.hours.index.normalize().isin([*noted, *(noted + pd.Timedelta(days=1))])
    share = count.cumsum() / count.sum()
    starts = [
        at for at in range(len(count) - length) if sound[at : at + length].all() and 0.025 < share[at] < 0.975
    ]
    for at in rng.choice(starts, TRIALS):
        hours = ladder.hours.copy()
        hours.loc[hours.index[at : at + length], ["count", "working", "missed"]] = [0, 0, 1]
        days = ladder.days.assign(
            **hours.resample("D").agg({"count": "sum", "working": "mean", "missed": "mean"})
        )
        filled = weir.estimate(
            replace(season, ladders=[replace(ladder, days=days, hours=hours)])
        ).total.filled
        left = np.flatnonzero(hours["working"] > 0)
        line, true = np.interp(range(at, at + length), left, count[left]).sum(), count[at : at + length].sum()
        # Fish are whole, so the limits are compared as the report prints them.
        lower, upper = np.round(np.nan_to_num([filled.lower, filled.upper], nan=filled.value))
        yield [true, filled.value, line, lower <= true <= upper]


def main(data_dir: str) -> None:
    rng, chapter = np.random.default_rng(1), open_chapter(PARAMS, data_dir=data_dir)
    seasons = [weir.load_season(chapter, None, None, year) for year in (2014, 2018)]
    print("| Hidden | Trials | Ours: bias / error / coverage | Line: bias / error |\n|---|--:|--:|--:|")
    for length in (6, 12):
        true, ours, line, covered = np.array(
            [trial for each in seasons for trial in trials(each, length, rng)]
        ).T
        scores = [
            f"{100 * (each - true).sum() / true.sum():+.0f} / {100 * abs(each - true).sum() / true.sum():.0f}"
            for each in (ours, line)
        ]
        print(f"| {length} hours | {len(true)} | {scores[0]} / {100 * covered.mean():.0f} | {scores[1]} |")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
