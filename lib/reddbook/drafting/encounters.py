"""A table with a row for each carcass handled: how it tells a new tag from a recovery, and a chop from a release."""

from collections import Counter

import numpy as np
import pandas as pd

from reddbook.drafting.clues import clue_of
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of, is_dated
from reddbook.drafting.matching import Reading, fit, heading_score, is_yes_or_no, ordinary_meaning, read_as
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.cell_store import Mask
from reddbook.inputs.dates import year_in
from reddbook.inputs.joins import id_key
from reddbook.kinds.carcass.schemas import RECAPTURE_TAGS, SCHEMAS

_FIELDS = {field.name: field for field in fields_of(SCHEMAS["encounters"])}
_TAGS = ("tag", *RECAPTURE_TAGS)
_RECOVERIES = r"\b(recap\w*|recover\w*|resight\w*)\b"
_FEWEST_RECOVERIES = 20


def _numbers(column: Candidate | None) -> set[str]:
    return {id_key(text) for text in column.values} - {"0"} if column else set()


def _has_number(reading: Reading, *names: str) -> Mask:
    found = np.zeros(reading.table.size, bool)
    for column in filter(None, map(reading.one, names)):
        found |= column.texts.matches(lambda text: any(digit in text for digit in "123456789"))
    return found


def _recapture_columns(reading: Reading) -> None:
    """There may be one for each time that a tag is seen again, or one whose heading says little."""
    field, tags = _FIELDS["recapture_tag"], _numbers(reading.one("tag"))
    free = [
        each for each in reading.table.own if each in reading.unused or each is reading.one("recapture_tag")
    ]
    found = [each for each in free if heading_score(field, each) and fit(field, each) >= 0.5]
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
    own = next((each for each in colours if not each.is_headed(_RECOVERIES)), None)
    if not (tag and own):
        return
    pairs = pd.DataFrame({"number": list(tag.texts), "colour": list(own.texts.mapped(str.casefold))})
    pairs = pairs[(pairs != "").all(axis=1)].drop_duplicates()
    if pairs["number"].duplicated().sum() > max(2, 0.1 * len(pairs)):
        theirs = next((each for each in colours if each is not own), own)
        for name in (name for name in _TAGS if name in reading.columns):
            reading.columns[name] = [own if name == "tag" else theirs, *reading.columns[name]]


def _sightings(reading: Reading) -> pd.DataFrame:
    """Of each row: its tag, whether a row of an earlier day or period has that tag, and its action as written."""
    size, when = reading.table.size, reading.one("date") or reading.one("period")
    number = pd.Series("", range(size))
    for name in (name for name in _TAGS if name in reading.columns):
        texts = [pd.Series(list(each.texts.mapped(id_key))) for each in reading.columns[name]]
        whole = pd.concat(texts, axis=1).sum(axis=1).where(texts[-1].str.contains("[1-9]"), "")
        number = whole.where(whole != "", number)
    order = pd.Series(when.order if when else np.arange(size))
    is_again = (number != "") & (order > order.groupby(number).transform("min"))
    action = reading.one("action")
    return pd.DataFrame(
        {"number": number, "is_again": is_again, "action": list(action.texts) if action else ""}
    )


def _hidden_action(reading: Reading) -> None:
    """A column of codes that says which rows have a new tag, and which a recovered one, may say more than that."""
    sightings = _sightings(reading)
    roles = np.where(sightings["is_again"], "again", np.where(sightings["number"] != "", "new", "none"))
    if "action" in reading.columns or Counter(roles)["again"] < 3:
        return
    for column in (each for each in reading.unused if each.via is None and 2 < len(each.values) <= 12):
        table = pd.crosstab(np.array(list(column.texts)), roles)
        main = table.idxmax()
        if main.is_unique and (table.max() / table.sum())[["new", "again"]].min() > 0.85 and main["new"]:
            reading.columns["action"] = [column]
            return


def _action_codes(reading: Reading) -> None:
    """An ordinary meaning stands unless the tag numbers of its rows say otherwise. A question gives their evidence."""
    column = reading.one("action")
    if column is None:
        return
    codes: dict[str, object] = {}
    sightings = _sightings(reading)
    has_again = bool(sightings["is_again"].any())
    for text, rows in sightings[sightings["action"] != ""].groupby("action"):
        meaning = ordinary_meaning(str(text), _FIELDS["action"], column)
        again, new = rows["is_again"].mean(), ((rows["number"] != "") & ~rows["is_again"]).mean()
        is_belied = (
            len(rows) >= 10
            and has_again
            and ((meaning == "recapture" and new > 0.6) or (meaning == "tag" and again > 0.4))
        )
        if (meaning is None or is_belied) and not str(text).lower().startswith("no survey"):
            trial = "recapture" if again > 0.5 else "tag" if new > 0.5 else "chop"
            where = f" in {reading.table.grid.title}" * bool(year_in(reading.table.grid.title))
            evidence = f"Of its {len(rows):,} rows{where}, {new:.0%} have a new tag number and {again:.0%} one that was seen before."
            codes[str(text)] = Question(
                f"What does '{text}' mean under '{column.heading}'? {evidence}",
                list(_FIELDS["action"].codes)[:-2],
                trial,
            )
    if is_yes_or_no(column) and not column.is_filled.all():
        codes[""] = Guess("new", "a blank is not a recovery")
    if codes:
        reading.set("codes", "action", codes)


def _tallies(reading: Reading) -> None:
    """Chops may be tallied on rows of their own, under a heading of their own."""
    has_tag = _has_number(reading, *_TAGS)
    tallies = [
        each
        for each in reading.unused
        if each.via is None
        and each.is_whole
        and each.is_headed(r"\b(chops?|chopped|untagged|skeletons?)\b")
        and not each.is_headed(r"\bid\b")
        and np.nanmax(each.numbers) > 1
    ]
    if tallies and "count" not in reading.columns:
        reading.columns["count"] = tallies
    count = reading.one("count")
    if count and has_tag.any() and (np.nan_to_num(count.numbers[has_tag], nan=1) != 1).mean() > 0.2:
        text = f"Does '{count.heading}' ({count.samples}) give the number of carcasses in each row? It is not 1 on rows with a tag."
        reading.doubts["count"] = Question(text, [count.heading, None], None)


def as_encounters(table: Table) -> Reading | None:
    fields = [field for name, field in _FIELDS.items() if name not in RECAPTURE_TAGS[1:3]]
    reading = read_as(table, "encounters", fields)
    reading.schema_fields = list(_FIELDS.values())
    action, fate = reading.one("action"), reading.one("fate")
    if (
        action
        and not fate
        and action.share(lambda text: ordinary_meaning(text, _FIELDS["fate"], action)) > 0.9
        and any(ordinary_meaning(text, _FIELDS["action"], action) is None for text in action.values)
    ):
        reading.columns["fate"] = reading.columns.pop("action")
    _recapture_columns(reading)
    filled = {name for name, own in reading.columns.items() if own[0].values}
    is_tagged = bool(filled & {"tag", "recapture_tag"}) and any(
        each.is_headed(r"\b(id|no|num|number|disc|disctag|applied|app)\b|#|^(tag|recap)$")
        or len(each.values) > 12
        or filled & {"action", "sex", "fate", "fork_length"}
        for each in map(reading.one, ("tag", "recapture_tag"))
        if each
    )
    if not (is_tagged or {"sex", "fork_length"} <= filled) or not (
        is_dated(reading) or filled & {"period", "year"}
    ):
        return None
    _colours(reading)
    _hidden_action(reading)
    _action_codes(reading)
    _tallies(reading)
    return reading


def _chopped_on_recovery(readings: list[Reading]) -> None:
    """Where no file says what became of a recovered carcass, it would be taken to be back in the river."""
    if any(each.columns.keys() & {"fate", "chop_tag"} for each in readings):
        return
    rows = pd.concat([_sightings(each).assign(reading=n) for n, each in enumerate(readings)])
    tagged = rows[rows["number"] != ""]
    times = (
        tagged.groupby("number").size()
        if len({each.table.grid.name for each in readings}) > 1
        and any("action" in each.settings.get("values", {}) for each in readings)
        else tagged.groupby(["reading", "number"]).size()
    )
    once, twice = (times > 1).sum(), (times > 2).sum()
    # Carcasses that went back would be found again about as often as they were the first time.
    if once < _FEWEST_RECOVERIES or once * once / len(times) < 5 or twice > 0.1 * once * once / len(times):
        return
    evidence = f"of {once:,} recovered tags, {twice:,} were seen again, so recovered carcasses were chopped"
    for reading in readings:
        action, values = reading.one("action"), reading.settings.get("values", {})
        if action:
            codes = reading.settings.setdefault("codes", {}).setdefault("action", {})
            for text in (
                text
                for text in action.values
                if ordinary_meaning(text, _FIELDS["action"], action) == "recapture"
            ):
                codes.setdefault(text, Guess("chop", evidence))
        elif getattr(values.get("action"), "value", None) == "recapture":
            values["action"] = Guess("chop", evidence)
        elif "recapture_tag" in reading.columns:
            reading.columns["chop_tag"] = reading.columns.pop("recapture_tag")
            reading.remarks["chop_tag"] = evidence
        elif "action" in values and getattr(values["action"], "value", None) == "seen":
            values["action"] = Guess("seen-and-chopped", evidence)


def settle_recoveries(readings: list[Reading]) -> None:
    """For tables that have one column of tags and no action: recoveries may be a table of their own, or repeats."""
    silent = [
        each
        for each in readings
        if not each.columns.keys() & {"action", *RECAPTURE_TAGS} and "tag" in each.columns
    ]
    for reading in silent:
        own, sightings = _numbers(reading.columns["tag"][-1]), _sightings(reading)
        theirs = [
            _numbers(each.columns["tag"][-1])
            for each in readings
            if each is not reading and "tag" in each.columns
        ]
        is_part = any(len(own) < len(other) and len(own & other) > 0.8 * len(own) for other in theirs)
        if (
            reading.table.is_named(_RECOVERIES)
            and not reading.table.is_named(r"\b(mark|tag)\w* (and )?re")
            and theirs
        ):
            reading.set("values", "action", Guess("recapture", "from the name of the file or sheet"))
        elif (again := sightings["is_again"].sum()) >= max(3, 0.05 * len(own)):
            reading.set(
                "values",
                "action",
                Guess("seen", f"{again:,} rows have a tag of an earlier survey, and are its recovery"),
            )
        elif is_part and not any(character.isdigit() for character in reading.table.words):
            text = "Most of its tag numbers are also in another table. Are its rows recoveries, or new carcasses?"
            reading.set("values", "action", Question(text, ["recapture", "new"], "recapture"))
    if readings:
        _chopped_on_recovery(readings)
