"""Lists and plurals, for messages and for sentences alike."""

from collections.abc import Iterable
from itertools import groupby


def listed(items: Iterable[object]) -> str:
    """ "a, b and c"."""
    *head, last = [str(item) for item in items] or ["none"]
    return f"{', '.join(head)} and {last}" if head else last


def period(numbers: Iterable[int]) -> str:
    """Years or row numbers with runs joined: "2002–2007 and 2010"."""
    ordered = enumerate(sorted(set(numbers)))
    runs = ([number for _, number in run] for _, run in groupby(ordered, lambda pair: pair[1] - pair[0]))
    return listed(f"{run[0]}–{run[-1]}" if len(run) > 1 else run[0] for run in runs)


def plural(count: float, one: str, many: str = "") -> str:
    return one if count == 1 else many or f"{one}s"
