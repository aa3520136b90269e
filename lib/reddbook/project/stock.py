"""A stock is a river, a run and a species. A season is one year of a stock."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from reddbook.inputs.species import species_key
from reddbook.inputs.text import fold

AXES = ("river", "run", "species")


def name_key(axis: str, name: str | None) -> str:
    """The same for every spelling of a river, run or species; empty where there is no name."""
    if not name:
        return ""
    return species_key(name) if axis == "species" else fold(name)


@dataclass(frozen=True)
class Stock:
    """Each of the three is None where nothing names it. Compare two stocks by `key` or with `fits`."""

    river: str | None = None
    run: str | None = None
    species: str | None = None

    @cached_property
    def key(self) -> tuple[str, ...]:
        return tuple(name_key(axis, getattr(self, axis)) for axis in AXES)

    @property
    def place(self) -> tuple[str | None, str | None]:
        """The river and run, as the functions that take a chapter ask for them. A chapter knows its species."""
        return self.river, self.run

    @property
    def label(self) -> str:
        """For a heading or caption: "Mill Creek fall run coho". Empty where nothing is named."""
        species = f"species {self.species}" if self.species and self.species.isdigit() else self.species
        return " ".join(filter(None, [self.river, self.run and f"{self.run} run", species]))

    @property
    def name(self) -> str:
        """For a sentence: "the Mill Creek fall coho run"."""
        return " ".join(filter(None, ["the", self.river, self.run, self.species, "run"]))

    def season(self, year: int | None) -> str:
        """For a heading: "Mill Creek fall run, 2020"."""
        return ", ".join(filter(None, [self.label, str(year or "")]))

    def fits(self, other: "Stock") -> bool:
        """Whether the two agree wherever both give a name."""
        return all(not a or not b or a == b for a, b in zip(self.key, other.key, strict=True))

    def is_in(self, river: str | None) -> bool:
        """A setting that names no river holds for all."""
        return river is None or fold(river) == fold(self.river)

    def filled(self, default: "Stock") -> "Stock":
        """With `default`'s names where this has none."""
        return Stock(self.river or default.river, self.run or default.run, self.species or default.species)


# The years of each stock, in order. The stocks stand in the order of the data.
Seasons = dict[Stock, list[int]]


def list_seasons(found: Iterable[tuple[Stock, int]]) -> Seasons:
    """The first spelling of a stock stands for all of them."""
    spellings: dict[tuple[str, ...], Stock] = {}
    years: dict[Stock, set[int]] = {}
    for stock, year in found:
        years.setdefault(spellings.setdefault(stock.key, stock), set()).add(int(year))
    return {stock: sorted(its_years) for stock, its_years in years.items()}


def each_season(seasons: Seasons) -> list[tuple[Stock, int]]:
    return [(stock, year) for stock, years in seasons.items() for year in years]
