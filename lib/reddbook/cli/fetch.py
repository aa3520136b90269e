from typing import Annotated

import typer

from reddbook.cli.app import app


@app.command()
def fetch(report: Annotated[str, typer.Argument(help="A bundled name or a params file.")]) -> None:
    """Download and check the outside data that a report needs."""
    from reddbook.build import fetch

    fetch.fetch(report)
