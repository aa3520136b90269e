"""Lists and plurals, for messages and for sentences alike."""

import json
import re
from collections.abc import Iterable
from itertools import groupby


def listed(items: Iterable[object]) -> str:
    """ "a, b and c"."""
    *head, last = [str(item) for item in items] or ["none"]
    return f"{', '.join(head)} and {last}" if head else last


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    ordered = enumerate(sorted(set(numbers)))
    return [[number for _, number in run] for _, run in groupby(ordered, lambda pair: pair[1] - pair[0])]


def _span(run: list[int]) -> str:
    return f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0])


def period(numbers: Iterable[int]) -> str:
    """Years or row numbers with runs joined: "2002–2007 and 2010"."""
    return listed(map(_span, _runs(numbers)))


def row_list(numbers: Iterable[int], most: int = 6) -> str:
    """Like `period`, cut short after `most` runs: "2–9, 14 and 30 more"."""
    runs = _runs(numbers)
    more = sum(map(len, runs[most:]))
    return listed([*map(_span, runs[:most]), *([f"{more:,} more"] if more else [])])


def quoted(values: Iterable[object], most: int = 4) -> str:
    """ "'a', 'b' and 3 others"."""
    texts = [f"'{value}'" for value in dict.fromkeys(values)]
    more = len(texts) - most
    return listed(texts[:most] + ([f"{more:,} {plural(more, 'other')}"] if more > 0 else []))


def plural(count: float, one: str, many: str = "") -> str:
    return one if count == 1 else many or f"{one}s"


def as_yaml(text: object) -> str:
    """A user's own text as it must be typed inside the braces of a params file."""
    is_plain = re.fullmatch(r"-?\w([\w ./()+-]*[\w.)+-])?", str(text))
    if is_plain and text != "null":
        return str(text)
    if "\\" in str(text) and str(text).isprintable():  # in double quotes it could be taken for an escape
        return "'{}'".format(str(text).replace("'", "''"))
    return json.dumps(str(text), ensure_ascii=not str(text).isprintable())
