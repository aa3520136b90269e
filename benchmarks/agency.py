"""A simulated agency's batch, against a plain papermill loop over the same notebooks.

python benchmarks/agency.py [RIVERS]     # 20 rivers by 10 years unless told otherwise
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from measure import run_python

from reddbook.build.plan import Task, make_plan
from reddbook.build.request import Request
from reddbook.build.run.execute import parameters
from reddbook.exhibits.notebook import MIME

WORKERS = min(os.cpu_count() or 1, 8)
PARAMS = """format: 1
title: Simulated agency
simulated: true
run: fall
chapters:
  - kind: carcass
    data: {weekly_counts: weekly.csv, recoveries: recoveries.csv}
"""


def simulate(project: Path, rivers: int) -> Path:
    rng = np.random.default_rng(1)
    weekly = ["river,year,survey_week,captured_count,tagged_count"]
    recoveries = ["river,year,tag_week,recovery_week,recovered_count"]
    for season in (
        f"Simulated Creek {river},{year}" for river in range(1, rivers + 1) for year in range(2011, 2021)
    ):
        for week, mean in enumerate([40, 150, 400, 600, 400, 150, 40], 1):
            captured = rng.poisson(mean)
            tagged = rng.binomial(captured, 0.5 * (week < 7))
            weekly.append(f"{season},{week},{captured},{tagged}")
            found = rng.multinomial(tagged, [0.4, 0.1, 0.5])
            recoveries += [
                f"{season},{week},{week + gap},{found[gap - 1]}" for gap in (1, 2) if week + gap <= 7
            ]
    project.mkdir()
    for name, text in (
        ("weekly.csv", "\n".join(weekly)),
        ("recoveries.csv", "\n".join(recoveries)),
        ("agency.yml", PARAMS),
    ):
        (project / name).write_text(text, encoding="utf-8")
    return project / "agency.yml"


def exhibits(notebook: Path) -> list[object]:
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    return [
        output["data"][MIME]
        for cell in cells
        for output in cell.get("outputs", [])
        if MIME in output.get("data", {})
    ]


def plain_papermill(params: Path) -> float:
    """Seconds, with each worker calling papermill in one process. Stops if any result differs from the build's."""
    plan = make_plan(params, Request())
    loop = "import json, sys, papermill\nfor job in json.load(sys.stdin): papermill.execute_notebook(*job, progress_bar=False)"

    def work(tasks: list[Task]) -> None:
        jobs = [[str(task.path), f"{task.name}.ipynb", parameters(task, plan.report)] for task in tasks]
        command = [sys.executable, "-c", loop]
        subprocess.run(
            command, input=json.dumps(jobs), text=True, cwd=params.parent, check=True, capture_output=True
        )

    start = time.perf_counter()
    with ThreadPoolExecutor(WORKERS) as pool:
        list(pool.map(work, [plan.tasks[worker::WORKERS] for worker in range(WORKERS)]))
    seconds = time.perf_counter() - start
    for built in (params.parent / "_build" / "agency" / "notebooks").iterdir():
        if exhibits(built) != exhibits(params.parent / built.name):
            sys.exit(f"{built.name} differs from plain papermill's")
    return seconds


def build(params: Path) -> dict[str, float]:
    run = run_python("-m", "reddbook", "build", params, "--jobs", WORKERS, folder=params.parent)
    stages = json.loads((params.parent / "_build" / ".reddbook" / "agency" / "seconds.json").read_bytes())
    jobs = len(list((params.parent / "_build" / "agency" / "notebooks").iterdir()))
    print(
        f"{jobs} jobs: {run.seconds:.0f} s, {run.seconds / jobs:.2f} s a job, {stages['notebooks'] / jobs:.2f} in its notebook"
    )
    print(
        "  shares:",
        ", ".join(f"{stage} {seconds / sum(stages.values()):.0%}" for stage, seconds in stages.items()),
    )
    print("  peak MB:", ", ".join(f"{program} {megabytes:.0f}" for program, megabytes in run.peaks.items()))
    return stages


def main(rivers: int = 20) -> None:
    with tempfile.TemporaryDirectory() as folder:
        build(simulate(Path(folder, "tenth"), max(rivers // 10, 1)))
        params = simulate(Path(folder, "whole"), rivers)
        ours, theirs = build(params)["notebooks"], plain_papermill(params)
    print(
        f"notebooks: {ours:.0f} s against {theirs:.0f} s, {theirs / ours:.1f} times faster, with identical results"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
