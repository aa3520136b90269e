"""The tables that set rivers, populations or fisheries side by side."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, P_VALUE, PERCENT, TEXT, Column, Table, fixed, percent
from reddbook.kinds.recruitment.escapement import screen
from reddbook.kinds.recruitment.harvest import named_rates
from reddbook.kinds.recruitment.stocks import Stock, aged_years
from reddbook.kinds.recruitment.tables import ratio_key, with_mean
from reddbook.methods.paired import PairedTest, Transform
from reddbook.paths import slug
from reddbook.project import Chapter

_YEAR = Column("label", "Year", LABEL)


def _ids(names: list[str]) -> list[str]:
    """Names that differ only in punctuation or script still get ids of their own."""
    slugs = [slug(name) for name in names]
    return [its if slugs.count(its) == 1 else f"{its}-{place}" for place, its in enumerate(slugs, 1)]


def surveys(chapter: Chapter, through: int | None = None) -> Table | None:
    stocks = list(aged_years(chapter))
    one_run = len({stock.run for stock in stocks}) == 1
    names = [" ".join(filter(None, [stock.river, None if one_run else stock.run])) for stock in stocks]
    cells: dict[str, pd.Series] = {}
    columns, bold = [_YEAR], []
    for stock, name, key in zip(stocks, names, _ids(names), strict=True):
        if len(screened := screen(chapter, stock).loc[:through]):
            cells |= {f"{key}_{column}": screened[column] for column in ("surveys", "recovered")}
            columns.append(Column(f"{key}_surveys", "Surveys", spanner=name))
            columns.append(Column(f"{key}_recovered", "Tags recovered", PERCENT, name))
            bold += [(year, its.key) for year in screened.index[~screened["passes"]] for its in columns[-2:]]
    frame = pd.DataFrame(cells).sort_index()
    caption = "Number of weekly surveys and share of tags recovered. Seasons in bold fail the screen."
    note = "A dash means that no carcass was tagged or that the number was not reported."
    notes = [note] if frame.isna().any(axis=None) else []
    return (
        Table("surveys", caption, frame.assign(label=frame.index), columns, notes, bold=bold)
        if cells
        else None
    )


def harvest_rates(chapter: Chapter, through: int | None = None) -> Iterator[Table]:
    """One table, or one for each river and run that has rates of its own."""
    rows = named_rates(chapter.table("harvest_rates"))
    rows = rows[rows["year"] <= (through or np.inf)]
    groups = list(rows.groupby([rows["river"].fillna(""), rows["run"].fillna("")], sort=False))
    for number, ((river, run), its) in enumerate(groups, 1):
        fisheries, ages = list(its["fishery"].unique()), sorted(its["age"].unique())
        cells, columns = {}, [_YEAR]
        for age, until in zip(ages, [*ages[1:], None], strict=True):
            older = " and older" if until is None else "" if until == age + 1 else f" to {until - 1}"
            for fishery, key in zip(fisheries, _ids(fisheries), strict=True):
                rates = its[(its["age"] == age) & (its["fishery"] == fishery)]
                cells[f"age_{age}_{key}"] = rates.groupby("year")["harvest_fraction"].sum()
                heading = fishery[0].upper() + fishery[1:]
                columns.append(Column(f"age_{age}_{key}", heading, percent(2), f"Age {age}{older}"))
        whose = f" of {Stock(river, run).name}" if river or run else ""
        yield Table(
            "harvest-rates" if number == 1 else f"harvest-rates-{number}",
            f"Ocean harvest rates{whose}, by age and fishery. They count landed fish only.",
            with_mean(pd.DataFrame(cells).sort_index()),
            columns,
            totals=["mean"],
        )


def harvest_indices(indices: pd.DataFrame) -> Table:
    names = list(indices)
    keys = _ids(names)
    columns = [_YEAR, *(Column(key, name, PERCENT) for key, name in zip(keys, names, strict=True))]
    caption = "Ocean harvest of all ages together, by each of the series that are compared."
    return Table(
        "harvest-indices", caption, with_mean(indices.set_axis(keys, axis=1)), columns, totals=["mean"]
    )


def cohort_ratios(name: str, populations: Mapping[str, pd.DataFrame]) -> Table:
    cells, columns = {}, [Column("label", "Brood year", LABEL)]
    for (population, ratios), key in zip(populations.items(), _ids(list(populations)), strict=True):
        for age in ratios:
            cells[f"{key}_{ratio_key(age)}"] = ratios[age]
            columns.append(Column(f"{key}_{ratio_key(age)}", f"{age}:{age - 1}", fixed(3), population))
    caption = "Age ratios of fish of known age: each age's escapement over the same brood's a year earlier."
    return Table(name, caption, with_mean(pd.DataFrame(cells).sort_index()), columns, totals=["mean"])


def paired_tests(name: str, caption: str, tests: Mapping[str, PairedTest], transform: Transform) -> Table:
    """Under "log" the mean difference is shown as a ratio, which says how close the series may be."""
    shown = np.exp if transform == "log" else float
    rows = [
        {"label": label, "t": test.t, "df": test.degrees_of_freedom, "p": test.p_value}
        | {key: shown(getattr(test.difference, key)) for key in ("value", "lower", "upper")}
        | {"normality_before": test.normality_before, "normality_after": test.normality_after}
        for label, test in tests.items()
    ]
    effect = "Geometric mean ratio" if transform == "log" else "Transformed difference"
    return Table(
        name,
        caption,
        pd.DataFrame(rows, _ids(list(tests))),
        [
            Column("label", "Comparison", TEXT),
            Column("t", "t", fixed(2)),
            Column("df", "df"),
            Column("p", "p", P_VALUE),
            Column("value", "Estimate", fixed(2), effect),
            Column("lower", "Lower", fixed(2), effect),
            Column("upper", "Upper", fixed(2), effect),
            Column("normality_before", "Before", P_VALUE, "Normality p"),
            Column("normality_after", "After", P_VALUE, "Normality p"),
        ],
        notes=[
            "Limits are 95%. Normality is by the Shapiro–Wilk test of the paired differences, before and after "
            "the transformation; below 0.05 after it, the t test is in doubt."
        ],
    )
