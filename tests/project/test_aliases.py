import ast
import importlib

import pytest

from reddbook.aliases import ALIASES
from support import ROOT


def find(place):
    module, _, name = place.partition(":")
    found = importlib.import_module(f"reddbook.{module}")
    for attribute in filter(None, name.removesuffix("()").split(".")):
        found = getattr(found, attribute)
    return found


@pytest.mark.parametrize("old", ALIASES)
def test_an_alias_leads_somewhere(old):
    new, name = ALIASES[old], old.partition(":")[2]
    if not name:
        public = {key: value for key, value in vars(find(new)).items() if not key.startswith("_")}
        kept = {key: value for key, value in public.items() if f"{old}:{key}" not in ALIASES}
        assert kept
        assert all(getattr(find(old), key) is value for key, value in kept.items())
    elif "." not in name:
        assert find(old) is find(new)
    elif ":" in new:
        assert find(old)
        assert callable(find(new))
    else:
        cls = find(old.rpartition(".")[0])
        assert hasattr(cls, new) or any(new in getattr(base, "__annotations__", {}) for base in cls.__mro__)


def test_the_library_imports_no_moved_module():
    moved = {f"reddbook.{old}" for old in ALIASES if ":" not in old}
    for path in (ROOT / "lib").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                assert not moved & {node.module, *(f"{node.module}.{each.name}" for each in node.names)}, path


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from reddbook.kinds.chapter import Nothing  # noqa: F401
