"""Which of a row's fish are adults or jacks, and clipped or not, as its columns and their headings tell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.account import Account
from reddbook.inputs.cells import parse_column
from reddbook.inputs.columns import headings, subtracted
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import as_number, decimal_mark
from reddbook.inputs.records import Records
from reddbook.inputs.schema import ROW, Field, row_problems
from reddbook.inputs.source import Source
from reddbook.inputs.unread import words_of
from reddbook.kinds.weir.rows import mapped

_UNKNOWN = r"|u|unk\w*|undet\w*|unsure|unclear|not (seen|checked|visible|recorded)|na|n a|nd"
_NOT_TOLD = r"\b(unk\w*|undet\w*|unsure|not (checked|seen|examined))\b"
EXAMINED = r"\b(checked|examined|handled|inspected|scanned|sampled)\b"
_TALLIED = ("count", "upstream", "downstream")


@dataclass(frozen=True)
class Split:
    """Two classes of fish. `field` says which a row's are, or how many are of the `first`, such as jacks.

    The patterns are of words: `in_names` for headings and species, and `in_cells` for the field's own column, which
    is looked for under a `heading`.
    """

    field: str
    first: str
    second: str
    heading: str
    in_names: tuple[str, str]
    in_cells: tuple[str, str]

    @property
    def column(self) -> Field:
        return Field(self.field, "text", optional=True, blank=True)

    def named(self, name: str) -> str | None:
        """The second class is tried first, since "not clipped" holds "clipped"."""
        words = words_of(name)
        is_both = re.search(r"\b(and|incl\w*|plus)\b", words) or re.search("[+&]", name)
        if is_both or (self.field == "clipped" and re.search(f"{_NOT_TOLD}|{EXAMINED}", words)):
            return None
        pairs = ((self.second, self.in_names[1]), (self.first, self.in_names[0]))
        return next((each for each, pattern in pairs if re.search(pattern, words)), None)

    def written(self, cell: str, heading: str = "") -> str | None:
        """Empty for a fish that could not be told, and None for an entry that means nothing here."""
        words = words_of(cell)
        if self.field == "clipped" and words in ("present", "absent"):
            is_of_the_fin = re.search(r"\b(adipose|fin)\b", words_of(heading)) and not self.named(heading)
            return self.second if (words == "present") == bool(is_of_the_fin) else self.first
        meanings = zip((self.first, self.second, ""), (*self.in_cells, _UNKNOWN), strict=True)
        found = next((each for each, pattern in meanings if re.fullmatch(pattern, words)), None)
        return self.named(cell) if found is None else found

    def of_headings(self, headings: Sequence[str]) -> list[str | None]:
        """Short codes, such as AD and UM, name the classes only where both are there."""
        last_words = [words_of(heading).rpartition(" ")[2] for heading in headings]
        by_code = [None if self.named(word) else self.written(word) or None for word in last_words]
        is_coded = self.field == "clipped" and {self.first, self.second} <= set(by_code)
        return [
            self.named(heading) or (code if is_coded else None)
            for heading, code in zip(headings, by_code, strict=True)
        ]


MATURITY = Split(
    "maturity",
    "jacks",
    "adults",
    r"\b(maturity|stage|class|size|age|sex|adult|jack|grilse)\b",
    (r"\b(jacks?|jk|jills?|grilse|mini ?jacks?)\b|^j \w", r"\badults?\b"),
    ("j|y|yes|x|true", "a|ad|n|no|false|m|f|males?|females?|bucks?|hens?"),
)
CLIP = Split(
    "clipped",
    "clipped",
    "unclipped",
    r"\b(ad ?)?clip(ped|s)?\b|\b(adipose|ad fin|marks?)\b|^ad$",
    (r"\b(ad ?)?clip(ped|s)?\b", r"\b(un|no |not |non ?)(ad ?)?clip(ped|s)?\b"),
    ("y|yes|x|true|ad|adc", "n|no|false|none|um|unmarked|intact|nc"),
)
SPLITS = (MATURITY, CLIP)
FIELDS = [split.column for split in SPLITS]


def is_plain(split: Split, heading: str, cells: list[str]) -> bool:
    """Whether a column that nobody named can only be about these classes. A yes needs a heading that names one."""
    if not re.search(split.heading, words_of(heading)) or len(cells) > 30:
        return False
    if all(as_number(cell) is not None for cell in cells if cell):
        return (
            split is CLIP
            and bool(re.fullmatch(r"(ad(ipose)? ?)?clip(ped|s)?", words_of(heading)))
            and any(cells)
        )
    meanings = {split.written(cell, heading) for cell in cells}
    has_yes = any(re.fullmatch("y|yes|x|true|n|no|false", words_of(cell)) for cell in cells)
    is_asked = split.named(heading) == split.first
    return (
        None not in meanings
        and (split.first in meanings or is_asked)
        and any(meanings)
        and (is_asked or not has_yes)
    )


def with_those_found(records: Records, fields: Sequence[Field], source: Source) -> Source:
    """Each class's column is named, or said to be absent, so that one with other entries never stops a count."""
    in_use = {records.position(headings(field, source)) for field in fields if field not in FIELDS}
    in_use |= {records.position([name]) for names in source.combine.values() for name in names}
    found = {}
    for split in (
        each
        for each in SPLITS
        if each.field not in {*source.columns, *source.values, *source.codes, *source.combine}
    ):
        found[split.field] = [
            heading
            for at, heading in enumerate(records.headings)
            if at not in in_use
            and records.headings.count(heading) == 1
            and is_plain(split, heading, [as_text(cell) for cell in records.column(at).values[:31]])
        ][:1]
    return source.model_copy(update={"columns": source.columns | found})


def _numbers_under(records: Records, heading: str) -> np.ndarray:
    column = records.column(records.required(heading))
    return np.array([as_number(cell) or 0 for cell in column.values], dtype=float)[column.codes]


def _others_named(split: Split, account: Account) -> list[str]:
    """The headings that mirror those which are read, as Unclipped does Clipped."""
    other = CLIP if split is MATURITY else MATURITY

    def parts(headings: list[str]) -> list[tuple[str, list[str]]]:
        return sorted(
            (other.named(each) or "", re.findall(r"\b(?:fe)?male", words_of(each))) for each in headings
        )

    headings = [each for each in account.table.headings if account.table.headings.count(each) == 1]
    named = [
        each for each, own in zip(headings, split.of_headings(headings), strict=True) if own == split.second
    ]
    return named if parts(named) == parts(account.read.get(split.field, [])) else []


def _examined(frame: pd.DataFrame, first: pd.Series, split: Split, account: Account) -> pd.Series:
    """The fish among which the `first` were found. Crews may look for clips on a sample, or on the adults alone."""
    records, fish = account.table, frame["fish"]
    if "direction" not in frame and (others := _others_named(split, account)):
        sample = first + sum(_numbers_under(records, heading) for heading in others)
        if (sample > first).any() and (sample > fish.abs()).mean() < 0.2:
            account.read[split.second] = others
            return (fish * 0 + sample).clip(upper=fish.abs())
    for heading in records.headings if split is CLIP and "direction" not in frame else ():
        words = words_of(heading)
        is_untold = re.search(_NOT_TOLD, words) and re.search(f"{split.heading}|{EXAMINED}", words)
        if (is_untold or re.search(EXAMINED, words)) and records.headings.count(heading) == 1:
            numbers = pd.Series(_numbers_under(records, heading), frame.index)
            sample = fish.abs() - numbers if is_untold else numbers
            if sample.any() and not (first > sample).any() and (sample <= fish.abs()).mean() > 0.8:
                account.read["examined"] = [heading]
                return (fish * 0 + sample).clip(upper=fish.abs())
    ages = (
        {MATURITY.named(heading) for heading in account.read.get(split.field, [])}
        if split is CLIP
        else {None}
    )
    return fish if None in ages or len(ages) != 1 else frame[ages.pop()].fillna(fish)


def _from_numbers(
    frame: pd.DataFrame, first: pd.Series, split: Split, source: Source, account: Account
) -> pd.DataFrame | None:
    """Where a column has how many of each row's fish are of the `first` class."""
    fish = frame["fish"]
    # A list gives the number without a sign, beside the direction.
    first = first * np.sign(fish) if "direction" in frame else first.where(fish.notna())
    # A net count is sometimes less than its part, but seldom.
    too_many = frame[(first > np.maximum(fish, 0)) & (fish >= 0)]
    if len(too_many) <= 0.1 * np.count_nonzero(first.fillna(0)):
        return pd.DataFrame(
            {split.first: first, split.second: _examined(frame, first, split, account) - first}
        )
    if split.field not in source.columns | source.combine:
        account.read.pop(split.field, None)  # so it is screened like any other unread column
        return None
    heading = account.read[split.field][0]
    account.doubt(
        "columns-disagree",
        f"'{heading}' is read as a part of the count, but is often more than it.",
        "If those fish are not in the count, list both columns under 'combine:' instead.",
        rows=too_many[ROW],
    )
    return None


def _from_field(frame: pd.DataFrame, split: Split, source: Source, account: Account) -> pd.DataFrame | None:
    texts, fish = frame[split.field], frame["fish"]
    if texts.isna().all():
        return None
    read = account.read.get(split.field, [split.field])
    if split.field in source.combine:
        first = sum(pd.Series(_numbers_under(account.table, heading)) for heading in read)
        return _from_numbers(frame, first, split, source, account)
    if all(as_number(text) is not None for text in texts.dropna().unique()):
        return _from_numbers(frame, mapped(texts, as_number).astype(float).fillna(0), split, source, account)
    classes = mapped(texts, lambda text: split.written(text, read[0]))
    unclear = frame.assign(entry=texts)[texts.notna() & classes.isna()].drop_duplicates("entry")
    if len(unclear):
        words = "adult, jack" if split is MATURITY else "clipped, unclipped"
        remedy = f"Say whether it is {words} or unknown, with 'codes: {{{split.field}: {{ENTRY: MEANING}}}}'."
        raise InputError(*row_problems(unclear, read[0], "It is unclear what '{entry}' means.", remedy))
    # Where only the one class is ever written, a blank is the other.
    classes = classes if (classes == split.second).any() else classes.fillna(split.second)
    return pd.DataFrame(
        {name: fish.where((classes == name) | fish.isna(), 0) for name in (split.first, split.second)}
    )


def _from_headings(frame: pd.DataFrame, split: Split, source: Source, grid: Grid) -> pd.DataFrame | None:
    """Where the count is added up from columns such as Adults and Jacks."""
    account, records = grid.account, grid.account.table
    names = [name for name in _TALLIED if name in account.read and name in frame]
    names = ["count"] if "count" in names and frame["count"].notna().any() else names
    parts = [(name, heading) for name in names for heading in account.read[name]]
    classes = split.of_headings([heading for _, heading in parts])
    if split.first not in classes or len(set(classes)) < 2:
        return None
    found = pd.DataFrame(0.0, frame.index, [split.first, split.second])
    for (name, heading), own in zip(parts, classes, strict=True):
        is_unknown = re.search(_NOT_TOLD, words_of(heading))
        # Fish that went down are of no class, unless their own headings say.
        is_unsorted = name == "downstream" or split.second in classes
        if not (own := own or (None if is_unknown or is_unsorted else split.second)):
            continue
        field, cells = Field(name, "integer", blank=True), records.column(records.required(heading))
        decimal = source.decimal or decimal_mark(cells.values, grid.delimiter)
        fish = parse_column(
            cells, records.row_numbers, field, source, label=records.label, heading=heading, decimal=decimal
        )
        fish = fish.astype(float).fillna(0).to_numpy()
        is_taken = heading in subtracted(records, field, source)
        found[own] += -np.abs(fish) if name == "downstream" else -fish if is_taken else fish
    sign = np.sign(frame["fish"]) if "direction" in frame else frame["fish"] * 0 + 1
    return found.mul(sign, axis=0)


def _from_names(frame: pd.DataFrame, split: Split, account: Account) -> pd.DataFrame:
    """Where a row's species, or the heading of the whole count, names its class. The other class is then left blank."""
    read = [heading for name in ("count", "upstream", "direction") for heading in account.read.get(name, ())]
    named = set(map(split.named, read)) - {None} if len(account.read.get("count", ())) < 2 else set()
    classes = mapped(frame["species"], split.named).astype(object)
    classes = classes.where(classes.notna(), named.pop()) if len(named) == 1 else classes
    return pd.DataFrame({name: frame["fish"].where(classes == name) for name in (split.first, split.second)})


def with_classes(frame: pd.DataFrame, source: Source, grid: Grid) -> pd.DataFrame:
    """With the net fish of each class in each row, which are blank where the file does not say."""
    for split in SPLITS:
        found = _from_field(frame, split, source, grid.account)
        found = _from_headings(frame, split, source, grid) if found is None else found
        found = _from_names(frame, split, grid.account) if found is None else found
        frame = frame.assign(**{f"{split.field}_entry": frame[split.field]}, **dict(found.items()))
    return frame
