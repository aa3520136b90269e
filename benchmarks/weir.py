"""A simulated season of hourly counts against the start of its notebook, and at ten times the rows."""

import tempfile
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
from measure import run_python

from reddbook.methods.simulators.weir import simulate_hours
from reddbook.paths import BUNDLED

PARAMS = """
format: 1
title: Benchmark
simulated: true
chapters:
  - {kind: weir, data: {counts: counts.csv, outages: outages.csv}, settings: {draws: 1000}}
"""
# In a new process, so that the first estimate pays for importing statsmodels, as a notebook's does.
ESTIMATE = """
import time
from reddbook.kinds import open_chapter, weir
from reddbook.project.checks import chapter_problems
for _ in range(2):
    start = time.process_time()
    chapter = open_chapter("season.yml")
    assert not chapter_problems(chapter)
    assert weir.estimate(weir.load_season(chapter, None, None, 2023)).total.passage.variance > 0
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


def write_season(folder: Path, days: int, ladders: int) -> int:
    rng, hours = np.random.default_rng(1), pd.date_range("2023-01-01", periods=24 * days, freq="h")
    counts, outages = [], []
    for ladder in range(ladders):
        counts.append(
            pd.DataFrame({"ladder": f"L{ladder}", "date": hours, "count": simulate_hours(10_000, days, rng)})
        )
        starts = np.arange(200, len(hours) - 100, 240)
        ends = starts + rng.integers(3, 72, len(starts))
        outages.append(pd.DataFrame({"ladder": f"L{ladder}", "start": hours[starts], "end": hours[ends]}))
    pd.concat(counts).to_csv(folder / "counts.csv", index=False)
    pd.concat(outages).to_csv(folder / "outages.csv", index=False)
    (folder / "season.yml").write_text(PARAMS, encoding="utf-8")
    return len(hours) * ladders


def main() -> None:
    imports = nbformat.read(BUNDLED / "notebooks" / "weir" / "season.ipynb", 4).cells[1].source
    start = min(float(run_python("-c", START, imports).output) for _ in range(3))
    print(f"Starting the notebook: {start:.2f} CPU s")
    times = []
    with tempfile.TemporaryDirectory() as name:
        for ladders in (1, 10):
            rows = write_season(Path(name), 365, ladders)
            runs = [run_python("-c", ESTIMATE, folder=Path(name)) for _ in range(3)]
            first, again = np.min([[float(x) for x in run.output.split()] for run in runs], axis=0)
            times.append(again)
            print(
                f"{rows:,} rows, read, checked and estimated: {first:.2f} CPU s with imports ({first / start:.2f} of the start),",
                f"{again:.2f} without ({again / start:.2f}); peak {max(run.peak_megabytes for run in runs):.0f} MB",
            )
    print(f"Ten times the rows: {times[1] / times[0]:.1f} times the time, imports aside")


if __name__ == "__main__":
    main()
