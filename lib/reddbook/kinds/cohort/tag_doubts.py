"""Reasons to doubt the tables of tags: a year that lacks one sort of recovery, and expansions that cannot be."""

from collections.abc import Iterator

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.rmis import RELEASE_COUNTS
from reddbook.kinds.cohort.stock_data import Tags
from reddbook.methods import screens
from reddbook.project import Chapter
from reddbook.project.review.rules import about, if_many_rows

_PLACES = {
    "commercial": "the commercial fishery",
    "sport": "the sport fishery",
    "net": "the nets at sea",
    "hatchery": "a hatchery",
    "spawning-ground": "the spawning grounds",
}
_FEWEST_EXPECTED = 15
_LONGEST_LIMIT_CM = 90


def _empty_years(tags: Tags) -> Iterator[Caution]:
    found = pd.concat([tags.catch[["year", "fate"]], tags.returns[["year", "fate"]]])
    for fate, place in _PLACES.items():
        counts = found.loc[found["fate"] == fate, "year"].value_counts()
        for year in range(counts.index.min(), counts.index.max()) if len(counts) else ():
            if year not in counts and min(counts.get(year + step, 0) for step in (-1, 1)) >= _FEWEST_EXPECTED:
                message = f"No tag came from {place}, though many did in the years before and after."
                remedy = "Check that the downloads cover it. If the season was closed, accept this caution."
                yield Caution("missing-records", message, remedy, year=year)


def _expansions(rows: pd.DataFrame) -> Iterator[Caution]:
    fish = rows["estimated_number"]
    message = "Many recoveries stand for less than one fish, so these may be sampling rates."
    caution = Caution("implausible-value", message, "Give 'estimated_number' as one over the rate.")
    yield from if_many_rows(rows, (fish > 0) & (fish < 1), "recoveries", caution)
    message = "An expansion looks like a code for 'not known', but is taken as that many fish."
    caution = Caution(
        "no-data-code", message, "If it is a code, list it with 'missing: {estimated_number: VALUE}'."
    )
    yield from about(rows.iloc[screens.no_data_codes(fish.to_numpy(dtype=float))], caution)


def _releases(releases: pd.DataFrame) -> Iterator[Caution]:
    untagged = releases[list(RELEASE_COUNTS[2:])]
    is_blank = untagged.isna().all(axis=1) | untagged[untagged.sum().idxmax()].isna()
    per_tag = releases["released"] / releases["tagged"]
    # Where tags nearly always stand for other fish too, a blank is less likely to be a zero.
    if is_blank.mean() < 0.25 and (per_tag[~is_blank] > 2).mean() > 0.9:
        message = "A release has a blank for its untagged fish, which is taken as none, though the others have many."
        yield from about(
            releases[is_blank & (per_tag < 2)], Caution("blank-counts", message, "Enter the number, or 0.")
        )


def of_tags(chapter: Chapter, tags: Tags) -> Iterator[Caution]:
    yield from _empty_years(tags)
    yield from _expansions(tags.recovered.assign(year=tags.recovered["run_year"]))
    yield from _releases(tags.releases)
    limits = chapter.table("size_limits", located=True)
    message = "A size limit is longer than nearly any salmon, and may be in another unit."
    caution = Caution(
        "columns-disagree", message, "Give all the limits in one unit, and check 'length_unit:'."
    )
    yield from about(limits[limits["limit"] > _LONGEST_LIMIT_CM], caution)
