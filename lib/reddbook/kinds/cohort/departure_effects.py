"""What each of a report's slips and overrides changes, found by reconstructing the stock without it."""

from dataclasses import dataclass, replace

import pandas as pd

from reddbook.kinds.cohort.analysis import Analysis, estimate
from reddbook.kinds.cohort.departures import each_undone

_HEADLINES = (
    "maturation",
    "impact",
    "spawner-reduction",
    "sampled-age-share",
    "survival",
    "productivity",
    "potential-escapement",
)
# These act on the limits, and leave the estimates nearly as they are.
_OF_ERROR = {"freshwater-tags-not-resampled", "one-river-harvest-draw", "hatchery-spawners-not-resampled"}
_SMALL = 0.05  # a change in a smaller rate is judged against this, or noise near zero would always win
_ROUNDING_ERROR = 1e-9


@dataclass(frozen=True)
class Effect:
    """A mean over years, with a departure and without. Its `statistic` is "mean", or the "width" of the limits."""

    quantity: str
    origin: str
    sex: str
    age: int
    place: str
    statistic: str
    with_it: float
    without_it: float


def _headlines(analysis: Analysis) -> pd.DataFrame:
    rows = analysis.estimates
    rows = rows[rows["averaged"] & rows["quantity"].isin(_HEADLINES)]
    rows = rows.assign(width=rows["upper"] - rows["lower"])
    return rows.groupby(["quantity", "origin", "sex", "age", "place"])[["mean", "width"]].mean()


def _largest(with_it: pd.DataFrame, without_it: pd.DataFrame, statistic: str) -> Effect | None:
    pair = pd.DataFrame({"with_it": with_it[statistic], "without_it": without_it[statistic]}).dropna()
    moved = (pair["with_it"] - pair["without_it"]).abs() / pair.abs().max(axis=1).clip(lower=_SMALL)
    moved = moved[moved > _ROUNDING_ERROR]
    if moved.empty:
        return None
    # A single hatchery or tributary is named only when the whole stock is untouched.
    whole = moved[moved.index.get_level_values("place") == ""]
    most = (whole if len(whole) else moved).idxmax()
    return Effect(**dict(zip(pair.index.names, most, strict=True)), statistic=statistic, **pair.loc[most])


def largest_effects(analysis: Analysis) -> dict[str, Effect | None]:
    """For each departure, the mean that moves most, in proportion, when it alone is undone; None if none moves.

    Each rerun uses the same random numbers.
    """
    with_it, effects = _headlines(analysis), {}
    for name, settings in each_undone(analysis.settings).items():
        rerun = estimate(replace(analysis.stock, settings=settings), analysis.shares)
        effects[name] = _largest(with_it, _headlines(rerun), "width" if name in _OF_ERROR else "mean")
    return effects
