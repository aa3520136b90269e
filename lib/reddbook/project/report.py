"""A report: one params file, with a chapter for each of its analyses."""

from collections.abc import Callable
from pathlib import Path

from reddbook.errors import InputError, nearest
from reddbook.project.chapter import Chapter, find_chapter
from reddbook.project.files import ReportFiles
from reddbook.project.kind import Kind
from reddbook.project.watch import Watch


class Report(ReportFiles):
    """`reddbook.kinds.open_report` makes one, and tells it which `kinds` there are and how to find each."""

    def __init__(
        self,
        path: Path,
        data_dir: Path | None,
        kinds: list[str],
        find_kind: Callable[[str], Kind[Chapter]],
        watch: Watch,
    ) -> None:
        super().__init__(path, data_dir, watch)
        self.chapters: dict[str, Chapter] = {}
        problems = []
        for position, params in enumerate(self.params.chapters):
            if params.kind is None:
                continue
            if params.kind not in kinds:
                remedy = f"{nearest(params.kind, kinds)}The kinds are: {', '.join(kinds)}."
                at = ("chapters", position, "kind")
                problems.append(self.file.problem(at, f"'{params.kind}' is not a kind.", remedy))
                continue
            chapter = Chapter(self, position, find_kind(params.kind), self.chapters)
            if self.chapters.setdefault(chapter.id, chapter) is not chapter:
                problems.append(chapter.problem(f"Two chapters are '{chapter.id}'.", "Give each an 'id:'."))
        if problems:
            raise InputError(*problems)

    def chapter(self, chapter_id: str | None = None, species: str | None = None) -> Chapter:
        """The chapter with this id, or the first. One that covers several species needs to be told which."""
        chapter = find_chapter(self, self.chapters, chapter_id or next(iter(self.chapters), ""))
        if species:
            chapter = chapter.of_species(species)
        elif self.watch.species:
            chapter = chapter.serving(self.watch.species)
        return chapter.watched()
