"""Columns of numbers that could take the place of one that is read, or be a part of it."""

import re

import numpy as np

from reddbook.drafting.clues import clue_of
from reddbook.drafting.column_sets import headings, largest, named, row_sums, shown
from reddbook.drafting.document import Question
from reddbook.drafting.matching import EXACT, WORDED, Reading, fit, heading_score
from reddbook.drafting.others.reshaping import has_field, stack, stacked_columns, take
from reddbook.drafting.stocks import Wishes
from reddbook.drafting.tables import Candidate
from reddbook.inputs.place_names import are_alike
from reddbook.inputs.schema import Field

JACKS, ADULTS = r"\b(jacks?|grilse)\b", r"\badults?\b"
TOTAL = r"\b(totals?|sum|all|combined|overall)\b"
THOUSANDS = r"\b(thousands?|1 ?000 ?s?|000 ?s)\b"
RATE = r"\b(harvest|exploitation|impact|er|hr|rates?)\b"
_GEARS = (
    r"\b(sport|rec|recreational)\b",
    r"\b(troll|commercial|comm)\b",
    r"net\b",
    r"\b(tribal|subsistence)\b",
)
_WATER = r"\w(?<!\bin) (creek|cr|ck|river|r|fork|brook|slough)\b"
DESCRIBES = (
    r"\b(se|sd|cv|std|standard|err\w*|var|variance|lower|upper|[lu]?c[il]|min|max|goal|year|yr|by|brood|month|week"
    r"|days?|date|id|code|age|surveys?|samples?|scales|fry|smolts?|eggs|redds|flow|temp\w*|length|r s)\b"
)
_SHARE = r"%|\b(percent\w*|pct|prop\w*|fraction|share|ratio|rate)\b"
_SEXES = r"^(fe)?males?$"
_AMOUNTS = {
    "escapement": "escapement_fish",
    "returns": "fish",
    "river_escapement": "fish",
    "hatchery_escapement": "fish",
    "abundance": "abundance",
    "harvest_rates": "harvest_fraction",
    "exploitation_rates": "exploitation_rate",
}
_WORDING = {
    "escapement_fish": "escapement",
    "fish": "number of fish",
    "harvest_fraction": "harvest rate",
    "read_age": "age that was read from the scale",
    "sr8786": "strontium ratio to use",
    "radius": "distance from the core",
}


def _wording(name: str) -> str:
    return _WORDING.get(name, name.replace("_", " "))


def are_gears(names: list[str]) -> bool:
    """Whether each is of another fishery, so that their rates add up."""
    gears = [[gear for gear in _GEARS if re.search(gear, name)] for name in names]
    return all(len(own) == 1 for own in gears) and len({own[0] for own in gears}) == len(names)


def _is_of(column: Candidate, river: str) -> bool:
    words, size = column.words.split(), len(river.split())
    return any(are_alike(" ".join(words[at : at + size]), river) for at in range(len(words)))


def _ask_which(reading: Reading, name: str, columns: list[Candidate], *, adds: bool = False) -> None:
    parts = [each for each in columns if not each.is_headed(TOTAL)]
    first = reading.one(name) or columns[0]
    choices = [*headings(columns), *([headings(parts)] if adds and len(parts) > 1 else [])]
    text = f"Which column holds the {_wording(name)}? {shown(columns)}."
    take(reading, name, first)
    reading.used += columns
    reading.doubts[name] = Question(
        f"{text} The columns of a list are added." if adds else text, choices, first.heading
    )


def _by_river(reading: Reading, name: str, columns: list[Candidate], river: str | None) -> bool:
    waters = [each for each in columns if each.is_headed(_WATER) and not each.is_headed(TOTAL)]
    ours = [each for each in columns if river and _is_of(each, river)]
    rest = [each for each in columns if each not in waters and not each.is_headed(TOTAL)]
    if river and len(ours) == 1 and are_alike(ours[0].words, river):
        take(reading, name, ours[0])
        reading.remarks[name] = f"the column of {river}: {ours[0].samples}"
    elif ours and len(columns) > 1:
        take(reading, name, ours[0])
        _ask_which(reading, name, ours if len(ours) > 1 else columns, adds=len(ours) > 1)
    elif len(waters) < 2:
        return False
    elif river or rest or "river" in reading.columns or not has_field(reading, "river"):
        _ask_which(reading, name, columns, adds=True)
    else:
        stack(reading, "river", name, waters)
    if len(waters) > 1 and "standard_error" in reading.columns:  # it could be any river's
        reading.used += reading.columns.pop("standard_error")
        reading.doubts.pop("standard_error", None)
    reading.used += columns
    return True


def _by_size(reading: Reading, name: str, columns: list[Candidate]) -> bool:
    """Adults and jacks, alone or with their sum."""
    jacks = [each for each in columns if each.is_headed(JACKS) and not each.is_headed(ADULTS)]
    adults = [each for each in columns if each.is_headed(ADULTS) and not each.is_headed(JACKS)]
    parts = [*adults, *jacks]
    rest = [each for each in columns if each not in parts]
    if len(jacks) != 1 or len(adults) != 1 or any(each.is_headed(r"\b(fe)?males?\b") for each in parts):
        return False
    if not all(np.allclose(row_sums([each]), row_sums(parts), atol=1) for each in rest):
        return False
    if has_field(reading, "size_class") and not reading.columns.keys() & {"size_class", "standard_error"}:
        stack(reading, "size_class", name, parts)
        reading.set("codes", "size_class", {adults[0].heading: "adult", jacks[0].heading: "grilse"})
    elif rest:
        take(reading, name, rest[0])
        reading.remarks[name] = f"the sum of {named(parts)}"
    else:
        take(reading, name, *parts)
    reading.used += columns
    return True


def _settle_fish(reading: Reading, name: str, others: list[Candidate], wishes: Wishes) -> None:
    chosen = reading.columns.get(name, [])
    others = [
        each for each in others if not each.is_headed(_SHARE) and not (chosen and each.is_headed(_SEXES))
    ]
    columns = [each for each in reading.table.own if each in (*chosen, *others)]
    is_by_age = any(each.is_headed(r"\bage\b") for each in reading.unused)
    if is_by_age or not columns or not reading.columns.keys() & {"year", "brood_year"}:
        return
    if (name != "abundance" or chosen) and _by_river(reading, name, columns, wishes.river):
        return
    if name != "abundance" and reading.input != "returns" and _by_size(reading, name, columns):
        return
    is_of_fish = chosen or reading.table.is_named(
        reading.input[:6] if name != "fish" else "escap|return|spawn"
    )
    if is_of_fish and others:
        _ask_which(reading, name, columns, adds=name != "abundance")
    elif chosen:
        _ask_about_part(reading, chosen[0], wishes.river)


def _ask_about_part(reading: Reading, column: Candidate, river: str | None) -> None:
    """The only column of fish may say that it is not of the whole run, or not of this river."""
    is_of_adults = column.is_headed(ADULTS) and not column.is_headed(JACKS)
    if is_of_adults and "escapement" in reading.input and "size_class" not in reading.columns:
        reading.ask_use(f"Is '{column.heading}' to stand for the fish of all ages? No column has the jacks.")
    if river and column.is_headed(_WATER) and not _is_of(column, river):
        reading.ask_use(f"Is '{column.heading}' of {river}?")


def _settle_rates(reading: Reading, name: str, others: list[Candidate]) -> None:
    chosen = reading.columns.get(name, [])
    columns = [
        each for each in reading.table.own if each in chosen or (each in others and largest([each]) <= 100)
    ]
    parts = [each for each in columns if not each.is_headed(TOTAL)]
    if len(columns) < 2 or not (chosen or reading.table.is_named(RATE)):
        return
    if len(parts) < 2 or not has_field(reading, "fishery") or "fishery" in reading.columns:
        _ask_which(reading, name, columns)
    elif are_gears([each.words for each in parts]):
        stack(reading, "fishery", name, parts)
    else:
        text = f"Which columns are the rates of separate fisheries, to be added together? {shown(columns)}."
        choices = [headings(parts), *([each.heading] for each in columns)]
        stack(reading, "fishery", name, parts, Question(text, choices, choices[0]))
    reading.used += columns


def settle_amount(reading: Reading, wishes: Wishes) -> None:
    """The fish or the rate of a table that has several columns of numbers for a year."""
    if not (name := _AMOUNTS.get(reading.input)):
        return
    others = [
        each
        for each in reading.unused
        if each.via is None
        and each.numeric_share > 0.7
        and not each.is_serial
        and not each.is_headed(DESCRIBES)
    ]
    if reading.input.endswith("_rates"):
        _settle_rates(reading, name, others)
    else:
        _settle_fish(reading, name, others, wishes)


def _is_twin(field: Field, chosen: Candidate, other: Candidate) -> bool:
    if other.numeric_share < 0.5 or fit(field, other) < 0.5 or other.texts.same_as(chosen.texts).all():
        return False
    if other.is_headed(clue_of(field.name).unlike) or other.is_headed(
        r"\b(se|sd|err\w*|code|type|confidence)\b"
    ):
        return False
    is_qualified = set(chosen.words.split()) < set(other.words.split())
    is_revised = other.is_headed(r"^(corrected|adjusted|normali[sz]ed|revised|final)$")
    return is_qualified or is_revised or WORDED <= heading_score(field, other) <= EXACT


def ask_about_twins(reading: Reading) -> None:
    """However well a heading fits, a "corrected" column beside it may be the one that is meant."""
    for field in reading.schema_fields:
        chosen = reading.columns.get(field.name, [])
        if field.type not in ("number", "count", "integer", "proportion") or len(chosen) != 1:
            continue
        twins = [each for each in reading.unused if _is_twin(field, chosen[0], each)]
        asked = reading.doubts.get(field.name)
        if twins and not (asked and set(headings(twins)) < set(map(str, asked.choices))):
            earlier = [each for each in reading.table.columns if asked and each.heading in asked.choices]
            _ask_which(reading, field.name, list(dict.fromkeys([*chosen, *earlier, *twins])))


def is_in_thousands(reading: Reading) -> bool:
    columns = [*reading.columns.get(_AMOUNTS.get(reading.input, ""), []), *stacked_columns(reading)]
    title = reading.table.title_text.lower()
    return any(each.is_headed(THOUSANDS) for each in columns) or bool(columns and "thousands" in title)


def ask_about_thousands(reading: Reading) -> None:
    """Only an index of abundance has a setting for its unit."""
    if reading.input != "abundance" and not reading.input.endswith("_rates") and is_in_thousands(reading):
        text = (
            "These fish are in thousands, and no setting converts them: a result printed as 25 fish would mean "
            "25,000. Is the table to be read all the same? If not, multiply its numbers by 1,000 first."
        )
        reading.ask_use(text)
