from pathlib import Path
from typing import Annotated

import typer

from reddbook.build.request import TIMEOUT, Request, Selection, parse_formats
from reddbook.cli.app import DataDir, Reports, app
from reddbook.errors import BuildError

Strict = Annotated[bool, typer.Option("--strict", help="Stop at any caution that has not been accepted.")]


@app.command()
def build(
    reports: Reports = None,
    out: Annotated[Path, typer.Option(file_okay=False, help="Each report goes in OUT/<report>.")] = Path(
        "_build"
    ),
    formats: Annotated[str, typer.Option("--format", help="Which books to write.")] = "html,pdf,docx",
    data_dir: DataDir = None,
    river: Annotated[str | None, typer.Option(help="Only this river.")] = None,
    run: Annotated[str | None, typer.Option(help="Only this run.")] = None,
    species: Annotated[str | None, typer.Option(help="Only this species.")] = None,
    year: Annotated[int | None, typer.Option(help="Only this season, with earlier ones as context.")] = None,
    jobs: Annotated[int | None, typer.Option(min=1, help="Notebooks at once. Default: one a core.")] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Rerun every notebook, changed or not.")] = False,
    timeout: Annotated[int, typer.Option(min=1, help="Seconds that one notebook may take.")] = TIMEOUT,
    strict: Strict = False,
) -> None:
    """Run a report's notebooks and write it as HTML, PDF and Word."""
    from reddbook.build.batch import build_reports

    request = Request(
        out,
        parse_formats(formats),
        data_dir,
        Selection(river, run, year, species),
        jobs,
        fresh,
        timeout,
        strict,
    )
    try:
        build_reports(reports or [], request)
    except KeyboardInterrupt:
        raise BuildError("Interrupted. Finished notebooks are kept, and so is the previous book.") from None


@app.command()
def check(reports: Reports = None, data_dir: DataDir = None, strict: Strict = False) -> None:
    """Check a report's params and data without building it."""
    from reddbook.build.batch import check_reports

    check_reports(reports or [], Request(data_dir=data_dir, strict=strict))
