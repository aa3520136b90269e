"""Executed notebooks, kept until their notebook, parameters, library or the data they read change."""

import json
from pathlib import Path
from typing import Any

from reddbook.build.digests import digest_of, library_digest
from reddbook.build.disk import replace_file
from reddbook.build.plan.tasks import Task
from reddbook.project import Report

Notebook = dict[str, Any]


class Cache:
    def __init__(self, folder: Path, report: Report) -> None:
        self.folder = folder
        self.report = report
        self._answers: dict[str, str | None] = {}
        folder.mkdir(parents=True, exist_ok=True)

    def _path(self, task: Task) -> Path:
        # A span of years cut short by --year is kept beside the whole span.
        return self.folder / f"{task.name}.{task.job.year or 'all'}.json"

    def _key(self, task: Task, notebook: Notebook) -> str:
        """Covers the stored notebook too, so that a damaged entry is a miss."""
        return digest_of(task.source, task.chapter, task.job, library_digest(), notebook)

    def _answer(self, request: str) -> str | None:
        if request not in self._answers:
            asked = json.loads(request)
            chapter = self.report.chapters.get(asked["chapter"])
            self._answers[request] = chapter.digest(asked) if chapter and not chapter.lacks else None
        return self._answers[request]

    def get(self, task: Task) -> Notebook | None:
        try:
            entry = json.loads(self._path(task).read_text(encoding="utf-8"))
            notebook: Notebook = entry["notebook"]
            if entry["key"] != self._key(task, notebook):
                return None
        except (OSError, ValueError, KeyError, TypeError):
            return None
        reads = notebook["metadata"]["reddbook"]["reads"]
        return notebook if all(self._answer(request) == seen for request, seen in reads.items()) else None

    def put(self, task: Task, notebook: Notebook) -> None:
        partial = self._path(task).with_suffix(".partial")
        entry = {"key": self._key(task, notebook), "notebook": notebook}
        partial.write_text(json.dumps(entry), encoding="utf-8")
        replace_file(partial, self._path(task))
