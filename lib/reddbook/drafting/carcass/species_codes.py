"""Codes for a species that the reader does not know. A crew tags only the fish that it means to estimate."""

from collections import Counter

from reddbook.drafting.carcass.recoveries import TAGS, has_number
from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.inputs.species import is_recognized, printed_name, species_key


def ask_about_species(readings: list[Reading]) -> None:
    """Beside a salmon that is known, the rows of such a code would be left out. One answer serves every table."""
    columns = {each: column for each in readings if (column := each.one("species"))}
    known: Counter[str] = Counter()
    tagged: Counter[str] = Counter()
    for reading, column in columns.items():
        names = column.texts.replaced([column.labels.get(text, text) for text in column.texts.values])
        known.update(printed_name(name) for name in names if is_recognized(name))
        tagged.update(name for name in names.take(has_number(reading, *TAGS)) if not is_recognized(name))
    asked: dict[str, Question] = {}
    for name, rows in tagged.items() if known else ():
        if key := species_key(name):
            usual = known.most_common(1)[0][0]
            text = f"Which species is '{name}'? It stands beside a tag in {rows:,} of the rows. Write its name, such as {usual}."
            asked.setdefault(key, Question(text, (), usual))
    for reading, column in columns.items():
        codes = {
            text: asked[key]
            for text in column.values
            if (key := species_key(column.labels.get(text, text))) in asked
        }
        if codes:
            reading.set("codes", "species", reading.settings.get("codes", {}).get("species", {}) | codes)
