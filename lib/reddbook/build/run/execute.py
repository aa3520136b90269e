"""One job's notebook, run under papermill."""

import json
import logging
import threading
from dataclasses import asdict
from typing import Any

import nbformat
import papermill

from reddbook.build.plan.tasks import Task
from reddbook.build.run.cache import Notebook
from reddbook.build.run.kernel import ENGINE, Kernel
from reddbook.errors import BuildError, InputError, Problem
from reddbook.exhibits.notebook import MIME
from reddbook.paths import BUNDLED, shown
from reddbook.project import Report

_HOOKS = "__import__('reddbook.build.run.in_kernel').build.run.in_kernel"
logging.getLogger("papermill").setLevel(logging.CRITICAL)


def parameters(task: Task, report: Report) -> dict[str, object]:
    job = asdict(task.job)
    return {
        # Relative to the kernel's folder, so that an executed notebook can be moved with its project.
        "report": report.name if report.project == BUNDLED else shown(report.path, report.project),
        "chapter": task.chapter,
        **{name: job[name] for name in ("river", "run", "species", "year")},
        "data_dir": report.data_dir and str(report.data_dir),
    }


def failure(task: Task, report: Report, detail: str) -> BuildError:
    return BuildError(f"{report.name}: {task.label(report)} ({task.description or 'all seasons'}) {detail}")


def _repeatable(notebook: Any) -> Notebook:
    """Without the timings, ids and counts that would make two runs of one job differ."""
    notebook.metadata["papermill"] = {"parameters": notebook.metadata["papermill"]["parameters"]}
    count = 0
    for number, cell in enumerate(notebook.cells):
        cell.metadata.pop("papermill", None)
        cell["id"] = f"cell-{number}"
        count += cell.cell_type == "code"
        for counted in (cell, *cell.get("outputs", [])):
            if counted.get("execution_count"):
                counted["execution_count"] = count
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    return json.loads(json.dumps(notebook))


def execute(task: Task, report: Report, kernel: Kernel, timeout: float) -> Notebook:
    """The executed notebook, with what it read in its metadata."""
    template = nbformat.reads(task.source, as_version=4)
    sources = [cell.source for cell in template.cells]
    template.cells.insert(
        0, nbformat.v4.new_code_cell(f"{_HOOKS}.begin({str(report.project)!r}, {task.job.species!r})")
    )
    template.cells.append(nbformat.v4.new_code_cell(f"{_HOOKS}.finish()"))
    template.metadata.pop("jupytext", None)
    clock = threading.Timer(timeout, kernel.kill)
    clock.daemon = True
    clock.start()
    try:
        if kernel.client is None:
            kernel.connect()
        notebook = papermill.execute_notebook(
            template,
            None,
            parameters(task, report),
            engine_name=ENGINE,
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            kernel=kernel,
        )
    except papermill.PapermillExecutionError as error:
        if error.ename == InputError.__name__:
            raise InputError(*(Problem("", line) for line in error.evalue.splitlines())) from None
        cell = f" in cell {sources.index(error.source) + 1}" if error.source in sources else ""
        code = "".join(f"\n    {line}" for line in error.source.splitlines())
        raise failure(task, report, f"failed{cell}: {error.ename}: {error.evalue}{code}") from None
    except (RuntimeError, TimeoutError) as error:
        if clock.finished.wait(0.2):
            detail = f"was stopped after {timeout:g} seconds. If it needs longer, raise --timeout."
            raise failure(task, report, detail) from None
        raise failure(task, report, f"lost its kernel ({error}). It may have run out of memory.") from None
    finally:
        clock.cancel()
    last = notebook.cells.pop()
    if not last.outputs or MIME not in last.outputs[-1].get("data", {}):
        raise failure(task, report, "stopped before its last cell.")
    del notebook.cells[0]
    notebook.metadata.setdefault("reddbook", {})["reads"] = last.outputs[-1]["data"][MIME]["reads"]
    return _repeatable(notebook)
