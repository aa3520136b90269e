"""The collection's fish, summarized by year, origin and habitat."""

import pandas as pd

from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.schemas import ORIGINS
from reddbook.methods.anova import additive_anova
from reddbook.methods.estimate import LEVEL, Estimate, NoEstimateError

_STATISTICS = {"fish": "count", "mean": "mean", "sd": "std", "smallest": "min", "largest": "max"}


def sample_sizes(collection: Collection) -> pd.DataFrame:
    """By year: `chemistry_natural`, `increments_hatchery` and so on."""
    counts = {
        f"{measured}_{origin}": fish.loc[fish["origin"] == origin, "year"].value_counts()
        for measured, fish in (("chemistry", collection.fish), ("increments", collection.aged))
        for origin in ORIGINS
    }
    return pd.DataFrame(counts).reindex(collection.years).fillna(0).astype(int)


def life_history_counts(collection: Collection, origin: str) -> pd.DataFrame:
    """By year: `fish`, the number of each life history by its id, `non-natal` and `natal_unseen`."""
    fish = collection.fish[collection.fish["origin"] == origin]
    flags = {"fish": 1} | {id: fish["life_history"] == id for id in collection.life_histories}
    flags |= {"non-natal": fish["life_history"] != collection.natal.id, "natal_unseen": ~fish["natal_seen"]}
    return pd.DataFrame(flags, fish.index).groupby(fish["year"]).sum()


def well_sampled_years(collection: Collection, origin: str) -> list[int]:
    """Those with enough fish of this origin to count in a mean of yearly shares."""
    fish = life_history_counts(collection, origin)["fish"]
    return fish.index[fish >= collection.settings.minimum_fish_in_year].tolist()


def life_history_shares(collection: Collection, origin: str) -> pd.DataFrame:
    """The counts as shares of `fish`: by year, then `pooled`, and the `mean` and `sd` of well-sampled years."""
    counts = life_history_counts(collection, origin)
    shares = counts.div(counts["fish"], axis=0).assign(fish=counts["fish"])
    sampled = shares.loc[well_sampled_years(collection, origin)].drop(columns="fish")
    pooled = counts.sum() / counts["fish"].sum()
    pooled["fish"] = counts["fish"].sum()
    overall = pd.DataFrame({"pooled": pooled, "mean": sampled.mean(), "sd": sampled.std()})
    return pd.concat([shares, overall.T])


def share_estimate(count: int, fish: int, level: float = LEVEL) -> Estimate:
    """A share of the fish sampled, with Wilson's limits."""
    from statsmodels.stats.proportion import proportion_confint  # slow to import

    alpha = round(1 - level, 12)  # the subtraction leaves binary noise
    lower, upper = proportion_confint(count, fish, alpha, method="wilson")
    return Estimate(count / fish, float(lower), float(upper))


def _by_origin_and_habitat(collection: Collection, rows: pd.DataFrame, value: str) -> pd.DataFrame:
    found = rows.groupby(["origin", "habitat"])[value].agg(**_STATISTICS)
    order = [
        (origin, id) for origin in ORIGINS for id in collection.habitat_names if (origin, id) in found.index
    ]
    return found.loc[order]


def entry_radii(collection: Collection) -> pd.DataFrame:
    """By origin and freshwater habitat: the radius on first reaching it, where the profile shows it."""
    radii = collection.entry_radii.drop(columns=collection.ocean.id).rename_axis(columns="habitat")
    rows = radii.stack().dropna().rename("radius").reset_index("habitat").join(collection.fish)
    born_there = (rows["origin"] == "natural") & (rows["habitat"] == collection.natal.id)
    corridors = [habitat.id for habitat in collection.basin.habitats if habitat.role == "corridor"]
    maybe_hatchery = (rows["origin"] == "hatchery") & ~rows["natal_seen"] & rows["habitat"].isin(corridors)
    return _by_origin_and_habitat(collection, rows[~born_there & ~maybe_hatchery], "radius")


def residence(collection: Collection) -> pd.DataFrame:
    """By origin and habitat: `fish`, and the `mean`, `sd`, `smallest` and `largest` of their days there."""
    return _by_origin_and_habitat(collection, collection.residence, "days")


def entries(collection: Collection) -> pd.DataFrame:
    """By fish: `year`, `origin`, and the `radius` and `age` at ocean entry."""
    fish = collection.fish
    return fish[["year", "origin"]].assign(radius=fish["entry_radius"], age=collection.aged["entry_age"])


def ocean_entry(collection: Collection) -> pd.DataFrame:
    """`radius_mean`, `age_sd` and so on, by year and origin. Either may be "all"."""
    fish = entries(collection)
    groups: dict[tuple[int | str, str], pd.DataFrame] = {
        (year, origin): fish[(fish["year"] == year) & (fish["origin"] == origin)]
        for year in collection.years
        for origin in collection.origins
    }
    groups |= {("all", origin): fish[fish["origin"] == origin] for origin in collection.origins}
    rows = {
        key: {
            f"{measure}_{name}": group[measure].agg(_STATISTICS[name])
            for measure in ("radius", "age")
            for name in ("fish", "mean", "sd")
        }
        for key, group in (groups | {("all", "all"): fish}).items()
        if len(group)
    }
    return pd.DataFrame(list(rows.values()), pd.MultiIndex.from_tuples(rows, names=["year", "origin"]))


def entry_anovas(collection: Collection) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """The ANOVAs of `radius` and `age` at ocean entry by year and origin; then why any cannot be made."""
    fish, tables, reasons = entries(collection), {}, {}
    for measure in fish[["radius", "age"]].dropna(axis=1, how="all"):
        try:
            tables[measure] = additive_anova(
                fish, measure, ["year", "origin"], collection.settings.sums_of_squares
            )
        except NoEstimateError as error:
            reasons[measure] = str(error)
    return tables, reasons
