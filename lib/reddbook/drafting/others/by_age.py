"""Tables with a column for each age."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from reddbook.drafting.column_sets import headings, largest, named, row_sums
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.others import rivals
from reddbook.drafting.others.brood_years import settle_years
from reddbook.drafting.others.reshaping import stack
from reddbook.drafting.stocks import Wishes
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.schema import Schema
from reddbook.inputs.text import fold
from reddbook.inputs.unread import words_of

KINDS = ("ages", "recruitment", "forecast")
_STACKS = {
    "scale_reads": ("read_age_years", "fish_count"),
    "validation_matrices": ("read_age_years", "fish_count"),
    "cwt_recoveries": ("age_years", "fish_count"),
    "returns": ("age", "fish"),
    "age_composition": ("age_years", "share_fraction"),
    "harvest_rates": ("age_group", "harvest_fraction"),
}
_NUMBER = re.compile(r"(?<![\d.,])(\d[.,]\d|[0-3]?\d)(?![\d.,])\+?")
_SAYS_AGE = r"\bages?\b|\b(yr|year)s? olds?\b|^([xa]|yrs?|years?|s|%|p|pct|n)?$"
_CLASSES = r"\b(jacks?|grilse|adults?|(and|or) (older|over|up)|plus)\b"
_AT_SEA = r"\b(ocean|salt\w*|sw|sea|marine)\b"
_PERCENT = r"%|\b(percent\w*|pct|prop\w*|share|fraction)\b"
_BESIDE = {
    "escapement": r"\b(escapement|esc|spawners)\b",
    "exploitation_rates": r"\b(exploitation|harvest rate|er)\b",
    "abundance": r"\b(abundance|index)\b",
}
_WHOLE_RATE = r"^(total )?(exploitation( rate)?|harvest rate|er)( (%|percent|pct))?$"

Groups = dict[str, list[Candidate]]


def age_in(column: Candidate) -> str:
    """As the heading writes it: 3, 1.3 or 3+. Empty for a heading such as Jacks."""
    found = _NUMBER.search(column.heading)
    return found[0] if found else ""


def _are_ages(table: Table, words: str, columns: list[Candidate]) -> bool:
    """Without the word, as in "Troll 2", numbers are ages only over rates or shares. A mere numbering starts at 1."""
    if re.search(r"\b(reader|se|sd|cv|length)\b", words):
        return False
    if re.search(f"{_SAYS_AGE}|{_AT_SEA}", words):
        return True
    is_of_rates = table.is_named(rivals.RATE) or rivals.are_gears([words])
    return bool(
        (is_of_rates or re.search(f"{_PERCENT}|{rivals.RATE}", words))
        and largest(columns) <= 100
        and all(re.fullmatch(r"[2-9]\+?|\d[.,]\d", age_in(each)) for each in columns)
    )


def _by_gear(jacks: list[Candidate], adults: list[Candidate]) -> Groups:
    """Rates such as "Troll jacks" and "Troll adults"."""
    groups: Groups = {}
    for column in dict.fromkeys([*jacks, *adults]):
        groups.setdefault(" ".join(re.sub(_CLASSES, "", column.words).split()), []).append(column)
    return groups if rivals.are_gears(list(groups)) and largest([*jacks, *adults]) <= 100 else {}


def _groups(table: Table) -> Groups:
    """The columns of ages, by the other words of their headings."""
    groups: Groups = {}
    numeric = [each for each in table.own if each.numeric_share > 0.7 or not each.values]
    for column in filter(age_in, numeric):
        words = words_of(_NUMBER.sub(" ", column.heading, count=1))
        groups.setdefault(" ".join(re.sub(_CLASSES, "", words).split()), []).append(column)
    groups = {words: own for words, own in groups.items() if _are_ages(table, words, own)}
    jacks, adults = (
        [each for each in numeric if each.is_headed(pattern) and not age_in(each)]
        for pattern in (rivals.JACKS, rivals.ADULTS)
    )
    for words, own in groups.items():
        alike = [each for each in jacks if each.is_headed(_PERCENT) == bool(re.search(_PERCENT, words))]
        if len(alike) > 1:  # as "Hatchery jacks" goes with "Hatchery age 3"
            alike = [
                each for each in alike if set(re.sub(_CLASSES, "", each.words).split()) <= set(words.split())
            ]
        is_repeat = any(each.texts.same_as(other.texts).all() for each in alike for other in own)
        if len(alike) == 1 and not is_repeat and not {"2", "0.1"} & set(map(age_in, own)):
            own.insert(0, alike[0])
    if not groups and len(jacks) == len(adults) == 1 and jacks != adults:
        groups[""] = [*jacks, *adults]
    groups = groups or _by_gear(jacks, adults)
    # One of several fisheries may take a single age.
    fewest = 1 if len(groups) > 1 and rivals.are_gears(list(groups)) else 2
    # Two readers' columns in a list of fish hold ages, and are not headed by them.
    return {words: own for words, own in groups.items() if len(own) >= fewest and not _hold_ages(own)}


def _hold_ages(columns: list[Candidate]) -> bool:
    return (
        age_in(columns[0]) == "1"
        and largest(columns) < 10
        and np.ptp([np.nanmean(each.numbers) if each.values else 0 for each in columns]) < 0.5
    )


def _whole(columns: list[Candidate]) -> int | None:
    """1 or 100, where most rows add up to it."""
    sums = row_sums(columns)[np.sum([each.is_filled for each in columns], axis=0) > 1]
    return next((n for n in (1, 100) if len(sums) and np.isclose(sums, n, rtol=0.025).mean() > 0.7), None)


def _input(table: Table, words: str, columns: list[Candidate], schemas: Mapping[str, Schema]) -> str | None:
    """None where the kind has no use for such numbers."""
    said = f"{table.words} {words} {' '.join(each.words for each in columns)}"
    is_fraction = largest(columns) <= 1
    is_share = _whole(columns) or is_fraction or re.search(_PERCENT, words)
    if "scales" in schemas:
        # Samples of 100 scales add up as percentages do, so whole numbers are asked about.
        if not all(each.is_whole or not each.values for each in columns) or re.search(_PERCENT, words):
            return None
        if not all(map(age_in, columns)) and len(columns) == 2:
            return None
        if any(each.is_headed(r"\b(known|cwt|true|tag) age\b") for each in table.own):
            return "validation_matrices"
        return "cwt_recoveries" if re.search(r"\b(cwts?|tags?)\b", said) else "scale_reads"
    is_rate = largest(columns) <= 100 and (re.search(rivals.RATE, said) or rivals.are_gears([words]))
    if is_rate and not _whole(columns):
        name = "harvest_rates"
    elif is_share:
        name = "age_composition"
    else:
        name = "returns" if any(map(age_in, columns)) or "escapement" not in schemas else ""
    return name if name in schemas else None


def _age_of(column: Candidate, columns: list[Candidate], *, is_at_sea: bool) -> Any:
    written, ages = age_in(column), list(filter(None, map(age_in, columns)))
    if written and not written.endswith("+") and not is_at_sea:
        return written
    if column.is_headed(rivals.JACKS) and min(ages, default="") == "3" and not is_at_sea:
        return Guess(2, "the age below the youngest that is numbered")
    text = f"As which total age (year of return less brood year) are the fish under '{column.heading}' to be counted?"
    return Question(text, (), int(written[0]) + is_at_sea if written else 2 + column.is_headed(rivals.ADULTS))


def _are_numbered_alike(columns: list[Candidate]) -> bool:
    rests = {fold(_NUMBER.sub(" ", each.heading, count=1)) for each in columns} - {""}
    return all(map(age_in, columns)) and len(rests) < 2 and not re.search(r"\d", "".join(rests))


def _add_codes(reading: Reading, across: str, groups: Groups) -> None:
    """The reader makes ages of numbered headings only where their other words are the same."""
    codes = {}
    for words, columns in groups.items():
        is_numbered, is_at_sea = _are_numbered_alike(columns), bool(re.search(_AT_SEA, words))
        is_at_sea &= across != "age_group"  # there it names the fishery
        for column in columns:
            age, label = (
                _age_of(column, columns, is_at_sea=is_at_sea),
                age_in(column) if is_numbered else column.heading,
            )
            if across == "age_group" and isinstance(age, Question):  # a rate holds for older ages too
                age = age_in(column) if is_numbered else age.trial
            if age != label and not (isinstance(age, str) and not age.isdecimal()):
                codes[label] = age
    if codes:
        reading.set("codes", across, codes)


def _ask_what_is_counted(reading: Reading, columns: list[Candidate]) -> None:
    table = reading.table
    said = f"{table.words} {table.title_text.lower()} {columns[0].words}"
    is_sample = re.search(r"\b(scales?|samples?|read\w*|aged)\b", said)
    if reading.input == "scale_reads" and (not is_sample or _whole(columns)):
        reading.ask_use(
            "Are these the numbers of scales read as each age, and not percentages or estimates of the run?",
        )
    elif reading.input == "returns" and (
        is_sample or re.search(r"\b(catch|harvest|landings|comp|composition)\b", said)
    ):
        reading.ask_use(
            "Are these all the fish that returned at each age, and not a sample or a catch alone?"
        )
    elif reading.input == "age_composition" and not _whole(columns):
        reading.ask_use("Are these each age's share of the run? They do not add up to the whole.")


def _ask_about_others(reading: Reading) -> None:
    """Fish under a heading such as "Other" have no age, and would be lost."""
    harmless = "|".join(
        [rivals.TOTAL, _PERCENT, *_BESIDE.values(), r"\b(recruits|returns?|run|adults?)\b|^n$"]
    )
    others = [
        each
        for each in reading.unused
        if each.numeric_share > 0.7
        and largest([each])
        and not (each.is_headed(harmless) or each.is_serial)
        and (age_in(each) or each.is_headed(r"\bage$") or not each.is_headed(rivals.DESCRIBES))
    ]
    if reading.input == "harvest_rates":
        others = [each for each in others if age_in(each) or rivals.are_gears([each.words])]
    if others and reading.input in ("returns", "harvest_rates"):
        reading.ask_use(
            f"Is the table to be read without {named(others)}? Only what is under an age is counted.",
        )


def _addends(groups: Groups) -> dict[Candidate, list[Candidate]]:
    """The columns of each age, by the first of them. Empty where a set is the total, or the sets count ages differently."""
    by_age: Groups = {}
    for column in dict.fromkeys(each for own in groups.values() for each in own):
        by_age.setdefault(age_in(column), []).append(column)
    has_total = any(re.search(rivals.TOTAL, words) for words in groups)
    is_european = any(re.search("[.,]", age) for age in by_age)
    if (
        len(groups) < 2
        or has_total
        or is_european
        or len({bool(re.search(_AT_SEA, words)) for words in groups}) > 1
    ):
        return {}
    return {by_age[age][0]: by_age[age] for age in sorted(by_age)}


def _reading(
    table: Table, name: str, groups: Groups, schemas: Mapping[str, Schema], wide: list[Candidate]
) -> Reading:
    across, cells = _STACKS[name]
    fields = fields_of(schemas[name])
    reading = read_as(table, name, [each for each in fields if each.name not in (across, cells)], wide)
    reading.schema_fields, columns, asked = fields, next(iter(groups.values())), None
    if cells in ("fish", "fish_count") and (addends := _addends(groups)):
        reading.addends, columns = addends, list(addends)
        groups = {next(iter(groups)): columns}
    elif len(groups) > 1:
        choices = [
            headings(groups[words])
            for words in sorted(groups, key=lambda words: not re.search(rivals.TOTAL, words))
        ]
        text = "The table has several sets of columns by age. Which is to be read?"
        if not any(re.search(rivals.TOTAL, words) for words in groups):
            text += " To read their sum, give the table a set headed 'Total', and draft again."
        asked = Question(text, choices, choices[0])
    stack(reading, across, cells, columns, asked)
    reading.used += [each for each in wide if each not in columns]
    _add_codes(reading, across, groups)
    if name == "age_composition" and _whole(columns) == 100:
        reading.settings["share_unit"] = Guess("percent", "the rows add up to 100")
    _ask_what_is_counted(reading, columns)
    _ask_about_others(reading)
    return reading


def _beside(main: Reading, schemas: Mapping[str, Schema], wishes: Wishes) -> list[Reading]:
    """A column of the same table may be another input."""
    # Beside broods, a rate may be the brood's own, and not that of a year's fishing.
    is_by_return = "brood_year" not in {*main.columns, *main.doubts}
    stacked = [each for each in main.used if not each.is_headed("^year$")]
    found, table = [], main.table
    for name in (name for name in _BESIDE if name in schemas):
        is_divided = main.input == "age_composition" and name == "escapement"
        pattern = _BESIDE[name] + (f"|^total( run)?$|{rivals.ADULTS}|{rivals.JACKS}" if is_divided else "")
        ours = [each for each in main.unused if each.is_headed(pattern) and each.numeric_share > 0.7]
        ours = [each for each in ours if not np.allclose(row_sums([each]), row_sums(stacked), rtol=0.025)]
        reading = read_as(
            table,
            name,
            fields_of(schemas[name]),
            stacked if is_divided else [*stacked, *(each for each in main.unused if each not in ours)],
        )
        reading.used += [each for each in reading.unused if each not in ours]
        rivals.settle_amount(reading, wishes)
        is_whole = all(each.optional or each.name in reading.columns for each in reading.schema_fields)
        if ours and is_whole:
            if not is_divided and not (is_by_return and len(ours) == 1 and ours[0].is_headed(_WHOLE_RATE)):
                reading.ask_use(
                    f"Is {named(ours)} to be read as the {name.replace('_', ' ')} of the year on its row?",
                )
            found.append(reading)
    return found


def readings(table: Table, schemas: Mapping[str, Schema], wishes: Wishes) -> list[Reading] | None:
    """None where the table is of another shape, and empty where the kind cannot use it."""
    groups = _groups(table)
    wide = [each for own in groups.values() for each in own]
    by_input: dict[str, Groups] = {}
    for words, columns in groups.items():
        if name := _input(table, words, columns, schemas):
            by_input.setdefault(name, {})[words] = columns
    if not by_input:
        return [] if any(map(age_in, wide)) else None
    if "returns" in by_input:  # they give the shares too
        by_input.pop("age_composition", None)
    found = []
    for name, own in by_input.items():
        parts = {words: columns for words, columns in own.items() if not re.search(rivals.TOTAL, words)}
        if name == "harvest_rates" and len(parts) > 1 and rivals.are_gears(list(parts)):
            for words, columns in parts.items():
                found.append(_reading(table, name, {words: columns}, schemas, wide))
                found[-1].set("values", "fishery", re.sub(r" ?\bages?\b", "", words).strip())
        else:
            found.append(_reading(table, name, own, schemas, wide))
    if (
        "scales" in schemas
        and "year" not in found[0].columns
        and any(each.is_headed("brood") for each in table.own)
    ):
        return []  # a brood's scales are of several seasons
    settle_years(found)
    return [*found, *_beside(found[0], schemas, wishes)]
