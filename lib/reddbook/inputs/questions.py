"""Questions that `reddbook init` has left in a params file, each with a marker where its answer goes."""

from collections.abc import Iterator
from copy import deepcopy
from itertools import takewhile
from typing import Any

from reddbook.errors import InputError, Note, Problem
from reddbook.inputs.yaml_file import Location, YamlFile

NEEDED, OPTIONAL = "ANSWER_NEEDED", "ANSWER_OPTIONAL"
OPENING = "# Question: "
_NO = ("false", "no", "n", "f", "off", "0", OPTIONAL.lower())


def _markers(content: Any, at: Location = ()) -> Iterator[tuple[Location, str]]:
    if content in (NEEDED, OPTIONAL):
        yield at, content
    elif isinstance(content, dict | list):
        for key, item in content.items() if isinstance(content, dict) else enumerate(content):
            yield from _markers(item, (*at, key))


def _is_unused(source: Any) -> bool:
    return isinstance(source, dict) and str(source.get("use")).lower() in _NO


def _asked(file: YamlFile, at: Location) -> str:
    """The question as the comment above its marker words it."""
    above = reversed(file.text[: file.lines[at] - 1])
    comments = [line.strip() for line in takewhile(lambda line: line.strip().startswith("#"), above)][::-1]
    starts = [index for index, line in enumerate(comments) if line.startswith(OPENING)]
    text = " ".join(line.lstrip("# ") for line in comments[starts[-1] :]) if starts else ""
    return text.removeprefix(OPENING[2:])


def _sources(content: dict[str, Any]) -> Iterator[tuple[Location, dict[str, Any]]]:
    chapters = content.get("chapters")
    for position, chapter in enumerate(chapters if isinstance(chapters, list) else []):
        for section in ("data", "extra_data"):
            inputs = chapter.get(section) if isinstance(chapter, dict) else None
            for name, sources in inputs.items() if isinstance(inputs, dict) else ():
                at = ("chapters", position, section, name)
                if isinstance(sources, dict):
                    yield at, sources
                elif isinstance(sources, list):
                    yield from (((*at, n), each) for n, each in enumerate(sources) if isinstance(each, dict))


def _set_aside(source: dict[str, Any], within: Location) -> str:
    """Takes an open question's column or file out of use, and says which."""
    setting = within[0]
    if setting in ("columns", "codes") or setting == "length_unit":
        name = "fork_length" if setting == "length_unit" else str(within[1])
        if setting == "length_unit":
            del source[setting]
        source["columns"] = (source.get("columns") or {}) | {name: []}
        source["codes"] = {key: own for key, own in (source.get("codes") or {}).items() if key != name}
        return f"'{name}' is not read from {source.get('file')}"
    source["use"] = False
    return f"{source.get('file')} is not read"


def without_questions(file: YamlFile) -> dict[str, Any]:
    """The file's content, less what an optional question holds back. Raises InputError for the other questions."""
    content = deepcopy(file.content)
    for at, source in _sources(content):
        for within, marker in list(_markers(source)):
            # A file that is set aside needs none of its own questions answered.
            if marker == OPTIONAL and (within == ("use",) or not _is_unused(source)):
                question, left_out = _asked(file, (*at, *within)), _set_aside(source, within)
                line = file.lines[(*at, *within)]
                file.notes.append(
                    Note(file.label, f"Until the question at line {line} is answered, {left_out}. {question}")
                )
        if _is_unused(source):
            name = source.get("file")
            source.clear()
            source.update(file=name, use=False)
    found = [(at, marker, _asked(file, at)) for at, marker in _markers(content)]
    # One answer may serve several places through an alias, and only the first has the question.
    problems = [
        Problem(
            file.label,
            f"A question is open. {asked}".strip(),
            f"Put the answer in place of {marker}.",
            file.lines[at],
        )
        for at, marker, asked in [each for each in found if each[2]] or found
    ]
    if problems:
        raise InputError(*problems)
    return content
