"""The tables of results. Each is None where the stock has nothing to put in it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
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
from reddbook.kinds.cohort.analysis import NO_AGE, Analysis
from reddbook.kinds.cohort.reconstruction import HATCHERY, NATURAL
from reddbook.kinds.cohort.sensitivity import RELEASE_CHANGES, SIZE_CHANGES, averaged_broods, within
from reddbook.kinds.cohort.stock import span
from reddbook.kinds.cohort.wording import ORIGINS, SEXES, group_name, rate_name

RATE = fixed(3)
INCOMPLETE = "Incomplete: a return that this value rests on was not observed, so it is not an estimate."
_GROUPS = [(origin, sex) for sex in SEXES for origin in (HATCHERY, NATURAL)]


def _by_year(
    name: str, caption: str, heading: str, cells: Sequence[tuple[Column, pd.DataFrame, str]]
) -> Table | None:
    """A table from columns that are each a statistic of some estimates. Incomplete values are marked."""
    cells = [cell for cell in cells if len(cell[1])]
    if not cells:
        return None
    frame = pd.DataFrame({column.key: rows.set_index("year")[statistic] for column, rows, statistic in cells})
    marks = {
        (year, column.key): INCOMPLETE
        for column, rows, statistic in cells
        for year in rows.loc[~rows["complete"], "year"]
        if statistic not in ("lower", "upper")
    }
    columns = [Column("year", heading, LABEL), *(column for column, _, _ in cells)]
    return Table(name, caption, frame.sort_index().assign(year=lambda f: f.index), columns, cell_notes=marks)


def _with_limits(
    key: str, spanner: str, rows: pd.DataFrame, format: Format = RATE
) -> list[tuple[Column, pd.DataFrame, str]]:
    return [
        (Column(f"{key}_{each}", each.title(), format, spanner), rows, each)
        for each in ("mean", "lower", "upper")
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
        columns += [
            Column(f"age_{age}{end}", title, fixed(2), f"Age {age}")
            for end, title in (("", "Mean"), ("_sd", "SD"))
        ]
    caption = f"Share of each age among fish entering the river, as the mean and standard deviation over the runs of {period(years)}."
    return Table(
        "age-composition" if corrected else "ages-as-read",
        caption if corrected else f"{caption} Scale ages are as read, with no correction.",
        pd.DataFrame.from_dict(found, orient="index"),
        columns,
    )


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
                rates = (
                    analysis.series("maturation", origin, "median", sex=sex, age=age).reindex(broods).dropna()
                )
                if len(rates):
                    found.setdefault(f"{origin}-{sex}", {"group": group_name(origin, sex)})[key] = rates.agg(
                        statistic
                    )
    caption = "Maturation rates summarized over broods. Each brood is represented by the median of its draws."
    frame = pd.DataFrame.from_dict(found, orient="index")
    return Table("maturation", caption, frame, columns, [" ".join(notes)]) if found else None


def ageing_correction(analysis: Analysis) -> Table | None:
    cells = [
        (
            Column(f"age_{age}_{key}", title, RATE, f"Age {age}"),
            analysis.rows(quantity, origin=NATURAL, age=age, averaged=True),
            "median",
        )
        for age in summaries.maturation_ages(analysis)
        for quantity, key, title in (
            ("maturation", "corrected", "Corrected"),
            ("read-maturation", "as_read", "As read"),
        )
    ]
    caption = "Maturation rates of natural-origin broods with and without the correction of scale ages (medians of draws)."
    return _by_year("ageing-correction", caption, "Brood", cells)


def trends(analysis: Analysis) -> Table | None:
    tests = summaries.trends(analysis)
    columns = [Column("origin", "Fish", TEXT), Column("age", "Age"), Column("broods", "Broods")]
    for start, spanner in (("", "Unweighted"), ("weighted_", "Weighted")):
        columns += [Column(f"{start}tau", "Tau", RATE, spanner), Column(f"{start}p", "p", P_VALUE, spanner)]
    caption = (
        "Mann–Kendall tests for a trend in the maturation rates of complete broods. A positive tau is a rise."
    )
    notes = ["No weighted test is made where a brood's rate has no sampling error."] * int(
        tests["weighted_tau"].isna().any()
    )
    return (
        Table("trends", caption, tests.assign(origin=tests["origin"].map(ORIGINS)), columns, notes)
        if len(tests)
        else None
    )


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
    columns = [
        Column("year", "Run", LABEL),
        Column("potential_escapement", "Potential escapement", spanner="Reconstruction"),
        Column(
            "ocean_abundance",
            "Ocean abundance",
            spanner="Reconstruction",
            note="On the birthday before the run.",
        ),
        Column(
            "ocean_harvest",
            "Ocean harvest",
            spanner="Reconstruction",
            note="In the areas that the index covers.",
        ),
        Column("ocean_impact", "Ocean impact", spanner="Reconstruction"),
        Column("index", "Index", spanner=index.name[0].upper() + index.name[1:]),
        Column("index_harvest", "Ocean harvest", spanner=index.name[0].upper() + index.name[1:]),
    ]
    unit = {1: "fish", 1000: "thousands of fish"}.get(int(index.unit), f"units of {index.unit:,g} fish")
    caption = f"Fish of age {index.youngest_age} and older by the reconstruction and by the {index.name}, in {unit}."
    frame = frame.assign(year=frame.index)
    notes = (
        [] if "ocean_harvest" in frame else ["The reconstruction's landed harvest needs the tag recoveries."]
    )
    return Table("index", caption, frame, [column for column in columns if column.key in frame], notes)


def spawner_reduction(analysis: Analysis) -> Table | None:
    cells = []
    for origin in (HATCHERY, NATURAL):
        for quantity, title, format in (
            ("escapement", "Spawners", COUNT),
            ("unfished-escapement", "Without fishing", COUNT),
            ("spawner-reduction", "Reduction", PERCENT),
        ):
            column = Column(f"{origin}_{quantity}", title, format, ORIGINS[origin])
            cells.append((column, analysis.rows(quantity, origin=origin), "mean"))
    caption = "Spawners in each run, the number expected had their broods not been fished, and the reduction (means of draws)."
    return _by_year("escapement", caption, "Run", cells)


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
    stock, hatchery = analysis.stock, origin == HATCHERY
    first = analysis.rows("survival" if hatchery else "productivity")
    source = (
        stock.released.groupby(level=0).sum() if hatchery else stock.escapement and stock.escapement.parents
    )
    if source is None:
        return None
    given = first.assign(mean=first["year"].map(source), complete=True)
    cells = [(Column("source", "Released" if hatchery else "Parents"), given, "mean")]
    for age in range(
        stock.calendar.youngest_age,
        1 + (stock.calendar.oldest_age if hatchery else stock.settings.natural.oldest_age),
    ):
        column = Column(f"age_{age}", f"Age {age}", spanner="Ocean abundance")
        cells.append((column, analysis.rows("abundance", origin=origin, age=age), "mean"))
    cells += _with_limits(
        "rate",
        *(
            ("First-year survival", first, percent(2))
            if hatchery
            else ("Recruits per spawner", first, fixed(2))
        ),
    )
    caption = f"Ocean abundance of {origin}-origin broods as each age begins, and their first-year production, with 95% limits."
    return _by_year(f"{origin}-abundance", caption, "Brood", cells)


def rates_by_brood(analysis: Analysis, quantity: str, origin: str) -> Table | None:
    ages = summaries.fished_ages(analysis) if quantity == "impact" else summaries.maturation_ages(analysis)
    cells = [
        cell
        for age in ages
        for cell in _with_limits(f"age_{age}", f"Age {age}", analysis.rows(quantity, origin=origin, age=age))
    ]
    what = "Ocean impact" if quantity == "impact" else "Maturation"
    return _by_year(
        f"{origin}-{quantity}", f"{what} rates of {origin}-origin broods, with 95% limits.", "Brood", cells
    )


def departures(effects: pd.DataFrame) -> Table | None:
    columns = [
        Column("name", "Setting", TEXT),
        Column("what", "What it does", TEXT),
        Column("affects", "Result most changed", TEXT),
        Column("with", "With", RATE),
        Column("without", "Without", RATE),
    ]
    caption = (
        "The overrides and slips chosen for this report. Each was undone in turn, and the result shown is the mean over "
        "years that changed most in proportion."
    )
    counts = dict.fromkeys(effects.index[np.abs(effects["with"]) >= 100], COUNT)
    frame = effects.assign(name=effects["name"].replace("all", "All"))
    return (
        Table("departures", caption, frame, columns, totals=["all"], row_formats=counts)
        if len(effects)
        else None
    )
