"""The tables of one season's collection, and its rows of results.csv."""

import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, TEXT, Column, Table, fixed
from reddbook.kinds.ages.collection import Collection
from reddbook.kinds.ages.composition import Composition
from reddbook.methods.estimate import Estimate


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
        f"Validation matrix, {collection.name}.",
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
    """From the readings to the fish at age, or with no escapement to the final shares."""
    collection, settings = result.collection, result.collection.settings
    final = [(result.fish or result.shares)[age].estimate(settings.level) for age in result.ages]
    frame = pd.DataFrame(
        {
            "scales": collection.reads,
            "read": collection.reads / collection.scales,
            "corrected": [share.value for share in result.corrected.values()],
            "tagged": collection.tags_at_age(collection.tags["factor"]),
            "estimate": [each.value for each in final],
            "lower": [each.lower for each in final],
            "upper": [each.upper for each in final],
        }
    ).rename(index="age-{}".format)
    frame.loc["total"] = frame.drop(columns=["lower", "upper"]).sum()
    frame["age"] = [*map(settings.age_label, result.ages), "Total"]
    if result.escapement and (total := result.escapement.estimate(settings.level)).lower < total.upper:
        frame.loc["total", ["lower", "upper"]] = total.lower, total.upper
    columns = [
        Column("age", "Age", TEXT),
        Column("scales", "Scales read"),
        Column("read", "As read", PERCENT, "Share of untagged fish"),
        Column("corrected", "Corrected", PERCENT, "Share of untagged fish"),
    ]
    if result.fish and len(collection.tags):
        columns.append(Column("tagged", "Tagged fish, expanded"))
    if result.fish:
        outcome, spanner, form = "escapement at age", f"All fish ({settings.confidence} limits)", COUNT
    else:
        outcome, spanner, form = "age shares", f"Final share ({settings.confidence} limits)", PERCENT
    columns += [Column(key, key.title(), form, spanner) for key in ("estimate", "lower", "upper")]
    caption = f"From scale readings to {outcome}, {collection.name}."
    return Table("steps", caption, frame, columns, totals=["total"])


def quantities(result: Composition) -> dict[str, Estimate]:
    """By their names in results.csv, such as `age-3-share` and `age-4-plus-escapement`."""
    settings = result.collection.settings
    return {
        f"age-{settings.age_label(age).replace('+', '-plus')}-{quantity}": sampled.estimate(settings.level)
        for quantity, by_age in (("share", result.shares), ("escapement", result.fish))
        for age, sampled in by_age.items()
    }
