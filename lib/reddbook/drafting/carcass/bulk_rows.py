"""Untagged carcasses that are tallied in the same table as the list of tagged ones."""

import re

import numpy as np
import pandas as pd

from reddbook.drafting.carcass.recoveries import TAGS, has_number
from reddbook.drafting.carcass.tallies import CHOPS, add_up, amounts_in, count_by, of_untagged
from reddbook.drafting.clues import SAMPLES
from reddbook.drafting.column_sets import headings, largest, named, row_sums, shown
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import (
    Reading,
)
from reddbook.drafting.tables import Candidate
from reddbook.inputs.cell_store import Mask
from reddbook.inputs.species import DITTO
from reddbook.kinds.carcass.schemas import SCHEMAS
from reddbook.kinds.carcass.telltales import noted_count

_OF_ONE_FISH = SAMPLES + r"|\b(id|tags?|card|vial|envelope|eggs?|weight|wt|age)\b|%"
_SMALL_TALLY = 50
_SURVEY = ("river", "run", "year", "date", "period", "reach")


def _unnamed_tally(reading: Reading, has_tag: Mask) -> None:
    """Small numbers that stand only beside untagged carcasses may count them, under whatever heading."""
    found = [
        each
        for each in reading.unused
        if each.via is None
        and each.is_whole
        and not each.is_headed(_OF_ONE_FISH)
        and largest([each]) > 1
        and np.nanquantile(each.numbers, 0.25) <= _SMALL_TALLY
        and (np.nan_to_num(each.numbers[has_tag]) <= 1).mean() > 0.98
    ]
    if len(found) > 1 and add_up(found):  # such as males and females
        count_by(reading, found)
    elif found:
        text = f"Which column, if any, gives the number of carcasses that a row stands for? {shown(found)}."
        reading.columns["count"] = found[:1]
        reading.doubts["count"] = Question(text, [*headings(found), None], found[0].heading)


def _noted_tally(reading: Reading, has_tag: Mask) -> None:
    """A remark such as "x12" beside an untagged carcass says how many there were."""
    for column in (each for each in reading.unused if each.via is None and each.numeric_share < 0.5):
        untagged = set(column.texts.take(~has_tag)) - {""}
        counts = {text: count for text in untagged if (count := noted_count(text))}
        if max(counts.values(), default=0) < 2:
            continue
        codes: dict[str, int | Question | None] = {text: counts.get(text) for text in sorted(column.values)}
        for text in sorted(untagged - counts.keys()):
            if re.search(r"\d", text):
                asked = f"How many carcasses is a row with '{text}' under '{column.heading}'?"
                codes[text] = Question(asked, (), 1)
        reading.columns["count"] = [column]
        reading.remarks["count"] = f"untagged carcasses have remarks such as '{min(counts)}'"
        reading.set("codes", "count", codes)
        return


def surveys_of(reading: Reading) -> pd.Series:
    """A number for each row's survey, whose date may be written only on the first of its rows."""
    places = [column for name in _SURVEY if (column := reading.one(name))]
    keys = [
        pd.Series(each.texts.codes).where(each.is_filled & ~each.texts.matches(DITTO.__contains__)).ffill()
        for each in places
    ]
    rows = pd.Series(np.zeros(reading.table.size))
    return rows.groupby(keys or rows, dropna=False).ngroup()


def _is_of_surveys(reading: Reading, chopped: list[Candidate], has_tag: Mask) -> bool:
    """A survey's tally may stand beside each of its fish, or beside the first alone."""
    sums = pd.Series(row_sums(chopped))
    is_on_fish = (sums[has_tag] > 1).mean() > 0.2 or has_tag[sums > 1].mean() > 0.5
    return is_on_fish and sums.where(sums > 0).groupby(surveys_of(reading)).nunique().max() == 1


def _survey_tallies(reading: Reading, chopped: list[Candidate], has_tag: Mask) -> list[Reading]:
    """Empty if they only sum the untagged carcasses that have rows."""
    surveys = surveys_of(reading)
    tally, listed = (
        pd.Series(row_sums(chopped)).groupby(surveys).max(),
        pd.Series(~has_tag).groupby(surveys).sum(),
    )
    if (tally == listed)[tally > 0].mean() > 0.8:
        reading.used += chopped
        return []
    # A survey with no tagged carcass needs a row all the same, to hold its tally.
    tags = [reading.columns[name][-1] for name in TAGS if name in reading.columns]
    is_fish = surveys.duplicated(keep=False).to_numpy()
    for column in filter(None, map(reading.one, ("sex", "fork_length"))):
        is_fish = is_fish | column.is_filled
    if len(tags) == 1 and listed.any() and not is_fish[~has_tag].any():
        reading.set("skip", tags[0].heading, [""])
    places = {name: own for name, own in reading.columns.items() if name in _SURVEY}
    chops = Reading(reading.table, "bulk_chops", fields_of(SCHEMAS["bulk_chops"]), places)
    count_by(chops, chopped)
    chops.settings["repeats"] = Guess("once", f"a survey has one number under {named(chopped)}")
    is_written = pd.Series(np.any([each.is_filled for each in chopped], axis=0))
    if not is_written.all() and is_written.groupby(surveys).any().all():
        chops.set("codes", "count", {"": Guess(0, "each survey has its number on another row")})
    return [chops]


def settle_counts(reading: Reading) -> list[Reading]:
    """Finds how many carcasses a row stands for. A tally that is the whole survey's is returned as another input."""
    has_tag, own = has_number(reading, *TAGS), reading.columns.get("count", [])
    tallies = [each for each in amounts_in(reading) if each.is_headed(CHOPS) and largest([each]) > 1]
    chopped = of_untagged(tallies, is_named=False)
    if chopped and _is_of_surveys(reading, chopped, has_tag):
        if set(own) <= set(tallies):
            reading.columns.pop("count", None)
            reading.doubts.pop("count", None)
        return _survey_tallies(reading, chopped, has_tag)
    if chopped and (not own or (row_sums(chopped) > np.maximum(row_sums(own), 1)).any()):
        count_by(reading, list(dict.fromkeys([*own, *chopped])))
    elif not own and has_tag.any():
        _unnamed_tally(reading, has_tag)
    if "count" not in reading.columns:
        _noted_tally(reading, has_tag)
    counts = reading.columns.get("count", [])
    if counts and has_tag.any():
        is_many = row_sums(counts)[has_tag] > 1
        if is_many.mean() > 0.2 or (is_many.any() and tagged_as_none(reading).any()):
            count = counts[0]
            text = f"Does '{count.heading}' ({count.samples}) give the number of carcasses in each row? "
            text += "It is not 1 on rows with a tag."
            reading.doubts["count"] = Question(text, [count.heading, None], None)
    return []


def tagged_as_none(reading: Reading) -> Mask:
    """The rows with a tag and a count of 0, which the reader would take for no carcass."""
    counts = reading.columns["count"]
    is_written = np.any([each.numbers == 0 for each in counts], axis=0)
    return has_number(reading, *TAGS) & is_written & (row_sums(counts) == 0)
