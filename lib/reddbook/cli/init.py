from pathlib import Path
from typing import Annotated

import typer

from reddbook.cli.app import app


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", file_okay=False, help="A new or empty folder.")],
    kind: Annotated[str, typer.Option(help="carcass, weir, ages, recruitment, cohort, forecast or otolith.")],
) -> None:
    """Start a project that builds at once, from labelled simulated data."""
    from reddbook.kinds.starter import new_project

    params = new_project(folder, kind)
    print(f"Wrote {params}, with simulated data in data/ and your own pages in pages/.")
    print(f"Next: change to {folder} and run 'reddbook build'.")
