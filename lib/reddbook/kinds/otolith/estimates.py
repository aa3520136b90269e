"""The models fitted to a collection, and the quantities that go to results.csv."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.growth import Growth, fit_growth
from reddbook.methods.estimate import Estimate, NoEstimateError


@dataclass(frozen=True)
class Estimates:
    """`anovas` and `why_no_anova` are keyed by the measure at ocean entry, "radius" or "age"."""

    anovas: dict[str, pd.DataFrame]
    why_no_anova: dict[str, str]
    growth: Growth | None
    why_no_growth: str = ""


class Quantity(NamedTuple):
    """A row of results.csv, in the order that `record` takes it."""

    name: str
    method: str
    estimate: Estimate | float


def estimate(collection: Collection) -> Estimates:
    """Fit every model that the fish can support, and keep the reason for each that they cannot.

    Shares and means need no model; `summaries` gives them.
    """
    anovas, why_no_anova = summaries.entry_anovas(collection)
    try:
        return Estimates(anovas, why_no_anova, fit_growth(collection))
    except NoEstimateError as error:
        return Estimates(anovas, why_no_anova, growth=None, why_no_growth=str(error))


def year_quantities(collection: Collection) -> Iterator[Quantity]:
    """By origin: the share of each life history, and the means at ocean entry and of residence."""
    entry = summaries.ocean_entry(collection).loc["all"]
    for origin in collection.origins:
        counts = summaries.life_history_counts(collection, origin).sum()
        for id in [*collection.life_histories, "non-natal"]:
            share = summaries.share_estimate(counts[id], counts["fish"], collection.settings.level)
            yield Quantity(f"share-{id}-{origin}-origin", "isoscape", share)
        yield Quantity(f"ocean-entry-radius-{origin}-origin", "mean", entry.at[origin, "radius_mean"])
        if entry.at[origin, "age_fish"]:
            yield Quantity(f"ocean-entry-age-{origin}-origin", "mean", entry.at[origin, "age_mean"])
    for (origin, habitat), days in summaries.residence(collection)["mean"].items():
        yield Quantity(f"days-in-{habitat}-{origin}-origin", "mean", days)


def growth_quantities(growth: Growth | None) -> Iterator[Quantity]:
    """Each effect on increment width in the selected model, with Wald limits."""
    if growth is None:
        return
    for term in growth.effects.itertuples():
        effect = Estimate.normal(term.coefficient, term.se**2, growth.settings.normal_quantile)
        yield Quantity(f"increment-width-effect-{term.Index}", "gamm", effect)
