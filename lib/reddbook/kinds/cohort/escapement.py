"""The counts and scales from which natural-origin spawners are estimated, grouped into strata."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.inputs.text import fold
from reddbook.kinds.cohort.fishing import folded
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.methods.arrays import Floats
from reddbook.project import Chapter

COMBINED = "combined"
SEXES = ("females", "males")
COUNTS = {"spawning-ground": "river_escapement", "hatchery": "hatchery_escapement"}


@dataclass(frozen=True)
class Stratum:
    """Sites whose counts, tags and scales are added together. With no `sites` it holds them all.

    `counts[fate]` is by run year, `reads[sex]` by run year and read age, `validation` by read and known age.
    `matrix` says whose known-age scales those are: "own", "pooled", or "none" for no correction.
    """

    tributary: str
    sites: tuple[str, ...]
    counts: dict[str, Floats]
    reads: dict[str, Floats]
    validation: Floats
    matrix: str

    @property
    def fish(self) -> Floats:
        return np.sum(list(self.counts.values()), axis=0)

    @property
    def sampled(self) -> NDArray[np.bool_]:
        """The years with scales and a count. A hatchery's intake does not make up for its river's."""
        river = self.counts["spawning-ground"]
        return self.reads[COMBINED].any(axis=1) & ((river if river.any() else self.fish) > 0)


@dataclass(frozen=True)
class Escapement:
    """`parents` are all the river spawners of each year. `unshared` lists counts that had to be left out."""

    years: range
    ages: range
    strata: list[Stratum]
    parents: pd.Series
    unshared: pd.DataFrame

    @property
    def tributaries(self) -> list[str]:
        return list(dict.fromkeys(stratum.tributary for stratum in self.strata))

    def sampled_years(self, tributary: str | None = None) -> list[int]:
        """The run years with scales and a count: anywhere, or in every stratum of one tributary."""
        if tributary is None:
            sampled = np.any([stratum.sampled for stratum in self.strata], axis=0)
        else:
            sampled = np.all([s.sampled for s in self.strata if s.tributary == tributary], axis=0)
        return [year for year, has in zip(self.years, sampled, strict=True) if has]


def at_sites(rows: pd.DataFrame, sites: Collection[str]) -> pd.DataFrame:
    return rows[folded(rows["site"]).isin(map(fold, sites))] if sites else rows


def crossed(rows: pd.DataFrame, **axes: range) -> Floats:
    """How many rows have each combination of values."""
    edges = [np.arange(axis.start, axis.stop + 1) - 0.5 for axis in axes.values()]
    return np.histogramdd(rows[list(axes)].to_numpy(dtype=float), edges)[0]


def groupings(chapter: Chapter) -> list[tuple[str, tuple[str, ...]]]:
    """Each stratum's tributary and sites: as the settings say, or else a site each."""
    if named := chapter.settings(CohortSettings).natural.tributaries:
        return [(name, tuple(sites)) for name, strata in named.items() for sites in strata]
    sites = pd.concat([chapter.table(name)["site"] for name in COUNTS.values()]).dropna()
    return [(site, (site,)) for site in sites[~folded(sites).duplicated()]] or [("", ())]


def _cut_to_natural_shares(chapter: Chapter, river: pd.DataFrame) -> pd.Series:
    """The river counts, with those of `share_only_sites` cut to their natural-origin share; blank if it is unknown."""
    shares = chapter.table("natural_shares")
    shares = shares.set_index([shares["year"], folded(shares["site"])])["natural_share"]
    sites = folded(river["site"])
    share = shares.reindex(zip(river["year"], sites, strict=True)).to_numpy()
    is_cut = sites.isin(map(fold, chapter.settings(CohortSettings).natural.share_only_sites))
    return river["fish"] * np.where(is_cut, share, 1.0)


def _validation(scales: pd.DataFrame, sites: Collection[str], ages: range) -> tuple[str, Floats]:
    """The first matrix that has scales of every known age: the sites' own, that of all sites, or no correction."""
    for name, rows in (("own", at_sites(scales, sites)), ("pooled", scales)):
        matrix = crossed(rows, read_age=ages, known_age=ages)
        if matrix.any(axis=0).all():
            return name, matrix
    return "none", np.eye(len(ages))


def _yearly(counts: pd.DataFrame, years: range) -> Floats:
    return counts.groupby("year")["fish"].sum().reindex(years, fill_value=0).to_numpy()


def load_escapement(chapter: Chapter) -> Escapement | None:
    """None when the chapter has no scales of untagged fish from a year with a count."""
    ages = chapter.settings(CohortSettings).scale_ages
    scales = chapter.table("scales").fillna({"read_age": 0, "known_age": 0, "supplement": False})
    scales = scales[scales["read_age"].isin(ages)]
    untagged = scales[scales["tag_code"].isna() & (scales["known_age"] == 0) & ~scales["supplement"]]
    counts = {fate: chapter.table(name) for fate, name in COUNTS.items()}
    river = counts["spawning-ground"]
    counted = untagged.loc[untagged["year"].isin(river["year"]), "year"]
    if counted.empty:
        return None
    years = range(counted.min(), counted.max() + 1)
    cut = _cut_to_natural_shares(chapter, river)
    counts["spawning-ground"] = river.assign(fish=cut.fillna(0))

    strata = []
    for tributary, sites in groupings(chapter):
        sample = at_sites(untagged, sites)
        by_sex = {COMBINED: sample} | {sex: sample[sample["sex"] == sex] for sex in SEXES}
        matrix, validation = _validation(scales, sites, ages)
        stratum = Stratum(
            tributary=tributary,
            sites=sites,
            counts={fate: _yearly(at_sites(rows, sites), years) for fate, rows in counts.items()},
            reads={sex: crossed(rows, year=years, read_age=ages) for sex, rows in by_sex.items()},
            validation=validation,
            matrix=matrix,
        )
        strata.append(stratum)
    all_sites = [site for stratum in strata for site in stratum.sites]
    return Escapement(
        years=years,
        ages=ages,
        strata=strata,
        parents=at_sites(river, all_sites).groupby("year")["fish"].sum(),
        unshared=river[cut.isna() & river["year"].isin(years)],
    )
