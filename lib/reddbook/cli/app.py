"""The command groups, and the arguments that several commands take."""

from pathlib import Path
from typing import Annotated, Any

import typer

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
estimate_app = typer.Typer(no_args_is_help=True, help="A quick answer from field files, with no project.")
app.add_typer(estimate_app, name="estimate")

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


def file_option(help: str) -> Any:
    return typer.Option(exists=True, dir_okay=False, metavar="FILE", help=help)


@app.callback()
def reddbook() -> None:
    """Salmon field data in, finished technical reports out."""
