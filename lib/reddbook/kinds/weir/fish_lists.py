"""Reading a station's lists, which have a row for each fish or group of fish."""

import re

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.account import Account
from reddbook.inputs.columns import headings, summed
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import as_number
from reddbook.inputs.records import Records
from reddbook.inputs.schema import FILE, ROW, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.species import is_recognized
from reddbook.inputs.unread import words_of
from reddbook.kinds.weir import class_columns, telltales
from reddbook.kinds.weir.clock_times import with_last_minute
from reddbook.kinds.weir.rows import has_no_fish, mapped
from reddbook.kinds.weir.sightings import (
    DOWNSTREAM,
    RETURNED,
    TALLIES,
    UPSTREAM,
    WHEN_AND_WHERE,
    WORKING,
    dated_records,
    refuse,
    sightings,
    text_field,
    unsigned,
    with_species_headings,
)

DIRECTION = Field(
    "direction", "code", blank=True, codes={"up": ["u", "upstream", "us"], "down": ["d", "downstream", "ds"]}
)
_COUNT = Field("count", "count", optional=True, blank=True)
_FILED = [*WHEN_AND_WHERE, text_field("second", "sec"), DIRECTION, _COUNT]
MINUTES = text_field("minutes_working")
_EFFORT = [WORKING, MINUTES]
_SIDES = [UPSTREAM, DOWNSTREAM]
_OF_SOME_FISH = r"\b(up(stream)?|down(stream)?|us|ds|dn|adults?|jacks?|grilse|(fe)?males?|(un)?clipped)\b"
REVIEWED = r"\b(review\w*|watched|viewed|sampled|counted|effort)\b"
_MOST_STRETCHES = 20
_PLACES = {"first": "first", "1st": "first", "second": "last", "2nd": "last", "last": "last"}


def minutes_reviewed(text: str) -> float | None:
    """Of an hour, from an entry such as 30, "First 30", "2nd half", "00-20" or "Full"."""
    words = re.sub(
        r"\b(min(ute)?s?|of|the|hour|hr|only)\b", "", words_of(re.sub(r"(?i)(?<=\d)min", " min", text))
    ).split()
    if (number := as_number(text)) is not None:
        return number
    if span := re.fullmatch(r":?(\d\d?) ?(?:-|–|to) ?:?(\d\d?)( ?min\w*)?", text):
        return with_last_minute((int(span[2]) - int(span[1])) % 60 or 60)
    amount = " ".join(words[1:] if words and words[0] in (*_PLACES, "middle", "third") else words)
    named = {"half": 30, "full": 60, "whole": 60, "all": 60, "none": 0, "not reviewed": 0, "no data": 0}
    return float(amount) if amount.isdecimal() else named.get(amount)


def _stretch(cell: object) -> str:
    """Which part of its hour an entry is about, if it says. Different parts of one hour add up."""
    text = as_text(cell)
    if re.fullmatch(r"[\d.,]* ?(min\w*|%)?", text, re.IGNORECASE):
        return ""
    words = words_of(text)
    return _PLACES.get(words.partition(" ")[0], words)


def says_what_was_reviewed(heading: str, cells: list[str]) -> bool:
    """ "First 30" says so under any heading, but "00-30" could be a range in metres."""
    if not all(minutes_reviewed(cell) is not None for cell in cells):
        return False
    stretches = set(map(_stretch, cells))
    return bool({"first", "last"} & stretches or (any(stretches) and re.search(REVIEWED, words_of(heading))))


def _with_effort_found(records: Records, source: Source) -> Source:
    """Only entries such as "First 30" are taken for effort unasked. A list may use a heading like Working for anything."""
    named = {*source.columns, *source.values, *source.codes}
    found: dict[str, list[str]] = {} if "working" in named else {"working": []}
    for at, heading in enumerate(records.headings) if "minutes_working" not in named else ():
        if says_what_was_reviewed(
            heading, [as_text(cell) for cell in records.column(at).values[:_MOST_STRETCHES] if cell != ""]
        ):
            found["minutes_working"] = [heading]
    return source.model_copy(update={"columns": found | source.columns})


def _with_effort(frame: pd.DataFrame, records: Records) -> pd.DataFrame:
    texts = frame["minutes_working"]
    minutes = mapped(texts, minutes_reviewed).astype(float)
    unclear = frame[texts.notna() & ~minutes.between(0, 60)].drop_duplicates("minutes_working")
    read = records.account.read
    remedy = "Write them as 30 or 'First 30', or say what it means with 'codes: {minutes_working: {ENTRY: MINUTES}}'."
    heading = read.get("minutes_working", ["minutes_working"])[0]
    refuse(unclear, heading, "'{minutes_working}' is not the minutes reviewed in an hour.", remedy)
    found = next((read[name][0] for name in ("minutes_working", "working") if name in read), None)
    stretches = list(records.column(records.required(found)).mapped(_stretch)) if found else ""
    reviewed = frame["working"].astype(float).fillna(minutes / 60)
    return frame.assign(reviewed=reviewed, stretch=pd.Series(stretches, frame.index, dtype="str"))


def _blank_is_one(frame: pd.DataFrame, source: Source, account: Account) -> bool:
    """Crews often write a number only where it is more than one. A column of one sort of fish is blank for the others."""
    read = account.read.get("count", [])
    words = words_of(" ".join(read))
    if len(read) > 1 or re.search(_OF_SOME_FISH, words) or any(map(is_recognized, words.split())):
        return False
    blank = frame["count"].isna() & ~frame["says_no_fish"] & ~frame["says_no_data"]
    if "direction" not in source.values or not (frame["count"] == 1).any():
        return True
    if blank.any():
        account.doubt(
            "blank-counts",
            f"A blank under '{read[0]}' is taken as no fish, since other rows write 1 there.",
            "If it is one fish, put 'codes: {count: {\"\": 1}}' under the file; if none, write 0 in place of the 1.",
            rows=frame.loc[blank, ROW],
        )
    return False


def _by_direction(frame: pd.DataFrame, source: Source, account: Account) -> pd.Series:
    sign = frame["direction"].map({"up": 1.0, "down": -1.0}).astype(float)
    count = frame["count"].astype(float)
    if "direction" in source.values:
        sign = sign.mask(count.isna() & (frame["says_no_fish"] | frame["says_no_data"]))
    if _blank_is_one(frame, source, account):
        return sign * count.fillna(1)
    text = f"A blank under '{', '.join(account.read['count'])}' is no fish."
    account.cells[text] += frame.loc[count.isna() & sign.notna(), ROW].tolist()
    return sign * count.fillna(0) + 0


def _by_side(frame: pd.DataFrame) -> pd.Series:
    up, down = frame["upstream"].astype(float), unsigned(frame["downstream"].astype(float), frame)
    return summed({"up": up, "down": -down}, frame[ROW].tolist(), Account())


def _has(records: Records, field: Field, source: Source) -> bool:
    is_given = field.name in source.values or field.name in source.combine
    return is_given or records.position(headings(field, source)) is not None


def _read(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    fields = with_species_headings(_FILED, source)
    records = dated_records(grid, [*fields, *_SIDES], source, notices, is_list=True)
    is_by_side = not _has(records, DIRECTION, source) and _has(records, UPSTREAM, source)
    if is_by_side:
        fields = [*(field for field in fields if field not in (DIRECTION, _COUNT)), *_SIDES]
    source = _with_effort_found(records, source)
    frame = sightings(
        records, grid, [*fields, *_EFFORT, *class_columns.FIELDS], source, notices, is_list=True
    )
    frame["fish"] = _by_side(frame) if is_by_side else _by_direction(frame, source, grid.account)
    # A row with no direction is a note, and a muskrat in one must not become a species of the chapter.
    frame["species"] = frame["species"].where(frame["fish"].notna())
    for marker in ("says_no_fish", "says_no_data"):
        frame[marker] &= has_no_fish(frame)
    frame = class_columns.with_classes(_with_effort(frame, records), source, grid)
    return frame[[*(field.name for field in FISH.fields), FILE, ROW]]


# `reviewed` is the share of the row's hour that was watched in its `stretch`.
FISH = Schema(
    [
        *RETURNED,
        text_field("second"),
        Field("says_no_fish", "boolean"),
        Field("says_no_data", "boolean"),
        Field("reviewed", "proportion", blank=True),
        text_field("stretch"),
    ],
    reader=_read,
    filed=_FILED,
    is_empty=has_no_fish,
    tallies=TALLIES,
    one_each=True,
    telltales=telltales.OF_LISTS,
)
