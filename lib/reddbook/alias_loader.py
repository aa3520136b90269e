"""Serves the released names in `aliases.ALIASES`. Nothing is imported until a program asks for it."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from reddbook.aliases import ALIASES

_MOVED_MODULES = {f"reddbook.{old}": new for old, new in ALIASES.items() if ":" not in old}
_MOVED_NAMES: dict[str, dict[str, str]] = {}
for _old, _new in ALIASES.items():
    if ":" in _old:
        _module, _name = _old.split(":")
        _MOVED_NAMES.setdefault(f"reddbook.{_module}", {})[_name] = _new
_HAVE_ALIASES = {*_MOVED_NAMES, *(old.rpartition(".")[0] for old in _MOVED_MODULES)}


def _find(place: str) -> Any:
    module, _, name = place.partition(":")
    found = import_module(f"reddbook.{module}")
    return getattr(found, name) if name else found


def _member(place: str) -> Callable[..., Any]:
    """`place` is another attribute of the same object, or a function that takes the object first."""
    if ":" not in place:
        return lambda self: getattr(self, place)
    return lambda self, *arguments, **options: _find(place)(self, *arguments, **options)


def _add_aliases(module: ModuleType) -> None:
    names = _MOVED_NAMES.get(module.__name__, {})
    moved_to = _MOVED_MODULES.get(module.__name__)

    def find_attribute(name: str) -> Any:
        if name in names:
            return _find(names[name])
        if f"{module.__name__}.{name}" in _MOVED_MODULES:
            return import_module(f"{module.__name__}.{name}")
        if moved_to and name == "__all__":
            return [
                each for each in {*vars(_find(moved_to)), *names} if each.isidentifier() and each[0] != "_"
            ]
        if moved_to and not name.startswith("__"):
            return getattr(_find(moved_to), name)
        raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")

    vars(module)["__getattr__"] = find_attribute
    for name, place in names.items():
        if "." in name:
            cls, attribute = name.split(".")
            member = _member(place) if attribute.endswith("()") else property(_member(place))
            setattr(getattr(module, cls), attribute.removesuffix("()"), member)


class _PresentModule(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_aliases(module)


class _Finder:
    """It is also the loader of a module that has moved, which is empty but for its aliases."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in _MOVED_MODULES:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        if name in _HAVE_ALIASES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _PresentModule(name, spec.origin)
            return spec
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        _add_aliases(module)


def install() -> None:
    sys.meta_path.insert(0, _Finder())
