"""Hide days and hours that were really counted, fill them, and compare with what was counted.

Usage: python benchmarks/weir_holdout.py DATA_DIR, where DATA_DIR holds field/yuba-vaki and field/scott-video.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.kinds import open_chapter, weir
from reddbook.kinds.weir.filling import fill
from reddbook.kinds.weir.outage_notes import outage_notes
from reddbook.kinds.weir.season import Ladder

PARAMS = Path(__file__).resolve().parents[1] / "tests" / "params"
STATIONS = {"yuba-vaki": ("Yuba", range(2004, 2009)), "scott-video": ("Scott", (2014, 2018))}
# Each design: the unit, how many gaps, and the length of each.
DESIGNS = {
    "6 hours": ("hours", 1, 6),
    "12 hours": ("hours", 1, 12),
    "1 day": ("days", 1, 1),
    "10 single days": ("days", 10, 1),
    "3 days": ("days", 1, 3),
    "7 days": ("days", 1, 7),
    "14 days": ("days", 1, 14),
    "28 days": ("days", 1, 28),
}
TRIALS, DRAWS = 40, 1000


def hide(ladder: Ladder, unit: str, slots: np.ndarray) -> Ladder:
    frame = getattr(ladder, unit).copy()
    frame.loc[frame.index[slots], ["count", "working", "missed"]] = [0, 0, 1]
    if unit == "days":
        return replace(ladder, days=frame, hours=None)
    days = frame.resample("D").agg({"count": "sum", "working": "mean", "missed": "mean"})
    return replace(ladder, days=days, hours=frame)


def trials(
    ladder: Ladder, doubtful: pd.Series, design: str, rng: np.random.Generator
) -> Iterator[list[float]]:
    """Gaps begin among the middle 95% of the fish, where filling matters, and cover only fully counted time."""
    unit, gaps, length = DESIGNS[design]
    frame = getattr(ladder, unit)
    if frame is None:
        return
    count, working = frame["count"].to_numpy(), frame["working"].to_numpy()
    sound = (working == 1) & ~frame.index.normalize().isin(doubtful)
    share = count.cumsum() / count.sum()
    starts = [
        at
        for at in range(1, len(count) - length)
        if sound[at : at + length].all() and 0.025 < share[at] < 0.975
    ]
    for _ in range(TRIALS if len(starts) >= 2 * gaps else 0):
        slots = np.concatenate([np.arange(at, at + length) for at in rng.choice(starts, gaps, replace=False)])
        hidden = hide(ladder, unit, slots)
        filled = (
            fill(hidden, DRAWS, rng).total(ladder.days.index.isin(frame.index[slots].normalize())).estimate()
        )
        left = np.flatnonzero(getattr(hidden, unit)["working"] > 0)
        line = np.interp(slots, left, count[left] / working[left]).sum()
        # Fish are whole, so the limits are compared as the report prints them.
        yield [
            count[slots].sum(),
            filled.value,
            line,
            round(filled.lower) <= count[slots].sum() <= round(filled.upper),
        ]


def main(data_dir: str) -> None:
    rng, rows = np.random.default_rng(1), []
    for params, (river, years) in STATIONS.items():
        chapter = open_chapter(PARAMS / f"{params}.yml", data_dir=data_dir)
        for year in years:
            season = weir.load_season(chapter, None, None, year)
            noted = outage_notes(season)["time"].dt.normalize()
            doubtful = pd.concat([noted, noted + pd.Timedelta(days=1)])
            for ladder in season.ladders:
                for design in DESIGNS:
                    name = f"{river} {ladder.name}".strip()
                    rows += [[name, design, *trial] for trial in trials(ladder, doubtful, design, rng)]
    frame = pd.DataFrame(rows, columns=["station", "hidden", "true", "model", "line", "covered"])
    print("| Station | Hidden | Trials | Bias: ours | Bias: line | Error: ours | Error: line | Coverage |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    frame["hidden"] = pd.Categorical(frame["hidden"], list(DESIGNS))
    for (station, design), own in frame.groupby(["station", "hidden"]):
        errors = own[["model", "line"]].sub(own["true"], axis=0) / own["true"].sum()
        cells = [*(f"{x:+.0%}" for x in errors.sum()), *(f"{x:.0%}" for x in errors.abs().sum())]
        print(f"| {station} | {design} | {len(own)} | {' | '.join(cells)} | {own['covered'].mean():.0%} |")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
