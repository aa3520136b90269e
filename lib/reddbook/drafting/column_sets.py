"""Several columns together: their sums, and how a question names them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from reddbook.drafting.tables import Candidate
from reddbook.words import listed


def named(columns: Sequence[Candidate]) -> str:
    return listed([f"'{each.heading}'" for each in columns])


def shown(columns: Sequence[Candidate]) -> str:
    return "; ".join(f"'{each.heading}' has {each.samples}" for each in columns)


def headings(columns: Sequence[Candidate]) -> list[str]:
    return [each.heading for each in columns]


def largest(columns: Sequence[Candidate]) -> float:
    return max((float(np.nan_to_num(each.numbers).max(initial=0)) for each in columns), default=0)


def row_sums(columns: Sequence[Candidate]) -> NDArray[np.float64]:
    return np.nansum([each.numbers for each in columns], axis=0)
