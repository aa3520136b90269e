"""Running Jupyter Book, and turning its warnings into problems in the author's files."""

import json
import re
from pathlib import Path

from reddbook.build.book.source import Origins
from reddbook.build.disk import move_folder, remove_file, remove_folder
from reddbook.build.run.workers import Workers
from reddbook.errors import BuildError, InputError, Problem

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"
_WARNING = re.compile(r"([\w-]+)\.md(?:\.rst)?:(\d*):? (?:WARNING|ERROR|CRITICAL): (.*)")


def _problem(page: str, line: str, message: str, origins: Origins) -> Problem:
    earlier = [(start, file) for start, file in origins.get(page, []) if start < int(line or 0)]
    start, file = earlier[-1] if earlier else (0, f"the page '{page}'")
    row = int(line) - start if file.endswith(".md") else None
    return Problem(file, f"{message.rstrip('.')}.", "Correct the Markdown there.", row)


def build_html(source: Path, site: Path, origins: Origins, workers: Workers) -> dict[str, str]:
    """Builds `source` into `site`. Returns the number of each exhibit ("Table 5") by its id."""
    # Always a whole build: an incremental one leaves stale numbers on unchanged pages.
    code, log = workers.python("-c", _JUPYTER_BOOK, "build", source, "--all", "-W", "--keep-going", "-q")
    if code:
        if warnings := _WARNING.findall(log):
            raise InputError(*(_problem(page, line, message, origins) for page, line, message in warnings))
        raise BuildError(f"Jupyter Book stopped:\n{log[-3000:]}")
    move_folder(source / "_build" / "html", site)
    remove_folder(site / "_sources")
    for references in site.glob("references.html"):
        # docutils gives the list's items a role that screen readers no longer count as items.
        references.write_bytes(references.read_bytes().replace(b'role="doc-biblioentry"', b'role="listitem"'))
    for unused in [*site.rglob("*.map"), *site.glob(".buildinfo")]:
        remove_file(unused)
    remove_folder(site / "_static" / "locales")
    return json.loads((source / "exhibit-numbers.json").read_text(encoding="utf-8"))
