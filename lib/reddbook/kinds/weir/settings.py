"""The settings of a weir chapter. docs/weir.md explains each."""

from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from reddbook.inputs.gauges import find_zone
from reddbook.inputs.source import OneOrMore
from reddbook.inputs.species import species_key
from reddbook.project import Draws, KindSettings


def _month_day(text: Any) -> str:
    for form in ("%m-%d", "%d %B", "%d %b", "%B %d", "%b %d"):
        with suppress(ValueError):
            return f"{datetime.strptime(f'2001 {text}', f'%Y {form}'):%m-%d}"
    raise ValueError("write a day of the year as 'March 1' or 03-01")


def _step(hours: int) -> int:
    if not 1 <= hours <= 14 * 24 or (24 % hours and hours % 24):
        raise ValueError("a step divides a day evenly, or is 1 to 14 whole days, in hours")
    return hours


MonthDay = Annotated[str, BeforeValidator(_month_day)]


class WeirSettings(KindSettings):
    season_start: MonthDay | None = None
    runs: dict[str, MonthDay] = Field(default={})
    species: OneOrMore[str] = Field(default=[])
    unlisted: Literal["missed", "no-fish", "in-next-row", "in-previous-row"] | None = None
    part_periods: Literal["missed", "sampled"] | None = None
    shift_hours: Literal[4, 6, 8, 12, 24] = 8
    gap_filling: Literal["run-curve", "local-level"] = "run-curve"
    curve_years: OneOrMore[int] = Field(default=[])
    warn_above: float = Field(default=0.2, gt=0, le=1)
    draws: Draws = 1000
    detection: Literal["pooled", "by-season"] = "pooled"
    degrees_of_freedom: int | None = Field(default=None, ge=1)
    scale_filled_variance: bool = True
    percentiles: list[Annotated[float, Field(gt=0, lt=100)]] = Field(default=[5, 50, 95], min_length=1)
    pulse_days: int = Field(default=3, ge=1, le=30)
    time_zone: str | None = None
    flow_rise: float = Field(default=0.25, gt=0)
    step_hours: list[Annotated[int, AfterValidator(_step)]] = Field(default=[6, 24, 96], max_length=6)
    carcass_from: str | None = None
    survey_split_week: dict[int, int] = Field(default={})

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is not None and find_zone(name) is None:
            raise ValueError("write a time zone as America/Los_Angeles, or as PST for a clock never changed")
        return name

    @field_validator("runs")
    @classmethod
    def _distinct_starts(cls, runs: dict[str, str]) -> dict[str, str]:
        if len(set(runs.values())) < len(runs):
            raise ValueError("two runs begin on the same day")
        return runs

    @property
    def pooled_species(self) -> list[str]:
        if self.species and not any(map(species_key, self.species)):
            return ["unidentified fish"]  # labels such as "unknown" are one stock too, though of no species
        return self.species

    @property
    def spreads_counts(self) -> bool:
        """Whether a row's count takes in the days beside it that have no row."""
        return self.unlisted in ("in-next-row", "in-previous-row")

    @property
    def first_day(self) -> str:
        """The month and day on which a season begins."""
        return self.season_start or next(iter(self.runs.values()), "01-01")

    def opening(self, year: int) -> pd.Timestamp:
        return pd.Timestamp(f"{year}-{self.first_day}")

    def calendar(self, year: int) -> pd.DatetimeIndex:
        """Every day on which the season could have a count."""
        return pd.date_range(self.opening(year), self.opening(year + 1), inclusive="left", unit="s")

    def season_of(self, times: pd.Series) -> pd.Series:
        """A season is named for the year in which it begins."""
        return times.dt.year - (times.dt.month * 100 + times.dt.day < int(self.first_day.replace("-", "")))

    def run_dates(self, year: int) -> dict[str, tuple[pd.Timestamp, pd.Timestamp]]:
        """The first and last day of each run. A run lasts until the next begins."""
        starts = {
            name: pd.Timestamp(f"{year + (day < self.first_day)}-{day}") for name, day in self.runs.items()
        }
        names = sorted(starts, key=starts.__getitem__)
        ends = [*(starts[name] for name in names[1:]), self.opening(year + 1)]
        return {
            name: (starts[name], end - pd.Timedelta(days=1)) for name, end in zip(names, ends, strict=False)
        }
