"""Reasons to doubt a reconstruction, though its recoveries and counts are taken as read."""

from collections.abc import Iterator

from reddbook.cautions import Caution
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.words import period

_FEWEST_RECOVERIES = 20
_HIGHEST_RETURN = 0.2  # of the fish released; hatchery Chinook seldom reach a twentieth


def of_tags(stock: StockData) -> Iterator[Caution]:
    first = max(stock.return_years.start, stock.reported.start + stock.calendar.youngest_age)
    if gaps := [year for year in range(first, stock.through + 1) if year not in stock.surveyed]:
        message = "No tag was recovered at a hatchery or spawning ground in a run, so the broods that it held are incomplete."
        yield Caution(
            "missing-records", message, "Check that the downloads cover it.", f"that is {period(gaps)}"
        )
    cells, fish = stock.returns.cells, stock.returns.expected().fish["fish"][:, 0]
    for brood, released in stock.released_by_brood.items():
        is_once = cells["brood"] == brood
        if "totaled" in cells:
            is_once &= ~cells["totaled"] | (cells["hatchery"] == ALL)
        if brood in stock.reported and (returned := fish[is_once].sum()) > _HIGHEST_RETURN * released:
            message = "More of a brood's fish came back than is credible for the number released."
            detail = f"{returned:,.0f} of the {released:,.0f} of brood {brood} did"
            yield Caution(
                "impossible-result", message, "Check the numbers released, and the expansions.", detail
            )
    if stock.tags:
        found = (
            stock.tags.returns["brood"]
            .value_counts()
            .add(stock.tags.catch["brood"].value_counts(), fill_value=0)
        )
        for brood in (brood for brood in stock.reported if 0 < found.get(brood, 0) < _FEWEST_RECOVERIES):
            message, detail = (
                "The brood has so few recoveries that its rates are rough.",
                f"it has {found[brood]:.0f}",
            )
            yield Caution(
                "few-recoveries", message, "Leave it out with 'broods:'.", detail, subject="brood", year=brood
            )


def of_counts(stock: StockData) -> Iterator[Caution]:
    if not (escapement := stock.escapement):
        return
    message = (
        "The tags stand for more hatchery-origin fish than were counted, so no natural-origin fish are left."
    )
    remedy = "Check the count, and the tags' expansions."
    for stratum, year, fish, counted in summaries.overdrawn(stock):
        place = f" at {stratum.sites[0]}" if stratum.sites else ""
        detail = f"they stand for {fish:,.0f}{place}, and {counted:,.0f} were counted"
        yield Caution("impossible-result", message, remedy, detail, subject="natural", year=year)
    if any(stratum.matrix == "none" for stratum in escapement.strata):
        message = (
            "Too few scales of known age were read to correct the reader's errors, so the ages stand as read."
        )
        yield Caution("thin-validation", message, "Add scales of known age.", subject="natural")
    for site, rows in escapement.unshared.groupby("site"):
        message = "A count is left out of the natural-origin totals, because its natural-origin share was not supplied."
        detail = f"that is {site} in {period(rows['year'])}"
        yield Caution("records-left-out", message, "Add it to 'natural_shares'.", detail, subject="natural")
