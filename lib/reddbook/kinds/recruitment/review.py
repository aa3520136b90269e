"""The review of a recruitment chapter: which rows are not used, and what is in doubt in each series."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import Rule
from reddbook.inputs.broods import BY_BROOD, disagreeing, ends_like_broods
from reddbook.inputs.schema import FILE
from reddbook.kinds.recruitment.returns import whole_runs
from reddbook.kinds.recruitment.series import Series, load_series
from reddbook.kinds.recruitment.settings import YOUNGEST
from reddbook.kinds.recruitment.stocks import age_composition, aged_years, stock_table
from reddbook.project import Chapter, Stock
from reddbook.project.review.rules import about, not_among
from reddbook.project.review.yearly import implausible_years, oversized_errors
from reddbook.project.subjects import Bearing, Ruling, Subject

SUBJECTS = {
    "": Subject(
        inputs=["ages_from/escapement"],
        results=["series-escapement/*", "spawners/*"],
        cells=["runs/escapement", "escapement/estimate"],
        overall=["escapement/*"],
    ),
    "ages": Subject(
        inputs=["ages_from", "age_composition", "age_samples"],
        results=["spawners/*"],
        cells=["runs/age-2-share"],
    ),
    "harvest": Subject(inputs=["harvest_rates"]),
    "comparisons": Subject(inputs=["harvest_indices"]),
    # By cohort, where the others are by year of return.
    "cohorts": Subject(
        inputs=["cohort_age_ratios"],
        results=["recruitment*"],
        cells=["recruits/*-estimate", "returns/total"],
        overall=["latest/recruits", "recruits/*", "backward-over-return-year/ratio"],
    ),
    "offspring": Subject(cells=["recruits/per-spawner-estimate"]),
}
_OUTSIDE = Rule("Not of the stocks and years that have ages.")
_PART_OF_A_RUN = Rule("Of a year whose run is not known at every age.")
_NO_ESCAPEMENT = Rule("Has no escapement.")
_REJECTED = Rule("The survey fails the screen, and the year is filled from a neighbor.", "skipped")
# No salmon fishery has taken so much of its adults for a year, nor so little in every year.
_HIGHEST_RATE, _LOWEST_RATES = 0.9, 0.01


def _of_inputs(series: Series) -> Iterator[Caution]:
    for year, count in series.escapements.used.items():
        if count.preliminary:
            message = f"{count.marked_by} marks the escapement as preliminary."
            remedy = "Download it again" if count.marked_by == "GrandTab" else "Replace it"
            yield Caution("weak-input", message, f"{remedy} once it is final.", year=year)
    if series.ratios and series.ratios.entry_age > YOUNGEST:
        message = (
            f"The year has no ages, and too few fish return younger than age {series.ratios.entry_age} to predict "
            "that age from. It is given its average share."
        )
        for year in series.years_of("ratios", "equal-cohorts"):
            remedy = "Add that year's ages, or report its cohorts as rough."
            yield Caution("weak-input", message, remedy, subject="ages", year=year)
    for year in series.years_of("equal-cohorts"):
        message = (
            "The first year has neither scales nor an earlier run, so its adults are divided as if its cohorts "
            "were equally strong. The limits leave out the error of that."
        )
        yield Caution(
            "weak-input",
            message,
            "Start at a year with scales, with 'first_year:'.",
            subject="ages",
            year=year,
        )


def _of_years(series: Series) -> Iterator[Caution]:
    message = "The year is not the brood year plus the age."
    for name, age, subject in (
        ("returns", "age", ""),
        ("age_composition", "age_years", "ages"),
        ("harvest_rates", "age_group", "harvest"),
    ):
        rows = stock_table(series.chapter, name, series.stock, located=True)
        caution = Caution("columns-disagree", message, BY_BROOD, subject=subject)
        yield from about(disagreeing(rows, rows[age].astype(int)), caution)
    rows = stock_table(series.chapter, "returns", series.stock, located=True)
    if ends_like_broods(rows):
        message = (
            "The last years lack their oldest ages, as in a table by brood, but are read as years of return."
        )
        yield Caution("columns-disagree", message, BY_BROOD, file=rows[FILE].iloc[0])


def _of_reaches(series: Series) -> Iterator[Caution]:
    """GrandTab's sheet has a row for each reach, and none for a reach that was not counted."""
    rows = stock_table(series.chapter, "grandtab", series.stock, located=True).query("area == 'in-river'")
    reaches = rows.groupby("year").size()
    is_short = reaches < pd.concat([reaches.shift(), reaches.shift(-1)], axis=1).min(axis=1)
    used = [year for year, count in series.escapements.used.items() if count.source == "GrandTab"]
    message = (
        "GrandTab has counts of fewer reaches than in the years on either side, so their sum may be too low."
    )
    caution = Caution("missing-records", message, "Give that year's whole escapement under 'escapement:'.")
    yield from about(rows[rows["year"].isin(reaches.index[is_short].intersection(used))], caution)


def _of_tables(series: Series) -> Iterator[Caution]:
    def rows(name: str) -> pd.DataFrame:
        found = stock_table(series.chapter, name, series.stock, located=True)
        return found[found["year"].isin(series.escapement.index)].sort_values("year")

    counts = rows("escapement")
    yield from implausible_years(
        counts,
        "escapement_fish",
        ["river", "run"],
        "escapement",
        "leave the cell blank, and predict it with 'fill:'",
    )
    yield from oversized_errors(counts, "escapement_fish")
    runs = whole_runs(series.chapter, *series.stock.place).drop_duplicates("year")
    yield from implausible_years(runs, "total", ["river", "run"], "return of all ages")

    shares = rows("age_composition").dropna(subset="share_fraction")
    wide = shares.groupby(["year", "age_years"])["share_fraction"].sum().unstack()
    is_copy = wide.duplicated(keep=False) & ((wide > 0).sum(axis=1) >= 3)
    message = "Two years have exactly the same shares of every age, so one may be a copy of the other."
    caution = Caution(
        "copied-season", message, "For a year without scales, give age 2 alone.", subject="ages"
    )
    yield from about(shares[shares["year"].isin(wide.index[is_copy])], caution)

    rates, landed = rows("harvest_rates"), series.harvest.landed.max(axis=1)
    is_odd = (landed > _HIGHEST_RATE) | (0 < landed.max() < _LOWEST_RATES)
    message = "The harvest rates are far outside what fisheries take."
    caution = Caution(
        "implausible-value", message, "Give each as a fraction, or with a % sign.", subject="harvest"
    )
    yield from about(rates[rates["year"].isin(landed.index[is_odd])], caution)


def _rulings(chapter: Chapter, every: list[Series]) -> Iterator[Ruling]:
    counts = chapter.table("escapement", located=True)
    yield Ruling("escapement", _NO_ESCAPEMENT, counts[counts["escapement_fish"].isna()])
    for series in every:
        own = stock_table(chapter, "escapement", series.stock, located=True)
        yield Ruling("escapement", _REJECTED, own[own["year"].isin(list(series.escapements.filled))])
    for name, whole in (("returns", whole_runs), ("age_composition", age_composition)):
        yield Ruling(name, _PART_OF_A_RUN, not_among(chapter.table(name, located=True), whole(chapter)))
    # The long series of escapements is shown whole, and a neighbor's may fill a year.
    for name in filter(chapter.has, ("age_composition", "age_samples", "harvest_rates")):
        own_rows = [
            (stock_table(chapter, name, each.stock, located=True), each.escapement.index) for each in every
        ]
        used = [rows[rows["year"].isin(years)] for rows, years in own_rows]
        yield Ruling(name, _OUTSIDE, not_among(chapter.table(name, located=True), *used))


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    every = [load_series(chapter, *stock.place) for stock in aged_years(chapter)]
    yield from _rulings(chapter, every)
    for series in every:
        for caution in (*_of_inputs(series), *_of_years(series), *_of_reaches(series), *_of_tables(series)):
            yield replace(caution, river=series.stock.river, run=series.stock.run)


def _filled_years(series: Series, bearing: Bearing) -> Iterator[int]:
    """Those predicted from the doubtful escapement, or by a line that was fitted to it."""
    for year, how in series.escapements.filled.items() if not bearing.subject else ():
        theirs = [(Stock(how.neighbor), each) for each in (year, *how.years)]
        if any(bearing.is_of(*season) for season in (*theirs, *((series.stock, each) for each in how.years))):
            yield year


def spreads(chapter: Chapter, bearings: list[Bearing]) -> Iterator[Bearing]:
    """A year's run holds fish of several cohorts, and may fill that year of another river."""
    yield from bearings
    for stock in aged_years(chapter):
        series = load_series(chapter, *stock.place)
        filling = [
            each._replace(stock=stock, year=year) for each in bearings for year in _filled_years(series, each)
        ]
        yield from filling
        for each in (*bearings, *filling):
            if each.subject == "comparisons" or not stock.fits(each.stock):
                continue
            if each.year is None:
                yield each._replace(subject="cohorts", stock=stock)
            elif each.year in series.escapement.index:
                if each.subject != "harvest":
                    yield Bearing(each.caution, "offspring", stock, each.year + series.settings.label_lag)
                cohorts = (each.year - age + series.settings.label_lag for age in series.ages)
                yield from (Bearing(each.caution, "cohorts", stock, cohort) for cohort in cohorts)
