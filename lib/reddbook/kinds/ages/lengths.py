"""The share of age-2 fish from fork lengths, by yearly nadirs or by fixed cut-offs."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.kinds.ages.populations import Season
from reddbook.kinds.ages.scales import has_known_age, in_random_sample, was_read
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.length_cutoffs import crossing, nadir
from reddbook.project import Chapter, Stock

SEXES = ("male", "female", "combined")
# What a nadir can rest on.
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
    stock: Stock = field(default_factory=Stock)  # its run and species

    @property
    def rivers(self) -> list[str]:
        return self.measured["river"].drop_duplicates().tolist()

    @property
    def years(self) -> list[int]:
        return sorted(map(int, self.measured["year"].unique()))

    def _crossing(self, aged: pd.DataFrame, *, by_frequency: bool) -> float:
        young = aged.loc[aged["age"] <= 2, "fork_length"]
        # A nadir parts age 2 from every older fish, and a cut-off from age 3 alone.
        older = aged["age"] >= 3 if by_frequency else aged["age"] == 3
        old = aged.loc[older, "fork_length"]
        with suppress(NoEstimateError):
            if min(len(young), len(old)) >= self.settings.minimum_scales:
                return crossing(young, old, self.settings.smoothing_cm, by_frequency)
        return np.nan

    @cached_property
    def cutoffs(self) -> dict[str, float]:
        """For each sex, over all years and rivers; NaN where too few fish were aged."""
        stated = {str(sex): length for sex, length in self.settings.cutoffs_cm.items()}
        return {
            sex: stated.get(sex) or self._crossing(of_sex(self.aged, sex), by_frequency=False)
            for sex in SEXES
        }

    def _own_nadir(self, year: int, sex: str) -> tuple[float, str]:
        length = self._crossing(of_sex(self.aged[self.aged["year"] == year], sex), by_frequency=True)
        if np.isfinite(length):
            return length, AGED
        lengths = of_sex(self.measured[self.measured["year"] == year], sex)["fork_length"]
        with suppress(NoEstimateError):
            return nadir(lengths, self.settings.nadir_between_cm, self.settings.smoothing_cm), TROUGH
        return np.nan, ""

    def _nadirs_of_sex(self, sex: str) -> dict[int, tuple[float, str]]:
        """A year with no nadir of its own takes the mean of the others, or failing that the cut-off."""
        own = {year: self._own_nadir(year, sex) for year in self.years}
        if found := [length for length, basis in own.values() if basis]:
            stand_in = float(np.floor(np.mean(found) + 0.5)), OTHER_YEARS
        elif np.isfinite(self.cutoffs[sex]):
            stand_in = self.cutoffs[sex], CUTOFF
        else:
            return own
        return {year: (length, basis) if basis else stand_in for year, (length, basis) in own.items()}

    @cached_property
    def nadirs(self) -> pd.DataFrame:
        """By (year, sex): the nadir's `length` and its `basis`, from all rivers together."""
        by_sex = {sex: self._nadirs_of_sex(sex) for sex in SEXES}
        index = pd.MultiIndex.from_product([self.years, SEXES])
        return pd.DataFrame([by_sex[sex][year] for year, sex in index], index, ["length", "basis"])

    @property
    def can_judge(self) -> bool:
        """Whether any measured fish has a nadir or a cut-off. A cut-off stands in where there is no nadir."""
        return bool(self.nadirs["length"].notna().any())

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


def _age_2_in_scales(counts: pd.DataFrame, sample: pd.DataFrame) -> pd.Series:
    """Each year's share, from rows of `scale_reads` and from single fish with their `age`."""
    single = sample[was_read(sample)].rename(columns={"age": "read_age_years"}).assign(fish_count=1)
    reads = pd.concat([counts, single], ignore_index=True)[["year", "read_age_years", "fish_count"]].astype(
        int
    )
    young = reads["fish_count"].where(reads["read_age_years"] <= 2, 0).groupby(reads["year"]).sum()
    return (young / reads.groupby("year")["fish_count"].sum()).astype(float).dropna()


def load_lengths(chapter: Chapter, run: str | None, through: int | None = None) -> Lengths:
    """`through` is the last year to use."""

    def table(name: str) -> pd.DataFrame:
        # The shares are tabled by river, even in a chapter that names none.
        rows = chapter.table(name, run=run).fillna({"river": "The river"})
        return rows[rows["year"] <= through] if through else rows

    scales = table("scales")
    read_age = scales["read_age"].where(was_read(scales))
    scales = scales.assign(age=scales["known_age"].where(has_known_age(scales), read_age).astype(float))
    sample = scales[in_random_sample(scales)]
    measured = table("lengths") if chapter.has("lengths") else sample
    measured = measured.loc[measured.index.repeat(measured["fish_count"].fillna(1))].reset_index(drop=True)
    return Lengths(
        settings=chapter.settings(AgesSettings),
        measured=measured.dropna(subset="fork_length")[["river", "year", "sex", "fork_length"]],
        aged=scales.dropna(subset=["fork_length", "age"])[["river", "year", "sex", "fork_length", "age"]],
        scale_share=_age_2_in_scales(table("scale_reads"), sample),
        separate=chapter.has("lengths"),
        stock=Stock(run=run, species=chapter.species),
    )


def age_2_share(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """A season's share of age-2 fish by `age_2_rule`. The draws resample the fish, not the dividing length."""
    lengths = load_lengths(chapter, run)
    if year not in lengths.years:
        return None
    fish = lengths.age_2(lengths.settings.age_2_rule)
    rivers = [name for name in lengths.rivers if Stock(name).is_in(river)]
    young = fish.loc[fish["river"].isin(rivers) & (fish["year"] == year), "age_2"]
    if young.empty or young.isna().any():
        return None
    rng = chapter.rng("age-2-by-length", *Season(river, run, year).key)
    share = float(young.mean())
    return Sampled(share, rng.binomial(len(young), share, lengths.settings.draws) / len(young))
