"""python -m reddbook.build.printing SITE TARGET: one printed format, in a process of its own."""

import json
import sys
from pathlib import Path

from reddbook.build.printing.pages import PrintOptions
from reddbook.errors import BuildError


def main(site: Path, target: Path) -> None:
    print_options = PrintOptions(
        **json.loads((site.parent / "print-options.json").read_text(encoding="utf-8"))
    )
    try:
        if target.suffix == ".pdf":
            from reddbook.build.printing.pdf import write_pdf

            write_pdf(site, target, print_options)
        else:
            from reddbook.build.printing.word import write_word

            write_word(site, target, print_options)
    except (BuildError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
