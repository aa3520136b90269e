"""Which column is which field, by its heading and by its cells."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from reddbook.drafting.clue import Clue
from reddbook.drafting.clues import NO, NO_TAG, WATER, YES, clue_of
from reddbook.drafting.column_sets import headings, shown
from reddbook.drafting.document import Question, plain
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.cells import is_readable
from reddbook.inputs.clock import is_time_of_day
from reddbook.inputs.columns import is_contrary
from reddbook.inputs.schema import DATES, NUMERIC, Field
from reddbook.inputs.species import is_recognized
from reddbook.inputs.text import fold
from reddbook.inputs.unread import words_of

EXACT, CLUED, WORDED, BY_VALUES = 4.0, 3.0, 2.0, 1.0
_FILLER = {"fish", "count", "years", "fraction", "cm"}
_MOST_CODES = 30
_MOST_NUMBERED_CODES = 4
_SELDOM = 3  # rows
_WORDS = ("y", "n", "yes", "no")
_SURE = 0.9


@dataclass(eq=False)
class Reading:
    """One table as one input. A field with several columns is their sum, or their joined text.

    `settings` has the file's other settings, and `doubts` the fields whose column is a question. An `optional`
    input can be left out with no change to the estimate. `used` has the columns that the settings read, and
    `remarks` the evidence for a field's column, where its cells are not enough. `addends` has, for a stacked column
    that is only a part of its fish, all the parts.
    """

    table: Table
    input: str
    schema_fields: Sequence[Field] = ()
    columns: dict[str, list[Candidate]] = field(default_factory=dict)
    doubts: dict[str, Question] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    used: list[Candidate] = field(default_factory=list)
    remarks: dict[str, str] = field(default_factory=dict)
    addends: dict[Candidate, list[Candidate]] = field(default_factory=dict)
    score: float = 0.0
    optional: bool = False

    def one(self, name: str) -> Candidate | None:
        return next(iter(self.columns.get(name, [])), None)

    @property
    def unused(self) -> list[Candidate]:
        taken = [*self.used, *(column for own in self.columns.values() for column in own)]
        ids = {fold(link.ours) for link in self.table.links}
        return [each for each in self.table.columns if each not in taken and fold(each.heading) not in ids]

    @property
    def stacked(self) -> list[str]:
        """The two fields that `stack:` makes, if the table is stacked."""
        stack = plain(self.settings.get("stack"))
        return [stack["headings"], stack["cells"]] if stack else []

    def set(self, setting: str, name: str, value: Any) -> None:
        self.settings.setdefault(setting, {})[name] = value

    def copy(self) -> "Reading":
        """It can be changed apart from this one, but one answer serves a question of both."""
        return replace(
            self,
            columns=dict(self.columns),
            doubts=dict(self.doubts),
            settings=_copied(self.settings),
            used=list(self.used),
            remarks=dict(self.remarks),
        )

    def ask_use(self, text: str, *, trial: bool = True) -> None:
        """Asks whether the table is to be read. Two such doubts make one question."""
        earlier = self.settings.get("use")
        text = f"{earlier.text} {text}" if earlier else text
        self.settings["use"] = Question(
            text, [True, False], trial and (not earlier or earlier.trial), self.optional
        )


def _copied(settings: dict[str, Any]) -> dict[str, Any]:
    return {key: _copied(own) if isinstance(own, dict) else own for key, own in settings.items()}


def code_words(text: str) -> str:
    return text if re.fullmatch(r"-\d+|\+|\?+", text) else words_of(text.lower())


def yes_and_no(name: str, column: Candidate) -> tuple[str, str] | None:
    return next(
        (pair for pattern, pair in clue_of(name).yes_no.items() if re.search(pattern, column.words)), None
    )


def is_yes_or_no(column: Candidate) -> bool:
    is_flag = column.share(lambda text: re.fullmatch(f"{YES}|{NO}|u|unk\\w*", code_words(text))) >= _SURE
    # T and F, or 1 and 2, may be the letters or numbers of other codes.
    return (
        is_flag
        and not column.labels
        and set(map(code_words, column.values)) not in ({"t"}, {"f"})
        and not column.values.keys() & {"2", "R", "C", "M"}
    )


def _code_of(words: str, clue: Clue) -> str | None:
    return next((code for code, pattern in clue.codes.items() if re.fullmatch(pattern, words)), None)


def _by_initial(letter: str, clue: Clue, column: Candidate) -> str | None:
    """A heading such as "Mark/Recap" spells out its column's codes."""
    if len(letter) != 1:
        return None
    spelled = [(word[0], code) for word in column.words.split() if (code := _code_of(word, clue))]
    meanings = [code for initial, code in spelled if initial == letter]
    return meanings[0] if len(meanings) == 1 and len({code for _, code in spelled}) > 1 else None


def ordinary_meaning(text: str, field: Field, column: Candidate) -> str | None:
    """Our code for an entry, "" for no data, or None where it could mean more than one thing."""
    text = column.labels.get(text, text)
    clue, words = clue_of(field.name), code_words(text)
    if (
        clue.yes_no
        and re.fullmatch(f"{YES}|{NO}", words)
        and (
            words in _WORDS
            or (is_yes_or_no(column) and not set(map(code_words, column.values)) & {"y", "yes"})
        )
    ):
        pair = yes_and_no(field.name, column)
        return pair[not re.fullmatch(YES, words)] if pair else None
    # A sign or a question mark changes what a code says.
    if re.search(r"\w ?[+?<>]|[a-zA-Z]-$", text):
        return None
    meaning = _code_of(words, clue)
    return _by_initial(words, clue, column) if meaning is None else meaning


def _is_known_code(text: str, field: Field, column: Candidate) -> bool:
    return bool(ordinary_meaning(text, field, column)) or (
        not clue_of(field.name).codes and is_readable(text, field)
    )


def _shows_itself(field: Field, column: Candidate) -> bool:
    """Whether the cells could hardly be anything else."""
    if field.type in DATES:
        return column.date_share >= _SURE
    if field.name == "species":
        names = [
            text
            for text in column.labels.values() or column.values
            if is_recognized(text) and fold(text) not in ("red", "pink", "silver", "cm")
        ]
        return bool(names) and column.share(is_recognized) >= 0.5
    if field.name == "river":
        return len(column.values) > 1 and column.share(lambda text: re.search(WATER, words_of(text))) >= _SURE
    if len(column.values) > _MOST_CODES or is_yes_or_no(column):
        return bool(
            len(column.values) <= _MOST_CODES and yes_and_no(field.name, column) and field.name == "action"
        )
    meanings = {ordinary_meaning(text, field, column) for text in column.values} - {None, "", "unknown"}
    is_spelled_out = any(len(text) > 3 and ordinary_meaning(text, field, column) for text in column.values)
    is_telling = {"action": len(meanings) > 2, "sex": len(meanings) > 1, "direction": len(meanings) > 1}.get(
        field.name, False
    )
    is_telling |= is_spelled_out and len(meanings) > (field.name != "direction")
    return (
        is_telling and column.share(lambda text: ordinary_meaning(text, field, column) is not None) >= _SURE
    )


def _is_tally(field: Field, column: Candidate) -> bool:
    """Numbers under a heading such as "No. chopped" count fish. Numbered codes are few, or else are used often."""
    return (
        bool(clue_of(field.name).codes)
        and column.is_whole
        and not column.labels
        and len(column.values) > _MOST_NUMBERED_CODES
        and (field.name == "fate" or np.median(list(column.values.values())) <= _SELDOM)
    )


def _numbered_share(column: Candidate) -> float:
    """Of the entries other than those which say that there is no tag."""
    others = column.share(lambda text: not re.fullmatch(NO_TAG, code_words(text)))
    return column.share(lambda text: re.search(r"\d", text)) / others if others else 0.0


def fit(field: Field, column: Candidate) -> float:
    """How well the cells suit the field, from 0 to 1."""
    if not column.values:
        return 0.5 if field.optional or field.blank else 0.0
    if field.type in DATES:
        return column.date_share
    if column.labels and field.type not in ("code", "text"):
        return 0.0
    if field.name == "year" or field.name.endswith("_year"):
        return column.share(lambda text: re.fullmatch(r"\[?(18|19|20|21)\d\d[\]*]?", text))
    if field.type in NUMERIC:
        is_age = "age" in field.name.split("_")
        if (
            field.type in ("count", "integer")
            and not is_age
            and np.mean(np.nan_to_num(column.numbers % 1) > 0) > 0.05
        ):
            return 0.0
        return max(column.numeric_share, 0.5 * is_age) if not (field.adds and column.is_serial) else 0.0
    if field.type == "tag":
        if (is_yes_or_no(column) and len(column.cells) > 8) or column.date_share > 0.5:
            return 0.0
        return _numbered_share(column) if "tag" in field.name else 1.0
    if field.type in ("code", "boolean"):
        if _is_tally(field, column):
            return 0.0
        known = column.share(lambda text: _is_known_code(text, field, column))
        return 0.5 + known / 2 if len(column.values) <= _MOST_CODES else known
    if field.name in ("time", "start_time", "end_time"):
        return column.share(is_time_of_day)
    if column.labels:
        return 1.0
    if field.name in ("ladder", "river", "run", "species"):
        return float(
            column.numeric_share < 0.5 or (len(column.values) <= 8 and not column.values.keys() & {"0"})
        ) * (len(column.values) < 500)
    return 1.0 - column.numeric_share / 10  # a name is better than its number


def heading_score(field: Field, column: Candidate) -> float:
    clue = clue_of(field.name)
    if fold(column.words if column.labels else column.heading) in map(fold, (field.name, *field.aliases)):
        return EXACT
    if column.is_headed(clue.unlike) or is_contrary(field.name, column.heading):
        return 0.0
    if column.is_headed(clue.heading):
        return CLUED
    spellings = [set(words_of(name).split()) - _FILLER for name in (field.name, *field.aliases)]
    if not clue.heading and any(own and own <= set(column.words.split()) for own in spellings):
        return WORDED
    return BY_VALUES if clue.by_values and column.values and _shows_itself(field, column) else 0.0


def _score(field: Field, column: Candidate) -> float:
    heading = heading_score(field, column)
    if not heading or (suits := fit(field, column)) < 0.5:
        return 0.0
    if column.is_headed(clue_of(field.name).last_resort) and heading < EXACT:
        return BY_VALUES / 2
    if field.type == "code" and clue_of(field.name).by_values and column.values:
        # "Status" or "Disposition" may head several things, which the codes tell apart.
        heading += (
            3.5 * _shows_itself(field, column) if heading == BY_VALUES else _shows_itself(field, column)
        )
    return heading + suits - 0.01 * (column.via is not None)


def _which(field: Field, rivals: list[Candidate]) -> Question:
    text = f"Which column holds the {field.name.replace('_', ' ')}? {shown(rivals)}."
    is_optional = clue_of(field.name).describes and field.optional
    return Question(text, headings(rivals), rivals[0].heading, optional=is_optional)


def read_as(table: Table, name: str, fields: Sequence[Field], leave: Collection[Candidate] = ()) -> Reading:
    """Each field takes its best column, the surest first. Where two are as good, it asks."""
    reading = Reading(table, name, fields)
    ids = {fold(link.ours) for link in table.links}
    free = [each for each in table.columns if each not in leave]
    # The id of a join can be nothing else, except a reach for want of its name.
    scored = [
        (score - 2.5 * (fold(column.heading) in ids), field, column)
        for field in fields
        for column in free
        if (fold(column.heading) not in ids or field.name == "reach") and (score := _score(field, column))
    ]
    scored.sort(key=lambda each: -each[0])
    for score, own, column in scored:
        if own.name in reading.columns or column not in free:
            continue
        rivals = [
            other
            for its_score, its_field, other in scored
            if its_field is own
            and other in free
            and its_score > score - 0.25
            and other.values
            and (other is column or other.heading != column.heading)
            and (other is column or not other.texts.same_as(column.texts).all())
        ]
        reading.columns[own.name] = [column]
        reading.score += score
        free.remove(column)
        if len(rivals) > 1 and score < EXACT + 0.9 + (own.type == "code"):
            reading.doubts[own.name] = _which(own, rivals)
    return reading
