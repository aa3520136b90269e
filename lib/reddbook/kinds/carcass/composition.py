"""What a season's run was made of: lengths, sexes, ages, spawning success and eggs.

A summary that the params file supplies is used as it is. One that it lacks comes from the carcass records.
Inside this module an array holds an estimate followed by its draws, so that a product carries every error.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.inputs.matching import code_key
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.hatchery import Hatchery
from reddbook.kinds.carcass.schemas import SPAWNED
from reddbook.kinds.carcass.season import Season
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import Estimate, NoEstimateError, Sampled
from reddbook.methods.length_cutoffs import nadir
from reddbook.methods.spawners import eggs_deposited, sampled_shares, share_limits

# Where a Chinook jack cut-off can lie. A deeper trough above this would part ages 3 and 4.
_TROUGH_CM = (50, 72)


class Part(NamedTuple):
    """`sampled` is whether the limits carry the sampling error of its shares."""

    name: str
    method: str
    estimate: Estimate
    sampled: bool


def tally(carcasses: pd.DataFrame, trait: str) -> pd.Series:
    return carcasses.groupby(trait)["count"].sum()


def with_mortality(counts: pd.DataFrame, level: float) -> pd.DataFrame:
    """Counts by spawning condition, with the number of `females` and the unspawned share and its limits."""
    females = counts[list(SPAWNED)].sum(axis=1).astype(float)
    unspawned = counts["unspawned"].astype(float)
    lower, upper = share_limits(unspawned, females, level)
    return counts.assign(females=females, mortality=unspawned / females, lower=lower, upper=upper)


@dataclass(frozen=True)
class Composition:
    escapement: Escapement

    @property
    def season(self) -> Season:
        return self.escapement.season

    @property
    def carcasses(self) -> pd.DataFrame:
        """The fullest records: the encounters, even where other files give the escapement."""
        return self.season.surveys.get("encounters", self.season.survey).carcasses

    @cached_property
    def _described(self) -> pd.DataFrame:
        """The source of sex and length. The survey's own carcasses are the fairer sample, if they have either."""
        own = self.season.survey.carcasses
        return own if own[["sex", "fork_length"]].notna().any(axis=None) else self.carcasses

    def summary(self, name: str) -> pd.DataFrame:
        """The season's rows of an input."""
        given = self.season.table(name)
        recipes = {
            "jack_cutoffs": self._derive_jack_cutoffs,
            "length_summaries": self._derive_length_summaries,
            "age_proportions": self._derive_age_proportions,
            "spawned_females": self._derive_spawned_females,
            "redds": self._derive_redds,
            "basin_shares": self._derive_basin_shares,
        }
        derived = recipes[name]() if given.empty and name in recipes else given
        return derived.reindex(columns=given.columns) if len(derived) else given

    @cached_property
    def jack_cutoff(self) -> tuple[float, bool]:
        """The greatest length of a jack, NaN if unknown; and whether it was read from the length frequencies."""
        given = [
            *self.season.table("jack_cutoffs")["jack_max_fork_length_cm"],
            self.season.settings.jack_cutoff_cm,
        ]
        if given[0] is not None:
            return given[0], False
        rows = self._described.dropna(subset="fork_length")
        try:
            return nadir(rows["fork_length"].repeat(rows["count"]), _TROUGH_CM), True
        except NoEstimateError:
            return np.nan, False

    @cached_property
    def lengths(self) -> pd.DataFrame:
        """A row for each measured carcass, with its `group`."""
        rows = self._described.dropna(subset="fork_length")
        rows = rows.loc[rows.index.repeat(rows["count"])]
        group = (
            rows["sex"]
            .map({"female": "adult-female", "male": "adult-male"})
            .astype("str")
            .fillna("unknown-sex")
        )
        return rows.assign(group=group.mask(rows["fork_length"] <= self.jack_cutoff[0], "jack"))

    def _derive_jack_cutoffs(self) -> pd.DataFrame:
        return pd.DataFrame({"jack_max_fork_length_cm": [self.jack_cutoff[0]]}).dropna()

    def _derive_length_summaries(self) -> pd.DataFrame:
        groups = self.lengths.groupby("group")["fork_length"]
        return groups.agg(
            measured_count="count", mean_fork_length_cm="mean", sd_fork_length_cm="std"
        ).reset_index()

    @cached_property
    def adults_by_sex(self) -> dict[str, float]:
        """Empty where the records hold one sex only, as some surveys and downloads do by design."""
        given = self.season.table("length_sample_sizes").set_index("group")["measured_count"]
        if len(given):
            counts = given.rename(lambda group: group.removeprefix("adult-"))
        else:
            rows = self._described
            counts = tally(rows[~(rows["fork_length"] <= self.jack_cutoff[0])], "sex")
        return (
            {sex: counts[sex] for sex in ("female", "male")}
            if {"female", "male"} <= set(counts.index)
            else {}
        )

    def _derive_age_proportions(self) -> pd.DataFrame:
        aged = tally(self.carcasses, "age")
        columns = {
            "age_years": aged.index.astype(int),
            "proportion": aged / aged.sum(),
            "aged_count": aged.sum(),
        }
        return pd.DataFrame(columns).reset_index(drop=True)

    @property
    def _females(self) -> pd.DataFrame:
        rows = self.carcasses
        return rows[(rows["sex"] == "female") & rows["spawned"].notna()]

    @cached_property
    def spawning(self) -> dict[str, int]:
        counts = tally(self._females, "spawned")
        return counts.reindex(list(SPAWNED), fill_value=0).to_dict() if len(counts) else {}

    @cached_property
    def weekly_spawning(self) -> pd.DataFrame:
        """Only a fresh carcass is known to have died in the period when it was found."""
        rows = self._females
        rows = rows[rows["condition"] == "fresh"] if self.graded else rows
        if rows.empty:
            return pd.DataFrame()
        counts = rows.pivot_table("count", "period", "spawned", "sum", 0).reindex(
            columns=list(SPAWNED), fill_value=0
        )
        days = self.season.surveys["encounters"].periods["first_day"]
        counts["calendar_week"] = days.dt.isocalendar()["week"].astype("Int64")
        return with_mortality(counts, self.season.estimators.level)

    @property
    def graded(self) -> bool:
        """Whether the records tell fresh carcasses from others."""
        return bool(self.carcasses["condition"].notna().any())

    @cached_property
    def _fish(self) -> Floats:
        return np.append(self.escapement.sampled.value, self.escapement.sampled.draws)

    def _shares(self, counts: list[float], purpose: str) -> Floats:
        return sampled_shares(counts, self.season.settings.draws, self.season.rng(purpose))

    @cached_property
    def hatchery(self) -> Hatchery:
        return Hatchery(self.season, self.carcasses, self._fish)

    @cached_property
    def _ages(self) -> tuple[dict[int, Floats], bool]:
        rows = self.summary("age_proportions").sort_values("age_years")
        sampled = bool(rows["aged_count"].notna().any())
        shares = np.outer(rows["proportion"], np.ones_like(self._fish))
        if sampled:
            shares[:, 1:] = self._shares(rows["proportion"] * rows["aged_count"].max(), "ages")[:, 1:]
        return dict(zip(rows["age_years"], shares, strict=True)), sampled

    @cached_property
    def _adult_share(self) -> Floats | None:
        """By age where there are ages, or else by length."""
        if ages := self._ages[0]:
            return 1 - ages.get(2, np.zeros_like(self._fish))
        if np.isnan(self.jack_cutoff[0]) or self.lengths.empty or not self.adults_by_sex:
            return None
        jacks = (self.lengths["group"] == "jack").sum()
        return self._shares([len(self.lengths) - jacks, jacks], "jacks")[0]

    @cached_property
    def small_females(self) -> int:
        """The measured females that are no longer than a jack."""
        return int(((self.lengths["group"] == "jack") & (self.lengths["sex"] == "female")).sum())

    @cached_property
    def _spawners(self) -> tuple[Floats, bool] | None:
        """Fully and partly spawned females, a row each."""
        if len(given := self.season.table("spawned_females")):
            counts = given[["fully_spawned_fish", "partially_spawned_fish"]].to_numpy(dtype=float)[0]
            return np.outer(counts, np.append(1, self._fish[1:] / self._fish[0])), False
        if not (self.spawning and self.adults_by_sex) or self.escapement.why_none:
            return None
        adults = self._fish * (1 if self._adult_share is None else self._adult_share)
        females = adults * self._shares(list(self.adults_by_sex.values()), "sexes")[0]
        if self.small_females and not self._ages[0]:
            # By length alone they pass for jacks, but they lay eggs all the same.
            small = int((self.lengths["group"] == "jack").sum())
            share = self._shares([self.small_females, small - self.small_females], "small females")[0]
            females = females + (self._fish - adults) * share
        return females * self._shares(list(self.spawning.values()), "spawning")[:2], True

    def _derive_spawned_females(self) -> pd.DataFrame:
        rows = [self._spawners[0][:, 0]] if self._spawners else []
        return pd.DataFrame(rows, columns=["fully_spawned_fish", "partially_spawned_fish"])

    def _derive_redds(self) -> pd.DataFrame:
        """A total that can be set against the escapement: one that covers every reach where carcasses were found."""
        counts = self.season.rows("reach_counts").dropna(subset="redd_count")
        wanted, covered = (
            {code_key(name) for name in rows["reach"].dropna().unique()} for rows in (self.carcasses, counts)
        )
        return pd.DataFrame(
            {"redd_count": [int(counts["redd_count"].sum())] if wanted and wanted <= covered else []}
        )

    def _derive_basin_shares(self) -> pd.DataFrame:
        totals = self.season.table("basin_totals")
        adults = self._fish[0] * (1 if self._adult_share is None else self._adult_share[0])
        return totals.assign(proportion=adults / totals["adult_fish"]).dropna(subset="proportion")

    @cached_property
    def estimates(self) -> dict[str, Part]:
        """By the name that each has in results.csv, apart from the tag-code estimate's suffix."""
        parts = self._age_parts() | self._hatchery_parts() | self._spawner_parts()
        return {key: part for key, part in parts.items() if np.isfinite(part.estimate.value)}

    def _age_parts(self) -> dict[str, Part]:
        (ages, sampled), adults = self._ages, self._adult_share
        if adults is None:
            return {}
        if not ages:
            return {
                "jacks": self._part("Jacks, by length", self._fish * (1 - adults)),
                "adults": self._part("Adults, by length", self._fish * adults),
            }
        parts = {
            f"age-{age}": self._part(f"Age {age}", self._fish * share, sampled=sampled)
            for age, share in ages.items()
        }
        return parts | {"adults": self._part("Adults", self._fish * adults, sampled=sampled)}

    def _hatchery_parts(self) -> dict[str, Part]:
        by_clips, by_codes = self._fish * self.hatchery.by_clips, self._fish * self.hatchery.by_tag_codes
        return {
            "hatchery-escapement": self._part(
                "Hatchery origin, from clips", by_clips, method="clip-expansion"
            ),
            "hatchery-escapement-by-tag-code": self._part(
                "Hatchery origin, from tag codes", by_codes, method="tag-code-expansion"
            ),
        }

    def _spawner_parts(self) -> dict[str, Part]:
        if not self._spawners:
            return {}
        (full, partial), sampled = self._spawners
        parts = {"spawned-females": self._part("Females that spawned", full + partial, sampled=sampled)}
        settings = self.season.settings
        if fecundity := settings.eggs_per_female:
            eggs = eggs_deposited(full, partial, fecundity, settings.partial_spawner_egg_fraction)
            parts["eggs"] = self._part("Eggs deposited", eggs, method="fecundity", sampled=sampled)
        return parts

    def _part(self, name: str, values: Floats, *, method: str = "", sampled: bool = True) -> Part:
        return Part(name, method or self.escapement.method, self._interval(values), sampled)

    def _interval(self, values: Floats) -> Estimate:
        found = Sampled(float(values[0]), values[1:]).estimate(self.season.estimators.level)
        # Where none was seen, the prior alone would put the lower limit above zero.
        return Estimate(found.value, float(np.minimum(found.lower, found.value)), found.upper, found.variance)
