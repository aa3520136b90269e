"""The two ways a command fails: bad input (exit 2) and everything else (exit 1)."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

# Rows listed for one column of a file. More would bury the other problems.
MOST_LISTED = 20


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


@dataclass(frozen=True)
class Note(Problem):
    """Something that a check passed over or changed. It is printed, and the build goes on."""


class InputError(Exception):
    """Bad input or usage. Carries every problem found, so that one pass can fix them all."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def lines(self) -> list[str]:
        """The problems as they are printed, with a count in place of a long list of rows."""
        counts: Counter[tuple[str, str | None]] = Counter()
        shown = []
        for problem in self.problems:
            if problem.row is not None:
                counts[problem.file, problem.column] += 1
            if problem.row is None or counts[problem.file, problem.column] <= MOST_LISTED:
                shown.append(problem)
        for (file, column), count in counts.items():
            if (more := count - MOST_LISTED) > 0:
                message = f"{more:,} more entries are wrong." if more > 1 else "1 more entry is wrong."
                shown.append(Problem(file, message, column=column))
        return list(map(str, shown))

    def __str__(self) -> str:
        return "\n".join(self.lines())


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
