"""Running Jupyter Book, and turning its warnings into problems in the author's files."""

import json
import re
import shutil
from pathlib import Path

from reddbook.build.book.source import Origins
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
    (source / "_build" / "html").rename(site)
    shutil.rmtree(site / "_sources", ignore_errors=True)
    for references in site.glob("references.html"):
        # docutils gives the list's items a role that screen readers no longer count as items.
        references.write_bytes(references.read_bytes().replace(b'role="doc-biblioentry"', b'role="listitem"'))
    for unused in [*site.rglob("*.map"), *site.glob(".buildinfo")]:
        unused.unlink()
    shutil.rmtree(site / "_static" / "locales", ignore_errors=True)
    return json.loads((source / "exhibit-numbers.json").read_text(encoding="utf-8"))
