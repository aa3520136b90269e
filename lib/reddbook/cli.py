"""Arguments in, exit code out. Each command imports what it needs, so that --help is instant."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from reddbook.errors import BuildError, InputError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

Reports = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[REPORT]...",
        help="A bundled name or a params file. Default: this folder's reports, or else the bundled ones.",
    ),
]
DataDir = Annotated[
    Path | None, typer.Option(exists=True, file_okay=False, help="Outside data sets, a folder each.")
]


@app.callback()
def reddbook() -> None:
    """Salmon field data in, finished technical reports out."""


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
    year: Annotated[int | None, typer.Option(help="Only this season, with earlier ones as context.")] = None,
    jobs: Annotated[int | None, typer.Option(min=1, help="Notebooks at once. Default: one a core.")] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Rerun every notebook, changed or not.")] = False,
) -> None:
    """Run a report's notebooks and write it as HTML, PDF and Word."""
    from reddbook.build.batch import build_reports
    from reddbook.build.request import Request, Selection, parse_formats

    request = Request(out, parse_formats(formats), data_dir, Selection(river, run, year), jobs, fresh)
    build_reports(reports or [], request)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some letters of river names
    try:
        app()
    except InputError as error:
        count = len(error.problems)
        print(f"{count} problem{'s' * (count != 1)} to fix:", *error.problems, sep="\n  - ", file=sys.stderr)
        sys.exit(2)
    except (BuildError, OSError) as error:
        print(f"Failed: {error}", file=sys.stderr)
        sys.exit(1)
