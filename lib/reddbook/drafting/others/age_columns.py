"""Columns of ages: the read and the known, the two parts of a European age, and tallies."""

import re

import pandas as pd

from reddbook.drafting.clues import clue_of
from reddbook.drafting.column_sets import headings, largest, named, shown
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.others import scale_readers
from reddbook.drafting.others.reshaping import add_or_ask, has_field, leave_to_reader, take
from reddbook.drafting.tables import Candidate
from reddbook.errors import InputError, Problem

AGES = ("read_age", "read_age_years", "age", "age_years")
_PARTS = ("freshwater_age", "ocean_age")
_BY_A_READER = r"\b(read\w*|scales?|final|consensus|resolved|corrected|agreed)\b"
_OF_ONE_FISH = r"%|\b(id|code|card|tag|age|year|brood|month|week|day|date|weight|wt|mef|poh|percent|pct)\b"
_MOST_SORTS = 6
_UNREADABLE = r"(?i)unr|ur|nr|un(read|age)\w*|illegible|regen\w*|re(ab)?sorbed|inverted|no (age|scales?)"
_TAGGED = r"\b(cwts?|tags?|tagged|recoveries)\b"


def _has_repeats(reading: Reading, *others: Candidate) -> bool:
    """Whether rows share a season, an age and their entries in the other columns."""
    columns = filter(
        None, map(reading.one, ("river", "run", "species", "year", "brood_year", *AGES, *_PARTS))
    )
    return bool(
        pd.DataFrame(dict(enumerate(each.texts.codes for each in (*columns, *others)))).duplicated().any()
    )


def _settle_parts(reading: Reading) -> None:
    age = next((name for name in AGES if has_field(reading, name)), None)
    fresh, ocean = map(reading.one, _PARTS)
    if not age or not (fresh or ocean):
        return
    if age not in reading.columns and fresh and ocean:
        leave_to_reader(reading, age)
        return
    for name in _PARTS:
        reading.used += reading.columns.pop(name, [])
        reading.doubts.pop(name, None)
    if age not in reading.columns and ocean:
        take(reading, age, ocean)
        reading.remarks[age] = "years at sea, which the codes below make total ages"
        asked = {
            text: Question(
                f"What is the total age (year of return less brood year) of a fish with {text} under "
                f"'{ocean.heading}'? It is the years at sea plus 1, and plus any winters in fresh water.",
                (),
                int(ocean.number(text)) + 1,
            )
            for text in sorted(ocean.values)
            if 0 <= ocean.number(text) < 8
        }
        reading.set("codes", age, asked)


def _spell_out_ages(reading: Reading) -> None:
    """Cells such as "Age 3", and in a list of fish those that say why a scale has no age."""
    for name in AGES:
        texts = column.values if (column := reading.one(name)) else ()
        codes: dict[str, Guess] = {}
        for text in texts:
            if re.fullmatch(r"(?i)age[ _-]?\d", text):
                codes[text] = Guess(int(text[-1]), "as it says")
            elif name == "read_age" and re.fullmatch(_UNREADABLE, text):
                codes[text] = Guess(None, "a scale that could not be read")
        if codes:
            reading.set("codes", name, codes)


def _ask_known_age(reading: Reading) -> None:
    read = reading.one("read_age")
    if not read or "known_age" in reading.columns:
        return
    clue = clue_of("read_age")
    seconds = [
        each
        for each in reading.unused
        if each.is_headed(clue.heading)
        and each.numeric_share > 0.5
        and not (each.is_headed(clue.unlike) or each.is_headed(_BY_A_READER))
        and not each.texts.same_as(read.texts).all()
    ]
    if not seconds:
        return
    if read.is_headed(_BY_A_READER):
        reading.used += seconds
    elif "read_age" in reading.doubts:
        seconds.append(read)
    text = f"Does a column hold ages that are known from tags, and not read from scales? {shown(seconds)}."
    reading.doubts["known_age"] = Question(text, [*headings(seconds), None], seconds[0].heading)


def _set_aside_numbering(reading: Reading) -> None:
    """In a list of fish, "Number" is more often that of a sample. A tally has no two rows alike."""
    column = reading.one("fish_count")
    if not column or column.words != "number" or largest([column]) <= 1:
        return
    others = {at: each.texts.codes for at, each in enumerate(reading.table.own) if each is not column}
    if pd.DataFrame(others).duplicated().any():
        del reading.columns["fish_count"]
        reading.ask_use(f"Is each row one fish, so that '{column.heading}' is not a count of fish?")


def _settle_unnamed_counts(reading: Reading) -> None:
    """A list of fish has many rows of one year and age. A table with just one may count them, under any heading."""
    age = next(filter(None, map(reading.one, (*AGES, *_PARTS))), None)
    amounts = [
        each
        for each in reading.unused
        if each.is_whole
        and largest([each]) > 1
        and not (
            each.is_serial or each.is_headed(_OF_ONE_FISH) or each.is_headed(clue_of("fork_length").heading)
        )
    ]
    sorts = [
        each for each in reading.table.own if each.numeric_share < 0.5 and len(each.values) <= _MOST_SORTS
    ]
    if not (age and amounts) or "fish_count" in reading.columns or _has_repeats(reading, *sorts):
        return
    if has_field(reading, "fish_count"):
        add_or_ask(reading, "fish_count", amounts)
    if len(amounts) == 1 and "fish_count" in reading.columns:
        reading.ask_use(f"Does {named(amounts)} give the number of scales that were read as each age?")
    elif "fish_count" not in reading.columns:
        reading.ask_use(
            f"Is each row one fish, and not a count under {named(amounts)}? If not, list the fish one to a row."
        )


def _is_tally(reading: Reading) -> bool:
    counts = reading.columns.get("fish_count", [])
    is_measured = any(each.is_headed(clue_of("fork_length").heading) for each in reading.table.own)
    return largest(counts) > 1 and not is_measured


def mend(reading: Reading) -> bool:
    """False where a tally of scales is taken for one of tags, or for a list of fish."""
    if reading.input == "scales":
        scale_readers.settle(reading)
    _settle_parts(reading)
    _spell_out_ages(reading)
    _ask_known_age(reading)
    if reading.input == "cwt_recoveries":
        return reading.table.is_named(_TAGGED) or any(each.is_headed(_TAGGED) for each in reading.table.own)
    if reading.input == "lengths":  # its ages would be lost
        has_ages = any(each.is_headed(r"\bage\b") and each.values for each in reading.unused)
        return not (has_ages or scale_readers.has_ages(reading)) or reading.table.is_named("length")
    if reading.input in ("scales", "scale_reads"):
        _settle_unnamed_counts(reading)
        _set_aside_numbering(reading)
        return _is_tally(reading) == (reading.input == "scale_reads")
    return True


def _is_split(reading: Reading) -> bool:
    """Whether a column that is not read, such as the origin, is all that tells some rows apart."""
    sorts = [each for each in reading.unused if each.numeric_share < 0.5 and len(each.values) <= _MOST_SORTS]
    return bool(sorts) and _has_repeats(reading) and not _has_repeats(reading, *sorts)


def without_split_tallies(readings: list[Reading]) -> list[Reading]:
    """No setting adds up rows, so a tally with a row for each sex, gear or origin cannot be read."""
    split = [each for each in readings if each.input == "scale_reads" and _has_repeats(each)]
    kept = [each for each in readings if each not in split]
    refused = [] if any(each.input in ("scales", "scale_reads") for each in kept) else split
    refused += [each for each in kept if each.input == "returns" and _is_split(each)]
    if refused:
        message = "Has several counts for one year and age, as in a tally by sex, gear or origin."
        remedy = (
            "Give each of those a column of its own, with one row for each year and age, and draft again."
        )
        raise InputError(Problem(refused[0].table.grid.label.removeprefix("data/"), message, remedy))
    return kept
