"""A river's seasons side by side. Each frame is indexed by year, and is empty if its data were not supplied."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from reddbook.kinds import Chapter
from reddbook.kinds.carcass.escapement import Escapement, estimate
from reddbook.kinds.carcass.schemas import GROUPS
from reddbook.kinds.carcass.season import load_season, surveyed
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.regression import Line, fit_line
from reddbook.methods.spawners import eggs_deposited, hatchery_carcasses


def ratio(numerator: pd.Series, denominator: pd.Series) -> pd.Series:
    """Blank, not infinite, where the denominator is zero."""
    return numerator / denominator.where(denominator > 0)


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
    def latest(self) -> Escapement:
        return self.seasons[max(self.seasons)]

    @property
    def period(self) -> str:
        first, last = min(self.seasons), max(self.seasons)
        return str(first) if first == last else f"{first}–{last}"

    def table(self, name: str) -> pd.DataFrame:
        rows = self.chapter.table(name, river=self.river, run=self.run)
        return (
            rows[rows["year"].isin(list(self.seasons))].sort_values("year", kind="stable").set_index("year")
        )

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
        return self.by_method.pivot(index="year", columns="method", values="estimate")

    @cached_property
    def week_name(self) -> str:
        dated = all(result.season.weeks["calendar_week"].notna().all() for result in self.seasons.values())
        return "calendar week" if dated else "survey week"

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
            order |= {int(week): week + 53 * (week < labels.iloc[0]) for week in labels}
        return pd.DataFrame(columns).reindex(sorted(order, key=order.__getitem__))

    @cached_property
    def length_samples(self) -> pd.DataFrame:
        counts = self.wide("length_sample_sizes", "group", "measured_count")
        return counts[[group for group in GROUPS if group in counts]]

    @cached_property
    def sexes(self) -> pd.DataFrame:
        counts = self.length_samples.reindex(columns=["adult-female", "adult-male"]).dropna()
        females, males = counts["adult-female"], counts["adult-male"]
        shares = {"female": ratio(females, females + males), "male": ratio(males, females + males)}
        return pd.DataFrame(shares | {"ratio": ratio(females, males)}).dropna(subset="female")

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
        clips = self.table("ad_clips").join(self.totals[["captured", "estimate"]])
        carcasses = hatchery_carcasses(clips["ad_clipped_count"], clips["hatchery_clip_proportion"])
        share = ratio(pd.Series(carcasses), clips["captured"])
        return clips.assign(
            hatchery_carcasses=carcasses,
            hatchery_proportion=share,
            hatchery_estimate=share * clips["estimate"],
        )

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
        try:
            return fit_line(self.redds["spawned_females"], self.redds["redd_count"])
        except NoEstimateError:
            return None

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
