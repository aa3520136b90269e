"""One stock's returns at age, and the abundance that is to be forecast from them."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.project import Chapter

Basis = Literal["abundance", "exploitation_rates", "returns"]
Place = tuple[str | None, str | None]


@dataclass(frozen=True)
class Returns:
    """Fish by year, NaN where unknown, with the rule for zeros applied.

    `at_age` has a column for each age from jacks up. `adults` is what is forecast and `adults_at_age` the
    same by age; `basis` is the input behind them. `rules` has the years that each data rule touched.
    `last_counted` is the last year with a jack count, even one of zero.
    """

    settings: ForecastSettings
    basis: Basis
    at_age: pd.DataFrame
    adults: pd.Series
    adults_at_age: pd.DataFrame
    rules: dict[str, list[int]]
    last_counted: int

    @property
    def jacks(self) -> pd.Series:
        return self.at_age[self.settings.jack_age]

    @property
    def name(self) -> str:
        """What is forecast."""
        names = {"abundance": "adult abundance", "exploitation_rates": "potential adult escapement"}
        return names.get(self.basis, "adult return")


def return_rows(chapter: Chapter, river: str | None, run: str | None, located: bool = False) -> pd.DataFrame:
    """The columns year, age and fish, from the chapter's own table or from the chapter it builds on."""
    source = chapter.settings(ForecastSettings).returns_from
    if source is None:
        return chapter.table("returns", located, river=river, run=run)
    upstream = chapter.upstream(source)
    assert upstream.kind.returns_at_age
    return upstream.kind.returns_at_age(upstream, river, run)


def stocks(chapter: Chapter) -> list[Place]:
    """Each river and run with returns. A chapter that names its own river or run keeps to it."""
    source = chapter.settings(ForecastSettings).returns_from
    if source is None:
        places = list(chapter.seasons("returns"))
    else:
        upstream = chapter.upstream(source)
        places = list(dict.fromkeys((job.river, job.run) for job in upstream.kind.jobs(upstream)))
        # A job that compares rivers or runs names none.
        named = max((sum(map(bool, place)) for place in places), default=0)
        places = [place for place in places if sum(map(bool, place)) == named]
        places = [(river or upstream.river, run or upstream.run) for river, run in places]
    wanted = chapter.params.river, chapter.params.run
    return [
        place
        for place in places
        if all(
            not ours or not theirs or fold(ours) == fold(theirs)
            for ours, theirs in zip(wanted, place, strict=True)
        )
        and len(return_rows(chapter, *place))
    ]


def _years(mask: pd.Series) -> list[int]:
    return [int(year) for year in mask.index[mask]]


def load_returns(
    chapter: Chapter, river: str | None = None, run: str | None = None, through: int | None = None
) -> Returns:
    """Nothing after the year `through` is kept."""
    settings = chapter.settings(ForecastSettings)
    rows = return_rows(chapter, river, run).astype({"year": int, "age": int, "fish": float})
    wide = rows.pivot(index="year", columns="age", values="fish")
    basis: Basis = "abundance" if chapter.has("abundance") else "returns"
    basis = "exploitation_rates" if chapter.has("exploitation_rates") else basis
    given = chapter.table(basis, river=river, run=run).set_index("year") if basis != "returns" else wide
    known = [*wide.index, *given.index]
    years = pd.RangeIndex(min(known), min(max(known), through or max(known)) + 1, name="year")
    at_age = wide.reindex(
        index=years, columns=range(settings.jack_age, max(*wide.columns, settings.jack_age) + 1)
    )

    older = at_age.iloc[:, 1:]
    total = older.sum(axis=1, min_count=max(older.shape[1], 1))
    if basis == "abundance":
        adults = given["abundance"].reindex(years) * settings.abundance_unit
    elif basis == "exploitation_rates":
        adults = total / (1 - given["exploitation_rate"].reindex(years))
    else:
        adults = total
    if settings.oldest_age in older:
        pooled = older.loc[:, settings.oldest_age :].sum(axis=1, skipna=False)
        older = older.loc[:, : settings.oldest_age].copy()
        older[settings.oldest_age] = pooled
    # With no catch at age, every adult age is taken to have been fished alike.
    adults_at_age = older.mul(
        (adults / total.where(total > 0)).mask((total == 0) & adults.notna(), 0), axis=0
    )
    at_age = pd.concat([at_age.iloc[:, :1], older], axis=1)

    last_counted = max(_years(at_age.iloc[:, 0].notna()), default=through or max(known))
    zeros = _years((at_age == 0).any(axis=1) | (adults == 0))
    rules = {
        f"Fish younger than age {settings.jack_age} are not used": _years(
            wide.reindex(years).loc[:, : settings.jack_age - 1].sum(axis=1) > 0
        ),
        "The jack return is not known, so the next year is not fitted": _years(at_age.iloc[:, 0].isna()),
        "The adult total is not known, so the year is not fitted": _years(adults.isna()),
    }
    if settings.zero_counts != "stop":
        stand_in = 1.0 if settings.zero_counts == "count-as-one" else float("nan")
        at_age, adults, adults_at_age = (
            each.replace(0, stand_in) for each in (at_age, adults, adults_at_age)
        )
        rules["A count of zero is " + ("taken as one fish" if stand_in == 1 else "left out")] = zeros
    return Returns(settings, basis, at_age, adults, adults_at_age, rules, last_counted)
