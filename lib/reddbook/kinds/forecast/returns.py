"""One stock's returns at age, and the abundance that is to be forecast from them."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import pandas as pd

from reddbook.inputs.european_ages import summed_classes
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.project import Chapter, Seasons, Stock, links
from reddbook.project.stock import list_seasons

Basis = Literal["abundance", "exploitation_rates", "returns"]


@dataclass(frozen=True)
class AffectedYears:
    """The years that each rule for the data touched."""

    younger_fish: list[int]
    unknown_jacks: list[int]
    unknown_adults: list[int]
    zero_counts: list[int]


@dataclass(frozen=True)
class Returns:
    """Fish by year, NaN where unknown, with the rule for zeros applied.

    `at_age` has a column for each age from jacks up. `adults` is what is forecast and `adults_at_age` the
    same by age; `basis` is the input behind them. `last_counted` is the last year with a jack count, even
    one of zero.
    """

    settings: ForecastSettings
    basis: Basis
    at_age: pd.DataFrame
    adults: pd.Series
    adults_at_age: pd.DataFrame
    affected: AffectedYears
    last_counted: int

    @property
    def jacks(self) -> pd.Series:
        return self.at_age[self.settings.jack_age]

    @property
    def name(self) -> str:
        """What is forecast."""
        names = {"abundance": "adult abundance", "exploitation_rates": "potential adult escapement"}
        return names.get(self.basis, "adult return")


def has_returns(chapter: Chapter) -> bool:
    return chapter.has("returns") or bool(chapter.settings(ForecastSettings).returns_from)


def _return_rows(chapter: Chapter, river: str | None, run: str | None) -> pd.DataFrame:
    """The columns year, age and fish, from the chapter's own table or from the chapter it builds on."""
    if source := chapter.settings(ForecastSettings).returns_from:
        return links.returns_at_age(chapter.upstream(source), river, run)
    return chapter.table("returns", river=river, run=run)


def _names_given(stock: Stock) -> int:
    return sum(name is not None for name in stock.place)


def _stocks(chapter: Chapter) -> list[Stock]:
    source = chapter.settings(ForecastSettings).returns_from
    if source is None:
        return list(chapter.seasons_in(chapter.table("returns")))
    stocks = [replace(stock, species=chapter.species) for stock in links.seasons(chapter.upstream(source))]
    # To a link, no river means every river, so a stock that lacks a name which others have cannot be asked for.
    most = max(map(_names_given, stocks), default=0)
    return [stock for stock in stocks if _names_given(stock) == most]


def seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years with returns. A chapter that names its own river or run keeps to it."""
    asked, own = Stock(river, run), Stock(chapter.params.river, chapter.params.run)
    return list_seasons(
        (stock, year)
        for stock in _stocks(chapter)
        if stock.fits(asked) and stock.fits(own)
        for year in _return_rows(chapter, *stock.place)["year"]
    )


def _basis(chapter: Chapter) -> Basis:
    if chapter.has("exploitation_rates"):
        return "exploitation_rates"
    return "abundance" if chapter.has("abundance") else "returns"


def _before_fishing(
    returned: pd.Series, basis: Basis, given: pd.DataFrame, abundance_unit: float
) -> pd.Series:
    """The adults to forecast. `given` is the input that `basis` names, by year."""
    if basis == "abundance":
        return given["abundance"].reindex(returned.index) * abundance_unit
    if basis == "exploitation_rates":
        return returned / (1 - given["exploitation_rate"].reindex(returned.index))
    return returned


def _pooled(at_age: pd.DataFrame, oldest_age: int | None) -> pd.DataFrame:
    """With older fish added to the oldest age."""
    if oldest_age not in at_age:
        return at_age
    pooled = at_age.loc[:, :oldest_age].copy()
    pooled[oldest_age] = at_age.loc[:, oldest_age:].sum(axis=1, skipna=False)
    return pooled


def _expansion(adults: pd.Series, returned: pd.Series, basis: Basis, given: pd.DataFrame) -> pd.Series:
    """Adults for each fish that returned. With no catch at age, every adult age is taken to be fished alike.

    Only an abundance index needs every age of a year in order to expand one of them.
    """
    expansion = (adults / returned.where(returned > 0)).mask((returned == 0) & adults.notna(), 0)
    if basis == "abundance":
        return expansion
    return expansion.fillna(_before_fishing(pd.Series(1.0, returned.index), basis, given, abundance_unit=1))


def _with_rule_for_zeros(returns: Returns) -> Returns:
    if returns.settings.zero_counts == "stop":
        return returns
    stand_in = 1.0 if returns.settings.zero_counts == "count-as-one" else math.nan
    return replace(
        returns,
        at_age=returns.at_age.replace(0, stand_in),
        adults=returns.adults.replace(0, stand_in),
        adults_at_age=returns.adults_at_age.replace(0, stand_in),
    )


def _years(mask: pd.Series) -> list[int]:
    return [int(year) for year in mask.index[mask]]


def load_returns(
    chapter: Chapter, river: str | None = None, run: str | None = None, through: int | None = None
) -> Returns:
    """Nothing after the year `through` is kept."""
    settings, basis = chapter.settings(ForecastSettings), _basis(chapter)
    rows = _return_rows(chapter, river, run).astype({"year": int, "age": int, "fish": float})
    counts = summed_classes(rows, "age", "fish").pivot(index="year", columns="age", values="fish")
    given = counts if basis == "returns" else chapter.table(basis, river=river, run=run).set_index("year")
    known = [*counts.index, *given.index]
    last_year = through or max(known)
    counts = counts.reindex(pd.RangeIndex(min(known), min(max(known), last_year) + 1, name="year"))

    jack_age = settings.jack_age
    at_age = counts.reindex(columns=range(jack_age, max(*counts.columns, jack_age) + 1))
    jacks, older = at_age[jack_age], at_age.drop(columns=jack_age)
    # The total is known only when every adult age is.
    returned = older.sum(axis=1, min_count=max(len(older.columns), 1))
    adults = _before_fishing(returned, basis, given, settings.abundance_unit)
    at_age = _pooled(at_age, settings.oldest_age)

    returns = Returns(
        settings=settings,
        basis=basis,
        at_age=at_age,
        adults=adults,
        adults_at_age=at_age.drop(columns=jack_age).mul(_expansion(adults, returned, basis, given), axis=0),
        affected=AffectedYears(
            younger_fish=_years(counts.loc[:, : jack_age - 1].sum(axis=1) > 0),
            unknown_jacks=_years(jacks.isna()),
            unknown_adults=_years(adults.isna()),
            zero_counts=_years((at_age == 0).any(axis=1) | (adults == 0)),
        ),
        last_counted=max(_years(jacks.notna()), default=last_year),
    )
    return _with_rule_for_zeros(returns)
