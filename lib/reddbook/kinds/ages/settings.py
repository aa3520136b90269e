"""The settings of an ages chapter. docs/ages.md explains each."""

from typing import Literal

from pydantic import Field, model_validator

from reddbook.inputs.source import OneOrMore
from reddbook.project import Draws, KindSettings

OLDEST = 12


class AgesSettings(KindSettings):
    escapement_from: OneOrMore[str] = Field(default=[])
    validation: Literal["own", "pool-years", "pool-rivers", "pool-all", "none"] = "own"
    known_age_fish: Literal["validation-only", "random-sample"] = "validation-only"
    tags_without_stratum: Literal["refuse", "smallest-factor"] = "refuse"
    youngest_age: int | None = Field(default=None, ge=1, le=OLDEST)
    oldest_age: int | None = Field(default=None, ge=2, le=OLDEST)
    minimum_scales: int = Field(default=20, ge=1)
    draws: Draws = 1000
    age_2_rule: Literal["nadir", "cutoff"] = "nadir"
    cutoffs_cm: dict[Literal["male", "female", "combined"], float] = Field(default={})
    nadir_between_cm: tuple[float, float] = (55, 80)
    smoothing_cm: float = Field(default=2, ge=0.5, le=10)

    @model_validator(mode="after")
    def _ranges(self) -> "AgesSettings":
        if self.youngest_age and self.oldest_age and self.youngest_age >= self.oldest_age:
            raise ValueError("'youngest_age' must be below 'oldest_age'")
        if self.nadir_between_cm[0] >= self.nadir_between_cm[1]:
            raise ValueError("'nadir_between_cm' is the shorter length and then the longer")
        if not all(20 <= length <= 130 for length in (*self.cutoffs_cm.values(), *self.nadir_between_cm)):
            raise ValueError("'cutoffs_cm' and 'nadir_between_cm' are in centimeters, from 20 to 130")
        return self

    @property
    def pools_years(self) -> bool:
        return self.validation in ("pool-years", "pool-all")

    @property
    def pools_rivers(self) -> bool:
        return self.validation in ("pool-rivers", "pool-all")

    def age_label(self, age: int) -> str:
        """ "3", or "4+" for a class that takes in older fish."""
        return f"{age}+" if age == self.oldest_age else str(age)
