"""What the text, the tables and results.csv take from an analysis."""

from collections.abc import Iterator
from contextlib import suppress

import pandas as pd

from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.completeness import INDEX_QUANTITIES
from reddbook.kinds.cohort.departures import steps_for
from reddbook.kinds.cohort.escapement import COMBINED, Stratum
from reddbook.kinds.cohort.fishing import fish_per_tag
from reddbook.kinds.cohort.natural_origin import counts_of
from reddbook.kinds.cohort.quantity import BOTH, HATCHERY, NATURAL, NO_AGE
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Estimate, NoEstimateError
from reddbook.methods.mann_kendall import mann_kendall

_RECORDED = ("survival", "productivity", "maturation", "impact", "spawner-reduction", "potential-escapement")


def complete_estimates(analysis: Analysis) -> Iterator[tuple[str, int, Estimate]]:
    """The rows of results.csv: each one's name, its brood or run year, and the estimate."""
    has_natural = NATURAL in set(analysis.rows("maturation")["origin"])
    for quantity in _RECORDED:
        for row in analysis.rows(quantity, complete=True).itertuples():
            at_age = "" if row.age == NO_AGE else f"-age-{row.age}"
            # With no natural-origin broods, the whole stock that is known is the hatchery's.
            origin = row.origin if has_natural else HATCHERY
            yield f"{origin}-{quantity}{at_age}", row.year, Estimate(row.mean, row.lower, row.upper)


def maturation_ages(analysis: Analysis) -> range:
    """The ages at which fish of either origin can still put off spawning."""
    return analysis.settings.scale_ages[:-1]


def compared_broods(analysis: Analysis, age: int) -> list[int]:
    """The broods over which the maturation rates of the two origins are averaged."""
    hatchery, natural = (
        set(analysis.series("maturation", origin, age=age).index) for origin in (HATCHERY, NATURAL)
    )
    return sorted(hatchery & natural or hatchery)


def fished_ages(analysis: Analysis) -> list[int]:
    """The ages with any ocean impact, up to the one at which a brood counts as complete."""
    rows = analysis.rows("impact")
    return sorted(set(rows.loc[(rows["mean"] > 0) & (rows["age"] <= analysis.settings.complete_age), "age"]))


def trends(analysis: Analysis) -> pd.DataFrame:
    """Mann-Kendall tests of the maturation rates of complete broods, plain and weighted by precision."""
    found = {}
    for (origin, age), rates in analysis.rows("maturation", complete=True).groupby(["origin", "age"]):
        row = {"origin": origin, "age": age, "broods": len(rates)}
        for name, weights in (("", None), ("weighted_", 1 / rates["sd"] ** 2)):
            with suppress(NoEstimateError):
                trend = mann_kendall(rates["year"], rates["mean"], weights)
                row |= {f"{name}tau": trend.tau, f"{name}p": trend.p_value}
        if "tau" in row and age in maturation_ages(analysis):
            found[f"{origin}-age-{age}"] = row
    columns = ["origin", "age", "broods", "tau", "p", "weighted_tau", "weighted_p"]
    return pd.DataFrame.from_dict(found, orient="index").reindex(columns=columns)


def against_index(analysis: Analysis) -> pd.DataFrame:
    """By run year, the reconstruction's adult totals beside the index and its harvest, in the index's unit."""
    stock = analysis.stock
    ours = {name.replace("-", "_"): analysis.series(name, BOTH, sex=COMBINED) for name in INDEX_QUANTITIES}
    frame = pd.DataFrame(ours) / stock.settings.index.unit
    index = stock.index[["index", "ocean_harvest"]].rename(columns={"ocean_harvest": "index_harvest"})
    return frame.join(index, how="inner").dropna(axis=1, how="all")


def subtracted_fish(stock: StockData) -> list[Floats]:
    """For each stratum, the hatchery-origin fish taken from each run's count, with no resampling."""
    counts = counts_of(stock, steps_for(stock), stock.in_counts.expected())
    return [counts.hatchery_fish(stratum).sum(axis=(1, 2)) for stratum in counts.escapement.strata]


def overdrawn(stock: StockData) -> Iterator[tuple[Stratum, int, float, float]]:
    """Each stratum and run whose tags stand for more fish than were counted, with those two numbers."""
    if not stock.escapement:
        return
    for stratum, subtracted in zip(stock.escapement.strata, subtracted_fish(stock), strict=True):
        for year, fish, counted in zip(stock.escapement.years, subtracted, stratum.fish, strict=True):
            if fish > counted:
                yield stratum, year, fish, counted


def ocean_catch(stock: StockData) -> pd.DataFrame:
    """By age, over the seasons in which reported broods were caught. Shares are means of yearly shares."""
    if stock.tags is None:
        return pd.DataFrame()
    catch = stock.tags.catch
    fish = fish_per_tag(catch, stock.tags.sizes, stock.settings)
    catch = catch.assign(
        age=stock.calendar.age(catch["step"]),
        **{name: fish[name] * catch["expansion"] for name in ("landed", "impacts")},
    )
    sport = catch["fate"] == "sport"
    catch = catch.assign(
        sport_landed=catch["landed"].where(sport, 0), sport_impacts=catch["impacts"].where(sport, 0)
    )
    seasons = catch.loc[catch["brood"].isin(stock.reported), "year"]
    catch = catch[catch["year"].between(seasons.min(), seasons.max())]
    yearly = catch.groupby(["age", "year"])[["landed", "impacts", "sport_landed", "sport_impacts"]].sum()
    shares = {
        "sport_landed": yearly["sport_landed"] / yearly["landed"],
        "commercial_landed": 1 - yearly["sport_landed"] / yearly["landed"],
        "sport_impacts": yearly["sport_impacts"] / yearly["impacts"],
        "not_landed": 1 - yearly["landed"] / yearly["impacts"],
    }
    ages = catch.assign(mm=10 * catch["length"]).groupby("age")
    sampled = ages.agg(
        tags=("year", "size"),
        first=("year", "min"),
        last=("year", "max"),
        length=("mm", "mean"),
        length_sd=("mm", "std"),
    )
    return sampled.join(pd.DataFrame(shares).groupby("age").mean())
