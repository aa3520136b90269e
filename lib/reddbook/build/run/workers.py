"""The threads that run jobs, each with a kernel that it keeps warm, and the programs they wait on."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from types import TracebackType

from rich.progress import MofNCompleteColumn, Progress

from reddbook.build.plan import Plan
from reddbook.build.plan.tasks import Task
from reddbook.build.request import Request
from reddbook.build.run.cache import Cache, Notebook
from reddbook.build.run.execute import execute
from reddbook.build.run.kernel import Kernel
from reddbook.errors import BuildError, InputError, Problem, collect
from reddbook.paths import BUNDLED, slug
from reddbook.project import Report

_RETIRE_MEGABYTES = 550


class Workers:
    """Shared by all the reports of one build. Leaving the `with` block ends every process it started."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.count = request.jobs or min(os.cpu_count() or 1, 8)
        self.progress = Progress(
            *Progress.get_default_columns()[:2],
            MofNCompleteColumn(),
            transient=True,
            disable=not sys.stdout.isatty(),
        )
        self._pool = ThreadPoolExecutor(self.count)
        self._kernels: dict[int, Kernel] = {}
        self._programs: list[subprocess.Popen[str]] = []
        self._lock = threading.Lock()
        self._stopped = False

    def __enter__(self) -> "Workers":
        self.progress.start()
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        with self._lock:
            self._stopped = True
            running: list[Kernel | subprocess.Popen[str]] = [*self._kernels.values(), *self._programs]
        for process in running:
            process.kill()
        self._pool.shutdown()
        for kernel in self._kernels.values():
            kernel.close()
        self.progress.stop()

    def _require_running(self) -> None:
        if self._stopped:
            raise BuildError("The build was interrupted.")

    def _retire(self) -> None:
        with self._lock:
            kernel = self._kernels.pop(threading.get_ident(), None)
        if kernel:
            kernel.close()

    def _run(self, task: Task, report: Report, cache: Cache) -> Notebook:
        # Starting a kernel and importing cost several times what a small job does, so bundled notebooks
        # take turns in one. Nothing could undo all that someone's own notebook might change, so it gets
        # a new kernel, which is then thrown away.
        shares = task.path.is_relative_to(BUNDLED / "notebooks")
        if not shares:
            self._retire()
        with self._lock:
            self._require_running()
            kernel = self._kernels.get(threading.get_ident()) or Kernel()
            self._kernels[threading.get_ident()] = kernel
        try:
            notebook = execute(task, report, kernel, self.request.timeout)
        except BaseException:
            self._retire()
            raise
        if not shares or kernel.megabytes > _RETIRE_MEGABYTES:
            self._retire()
        cache.put(task, notebook)
        return notebook

    def execute(self, plan: Plan) -> tuple[list[Notebook], int]:
        """Each task's executed notebook, and how many were run. One failure does not stop the others."""
        report = plan.report
        cache = Cache(self.request.work_folder(report.name) / "jobs", report)
        done = {task.name: None if self.request.fresh else cache.get(task) for task in plan.tasks}
        waiting = [task for task in plan.tasks if done[task.name] is None]
        bar = self.progress.add_task(
            f"{slug(report.name)}: notebooks", total=len(done), completed=len(done) - len(waiting)
        )
        with self._lock:
            self._require_running()
            futures = {self._pool.submit(self._run, task, report, cache): task for task in waiting}
        failures = []
        problems: list[Problem] = []
        for future in as_completed(futures):
            try:
                with collect(problems):
                    done[futures[future].name] = future.result()
            except BuildError as error:
                failures.append(str(error))
            self.progress.advance(bar)
        if failures:
            raise BuildError("\n".join(sorted([*failures, *map(str, problems)])))
        if problems:
            raise InputError(*problems)
        return [notebook for notebook in done.values() if notebook], len(waiting)

    def python(self, *arguments: object) -> tuple[int, str]:
        """The exit code and output of a Python program. In its own process, its memory is freed after."""
        with self._lock:
            self._require_running()
            program = subprocess.Popen(
                # -P: a file of the user's in this folder must not stand in for a module.
                [sys.executable, "-P", *map(str, arguments)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
                env=os.environ | {"PYTHONUTF8": "1", "NO_COLOR": "1"},
            )
            self._programs.append(program)
        output, _ = program.communicate()
        return program.returncode, output
