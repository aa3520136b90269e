"""The tables and the figure of one season's collection."""

import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, TEXT, Column, Figure, Table, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.kinds.ages.collection import Collection
from reddbook.kinds.ages.composition import Composition


def validation(collection: Collection) -> Table | None:
    """None where the scales are borrowed, since the lender shows the matrix."""
    counts, label = collection.validation, collection.settings.age_label
    if collection.borrowed or not counts.to_numpy().any():
        return None
    rows = counts.rename(index="read-{}".format)
    rows.loc["total"] = counts.sum()
    shares = (rows / counts.sum().where(counts.sum() > 0)).rename(columns="share_{}".format)
    frame = rows.rename(columns="known_{}".format).join(shares)
    return Table(
        "validation",
        f"Validation matrix, {collection.season}.",
        frame.assign(all=rows.sum(axis=1), read=[*map(label, collection.ages), "Total"]),
        [
            Column("read", "Read as age", TEXT),
            *(Column(f"known_{age}", label(age), COUNT, "Scales of known age") for age in collection.ages),
            Column("all", "All", COUNT, "Scales of known age"),
            *(Column(f"share_{age}", label(age), fixed(3), "Share of known age") for age in collection.ages),
        ],
        totals=["total"],
    )


def steps(result: Composition) -> Table:
    """From the readings to the fish at age."""
    collection = result.collection
    final = [(result.fish or result.shares)[age].estimate() for age in result.ages]
    frame = pd.DataFrame(
        {
            "scales": collection.reads,
            "read": collection.reads / collection.scales,
            "corrected": [share.value for share in result.corrected.values()],
            "tagged": collection.tags_at_age(collection.tags["factor"]),
            "estimate": [each.value for each in final],
        }
    ).rename(index="age-{}".format)
    frame.loc["total"] = frame.sum()
    frame["age"] = [*map(collection.settings.age_label, result.ages), "Total"]
    whole = result.escapement.estimate() if result.escapement else None
    for side in ("lower", "upper"):
        varies = whole is not None and whole.lower < whole.upper
        frame[side] = [*(getattr(each, side) for each in final), getattr(whole, side) if varies else None]
    form, spanner = (COUNT, "All fish (95% limits)") if result.fish else (PERCENT, "Final share (95% limits)")
    return Table(
        "steps",
        f"From scale readings to {'escapement at age' if result.fish else 'age shares'}, {collection.season}.",
        frame,
        [
            Column("age", "Age", TEXT),
            Column("scales", "Scales read"),
            Column("read", "As read", PERCENT, "Share of untagged fish"),
            Column("corrected", "Corrected", PERCENT, "Share of untagged fish"),
            *[Column("tagged", "Tagged fish, expanded")] * bool(result.fish and len(collection.tags)),
            *(Column(key, key.title(), form, spanner) for key in ("estimate", "lower", "upper")),
        ],
        totals=["total"],
    )


def correction(result: Composition) -> Figure | None:
    """None where there is no correction of the season's own."""
    collection = result.collection
    if collection.borrowed or collection.settings.validation == "none":
        return None
    estimates = [share.estimate() for share in result.corrected.values()]
    values = pd.DataFrame(
        {
            "read": collection.reads / collection.scales,
            "corrected": [each.value for each in estimates],
            "lower": [each.lower for each in estimates],
            "upper": [each.upper for each in estimates],
        }
    ).rename(index=collection.settings.age_label)
    plotted = pd.concat(
        [
            values[["read"]].rename(columns={"read": "share"}).assign(series="As read"),
            values.drop(columns="read").rename(columns={"corrected": "share"}).assign(series="Corrected"),
        ]
    ).reset_index(names="age")
    axes = (
        Axis("age", "Age (years)"),
        Axis("share", "Untagged fish (%)", ".1%"),
        Axis("series", "Share"),
    )
    return Figure(
        "correction",
        f"Shares as read and as corrected (95% limits), {collection.season}.",
        charts.intervals(plotted, *axes).properties(height=150),
        "Points by age. " + extremes("The corrected share", values["corrected"], PERCENT, "at age"),
        values.rename(index="age-{}".format),
    )
