"""The settings of a carcass chapter. docs/carcass.md explains each."""

from statistics import NormalDist
from typing import Literal

from pydantic import Field

from reddbook.inputs.yaml_file import Settings
from reddbook.methods.estimate import Z_95


class CarcassSettings(Settings):
    examined_includes_recoveries: bool = True
    weekly_limits: Literal["add-variances", "add-limits"] = "add-variances"
    normal_quantile: float = Field(default=Z_95, gt=0, le=4)
    draws: int = Field(default=1000, ge=100, le=100_000)
    eggs_per_female: float | None = Field(default=None, gt=0)
    partial_spawner_egg_fraction: float = Field(default=0.5, ge=0, le=1)
    basin_scales: dict[str, str] = Field(default={})

    @property
    def confidence(self) -> str:
        """The level of the limits, such as "95%"."""
        return f"{200 * NormalDist().cdf(self.normal_quantile) - 100:.3g}%"
