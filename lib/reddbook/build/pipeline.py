"""One report, from its plan to its published folder."""

import errno
import json
import shutil
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from reddbook.build.book.contents import compose
from reddbook.build.book.html import build_html
from reddbook.build.book.source import write_source
from reddbook.build.disk import SCRATCH, discard, move_folder, new_scratch, remove_file
from reddbook.build.long_paths import require_room
from reddbook.build.output.exports import write_exports, write_workbook
from reddbook.build.output.last_build import RECORD, current_formats, record_build
from reddbook.build.output.notebooks import write_notebooks
from reddbook.build.output.publish import publish, recover
from reddbook.build.plan import Plan
from reddbook.build.run.workers import Workers
from reddbook.errors import BuildError, InputError
from reddbook.paths import slug

_FULL_BYTES = 2_000_000


@contextmanager
def _timed(stage: str, seconds: dict[str, float]) -> Iterator[None]:
    start = time.perf_counter()
    yield
    seconds[stage] = time.perf_counter() - start


def _write_print_options(plan: Plan, scratch: Path) -> None:
    params = plan.report.params
    print_options = params.model_dump(include={"title", "authors", "paper", "simulated"})
    print_options["word_reference"] = plan.word_reference and str(plan.word_reference)
    (scratch / "print-options.json").write_text(json.dumps(print_options), encoding="utf-8")


def _stage_book(
    plan: Plan, workers: Workers, scratch: Path, formats: set[str], seconds: dict[str, float]
) -> int:
    """Writes the whole book into `scratch/stage`. Returns how many notebooks were run."""
    name, stage, site = plan.report.name, scratch / "stage", scratch / "html"
    with _timed("notebooks", seconds):
        notebooks, ran = workers.execute(plan)
    bar = workers.progress.add_task(f"{slug(name)}: book", total=len(formats | {"html"}))
    with _timed("pages", seconds):
        contents = compose(plan, notebooks)
        named = [*(page.name for page in contents.pages), *(exhibit["id"] for exhibit in contents.exhibits)]
        require_room(
            scratch.parent, [*named, *(image for page in plan.pages.values() for image in page.images)]
        )
        write_exports(stage, plan, contents)
        origins = write_source(scratch / "source", plan, contents)
        _write_print_options(plan, scratch)
    with _timed("html", seconds):
        numbers = build_html(scratch / "source", site, origins, workers)
    workers.progress.advance(bar)

    def print_as(extension: str) -> None:
        with _timed(extension, seconds):
            code, output = workers.python(
                "-m", "reddbook.build.printing", site, stage / f"{name}.{extension}"
            )
        if code:
            raise BuildError(f"{name}: the {extension} file could not be written. {output[-3000:]}")
        workers.progress.advance(bar)

    with ThreadPoolExecutor(workers.count) as pool:
        printing = [pool.submit(print_as, extension) for extension in sorted(formats - {"html"})]
        with _timed("workbook", seconds):
            write_workbook(stage, contents, numbers)
            write_notebooks(stage / "notebooks", plan, contents, notebooks, numbers)
        for future in printing:
            future.result()
    if "html" in formats:
        # Copies, so that the html folder can be published by itself.
        for folder in ("notebooks", "tables"):
            shutil.copytree(stage / folder, site / folder)
        move_folder(site, stage / "html")
    return ran


def build_report(plan: Plan, workers: Workers) -> None:
    name, request = plan.report.name, workers.request
    work, book = request.work_folder(name), request.book_folder(name)
    require_room(work, [name, *(task.name for task in plan.tasks)])
    work.mkdir(parents=True, exist_ok=True)
    lock = FileLock(work / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise BuildError(f"{name}: another build is writing to {book}. Wait for it to finish.") from None
    try:
        recover(book, work)
        # A new name each time: a program left over from a killed build may still write to the old one.
        scratch = new_scratch(work)
        # Asking for one more format keeps the others, as long as they still say the same.
        formats = set(request.formats) | current_formats(plan.report.path, request)
        seconds: dict[str, float] = {}
        ran = _stage_book(plan, workers, scratch, formats, seconds)
        (work / "seconds.json").write_text(json.dumps(seconds), encoding="utf-8")
        remove_file(work / RECORD)
        for kept in publish(scratch / "stage", book, work):
            print(f"{name}: a file that reddbook did not write was in the way; it is kept as {kept}")
        record_build(work, plan.digest, formats, plan.report.lookups, plan.review.lines())
    except (BuildError, InputError):
        # Sphinx, pandoc and Typst each report a full disk as some other failure.
        if shutil.disk_usage(work).free < _FULL_BYTES:
            raise OSError(errno.ENOSPC, "No space left on device", str(request.out)) from None
        raise
    finally:
        for leftover in work.glob(f"{SCRATCH}*"):
            discard(leftover)
        lock.release()
    print(f"{name}: ran {ran} of {len(plan.tasks)} notebooks; wrote {request.out / name}")
