"""The settings of a carcass chapter. docs/carcass.md explains each."""

from typing import Any, Literal

from pydantic import Field, field_validator

from reddbook.inputs.source import OneOrMore
from reddbook.methods.cjs import Bootstrap
from reddbook.project import Draws, KindSettings

Condition = Literal["flow", "turbidity", "visibility", "temperature"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
Estimator = Literal["cjs", "jolly-seber", "petersen", "chapman", "schaefer", "modified-schaefer", "darroch"]
LENGTH_LIMITS_CM = (20.0, 150.0)


class CarcassSettings(KindSettings):
    estimator: Estimator | None = None
    weekly_estimator: Estimator | None = None
    examined_includes_recoveries: bool = True
    weekly_limits: Literal["add-variances", "add-limits"] = "add-variances"
    draws: Draws = 1000
    bootstrap: Bootstrap = "whole-run"
    cjs_model: Literal["best", "1", "2", "3", "4", "5", "6", "7", "8", "9"] = "1"
    capture_covariates: OneOrMore[Condition] = Field(default=[])
    survival_covariates: OneOrMore[Condition] = Field(default=[])
    subsampling_applies_to: Literal["all", "untagged"] = "all"

    first_period: int = 1
    last_period: int | None = None
    period_days: float | None = Field(default=None, ge=1, le=31)
    week_starts_on: Weekday = "monday"
    season_starts_month: int = Field(default=3, ge=1, le=12)
    length_limits_cm: tuple[float, float] = LENGTH_LIMITS_CM

    jack_cutoff_cm: float | None = Field(default=None, gt=0, le=120)
    hatchery_clip_proportion: float | None = Field(default=None, gt=0, le=1)
    bank_expansion_years: OneOrMore[int] = Field(default=[])
    hatchery_regression_degree: int = Field(default=1, ge=1, le=2)
    eggs_per_female: float | None = Field(default=None, gt=0)
    partial_spawner_egg_fraction: float = Field(default=0.5, ge=0, le=1)
    flow_unit: str = "cfs"
    basin_scales: dict[str, str] = Field(default={})

    @field_validator("cjs_model", mode="before")
    @classmethod
    def _number_as_name(cls, value: Any) -> str:
        return str(value)

    @property
    def chosen_weekday(self) -> Weekday | None:
        """Without one, periods start on another day where Monday would mix up the surveys."""
        return self.week_starts_on if "week_starts_on" in self.model_fields_set else None
