"""Whether a finished book is still current, answered without importing any scientific library."""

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
from reddbook.paths import BUNDLED, PACKAGE, file_digest, matching_files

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
    sources += [PACKAGE / "build" / name for name in ("execute.py", "in_kernel.py")]
    return digest_of(_files_digest(sources), package_versions())


@cache
def _tools_digest() -> str:
    """Everything that turns executed notebooks into books."""
    own = [BUNDLED / "_config.yml", *BUNDLED.glob("book/styles/*"), *BUNDLED.glob("book/**/*.bib")]
    return _files_digest([*(PACKAGE / "build").rglob("*.py"), *own])


def edition(params: Path, request: Request, lookups: Mapping[tuple[Path, str], list[Path]]) -> str:
    """A digest of all that decides a book's content."""
    files = [[(file, file_digest(file)) for file in found] for found in lookups.values()]
    options = [asdict(request.selection), request.data_dir and request.data_dir.resolve()]
    return digest_of(params, file_digest(params), files, options, library_digest(), _tools_digest())


def read_stamp(work: Path) -> dict[str, Any]:
    """The record of the last finished build; empty if there is none, or it is damaged."""
    try:
        stamp = json.loads((work / "stamp.json").read_text(encoding="utf-8"))
        return {key: stamp[key] for key in ("edition", "formats", "lookups")}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def write_stamp(
    work: Path, edition: str, formats: Iterable[str], lookups: Iterable[tuple[Path, str]]
) -> None:
    stamp = {"edition": edition, "formats": sorted(formats), "lookups": list(lookups)}
    (work / "stamp.json").write_text(json.dumps(stamp, default=str), encoding="utf-8")


def current_formats(params: Path, request: Request) -> set[str]:
    """The formats of the published book that a build would write again unchanged."""
    from reddbook.build.publish import is_intact

    stamp = read_stamp(request.work_folder(params.stem))
    if request.fresh or not stamp:
        return set()
    asked = [(Path(folder), pattern) for folder, pattern in stamp["lookups"]]
    lookups = {lookup: matching_files(*lookup) for lookup in asked}
    same = edition(params, request, lookups) == stamp["edition"]
    return set(stamp["formats"]) if same and is_intact(request.book_folder(params.stem)) else set()
