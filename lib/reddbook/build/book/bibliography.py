"""The references, and the author-year style of fisheries journals."""

from pathlib import Path
from typing import Any

from pybtex.database import BibliographyData, parse_string
from pybtex.exceptions import PybtexError
from pybtex.richtext import Text
from pybtex.style import FormattedEntry
from pybtex.style.formatting import BaseStyle

from reddbook.errors import InputError, Problem
from reddbook.inputs.text import read_text


def merged_bibliography(files: list[Path]) -> str:
    """One BibTeX file. An entry in a later file replaces one with the same key."""
    entries: dict[str, Any] = {}
    for file in files:
        try:
            entries |= parse_string(read_text(file, file.name), "bibtex").entries
        except PybtexError as error:
            raise InputError(
                Problem(file.name, f"Is not valid BibTeX: {error}.", "Correct that entry.")
            ) from None
    # pybtex escapes what is already escaped when it writes as UTF-8.
    return BibliographyData(entries).to_string("bibtex").replace("\\\\&", "\\&").replace("\\\\_", "\\_")


def _name(person: Any, first: bool) -> str:
    family = " ".join(person.prelast_names + person.last_names)
    given = (name.render_as("text") for name in person.rich_first_names + person.rich_middle_names)
    initials = " ".join(f"{name[0]}." for name in given)
    return family if not initials else f"{family}, {initials}" if first else f"{initials} {family}"


class FisheriesStyle(BaseStyle):
    """Gough, S. A., and S. C. Williamson. 2012. Title. Source."""

    default_sorting_style = "author_year_title"

    def format_entry(self, label: str, entry: Any, bib_data: Any = None) -> Any:
        people = entry.persons.get("author") or entry.persons.get("editor", [])
        *others, last = [_name(person, not index) for index, person in enumerate(people)] or ["Anonymous"]
        get = entry.fields.get
        if get("journal"):
            volume = get("volume", "") + (f"({get('number')})" if get("number") else "")
            source = f"{get('journal')} {':'.join(filter(None, [volume, get('pages')]))}"
        else:
            series = " ".join(filter(None, [get("type") or get("series"), get("number")]))
            owner = get("institution") or get("school") or get("publisher") or get("howpublished")
            source = ", ".join(filter(None, [get("booktitle"), owner, series, get("address")]))
        edition = f", {get('edition')} edition" if get("edition") else ""
        authors = ", ".join([*others, f"and {last}"]) if others else last
        sentences = [authors, get("year"), get("title", "") + edition, source, get("note")]
        text = " ".join(f"{sentence.strip().rstrip('.')}." for sentence in sentences if sentence)
        return FormattedEntry(entry.key, Text.from_latex(text), label)
