"""What a build was asked for."""

from dataclasses import astuple, dataclass, field
from pathlib import Path

from reddbook.errors import InputError, Problem

FORMATS = ("html", "pdf", "docx")
TIMEOUT = 1800  # seconds a notebook


@dataclass(frozen=True)
class Selection:
    river: str | None = None
    run: str | None = None
    year: int | None = None
    species: str | None = None

    def __bool__(self) -> bool:
        return any(value is not None for value in astuple(self))


@dataclass(frozen=True)
class Request:
    out: Path = Path("_build")
    formats: tuple[str, ...] = FORMATS
    data_dir: Path | None = None
    selection: Selection = field(default_factory=Selection)
    jobs: int | None = None
    fresh: bool = False
    timeout: float = TIMEOUT
    strict: bool = False

    def book_folder(self, report: str) -> Path:
        return self.out.resolve() / report

    def work_folder(self, report: str) -> Path:
        """The report's cache and staging area; on the same disk as its book, so that a rename swaps them."""
        return self.out.resolve() / ".reddbook" / report


def parse_formats(text: str) -> tuple[str, ...]:
    asked = {name.strip().lower() for name in text.split(",")}
    if not asked <= set(FORMATS):
        remedy = f"Choose from {', '.join(FORMATS)}, with commas between."
        raise InputError(Problem("--format", f"'{text}' is not a list of formats.", remedy))
    return tuple(name for name in FORMATS if name in asked)
