"""Settings with comments and open questions, and how they are written as YAML."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from reddbook.inputs.questions import NEEDED, OPENING, OPTIONAL
from reddbook.inputs.text import fold
from reddbook.words import as_yaml

_WIDTH = 110
_IN_BLOCKS = ("chapters", "data", "settings")
NOTHING = "empty"


@dataclass(frozen=True)
class Guess:
    """A value, and the evidence for it."""

    value: Any
    evidence: str


@dataclass(eq=False)
class Question:
    """`choices` are the possible answers, if they can be listed; None among them is an empty answer.

    `trial` stands in for the answer while the draft is checked for further questions. An `optional` question leaves
    out its column or file, and does not stop the build.
    """

    text: str
    choices: Sequence[Any] = ()
    trial: Any = None
    optional: bool = False
    is_answered: bool = False
    answer: Any = None

    @property
    def spelled_choices(self) -> list[str]:
        return [NOTHING if choice is None else inline(choice) for choice in self.choices]

    @property
    def wording(self) -> str:
        *others, last = [inline(choice) for choice in self.choices if choice is not None] or [""]
        empty = ", or leave it empty" if None in self.choices else ""
        answers = f"{', '.join(others)} or {last}" if others else last
        return f"{self.text} Write {answers}{empty}." if last else self.text


class Verbatim(str):
    """YAML as its author typed it."""


def inline(value: Any) -> str:
    if isinstance(value, Verbatim):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return "{" + ", ".join(f"{as_yaml(key)}: {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    return "" if value is None else as_yaml(value)


def typed_answer(question: Question, text: str) -> bool:
    """Takes what was typed at a terminal as the answer, and says whether it is one."""
    spelled = {
        fold(word): choice for word, choice in zip(question.spelled_choices, question.choices, strict=True)
    }
    if fold(text) in ("y", "yes", "n", "no") and fold(text) not in spelled:
        text = {"y": "yes" if "yes" in spelled else "true", "n": "no" if "no" in spelled else "false"}[
            text[0].lower()
        ]
    # "F" will do for female, and "tagged" for tag.
    near = [word for word in spelled if word.startswith(fold(text)) or fold(text).startswith(word)]
    text = near[0] if len(near) == 1 and not fold(text).isdecimal() else text
    if question.choices and fold(text) not in spelled:
        return False
    free = None if text.lower() == NOTHING else Verbatim(text) if text[0] in "[{" else text
    question.answer, question.is_answered = spelled.get(fold(text), free), True
    return True


def plain(value: Any) -> Any:
    """Without its evidence, and with each question's trial answer."""
    if isinstance(value, Guess | Question):
        return plain(
            value.value if isinstance(value, Guess) else value.answer if value.is_answered else value.trial
        )
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list) else value


def questions_in(value: Any) -> Iterator[Question]:
    if isinstance(value, Question):
        yield value
    elif isinstance(value, Guess):
        yield from questions_in(value.value)
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from questions_in(item)


def comment(text: str, indent: str = "", opening: str = "# ") -> list[str]:
    shown = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(
        shown,
        _WIDTH,
        initial_indent=indent + opening,
        subsequent_indent=f"{indent}# ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _is_bare(value: Any) -> bool:
    """Whether it has nothing to say in a comment."""
    if isinstance(value, dict | list):
        return all(map(_is_bare, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, Guess | Question)


def _setting(key: str, value: Any, indent: str, shared: dict[Question, str]) -> list[str]:
    """`shared` has the anchor of each question that stands in several places, once it has been written."""
    start = f"{indent}{as_yaml(key)}:"
    if isinstance(value, Question):
        if shared.get(value):
            return [f"{start} *{shared[value]}"]
        if value in shared:
            shared[value] = f"answer{sum(map(bool, shared.values())) + 1}"
            start += f" &{shared[value]}"
        marker = OPTIONAL if value.optional else NEEDED
        opening = "# Answered: " if value.is_answered else OPENING
        answer = inline(value.answer) if value.is_answered else marker
        return [*comment(value.wording, indent, opening), f"{start} {answer}".rstrip()]
    if isinstance(value, Guess):
        first, *others = _setting(key, value.value, indent, shared)
        beside = comment(value.evidence, opening=f"{first:<56}  # ")
        return [*beside, *others] if len(beside) == 1 else [*comment(value.evidence, indent), first, *others]
    is_nested = isinstance(value, dict | list)
    if not is_nested or (_is_bare(value) and len(start + inline(value)) < _WIDTH and key not in _IN_BLOCKS):
        return [f"{start} {inline(value)}".rstrip()]
    return [start, *_block(value, indent + "  ", shared)]


def _block(value: dict[str, Any] | list[Any], indent: str, shared: dict[Question, str]) -> list[str]:
    if isinstance(value, dict):
        return [line for key, item in value.items() for line in _setting(key, item, indent, shared)]
    written = []
    for item in value:
        own = _block(item, indent + "  ", shared) if isinstance(item, dict) else [f"{indent}  {inline(item)}"]
        first = next(at for at, line in enumerate(own) if not line.lstrip().startswith("#"))
        own[first] = f"{indent}- {own[first].lstrip()}"
        written += own
    return written


def lines(settings: dict[str, Any]) -> list[str]:
    repeated = [question for question, times in Counter(questions_in(settings)).items() if times > 1]
    return _block(settings, "", dict.fromkeys(repeated, ""))
