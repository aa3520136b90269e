"""Columns that no field reads, and that look as if they change what a row means."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from reddbook.inputs.account import TOLERATED, Account
from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.species import is_recognized, species_key
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted


def words_of(heading: str) -> str:
    """ "JChin_total #" as "j chin total #"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", heading)
    return " ".join(re.findall(r"[^\W_]+|[#%]", spaced.casefold()))


@dataclass
class Unread:
    """`read` has the headings of the fields that were found, by field, and `beside` gives such a field's cells."""

    heading: str
    cells: Column
    read: dict[str, list[str]]
    beside: Callable[[str], Column | None] = lambda name: None
    is_part: bool = False  # whether it and another unread column add up to the count

    @cached_property
    def values(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for text, count in zip(map(as_text, self.cells.values), self.cells.counts, strict=True):
            if len(text) > 6 or text.isdecimal() or fold(text) not in ("", "na", "-", "null"):
                counts[text] += count
        return counts

    @cached_property
    def numbers(self) -> list[float]:
        """The distinct ones, or none where the column is mostly text."""
        found = []
        for text in self.values:
            with suppress(ValueError):
                found.append(parse_number(text))
        return found if 2 * len(found) > len(self.values) else []

    @cached_property
    def is_serial(self) -> bool:
        """Whether it only numbers the rows."""
        if not len(self.cells.values) == len(self.cells) > 2:
            return False
        try:
            numbers = np.array(self.cells.values, dtype=float)
        except (ValueError, TypeError):
            numbers = np.array(self.numbers)
        if len(numbers) < len(self.cells) or not np.isfinite(numbers).all() or (numbers % 1).any():
            return False
        return bool(np.ptp(numbers) < 1.5 * len(self.cells) or numbers.min() > 1000)

    @property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers, and not only zeros."""
        return any(self.numbers) and all(number.is_integer() for number in self.numbers)

    @property
    def varies(self) -> bool:
        """A blank counts as a value."""
        return len({fold(text) for text in self.values}) + (self.values.total() < len(self.cells)) > 1

    def is_headed(self, pattern: str) -> bool:
        return bool(re.search(pattern, words_of(self.heading)))

    def sorts_into(self, *patterns: str) -> bool:
        """Whether nearly every value fits one of the patterns, and at least two of them are met."""
        if len(self.values) > 30:
            return False
        met: Counter[str] = Counter()
        for text, count in self.values.items():
            met[next((each for each in patterns if re.fullmatch(each, fold(text))), "")] += count
        return len(set(met) - {""}) > 1 and met[""] <= 0.2 * met.total()


@dataclass(frozen=True)
class Telltale:
    """What a column may hold. `unless` are the fields, any one of which would already say it.

    `remedy` may name the column as {heading}.
    """

    holds: str
    shows: Callable[[Unread], bool]
    remedy: str
    unless: tuple[str, ...] = ()


def read_as(name: str) -> str:
    return f"If it does, name it with 'columns: {{{{{name}: {{heading}}}}}}'."


COUNTS = ("count", "upstream", "fish_count", "fish", "captured_count", "escapement_fish")
_JACKS = r"\b(jacks?|jills?|grilse)\b|^j \w"
_CLASSES = (
    r"\b(adults?|males?|females?|unknown|unk|unsexed|skeletons?|fresh|decayed|night|evening|pm|wild|hatchery"
    r"|(un)?(clipped|marked))\b"
)
_DERIVED = re.compile(
    r"total|cum\w*|net|avg|average|mean|percent|pct|%|se|sd|cv|lower|upper|var\w*|est\w*|recap\w*|recover\w*|\d{4}"
)
_COLOURS = {"red", "pink", "silver"}  # of tags, as often as of salmon


def _names_species(column: Unread) -> bool:
    if len(column.values) > 30 or column.numbers:
        return column.is_headed(r"^species\b") and len(column.values) > 1
    names = [text for text in column.values if is_recognized(text)]
    several = len({species_key(text) for text in column.values} - {""}) > 1
    share = sum(column.values[text] for text in names) / max(column.values.total(), 1)
    by_values = share > 0.5 and any(fold(text) not in _COLOURS for text in names)
    return several and (
        by_values or column.is_headed(r"\bspecies\b|^(spp|spec|taxon|taxa|fish type|common name)\b")
    )


def _is_tally(column: Unread) -> bool:
    heading = (
        r"^(n|no|num|nbr|number|#|qty|quantity|count|cnt|total|tally|freq|frequency|how many|group size)"
    )
    what = r"( of)?( (fish|carcass|carcasses|chops?|chopped|scales|salmon|count|seen|passed|observed))*$"
    is_named = column.is_headed(heading + what) or column.is_headed(
        r"^(fish|carcass|chop)(es|s)?( (count|total|tally))?$"
    )
    if not (is_named and column.is_whole and max(column.numbers) > 1) or column.is_serial:
        return False
    # Numbers that name the fish nearly always count up.
    numbers = [int(text) for text in map(as_text, column.cells) if text.isdecimal()]
    counts_up = sum(after > before for before, after in pairwise(numbers)) > 0.7 * (len(numbers) - 1)
    return not counts_up or column.is_headed("count|qty|quantity|tally|freq|total|of |size")


def _species_in(heading: str) -> set[str]:
    return {species_key(word) for word in words_of(heading).split() if is_recognized(word)}


def _is_sibling(heading: str, other: str) -> bool:
    """ "South ladder" beside "North ladder"."""
    one, two = words_of(heading).split(), words_of(other).split()
    differing = [word for pair in zip(one, two, strict=False) if pair[0] != pair[1] for word in pair]
    return len(one) == len(two) > 1 and len(differing) == 2 and not any(map(_DERIVED.fullmatch, differing))


def _exceeds(column: Unread, name: str) -> bool:
    """A part of a count is never more than the count."""
    wholes = column.beside(name)
    pairs = (
        Column.side_by_side([column.cells.mapped(as_text), wholes.mapped(as_text)]).values if wholes else []
    )
    return any(int(part) > int(whole) for part, whole in pairs if part.isdecimal() and whole.isdecimal())


def _is_more_fish(column: Unread) -> bool:
    """Jacks beside adults, or another ladder or reach, of the same species."""
    name = next((name for name in (*COUNTS, "direction") if name in column.read), "")
    ours, theirs = column.read.get(name, []), _species_in(column.heading)
    if not ours or any(re.search(r"\b(total|all)\b", words_of(heading)) for heading in ours):
        return False
    if column.is_part:
        return False
    if theirs and not any(theirs & _species_in(heading) for heading in ours):
        return False
    if column.is_headed(_JACKS) and not column.is_headed("%|share|percent|prop|rate|cut"):
        has_fish = any(column.numbers) or column.sorts_into("u|up", "d|down")
        return has_fish and not any(re.search(_JACKS, words_of(heading)) for heading in ours)
    if name == "direction" or not column.is_whole:
        return False
    is_a_class = (
        name != "fish"
        and column.is_headed(_CLASSES)
        and (_exceeds(column, name) or column.is_headed("skeleton|unknown sex|unsexed"))
    )
    return is_a_class or any(_is_sibling(column.heading, heading) for heading in ours)


def _marks_rows(column: Unread) -> bool:
    heading = (
        r"^(is )?(valid|invalid|void|voided|exclude|excluded|omit|delete|deleted|dup|duplicate|ignore|include"
    )
    heading += r"|use|keep|reject|rejected|discard|test)( (row|record|flag|in analysis|in estimate|y n))?$"
    return column.is_headed(heading) and column.varies


_RUNS = ("(late)?fall(run)?", "spring(run)?", "summer(run)?", "winter(run)?")
_LEAVE_OUT = "leave rows out with 'skip: {{{heading}: VALUE}}'"
OF_ANY_FISH = (
    Telltale("the species", _names_species, read_as("species"), ("species",)),
    Telltale(
        "the river",
        lambda column: (
            column.is_headed(r"^(stream|creek|river|tributary|trib|watershed|water ?body)( name)?$")
            and len(column.values) > 1
        ),
        read_as("river"),
        ("river", "site"),
    ),
    Telltale(
        "the run",
        lambda column: column.sorts_into(*_RUNS) and not column.is_headed("season|release"),
        read_as("run"),
        ("run",),
    ),
    Telltale(
        "the number of fish in each row",
        _is_tally,
        "If it does, name it under 'columns:' as the count, or give each fish a row.",
        (*COUNTS, "recovered_count", "redd_count"),
    ),
    Telltale(
        "more of the same fish",
        _is_more_fish,
        "To add them in, list both columns under 'combine:'; or for ages, ladders and lists of fish, name the file once for each.",
    ),
    Telltale("a mark on rows that are not to be used", _marks_rows, f"If it does, {_LEAVE_OUT}."),
    Telltale(
        "more than one unit",
        lambda column: (
            column.is_headed(r"^((length|fl|count) )?units$|^(length|fl) unit$") and len(column.values) > 1
        ),
        "Put all the rows in one unit.",
    ),
    Telltale(
        "a sampling rate",
        lambda column: (
            column.is_headed(r"\bsub ?sampl|^(sampl(e|ing) (rate|fraction)|expansion( factor)?)$")
            and any(number not in (0, 1) for number in column.numbers)
        ),
        "If only part of the fish were counted, give the rate through the input that the kind has for it.",
        ("expansion_factor", "estimated_number", "sampling_expansion", "working"),
    ),
)
_DISOWNED = re.compile(
    r"^\W*(void(ed)?|dup(e|licate)?( (entry|row|record))?|delete( (this|row|me))*|ignore|exclude|test( (fish|tag|entry|row|record))?"
    r"|(entered|counted) twice|double (count(ed)?|entry))\W*$|\b(do not|don'?t) (count|use|include)\b"
    r"|[,;:-] *excluded?\W*$|\b(non-?|not )random\b|\b(incomplete|partial) (count|survey)\b",
    re.IGNORECASE,
)


def _rows_with(column: Unread, rows: NDArray[np.int64], texts: set[str]) -> list[int]:
    return rows[column.cells.matches(lambda cell: as_text(cell) in texts)].tolist()


def _unnamed(column: Unread, at: int, rows: NDArray[np.int64], account: Account) -> None:
    entries = {text for text in column.values if len(text.split()) < 3}  # a longer one is a remark
    filled = _rows_with(column, rows, entries)
    if len(filled) > max(1, TOLERATED * len(rows)) and not column.is_serial:
        account.doubt(
            "unnamed-column",
            "A column holds data but has no heading, so it is not read.",
            "Give it a heading, or delete it. If the headings have slipped sideways, move them back.",
            detail=f"column {at + 1} has {quoted(text for text in column.values if text in entries)}",
            rows=filled,
        )


def _telling(column: Unread, telltales: tuple[Telltale, ...]) -> Iterator[Telltale]:
    return (each for each in telltales if not set(each.unless) & set(column.read) and each.shows(column))


def screen_column(
    column: Unread, at: int, rows: NDArray[np.int64], telltales: tuple[Telltale, ...], account: Account
) -> None:
    """`at` is its position, and `rows` are the numbers of its cells' rows."""
    if not column.values:
        return
    if not column.heading:
        _unnamed(column, at, rows, account)
    elif telltale := next(_telling(column, telltales), None):
        account.doubt(
            "unread-column",
            f"The column '{column.heading}' is not read, and it may hold {telltale.holds}.",
            telltale.remedy.format(heading=as_yaml(column.heading)),
            detail=f"it has {quoted(text for text, _ in column.values.most_common())}",
            column=column.heading,
        )
    elif disowned := set(filter(_DISOWNED.search, column.values)):
        account.doubt(
            "unread-column",
            f"The column '{column.heading}' says that some rows are incomplete or not to be used, but they are used.",
            f"Delete them, or {_LEAVE_OUT.format(heading=as_yaml(column.heading))}.",
            detail=f"it has {quoted(sorted(disowned))}",
            rows=_rows_with(column, rows, disowned),
        )
