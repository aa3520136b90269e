"""Building several reports: all are checked before any notebook runs."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import TYPE_CHECKING

from reddbook.build.output.landing import write_landing_page
from reddbook.build.output.last_build import current_formats, recorded_cautions
from reddbook.build.request import Request
from reddbook.errors import BuildError, InputError, MissingDatasetError, Problem, collect
from reddbook.notes import note_lines
from reddbook.paths import default_reports, find_report
from reddbook.words import plural

if TYPE_CHECKING:
    from reddbook.build.plan import Plan

# What is printed of each caution, and whether the author has accepted it.
Lines = list[tuple[str, bool]]


def params_paths(reports: Sequence[str]) -> list[Path]:
    paths = list(dict.fromkeys(map(find_report, reports))) or default_reports()
    named: dict[str, Path] = {}
    for path in paths:
        if named.setdefault(path.stem.casefold(), path) != path:
            raise InputError(Problem(str(path), f"Two reports are named '{path.stem}'.", "Rename one."))
    return paths


def plan_reports(paths: Sequence[Path], request: Request, named: bool) -> list["Plan"]:
    """Raises with the problems of every report. One not `named` is skipped if it lacks data or jobs."""
    from reddbook.build.plan import make_plan
    from reddbook.build.plan.tasks import NothingSelectedError

    plans = []
    problems: list[Problem] = []
    unselected: list[Problem] = []
    for path in paths:
        with collect(problems):
            try:
                plans.append(make_plan(path, request))
            except (MissingDatasetError, NothingSelectedError) as error:
                if named:
                    raise
                print(f"Skipped {error}")
                unselected += error.problems if isinstance(error, NothingSelectedError) else ()
    if problems or (unselected and not plans):
        raise InputError(*(problems or unselected))
    return plans


def _print_cautions(cautions: dict[str, Lines]) -> None:
    for name, lines in cautions.items():
        for line, _ in lines:
            print(line.replace("Caution:", f"Caution: {name}:", 1) if len(cautions) > 1 else line)


def _stop_if_strict(cautions: dict[str, Lines], request: Request) -> None:
    remedy = "Mend the cause, or give the code in brackets and your reason under 'accept_cautions:'."
    counts = {name: sum(not accepted for _, accepted in lines) for name, lines in cautions.items()}
    problems = [
        Problem(
            name,
            f"--strict is set, and {count:,} {plural(count, 'caution is', 'cautions are')} not accepted.",
            remedy,
        )
        for name, count in counts.items()
        if count and request.strict
    ]
    if problems:
        raise InputError(*problems)


def check_reports(reports: Sequence[str], request: Request) -> None:
    from reddbook.project.review.ledger import unnoted

    cautions = {}
    for plan in plan_reports(params_paths(reports), request, named=bool(reports)):
        for line in note_lines([*plan.notes, *unnoted(plan.review.ledger, plan.notes)]):
            print(line)
        lines = cautions[plan.report.name] = plan.review.lines()
        doubts = f"; {len(lines):,} {plural(len(lines), 'caution')}" if lines else ""
        print(
            f"{plan.report.name}: no problems; {len(plan.report.files)} files, {len(plan.tasks)} jobs{doubts}"
        )
    _print_cautions(cautions)
    _stop_if_strict(cautions, request)


def build_reports(reports: Sequence[str], request: Request) -> None:
    stale, cautions = [], {}
    for path in params_paths(reports):
        if set(request.formats) <= current_formats(path, request):
            print(f"{path.stem}: up to date in {request.out / path.stem}")
            cautions[path.stem] = recorded_cautions(path, request)
        else:
            stale.append(path)
    try:
        plans = plan_reports(stale, request, named=bool(reports)) if stale else []
        for plan in plans:
            for line in note_lines(plan.report.file.notes):
                print(line)
        cautions |= {plan.report.name: plan.review.lines() for plan in plans}
        # Before any notebook, so that the last good book stays.
        _stop_if_strict(cautions, request)
        if plans:
            _build(plans, request)
    finally:
        _print_cautions(cautions)
        write_landing_page(request.out)


def _build(plans: Sequence["Plan"], request: Request) -> None:
    """Side by side. A report that fails does not stop the others."""
    from reddbook.build.pipeline import build_report
    from reddbook.build.run.workers import Workers

    problems: list[Problem] = []
    failures = []
    workers = Workers(request)
    # The workers stop first, so that an interrupted report has nothing left to wait for.
    with ThreadPoolExecutor(workers.count) as pool, workers:
        for plan, future in [(plan, pool.submit(build_report, plan, workers)) for plan in plans]:
            # In short waits, because Windows delivers Ctrl-C only between them.
            while wait([future], timeout=0.5).not_done:
                pass
            try:
                with collect(problems):
                    future.result()
            except BuildError as error:
                failures.append(str(error))
            except OSError as error:
                failures.append(f"{plan.report.name}: {error}. The previous book is unchanged.")
    if failures:
        raise BuildError("\n".join([*failures, *map(str, problems)]))
    if problems:
        raise InputError(*problems)
