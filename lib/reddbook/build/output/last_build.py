"""Whether a finished book is still current, answered without importing any scientific library."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from reddbook.build.digests import book_digest
from reddbook.build.output.publish import is_intact
from reddbook.build.request import Request
from reddbook.paths import matching_files

RECORD = "last-build.json"


def _read_record(work: Path) -> dict[str, Any]:
    """The record of the last finished build; empty if there is none, or it is damaged."""
    try:
        record = json.loads((work / RECORD).read_text(encoding="utf-8"))
        return {key: record[key] for key in ("digest", "formats", "lookups", "cautions")}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def record_build(
    work: Path,
    digest: str,
    formats: Iterable[str],
    lookups: Iterable[tuple[Path, str]],
    cautions: Iterable[tuple[str, bool]],
) -> None:
    record = {
        "digest": digest,
        "formats": sorted(formats),
        "lookups": list(lookups),
        "cautions": list(cautions),
    }
    (work / RECORD).write_text(json.dumps(record, default=str), encoding="utf-8")


def current_formats(params: Path, request: Request) -> set[str]:
    """The formats of the published book that a build would write again unchanged."""
    record = _read_record(request.work_folder(params.stem))
    if request.fresh or not record:
        return set()
    asked = [(Path(folder), pattern) for folder, pattern in record["lookups"]]
    lookups = {lookup: matching_files(*lookup) for lookup in asked}
    same = book_digest(params, request, lookups) == record["digest"]
    return set(record["formats"]) if same and is_intact(request.book_folder(params.stem)) else set()


def recorded_cautions(params: Path, request: Request) -> list[tuple[str, bool]]:
    """Each line of the last build, and whether the author has accepted it."""
    return _read_record(request.work_folder(params.stem)).get("cautions", [])
