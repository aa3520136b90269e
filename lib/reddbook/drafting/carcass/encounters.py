"""A table with a row for each carcass handled, and the columns that hold its tags."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from reddbook.drafting.carcass.recoveries import RECOVERIES, TAGS, sightings_of, tag_numbers
from reddbook.drafting.carcass.tallies import CHOPS
from reddbook.drafting.clues import SAMPLES, clue_of
from reddbook.drafting.column_sets import headings, shown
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
from reddbook.inputs.cell_store import Column, Mask
from reddbook.inputs.joins import id_key
from reddbook.inputs.tables import sheet_value
from reddbook.kinds.carcass.schemas import RECAPTURE_TAGS, SCHEMAS

_FIELDS = {field.name: field for field in fields_of(SCHEMAS["encounters"])}
_NOT_A_TAG = r"chop\w*|c|cut|pitched"
_OF_ONE_FISH = SAMPLES + r"|\b(id|tags?|card|vial|envelope|eggs?|weight|wt|age)\b|%"
_SMALL_TALLY = 50
_RECOVERY_DATE = RECOVERIES + r"|\bback\b"
_RECOVERED = re.compile(r"(?:r|rc|recap)\W*(\d+)", re.IGNORECASE)


def _has_number(reading: Reading, *names: str) -> Mask:
    found = np.zeros(reading.table.size, bool)
    for column in filter(None, map(reading.one, names)):
        found |= column.texts.matches(lambda text: any(digit in text for digit in "123456789"))
    return found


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
        untagged = ~_has_number(reading, "tag")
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


def _words_among_tags(reading: Reading) -> None:
    """Some crews write "chop" or "R-1001" where the number goes."""
    tag = reading.one("tag")
    for text in tag.values if tag else ():
        if re.fullmatch(_NOT_A_TAG, code_words(text)):
            reading.settings.setdefault("codes", {}).setdefault("tag", {})[text] = Guess(
                None, "an untagged carcass"
            )
        elif tag and (found := _RECOVERED.fullmatch(text)) and found[1] in tag.values:
            reading.settings.setdefault("codes", {}).setdefault("tag", {})[text] = found[1]
            tag.labels[text] = found[1]


def _unnamed_tally(reading: Reading, has_tag: Mask) -> None:
    """Small numbers that stand only beside untagged carcasses may count them, under whatever heading."""
    found = [
        each
        for each in reading.unused
        if each.via is None
        and each.is_whole
        and not each.is_headed(_OF_ONE_FISH)
        and np.nanmax(each.numbers) > 1
        and np.nanquantile(each.numbers, 0.25) <= _SMALL_TALLY
        and (np.nan_to_num(each.numbers[has_tag]) <= 1).mean() > 0.98
    ]
    if found:
        text = f"Which column, if any, gives the number of carcasses that a row stands for? {shown(found)}."
        reading.columns["count"] = found[:1]
        reading.doubts["count"] = Question(text, [*headings(found), None], found[0].heading)


def _tallies(reading: Reading) -> list[Reading]:
    """Chops may be tallied on rows of their own, or a survey's tally may be repeated beside each of its fish."""
    has_tag = _has_number(reading, *TAGS)
    tallies = [
        each
        for each in reading.unused
        if each.via is None
        and each.is_whole
        and each.is_headed(CHOPS)
        and not each.is_headed(r"\bid\b")
        and np.nanmax(each.numbers) > 1
    ]
    if tallies and "count" not in reading.columns:
        reading.columns["count"] = tallies
    if "count" not in reading.columns and has_tag.any():
        _unnamed_tally(reading, has_tag)
    count = reading.one("count")
    if not (count and has_tag.any() and (np.nan_to_num(count.numbers[has_tag], nan=1) != 1).mean() > 0.2):
        return []
    places = {
        name: own for name, own in reading.columns.items() if name in ("river", "date", "period", "reach")
    }
    surveys = pd.Series(count.texts.codes).groupby(
        [own[0].texts.codes for own in places.values()] or np.zeros(len(has_tag))
    )
    if count.is_headed(CHOPS) and (surveys.nunique() == 1).all():
        chops = Reading(
            reading.table,
            "bulk_chops",
            fields_of(SCHEMAS["bulk_chops"]),
            places | {"count": reading.columns.pop("count")},
        )
        chops.settings["repeats"] = Guess(
            "once", f"'{count.heading}' is the same on all the rows of a survey"
        )
        return [chops]
    text = f"Does '{count.heading}' ({count.samples}) give the number of carcasses in each row? It is not 1 on rows with a tag."
    reading.doubts["count"] = Question(text, [count.heading, None], None)
    return []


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
    _words_among_tags(reading)
    _colours(reading)
    beside = _recoveries_beside(reading)
    _hidden_action(reading)
    return [reading, *beside, *_tallies(reading)]
