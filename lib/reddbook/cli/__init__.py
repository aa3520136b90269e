"""Arguments in, exit code out. A module a command; each imports its work late, so that --help is instant."""

import importlib
import io
import pkgutil
import sys

from reddbook.cli.app import app
from reddbook.errors import BuildError, InputError
from reddbook.words import plural


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some letters of river names
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    try:
        app()
    except InputError as error:
        count = len(error.problems)
        print(f"{count:,} {plural(count, 'problem')} to fix:", *error.lines(), sep="\n  - ", file=sys.stderr)
        sys.exit(2)
    except (BuildError, OSError) as error:
        print(f"Failed: {error}", file=sys.stderr)
        sys.exit(1)
