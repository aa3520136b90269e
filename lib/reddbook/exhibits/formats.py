"""How a number is printed. Values are rounded here and nowhere else."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from numbers import Integral, Real
from typing import Any

import pandas as pd

MISSING = "–"
Value = int | float | str | None


def plain(value: Any) -> Value:
    """A cell as JSON and CSV hold it. Anything missing or infinite is None."""
    if pd.isna(value):
        return None
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    return value.isoformat().removesuffix("T00:00:00") if isinstance(value, date) else str(value)


@dataclass(frozen=True)
class Format:
    """`digits` after the point (negative rounds to tens, hundreds...). `floor` prints smaller values as <floor."""

    digits: int = 0
    percent: bool = False
    grouped: bool = True
    align: str = "right"
    floor: float | None = None

    def __call__(self, value: Any) -> str:
        if isinstance(value, date) and pd.notna(value):
            return f"{value.day} {value:%b %Y}"
        value = plain(value)
        if value is None or isinstance(value, str):
            return MISSING if value is None else value
        if self.floor is not None and value < self.floor:
            return f"<{self(self.floor)}"
        # Halves round up, as in a spreadsheet; twelve digits hide binary noise such as 202.49999999999997.
        exact = Decimal(f"{value * (100 if self.percent else 1):.12g}")
        rounded = exact.quantize(Decimal(1).scaleb(-self.digits), ROUND_HALF_UP, Context(prec=400))
        text = f"{abs(rounded):{',' if self.grouped else ''}.{max(self.digits, 0)}f}"
        return f"{'−' if rounded < 0 else ''}{text}{'%' if self.percent else ''}"

    @property
    def excel(self) -> str:
        decimals = "." + "0" * self.digits if self.digits > 0 else ""
        return f"{'#,##0' if self.grouped else '0'}{decimals}{'%' if self.percent else ''}"


def fixed(digits: int) -> Format:
    return Format(digits)


def percent(digits: int) -> Format:
    return Format(digits, percent=True)


COUNT = Format()
PERCENT = percent(1)
P_VALUE = Format(3, floor=0.001)
TEXT = Format(align="left")
LABEL = Format(grouped=False, align="left")  # years, weeks and other numbers that name things


Season = tuple[str | None, str | None, int]  # river, run and year


def plain_seasons(seasons: Iterable[Season]) -> list[list[Value]]:
    return [[plain(each) for each in season] for season in seasons]
