"""Tables that are laid out alike. They may be parts of one record, other stocks, or copies of one another."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from reddbook.drafting.clues import WATER
from reddbook.drafting.document import Guess, plain
from reddbook.drafting.matching import Reading
from reddbook.drafting.stocks import Wishes
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.dates import month_number
from reddbook.inputs.place_names import are_alike
from reddbook.inputs.unread import words_of

_FEW_ROWS = 60
_RUN = r"\b(late fall|fall|spring|summer|winter)\b(?! (creek|cr|river))"
_PARTS = (
    r"\b(reach|section|upper|lower|middle|mid|canyon|bank|left|right|crew|team|boat|week|wk|day|period|survey|sheet|page"
    r"|part|ladder|north|south|east|west|tag\w*|recap\w*|recover\w*|chop\w*|males?|females?)\b"
)
_COPIES = r"\b(old|copy|backup|orig\w*|draft|raw|final|clean\w*|revised|v \d)\b"


def like_the_largest(tables: list[Table], readings: list[Reading]) -> list[Reading]:
    """A week with few fish shows too little of its columns, so it is read as the largest table with its headings is."""
    by_table = {table: [each for each in readings if each.table is table] for table in tables}
    found = [each for each in readings if each.table not in by_table]
    for table, own in by_table.items():
        alike = [
            each
            for each in tables
            if each.layout == table.layout and by_table[each] and not each.links and not table.links
        ]
        largest = max(alike, key=lambda each: each.size, default=table)
        is_small = table.size < _FEW_ROWS and largest.size > table.size
        found += [_moved(each, table) for each in by_table[largest]] if is_small else own
    return found


def _moved(reading: Reading, table: Table) -> Reading:
    def own(columns: list[Candidate]) -> list[Candidate]:
        return [table.column(each.heading) or each for each in columns]

    columns = {name: own(each) for name, each in reading.columns.items()}
    return replace(reading.copy(), table=table, columns=columns, used=own(reading.used))


def _alike(readings: list[Reading]) -> Iterator[list[Reading]]:
    groups: dict[object, list[Reading]] = defaultdict(list)
    for reading in readings:
        groups[reading.input, frozenset(reading.columns)].append(reading)
    return (group for group in groups.values() if len({id(each.table) for each in group}) > 1)


def _water(reading: Reading, river: str | None) -> str | None:
    """The river that a table's name gives."""
    words = reading.table.words
    short = re.sub(r" (creek|river)$", "", words_of(river or ""))
    found = re.search(r"((north|south|east|west|middle|little|big) (fork )?)?[^\W\d]*" + WATER, words)
    if river and (
        (re.search(rf"\b{re.escape(short)}\b", words) and not found) or (found and are_alike(found[0], river))
    ):
        return river
    return found[0].title() if found else None


def without_other_stocks(readings: list[Reading], wishes: Wishes) -> list[Reading]:
    """Sheets or files that are named for different rivers or runs are different stocks."""
    dropped = []
    for group in _alike(readings):
        rivers = [_water(each, wishes.river) for each in group]
        runs = [(found := re.search(_RUN, each.table.words)) and found[0] for each in group]
        for name, named in (("river", rivers), ("run", runs)):
            if len(set(named) - {None}) < 2 or any(name in each.columns for each in group):
                continue
            for reading, value in zip(group, named, strict=True):
                if (
                    name == "river"
                    and wishes.river in rivers
                    and wishes.river
                    and value not in (wishes.river, None)
                ):
                    dropped.append(reading)
                elif value:
                    reading.set("values", name, Guess(value, "from the name of the file or sheet"))
    return [each for each in readings if each not in dropped]


def _own_words(reading: Reading, group: list[Reading]) -> str:
    shared = set.intersection(*(set(each.table.words.split()) for each in group))
    words = [word for word in reading.table.words.split() if word not in shared]
    return " ".join(words)


def _overlap(one: Reading, other: Reading) -> float:
    """The share of one table's days, or else years, that the other has too."""
    ours, theirs = (each.one("date") or each.one("year") for each in (one, other))
    if not (ours and theirs and ours.values):
        return 0.0
    is_dated_apart = [re.findall(r"\d{4}", each.table.words) for each in (one, other)]
    if all(is_dated_apart) and is_dated_apart[0] != is_dated_apart[1]:
        return 0.0
    return len(ours.values.keys() & theirs.values.keys()) / len(ours.values)


def ask_about_twins(readings: list[Reading]) -> None:
    """Two tables of the same days are parts of one record only where their names or their settings say how."""
    for group in _alike(readings):
        for reading in (each for each in group if "use" not in each.settings):
            stock = plain(reading.settings.get("values", {}))
            twins = [
                each
                for each in group
                if each.table is not reading.table
                and plain(each.settings.get("values", {})) == stock
                and _overlap(reading, each) > 0.5
            ]
            own = [_own_words(each, [reading, *twins]) for each in (reading, *twins)]
            are_parts = all(
                re.search(_PARTS, words)
                or (words and all(word.isdecimal() or month_number(word) for word in words.split()))
                for words in own
            )
            if twins and (not are_parts or any(re.search(_COPIES, words) for words in own)):
                text = f"Is this table to be read? {twins[0].table.grid.label} has the same days, and may hold the same fish."
                is_first = reading.table.size >= max(each.table.size for each in twins) and not any(
                    plain(each.settings.get("use")) for each in twins
                )
                reading.ask_use(text, trial=is_first)
