"""River conditions in a season, and how the counts moved with them."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.inputs.gauges import VARIABLES, find_zone
from reddbook.inputs.gauges.zones import comes_twice
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.records import season_rows
from reddbook.kinds.weir.rows import DAY, HOUR
from reddbook.kinds.weir.season import Season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.intervention import intervention
from reddbook.methods.run_timing import flow_rises, percentile_date

SIGNIFICANCE = 0.05
_LEAST_WORKING = 0.75
_MOST_EVENTS = 3
_EFFECT = ["change", "lower", "upper", "p_value", "steps"]


@dataclass(frozen=True)
class Gauge:
    """`readings` are on the station's clock."""

    name: str
    variable: str
    unit: str
    readings: pd.Series
    daily: bool

    @property
    def label(self) -> str:
        return f"{self.variable.capitalize()} at {self.name} ({self.unit})"

    @property
    def days(self) -> pd.Series:
        return self.readings.resample("D").mean()


class Event(NamedTuple):
    time: pd.Timestamp
    name: str


def on_station_clock(rows: pd.DataFrame, settings: WeirSettings) -> pd.DataFrame:
    """Readings that name no zone stay as they are, as do all where the station names none."""
    if not settings.time_zone:
        return rows
    utc = rows["time"] - pd.to_timedelta(rows["utc_offset"], unit="h")
    clock = utc.dt.tz_localize("UTC").dt.tz_convert(find_zone(settings.time_zone)).dt.tz_localize(None)
    return rows.assign(time=clock.fillna(rows["time"]))


def _readings(season: Season) -> pd.DataFrame:
    settings, years = season.settings, [season.year]
    if settings.time_zone and len(season.dates):
        # On another clock, such as UTC, the hours at either end of a season can be dated in the next.
        years = sorted(
            set(settings.season_of(pd.Series([season.dates[0] - DAY, season.dates[-1] + DAY])))
            | {season.year}
        )
    frames = [season_rows(season.chapter, "gauges", season.river, None, int(year)) for year in years]
    rows = on_station_clock(pd.concat(frames, ignore_index=True), settings)
    # Two downloads may overlap. The checks have seen that they agree.
    return rows[~rows.duplicated(["gauge", "variable", "time", "value"]) | comes_twice(rows["time"])]


def gauges(season: Season) -> list[Gauge]:
    """Flow first. Each holds only the readings between the season's first and last days."""
    rows = _readings(season)
    rows = rows[rows["time"].dt.normalize().isin(season.dates)].sort_values("time", kind="stable")
    found = [
        Gauge(
            name=name,
            variable=variable,
            unit=own["unit"].iloc[0],
            readings=own.set_index("time")["value"],
            daily=bool(own["daily"].any()),
        )
        for (name, variable), own in rows.groupby(["gauge", "variable"])
    ]
    return sorted(found, key=lambda gauge: list(VARIABLES).index(gauge.variable))


def _main_run(passage: Passage) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The first and last days of the middle 98% of the fish. Empty months would flatter every model."""
    return percentile_date(passage.daily["fish"], 0.01), percentile_date(passage.daily["fish"], 0.99)


def _onset(gauge: Gauge, day: pd.Timestamp, fraction: float) -> pd.Timestamp:
    """The hour at which a rise was reached, which can be late on the day before its daily mean shows it."""
    threshold = gauge.days[day - 3 * DAY : day - DAY].min() * (1 + fraction)
    near = gauge.readings[day - DAY : day + DAY]
    return day if gauge.daily else (near > threshold).idxmax().floor("h")


def _rise_name(gauge: Gauge, rise: float) -> str:
    # Halves round up, as they do in the tables.
    size = f"{math.floor(round(rise, 6) + 0.5):,}" if rise >= 10 else f"{rise:.2g}"
    return f"Rise of {size} {gauge.unit} at {gauge.name}"


def flow_events(passage: Passage, stations: list[Gauge]) -> list[Event]:
    """The events supplied or, without that input, the largest rises in flow on the main run's counted days.

    Rises are chosen by their size alone: picking them by the counts that followed would bias the tests.
    """
    season = passage.season
    if season.chapter.has("flow_events"):
        rows = season_rows(season.chapter, "flow_events", season.river, None, season.year).sort_values("time")
        rows = rows[rows["time"].dt.normalize().isin(season.dates)].fillna({"name": "Flow event"})
        return [Event(row.time, row.name) for row in rows.itertuples()]
    events: dict[pd.Timestamp, Event] = {}
    fraction = season.settings.flow_rise
    flows = [gauge for gauge in stations if gauge.variable == "flow" and passage.daily["fish"].sum() > 0]
    for gauge in flows:
        counted = season.dates[_step_counts(passage, 24, season.dates[0]).dropna().index]
        rises = flow_rises(gauge.days, fraction)
        for day, rise in rises[rises.index.isin(counted)].nlargest(_MOST_EVENTS).items():
            onset = _onset(gauge, day, fraction)
            events.setdefault(onset, Event(onset, _rise_name(gauge, rise)))
    return sorted(events.values())


def steps(passage: Passage) -> list[int]:
    """The steps, in hours, that the counts are fine enough for."""
    if not passage.daily["fish"].sum() > 0:
        return []
    hourly = all(ladder.hours is not None for ladder in passage.season.ladders)
    return sorted({hours for hours in passage.season.settings.step_hours if hourly or hours >= 24})


def _step_counts(passage: Passage, hours: int, origin: pd.Timestamp) -> pd.Series:
    """Counts by steps from `origin`, scaled up for short gaps, and NaN where too much was missed.

    Imputed fish are never used: they come from their neighbours, and would pass for autocorrelation.
    """
    frames = [ladder.days if hours >= 24 else ladder.hours for ladder in passage.season.ladders]
    count: pd.Series = sum(frame["count"] + frame.get("expanded", 0) for frame in frames if frame is not None)
    # A ladder that few fish use matters little.
    weights = [max(abs(ladder.days[["count", "filled"]].to_numpy().sum()), 1) for ladder in passage.ladders]
    working = np.average([frame["working"] for frame in frames if frame is not None], axis=0, weights=weights)
    step = (count.index - origin) // (hours * HOUR)
    sums = pd.DataFrame({"count": count, "working": working}).groupby(step).sum()
    share = sums["working"] / (hours if hours < 24 else hours // 24)
    first, last = ((day - origin) // (hours * HOUR) for day in _main_run(passage))
    return (sums["count"] / share).where(share >= _LEAST_WORKING).loc[first : last + (23 // hours)]


def _effect(passage: Passage, counts: pd.Series, covariate: np.ndarray) -> list[float]:
    with suppress(NoEstimateError):
        effect = intervention(counts, covariate, passage.season.settings.level)
        return [effect.change.value, effect.change.lower, effect.change.upper, effect.p_value, effect.steps]
    return [np.nan] * len(_EFFECT)


def responses(passage: Passage, events: list[Event]) -> pd.DataFrame:
    """The change in root counts at each step after each event. `raised` allows for the steps tested."""
    rows = []
    for hours in steps(passage):
        for number, event in enumerate(events, 1):
            counts = _step_counts(passage, hours, event.time.floor("h" if hours < 24 else "D"))
            rows += [
                [number, hours, lag * hours, *_effect(passage, counts, counts.index == lag)]
                for lag in range(max(8, 120 // hours))
            ]
    frame = pd.DataFrame(rows, columns=["event", "hours", "lag", *_EFFECT]).dropna(subset="change")
    tests = frame.groupby(["event", "hours"])["lag"].transform("size")
    return frame.assign(raised=(frame["change"] > 0) & (frame["p_value"] * tests < SIGNIFICANCE))


def associations(passage: Passage, stations: list[Gauge]) -> pd.DataFrame:
    """The change in root counts for one standard deviation of each gauge's mean over a step.

    The column `spread` holds that standard deviation, under the id that it has in values.csv.
    """
    rows, origin = [], passage.season.dates[0]
    for gauge in stations:
        for hours in steps(passage):
            if hours >= 24 or not gauge.daily:
                counts = _step_counts(passage, hours, origin)
                step = (gauge.readings.index - origin) // (hours * HOUR)
                means = gauge.readings.groupby(step).mean().reindex(counts.index)
                sd = means.std()
                rows.append([gauge.label, hours, sd, *_effect(passage, counts, (means / sd).to_numpy())])
    return pd.DataFrame(rows, columns=["gauge", "hours", "spread", *_EFFECT]).dropna(subset="change")
