"""The page that links every book in an output folder, so that the folder is a website as it stands."""

import json
import os
from html import escape
from pathlib import Path
from urllib.parse import quote

from reddbook.build.disk import replace_file
from reddbook.build.output.publish import MANIFEST
from reddbook.paths import BUNDLED

_SIGNATURE = '<meta name="generator" content="reddbook">'


def _entry(book: Path) -> str:
    try:
        provenance = json.loads((book / "provenance.json").read_text(encoding="utf-8"))
        title = str(provenance["settings"]["title"])
        if provenance["simulated"]:
            title += " (simulated data)"
    except (OSError, ValueError, KeyError, TypeError):
        title = book.name
    files = {
        "Read online": "html/index.html",
        "PDF": f"{book.name}.pdf",
        "Word": f"{book.name}.docx",
        "Tables (Excel)": "tables.xlsx",
        "Estimates (CSV)": "results.csv",
    }
    links = [
        f'<a href="{quote(f"{book.name}/{file}")}">{text}</a>'
        for text, file in files.items()
        if (book / file).is_file()
    ]
    return f"<li><h2>{escape(title)}</h2><p>{' '.join(links)}</p></li>\n"


def write_landing_page(out: Path) -> None:
    """An index.html of the user's own is left alone."""
    books = sorted(manifest.parent for manifest in out.glob(f"*/{MANIFEST}"))
    page = out / "index.html"
    present = page.read_text(encoding="utf-8", errors="replace") if page.exists() else _SIGNATURE
    template = (BUNDLED / "book" / "styles" / "landing.html").read_text(encoding="utf-8")
    wanted = template.replace("<!-- books -->", "".join(map(_entry, books)))
    if not books or _SIGNATURE not in present or present == wanted:
        return
    partial = out / ".reddbook" / f"index-{os.getpid()}.html"
    partial.parent.mkdir(exist_ok=True)
    partial.write_text(wanted, encoding="utf-8", newline="\n")
    replace_file(partial, page)
    (out / ".nojekyll").touch()  # or GitHub Pages drops the theme's folders, whose names begin with "_"
