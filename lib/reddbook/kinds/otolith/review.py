"""The review of an otolith chapter: which rows its rules left out, and the years in which they touched many."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED, Rule
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.loading import load_collection, seasons
from reddbook.kinds.otolith.screening import Finding, screen
from reddbook.project import Chapter
from reddbook.project.review.rules import about, by_rule, each_season, if_many, if_many_rows
from reddbook.project.subjects import Ruling, Subject

_OF_DAYS = ["ocean-entry-age-*", "days-in-*", "increment-width-*"]
SUBJECTS = {
    "": Subject(
        results=["*"],
        cells=[
            "life-histories/*-share",
            "life-histories-*/non-natal",
            "entry-radii/mean",
            "ocean-entry/radius-mean",
        ],
        overall=["*"],
    ),
    "increments": Subject(
        inputs=["increments"], results=_OF_DAYS, cells=["residence*/*mean", "ocean-entry*/age-mean"]
    ),
    "hydrology": Subject(inputs=["hydrology"]),
}
# By rule: the share of a year's fish that it may touch, and the remedy. Some touch many fish in any collection.
_WEIGHED = {
    "too-few-spots": (TOLERATED, "Check that each fish's id is written alike on all its rows."),
    "no-natal": (0.25, "Check the natal region's range in 'isoscape', and the fish's origin."),
    "no-ocean": (0.25, "Check the ocean's range in 'isoscape', and that no spots are missing."),
    "no-chemistry": (TOLERATED, "Check that the ids are written alike in the two files."),
    "falling-radius": (0.25, "Check that the column holds radii from the core, and not widths."),
    "too-few-voltages": (0.25, "Check that the voltages were entered, or give the breaks as 'breakpoints'."),
    "irregular-days": (0.25, "Check for rows that were entered twice, or lost."),
}
_OF_INCREMENTS = ("no-chemistry", "irregular-days", "falling-radius")


def _rule(finding: Finding) -> Rule:
    return Rule(f"{finding.rule}. {finding.effect}.")


def _of_spots(
    collection: Collection, spots: pd.DataFrame, findings: dict[str, Finding]
) -> Iterator[Ruling | Caution]:
    is_blank = spots["sr8786"].isna()
    yield Ruling("spots", _rule(findings["blank-ratio"]), spots[is_blank])
    yield Ruling("spots", _rule(findings["impossible-ratio"]), spots[~collection.possible])
    yield Ruling("spots", _rule(findings["too-few-spots"]), spots[~spots["fish"].isin(collection.fish.index)])
    caution = Caution(
        "records-left-out", "Many spots have no ratio, or an impossible one.", "Check the column of ratios."
    )
    yield from if_many_rows(spots, ~collection.possible, "spots", caution)
    hashes = pd.util.hash_pandas_object(spots[["radius", "sr8786"]], index=False)
    profiles = hashes.groupby(spots["fish"], sort=False).agg(
        lambda own: own.sort_values().to_numpy().tobytes()
    )
    is_copy = spots["fish"].isin(profiles.index[profiles.duplicated()]) & spots["fish"].isin(
        collection.fish.index
    )
    message = "A fish has exactly the profile of another, and both are counted."
    yield from about(
        spots[is_copy], Caution("repeated-records", message, "If they are one fish, delete one copy.")
    )
    # Two fish under one id would be averaged into one that never lived.
    is_rival = spots.groupby(["fish", "radius"])["sr8786"].transform("nunique") > 1
    message = (
        "Many spots share their fish and radius with another of a different ratio, and the two are averaged."
    )
    yield from if_many_rows(
        spots, is_rival, "spots", Caution("records-changed", message, "Check that each fish has its own id.")
    )


def _of_fish(tables: dict[str, pd.DataFrame], findings: dict[str, Finding]) -> Iterator[Caution]:
    for id, (share, remedy) in _WEIGHED.items():
        if id not in findings:
            continue
        found, name = findings[id], "increments" if id in _OF_INCREMENTS else "spots"
        caution = by_rule(
            "fish", found.rule, remedy, instead="" if "left out" in found.effect else found.effect
        )
        caution = replace(caution, subject="increments" if name == "increments" else "")
        for rows in each_season(tables[name]):
            touched = rows[rows["fish"].isin(list(found.fish))]
            yield from if_many(
                touched, touched["fish"].nunique(), rows["fish"].nunique(), "fish", caution, share=share
            )


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    increments, breaks = (chapter.table(name, located=True) for name in ("increments", "breakpoints"))
    for stock in seasons(chapter):
        collection = load_collection(chapter, *stock.place)
        findings = screen(collection)
        tables = {
            "spots": chapter.table("spots", located=True, river=stock.river, run=stock.run),
            "increments": increments.loc[collection.filed_increments.index],
        }
        for found in (*_of_spots(collection, tables["spots"], findings), *_of_fish(tables, findings)):
            yield replace(found, river=stock.river, run=stock.run) if isinstance(found, Caution) else found
        for name, id, rows in (
            ("increments", "no-chemistry", increments),
            ("breakpoints", "break-without-fish", breaks),
        ):
            if id in findings:
                yield Ruling(name, _rule(findings[id]), rows[rows["fish"].isin(list(findings[id].fish))])
