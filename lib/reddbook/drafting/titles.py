"""Species that only a title names, above a table or above each block of its rows."""

import numpy as np

from reddbook.drafting.document import Guess, plain
from reddbook.drafting.matching import Reading
from reddbook.drafting.stocks import Wishes, species_in
from reddbook.drafting.tables import Table
from reddbook.inputs.account import HEADINGS, REPEATED_HEADINGS
from reddbook.inputs.matching import as_text
from reddbook.inputs.species import species_key
from reddbook.inputs.unread import words_of
from reddbook.words import listed

_TITLE_WORDS = 4  # more are a note, unless headings follow


def _block_titles(table: Table) -> list[tuple[str, int, bool]]:
    """Of each title below the headings: its species, its column, and whether the headings are repeated under it."""
    cells, placed = table.grid.cells, table.grid.account.placed
    body = max((row for row, rule in placed.items() if rule == HEADINGS), default=0)
    titles = []
    for at in (at for at in np.flatnonzero(cells.filled == 1).tolist() if at >= body):
        column, cell = next((column, cell) for column, cell in enumerate(cells[at]) if cell != "")
        words, is_headed = words_of(as_text(cell)), placed.get(at + 2) == REPEATED_HEADINGS
        if (is_headed or len(words.split()) <= _TITLE_WORDS) and (name := species_in(words)):
            titles.append((name, column, is_headed))
    return titles


def _settle_blocks(reading: Reading) -> None:
    """No setting takes a range of rows, so blocks can be told apart only by titles in a column of species."""
    table, column = reading.table, reading.one("species")
    if (column and column.values) or not table.records or not (titles := _block_titles(table)):
        return
    if (
        column
        and column.via is None
        and {at for _, at, _ in titles} == {table.records.required(column.heading)}
    ):
        reading.settings["fill_down"] = Guess([column.heading], "the species stands above its rows")
        return
    first = species_in(words_of(table.title_text)) or species_in(table.words)
    names = sorted({name for name, _, _ in titles} | ({first} if first else set()))
    if len(names) > 1 or (not first and any(is_headed for _, _, is_headed in titles)):
        reading.ask_use(
            f"Its titles name {listed(names)}. Are all its rows of one species? If not, put each block on its "
            "own sheet or in its own file, with the species in its title or its name, and draft again."
        )


def settle_titles(readings: list[Reading], wishes: Wishes) -> None:
    """`readings` are those that count fish. A title is taken at its word only where there is another species."""
    readings = [each for each in readings if "species" not in each.stacked]
    for reading in readings:
        _settle_blocks(reading)
    unnamed = [each for each in readings if "species" not in each.columns]
    given = {each: plain(each.settings.get("values", {}).get("species")) for each in unnamed}
    titled = {each: species_in(words_of(each.table.title_text)) for each in unnamed if not given[each]}
    if len({species_key(name) for name in (wishes.species, *given.values(), *titled.values()) if name}) > 1:
        for reading, name in titled.items():
            if name and not _block_titles(reading.table):
                reading.set("values", "species", Guess(name, "from the title above the headings"))
