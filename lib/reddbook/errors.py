"""The two ways a command fails: bad input (exit 2) and everything else (exit 1)."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """Something in a user's files: where it is, what is wrong and what to do."""

    file: str
    message: str
    remedy: str = ""
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        row = "line" if self.file.endswith((".yml", ".yaml", ".md")) else "row"
        place = [self.file, self.row and f"{row} {self.row}", self.column and f"column '{self.column}'"]
        where = ", ".join(part for part in place if part)
        return f"{where + ': ' if where else ''}{self.message} {self.remedy}".strip()


class InputError(Exception):
    """Bad input or usage. Carries every problem found, so that one pass can fix them all."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class MissingDatasetError(InputError):
    """A report needs an outside data set that is not on this computer."""


class BuildError(Exception):
    """A failure that is not the fault of the input files."""


@contextmanager
def collect(problems: list[Problem]) -> Iterator[None]:
    """Add the block's InputError to `problems` and carry on."""
    try:
        yield
    except InputError as error:
        problems.extend(error.problems)


def nearest(word: str, choices: Iterable[str], fold: Callable[[str], str] = str.lower) -> str:
    """A "Did you mean" sentence with a trailing space, or nothing when no choice is close."""
    folded = {fold(choice): choice for choice in choices}
    close = get_close_matches(fold(word), folded, n=1, cutoff=0.5)
    return f"Did you mean '{folded[close[0]]}'? " if close else ""
