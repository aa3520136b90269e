"""The settings of a cohort chapter. docs/cohort.md explains each."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, model_validator

from reddbook.inputs.source import OneOrMore
from reddbook.inputs.yaml_file import Settings
from reddbook.methods.cohorts import Calendar, Event
from reddbook.methods.tag_expansion import TOTAL_LENGTH_INTERCEPT_MM, TOTAL_LENGTH_SLOPE
from reddbook.project import Draws, KindSettings

Gear = Literal["commercial", "sport", "net"]
Fate = Literal["river-harvest", "hatchery", "spawning-ground"]
Slip = Literal[
    "freshwater-tags-not-resampled",
    "one-river-harvest-draw",
    "pooled-weights-in-cohort-rates",
    "unsexed-fish-dropped",
    "hatchery-spawners-not-resampled",
    "unsampled-sites-empty",
    "natural-fish-mature-last",
    "undefined-maturation-as-one",
    "incomplete-broods-averaged",
    "age-table-pools-sexes",
    "river-harvest-as-spawners",
    "reduction-without-oldest",
]
OLDEST = 9
# One RMIS code for each fate. A table of regulations may give these rows for every code of their gear.
MAIN_FISHERIES: dict[int, Gear | Fate] = {
    10: "commercial",
    40: "sport",
    46: "river-harvest",
    50: "hatchery",
    54: "spawning-ground",
}
# A code that may be at sea or in a river, such as coastal gillnet or estuary sport, is for the author to place.
_FISHERIES: dict[int, Gear | Fate] = {
    **dict.fromkeys(range(10, 20), "commercial"),
    **dict.fromkeys(range(40, 44), "sport"),
    **dict.fromkeys((20, 23, 25), "net"),
    **dict.fromkeys((21, 24, 27, 44, 47), "river-harvest"),
    **MAIN_FISHERIES,
}


def _ordered(years: tuple[int, int]) -> tuple[int, int]:
    if not 1900 <= years[0] <= years[1] <= 2200:
        raise ValueError("give the first year and then the last, as [2002, 2015]")
    return years


def span(years: tuple[int, int]) -> range:
    """Every year of a setting such as [2002, 2015]."""
    return range(years[0], years[1] + 1)


Years = Annotated[tuple[int, int], AfterValidator(_ordered)]
Month = Annotated[int, Field(ge=1, le=12)]
Age = Annotated[int, Field(ge=1, le=OLDEST)]
Share = Annotated[float, Field(ge=0, le=1)]


class CalendarSettings(Settings):
    birthday_month: Month
    maturation_month: Month
    order: tuple[Event, ...] = ("fishing", "death", "maturation")
    youngest_age: Age = 2
    oldest_age: Age = 5
    natural_mortality: dict[Age, Annotated[float, Field(ge=0, lt=1)]] = Field(default={2: 0.5, 3: 0.2})

    @model_validator(mode="after")
    def _consistent(self) -> "CalendarSettings":
        if sorted(self.order) != ["death", "fishing", "maturation"]:
            raise ValueError("'order' lists fishing, death and maturation, once each")
        if self.oldest_age <= self.youngest_age:
            raise ValueError("'oldest_age' must be above 'youngest_age'")
        if min(self.natural_mortality, default=OLDEST) > self.youngest_age:
            raise ValueError(f"'natural_mortality' needs a rate for age {self.youngest_age}")
        return self

    def build(self) -> Calendar:
        return Calendar(**self.model_dump())


class OceanSettings(Settings):
    drop_off_mortality: Share = 0.05
    release_mortality: dict[Gear, Share] = Field(default={})
    least_legal_share: float = Field(default=0.01, gt=0, le=1)
    undersized_fish: Literal["expand", "count-as-legal"] = "expand"
    size_table_ages: Literal["ocean-age", "years-since-brood", "year-of-life"] = "ocean-age"
    size_fit_gears: OneOrMore[Gear] = Field(default=["commercial", "sport"])
    size_fit_fewest_fish: int = Field(default=21, ge=3)
    total_length_slope: float = Field(default=TOTAL_LENGTH_SLOPE, gt=0)
    total_length_intercept_mm: float = TOTAL_LENGTH_INTERCEPT_MM
    pooled_ages: list[Age] = Field(default=[3, 4])


class Iteration(Settings):
    tolerance: float = Field(gt=0, lt=1)
    max_steps: int = Field(ge=1, le=100_000)


class NaturalSettings(Settings):
    broods: Years | None = None
    oldest_age: Age = 4
    tributaries: dict[str, list[OneOrMore[str]]] = Field(default={})
    share_only_sites: OneOrMore[str] = Field(default=[])
    subtract_hatchery_fish: Literal["by-age", "from-total"] = "by-age"
    impact_rates: Literal["pooled", "cohort"] = "pooled"
    river_harvest: Literal["borrow", "none"] = "borrow"
    resample_validation: bool = True
    iteration: Iteration | None = None
    female_share_at_hatchery: Share | None = None


class SensitivitySettings(Settings):
    release_mortality: dict[Gear, Share] = Field(default={"commercial": 0.02, "sport": 0.06})
    length_inches: float = Field(default=1.8, gt=0)
    size_broods: Years | None = None


class IndexSettings(Settings):
    name: str = "abundance index"
    unit: float = Field(default=1, gt=0)
    youngest_age: Age = 3
    years: Years | None = None
    areas_left_out: OneOrMore[str] = Field(default=[])


class Overrides(Settings):
    hatchery_origin_at_hatchery: dict[int, Annotated[float, Field(ge=0)]] = Field(default={})
    river_harvest_female_share: dict[int, Share] = Field(default={})
    hatchery_fish_left_in: OneOrMore[str] = Field(default=[])


class CohortSettings(KindSettings):
    calendar: CalendarSettings
    draws: Draws = 1000
    broods: Years | None = None
    run_years: Years | None = None
    last_return_year: int | None = Field(default=None, ge=1900, le=2200)
    complete_at_age: Age | None = None
    fisheries: dict[int, Gear | Fate] = Field(default=_FISHERIES)
    other_fisheries: dict[int, Gear | Fate | Literal["skip"]] = Field(default={})
    release_runs: OneOrMore[str] = Field(default=[])
    unclipped_tags: Literal["leave-out", "use", "use-recoveries"] = "leave-out"
    incomplete_recoveries: Literal["stop", "carry-on"] = "stop"
    hatchery_sexes: Literal["as-recorded", "run-ratio"] = "as-recorded"
    hatchery_census: bool = False
    river_harvest_next_run_from: Month | None = None
    unfished_from_month: Month | None = None
    ocean: OceanSettings = OceanSettings()
    natural: NaturalSettings = NaturalSettings()
    sensitivity: SensitivitySettings = SensitivitySettings()
    index: IndexSettings = IndexSettings()
    overrides: Overrides = Overrides()
    slips: list[Slip] = Field(default=[])

    @model_validator(mode="after")
    def _within_the_calendar(self) -> "CohortSettings":
        calendar = self.calendar.build()
        named = {
            "complete_at_age": [self.complete_age],
            "ocean: pooled_ages": self.ocean.pooled_ages,
            "natural: oldest_age": [self.natural.oldest_age],
            "index: youngest_age": [self.index.youngest_age],
        }
        for name, ages in named.items():
            if not set(ages) <= set(calendar.ages) or len(set(ages)) < len(ages):
                raise ValueError(f"'{name}' must lie from age {calendar.ages[0]} to {calendar.ages[-1]}")
        if min(self.natural.oldest_age, self.complete_age) == calendar.youngest_age:
            raise ValueError("'complete_at_age' and 'natural: oldest_age' must be above the youngest age")
        if self.unfished_start > calendar.return_month(calendar.youngest_age):
            raise ValueError("'unfished_from_month' must come between the birthday and maturation")
        return self

    @property
    def fates(self) -> dict[int, Gear | Fate]:
        """By RMIS fishery code, for the codes that are used."""
        return {
            code: fate for code, fate in {**self.fisheries, **self.other_fisheries}.items() if fate != "skip"
        }

    @property
    def lenient_fisheries(self) -> set[int]:
        """The codes whose incomplete recoveries are counted without a stop, since nobody asked for them."""
        if {"fisheries", "incomplete_recoveries"} & self.model_fields_set:
            return set()
        return set(self.fisheries) - set(MAIN_FISHERIES) - set(self.other_fisheries)

    @property
    def complete_age(self) -> int:
        """The age at whose return a hatchery brood counts as complete."""
        return self.complete_at_age or self.calendar.oldest_age

    @property
    def scale_ages(self) -> range:
        """The ages that are read from scales, and so those of natural-origin fish."""
        return range(self.calendar.youngest_age, self.natural.oldest_age + 1)

    @property
    def limit_quantiles(self) -> tuple[float, float]:
        """The quantiles of the draws that are the lower and upper limits, free of binary rounding error."""
        return round((1 - self.level) / 2, 12), round((1 + self.level) / 2, 12)

    @property
    def unfished_start(self) -> int:
        """How many months into an age the fishing is taken away."""
        birthday = self.calendar.birthday_month
        return ((self.unfished_from_month or birthday) - birthday) % 12
