"""The river and species of a table, as far as the author and the files' names give them."""

import re
from dataclasses import dataclass

from reddbook.drafting.clues import WATER
from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Candidate
from reddbook.inputs.place_names import are_alike
from reddbook.inputs.species import is_recognized, printed_name, species_key
from reddbook.inputs.unread import words_of

# These also name creeks, colours and units.
_NOT_TELLING = ("red", "silver", "dog", "co", "cm", "ck", "sk", "pk", "sock")
_RARE = 0.02


@dataclass(frozen=True)
class Wishes:
    """What the command line says."""

    river: str | None = None
    species: str | None = None


def species_in(words: str, *, is_heading: bool = False) -> str | None:
    """The one species that the words of a heading or a file's name speak of."""
    words = re.sub(r"\b\w+ (salmon )?(creek|cr|river|lake|fork|slough)\b", "", words)
    found = [
        word for word in words.split() if is_recognized(word) and (is_heading or word not in _NOT_TELLING)
    ]
    keys = set(map(species_key, found))
    return printed_name(keys.pop()) if len(keys) == 1 else None


def _names(column: Candidate) -> set[str]:
    return {column.labels.get(text, text) for text in column.values}


def _settle_river(reading: Reading, column: Candidate, river: str, named: set[str]) -> None:
    """`named` has the rivers of all the tables. A lone code may be this river's, but another's name is not."""
    names = [name for name in column.values if are_alike(column.labels.get(name, name), river)]
    if len(column.values) == 1 and not names:
        del reading.columns["river"]
        reading.used.append(column)
        reading.set("values", "river", Guess(river, f"for {column.samples}, under '{column.heading}'"))
        (own,) = _names(column)
        if len(named) > 1 or re.search(WATER, words_of(own)):
            is_elsewhere = any(are_alike(name, river) for name in named)
            reading.ask_use(f"Are its rows of {river}? '{column.heading}' has {own}.", trial=not is_elsewhere)
    elif names and len(names) < len(column.values):
        reading.set("only", column.heading, Guess(names, f"it has {column.samples}"))
    elif not names and column.values:
        choices = list(column.values)[:20]
        reading.set(
            "only",
            column.heading,
            Question(f"Which entry under '{column.heading}' is {river}?", choices, choices[0]),
        )
        reading.set("values", "river", river)
        del reading.columns["river"]
        reading.used.append(column)
    if names and names != [river]:
        reading.set("codes", "river", dict.fromkeys(names, river))


def _among_other_columns(reading: Reading, river: str) -> None:
    """A column such as "Location" may name rivers. If it was taken for the reaches, they may be tributaries."""
    for column in (*reading.unused, *reading.columns.get("reach", [])):
        names = [name for name in list(column.values)[:200] if are_alike(name, river)]
        if names and len(names) < len(column.values):
            every = list(column.values)
            text = f"Which entries under '{column.heading}' belong in the estimate for {river}?"
            is_reach = column is reading.one("reach")
            reading.set(
                "only",
                column.heading,
                Question(text, [names, every], names)
                if is_reach
                else Guess(names, f"it has {column.samples}"),
            )


def settle_rivers(readings: list[Reading], river: str) -> None:
    """Keeps the rows of the river that the author names."""
    named = {name for each in readings if (column := each.one("river")) for name in _names(column)}
    for reading in readings:
        if column := reading.one("river"):
            _settle_river(reading, column, river, named)
        else:
            _among_other_columns(reading, river)


def settle_species(reading: Reading, wishes: Wishes, *, counts_fish: bool) -> None:
    is_given = "species" in reading.settings.get("values", {}) or "species" in reading.stacked
    if not (column := reading.one("species")):
        if counts_fish and not is_given and (named := species_in(reading.table.words)):
            reading.set("values", "species", Guess(named, "from the name of the file or sheet"))
    elif wishes.species and species_key(wishes.species) not in map(
        species_key, column.labels.values() or column.values
    ):
        strangers = [
            text for text, _ in column.values.most_common(8) if species_key(text) and not is_recognized(text)
        ]
        asked = {
            text: Question(
                f"Which species is '{text}' under '{column.heading}'?",
                (),
                wishes.species if text == strangers[0] else text,
            )
            for text in strangers
        }
        if asked:
            reading.set("codes", "species", asked)


def main_species(readings: list[Reading]) -> Guess | None:
    """The salmon to report on, where the files also have other fish, or a few strays."""
    rows: dict[str, int] = {}
    for reading in readings:
        if column := reading.one("species"):
            named = [(column.labels.get(text, text), count) for text, count in column.values.items()]
        elif "species" in reading.stacked:
            named = [
                (each.heading, int((each.is_filled & (each.numbers != 0)).sum())) for each in reading.used
            ]
        else:
            given = reading.settings.get("values", {}).get("species")
            named = [(plain(given), reading.table.size)] if given else []
        for name, count in named:
            if isinstance(name, str) and (key := species_key(name)):
                rows[key] = rows.get(key, 0) + count
    salmon = {key: count for key, count in rows.items() if is_recognized(key)}
    kept = [key for key, count in salmon.items() if count >= _RARE * sum(salmon.values())]
    if not kept or len(kept) == len(rows):
        return None
    asked = {
        species_key(text) for each in readings for text in each.settings.get("codes", {}).get("species", {})
    }
    others = ", ".join(f"{key} ({count:,})" for key, count in rows.items() if key not in {*kept, *asked})
    evidence = (
        f"The files also have rows of {others}, which are left out." if others else "the salmon in the files"
    )
    return Guess(list(map(printed_name, kept)), evidence)
