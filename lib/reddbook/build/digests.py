"""Digests of what a book is made from. No scientific library is imported, so that they are quick."""

import hashlib
import json
import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from reddbook.build.request import Request
from reddbook.paths import BUNDLED, PACKAGE, file_digest

_PACKAGES = (
    "reddbook altair ipykernel jupyter-book myst-parser nbclient numpy openpyxl pandas papermill "
    "pypandoc_binary scipy sphinx statsmodels typst vl-convert-python"
)


def digest_of(*content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()


@cache
def package_versions() -> dict[str, str]:
    python = ".".join(map(str, sys.version_info[:3]))
    return {"python": python} | {name: metadata.version(name) for name in _PACKAGES.split()}


def _files_digest(files: Iterable[Path]) -> str:
    return digest_of([file_digest(file) for file in sorted(files) if file.is_file()])


@cache
def library_digest() -> str:
    """Everything a notebook can call."""
    sources = [
        file for file in PACKAGE.rglob("*.py") if file.relative_to(PACKAGE).parts[0] not in ("build", "cli")
    ]
    sources += [PACKAGE / "build" / "run" / name for name in ("execute.py", "in_kernel.py")]
    return digest_of(_files_digest(sources), package_versions())


@cache
def _tools_digest() -> str:
    """Everything that turns executed notebooks into books."""
    own = [BUNDLED / "_config.yml", *BUNDLED.glob("book/styles/*"), *BUNDLED.glob("book/**/*.bib")]
    return _files_digest([*(PACKAGE / "build").rglob("*.py"), *own])


def book_digest(params: Path, request: Request, lookups: Mapping[tuple[Path, str], list[Path]]) -> str:
    """A digest of all that decides a book's content."""
    files = [[(file, file_digest(file)) for file in found] for found in lookups.values()]
    options = [asdict(request.selection), request.data_dir and request.data_dir.resolve()]
    return digest_of(params, file_digest(params), files, options, library_digest(), _tools_digest())
