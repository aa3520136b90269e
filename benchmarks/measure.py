"""What the benchmarks share. Each prints ratios to a baseline measured in the same run."""

import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

_PROGRAMS = {
    "ipykernel": "kernel",
    "jupyter_book": "html",
    "pandoc": "pandoc",
    "typeset": "typst",
    ".pdf": "pdf",
    ".docx": "docx",
}


class Run(NamedTuple):
    seconds: float
    peak_megabytes: float  # of the largest single process
    output: str
    peaks: dict[str, float]  # by program


def run_python(*arguments: object, folder: Path | None = None) -> Run:
    start, peaks = time.perf_counter(), {"main": 0.0}
    process = psutil.Popen(
        [sys.executable, *map(str, arguments)], cwd=folder, stdout=subprocess.PIPE, text=True
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            for each in [process, *process.children(recursive=True)]:
                command = " ".join(each.cmdline())
                program = next((name for word, name in _PROGRAMS.items() if word in command), "main")
                peaks[program] = max(peaks.get(program, 0), each.memory_info().rss / 1e6)
        time.sleep(0.05)
    if process.returncode:
        sys.exit(f"{arguments} failed")
    return Run(time.perf_counter() - start, max(peaks.values()), process.stdout.read().strip(), peaks)


def cpu_seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The least CPU time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
