"""The tables of results. Each is None where the stock has nothing to put in it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from reddbook.exhibits import (
    COUNT,
    LABEL,
    P_VALUE,
    PERCENT,
    TEXT,
    Column,
    Format,
    Table,
    fixed,
    percent,
    period,
)
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.exhibits.labels import (
    ORIGINS,
    RELEASE_CHANGES,
    SEXES,
    SIZE_CHANGES,
    group_name,
    rate_name,
)
from reddbook.kinds.cohort.quantity import HATCHERY, NATURAL, NO_AGE
from reddbook.kinds.cohort.sensitivity import averaged_broods, within
from reddbook.kinds.cohort.settings import span

RATE = fixed(3)
INCOMPLETE = "Incomplete: a return that this value rests on was not observed, so it is not an estimate."
_GROUPS = [(origin, sex) for sex in SEXES for origin in (HATCHERY, NATURAL)]


class _Yearly(NamedTuple):
    """A column that holds one statistic of some `rows` of estimates."""

    column: Column
    rows: pd.DataFrame
    statistic: str = "mean"


def _by_year(name: str, caption: str, heading: str, yearly: Sequence[_Yearly]) -> Table | None:
    """A row for each year, under `heading`. Empty columns are left out, and incomplete values are marked."""
    yearly = [each for each in yearly if len(each.rows)]
    if not yearly:
        return None
    frame = pd.DataFrame(
        {column.key: rows.set_index("year")[statistic] for column, rows, statistic in yearly}
    )
    marks = {
        (year, column.key): INCOMPLETE
        for column, rows, statistic in yearly
        for year in rows.loc[~rows["complete"], "year"]
        if statistic not in ("lower", "upper")
    }
    columns = [Column("year", heading, LABEL), *(each.column for each in yearly)]
    return Table(name, caption, frame.assign(year=frame.index).sort_index(), columns, cell_notes=marks)


def _with_limits(key: str, spanner: str, rows: pd.DataFrame, format: Format = RATE) -> list[_Yearly]:
    return [
        _Yearly(Column(f"{key}_{statistic}", statistic.title(), format, spanner), rows, statistic)
        for statistic in ("mean", "lower", "upper")
    ]


def age_composition(analysis: Analysis, corrected: bool = True) -> Table | None:
    quantities = (
        {HATCHERY: "age-share", NATURAL: "sampled-age-share"} if corrected else {NATURAL: "read-age-share"}
    )
    found: dict[str, dict[str, Any]] = {}
    ages, years = [], set()
    for origin, sex in _GROUPS:
        rows = analysis.rows(quantities.get(origin, ""), sex, origin=origin)
        for age, shares in rows.groupby("age")["mean"]:
            row = found.setdefault(f"{origin}-{sex}", {"group": group_name(origin, sex)})
            row |= {f"age_{age}": shares.mean(), f"age_{age}_sd": shares.std()}
            ages.append(age)
        years |= set(rows["year"])
    if not found:
        return None
    columns = [Column("group", "Fish", TEXT)]
    for age in sorted(set(ages)):
        columns.append(Column(f"age_{age}", "Mean", fixed(2), f"Age {age}"))
        columns.append(Column(f"age_{age}_sd", "SD", fixed(2), f"Age {age}"))
    frame = pd.DataFrame.from_dict(found, orient="index")
    caption = (
        "Share of each age among fish entering the river, as the mean and standard deviation over the runs of "
        f"{period(years)}."
    )
    if corrected:
        return Table("age-composition", caption, frame, columns)
    return Table("ages-as-read", f"{caption} Scale ages are as read, with no correction.", frame, columns)


def maturation(analysis: Analysis) -> Table | None:
    found: dict[str, dict[str, Any]] = {}
    columns, notes = [Column("group", "Fish", TEXT)], []
    for age in summaries.maturation_ages(analysis):
        if not (broods := summaries.compared_broods(analysis, age)):
            continue
        notes.append(f"Age {age}: broods of {period(broods)}.")
        for statistic, title in (("median", "Median"), ("mean", "Mean"), ("std", "SD")):
            key = f"age_{age}_{title.lower()}"
            columns.append(Column(key, title, Format(3, floor=0.001), f"Age {age}"))
            for origin, sex in _GROUPS:
                medians = analysis.series("maturation", origin, "median", sex=sex, age=age)
                if len(rates := medians.reindex(broods).dropna()):
                    row = found.setdefault(f"{origin}-{sex}", {"group": group_name(origin, sex)})
                    row[key] = rates.agg(statistic)
    caption = "Maturation rates summarized over broods. Each brood is represented by the median of its draws."
    frame = pd.DataFrame.from_dict(found, orient="index")
    return Table("maturation", caption, frame, columns, [" ".join(notes)]) if found else None


def ageing_correction(analysis: Analysis) -> Table | None:
    yearly = []
    for age in summaries.maturation_ages(analysis):
        for quantity, key, title in (
            ("maturation", "corrected", "Corrected"),
            ("read-maturation", "as_read", "As read"),
        ):
            rows = analysis.rows(quantity, origin=NATURAL, age=age, averaged=True)
            yearly.append(_Yearly(Column(f"age_{age}_{key}", title, RATE, f"Age {age}"), rows, "median"))
    caption = "Maturation rates of natural-origin broods with and without the correction of scale ages (medians of draws)."
    return _by_year("ageing-correction", caption, "Brood", yearly)


def trends(analysis: Analysis) -> Table | None:
    tests = summaries.trends(analysis)
    if tests.empty:
        return None
    columns = [Column("origin", "Fish", TEXT), Column("age", "Age"), Column("broods", "Broods")]
    for start, spanner in (("", "Unweighted"), ("weighted_", "Weighted")):
        columns += [Column(f"{start}tau", "Tau", RATE, spanner), Column(f"{start}p", "p", P_VALUE, spanner)]
    caption = (
        "Mann–Kendall tests for a trend in the maturation rates of complete broods. A positive tau is a rise."
    )
    notes = []
    if tests["weighted_tau"].isna().any():
        notes.append("No weighted test is made where a brood's rate has no sampling error.")
    return Table("trends", caption, tests.assign(origin=tests["origin"].map(ORIGINS)), columns, notes)


def ocean_catch(analysis: Analysis) -> Table | None:
    catch = summaries.ocean_catch(analysis.stock)
    if catch.empty:
        return None
    columns = [
        Column("age", "Age", LABEL),
        Column("tags", "Tags"),
        Column("length", "Mean", spanner="Fork length (mm)"),
        Column("length_sd", "SD", fixed(1), "Fork length (mm)"),
        Column("sport_landed", "Sport", percent(0), "Share of landings"),
        Column("commercial_landed", "Commercial", percent(0), "Share of landings"),
        Column("sport_impacts", "Sport", percent(0), "Share of impacts"),
        Column("not_landed", "Not landed", percent(0), "Share of impacts"),
    ]
    seasons = period(range(catch["first"].min(), catch["last"].max() + 1))
    caption = f"Tags recovered at sea in {seasons}, by age. Each share is a mean over the seasons with any tag of that age."
    return Table("ocean-catch", caption, catch.assign(age=catch.index), columns)


def abundance_index(analysis: Analysis) -> Table | None:
    frame, index = summaries.against_index(analysis), analysis.settings.index
    if frame.empty:
        return None
    ours, theirs = "Reconstruction", index.name[0].upper() + index.name[1:]
    columns = [
        Column("year", "Run", LABEL),
        Column("potential_escapement", "Potential escapement", spanner=ours),
        Column("ocean_abundance", "Ocean abundance", spanner=ours, note="On the birthday before the run."),
        Column("ocean_harvest", "Ocean harvest", spanner=ours, note="In the areas that the index covers."),
        Column("ocean_impact", "Ocean impact", spanner=ours),
        Column("index", "Index", spanner=theirs),
        Column("index_harvest", "Ocean harvest", spanner=theirs),
    ]
    unit = {1.0: "fish", 1000.0: "thousands of fish"}.get(index.unit, f"units of {index.unit:,g} fish")
    caption = f"Fish of age {index.youngest_age} and older by the reconstruction and by the {index.name}, in {unit}."
    frame, notes = frame.assign(year=frame.index), []
    if "ocean_harvest" not in frame:
        notes.append("The reconstruction's landed harvest needs the tag recoveries.")
    return Table("index", caption, frame, [column for column in columns if column.key in frame], notes)


def spawner_reduction(analysis: Analysis) -> Table | None:
    yearly = []
    for origin in (HATCHERY, NATURAL):
        for quantity, title, format in (
            ("escapement", "Spawners", COUNT),
            ("unfished-escapement", "Without fishing", COUNT),
            ("spawner-reduction", "Reduction", PERCENT),
        ):
            column = Column(f"{origin}_{quantity}", title, format, ORIGINS[origin])
            yearly.append(_Yearly(column, analysis.rows(quantity, origin=origin)))
    caption = "Spawners in each run, the number expected had their broods not been fished, and the reduction (means of draws)."
    return _by_year("escapement", caption, "Run", yearly)


def sensitivity(analysis: Analysis, changes: pd.DataFrame | None) -> Table | None:
    broods, other = averaged_broods(analysis.stock), analysis.settings.sensitivity.size_broods
    if changes is None or not broods:
        return None
    frame = within(changes, broods).groupby(["quantity", "age"]).mean()
    change = fixed(5)
    columns = [Column("rate", "Rate", TEXT)]
    columns += [Column(key, title, change, "Release mortality") for key, title in RELEASE_CHANGES.items()]
    columns += [Column(key, title, change, "Size at age") for key, title in SIZE_CHANGES.items()]
    if other:
        frame = frame.join(within(changes, span(other)).groupby(["quantity", "age"]).mean(), rsuffix="-other")
        note = "These columns take in broods that the others leave out, complete or not."
        spanner = f"Size, broods {period(span(other))}"
        columns += [
            Column(f"{key}-other", title, change, spanner, note) for key, title in SIZE_CHANGES.items()
        ]
    frame["rate"] = [rate_name(quantity, age).removesuffix(" rate") for quantity, age in frame.index]
    frame.index = [quantity if age == NO_AGE else f"{quantity}-age-{age}" for quantity, age in frame.index]
    caption = (
        f"Mean change in the rates of hatchery-origin broods of {period(broods)} when release mortality or size at age "
        "is altered. Spawner reduction is averaged over runs."
    )
    slight = frame.index[frame.drop(columns="rate").abs().max(axis=1) < 0.01]
    return Table("sensitivity", caption, frame, columns, row_formats=dict.fromkeys(slight, fixed(6)))


def abundance(analysis: Analysis, origin: str) -> Table | None:
    stock = analysis.stock
    if origin == HATCHERY:
        rates, ages = analysis.rows("survival"), stock.calendar.ages
        heading, source = "Released", stock.released_by_brood
        production = _with_limits("rate", "First-year survival", rates, percent(2))
    elif stock.escapement:
        rates, ages = analysis.rows("productivity"), stock.escapement.ages
        heading, source = "Parents", stock.escapement.parents
        production = _with_limits("rate", "Recruits per spawner", rates, fixed(2))
    else:
        return None
    yearly = [_Yearly(Column("source", heading), rates.assign(mean=rates["year"].map(source), complete=True))]
    for age in ages:
        column = Column(f"age_{age}", f"Age {age}", spanner="Ocean abundance")
        yearly.append(_Yearly(column, analysis.rows("abundance", origin=origin, age=age)))
    caption = (
        f"Ocean abundance of {origin}-origin broods as each age begins, and their first-year production, "
        f"with {analysis.settings.confidence} limits."
    )
    return _by_year(f"{origin}-abundance", caption, "Brood", yearly + production)


def rates_by_brood(analysis: Analysis, quantity: str, origin: str) -> Table | None:
    """`quantity` is "impact" or "maturation"."""
    if quantity == "impact":
        what, ages = "Ocean impact", summaries.fished_ages(analysis)
    else:
        what, ages = "Maturation", list(summaries.maturation_ages(analysis))
    yearly = []
    for age in ages:
        yearly += _with_limits(f"age_{age}", f"Age {age}", analysis.rows(quantity, origin=origin, age=age))
    caption = f"{what} rates of {origin}-origin broods, with {analysis.settings.confidence} limits."
    return _by_year(f"{origin}-{quantity}", caption, "Brood", yearly)
