"""The review of the release groups: those that are left out, and marks and runs that are in doubt."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs import rmis
from reddbook.inputs.account import TOLERATED, Rule
from reddbook.kinds.cohort import releases
from reddbook.kinds.cohort.stock_data import StockData, Tags
from reddbook.project import Chapter
from reddbook.project.review.rules import about
from reddbook.project.subjects import Ruling
from reddbook.words import as_yaml, period

_UNMARKED = Rule("No mark codes: the first count of tagged fish is taken as the clipped ones.", "used")
_SELECTIVE = ("S", "M")  # wholly or partly


def _of_broods(part: pd.DataFrame, fish: pd.Series, whole: pd.Series, caution: Caution) -> Iterator[Caution]:
    """The caution, if the `fish` of these groups are more than a few of a brood's. `whole` is by brood."""
    shares = (fish.groupby(part["brood_year"]).sum() / whole).dropna()
    if len(shares := shares[shares > TOLERATED]):
        extent = f"{'up to ' if len(shares) > 1 else ''}{shares.max():.0%}"
        detail = f"that is {extent} of the fish of {period(shares.index)}"
        yield from about(
            part[part["brood_year"].isin(shares.index) & (fish > 0)], replace(caution, detail=detail)
        )


def _left_out(stock: StockData, tags: Tags) -> Iterator[Ruling | Caution]:
    left_out = tags.releases_left_out
    ours = pd.concat([tags.releases, left_out[left_out["left_out"] != releases.OTHER_RUN]])
    released = ours.groupby("brood_year")["released"].sum()
    doubts = {
        releases.CLIP_UNKNOWN: Caution(
            "records-left-out",
            "Releases are left out with their recoveries, because their mark codes do not say whether "
            "the fish were clipped.",
            releases.GIVE_MARKS,
        )
    }
    # The rates of the clipped fish are sound without them, but the counts of spawners still hold them.
    if stock.escapement:
        doubts[releases.UNCLIPPED] = Caution(
            "records-left-out",
            "Releases of unclipped fish are left out, so those of them that returned count as natural-origin.",
            "Add their fish to the untagged count of a clipped group of that brood, and 'skip:' their "
            f"own rows. {releases.USE_UNCLIPPED}",
            subject="natural",
        )
    for why, own in left_out.groupby("left_out"):
        yield Ruling("releases", Rule(f"{why}.", "skipped" if why == releases.OTHER_RUN else "left out"), own)
        if why in doubts:
            yield from _of_broods(own, own["released"], released, doubts[str(why)])


def _unmarked(groups: pd.DataFrame) -> Iterator[Ruling | Caution]:
    own = groups[groups["unmarked"]]
    second = own[rmis.RELEASE_COUNTS[1]].fillna(0).astype(float)
    yield Ruling("releases", _UNMARKED, own[second > 0])
    message = (
        "Releases have no mark codes, and their first count of tagged fish is taken as the clipped "
        "ones, though the second is larger."
    )
    yield from about(own[second > own["tagged"]], Caution("columns-disagree", message, releases.GIVE_MARKS))


def _unclipped_returns(stock: StockData, tags: Tags) -> Iterator[Caution]:
    """A detector finds the unclipped fish of a mixed group too, and the clipped ones already stand for them."""
    groups, returns = tags.releases, tags.returns
    if stock.settings.unclipped_tags != "leave-out":
        return
    unsaid = returns[rmis.are_clipped(returns["recorded_mark"]).isna()]
    fish = (unsaid["expansion"] * unsaid["per_tag"]).groupby(unsaid["tag_code"]).sum()
    share = groups["tagged_unclipped"] / (groups["tagged"] + groups["tagged_unclipped"])
    # A few poor clips in a group are usual, and change little.
    extra = groups["tag_code"].map(fish).fillna(0) * share.where(share > 2 * TOLERATED, 0)
    message = (
        "Many tagged fish of a release were not clipped, and its returns do not say which they are, "
        "so some may be counted twice."
    )
    remedy = (
        "Download the recoveries with 'recorded_mark'. If only clipped fish were searched for tags, "
        "set 'unclipped_tags: use-recoveries'."
    )
    returned = (returns["expansion"] * returns["per_tag"]).groupby(returns["brood"]).sum()
    yield from _of_broods(groups, extra, returned, Caution("implausible-value", message, remedy))


def _selective_catch(tags: Tags) -> Iterator[Caution]:
    """A tag stands for its whole group, but a mark-selective fishery lets the unclipped part of it go."""
    groups, catch = tags.releases, tags.catch
    fish = catch["expansion"] * catch["per_tag"]
    is_selective = catch["adclip_selective_fishery"].isin(_SELECTIVE)
    selected = fish[is_selective].groupby(catch.loc[is_selective, "tag_code"]).sum()
    unclipped = (groups["tagged_unclipped"] + groups["untagged_unclipped"]) / groups["released"]
    message = (
        "Clipped fish from mark-selective fisheries stand in for the unclipped fish of their "
        "releases, which were let go, so the catch is too high."
    )
    remedy = "Report the impact rates as those of clipped fish."
    let_go = (groups["tag_code"].map(selected) * unclipped).fillna(0)
    yield from _of_broods(
        groups, let_go, fish.groupby(catch["brood"]).sum(), Caution("weak-input", message, remedy)
    )


def _runs(chapter: Chapter, stock: StockData, tags: Tags) -> Iterator[Caution]:
    groups = tags.releases
    if (tags.releases_left_out["left_out"] == releases.OTHER_RUN).any():
        unnamed = groups[groups["run_code"].isna()]
        message = "Releases that name no run, in a file of several runs, are taken as the chapter's."
        caution = Caution("stock-assumed", message, "Fill in the run of every release.")
        yield from _of_broods(
            unnamed, unnamed["released"], groups.groupby("brood_year")["released"].sum(), caution
        )
    codes = groups["run_code"].dropna()
    if stock.settings.release_runs or codes.empty:
        return
    theirs = releases.run_name(codes.iloc[0])
    seasons = [
        set(re.findall("spring|summer|fall|winter", name.lower())) for name in (theirs, chapter.run or "")
    ]
    if all(seasons) and not seasons[0] & seasons[1]:
        message = f"The releases are of the {theirs} run, but the chapter is of the {chapter.run} run."
        remedy = (
            "Correct 'run:' or the download; or if they are meant to stand for it, set 'release_runs: "
            f"{as_yaml(theirs)}'."
        )
        yield from (
            replace(each, rows=()) for each in about(groups, Caution("columns-disagree", message, remedy))
        )


def review(chapter: Chapter, stock: StockData) -> Iterator[Ruling | Caution]:
    assert stock.tags
    yield from _left_out(stock, stock.tags)
    yield from _unmarked(stock.tags.releases)
    yield from _unclipped_returns(stock, stock.tags)
    yield from _selective_catch(stock.tags)
    yield from _runs(chapter, stock, stock.tags)
