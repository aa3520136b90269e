"""The settings of a forecast chapter. docs/forecast.md explains each."""

from dataclasses import fields
from typing import Literal

from pydantic import Field, model_validator

from reddbook.inputs.yaml_file import Settings
from reddbook.kinds.forecast.schemas import OLDEST_AGE, PARAMETERS
from reddbook.methods.control_rule import ControlRule
from reddbook.methods.sibling import DRAWS, FEWEST_YEARS
from reddbook.methods.simulators.operating_model import Design, Scenario
from reddbook.paths import slug
from reddbook.project import Draws, KindSettings
from reddbook.project.settings import Level

StandardScenario = Literal["baseline", "nomat", "varmat", "highmat", "vars1"]
STANDARD_SCENARIOS = {
    "Baseline": Scenario(),
    "NoMat": Scenario(maturation_sd_scale=0),
    "VarMat": Scenario(maturation_sd_scale=2),
    "HighMat": Scenario(maturation_trend=0.005),
    "VarS1": Scenario(recruitment_sd_scale=2),
}
# The main reading of the conventions, in the exhibits that compare it with others.
AS_REPORTED = "As reported here"
# A year of one age in one simulation takes about 50 bytes, and there are at most eight ages.
_MOST_SIMULATED_YEARS = 1_000_000


class RuleSettings(Settings):
    msy_spawners: float = Field(gt=0)
    minimum_stock_size: float = Field(gt=0)
    maximum_rate: float = Field(gt=0, lt=1)
    de_minimis_rate: float = ControlRule.de_minimis_rate
    low_rate: float = ControlRule.low_rate

    @model_validator(mode="after")
    def _in_order(self) -> "RuleSettings":
        self.rule()
        return self

    def rule(self) -> ControlRule:
        return ControlRule(**self.model_dump())


class ScenarioSettings(Settings):
    maturation_sd_scale: float = Field(default=1, ge=0)
    maturation_trend: float = Field(default=0, ge=-0.1, le=0.1)
    recruitment_sd_scale: float = Field(default=1, ge=0, le=100)
    recruitment_scale: float = Field(default=1, ge=0, le=100)
    release_scale: float = Field(default=1, ge=0, le=100)


class Reading(Settings):
    """The conventions on which a published description of the model is silent."""

    initial_parents: float | None = Field(default=None, gt=0)
    parent_ages: Literal["all", "adults"] = Design.parent_ages
    hatchery_share_in_rivers: float = Field(default=Design.hatchery_share_in_rivers, ge=0, le=1)
    fixed_parents: float | None = Field(default=None, gt=0)
    rate_applies_to: Literal["potential-escapement", "ocean-abundance"] = Design.rate_applies_to
    fishing_set_by: Literal["true-abundance", "aggregate", "age-specific"] = Design.fishing_set_by


class RateSettings(Settings):
    """A row of the `vital_rates` table, written in the params file."""

    parameter: str
    origin: Literal["hatchery", "natural", "both"] = "both"
    age: int | None = Field(default=None, ge=1, le=OLDEST_AGE)
    distribution: Literal["fixed", "beta", "gamma"] | None = None
    value: float | None = Field(default=None, ge=0)
    mean: float | None = Field(default=None, ge=0)
    sd: float | None = Field(default=None, ge=0)
    shape1: float | None = None
    shape2: float | None = None
    shape: float | None = None
    rate: float | None = None
    basis: str | None = None

    @model_validator(mode="after")
    def _known(self) -> "RateSettings":
        if self.parameter not in PARAMETERS:
            raise ValueError(f"the parameter '{self.parameter}' is not one of {', '.join(PARAMETERS)}")
        return self


class SimulationSettings(Reading):
    simulations: int = Field(default=Design.simulations, ge=20)
    years: int = Field(default=Design.years, le=100)
    warm_up_years: int = Field(default=Design.warm_up_years, ge=2)
    training_years: int = Field(default=Design.training_years, ge=FEWEST_YEARS)
    whole_fish: bool = Design.whole_fish
    range_share: Level | None = None
    standard_scenarios: list[StandardScenario] = Field(
        default=["baseline", "nomat", "varmat", "highmat", "vars1"]
    )
    scenarios: dict[str, ScenarioSettings] = Field(default={}, max_length=10)
    readings: dict[str, Reading] = Field(default={}, max_length=12)

    @model_validator(mode="after")
    def _possible(self) -> "SimulationSettings":
        if self.years < (fewest := self.warm_up_years + self.training_years + 3):
            raise ValueError(f"years must be at least {fewest}, to leave three after warm-up and training")
        if self.simulations * self.years > _MOST_SIMULATED_YEARS:
            raise ValueError(f"simulations times years must not pass {_MOST_SIMULATED_YEARS:,}")
        if not self.standard_scenarios and not self.scenarios:
            raise ValueError("there must be at least one scenario")
        # Scenarios become the columns of tables that also have these two.
        columns = ["reading", "potential", *self.standard_scenarios, *self.scenarios]
        for names in (columns, [AS_REPORTED, *self.readings]):
            ids = [slug(name) for name in names]
            if repeated := [name for name in names if ids.count(slug(name)) > 1]:
                raise ValueError(f"the name '{repeated[-1]}' is already in use")
        return self

    def all_scenarios(self) -> dict[str, Scenario]:
        standard = {
            name: each for name, each in STANDARD_SCENARIOS.items() if name.lower() in self.standard_scenarios
        }
        return standard | {name: Scenario(**each.model_dump()) for name, each in self.scenarios.items()}

    def design(self, reading: Reading | None = None) -> Design:
        """The experiment, with whatever another `reading` sets in place of the main one."""
        own = {field.name: getattr(self, field.name) for field in fields(Design)}
        return Design(**own | (reading.model_dump(exclude_unset=True) if reading else {}))


class ForecastSettings(KindSettings):
    returns_from: str | None = None
    abundance_unit: float = Field(default=1, gt=0)
    jack_age: int = Field(default=2, ge=1, lt=OLDEST_AGE)
    oldest_age: int | None = Field(default=None, ge=2, le=OLDEST_AGE)
    model: Literal["aggregate", "age-specific"] = "aggregate"
    autocorrelation: bool = True
    point_forecast: Literal["median", "mean"] = "median"
    draws: Draws = DRAWS
    minimum_years: int = Field(default=10, ge=FEWEST_YEARS)
    zero_counts: Literal["stop", "leave-out", "count-as-one"] = "stop"
    control_rule: RuleSettings | None = None
    vital_rates: list[RateSettings] = Field(default=[])
    vital_rates_from: str | None = None
    fit: Literal["moments", "likelihood"] = "moments"
    simulation: SimulationSettings = SimulationSettings()

    @model_validator(mode="after")
    def _ages_in_order(self) -> "ForecastSettings":
        if self.oldest_age and self.oldest_age <= self.jack_age:
            raise ValueError("oldest_age must be above jack_age")
        return self

    @property
    def rule(self) -> ControlRule | None:
        return self.control_rule.rule() if self.control_rule else None
