"""The settings of an otolith chapter. docs/otolith.md explains each."""

from typing import Literal

from pydantic import Field, field_validator, model_validator

from reddbook.inputs.text import fold
from reddbook.inputs.yaml_file import Settings
from reddbook.methods.anova import SumsOfSquares
from reddbook.methods.habitats import Role
from reddbook.methods.increments import AgeRule, Residence
from reddbook.paths import slug
from reddbook.project import KindSettings

# Ids that the tables use for something else.
_RESERVED = ("hatchery", "non-natal", "fish", "year", "origin", "all")


class HabitatSettings(Settings):
    """`region` is its name in the isoscape, and in the book."""

    region: str
    role: Role
    id: str | None = Field(default=None, pattern=r"^[a-z][a-z0-9]*(-[a-z0-9]+)*$")
    rearing_span: float | None = Field(default=None, ge=0)

    @property
    def key(self) -> str:
        return self.id or slug(self.region)

    @model_validator(mode="after")
    def _span_suits_role(self) -> "HabitatSettings":
        if self.role == "corridor" and self.rearing_span is None:
            raise ValueError("every fish crosses a corridor, so give it a 'rearing_span' in microns")
        if self.role in ("natal", "ocean") and self.rearing_span is not None:
            raise ValueError("only a tributary or a corridor has a 'rearing_span'")
        if self.key in _RESERVED:
            raise ValueError(f"'{self.key}' is reserved; give this habitat another 'id'")
        return self


class GrowthSettings(Settings):
    first_day: int = Field(default=2, ge=0)
    maximum_width: float = Field(default=7, gt=0)
    maximum_radius: float = Field(default=850, gt=0)
    life_history: Literal["profile", "increments-upstream-first"] = "profile"


class OtolithSettings(KindSettings):
    habitats: list[HabitatSettings] = Field(min_length=2)
    yolk_radius: float = Field(default=200, ge=0)
    hatchery_radius: float = Field(default=350, ge=0)
    lowest_ratio: float = Field(default=0.7, gt=0)
    highest_ratio: float = Field(default=0.8, lt=1)
    minimum_spots: int = Field(default=8, ge=2)
    minimum_fish_in_year: int = Field(default=10, ge=1)
    increment_radii: Literal["as-filed", "apply-cosine", "undo-second-cosine"] = "as-filed"
    residence: Residence = "count"
    entry_age: AgeRule = "nearest"
    minimum_days_counted: int = Field(default=150, ge=0)
    sums_of_squares: SumsOfSquares = "adjusted"
    growth: GrowthSettings = GrowthSettings()
    hydrology_notes: list[str] = Field(default=[])

    @field_validator("habitats")
    @classmethod
    def _a_way_to_the_sea(cls, habitats: list[HabitatSettings]) -> list[HabitatSettings]:
        roles = [habitat.role for habitat in habitats]
        if roles.count("natal") != 1:
            raise ValueError("exactly one habitat must have the role 'natal'")
        if roles.count("ocean") != 1 or roles[-1] != "ocean":
            raise ValueError("the last habitat, and no other, must have the role 'ocean'")
        if "corridor" in roles[: roles.index("natal")]:
            raise ValueError("a corridor lies downstream of the natal habitat, so list it later")
        if min(len({h.key for h in habitats}), len({fold(h.region) for h in habitats})) < len(habitats):
            raise ValueError("two habitats have the same region or id")
        return habitats
