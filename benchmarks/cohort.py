"""Speed and memory of the cohort reconstruction.

python benchmarks/cohort.py DATA_DIR    (the folder that holds winter-run)
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import cpu_seconds, run_python

from reddbook.kinds import cohort, open_chapter
from reddbook.kinds.cohort.reconstruction import reconstruct_stock
from reddbook.kinds.starter import new_project

DRAWS, BASELINE_DRAWS = 1000, 100
RECOVERIES = (250_000, 1_000_000)
# A download from RMIS has 53 columns, and about 250 characters a row.
COLUMNS, FILLER = 53, ("CDFW", "", "20060711", "1", "", "6FCSASAF", "5000")


def winter_run(data_dir: str) -> None:
    stock = cohort.load_stock(open_chapter("winter-run", data_dir=data_dir))
    together = cpu_seconds(lambda: reconstruct_stock(stock, DRAWS), repeats=3)
    apart = cpu_seconds(lambda: [reconstruct_stock(stock, 1) for _ in range(BASELINE_DRAWS)])
    apart *= DRAWS / BASELINE_DRAWS
    print(
        f"Winter run, {DRAWS:,} draws, both sexes: {together:.2f} s, {apart / together:.0f} times faster than"
    )
    print(f"  one call a draw ({apart:.1f} s, scaled from {BASELINE_DRAWS} calls)", end="")


def whole_analysis(params: str) -> None:
    print(cpu_seconds(lambda: cohort.estimate(cohort.load_stock(open_chapter(params)))))


def many_recoveries(folder: Path) -> None:
    """The simulated stock's recoveries, resampled to each size and padded to the width of a real download."""
    params = new_project(folder, "cohort")
    path = folder / "data" / "simulated_recoveries.csv"
    few, rng, seconds = pd.read_csv(path, dtype=str), np.random.default_rng(1), []
    for count in RECOVERIES:
        many = few.sample(count, replace=True, random_state=rng).assign(recovery_id=np.arange(count))
        filler = {f"unused_{at}": FILLER[at % len(FILLER)] for at in range(COLUMNS - many.shape[1])}
        many.assign(**filler).to_csv(path, index=False)
        run = run_python(__file__, "--analyze", params)
        seconds.append(float(run.output))
        size = path.stat().st_size / 1e6
        print(
            f"{count:,} recoveries ({size:.0f} MB), read and analyzed: {seconds[-1]:.1f} s, peak {run.peak_megabytes:.0f} MB"
        )
    print(
        f"{RECOVERIES[1] // RECOVERIES[0]} times the recoveries took {seconds[1] / seconds[0]:.1f} times as long"
    )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--winter-run", data_dir]:
            winter_run(data_dir)
        case ["--analyze", params]:
            whole_analysis(params)
        case [data_dir]:
            run = run_python(__file__, "--winter-run", data_dir)
            print(f"{run.output}; peak {run.peak_megabytes:.0f} MB")
            with tempfile.TemporaryDirectory() as scratch:
                many_recoveries(Path(scratch) / "stock")
        case _:
            sys.exit(__doc__)
