"""One report, from its plan to its published folder."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from filelock import FileLock, Timeout

from reddbook.build.book.html import build_html
from reddbook.build.book.source import write_source
from reddbook.build.execute import execute_plan, progress_bars
from reddbook.build.exports import write_exports, write_workbook
from reddbook.build.manuscript import compose
from reddbook.build.plan import Plan
from reddbook.build.printing.pdf import write_pdf
from reddbook.build.printing.word import write_word
from reddbook.build.publish import publish, recover
from reddbook.build.request import Request
from reddbook.build.stamp import current_formats, write_stamp
from reddbook.errors import BuildError

_PRINTERS = {"pdf": write_pdf, "docx": write_word}


def _stage_book(plan: Plan, request: Request, scratch: Path, formats: set[str]) -> int:
    """Writes the whole book into `scratch/stage`. Returns how many notebooks were run."""
    name, stage, site = plan.report.name, scratch / "stage", scratch / "html"
    with progress_bars() as progress:
        notebooks, ran = execute_plan(plan, request, progress)
        bar = progress.add_task("book", total=1 + len(formats & set(_PRINTERS)))
        manuscript = compose(plan, notebooks)
        write_exports(stage, plan, manuscript, notebooks)
        origins = write_source(scratch / "source", plan, manuscript)
        write_workbook(stage, manuscript, build_html(scratch / "source", site, origins))
        progress.advance(bar)
        with ThreadPoolExecutor() as pool:
            printing = [
                pool.submit(write, site, stage / f"{name}.{extension}", plan.report.params)
                for extension, write in _PRINTERS.items()
                if extension in formats
            ]
            for future in printing:
                future.result()
                progress.advance(bar)
    if "html" in formats:
        # Copies, so that the html folder can be published by itself.
        for folder in ("notebooks", "tables"):
            shutil.copytree(stage / folder, site / folder)
        site.rename(stage / "html")
    return ran


def build_report(plan: Plan, request: Request) -> None:
    name = plan.report.name
    work, book = request.work_folder(name), request.book_folder(name)
    work.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(work / "lock").acquire(timeout=0)
    except Timeout:
        raise BuildError(f"{name}: another build is writing to {book}. Wait for it to finish.") from None
    with lock:
        recover(book, work)
        scratch = work / "scratch"
        shutil.rmtree(scratch, ignore_errors=True)
        # Asking for one more format keeps the others, as long as they still say the same.
        formats = set(request.formats) | current_formats(plan.report.path, request)
        ran = _stage_book(plan, request, scratch, formats)
        (work / "stamp.json").unlink(missing_ok=True)
        for kept in publish(scratch / "stage", book, work):
            print(f"{name}: a file that reddbook did not write was in the way; it is kept as {kept}")
        write_stamp(work, plan.edition, formats, plan.report.lookups)
        shutil.rmtree(scratch, ignore_errors=True)
    print(f"{name}: ran {ran} of {len(plan.tasks)} notebooks; wrote {request.out / name}")
