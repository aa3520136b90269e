"""Running a plan's notebooks under papermill, side by side."""

import json
import logging
import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict

import nbformat
import papermill
from rich.progress import MofNCompleteColumn, Progress

from reddbook.build.cache import Cache, Notebook
from reddbook.build.kernel import kernel_manager
from reddbook.build.plan import Plan, Task
from reddbook.build.request import Request
from reddbook.errors import BuildError
from reddbook.exhibits.notebook import MIME
from reddbook.kinds import Report
from reddbook.paths import BUNDLED, shown

_REPORT_READS = (
    "import reddbook.kinds.chapter as _c, reddbook.exhibits.notebook as _n; _n.emit(dict(_c.READS))"
)


def _parameters(task: Task, report: Report) -> dict[str, object]:
    job = asdict(task.job)
    return {
        # Relative to the kernel's folder, so that an executed notebook holds no path of this computer.
        "report": report.name if report.project == BUNDLED else shown(report.path, report.project),
        "chapter": task.chapter,
        **{name: job[name] for name in ("river", "run", "year")},
        "data_dir": report.data_dir and str(report.data_dir),
    }


def _failure(task: Task, report: Report, detail: str) -> BuildError:
    notebook = shown(task.path, report.project if task.path.is_relative_to(report.project) else BUNDLED)
    return BuildError(f"{report.name}: {notebook} ({task.description or 'all seasons'}) {detail}")


def execute(task: Task, report: Report) -> Notebook:
    """The executed notebook, with what it read in its metadata."""
    template = nbformat.reads(task.source, as_version=4)
    positions = {cell.get("id"): number for number, cell in enumerate(template.cells, 1)}
    template.cells.append(nbformat.v4.new_code_cell(_REPORT_READS))
    template.metadata.pop("jupytext", None)
    try:
        notebook = papermill.execute_notebook(
            template,
            None,
            _parameters(task, report),
            kernel_name="python3",
            language="python",
            kernel_manager_class=kernel_manager(report.project),
            progress_bar=False,
            request_save_on_cell_execute=False,
            record_timing=False,
        )
    except papermill.PapermillExecutionError as error:
        cells = [number for number, cell in enumerate(template.cells, 1) if cell.source == error.source]
        number = cells[0] if cells else len(positions)
        code = "".join(f"\n    {line}" for line in error.source.splitlines())
        raise _failure(
            task, report, f"failed in cell {number}: {error.ename}: {error.evalue}{code}"
        ) from None
    except (RuntimeError, TimeoutError) as error:
        raise _failure(task, report, f"lost its kernel: {error}") from None
    reads = notebook.cells.pop().outputs[-1]["data"][MIME]
    notebook.metadata["reddbook"] = {"reads": reads}
    # Timings and random cell ids would make two runs of the same job differ.
    notebook.metadata["papermill"] = {"parameters": notebook.metadata["papermill"]["parameters"]}
    for number, cell in enumerate(notebook.cells):
        cell.metadata.pop("papermill", None)
        cell["id"] = f"cell-{number}"
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    return json.loads(json.dumps(notebook))


def execute_plan(plan: Plan, request: Request, progress: Progress) -> tuple[list[Notebook], int]:
    """Each task's executed notebook, and how many were run. One failure does not stop the others."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    cache = Cache(request.work_folder(plan.report.name) / "jobs", plan.report)
    done = {task.name: found for task in plan.tasks if not request.fresh and (found := cache.get(task))}
    waiting = [task for task in plan.tasks if task.name not in done]

    def run(task: Task) -> None:
        done[task.name] = execute(task, plan.report)
        cache.put(task, done[task.name])

    bar = progress.add_task("notebooks", total=len(plan.tasks), completed=len(done))
    failures = []
    pool = ThreadPoolExecutor(request.jobs or min(os.cpu_count() or 1, 8))
    try:
        for future in as_completed([pool.submit(run, task) for task in waiting]):
            try:
                future.result()
            except BuildError as error:
                failures.append(str(error))
            progress.advance(bar)
    finally:
        pool.shutdown(cancel_futures=True)
    if failures:
        raise BuildError("\n".join(sorted(failures)))
    return [done[task.name] for task in plan.tasks], len(waiting)


def progress_bars() -> Progress:
    return Progress(*Progress.get_default_columns()[:2], MofNCompleteColumn(), transient=True)
