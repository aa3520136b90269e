"""The kinds by name. Each folder here that defines KIND is one, and nothing else registers it."""

import importlib
import pkgutil
from pathlib import Path

from reddbook.project import Chapter, Kind


def kind_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.ispkg]


def find_kind(name: str) -> Kind[Chapter]:
    """A kind is imported only when it is asked for, since each brings its own statistics."""
    return importlib.import_module(f"reddbook.kinds.{name}").KIND
