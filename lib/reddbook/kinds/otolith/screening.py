"""The fish and rows that a rule of the analysis touched, for the data-checks appendix."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.kinds.otolith.collection import Collection
from reddbook.methods.strontium import FEWEST_VOLTAGES


class Finding(NamedTuple):
    """`fish` maps each fish concerned to a detail, which may be empty."""

    rule: str
    effect: str
    fish: dict[str, str]


def _named(fish: Iterable[str]) -> dict[str, str]:
    return dict.fromkeys(sorted(set(fish)), "")


def _counted(fish: pd.Series) -> dict[str, str]:
    return {name: str(count) for name, count in fish.value_counts().sort_index().items()}


def _spots(collection: Collection) -> dict[str, Finding]:
    settings, filed, spots = collection.settings, collection.filed_spots, collection.spots
    impossible = filed[~collection.possible & filed["sr8786"].notna()]
    readings = {
        fish: ", ".join(f"{row.sr8786:g} at {row.radius:g} µm" for row in rows.head(3).itertuples())
        + (f" and {len(rows) - 3} more" if len(rows) > 3 else "")
        for fish, rows in impossible.groupby("fish")
    }
    usable = collection.possible.groupby(filed["fish"]).sum().drop(collection.fish.index)
    ratios = spots["sr8786"].to_numpy()
    placed = np.any([habitat.holds(ratios) for habitat in collection.basin.habitats], axis=0)
    return {
        "impossible-ratio": Finding(
            f"A ratio outside {settings.lowest_ratio:g} to {settings.highest_ratio:g}",
            "The spot is left out",
            readings,
        ),
        "blank-ratio": Finding(
            "Spots with no ratio", "They are left out", _counted(filed.loc[filed["sr8786"].isna(), "fish"])
        ),
        "too-few-spots": Finding(
            f"Fewer than {settings.minimum_spots} usable spots at different radii",
            "The fish is left out",
            usable.astype(str).to_dict(),
        ),
        "same-radius": Finding(
            "Two spots at one radius",
            "Their ratios are averaged",
            _named(spots.loc[spots.duplicated(["fish", "radius"]), "fish"]),
        ),
        "outside-isoscape": Finding(
            "Spots in no region's range", "They keep the habitat before", _counted(spots.loc[~placed, "fish"])
        ),
    }


def _breakpoints(collection: Collection) -> dict[str, Finding]:
    breaks = collection.breakpoints
    manual = breaks["manual"].dropna()
    few, none = breaks["voltages"] < FEWEST_VOLTAGES, breaks["used"].isna()
    effect = "Its marine ratios after it left natal water count as ocean"
    findings = {
        "manual-break": Finding(
            "A voltage break set manually",
            "It replaces the computed one",
            {fish: f"{radius:.0f} µm" for fish, radius in manual.items()},
        ),
        "break-without-fish": Finding(
            "A manual break for a fish with no profile",
            "It is not used",
            _named(set(collection.filed_breakpoints["fish"]) - set(breaks.index)),
        ),
        "too-few-voltages": Finding(
            f"Fewer than {FEWEST_VOLTAGES} usable voltages", effect, _named(breaks.index[few & none])
        ),
        "no-break": Finding("No break in the voltages", effect, _named(breaks.index[~few & none])),
    }
    return findings if collection.basin.marine_like else {}


def _profiles(collection: Collection) -> dict[str, Finding]:
    fish = collection.fish
    strays = fish.index[(fish["origin"] == "natural") & ~fish["natal_seen"]]
    return {
        "no-natal": Finding("A natural-origin fish with no natal water", "It is kept", _named(strays)),
        "no-ocean": Finding(
            "A profile that does not reach the ocean",
            "It has no size or age at ocean entry",
            _named(fish.index[fish["entry_radius"].isna()]),
        ),
    }


def _increments(collection: Collection) -> dict[str, Finding]:
    rows, aged, settings = collection.measured_increments, collection.aged, collection.settings
    steps = rows.groupby("fish")[["day", "radius"]].diff()
    beyond = rows["fish"].value_counts().sub(collection.increments["fish"].value_counts(), fill_value=0)
    short = aged["last_day"] < settings.minimum_days_counted
    at_sea = collection.fish["entry_radius"].reindex(aged.index).notna()
    marine = collection.increments[collection.increments["habitat"] == collection.ocean.id]
    cut_short = aged.index.difference(marine["fish"].unique())
    findings = {
        "no-chemistry": Finding(
            "Increments of a fish with no chemistry",
            "They are left out",
            _named(set(collection.filed_increments["fish"].unique()) - set(collection.fish.index)),
        ),
        "beyond-profile": Finding(
            "Increments beyond the ends of the profile",
            "They are left out",
            beyond[beyond > 0].sort_index().astype(int).astype(str).to_dict(),
        ),
        "irregular-days": Finding(
            "Day numbers that repeat or skip",
            "A width across skipped days is left out",
            _named(rows.loc[steps["day"].fillna(1) != 1, "fish"]),
        ),
        "falling-radius": Finding(
            "A radius below that of the day before",
            "That width is left out",
            _named(rows.loc[steps["radius"] < 0, "fish"]),
        ),
        "too-wide": Finding(
            f"Widths of {settings.growth.maximum_width:g} µm or more",
            "They are left out of growth",
            _counted(rows.loc[rows["width"] >= settings.growth.maximum_width, "fish"]),
        ),
        "short-count": Finding(
            f"Counted to fewer than {settings.minimum_days_counted} days",
            "It has no age at ocean entry",
            _named(aged.index[short]),
        ),
        "no-age": Finding(
            "Ocean entry that the increments cannot date",
            "It has no age at ocean entry",
            _named(aged.index[~short & at_sea & aged["entry_age"].isna()]),
        ),
        "count-ends-early": Finding(
            "A count that ends in fresh water", "Its residence times are minimums", _named(cut_short)
        ),
    }
    return findings if len(collection.filed_increments) else {}


def screen(collection: Collection) -> dict[str, Finding]:
    """Each rule that applies to this collection, by id, whether or not any fish met it."""
    return _spots(collection) | _breakpoints(collection) | _profiles(collection) | _increments(collection)
