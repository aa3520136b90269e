"""The settings of a recruitment chapter. docs/recruitment.md explains each."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, TypeVar, get_args

from pydantic import AfterValidator, Field

from reddbook.inputs.source import OneOrMore
from reddbook.inputs.yaml_file import Settings
from reddbook.project import Draws, KindSettings

YOUNGEST, OLDEST = 2, 8
Expansion = Literal["backward-reconstruction", "return-year"]
EXPANSIONS: tuple[Expansion, ...] = get_args(Expansion)
Item = TypeVar("Item")


def _from_youngest(values: dict[int, float]) -> dict[int, float]:
    if YOUNGEST not in values:
        raise ValueError(f"there is no value for age {YOUNGEST}")
    return dict(sorted(values.items()))


def at_ages(values: Mapping[int, Item], ages: Iterable[int]) -> list[Item]:
    """A value given for one age holds for older ones, up to the next age that has its own."""
    return [values[max(given for given in values if given <= age)] for age in ages]


Year = Annotated[int, Field(ge=1800, le=2200)]
Age = Annotated[int, Field(ge=YOUNGEST, le=OLDEST)]
AdultAge = Annotated[int, Field(gt=YOUNGEST, le=OLDEST)]
Mortalities = Annotated[dict[Age, Annotated[float, Field(ge=0, lt=1)]], AfterValidator(_from_youngest)]
Weights = Annotated[dict[Age, Annotated[float, Field(ge=0)]], AfterValidator(_from_youngest)]


class Accepted(Settings):
    """Years that are used although their surveys fail the screen."""

    river: str | None = None
    years: OneOrMore[Year]
    why: str


class Fill(Settings):
    """The river whose escapement predicts a missing or rejected year, and the years to fit."""

    river: str | None = None
    neighbor: str
    first_year: Year = 1800
    last_year: Year = 2200


class RecruitmentSettings(KindSettings):
    escapement_from: str | None = None
    ages_from: str | None = None
    first_year: Year = 1800
    minimum_surveys: int = Field(default=6, ge=0)
    minimum_recovery_rate: float = Field(default=0.1, ge=0, le=1)
    accept: OneOrMore[Accepted] = Field(default=[])
    fill: OneOrMore[Fill] = Field(default=[])
    minimum_adult_scales: int = Field(default=15, ge=1)
    rescale_shares: bool = True
    age_ratios: dict[AdultAge, Annotated[float, Field(gt=0)]] = Field(default={})
    ratio_population: str | None = None
    harvest_basis: Literal["ocean-abundance", "catch-plus-escapement"] = "ocean-abundance"
    deaths_per_landing: dict[str, Annotated[float, Field(ge=1)]] = Field(default={})
    natural_mortality: Mortalities = Field(default={2: 0.5, 3: 0.2})
    expansion: Expansion = "backward-reconstruction"
    spawner_weights: Weights = Field(default={2: 0.0, 3: 1.0})
    cohort_label: Literal["brood-year", "emergence-year"] = "brood-year"
    harvest_transform: Literal["arcsine-root", "arcsine"] = "arcsine-root"
    draws: Draws = 1000

    @property
    def label_lag(self) -> int:
        """Years from a cohort's spawning to the year that names it."""
        return 1 if self.cohort_label == "emergence-year" else 0

    @property
    def expansions(self) -> list[Expansion]:
        """Both methods, the chosen one first."""
        return [self.expansion, *(method for method in EXPANSIONS if method != self.expansion)]
