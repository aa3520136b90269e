"""The review of a cohort chapter: which rows its rules touched, and what is in doubt."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED, Rule
from reddbook.inputs.place_names import are_alike
from reddbook.inputs.schema import FILE
from reddbook.kinds.cohort import doubts, recovery_review, release_review, tag_doubts
from reddbook.kinds.cohort.escapement import COUNTS, at_sites, groupings
from reddbook.kinds.cohort.fishing import folded
from reddbook.kinds.cohort.loading import load_stock
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.project import Chapter
from reddbook.project.review.rules import about, if_many_rows, not_among
from reddbook.project.review.yearly import implausible_years
from reddbook.project.subjects import Bearing, Ruling, Subject
from reddbook.words import as_yaml, period

_BY_BROOD = ["*-abundance/rate-mean", "*-maturation/age-*-mean", "*-impact/age-*-mean"]
_OF_TAGS = [*_BY_BROOD, "maturation/age-*-mean", "escapement/hatchery-spawner-reduction"]
_OF_NATURAL = [
    "natural-*/*-mean",
    "maturation/natural-*/age-*-mean",
    "escapement/natural-escapement",
    "escapement/natural-spawner-reduction",
]
SUBJECTS = {
    "": Subject(results=["*"], cells=[*_OF_TAGS, *_OF_NATURAL], overall=["*/mean"], passes_on=True),
    # By brood, where the others are of all years.
    "brood": Subject(
        results=["*-age-*", "*-survival/*", "*-productivity/*"], cells=[*_BY_BROOD], passes_on=True
    ),
    "natural": Subject(
        inputs=[*COUNTS.values(), "scales", "natural_shares"],
        results=["*natural*", "*spawner-reduction*"],
        cells=_OF_NATURAL,
        overall=["natural-*/mean", "*reduction*/mean"],
        passes_on=True,
    ),
    "index": Subject(inputs=["abundance_index"]),
}
_ELSEWHERE = Rule("Its site is in no tributary.")
_UNREAD = Rule("The scale was not given an age.")
_ENTER_IT = "enter an estimate of it, or leave out that year's scales with 'skip:'"


def in_seasons(chapter: Chapter, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(year=rows["run_year"]) if "run_year" in rows else rows


def _uncounted_years(counts: pd.DataFrame, years: range) -> Iterator[Caution]:
    message = "A site has no count for a year between others, and is taken to have had no fish."
    for _, own in counts.groupby(folded(counts["site"])):
        absent = set(range(own["year"].min(), own["year"].max())) - set(own["year"])
        for year in sorted(absent.intersection(years)):
            if own["fish"].median() > TOLERATED * counts.loc[counts["year"] == year, "fish"].sum():
                detail = f"that is {own['site'].fillna('the river').iloc[0]}"
                remedy = f"Check the site's spelling. If it was not surveyed, {_ENTER_IT}."
                yield Caution("missing-records", message, remedy, detail, own[FILE].iloc[0], year=year)


def _of_natural(chapter: Chapter, stock: StockData) -> Iterator[Ruling | Caution]:
    sites = [site for _, own in groupings(chapter) for site in own]
    years = stock.escapement.years if stock.escapement else range(0)
    is_asked = bool(stock.settings.natural.tributaries)
    for name in (*COUNTS.values(), "scales"):
        rows = chapter.table(name, located=True)
        strays = not_among(rows, at_sites(rows, sites))
        yield Ruling(name, _ELSEWHERE._replace(place="skipped") if is_asked else _ELSEWHERE, strays)
        for stray, own in strays.groupby("site"):
            if alike := next((site for site in sites if are_alike(site, str(stray))), None):
                message = f"Rows of '{stray}' are passed over, but it may be '{alike}'."
                remedy = (
                    f"If it is, put 'codes: {{site: {{{as_yaml(stray)}: {as_yaml(alike)}}}}}' under the file."
                )
                yield from about(own, Caution("names-alike", message, remedy))
        if name == "scales" and not is_asked:
            caution = Caution(
                "records-left-out",
                "Many scales are from a site that has no count.",
                "Spell it as the counts do.",
            )
            yield from if_many_rows(
                rows, pd.Series(rows.index.isin(strays.index), rows.index), "scales", caution
            )
        elif name != "scales":
            yield from _uncounted_years(at_sites(rows, sites), years)
            found = implausible_years(at_sites(rows, sites), "fish", ["site"], "count", _ENTER_IT)
            yield from (each for each in found if each.year in years)
    scales, ages = chapter.table("scales", located=True), stock.settings.scale_ages
    is_read = scales["read_age"].fillna(0) > 0
    is_outside = is_read & ~scales["read_age"].isin(ages)
    yield Ruling("scales", _UNREAD, scales[~is_read])
    yield Ruling("scales", Rule(f"Read as an age outside {period(ages)}."), scales[is_outside])
    message = f"Many scales were read as an age outside {period(ages)}, and are not used."
    yield from if_many_rows(
        scales, is_outside, "scales", Caution("records-left-out", message, "Check how the ages are counted.")
    )


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    stock = load_stock(chapter)
    if stock.tags:
        yield from release_review.review(chapter, stock)
        yield from recovery_review.review(chapter, stock)
        yield from tag_doubts.of_tags(chapter, stock.tags)
    for finding in _of_natural(chapter, stock) if chapter.has("scales") else ():
        yield replace(finding, subject="natural") if isinstance(finding, Caution) else finding
    yield from doubts.of_tags(stock)
    yield from doubts.of_counts(stock)


def spreads(chapter: Chapter, bearings: list[Bearing]) -> list[Bearing]:
    """A run holds several broods, and each brood's rates rest on several runs."""
    return [each if each.subject == "brood" else each._replace(year=None) for each in bearings]
