from pathlib import Path
from typing import Annotated

import typer

from reddbook.cli.app import app

_HELP = "A report's folder, or an output folder of several."


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(exists=True, file_okay=False, help=_HELP)],
    new: Annotated[Path, typer.Argument(exists=True, file_okay=False, help=_HELP)],
) -> None:
    """List every number that differs between two builds, and what changed to cause it. Exits 1 if any did."""
    from reddbook.build.output.diff import differences

    lines = differences(old, new)
    print("\n".join(lines) or "Nothing changed.")
    raise typer.Exit(1 if lines else 0)
