"""The share of age-2 fish from fork lengths, by yearly nadirs or by fixed cut-offs."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.ages.populations import Season
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.length_cutoffs import crossing, nadir
from reddbook.project import Chapter

SEXES = {"male": "Males", "female": "Females", "combined": "Both sexes"}
AGED, TROUGH, OTHER_YEARS, CUTOFF = "aged fish", "trough", "other years", "cut-off"


def of_sex(fish: pd.DataFrame, sex: str) -> pd.DataFrame:
    return fish if sex == "combined" else fish[fish["sex"] == sex]


@dataclass(frozen=True)
class Lengths:
    """One run in every river. `measured` has river, year, sex and fork_length; `aged` has an age as well.

    `scale_share` is the share of age 2 in each year's scales, uncorrected. `separate` is False when the
    measured fish are the scale samples themselves.
    """

    settings: AgesSettings
    measured: pd.DataFrame
    aged: pd.DataFrame
    scale_share: pd.Series
    separate: bool

    @property
    def rivers(self) -> list[str]:
        return self.measured["river"].drop_duplicates().tolist()

    @property
    def years(self) -> list[int]:
        return sorted(map(int, self.measured["year"].unique()))

    def _crossing(self, aged: pd.DataFrame, by_frequency: bool) -> float:
        young = aged.loc[aged["age"] <= 2, "fork_length"]
        old = aged.loc[aged["age"] >= 3 if by_frequency else aged["age"] == 3, "fork_length"]
        with suppress(NoEstimateError):
            if min(len(young), len(old)) >= self.settings.minimum_scales:
                return crossing(young, old, self.settings.smoothing_cm, by_frequency)
        return np.nan

    @cached_property
    def cutoffs(self) -> dict[str, float]:
        """For each sex, over all years and rivers; NaN where too few fish were aged."""
        stated = {str(sex): length for sex, length in self.settings.cutoffs_cm.items()}
        return {sex: stated.get(sex) or self._crossing(of_sex(self.aged, sex), False) for sex in SEXES}

    def _own_nadir(self, year: int, sex: str) -> tuple[float, str]:
        length = self._crossing(of_sex(self.aged[self.aged["year"] == year], sex), True)
        if np.isfinite(length):
            return length, AGED
        lengths = of_sex(self.measured[self.measured["year"] == year], sex)["fork_length"]
        with suppress(NoEstimateError):
            return nadir(lengths, self.settings.nadir_between_cm, self.settings.smoothing_cm), TROUGH
        return np.nan, ""

    @cached_property
    def nadirs(self) -> pd.DataFrame:
        """By (year, sex): the nadir's `length` and its `basis`, from all rivers together."""
        found = {(year, sex): self._own_nadir(year, sex) for year in self.years for sex in SEXES}
        for sex in SEXES:
            own = [found[year, sex][0] for year in self.years if found[year, sex][1]]
            stand_in = (
                (float(np.floor(np.mean(own) + 0.5)), OTHER_YEARS) if own else (self.cutoffs[sex], CUTOFF)
            )
            if np.isfinite(stand_in[0]):
                found |= {(year, sex): stand_in for year in self.years if not found[year, sex][1]}
        return pd.DataFrame(list(found.values()), pd.MultiIndex.from_tuples(found), ["length", "basis"])

    def age_2(self, rule: str, sex: str = "combined") -> pd.DataFrame:
        """The measured fish of a sex, with `age_2` as 1 or 0; NaN where there is no length to judge by.

        Nadirs judge each fish by its own sex. Cut-offs judge both sexes together by the combined one.
        """
        fish = of_sex(self.measured, sex)
        limit = pd.Series(self.cutoffs[sex], fish.index)
        if rule == "nadir":
            sexes = fish["sex"].where(fish["sex"].isin(SEXES), "combined")
            at = pd.MultiIndex.from_arrays([fish["year"], sexes])
            limit = pd.Series(self.nadirs["length"].reindex(at).to_numpy(), fish.index)
        return fish.assign(age_2=(fish["fork_length"] <= limit).astype(float).where(limit.notna()))

    def shares(self, rule: str, sex: str = "combined", pooled: bool = False) -> pd.DataFrame:
        """The share of age 2, with a row for each year and a column for each river, or one named `all`."""
        fish = self.age_2(rule, sex)
        fish = fish.assign(river="all") if pooled else fish
        # Leaving out a sex that cannot be judged would bias the rest, so the share is then unknown.
        shares = fish.groupby(["year", "river"])["age_2"].mean(skipna=False).unstack()
        return shares.reindex(index=self.years, columns=["all"] if pooled else self.rivers)


def load_lengths(chapter: Chapter, run: str | None, through: int | None = None) -> Lengths:
    """`through` is the last year to use."""

    def table(name: str) -> pd.DataFrame:
        rows = chapter.table(name, run=run)
        rows = rows.assign(river=rows["river"].fillna(chapter.river or "The river"))
        return rows[rows["year"] <= through] if through else rows

    scales = table("scales")
    known, read = (scales[column].astype(float).replace(0, np.nan) for column in ("known_age", "read_age"))
    scales = scales.assign(age=known.fillna(read))
    sampled = scales[~scales["supplemental"].fillna(False)]
    measured = table("lengths") if chapter.has("lengths") else sampled
    measured = measured.loc[measured.index.repeat(measured["fish_count"].fillna(1))].reset_index(drop=True)
    single = (
        sampled[sampled["read_age"].fillna(0) > 0]
        .rename(columns={"age": "read_age_years"})
        .assign(fish_count=1)
    )
    reads = pd.concat([table("scale_reads"), single])[["year", "read_age_years", "fish_count"]].astype(int)
    reads = reads.reset_index(drop=True)
    young = reads["fish_count"].where(reads["read_age_years"] <= 2, 0).groupby(reads["year"]).sum()
    share = (young / reads.groupby("year")["fish_count"].sum()).astype(float)
    return Lengths(
        chapter.settings(AgesSettings),
        measured.dropna(subset="fork_length")[["river", "year", "sex", "fork_length"]],
        scales.dropna(subset=["fork_length", "age"])[["river", "year", "sex", "fork_length", "age"]],
        share.dropna(),
        chapter.has("lengths"),
    )


def age_2_share(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """A season's share of age-2 fish by `age_2_rule`. The draws resample the fish, not the dividing length."""
    lengths = load_lengths(chapter, run)
    if year not in lengths.years:
        return None
    fish = lengths.age_2(lengths.settings.age_2_rule)
    here = (fish["river"].map(fold) == fold(river)) if river else True
    young = fish.loc[here & (fish["year"] == year), "age_2"]
    if young.empty or young.isna().any():
        return None
    rng = chapter.rng("age-2-by-length", *Season(river, run, year).folded)
    share = float(young.mean())
    return Sampled(share, rng.binomial(len(young), share, lengths.settings.draws) / len(young))
