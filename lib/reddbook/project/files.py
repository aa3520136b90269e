"""A params file, opened, and the files that it names."""

import os
from pathlib import Path

from platformdirs import user_cache_path

from reddbook.errors import InputError, MissingDatasetError, Problem, nearest
from reddbook.inputs.migration import load_params
from reddbook.inputs.yaml_file import Location, read_yaml
from reddbook.paths import matching_files, project_folder, shown
from reddbook.project.watch import Watch


def fetched_folder() -> Path:
    """Where downloaded data sets are kept, a folder each."""
    return (
        Path(os.environ.get("REDDBOOK_CACHE") or user_cache_path("reddbook", appauthor=False)).resolve()
        / "data"
    )


class ReportFiles:
    """The part of a report that its chapters read from."""

    def __init__(self, path: Path, data_dir: Path | None, watch: Watch) -> None:
        self.path = path
        self.name = path.stem
        self.project = project_folder(path)
        self.data_dir = data_dir
        self.watch = watch
        self.file = read_yaml(path, shown(path, self.project))
        self.params = load_params(self.file)
        # For the build: rows passed over, each file used, and each look-up with what it found.
        self.notices: list[Problem] = []
        self.files: dict[str, Path] = {}
        self.lookups: dict[tuple[Path, str], list[Path]] = {}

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
