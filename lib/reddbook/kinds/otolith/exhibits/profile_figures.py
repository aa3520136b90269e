"""Figures of many strontium isotope profiles at once."""

import json
import math
from itertools import pairwise
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import Figure, fixed, listed, plural
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import WIDTH
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.exhibits.charts import habitat_colors, lettered
from reddbook.kinds.otolith.exhibits.tables import RATIO

EXAMPLES = 50
# Past this many, more lines add bytes and nothing that the eye can see.
MOST_DRAWN = 400
_STEP = 25
_GAP = 24


def _bands(collection: Collection, low: float, high: float) -> pd.DataFrame:
    """The isoscape between two ratios, as stripes that do not overlap."""
    habitats, colors = collection.basin.habitats, habitat_colors(collection)
    edges = sorted({low, high} | {edge for h in habitats for edge in (h.lower, h.upper) if low < edge < high})
    bands = []
    for lower, upper in pairwise(edges):
        if there := [h for h in habitats if h.lower <= lower and upper <= h.upper]:
            bands.append((" or ".join(h.name for h in there), colors[there[0].id], lower, upper))
    return pd.DataFrame(bands, columns=["habitat", "color", "lower", "upper"])


def _median_profile(spots: pd.DataFrame) -> pd.Series:
    """By radius, wherever at least half of the fish have a profile."""
    grid = np.arange(0, spots["radius"].max(), _STEP, dtype=int)
    profiles = pd.DataFrame(
        [
            np.interp(grid, fish["radius"], fish["sr8786"], np.nan, np.nan)
            for _, fish in spots.groupby("fish")
        ],
        columns=grid,
    )
    return profiles.loc[:, profiles.notna().mean() >= 0.5].median()


def _panel(spots: pd.DataFrame, median: pd.Series, bands: pd.DataFrame, x: Any, y: Any) -> Any:
    colors = bands[::-1].drop_duplicates("habitat")
    scale = {"domain": colors["habitat"].tolist(), "range": colors["color"].tolist()}
    legend = {"title": None, "columns": 4, "symbolOpacity": 0.35, "symbolType": "square"}
    stripes = alt.Chart(bands).mark_rect(opacity=0.2, aria=False)
    stripes = stripes.encode(
        y=y.copy().field("lower"), y2="upper:Q", color=alt.Color("habitat:N", scale=scale, legend=legend)
    )
    # Fainter as they grow in number, so that where most fish lie still shows.
    opacity = min(0.7, 2.2 / math.sqrt(spots["fish"].nunique()))
    lines = alt.Chart(spots[["fish", "radius", "sr8786"]]).transform_calculate(
        tip=f"{json.dumps('Fish ')} + datum.fish"
    )
    lines = lines.mark_line(color="#333333", strokeWidth=0.5, opacity=opacity, clip=True)
    middle = alt.Chart(median.rename("sr8786").rename_axis("radius").reset_index()).encode(x=x, y=y)
    return alt.layer(
        stripes,
        lines.encode(x=x, y=y, detail="fish:N", description="tip:N"),
        middle.mark_line(color="white", strokeWidth=3.6, clip=True, aria=False),
        middle.mark_line(color="black", strokeWidth=1.8, clip=True, aria=False),
    )


def _profiles(
    collection: Collection, groups: dict[str, tuple[str, pd.Index]], most: int, rng: np.random.Generator
) -> tuple[Any, str, pd.DataFrame]:
    """The chart, alt text and values for a panel of each group, given by id as (title, fish)."""
    spots = collection.spots
    # Outward to the nearest 0.0005.
    low = math.floor(spots["sr8786"].min() * 2000) / 2000
    high = math.ceil(spots["sr8786"].max() * 2000) / 2000
    # A few transects run far into the ocean years, and would squeeze all the others.
    reach = math.ceil(spots.groupby("fish")["radius"].max().quantile(0.9) / 100) * 100
    bands, across = _bands(collection, low, high), min(2, len(groups))
    panels, medians = [], {}
    for place, (id, (title, fish)) in enumerate(groups.items()):
        medians[id] = _median_profile(spots[spots["fish"].isin(fish)]).loc[:reach]
        drawn = spots[spots["fish"].isin(rng.permutation(fish.to_numpy())[:most])]
        x = alt.X(
            "radius:Q", title="Otolith radius (µm)", scale={"domain": [0, reach]}, axis={"tickCount": 5}
        )
        left = place % across == 0
        y = alt.Y(
            field="sr8786",
            type="quantitative",
            title=RATIO if left else None,
            scale={"domain": [low, high], "nice": False, "zero": False},
            axis={"format": ".3f", "grid": False, "labels": left, "tickMinStep": 0.001},
        )
        count = f"{len(fish):,}" if len(fish) <= most else f"{most} of {len(fish):,}"
        heading = lettered(place, f"{title} ({count})", len(groups))
        size = {"width": (WIDTH - _GAP * (across - 1)) // across, "height": 190}
        panels.append(_panel(drawn, medians[id], bands, x, y).properties(title=heading, **size))
    text = [
        extremes(f"{title}: the median ratio", medians[id].rename("{} µm".format), fixed(4), "at")
        for id, (title, _) in groups.items()
    ]
    described = f"Isotope ratio against otolith radius, in {len(groups)} {plural(len(groups), 'panel')}."
    chart = alt.concat(*panels, columns=across, spacing=_GAP)
    return chart, " ".join([described, *text]), pd.DataFrame(medians).sort_index()


def profiles_by_life_history(collection: Collection, rng: np.random.Generator) -> Figure:
    """Natural-origin fish, or hatchery fish if there are no others."""
    origin = collection.origins[0]
    types = collection.fish.loc[collection.fish["origin"] == origin, "life_history"]
    groups = {id: (name, types.index[types == id]) for id, name in collection.life_histories.items()}
    caption = (
        f"Strontium isotope profiles of {origin}-origin fish, by life history. Thin lines are up to {EXAMPLES} "
        "fish drawn at random, and the heavy line is the median of all fish of the type."
    )
    present = {id: group for id, group in groups.items() if len(group[1])}
    return Figure("example-profiles", caption, *_profiles(collection, present, EXAMPLES, rng))


def profiles_by_origin(collection: Collection, rng: np.random.Generator) -> Figure:
    origins = collection.fish["origin"]
    groups = {id: (f"{id.title()} origin", origins.index[origins == id]) for id in collection.origins}
    caption = (
        f"Strontium isotope profiles of the adults of {listed(collection.years)}. Each thin line is one fish, "
        "and the heavy line is the median."
    )
    return Figure("profiles", caption, *_profiles(collection, groups, MOST_DRAWN, rng))
