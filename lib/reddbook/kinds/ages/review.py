"""The review of an ages chapter: which rows are not used, and what is in doubt in each season."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED, Rule
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.ages import diagnostics
from reddbook.kinds.ages.composition import Composition
from reddbook.kinds.ages.overview import load_overview
from reddbook.kinds.ages.populations import scale_lenders, seasons
from reddbook.kinds.ages.scales import has_known_age, in_random_sample, was_read
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.project import Chapter, Stock
from reddbook.project.review.rules import about, if_many_rows, not_among
from reddbook.project.review.yearly import implausible_years, oversized_errors
from reddbook.project.subjects import Bearing, Ruling, Subject
from reddbook.words import listed, plural

_FISH = [
    "fish/total",
    "fish-*/total",
    "grilse*/age-2",
    "steps/estimate",
    "fish/age-*",
    "fish-*/age-*",
]
SUBJECTS = {
    "": Subject(
        results=["*", "!age-2-share/length-*"],
        cells=[
            *_FISH,
            "!fish*/total",
            "share-limits/age-*-value",
            "final-shares/age-*",
            "corrected-shares/age-*",
        ],
        latest=["latest*/age-*", "!*-lower", "!*-upper"],
        passes_on=True,
    ),
    "escapement": Subject(
        inputs=["escapement", "escapement_from"],
        results=["*-escapement/*"],
        cells=_FISH,
        latest=["latest*/total"],
        passes_on=True,
    ),
    "lengths": Subject(
        inputs=["lengths"],
        results=["age-2-share/length-*"],
        cells=["age-2-by-length/combined", "age-2-by-length/nadir*"],
        overall=["age-2-by-length/*"],
        passes_on=True,
    ),
}
_UNREAD = Rule("The scale was not given an age.")
_SUPPLEMENTAL = Rule("Not of the random sample, and of no known age.", "skipped")
_UNMEASURED = Rule("Has no fork length.")
_NOT_AGED = Rule("That season has no scales.")
_PRELIMINARY = Caution(
    "weak-input", "The escapement table marks the escapement as preliminary.", "Replace it once it is final."
)
# Up to a fifth of scales are regenerated or resorbed as a matter of course.
_USUALLY_UNREADABLE = 0.2


def _of_sample(result: Composition) -> Iterator[Caution]:
    collection = result.collection
    if collection.scales < collection.settings.minimum_scales:
        detail = f"there {plural(collection.scales, 'is', 'are')} {collection.scales}"
        yield Caution("small-sample", "The ages rest on very few scales.", "Report them as rough.", detail)
    if diagnostics.is_lopsided(collection):
        message = (
            "Nearly all the scales are from one sex. Unless the run was as lopsided, the ages are biased."
        )
        detail = "they are from {:,} males and {:,} females".format(*collection.sexes)
        yield Caution("unbalanced-sample", message, "Check that no sheet of scales is missing.", detail)


def _of_correction(result: Composition) -> Iterator[Caution]:
    collection, label = result.collection, result.collection.settings.age_label
    if collection.settings.validation == "none":
        return
    known = collection.validation.sum()
    pool = "Pool known-age scales with 'validation:', or merge ages with 'oldest_age:' or 'youngest_age:'."
    if thin := [age for age in diagnostics.thin_ages(result) if result.corrected[age].value > TOLERATED]:
        message = (
            "The correction of a common age rests on few scales of known age, so its limits are too narrow."
        )
        detail = listed(f"age {label(age)} has {known[age]}" for age in thin)
        yield Caution("thin-validation", message, pool, detail)
    if unread := diagnostics.unread_ages(result):
        message = "The correction gives fish to an age that no scale was read as."
        detail = listed(f"age {label(age)} is given {result.corrected[age].value:.1%}" for age in unread)
        yield Caution("poor-fit", message, pool, detail)
    if poor := diagnostics.poorly_fitted_ages(result):
        message = "No shares of the ages would give these readings, so the validation scales may not suit the sample."
        expected, read = result.expected_reads[poor[0]], collection.reads[poor[0]]
        detail = f"the best fit has {expected:,.0f} read as age {label(poor[0])}, against {read:,} in fact"
        yield Caution("poor-fit", message, pool, detail)
    if diagnostics.is_singular(collection):
        yield Caution("poor-fit", "The validation scales cannot tell some of the ages apart.", pool)
    if 2 * collection.validation.to_numpy().trace() < known.sum():
        message = (
            "Most scales of known age were read as another age, so the two ages may be counted differently."
        )
        yield Caution(
            "columns-disagree", message, "Give both as total age: the year of return less the brood year."
        )


def _of_fish(result: Composition, *, has_factors: bool) -> Iterator[Caution]:
    collection, escapement = result.collection, result.escapement
    share = result.shares[result.commonest_age].estimate(collection.settings.level)
    if not share.upper > share.lower:
        message = "The limits of the ages have no width, so they say nothing of the error."
        yield Caution("weak-limits", message, "Check that the scales of every age are in the file.")
    if not escapement:
        return
    if has_factors and len(collection.tags) and collection.factors.empty:
        message = "The season has tags but no expansion factor, though others have one, so each tag counts as one fish."
        yield Caution(
            "missing-records", message, "Add it to 'expansion_factors', with 1 if every fish was checked."
        )
    handled = {
        "tagged fish": collection.tags_at_age(collection.tags["factor"]).sum(),
        "scales": 0 if collection.borrowed else collection.scales,
    }
    for what, count in handled.items():
        if count > escapement.value + 0.5:
            message, remedy = (
                f"There are more {what} than fish in the escapement.",
                "Check both, and their units.",
            )
            detail = f"there are {count:,.0f} against {escapement.value:,.0f}"
            yield Caution("impossible-result", message, remedy, detail, subject="escapement")


def _of_rows(chapter: Chapter) -> Iterator[Ruling | Caution]:
    scales, lengths = chapter.table("scales", located=True), chapter.table("lengths", located=True)
    yield Ruling("scales", _UNREAD, scales[~was_read(scales)])
    yield Ruling("scales", _SUPPLEMENTAL, scales[~in_random_sample(scales) & ~has_known_age(scales)])
    yield Ruling("lengths", _UNMEASURED, lengths[lengths["fork_length"].isna()])
    message = "Many scales have no age. If they differ from the rest, the ages are biased."
    caution = Caution("records-left-out", message, "Check that every reading was entered.")
    untagged = scales[in_random_sample(scales) & ~has_known_age(scales)]
    yield from if_many_rows(untagged, ~was_read(untagged), "scales", caution, share=_USUALLY_UNREADABLE)
    caution = Caution(
        "records-left-out",
        "Many fish have no fork length.",
        "Check that they were entered.",
        subject="lengths",
    )
    yield from if_many_rows(
        lengths, lengths["fork_length"].isna(), "fish", caution, share=_USUALLY_UNREADABLE
    )
    aged = seasons(chapter)
    for name in filter(chapter.has, ("escapement", "cwt_recoveries", "expansion_factors")):
        used = [chapter.table(name, located=True, **season._asdict()) for season in aged]
        yield Ruling(name, _NOT_AGED, not_among(chapter.table(name, located=True), *used))
    counts = chapter.table("escapement", located=True)
    whole = counts[counts["size_class"].fillna("adult") == "adult"]
    for caution in (
        *implausible_years(whole, "escapement_fish", ["river", "run"], "escapement", "delete the row"),
        *oversized_errors(counts, "escapement_fish"),
        *about(counts[counts["is_preliminary"].fillna(value=False)], _PRELIMINARY),
    ):
        if any(season.year == caution.year for season in aged):
            yield replace(caution, subject="escapement")


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    yield from _of_rows(chapter)
    for result in load_overview(chapter, through=through).results:
        # A borrower has the faults of its lender's scales by way of `spreads`.
        of_scales = () if result.collection.borrowed else (*_of_sample(result), *_of_correction(result))
        factors = chapter.table(
            "expansion_factors", river=result.collection.season.river, run=result.collection.season.run
        )
        for caution in (*of_scales, *_of_fish(result, has_factors=not factors.empty)):
            yield replace(caution, **result.collection.season._asdict())


def spreads(chapter: Chapter, bearings: list[Bearing]) -> Iterator[Bearing]:
    """A doubt about scales reaches the stocks that borrow them, and the seasons that pool those of known age."""
    yield from bearings
    settings, scales = chapter.settings(AgesSettings), chapter.table("scales", located=True)
    known = pd.concat([scales[has_known_age(scales)], chapter.table("validation_matrices", located=True)])
    places = set(zip(known[FILE], known[ROW], strict=True))
    for each in bearings:
        if not each.subject and any((each.caution.file, row) in places for row in each.caution.rows):
            stock = Stock(species=each.stock.species) if settings.pools_rivers else each.stock
            yield each._replace(stock=stock, year=None if settings.pools_years else each.year)
    for borrower, lender in scale_lenders(chapter).items():
        yield from (
            each._replace(stock=borrower) for each in bearings if not each.subject and lender.fits(each.stock)
        )
