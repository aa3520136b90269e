"""A stock's seasons side by side. Each frame is indexed by year, and is empty if its data were not supplied."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from reddbook.kinds.carcass.composition import Composition, with_mortality
from reddbook.kinds.carcass.escapement import Escapement, estimate
from reddbook.kinds.carcass.hatchery import HATCHERY_COLUMNS
from reddbook.kinds.carcass.schemas import GROUPS, SPAWNED
from reddbook.kinds.carcass.season import load_season, surveyed
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.methods.arrays import ratio
from reddbook.methods.carcass_estimators import METHODS
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.regression import Line, Polynomial, fit_line, fit_polynomial
from reddbook.methods.spawners import eggs_deposited
from reddbook.project import Chapter, Stock
from reddbook.words import period

Fitted = TypeVar("Fitted")


def if_possible(fit: Callable[..., Fitted], *arguments: Any) -> Fitted | None:
    try:
        return fit(*arguments)
    except NoEstimateError:
        return None


@dataclass(frozen=True)
class History:
    chapter: Chapter
    river: str | None
    run: str | None
    seasons: dict[int, Escapement]

    @property
    def settings(self) -> CarcassSettings:
        return self.chapter.settings(CarcassSettings)

    @property
    def stock(self) -> Stock:
        return self.chapter.stock_of(self.river, self.run)

    @property
    def latest(self) -> Escapement:
        return self.seasons[max(self.seasons)]

    @property
    def period(self) -> str:
        return period(self.seasons)

    @property
    def sources(self) -> set[str]:
        """The inputs that hold the survey records of one season or more."""
        return {name for result in self.seasons.values() for name in result.season.surveys}

    @cached_property
    def compositions(self) -> dict[int, Composition]:
        return {year: Composition(result) for year, result in self.seasons.items()}

    def table(self, name: str) -> pd.DataFrame:
        """An input for all seasons, with what the carcass records give for a season that it lacks."""
        rows = [found.summary(name).assign(year=year) for year, found in self.compositions.items()]
        return pd.concat([part for part in rows if len(part)] or rows[:1]).set_index("year")

    def _by_year(self, row: Callable[[Composition], Mapping[str, Any]], columns: list[str]) -> pd.DataFrame:
        rows = {year: cells for year, found in self.compositions.items() if (cells := row(found))}
        return pd.DataFrame(list(rows.values()), pd.Index(list(rows), dtype="int64"), columns)

    def wide(self, name: str, columns: str, values: str) -> pd.DataFrame:
        rows = self.table(name)
        return (
            rows.pivot(columns=columns, values=values).reindex(columns=rows[columns].unique()).astype(float)
        )

    @cached_property
    def reaches(self) -> pd.DataFrame:
        reaches = self.chapter.table("reaches", river=self.river)
        return reaches.assign(length=(reaches["upstream_rkm"] - reaches["downstream_rkm"]).abs())

    @cached_property
    def totals(self) -> pd.DataFrame:
        rows = {
            year: {
                name: getattr(result.season, name) for name in ("captured", "tagged", "recovered", "add_on")
            }
            | {
                "estimate": result.reported.value,
                "lower": result.reported.lower,
                "upper": result.reported.upper,
            }
            for year, result in self.seasons.items()
        }
        totals = pd.DataFrame.from_dict(rows, orient="index")
        return totals.assign(
            tagging_rate=ratio(totals["tagged"], totals["captured"]),
            recovery_rate=ratio(totals["recovered"], totals["tagged"]),
        )

    @cached_property
    def by_method(self) -> pd.DataFrame:
        """Long: each estimator's result for the surveyed reaches, without any add-on."""
        rows = [
            (year, method, found.value, found.lower, found.upper)
            for year, result in self.seasons.items()
            for method, found in result.estimates.items()
        ]
        return pd.DataFrame(rows, columns=["year", "method", "estimate", "lower", "upper"])

    @cached_property
    def estimators(self) -> pd.DataFrame:
        return self.by_method.pivot(index="year", columns="method", values="estimate")[list(METHODS)]

    @cached_property
    def week_name(self) -> str:
        dated = all(result.season.weeks["calendar_week"].notna().all() for result in self.seasons.values())
        return "calendar week" if dated else f"survey {self.latest.season.unit}"

    @cached_property
    def captures(self) -> pd.DataFrame:
        """New carcasses, with a row a week and a column a year."""
        columns = {}
        order: dict[int, int] = {}
        for year, result in self.seasons.items():
            weeks = result.season.weeks
            labels = weeks["calendar_week"] if self.week_name == "calendar week" else weeks.index.to_series()
            columns[year] = weeks["captured"].groupby(labels.astype(int)).sum()
            # A season that runs past New Year keeps its January weeks at the end.
            order |= {int(week): week + 53 if week < labels.iloc[0] else week for week in labels}
        return pd.DataFrame(columns).reindex(sorted(order, key=order.__getitem__))

    @cached_property
    def mean_lengths(self) -> pd.DataFrame:
        """A column a group."""
        return self.wide("length_summaries", "group", "mean_fork_length_cm")

    @cached_property
    def length_samples(self) -> pd.DataFrame:
        counts = self.wide("length_sample_sizes", "group", "measured_count")
        return counts[[group for group in GROUPS if group in counts]]

    @cached_property
    def sexes(self) -> pd.DataFrame:
        counts = self._by_year(lambda found: found.adults_by_sex, ["female", "male"]).astype(float)
        females, males = counts["female"], counts["male"]
        shares = {"female": ratio(females, females + males), "male": ratio(males, females + males)}
        return pd.DataFrame(shares | {"ratio": ratio(females, males)}, counts.index).dropna(subset="female")

    @cached_property
    def age_shares(self) -> pd.DataFrame:
        """A column an age."""
        return self.wide("age_proportions", "age_years", "proportion").sort_index(axis=1).fillna(0)

    @cached_property
    def at_age(self) -> pd.DataFrame:
        escapement = self.totals["estimate"].reindex(self.age_shares.index)
        fish = self.age_shares.mul(escapement, axis=0)
        return fish.assign(adults=escapement * (1 - self.age_shares.get(2, 0)))

    @cached_property
    def hatchery(self) -> pd.DataFrame:
        clips = self._by_year(lambda found: found.hatchery.row, HATCHERY_COLUMNS)
        return clips.join(self.totals["estimate"])

    @property
    def has_clip_rate(self) -> bool:
        """Whether the share of hatchery fish that are clipped is known for any season."""
        return bool(self.hatchery["hatchery_clip_proportion"].notna().any())

    @cached_property
    def hatchery_pairs(self) -> pd.DataFrame:
        """The hatchery-origin share of the `river`'s spawners, and of the fish that entered the `hatchery`."""
        shares = {
            "hatchery": self.table("hatchery_returns")["hatchery_origin_proportion"],
            "river": self.hatchery["hatchery_proportion"],
        }
        return pd.DataFrame(shares).astype(float).dropna()

    @cached_property
    def hatchery_curve(self) -> Polynomial | None:
        pairs = self.hatchery_pairs
        return if_possible(
            fit_polynomial, pairs["hatchery"], pairs["river"], self.settings.hatchery_regression_degree
        )

    @cached_property
    def spawning(self) -> pd.DataFrame:
        """Females by spawning condition."""
        return with_mortality(self._by_year(lambda found: found.spawning, list(SPAWNED)), self.level)

    @cached_property
    def weekly_spawning(self) -> pd.DataFrame:
        """Fresh females of all seasons together, a row a week."""
        parts = [found.weekly_spawning for found in self.compositions.values() if len(found.weekly_spawning)]
        if len(parts) < 2:
            return pd.DataFrame()
        counts = pd.concat(parts)
        dated = counts["calendar_week"].notna().all()
        labels = counts["calendar_week"] if dated else counts.index
        pooled = counts[list(SPAWNED)].groupby(labels.astype(int).to_numpy()).sum()
        # Weeks in the order of the season, however it falls across New Year.
        order = sorted(
            pooled.index, key=lambda week: (week - int(labels.to_numpy()[0]) + 15) % 53 if dated else week
        )
        return with_mortality(pooled.loc[order], self.level).rename_axis(
            "calendar week" if dated else "survey period"
        )

    @property
    def level(self) -> float:
        """The level of the limits, as the estimators take it."""
        return self.latest.season.estimators.level

    @cached_property
    def flows(self) -> pd.DataFrame:
        flow = pd.Series({year: result.season.mean_flow for year, result in self.seasons.items()})
        return self.totals[["recovery_rate"]].assign(flow=flow).dropna()

    @cached_property
    def flow_line(self) -> Line | None:
        return if_possible(fit_line, self.flows["flow"], self.flows["recovery_rate"])

    @cached_property
    def females(self) -> pd.DataFrame:
        rows = self.table("spawned_females")
        full, partial = rows["fully_spawned_fish"], rows["partially_spawned_fish"]
        return pd.DataFrame(
            {"fully_spawned": full, "partially_spawned": partial, "spawned_females": full + partial}
        )

    @cached_property
    def eggs(self) -> pd.DataFrame:
        females, fecundity = self.females, self.settings.eggs_per_female
        if fecundity is None:
            return females.iloc[:0]
        fraction = self.settings.partial_spawner_egg_fraction
        return females.assign(
            eggs=eggs_deposited(females["fully_spawned"], females["partially_spawned"], fecundity, fraction)
        )

    @cached_property
    def redds(self) -> pd.DataFrame:
        pairs = self.table("redds")[["redd_count"]].join(self.females["spawned_females"], how="inner")
        return pairs.assign(females_per_redd=ratio(pairs["spawned_females"], pairs["redd_count"]))

    @cached_property
    def redd_line(self) -> Line | None:
        return if_possible(fit_line, self.redds["spawned_females"], self.redds["redd_count"])

    @cached_property
    def basin_shares(self) -> pd.DataFrame:
        return self.wide("basin_shares", "scale", "proportion")


def load_history(chapter: Chapter, river: str | None, run: str | None, through: int | None = None) -> History:
    """Every season of a river and run, or those up to the year `through`."""
    years = sorted({year for years in surveyed(chapter, river, run).values() for year in years})
    wanted = [year for year in years if through is None or year <= through]
    return History(
        chapter, river, run, {year: estimate(load_season(chapter, river, run, year)) for year in wanted}
    )
