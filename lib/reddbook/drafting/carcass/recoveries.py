"""What the tag numbers show: which rows are recoveries, what the action codes mean, and what became of a recovery."""

from typing import Any

import numpy as np
import pandas as pd

from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import Reading, is_yes_or_no, ordinary_meaning
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.cell_store import Mask
from reddbook.inputs.date_parts import PARTS
from reddbook.inputs.dates import year_in
from reddbook.inputs.joins import id_key
from reddbook.inputs.matching import code_key
from reddbook.inputs.tables import sheet_value
from reddbook.kinds.carcass.schemas import RECAPTURE_TAGS, SCHEMAS

TAGS = ("tag", "second_tag", *RECAPTURE_TAGS)
RECOVERIES = r"\b(recap\w*|recover\w*|resight\w*)\b"
_ACTION = next(field for field in fields_of(SCHEMAS["encounters"]) if field.name == "action")
_ANSWERS = ["tag", "recapture", "chop", "unretrieved", "none"]
_FEWEST_RECOVERIES = 20
_OFF_SEASON = 120  # days


def tag_numbers(column: Candidate | None) -> set[str]:
    return {id_key(text) for text in column.values} - {"0"} if column else set()


def has_number(reading: Reading, *names: str) -> Mask:
    found = np.zeros(reading.table.size, bool)
    for column in filter(None, map(reading.one, names)):
        found |= column.texts.matches(lambda text: any(digit in text for digit in "123456789"))
    return found


def _numbers_of(columns: list[Candidate]) -> pd.Series:
    """A tag may be made of a colour and a number."""
    parts = [
        pd.Series([id_key(each.labels.get(text, text)) for text in each.texts], dtype=object)
        for each in columns
    ]
    return pd.concat(parts, axis=1).sum(axis=1).where(parts[-1].str.contains("[1-9]"), "")


def _order_of_parts(table: Table) -> np.ndarray:
    """Near enough to days. With no dates at all, the rows are taken to be in order within one season."""
    year, month, day = (
        next(filter(None, map(table.column, PARTS[part])), None) for part in ("year", "month", "day")
    )
    if month and day and month.is_whole:
        return 372 * (year.numbers if year else 0) + 31 * month.numbers + day.numbers
    return np.linspace(0, 1, table.size)


def _rows_of(reading: Reading) -> pd.DataFrame:
    table = reading.table
    number = pd.Series("", range(table.size), dtype=object)
    for name in (name for name in TAGS if name in reading.columns):
        number = number.where(number != "", _numbers_of(reading.columns[name]))
    when, action = reading.one("date") or reading.one("period"), reading.one("action")
    if "sheet_name_as" in reading.settings:
        when = Candidate("", table.own[0].cells.constant(sheet_value(table.grid.title, "period"), table.size))
    # Dates with no year, and periods, are put in order only within the year that the table's name gives.
    is_dated = bool(when and np.nanmax(when.order, initial=0) > 100_000)
    rows = pd.DataFrame(
        {
            "number": number,
            "order": when.order if when else _order_of_parts(table),
            "stock": repr(
                [plain(reading.settings.get("values", {})).get(name) for name in ("river", "run", "species")]
            )
            + ("" if is_dated else year_in(table.grid.name) or ""),
            "action": list(action.texts.mapped(code_key)) if action else "",
        }
    )
    return rows[when.is_filled] if when and when.heading in reading.settings.get("skip", {}) else rows


def sightings_of(readings: list[Reading]) -> pd.DataFrame:
    """Each row's tag `number` and its `action` as written. `times` counts the earlier surveys that saw that tag."""
    rows = pd.concat(map(_rows_of, readings), ignore_index=True)
    ordered = rows.sort_values("order", kind="stable")
    tags = [ordered["stock"], ordered["number"]]
    steps = ordered["order"].groupby(tags).diff()
    lives = (steps > _OFF_SEASON).groupby(tags).cumsum()
    times = (steps > 0).mask(steps > _OFF_SEASON, other=False).groupby([*tags, lives]).cumsum()
    rows["times"] = times.where(ordered["number"] != "", 0)
    return rows.assign(is_again=rows["times"] > 0)


def _chopped_evidence(readings: list[Reading], sightings: pd.DataFrame) -> str:
    """Empty unless nothing says what became of a recovered carcass, and almost none was seen again."""
    tags = ((sightings["number"] != "") & ~sightings["is_again"]).sum()
    once, twice = ((sightings["times"] == times).sum() for times in (1, 2))
    # Carcasses that went back would be found again about as often as they were the first time.
    expected = once * once / max(tags, 1)
    if any(each.columns.keys() & {"fate", "chop_tag"} for each in readings) or once < _FEWEST_RECOVERIES:
        return ""
    return (
        f"of {once:,} recovered tags, {twice:,} were seen again"
        if expected >= 5 and twice <= 0.1 * expected
        else ""
    )


def chopped_recoveries(readings: list[Reading]) -> pd.Series:
    """By `order`, the recoveries that may have been chopped: none where the records say that all went back."""
    rows = sightings_of(readings)
    again = rows[rows["is_again"]]
    has_fates = any(each.columns.keys() & {"fate", "chop_tag"} for each in readings)
    if not (has_fates or _chopped_evidence(readings, rows)):
        again = again[again["action"].str.fullmatch(r"c|.*(chop|pitch).*", case=False)]
    return again["order"].value_counts()


def _meaning(text: str, column: Candidate, sightings: pd.DataFrame, chopped: str) -> Any:
    """An ordinary meaning stands unless the tag numbers of its rows say otherwise. None where the reader knows it."""
    rows, meaning = sightings[sightings["action"] == code_key(text)], ordinary_meaning(text, _ACTION, column)
    again, new = rows["is_again"].mean(), ((rows["number"] != "") & ~rows["is_again"]).mean()
    is_belied = (meaning == "recapture" and new > 0.6) or (meaning == "tag" and again > 0.4)
    if meaning is not None and not (is_belied and len(rows) >= 10 and sightings["is_again"].any()):
        return (
            Guess("chop", f"{chopped}, so recovered carcasses were chopped")
            if meaning == "recapture" and chopped
            else None
        )
    asked = (
        f"What does '{column.labels.get(text, text)}' mean under '{column.heading}'? "
        f"Of its {len(rows):,} rows, {new:.0%} have a new tag number and {again:.0%} one that was seen before."
    )
    if again > 0.5:
        asked += " A recovery is recapture if the carcass went back in the river, and chop if it did not"
        asked += f"; {chopped}." if chopped else "."
    return Question(asked, _ANSWERS, "recapture" if again > 0.5 else "tag" if new > 0.5 else "chop")


def _action_codes(readings: list[Reading], sightings: pd.DataFrame, chopped: str) -> None:
    meanings: dict[str, Any] = {}
    for reading in readings:
        column = reading.one("action")
        for text in sorted(column.values) if column else ():
            if column and not text.lower().startswith("no survey") and code_key(text) not in meanings:
                meanings[code_key(text)] = _meaning(text, column, sightings, chopped)
        codes = {
            text: meanings[code_key(text)]
            for text in sorted(column.values if column else ())
            if meanings.get(code_key(text))
        }
        if column and is_yes_or_no(column) and not column.is_filled.all():
            codes[""] = Guess("new", "a blank is not a recovery")
        if codes:
            reading.set("codes", "action", codes)


def _implied_actions(readings: list[Reading]) -> None:
    """For tables that have one column of tags and no action: recoveries may be a table of their own, or repeats."""
    for reading in readings:
        if (
            reading.columns.keys() & {"action", *RECAPTURE_TAGS}
            or "tag" not in reading.columns
            or "action" in reading.settings.get("values", {})
        ):
            continue
        table, own = reading.table, tag_numbers(reading.columns["tag"][-1])
        others = [each for each in readings if each.table is not table and "tag" in each.columns]
        alike = [reading, *(each for each in others if each.table.layout == table.layout)]
        is_part = any(
            len(own) < len(theirs) and len(own & theirs) > 0.8 * len(own)
            for theirs in (tag_numbers(each.columns["tag"][-1]) for each in others if each not in alike)
        )
        if table.is_named(RECOVERIES) and not table.is_named(r"\b(mark|tag)\w* (and )?re") and others:
            reading.set("values", "action", Guess("recapture", "from the name of the file or sheet"))
        elif any(each.is_named(RECOVERIES) for each in (other.table for other in others)):
            continue
        elif (again := sightings_of(alike)["is_again"].sum()) >= max(3, 0.05 * len(own)):
            reading.set(
                "values",
                "action",
                Guess("seen", f"{again:,} rows have a tag of an earlier survey, and are its recovery"),
            )
        elif is_part:
            text = "Most of its tags are in another table too. Are its rows recoveries put back, recoveries chopped, or new?"
            reading.set("values", "action", Question(text, ["recapture", "chop", "new"], "recapture"))


def settle_recoveries(readings: list[Reading]) -> None:
    """`readings` are all those of encounters, since a tag of one week's file is recovered in the next."""
    _implied_actions(readings)
    sightings = sightings_of(readings)
    chopped = _chopped_evidence(readings, sightings)
    _action_codes(readings, sightings, chopped)
    evidence = f"{chopped}, so recovered carcasses were chopped"
    for reading in (each for each in readings if chopped and "action" not in each.columns):
        values = reading.settings.get("values", {})
        if isinstance(values.get("action"), Guess) and values["action"].value != "new":
            values["action"] = Guess(
                {"recapture": "chop", "seen": "seen-and-chopped"}[values["action"].value], evidence
            )
        elif "recapture_tag" in reading.columns:
            reading.columns["chop_tag"] = reading.columns.pop("recapture_tag")
            reading.remarks["chop_tag"] = evidence
