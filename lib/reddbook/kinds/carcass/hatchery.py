"""The hatchery-origin share of a season's spawners, from clips and from tag codes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reddbook.kinds.carcass.season import Season
from reddbook.methods.arrays import Floats
from reddbook.methods.spawners import bank_expanded_clips, hatchery_carcasses, sampled_shares

HATCHERY_COLUMNS = [
    *("captured", "ad_clipped_count", "bank_expanded", "cwt_recovered_count", "clipped_share"),
    *("hatchery_clip_proportion", "hatchery_carcasses", "hatchery_proportion", "hatchery_estimate"),
    *("production_factor", "tag_code_proportion", "tag_code_estimate"),
]
# A draw holds a count for each production factor, and a river can have hundreds.
_DRAWS_AT_ONCE = 1000


@dataclass(frozen=True)
class Hatchery:
    """`escapement`, and each array made from it, holds an estimate followed by its draws."""

    season: Season
    carcasses: pd.DataFrame
    escapement: Floats

    @cached_property
    def _checked(self) -> pd.DataFrame:
        rows = self.carcasses.dropna(subset="clipped")
        return rows.assign(checked=rows["count"], clipped=rows["count"] * (rows["clipped"] == "yes"))

    @cached_property
    def banks(self) -> pd.DataFrame:
        return self._checked.groupby("bank")[["checked", "clipped"]].sum()

    @cached_property
    def _factors(self) -> Floats:
        """The production factor of each clipped carcass whose tag was read."""
        if not self.season.chapter.has("tag_codes"):
            return np.empty(0)
        codes = self.season.chapter.table("tag_codes").set_index("cwt_code")["production_factor"]
        clipped = self._checked[self._checked["clipped"] > 0]
        return clipped["cwt_code"].map(codes).repeat(clipped["count"]).dropna().to_numpy(dtype=float)

    @cached_property
    def _counts(self) -> dict[str, Any]:
        """`sample` is the number of carcasses that the clipped share rests on."""
        season = self.season
        if len(given := season.table("ad_clips")):
            row = given.astype(object).iloc[0].to_dict()
            sizes = {"captured": season.captured, "sample": season.captured}
            return row | sizes | {"bank_expanded": row["bank_expanded"] is True}
        checked, clipped = self._checked["checked"].sum(), float(self._checked["clipped"].sum())
        if not checked:
            return {}
        sides, sample = self.banks[self.banks.index != "middle"], checked
        expand = season.year in season.settings.bank_expansion_years and sides["clipped"].sum() > 0
        if expand:
            clipped = bank_expanded_clips(sides["clipped"], sides["checked"], checked)
            sample = sides["clipped"].max() * checked / clipped
        rates = [*season.table("hatchery_returns")["hatchery_clip_proportion"].dropna()]
        read = (
            len(self._factors)
            if season.chapter.has("tag_codes")
            else self._checked["cwt_code"].count() or np.nan
        )
        return {
            "captured": checked,
            "sample": sample,
            "ad_clipped_count": clipped,
            "bank_expanded": bool(expand),
            "cwt_recovered_count": read,
            "hatchery_clip_proportion": rates[0]
            if rates
            else season.settings.hatchery_clip_proportion or np.nan,
        }

    @cached_property
    def _clipped_share(self) -> Floats:
        counts = self._counts
        if not counts.get("captured"):
            return np.full_like(self.escapement, np.nan)
        share = counts["ad_clipped_count"] / counts["captured"]
        sample = counts["sample"] * np.array([share, 1 - share])
        return sampled_shares(sample, self.season.settings.draws, self.season.rng("clips"))[0]

    @cached_property
    def expanded_clips(self) -> Floats:
        """The share, supposing that hatchery fish in the river were clipped at the rate of those at the hatchery."""
        return hatchery_carcasses(self._clipped_share, self._counts.get("hatchery_clip_proportion", np.nan))

    @property
    def by_clips(self) -> Floats:
        """An expansion can come to more than the whole run, but a share cannot."""
        return np.minimum(self.expanded_clips, 1)

    @property
    def by_tag_codes(self) -> Floats:
        return np.minimum(self.expanded_tags, 1)

    @cached_property
    def expanded_tags(self) -> Floats:
        """The share, supposing that the tags that were read are a fair sample of all the clipped carcasses."""
        factors, tags = np.unique(self._factors, return_counts=True)
        if not len(tags):
            return np.full_like(self.escapement, np.nan)
        rng, draws, read = self.season.rng("tag codes"), self.season.settings.draws, tags.sum()
        batches = [min(_DRAWS_AT_ONCE, draws - done) for done in range(0, draws, _DRAWS_AT_ONCE)]
        resampled = [rng.multinomial(read, tags / read, size) @ factors for size in batches]
        return self._clipped_share * (np.hstack([tags @ factors, *resampled]) / read)

    @property
    def row(self) -> dict[str, Any]:
        """HATCHERY_COLUMNS, or nothing where no carcass was checked for a clip."""
        return self._counts and self._counts | {
            "clipped_share": self._clipped_share[0],
            "hatchery_carcasses": self.by_clips[0] * self._counts["captured"],
            "hatchery_proportion": self.by_clips[0],
            "hatchery_estimate": self.by_clips[0] * self.escapement[0],
            "production_factor": self._factors.mean() if len(self._factors) else np.nan,
            "tag_code_proportion": self.by_tag_codes[0],
            "tag_code_estimate": self.by_tag_codes[0] * self.escapement[0],
        }
