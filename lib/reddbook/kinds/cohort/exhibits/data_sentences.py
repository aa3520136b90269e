"""The sentences and warnings of the data checks."""

from reddbook.exhibits import PERCENT, listed, period, plural, quote, ref
from reddbook.kinds.cohort import releases, summaries
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.exhibits.labels import whole_code
from reddbook.kinds.cohort.stock_data import StockData

_NOT_CLIPPED = {
    releases.UNCLIPPED: "most of the tagged fish were not clipped, and so are missed or let go at sea",
    releases.CLIP_UNKNOWN: "the mark codes do not say whether the tagged fish were clipped",
}
_MOST_CODES = 20


def completeness(analysis: Analysis) -> str:
    stock = analysis.stock
    said = [
        f"Hatchery-origin returns were observed in {period(stock.surveyed)}, "
        f"and a brood is complete once it has returned at age {stock.settings.complete_age}."
    ]
    incomplete = analysis.rows("abundance", age=stock.calendar.youngest_age, complete=False)
    for origin, rows in incomplete.groupby("origin"):
        broods, are = plural(len(rows), "brood"), plural(len(rows), "is", "are")
        said.append(f"The {origin}-origin {broods} of {period(rows['year'])} {are} incomplete.")
    if len(incomplete):
        said.append("A value that rests on a missing return is marked wherever it appears.")
    else:
        said.append("Every reported brood is complete.")
    return " ".join(said)


def recoveries(stock: StockData) -> str:
    if not stock.tags:
        return ""
    said = [f"{ref('recoveries')} accounts for every recovery."]
    if len(stock.tags.unmatched):
        said.append(f"{ref('unmatched')} lists those that match no release.")
    else:
        said.append("Every tag code matches a release.")
    groups = stock.reported_releases
    if untagged := groups.loc[groups["tagged"] == 0, "released"].sum():
        said.append(
            f"Groups with no tags released {quote('releases', 'untagged', untagged)} fish of the reported broods. "
            "No tag represents them, so those that return count as natural-origin."
        )
    left_out = stock.tags.releases_left_out
    for why, reason in _NOT_CLIPPED.items():
        if len(own := left_out[left_out["left_out"] == why]):
            codes = [whole_code(code) for code in own["tag_code"].iloc[:_MOST_CODES]]
            codes += [f"{len(own) - _MOST_CODES:,} more"] if len(own) > _MOST_CODES else []
            said.append(
                f"Tag {plural(len(own), 'code')} {listed(codes)}, of {own['released'].sum():,.0f} fish, "
                f"{plural(len(own), 'is', 'are')} left out because {reason}."
            )
    return " ".join(said)


def assumptions(stock: StockData) -> str:
    """What was assumed of incomplete recoveries in order to carry on."""
    patched = stock.tags.screening.patched if stock.tags else {}
    return " ".join(f"{what} ({count:,} {plural(count, 'record')})." for what, count in patched.items())


def scales(analysis: Analysis) -> str:
    stock, escapement = analysis.stock, analysis.stock.escapement
    if not escapement:
        return ""
    aged = sum(stratum.reads[COMBINED].sum() for stratum in escapement.strata)
    per_run = quote("scales", "per-run", aged / len(escapement.sampled_years()))
    said = [f"An average of {per_run} scales of untagged fish were aged for each run ({ref('sites')})."]
    if len(below_zero := analysis.rows("below-zero")["mean"]):
        share = quote("below-zero", "share", below_zero.mean(), PERCENT)
        said.append(
            f"Hatchery-origin fish outnumbered the count in {share} of draws, over all sites, ages and runs."
        )
    if len(escapement.strata) > 1 and "unsampled-sites-empty" not in stock.settings.slips:
        said.append("A site with no scales in a run takes the mean ages of the other sites.")
    if stock.sexes and (unknown := [year for year in escapement.years if year not in stock.female_share]):
        said.append(f"The runs of {period(unknown)} have no sex ratio, and take the mean of the others.")
    return " ".join(said)


def overdrawn(stock: StockData) -> list[str]:
    """A sentence for each stratum and run whose tags stand for more fish than were counted."""
    said = []
    for stratum, year, fish, counted in summaries.overdrawn(stock):
        place = f" at {stratum.sites[0]}" if stratum.sites else ""
        said.append(
            f"In {year} the tags{place} stand for {fish:,.0f} hatchery-origin fish, but {counted:,.0f} fish were counted."
        )
    return said


def uncorrected_ages(stock: StockData) -> str:
    if stock.escapement and any(stratum.matrix == "none" for stratum in stock.escapement.strata):
        return (
            "Too few scales of known age were read to correct the reader's errors, so the ages stand as read."
        )
    return ""


def counts_left_out(stock: StockData) -> str:
    if not stock.escapement:
        return ""
    return " ".join(
        f"The count at {site} is left out of the natural-origin totals for {period(rows['year'])}, "
        "because its natural-origin share was not supplied."
        for site, rows in stock.escapement.unshared.groupby("site")
    )
