"""The figure of one season's collection."""

import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.kinds.ages.composition import Composition


def correction(result: Composition) -> Figure | None:
    """None where there is no correction of the season's own."""
    collection, settings = result.collection, result.collection.settings
    if collection.borrowed or settings.validation == "none":
        return None
    estimates = [share.estimate(settings.level) for share in result.corrected.values()]
    values = pd.DataFrame(
        {
            "read": collection.reads / collection.scales,
            "corrected": [each.value for each in estimates],
            "lower": [each.lower for each in estimates],
            "upper": [each.upper for each in estimates],
        }
    ).rename(index=settings.age_label)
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
        f"Shares as read and as corrected ({settings.confidence} limits), {collection.name}.",
        charts.intervals(plotted, *axes).properties(height=150),
        "Points by age. " + extremes("The corrected share", values["corrected"], PERCENT, "at age"),
        values.rename(index="age-{}".format),
    )
