"""Text and exhibits as JupyterLab shows them, since it knows nothing of a book's markup."""

import re
from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import cache
from html import escape as html
from typing import Any

from reddbook.exhibits.prose import escape
from reddbook.exhibits.table import table_html
from reddbook.paths import BUNDLED

_REFERENCE = re.compile(r"(?<!\\)\[\[ *([\w./ -]+?) *\]\]")
_CITATION = re.compile(r"\{cite(:[pt])?\}`([^`]+)`")
_MATH = re.compile(r"\{math\}`([^`]+)`")
_EQUATION_LABEL = re.compile(r"\$\$ *\([a-z0-9-]+\)")
_WARNING = re.compile(r"^:::\{warning\}\n(.*?)\n:::$", re.S | re.M)


def parse_bibliography(text: str) -> Mapping[str, Any]:
    from pybtex.database import parse_string

    return parse_string(text, "bibtex").entries


@cache
def _bundled_entries() -> Mapping[str, Any]:
    files = sorted(BUNDLED.glob("book/**/*.bib"))
    parsed = (parse_bibliography(file.read_text(encoding="utf-8")) for file in files)
    return {key: entry for entries in parsed for key, entry in entries.items()}


def _author_and_year(key: str, entries: Mapping[str, Any]) -> tuple[str, str]:
    if key not in entries:
        return key, ""
    entry = entries[key]
    people = entry.persons.get("author") or entry.persons.get("editor", [])
    names = [
        " ".join(word.render_as("text") for word in person.rich_prelast_names + person.rich_last_names)
        for person in people
    ]
    return f"{names[0]} et al." if len(names) > 2 else " and ".join(names), entry.fields.get("year", "")


def citation(keys: str, entries: Mapping[str, Any] | None = None, *, parenthetical: bool) -> str:
    """ "Seber (1982)" or "(Seber 1982)", for keys with commas between them."""
    works = [_author_and_year(key.strip(), entries or _bundled_entries()) for key in keys.split(",")]
    if parenthetical:
        return f"({'; '.join(f'{author} {year}'.strip() for author, year in works)})"
    return "; ".join(f"{author} ({year})" if year else author for author, year in works)


def in_words(name: str) -> str:
    """What an exhibit is called before a book has given it a number."""
    return f"“{re.split(r'[./]', name)[-1].replace('-', ' ').capitalize()}”"


def markdown(
    myst: str, label: Callable[[str], str] = in_words, entries: Mapping[str, Any] | None = None
) -> str:
    """A book's text as plain Markdown. `label` gives the words for a reference."""
    text = _WARNING.sub(lambda found: f"> **Warning.** {found[1]}", myst)
    text = _REFERENCE.sub(lambda found: label(found[1]), text)
    text = _CITATION.sub(
        lambda found: escape(citation(found[2], entries, parenthetical=found[1] != ":t")), text
    )
    text = _MATH.sub(lambda found: f"${found[1]}$", text)
    return _EQUATION_LABEL.sub("$$", text)


def _aligned(cells: str) -> str:
    """JupyterLab has no book's style sheet, and sets every cell to the right unless the cell says otherwise."""
    cells = re.sub(r'class="text-(left|center)">', r'style="text-align: \1">', cells)
    cells = cells.replace('class="spanner">', 'style="text-align: center">')
    return cells.replace("<td colspan", '<td style="text-align: left" colspan')


def exhibit_html(exhibit: Mapping[str, Any], svg: str = "", label: str = "") -> str:
    """A table's or figure's payload under its caption."""
    caption = (
        f"<p><strong>{html(label or in_words(exhibit['name']))}.</strong> {html(exhibit['caption'])}</p>"
    )
    if exhibit["type"] == "table":
        return f"{caption}<table>{_aligned(table_html(exhibit))}</table>"
    # JupyterLab shows no bare SVG in a notebook that was run elsewhere, but it does show an image.
    source = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
    return f'<img src="{source}" alt="{html(exhibit["alt"])}" style="background: white">{caption}'
