"""Every released name, call, attribute, flag, notebook and part is still there."""

import inspect
import json

import pytest

from released.promises import SURFACE
from released.record import find, flags, members
from support import ROOT


def broken_calls(released, signature):
    """How a call that fitted `released`, as `record.parameters` writes it, can fail to fit `signature`."""
    positional, named, required, stars = [], [], [], []
    for written in filter(None, released.split(", ")):
        if written.startswith("*"):
            stars.append(written)
            continue
        name = written.removesuffix("=")
        (named if stars else positional).append(name)
        if name == written:
            required.append(name)
    now = signature.parameters.values()
    kinds = {each.kind for each in now}
    by_position = [each.name for each in now if each.kind is each.POSITIONAL_OR_KEYWORD]
    faults = []
    if by_position[: len(positional)] != positional:
        faults.append(f"the positional parameters were {positional}")
    for star in set(stars) - {"*"}:
        if star.startswith("**"):
            kept = inspect.Parameter.VAR_KEYWORD in kinds
        else:
            # A new parameter ahead of *args would take the first of them.
            kept = inspect.Parameter.VAR_POSITIONAL in kinds and by_position == positional
        if not kept:
            faults.append(f"{star} no longer takes what it took")
    for names in (required, positional + named):
        try:
            signature.bind(**dict.fromkeys(names))
        except TypeError as error:
            faults.append(str(error))
    return faults


@pytest.mark.parametrize(
    ("released", "now", "fits"),
    [
        ("a, b=", lambda a, b=1, c=2, *, d=3: None, True),
        ("a, *, b=", lambda a, c=1, b=2: None, True),
        ("a, *rest, **more", lambda a, *others, b=1, **options: None, True),
        ("a, b=", lambda a, c=1: None, False),
        ("a, b", lambda b, a: None, False),
        ("a, b=", lambda a, b: None, False),
        ("a, b=", lambda a, *, b=1: None, False),
        ("a", lambda a, /: None, False),
        ("a", lambda a, *, b: None, False),
        ("a, *, b=", lambda a: None, False),
        ("a, *rest", lambda a, b=1, *rest: None, False),
        ("a, **more", lambda a: None, False),
    ],
)
def test_the_rule_for_signatures(released, now, fits):
    assert (broken_calls(released, inspect.signature(now)) == []) == fits


@pytest.mark.parametrize("key", SURFACE["names"])
def test_name_imports_and_takes_the_released_calls(key):
    module, name = key.split(":")
    imported = {}
    exec(f"from {module} import {name}", imported)
    assert name in imported
    if (released := SURFACE["names"][key]) is not None:
        assert broken_calls(released, inspect.signature(imported[name])) == []


@pytest.mark.parametrize("key", [key for key, attributes in SURFACE["classes"].items() if attributes])
def test_class_keeps_its_attributes_and_methods(key):
    cls, attributes = find(*key.split(":")), SURFACE["classes"][key]
    assert set(attributes) - {*members(cls), *dir(cls)} == set()
    faults = {}
    for name, released in attributes.items():
        is_method = inspect.isfunction(inspect.getattr_static(cls, name, None))
        if released is None:
            faults[name] = ["has become a method"] if is_method else []
        else:
            # A class or static method is called the same way, but its signature has no `self`.
            written = released if is_method else released.partition(", ")[2]
            faults[name] = broken_calls(written, inspect.signature(getattr(cls, name)))
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("command", SURFACE["commands"])
def test_command_lists_its_flags(command):
    assert set(SURFACE["commands"][command]) - set(flags(command)) == set()


@pytest.mark.parametrize("name", SURFACE["notebooks"])
def test_notebook_is_bundled_and_its_folder_has_its_parts(name):
    path = ROOT / "notebooks" / f"{name}.ipynb"
    assert path.is_file()
    cells = [cell for each in path.parent.glob("*.ipynb") for cell in json.loads(each.read_bytes())["cells"]]
    tags = {tag for cell in cells for tag in cell["metadata"].get("tags", [])}
    assert set(SURFACE["notebooks"][name]) - tags == set()
