"""A collection of otoliths, and the juvenile life that each one records."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.inputs.text import fold
from reddbook.kinds.otolith.departures import repaired_increments
from reddbook.kinds.otolith.schemas import ORIGINS
from reddbook.kinds.otolith.settings import OtolithSettings
from reddbook.methods.habitats import HATCHERY, Basin, Habitat, assign_habitats, rearing_habitats
from reddbook.methods.increments import age_at_radius, increment_widths, residence_days
from reddbook.methods.strontium import interpolate_profile, voltage_breakpoint


class Transect(NamedTuple):
    """One fish's habitat code at each whole micron."""

    radius: NDArray[np.int64]
    codes: NDArray[np.int64]


@dataclass(frozen=True)
class Collection:
    """The input rows and their settings. Everything else is derived on first use.

    `dataclasses.replace` with other settings, or another isoscape, therefore gives a sensitivity analysis.
    """

    settings: OtolithSettings
    isoscape: pd.DataFrame
    filed_spots: pd.DataFrame
    filed_increments: pd.DataFrame
    filed_breakpoints: pd.DataFrame
    hydrology: pd.DataFrame

    @cached_property
    def basin(self) -> Basin:
        ranges = self.isoscape.fillna({"sr8786_lower": -math.inf, "sr8786_upper": math.inf})
        limits = {fold(row.region): (row.sr8786_lower, row.sr8786_upper) for row in ranges.itertuples()}
        habitats = []
        for stated in self.settings.habitats:
            lower, upper = limits[fold(stated.region)]
            span = stated.rearing_span or 0
            habitats.append(
                Habitat(stated.key, stated.region, stated.role, lower=lower, upper=upper, rearing_span=span)
            )
        return Basin(habitats, self.settings.yolk_radius, self.settings.hatchery_radius)

    @property
    def natal(self) -> Habitat:
        return self.basin.habitats[self.basin.natal]

    @property
    def ocean(self) -> Habitat:
        return self.basin.habitats[self.basin.ocean]

    @cached_property
    def habitat_names(self) -> dict[str, str]:
        """By id: the hatchery, then the habitats in downstream order."""
        return {"hatchery": "Hatchery"} | {habitat.id: habitat.name for habitat in self.basin.habitats}

    @cached_property
    def life_histories(self) -> dict[str, str]:
        """The name of each type, by the id of the habitat that defines it."""
        others = {h.id: h.name for h in self.basin.habitats if h.role in ("tributary", "corridor")}
        return {self.natal.id: f"{self.natal.name} only"} | others

    @property
    def years(self) -> list[int]:
        return sorted(self.spots["year"].unique().tolist())

    @property
    def origins(self) -> list[str]:
        return [origin for origin in ORIGINS if (self.fish["origin"] == origin).any()]

    @cached_property
    def possible(self) -> pd.Series:
        """Whether each filed spot has a ratio in the physical range."""
        return self.filed_spots["sr8786"].between(self.settings.lowest_ratio, self.settings.highest_ratio)

    @cached_property
    def spots(self) -> pd.DataFrame:
        """The usable spots of the fish that have enough of them, outward from the core."""
        spots = self.filed_spots[self.possible]
        microns = spots["radius"].floordiv(1).groupby(spots["fish"])
        enough = microns.transform("nunique") >= self.settings.minimum_spots
        spots = spots[enough & (microns.transform("max") > microns.transform("min") + 1)]
        voltage = spots["voltage"].mask(spots["drop_voltage"].fillna(value=False).astype(bool))
        return spots.assign(voltage=voltage).sort_values(["fish", "radius"], kind="stable")

    @cached_property
    def breakpoints(self) -> pd.DataFrame:
        """By fish: usable `voltages`, and the break's radius as `computed`, `manual` and `used`."""
        radius, voltage = self.spots["radius"].to_numpy(), self.spots["voltage"].to_numpy()
        rows = {}
        for fish, at in self.spots.groupby("fish").indices.items():
            at = at[~np.isnan(voltage[at])]
            rows[fish] = (len(at), voltage_breakpoint(radius[at], voltage[at]))
        found = pd.DataFrame(list(rows.values()), list(rows), ["voltages", "computed"], dtype=float)
        manual = self.filed_breakpoints.set_index("fish")["radius"].reindex(found.index)
        return found.assign(manual=manual, used=manual.fillna(found["computed"]))

    @cached_property
    def transects(self) -> dict[str, Transect]:
        radius, ratio = self.spots["radius"].to_numpy(), self.spots["sr8786"].to_numpy()
        hatchery = (self.spots["origin"] == "hatchery").to_numpy()
        breaks = self.breakpoints["used"].dropna().to_dict()
        transects = {}
        for fish, at in self.spots.groupby("fish").indices.items():
            microns, profile = interpolate_profile(radius[at], ratio[at])
            codes = assign_habitats(
                microns, profile, self.basin, breaks.get(fish), hatchery=bool(hatchery[at[0]])
            )
            transects[fish] = Transect(microns, codes)
        return transects

    @cached_property
    def entry_radii(self) -> pd.DataFrame:
        """By fish and habitat id: the first micron there, or NaN."""
        radii = np.full((len(self.transects), len(self.basin.habitats)), np.nan)
        for row, (radius, codes) in zip(radii, self.transects.values(), strict=True):
            seen, first = np.unique(codes, return_index=True)
            row[seen[seen != HATCHERY]] = radius[first[seen != HATCHERY]]
        return pd.DataFrame(radii, list(self.transects), [habitat.id for habitat in self.basin.habitats])

    @cached_property
    def fish(self) -> pd.DataFrame:
        """By fish: `year`, `origin`, `life_history`, `natal_seen` and `entry_radius` (to the ocean)."""
        fish = self.spots.drop_duplicates("fish").set_index("fish")[["year", "origin"]]
        types = []
        for name, origin in fish["origin"].items():
            reared = rearing_habitats(*self.transects[name], self.basin, hatchery=origin == "hatchery")
            types.append(self.basin.habitats[reared[-1]].id if reared else self.natal.id)
        return fish.assign(
            life_history=pd.Series(types, fish.index, dtype="str"),
            natal_seen=self.entry_radii[self.natal.id].notna(),
            entry_radius=self.entry_radii[self.ocean.id],
        )

    @cached_property
    def measured_increments(self) -> pd.DataFrame:
        """Every increment of the fish with a profile: radius on the chemistry transect, and `width`."""
        rows = repaired_increments(self.filed_increments, self.settings)
        rows = rows[rows["fish"].isin(self.fish.index)]
        if self.settings.increment_radii == "apply-cosine":
            rows = rows.assign(radius=rows["radius"] * np.cos(np.radians(rows["angle"].fillna(0))))
        rows = rows.sort_values(["fish", "day", "radius"], ignore_index=True)
        day, radius, widths = rows["day"].to_numpy(), rows["radius"].to_numpy(), np.empty(len(rows))
        for at in rows.groupby("fish").indices.values():
            widths[at] = increment_widths(day[at], radius[at])
        return rows[["fish", "day", "radius"]].assign(width=widths)

    @cached_property
    def increments(self) -> pd.DataFrame:
        """The measured increments that the profile covers, with `code`, `habitat`, `year` and `origin`."""
        rows = self.measured_increments
        radius = rows["radius"].to_numpy()
        codes, covered = np.zeros(len(rows), dtype=np.int64), np.zeros(len(rows), dtype=bool)
        for fish, at in rows.groupby("fish").indices.items():
            microns, habitats = self.transects[fish]
            # The first and last spots lie just outside the profile's whole microns.
            covered[at] = (radius[at] > microns[0] - 2) & (radius[at] < microns[-1] + 1)
            codes[at] = habitats.take(np.ceil(radius[at] - 0.5).astype(int) - microns[0], mode="clip")
        ids = np.array([*(habitat.id for habitat in self.basin.habitats), "hatchery"])
        rows = rows.assign(code=codes, habitat=ids[codes])[covered]
        return rows.join(self.fish[["year", "origin"]], on="fish").reset_index(drop=True)

    @cached_property
    def aged(self) -> pd.DataFrame:
        """By fish with increments: `year`, `origin`, `last_day`, `release_unseen`, `entry_age`, `extrapolated`."""
        rows = self.increments
        day, radius, width, codes = (rows[name].to_numpy() for name in ("day", "radius", "width", "code"))
        found, rule = {}, self.settings.entry_age
        for fish, at in rows.groupby("fish").indices.items():
            entry = self.fish.at[fish, "entry_radius"]
            counted = day[at[-1]] >= self.settings.minimum_days_counted and not np.isnan(entry)
            age = age_at_radius(day[at], radius[at], width[at], entry, rule) if counted else np.nan
            unseen = self.fish.at[fish, "origin"] == "hatchery" and self.basin.natal not in codes[at]
            found[fish] = (day[at[-1]], unseen, age, not np.isnan(age) and entry > radius[at].max())
        types = {"last_day": int, "release_unseen": bool, "entry_age": float, "extrapolated": bool}
        ages = pd.DataFrame(list(found.values()), list(found), list(types)).astype(types)
        return self.fish.loc[list(found), ["year", "origin"]].join(ages)

    @cached_property
    def residence(self) -> pd.DataFrame:
        """`fish`, `habitat`, `days`, `year` and `origin`: a row for each stay in fresh water."""
        day, codes = self.increments["day"].to_numpy(), self.increments["code"].to_numpy()
        stays = []
        for fish, at in self.increments.groupby("fish").indices.items():
            for code, days in residence_days(day[at], codes[at], self.basin, self.settings.residence).items():
                habitat = None if code == HATCHERY else self.basin.habitats[code]
                # With no natal water between them, a corridor cannot be told from the hatchery.
                confounded = habitat is None or habitat.role == "corridor"
                if not (confounded and self.aged.at[fish, "release_unseen"]):
                    stays.append((fish, habitat.id if habitat else "hatchery", days))
        types = {"fish": "str", "days": float}
        frame = pd.DataFrame(stays, columns=["fish", "habitat", "days"]).astype(types)
        return frame.join(self.fish[["year", "origin"]], on="fish")
