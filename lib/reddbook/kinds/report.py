"""A params file, opened: its chapters and the files they name."""

import json
import os
from pathlib import Path

from platformdirs import user_cache_path

from reddbook.errors import InputError, MissingDatasetError, Problem, nearest
from reddbook.inputs.params import Params
from reddbook.inputs.yaml_file import Location, read_yaml
from reddbook.kinds.chapter import READS, Chapter
from reddbook.kinds.kind import kind_names
from reddbook.kinds.project import example_project
from reddbook.paths import find_report, matching_files, project_folder, shown


def fetched_folder() -> Path:
    """Where downloaded data sets are kept, a folder each."""
    return (
        Path(os.environ.get("REDDBOOK_CACHE") or user_cache_path("reddbook", appauthor=False)).resolve()
        / "data"
    )


class Report:
    def __init__(self, path: Path, data_dir: Path | None = None) -> None:
        self.path = path
        self.name = path.stem
        self.project = project_folder(path)
        self.data_dir = data_dir
        self.file = read_yaml(path, shown(path, self.project))
        self.params = self.file.validate(Params, self.file.content)
        # For the build: rows passed over, each file used, and each look-up with what it found.
        self.notices: list[Problem] = []
        self.files: dict[str, Path] = {}
        self.lookups: dict[tuple[Path, str], list[Path]] = {}
        self.chapters: dict[str, Chapter] = {}
        problems = []
        for position, params in enumerate(self.params.chapters):
            if params.kind is None:
                continue
            chapter = Chapter(self, params, position)
            if params.kind not in kind_names():
                remedy = f"{nearest(params.kind, kind_names())}The kinds are: {', '.join(kind_names())}."
                problems.append(chapter.problem(f"'{params.kind}' is not a kind.", remedy, "kind"))
            if self.chapters.setdefault(chapter.id, chapter) is not chapter:
                problems.append(chapter.problem(f"Two chapters are '{chapter.id}'.", "Give each an 'id:'."))
        if problems:
            raise InputError(*problems)

    def chapter(self, chapter_id: str | None = None) -> Chapter:
        """The chapter with this id, or the first."""
        chapter_id = chapter_id or next(iter(self.chapters), "")
        if chapter_id not in self.chapters:
            remedy = f"{nearest(chapter_id, self.chapters)}Its chapters are: {', '.join(self.chapters)}."
            raise InputError(Problem(self.file.label, f"Has no chapter '{chapter_id}'.", remedy))
        chapter = self.chapters[chapter_id]
        READS[json.dumps([chapter_id])] = chapter.digest()
        return chapter

    def look(self, folder: Path, pattern: str) -> list[Path]:
        """The files that match, noted so that a build knows when the answer has changed."""
        return self.lookups.setdefault((folder, pattern), matching_files(folder, pattern))

    def find(self, pattern: str, at: Location, dataset: str | None = None) -> dict[str, Path]:
        """The files of the project, or of an outside data set, that the params file names at `at`."""
        folder = self.folder(dataset)
        prefix = f"{dataset}/" if dataset else ""
        found = {prefix + shown(path, folder): path for path in self.look(folder, pattern)}
        if not found and dataset in self.params.datasets and pattern in self.params.datasets[dataset].files:
            raise self._missing(dataset)  # a download that was cut short
        if not found:
            wanted = folder / pattern
            beside = [path.name for path in matching_files(wanted.parent, "*")]
            remedy = f"{nearest(wanted.name, beside)}Correct the name; paths start from {folder}."
            raise InputError(self.file.problem(at, f"There is no file '{pattern}'.", remedy))
        self.files |= found
        return found

    def find_one(self, name: str, at: Location) -> Path:
        return next(iter(self.find(name, at).values()))

    def folder(self, dataset: str | None) -> Path:
        return self.dataset_folder(dataset) if dataset else self.project

    def dataset_folder(self, dataset: str) -> Path:
        for root in filter(None, [self.data_dir, fetched_folder()]):
            if self.look(root / dataset, "*") or self.look(root / dataset, "*/*"):
                return root / dataset
        raise self._missing(dataset)

    def _missing(self, dataset: str) -> MissingDatasetError:
        fetch = f"Run 'reddbook fetch {self.name}', or give" if dataset in self.params.datasets else "Give"
        remedy = f"{fetch} --data-dir a folder that holds '{dataset}'."
        return MissingDatasetError(
            Problem(self.file.label, f"Needs the outside data set '{dataset}'.", remedy)
        )


def open_report(report: str | Path, data_dir: str | Path | None = None) -> Report:
    """`report` is a bundled name, the path of a params file, or `simulated-KIND` for that kind's example."""
    if (kind := str(report).removeprefix("simulated-")) != str(report) and kind in kind_names():
        report = example_project(kind)
    return Report(find_report(report), Path(data_dir).resolve() if data_dir else None)


def open_chapter(
    report: str | Path, chapter: str | None = None, data_dir: str | Path | None = None
) -> Chapter:
    """A notebook's first call."""
    return open_report(report, data_dir).chapter(chapter)
