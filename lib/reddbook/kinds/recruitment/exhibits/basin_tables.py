"""The tables that set rivers, populations or fisheries side by side."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, PERCENT, Column, Table, fixed, percent
from reddbook.kinds.recruitment.escapement import screen
from reddbook.kinds.recruitment.exhibits.tables import distinct_ids, ratio_key, with_mean
from reddbook.kinds.recruitment.harvest import named_rates
from reddbook.kinds.recruitment.stocks import aged_years
from reddbook.project import Chapter, Stock

_YEAR = Column("label", "Year", LABEL)


def surveys(chapter: Chapter, through: int | None = None) -> Table | None:
    stocks = list(aged_years(chapter))
    one_run = len({stock.run for stock in stocks}) == 1
    names = [" ".join(filter(None, [stock.river, None if one_run else stock.run])) for stock in stocks]
    cells: dict[str, pd.Series] = {}
    columns, bold = [_YEAR], []
    for stock, name, key in zip(stocks, names, distinct_ids(names), strict=True):
        if len(screened := screen(chapter, stock).loc[:through]):
            cells |= {f"{key}_{column}": screened[column] for column in ("surveys", "recovered")}
            columns.append(Column(f"{key}_surveys", "Surveys", spanner=name))
            columns.append(Column(f"{key}_recovered", "Tags recovered", PERCENT, name))
            bold += [(year, its.key) for year in screened.index[~screened["passes"]] for its in columns[-2:]]
    if not cells:
        return None
    frame = pd.DataFrame(cells).sort_index()
    caption = "Number of weekly surveys and share of tags recovered. Seasons in bold fail the screen."
    note = "A dash means that no carcass was tagged or that the number was not reported."
    notes = [note] if frame.isna().any(axis=None) else []
    return Table("surveys", caption, frame.assign(label=frame.index), columns, notes=notes, bold=bold)


def _age_group(age: int, next_age: int | None) -> str:
    """A rate holds from its own age until the next that has one."""
    if next_age is None:
        return f"Age {age} and older"
    return f"Age {age}" if next_age == age + 1 else f"Age {age} to {next_age - 1}"


def harvest_rates(chapter: Chapter, through: int | None = None) -> Iterator[Table]:
    """One table, or one for each river and run that has rates of its own."""
    rows = named_rates(chapter.table("harvest_rates"))
    rows = rows[rows["year"] <= (through or np.inf)]
    groups = list(rows.groupby([rows["river"].fillna(""), rows["run"].fillna("")], sort=False))
    for number, ((river, run), its) in enumerate(groups, 1):
        fisheries, ages = list(its["fishery"].unique()), sorted(its["age"].unique())
        cells, columns = {}, [_YEAR]
        for age, next_age in zip(ages, [*ages[1:], None], strict=True):
            for fishery, key in zip(fisheries, distinct_ids(fisheries), strict=True):
                rates = its[(its["age"] == age) & (its["fishery"] == fishery)]
                cells[f"age_{age}_{key}"] = rates.groupby("year")["harvest_fraction"].sum()
                heading = fishery[0].upper() + fishery[1:]
                columns.append(Column(f"age_{age}_{key}", heading, percent(2), _age_group(age, next_age)))
        whose = f" of {Stock(river, run, chapter.species).name}" if river or run else ""
        yield Table(
            "harvest-rates" if number == 1 else f"harvest-rates-{number}",
            f"Ocean harvest rates{whose}, by age and fishery. They count landed fish only.",
            with_mean(pd.DataFrame(cells).sort_index()),
            columns,
            totals=["mean"],
        )


def harvest_indices(indices: pd.DataFrame) -> Table | None:
    if indices.empty:
        return None
    names = list(indices)
    keys = distinct_ids(names)
    columns = [_YEAR, *(Column(key, name, PERCENT) for key, name in zip(keys, names, strict=True))]
    caption = "Ocean harvest of all ages together, by each of the series that are compared."
    return Table(
        "harvest-indices", caption, with_mean(indices.set_axis(keys, axis=1)), columns, totals=["mean"]
    )


def cohort_ratios(name: str, populations: Mapping[str, pd.DataFrame]) -> Table | None:
    if not populations:
        return None
    cells, columns = {}, [Column("label", "Brood year", LABEL)]
    for (population, ratios), key in zip(populations.items(), distinct_ids(list(populations)), strict=True):
        for age in ratios:
            cells[f"{key}_{ratio_key(age)}"] = ratios[age]
            columns.append(Column(f"{key}_{ratio_key(age)}", f"{age}:{age - 1}", fixed(3), population))
    caption = "Age ratios of fish of known age: each age's escapement over the same brood's a year earlier."
    return Table(name, caption, with_mean(pd.DataFrame(cells).sort_index()), columns, totals=["mean"])
