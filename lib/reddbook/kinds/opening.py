"""Opening a report with the kinds that its chapters name."""

from pathlib import Path

from reddbook.kinds.registry import find_kind, kind_names
from reddbook.kinds.starter import example_project
from reddbook.paths import find_report
from reddbook.project import Chapter, Report
from reddbook.project.watch import Watch


def open_report(report: str | Path, data_dir: str | Path | None = None) -> Report:
    """`report` is a bundled name, the path of a params file, or `simulated-KIND` for that kind's example."""
    if (kind := str(report).removeprefix("simulated-")) != str(report) and kind in kind_names():
        report = example_project(kind)
    folder = Path(data_dir).resolve() if data_dir else None
    return Report(find_report(report), folder, kind_names(), find_kind, Watch.current())


def open_chapter(
    report: str | Path,
    chapter: str | None = None,
    data_dir: str | Path | None = None,
    species: str | None = None,
) -> Chapter:
    """A notebook's first call. `species` is needed only where the chapter covers several."""
    return open_report(report, data_dir).chapter(chapter, species)
