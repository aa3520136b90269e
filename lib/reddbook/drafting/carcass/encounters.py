"""A table with a row for each carcass handled, and the columns that hold its tags."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from reddbook.drafting.carcass.bulk_rows import settle_counts
from reddbook.drafting.carcass.recoveries import RECOVERIES, TAGS, has_number, sightings_of, tag_numbers
from reddbook.drafting.clues import NO_TAG, clue_of
from reddbook.drafting.column_sets import headings
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of, is_dated
from reddbook.drafting.matching import (
    Reading,
    code_words,
    fit,
    heading_score,
    ordinary_meaning,
    read_as,
)
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.cell_store import Column
from reddbook.inputs.joins import id_key
from reddbook.inputs.tables import sheet_value
from reddbook.kinds.carcass.schemas import RECAPTURE_TAGS, SCHEMAS

_FIELDS = {field.name: field for field in fields_of(SCHEMAS["encounters"])}
_RECOVERY_DATE = RECOVERIES + r"|\bback\b"
_RECOVERED = re.compile(r"(?:r|rc|recap\w*?)\W*(\d+)|(\d+)\W*(?:r|rc|recap\w*)\W?", re.IGNORECASE)
_FEWEST_WORDS = 5


def _without_rivals(reading: Reading, recovered: list[Candidate]) -> None:
    """A column of recoveries is no longer a choice for the tag."""
    if doubt := reading.doubts.get("tag"):
        doubt.choices = [each for each in doubt.choices if each not in headings(recovered)]
        if len(doubt.choices) < 2:
            del reading.doubts["tag"]


def _recapture_columns(reading: Reading) -> None:
    """There may be one for each time that a tag is seen again, or one whose heading says little."""
    field, tags = _FIELDS["recapture_tag"], tag_numbers(reading.one("tag"))
    free = [
        each for each in reading.table.own if each in reading.unused or each is reading.one("recapture_tag")
    ]
    found = [
        each for each in free if heading_score(field, each) and fit(field, each) >= 0.5 and not each.is_serial
    ]
    reading.columns.pop("recapture_tag", None)
    if not found and tags:
        untagged = ~has_number(reading, "tag")
        found = [
            each
            for each in reading.unused
            if len(each.values) >= 5
            and each.is_filled.mean() < 0.7
            and untagged[each.is_filled].mean() > 0.9
            and not each.is_headed(clue_of("recapture_tag").unlike)
            and each.share(lambda text: id_key(text) in tags) > 0.8
        ]
    if any(each.values for each in found) or len(found) == 1:
        reading.doubts.pop("recapture_tag", None)
        reading.columns |= {name: [each] for name, each in zip(RECAPTURE_TAGS[:3], found, strict=False)}
        _without_rivals(reading, found)
    chop_tag = reading.one("chop_tag")
    if chop_tag and chop_tag.values and chop_tag.share(lambda text: id_key(text) in tags) < 0.5:
        del reading.columns["chop_tag"]


def _colours(reading: Reading) -> None:
    """A number is the whole tag only if no two colours share it."""
    colours = [
        each
        for each in reading.unused
        if each.via is None
        and each.is_headed(r"\bcolou?r\b")
        and not each.is_headed("hallprint|flesh|gill|water|floy|head")
    ]
    tag = reading.one("tag")
    own = next((each for each in colours if not each.is_headed(RECOVERIES)), None)
    if not (tag and own):
        return
    pairs = pd.DataFrame({"number": list(tag.texts), "colour": list(own.texts.mapped(str.casefold))})
    pairs = pairs[(pairs != "").all(axis=1)].drop_duplicates()
    if pairs["number"].duplicated().sum() > max(2, 0.1 * len(pairs)):
        theirs = next((each for each in colours if each is not own), own)
        for name in (name for name in TAGS if name in reading.columns):
            reading.columns[name] = [own if name == "tag" else theirs, *reading.columns[name]]


def _hidden_action(reading: Reading) -> None:
    """A column of codes that says which rows have a new tag, and which a recovered one, may say more than that."""
    sightings = sightings_of([reading])
    roles = np.where(sightings["is_again"], "again", np.where(sightings["number"] != "", "new", "none"))
    if "action" in reading.columns or Counter(roles)["again"] < 3:
        return
    for column in (each for each in reading.unused if each.via is None and 2 < len(each.values) <= 12):
        table = pd.crosstab(np.array(list(column.texts)), roles)
        main = table.idxmax()
        if main.is_unique and (table.max() / table.sum())[["new", "again"]].min() > 0.85 and main["new"]:
            reading.columns["action"] = [column]
            return


def _second_tag(reading: Reading) -> None:
    """Two columns that are filled in together are two tags on one carcass."""
    doubt = reading.doubts.get("tag")
    pair = list(filter(None, map(reading.table.column, doubt.choices))) if doubt else []
    if (
        len(pair) == 2
        and (pair[0].is_filled & pair[1].is_filled).sum()
        > 0.6 * (pair[0].is_filled | pair[1].is_filled).sum()
    ):
        reading.columns |= {"tag": pair[:1], "second_tag": pair[1:]}
        del reading.doubts["tag"]


def settle_words_among_tags(readings: list[Reading]) -> None:
    """Some crews write "chop", "R-1001" or "1001 R" where the number goes. Tag 1001 may have been put out in another table."""
    tags = {each: each.columns["tag"][-1] for each in readings if "tag" in each.columns}
    numbers = {id_key(text) for tag in tags.values() for text in tag.values}
    asked: dict[str, Question] = {}
    for reading, tag in tags.items():
        codes: dict[str, Guess | Question | str] = {}
        for text, rows in tag.values.items():
            if re.fullmatch(NO_TAG, code_words(text)):
                codes[text] = Guess(None, "an untagged carcass")
            elif (found := _RECOVERED.fullmatch(text)) and id_key(found[1] or found[2]) in numbers:
                codes[text] = tag.labels[text] = found[1] or found[2]
            elif rows >= _FEWEST_WORDS and not re.search(r"\d", text) and "action" not in reading.columns:
                question = f"Are the {rows:,} rows with '{text}' under '{tag.heading}' untagged carcasses? If so, leave "
                question += (
                    "the answer empty. If they had a tag that could not be read, leave them out with 'skip:'."
                )
                codes[text] = asked.setdefault(text, Question(question, [None]))
        if codes:
            reading.set("codes", "tag", codes)


def _recoveries_beside(reading: Reading) -> list[Reading]:
    """A recovery may stand on its carcass's own row, or in a block of columns beside, with a date of its own."""
    found = []
    dates = [each for each in reading.unused if each.is_headed(_RECOVERY_DATE) and each.date_share > 0.9]
    for date in dates:
        tag = (reading.columns.get("recapture_tag") if len(dates) == 1 else None) or reading.columns.get(
            "tag"
        )
        if not tag:
            continue
        own = Reading(reading.table, "encounters", reading.schema_fields, {"date": [date], "tag": tag})
        own.columns |= {
            name: reading.columns[name] for name in ("river", "run", "species") if name in reading.columns
        }
        own.set("skip", date.heading, [""])
        own.set("values", "action", Guess("recapture", f"'{date.heading}' is filled in"))
        found.append(own)
    if found:
        reading.columns.pop("recapture_tag", None)
        reading.columns.pop("period", None)
        reading.used += dates
        if "action" not in reading.columns:
            reading.set("values", "action", Guess("new", "its recoveries are read below"))
    return found


def _is_a_tally(reading: Reading) -> bool:
    """One row a survey, with numbers of carcasses where a list of them would have tags."""
    when = [
        own[0].texts.codes
        for name, own in reading.columns.items()
        if name in ("river", "year", "date", "period", "reach", "species")
    ]
    is_one_a_survey = bool(when) and pd.DataFrame(dict(enumerate(when))).duplicated().mean() < 0.1
    return is_one_a_survey and not {"sex", "fork_length"} & reading.columns.keys()


def _dated_by_name(reading: Reading) -> bool:
    """A field form has a sheet for each day or week."""
    title = reading.table.grid.title
    is_week = sheet_value(title, "period") != title
    if not (is_week or Candidate("", Column.of([title])).date_share):
        return False
    reading.settings["sheet_name_as"] = Guess("period" if is_week else "date", title)
    return True


def as_encounters(table: Table) -> list[Reading]:
    """Empty if it is no such table. It may give chops and recoveries too."""
    fields = [field for name, field in _FIELDS.items() if name not in (*RECAPTURE_TAGS[1:3], "second_tag")]
    reading = read_as(table, "encounters", fields)
    reading.schema_fields = list(_FIELDS.values())
    action = reading.one("action")
    if action and "fate" not in reading.columns:
        is_fate = action.share(lambda text: ordinary_meaning(text, _FIELDS["fate"], action)) > 0.9
        if is_fate and any(
            ordinary_meaning(text, _FIELDS["action"], action) is None for text in action.values
        ):
            reading.columns["fate"] = reading.columns.pop("action")
    _recapture_columns(reading)
    filled = {name for name, own in reading.columns.items() if own[0].values}
    if not (filled & {"tag", "recapture_tag"} or {"sex", "fork_length"} <= filled):
        return []
    if not (is_dated(reading) or filled & {"period", "year"} or _dated_by_name(reading)) or _is_a_tally(
        reading
    ):
        return []
    _second_tag(reading)
    settle_words_among_tags([reading])
    _colours(reading)
    beside = _recoveries_beside(reading)
    _hidden_action(reading)
    return [reading, *beside, *settle_counts(reading)]
