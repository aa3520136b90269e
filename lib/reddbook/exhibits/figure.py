"""A chart with its caption, its alt text and the values it plots."""

import re
from dataclasses import dataclass
from itertools import count
from typing import Any

import pandas as pd

from reddbook.exhibits.formats import COUNT, Format, plain
from reddbook.exhibits.theme import CONFIG


@dataclass(frozen=True)
class Figure:
    """`chart` is an Altair chart. `values` holds what it plots, with row ids as its index."""

    name: str
    caption: str
    chart: Any
    alt: str
    values: pd.DataFrame

    def svg(self) -> str:
        import altair as alt
        import vl_convert

        with alt.data_transformers.disable_max_rows():
            spec = self.chart.to_dict(validate=False) | {"config": CONFIG}
        svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
        # Vega numbers its ids per process; renumber them so that a chart does not depend on its forerunners.
        ids: dict[str, int] = {}
        numbers = count(1)
        return re.sub(
            r'(?<=id=")(clip|gradient_)\d+|(?<=url\(#)(clip|gradient_)\d+',
            lambda found: f"rb-id{ids.setdefault(found[0], next(numbers))}",
            svg,
        )

    def payload(self) -> dict[str, Any]:
        if not self.values.index.is_unique:
            raise ValueError(f"figure '{self.name}' has repeated row ids")
        values = [
            [str(row), str(column).replace("_", "-"), plain(value), _significant(plain(value))]
            for row, cells in self.values.to_dict("index").items()
            for column, value in cells.items()
        ]
        return {
            "type": "figure",
            "name": self.name,
            "caption": self.caption,
            "alt": self.alt,
            "values": values,
        }

    def _repr_svg_(self) -> str:
        return self.svg()


def _significant(value: Any) -> str:
    return f"{value:.3g}" if isinstance(value, float) and abs(value) < 100 else COUNT(value)


def extremes(what: str, values: pd.Series, format: Format = COUNT, at: str = "in") -> str:
    """A sentence of alt text: the lowest and highest of a series, and where in its index they fall."""
    known = values.dropna()
    if known.empty:
        return f"{what} has no values."
    low, high = (f"{format(known[where])} {at} {where}" for where in (known.idxmin(), known.idxmax()))
    return f"{what} is {low}." if len(known) == 1 else f"{what} ranges from {low} to {high}."
