"""YAML files validated by pydantic, with each error traced to its line."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from reddbook import limits
from reddbook.errors import InputError, Note, Problem, nearest
from reddbook.inputs.text import decode, read_bytes, visible

Location = tuple[str | int, ...]
_PRINTED = ("title", "subtitle", "report_number", "agency", "citation", "reason", "why")
_SIMPLIFY = "Write the settings out plainly."
_PATHS = (
    "file",
    "folder",
    "page",
    "parts",
    "body",
    "appendices",
    "notebooks",
    "constants",
    "summary",
    "logo",
    "word_reference",
    "bibliography",
    "reproduction",
    "printed",
)
_BACKSLASHES = "Inside double quotes a backslash begins an escape. Use single quotes, or write / in a path."
_DOUBLE_QUOTED = re.compile(r'"(?:[^"\\\n]|\\.)*"')
# Escapes that no Windows path has by accident.
_MEANT = re.compile(r'\\([\\"/]|x[89A-Fa-f][0-9A-Fa-f]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})')
_UNDECODED = "\\"  # as a scalar's style


class Settings(BaseModel):
    """Base of everything read from YAML. An unknown key is an error, since it is usually a misspelling."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)


Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True)
class YamlFile:
    label: str
    content: Any
    lines: dict[Location, int]
    text: list[str] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)

    def problem(self, location: Location, message: str, remedy: str = "") -> Problem:
        while location and location not in self.lines:
            location = location[:-1]
        return Problem(self.label, message, remedy, self.lines.get(location))

    def validate(self, model: type[Model], content: Any, at: Location = ()) -> Model:
        """`content`, which sits at `at` in the file, as a `model`."""
        try:
            return model.model_validate(content)
        except ValidationError as error:
            raise InputError(*(self._explain(model, item, at) for item in error.errors())) from None

    def _explain(self, model: type[BaseModel], error: Any, at: Location) -> Problem:
        location = (*at, *error["loc"])
        name = next((part for part in reversed(location) if isinstance(part, str)), "the file")
        if error["type"] == "extra_forbidden":
            known = _names_at(model, error["loc"][:-1])
            remedy = f"{nearest(name, known)}The settings here are: {', '.join(known)}."
            return self.problem(location, f"'{name}' is not a setting.", remedy)
        if error["type"] == "missing":
            return self.problem(location, f"'{name}' is missing.", f"Add a line '{name}: ...'.")
        message = error["msg"].removeprefix("Value error, ").rstrip(".")
        message = re.sub(r"a valid dictionary( or instance of \w+)?", "lines of 'name: value'", message)
        given = "" if isinstance(error["input"], dict | list) else f" (found {error['input']!r})"
        return self.problem(location, f"In '{name}': {message}{given}.", "Correct that setting.")


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]


def _names_at(model: type[BaseModel], location: Location) -> list[str]:
    for part in location:
        if part in model.model_fields:
            model = next(iter(_models_in(model.model_fields[str(part)].annotation)), model)
    return list(model.model_fields)


class _Loader(yaml.BaseLoader):
    """Leaves a double-quoted value as it was typed, since its backslashes may be those of a Windows path."""

    def scan_flow_scalar(self, style: str) -> yaml.ScalarToken:
        quoted = _DOUBLE_QUOTED.match(self.buffer, self.pointer)
        if not quoted or "\\" not in quoted[0]:
            return super().scan_flow_scalar(style)
        start = self.get_mark()
        self.forward(len(quoted[0]))
        return yaml.ScalarToken(
            quoted[0][1:-1], plain=False, start_mark=start, end_mark=self.get_mark(), style=_UNDECODED
        )


def _is_path(at: Location) -> bool:
    names = [part for part in at if isinstance(part, str)]
    # Under these, the names are the author's own headings and codes.
    if {"settings", "columns", "codes", "values", "only", "skip", "missing"} & set(names[:-1]):
        return False
    return bool(names) and (names[-1] in _PATHS or names[-2:-1] in (["data"], ["extra_data"]))


def _text(node: yaml.Node, label: str, *, is_path: bool = False) -> str:
    """In a path, the \\n of "data\\new.csv" is no line break."""
    if getattr(node, "style", None) != _UNDECODED:
        return visible(node.value)
    if is_path and "\\" in _MEANT.sub("", node.value):
        return visible(node.value)
    try:
        return visible(yaml.load(f'"{node.value}"', Loader=yaml.BaseLoader))
    except (yaml.YAMLError, ValueError, OverflowError):
        message = f'"{node.value}" is not valid YAML.'
        raise InputError(Problem(label, message, _BACKSLASHES, node.start_mark.line + 1)) from None


def _scalar(node: yaml.Node, at: Location, label: str) -> Any:
    # YAML's own typing would read the code N as false and the tag 0071 as octal. Only a number that
    # prints back as typed becomes one; pydantic converts the rest where a setting asks for it.
    text = _text(node, label, is_path=_is_path(at))
    if getattr(node, "style", None):
        return text
    if text in ("", "~", "null"):
        return None
    for number in (int, float):
        with suppress(ValueError):
            if str(number(text)) == text and text[-1].isdigit():
                return number(text)
    return text


def _with_number_sign(node: yaml.Node, at: Location, file: YamlFile) -> Any:
    """To YAML, "Report #14" is the word Report and a comment."""
    line = node.end_mark.line
    rest = file.text[line][node.end_mark.column :].rstrip() if line < len(file.text) else ""
    if getattr(node, "style", None) or not re.match(r" #", rest):
        return _scalar(node, at, file.label)
    is_printed = at[-1] in _PRINTED or at[:1] == ("authors",) or "accept_cautions" in at[-2:-1]
    if is_printed and re.match(r" #\d", rest):
        return visible(f"{node.value}{re.split(r' +# |  +#', rest)[0]}").strip()
    if re.match(r" #\S", rest) or (is_printed and re.match(r" # ?\d", rest)):
        message = f"'{rest.strip()}' was taken as a comment."
        remedy = "If it is part of the value, put quotation marks round the whole value."
        file.notes.append(Note(file.label, message, remedy, line + 1))
    return _scalar(node, at, file.label)


def _content(node: yaml.Node, at: Location, file: YamlFile) -> Any:
    # An alias can hold itself, or multiply into billions of values.
    limits.require_within(limits.YAML_DEPTH, len(at), "levels of nesting", file.label, _SIMPLIFY)
    limits.require_within(
        limits.YAML_VALUES, len(file.lines), "values, with aliases expanded", file.label, _SIMPLIFY
    )
    file.lines.setdefault(at, node.start_mark.line + 1)
    if isinstance(node, yaml.SequenceNode):
        return [_content(item, (*at, index), file) for index, item in enumerate(node.value)]
    if not isinstance(node, yaml.MappingNode):
        return _with_number_sign(node, at, file)
    merged: dict[str, Any] = {}
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(
                Problem(file.label, "A setting's name is not plain text.", _SIMPLIFY, key.start_mark.line + 1)
            )
        name, line = _text(key, file.label), key.start_mark.line + 1
        if (*at, name) in file.lines:
            raise InputError(Problem(file.label, f"'{name}' is given twice.", "Keep one of them.", line))
        file.lines[(*at, name)] = line
        content = _content(value, (*at, name), file)
        if name == "<<" and isinstance(content, dict):
            merged |= content
        else:
            mapping[name] = content
    return merged | mapping


def read_yaml(path: Path, label: str) -> YamlFile:
    """Plain lists, mappings and scalars. No tag is acted on, so a file can never run code."""
    text = decode(read_bytes(path, label, limits.YAML_BYTES), label)
    try:
        depth = 0
        for event in yaml.parse(text, Loader=_Loader):  # composing recurses; parsing does not
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            limits.require_within(limits.YAML_DEPTH, depth, "levels of nesting", label, _SIMPLIFY)
        node = yaml.compose(text, Loader=_Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        message = f"Is not valid YAML: {getattr(error, 'problem', error)}."
        remedy = "Indent with spaces, not tabs, and put quotes round text that holds ':' or '#'."
        line = mark.line + 1 if mark else None
        # A backslash at the end of a folder's name swallows the closing quote.
        if unclosed := re.search(r'(?m)^[^"#\n]*"[^"\n]*[^"\\\n]\\"[^"\n]*$', text):
            remedy, line = _BACKSLASHES, text.count("\n", 0, unclosed.start()) + 1
        raise InputError(Problem(label, message, remedy, line)) from None
    if not isinstance(node, yaml.MappingNode):
        raise InputError(Problem(label, "Holds no settings.", "Write lines of 'name: value'."))
    file = YamlFile(label, {}, {}, text.split("\n"))
    file.content.update(_content(node, (), file))
    return file
