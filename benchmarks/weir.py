"""A simulated season with ten earlier years against the start of its notebook, and at ten times the rows."""

import tempfile
from itertools import product
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
from measure import run_python

from reddbook.methods.simulators.weir import simulate_hours
from reddbook.paths import BUNDLED

PARAMS = """
format: 2
title: Benchmark
simulated: true
chapters:
  - {kind: weir, data: {counts: counts.csv, outages: outages.csv}, settings: {draws: 1000}}
"""
# In a new process, so that the estimate pays for whatever it is first to import, as a notebook's does.
ESTIMATE = """
import sys, time
exec(sys.argv[1])
start = time.process_time()
chapter = open_chapter("season.yml")
passage = weir.estimate(weir.load_season(chapter, None, None, 2023))
assert passage.total.passage.variance > 0 and len(passage.curve_years) == 10
print(time.process_time() - start)
from reddbook.project.checks import chapter_problems
assert not chapter_problems(chapter)
print(time.process_time() - start)
"""
# A kernel, and the imports of the season notebook's first cell.
START = """
import sys, time, psutil
from jupyter_client.manager import start_new_kernel
start = time.process_time()
manager, client = start_new_kernel()
assert client.execute_interactive(sys.argv[1])["content"]["status"] == "ok"
print(time.process_time() - start + sum(psutil.Process(manager.provisioner.pid).cpu_times()[:2]))
manager.shutdown_kernel(now=True)
"""


def write_seasons(folder: Path, step: str, ladders: int) -> int:
    """Eleven seasons of 150 days, each with an outage every ten days. The last is cut short."""
    rng, counts, outages = np.random.default_rng(1), [], []
    for year, ladder in product(range(2013, 2024), range(ladders)):
        hours = pd.date_range(f"{year}-07-01", periods=24 * 150, freq="h")
        fish = (
            pd.Series(simulate_hours(10_000, 150, rng), hours)[: 24 * 95 if year == 2023 else None]
            .resample(step)
            .sum()
        )
        counts.append(pd.DataFrame({"ladder": f"L{ladder}", "date": fish.index, "count": fish}))
        starts = np.arange(200, 24 * 90, 240)
        ends = starts + rng.integers(3, 60, len(starts))
        outages.append(pd.DataFrame({"ladder": f"L{ladder}", "start": hours[starts], "end": hours[ends]}))
    pd.concat(counts).to_csv(folder / "counts.csv", index=False)
    pd.concat(outages).to_csv(folder / "outages.csv", index=False)
    (folder / "season.yml").write_text(PARAMS, encoding="utf-8")
    return sum(map(len, counts))


def main() -> None:
    imports = nbformat.read(BUNDLED / "notebooks" / "weir" / "season.ipynb", 4).cells[1].source
    start = min(float(run_python("-c", START, imports).output) for _ in range(3))
    print(f"Starting the notebook: {start:.2f} CPU s")
    times = []
    with tempfile.TemporaryDirectory() as name:
        for step, ladders in (("D", 1), ("h", 1), ("h", 10)):
            rows = write_seasons(Path(name), step, ladders)
            runs = [run_python("-c", ESTIMATE, imports, folder=Path(name)) for _ in range(3)]
            estimated, checked = np.min([[float(x) for x in run.output.split()] for run in runs], axis=0)
            times.append(estimated)
            print(
                f"{rows:,} rows, read and estimated: {estimated:.2f} CPU s ({estimated / start:.2f} of the start);",
                f"with the checks {checked:.2f} ({checked / start:.2f}); peak {max(run.peak_megabytes for run in runs):.0f} MB",
            )
    print(f"Ten times the rows: {times[2] / times[1]:.1f} times the time")


if __name__ == "__main__":
    main()
