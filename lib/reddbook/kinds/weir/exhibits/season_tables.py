"""The tables of one season."""

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, P_VALUE, PERCENT, TEXT, Column, Table, fixed
from reddbook.inputs.schema import ROW
from reddbook.kinds.weir.classes import FishClass
from reddbook.kinds.weir.conditions import SIGNIFICANCE, Event
from reddbook.kinds.weir.exhibits.season_sentences import step_name
from reddbook.kinds.weir.exhibits.tables import (
    class_subject,
    expanded_column,
    frame_of,
    limit_columns,
    total_row,
)
from reddbook.kinds.weir.filling import RUN_CURVE
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.rows import DAY
from reddbook.kinds.weir.season import Season
from reddbook.methods.run_timing import percentile_date, pulses
from reddbook.paths import slug
from reddbook.project import Stock

# The rows that each table has room for.
_DAYS_LISTED, _PULSES_LISTED, _NOTES_LISTED = 15, 3, 40
_RECENT = 30  # days


def _of(season: Season) -> str:
    return Stock(river=season.river, species=season.chapter.species).season(season.year)


def ladders(passage: Passage) -> Table | None:
    if len(passage.ladders) < 2:
        return None
    settings, rows = passage.season.settings, {}
    for each in passage.ladders:
        days = each.days
        working = days.loc[days["missed"] > 0, "working"]
        filled = each.total(np.ones(len(days), dtype=bool)).estimate(settings.level)
        rows[slug(each.ladder.name)] = {
            "ladder": each.ladder.name,
            "whole_days": (working == 0).sum(),
            "part_days": (working > 0).sum(),
            "time_missed": days["missed"].mean(),
            "counted": days["count"].sum(),
            "expanded": days["expanded"].sum(),
            "filled": filled.value,
            "lower": filled.lower,
            "upper": filled.upper,
        }
    columns = [
        Column("ladder", "Ladder", TEXT),
        Column("whole_days", "Whole days", spanner="Not counted"),
        Column("part_days", "Part days", spanner="Not counted"),
        Column("time_missed", "Share of time", PERCENT, "Not counted"),
        Column("counted", "Fish counted"),
        *expanded_column([passage.total]),
        Column("filled", "Estimate", spanner="Fish imputed"),
        Column("lower", f"Lower {settings.confidence} limit", spanner="Fish imputed"),
        Column("upper", f"Upper {settings.confidence} limit", spanner="Fish imputed"),
    ]
    frame = pd.DataFrame.from_dict(rows, orient="index")
    return Table("ladders", f"Counts and gaps at each ladder, {_of(passage.season)}.", frame, columns)


def runs(passage: Passage) -> Table | None:
    if not passage.runs:
        return None
    season, rows = passage.season, {}
    for run, (first, last) in season.settings.run_dates(season.year).items():
        fish = passage.daily["fish"][first:last]
        median = percentile_date(fish, 0.5) if fish.sum() > 0 else None
        name = run[:1].upper() + run[1:]
        rows[slug(run)] = {"run": name, "first": first, "median": median} | total_row(passage.runs[run])
    rows["all-runs"] = {"run": "All"} | total_row(passage.total)
    frame = pd.DataFrame.from_dict(rows, orient="index")
    columns = [
        Column("run", "Run", TEXT),
        Column("first", "From", TEXT, missing=""),
        Column("median", "Median date", TEXT, missing=""),
        Column("counted", "Counted"),
        *expanded_column([passage.total]),
        Column("filled", "Imputed"),
        Column("estimate", "Passage"),
        *limit_columns(season.settings),
    ]
    note = "Runs are divided by date alone, so fish of overlapping runs are assigned to the wrong one."
    return Table("runs", f"Passage by run, {_of(season)}.", frame, columns, notes=[note], totals=["all-runs"])


def classes(season: Season, found: list[FishClass]) -> Table | None:
    if not found:
        return None
    rows = {
        each.name: [
            each.label,
            each.counted,
            each.share,
            each.passage.value,
            each.passage.lower,
            each.passage.upper,
        ]
        for each in found
    }
    columns = [
        Column("class", "Fish", TEXT),
        Column("counted", "Counted"),
        Column("share", "Share", PERCENT),
        Column("estimate", "Passage"),
        *limit_columns(season.settings),
    ]
    frame = frame_of(rows, columns)
    is_estimated = frame["lower"].notna().any()
    notes = ["Fish that were not seen, or not told apart, are divided in the shares of those that were."]
    caption = f"Passage {class_subject(found)}, {_of(season)}."
    return Table(
        "classes", caption, frame, columns if is_estimated else columns[:3], notes if is_estimated else []
    )


def _days_with_gaps(passage: Passage) -> pd.DataFrame:
    """A row for each ladder's day, but one for all the days of an end that other seasons filled."""
    rows = {}
    for each in passage.ladders:
        days, name = each.days.assign(cause=each.ladder.causes), each.ladder.name
        counted = days.index[days["working"] > 0]
        is_end = (days["source"] == RUN_CURVE).to_numpy()
        groups = {
            f"{day:%Y-%m-%d}": (day, day, days.index == day)
            for day in days.index[(days["source"] != "") & ~is_end]
        }
        groups["start"] = (f"Before {TEXT(counted[0])}", days.index[0], is_end & (days.index < counted[0]))
        groups["end"] = (f"After {TEXT(counted[-1])}", days.index[-1], is_end & (days.index > counted[-1]))
        for id, (label, order, chosen) in groups.items():
            if chosen.any():
                first = chosen.argmax()
                rows[f"{id}-{slug(name)}" if name else id] = {
                    "date": label,
                    "order": order,
                    "ladder": name,
                    "cause": days["cause"].iloc[first],
                    "source": days["source"].iloc[first],
                    "hours": 24 * days["missed"].to_numpy()[chosen].sum(),
                    "count": days["count"].to_numpy()[chosen].sum(),
                    "filled": days["filled"].to_numpy()[chosen].sum(),
                    "se": each.draws[chosen].sum(axis=0).std(ddof=1),
                }
    return pd.DataFrame.from_dict(rows, orient="index")


def filled_days(passage: Passage) -> Table | None:
    """The days with the most fish imputed, then the rest together."""
    if passage.why_none or (days := _days_with_gaps(passage)).empty:
        return None
    frame = days.nlargest(_DAYS_LISTED, "filled").sort_values("order", kind="stable")
    frame = frame.drop(columns="order").astype({"date": object})
    notes = ["The total's standard error allows for the correlation between days."]
    if len(others := days.drop(frame.index)):
        sums = ["hours", "count", "filled"]
        frame.loc["others", ["date", *sums]] = [f"{len(others):,} more", *others[sums].sum()]
        notes.append(f"The {_DAYS_LISTED} largest amounts are listed.")
    filled = passage.total.filled
    frame.loc["total", ["date", "hours", "count"]] = ["Total", *days[["hours", "count"]].sum()]
    frame.loc["total", ["filled", "se"]] = [filled.value, filled.standard_error]
    columns = [Column("date", "Date", TEXT)]
    if len(passage.ladders) > 1:
        columns.append(Column("ladder", "Ladder", TEXT, missing=""))
    if frame["cause"].notna().any():
        columns.append(Column("cause", "Cause", TEXT, missing=""))
    columns += [
        Column("source", "Filled from", TEXT, missing=""),
        Column("hours", "Hours missed", fixed(1)),
        Column("count", "Counted"),
        Column("filled", "Imputed"),
        Column("se", "Standard error", fixed(1)),
    ]
    caption = f"Fish imputed on days with gaps, {_of(passage.season)}."
    return Table("filled-days", caption, frame, columns, notes=notes, totals=["total"])


def _days_after_event(day: pd.Timestamp, events: list[Event]) -> int | None:
    recent = [event.time.normalize() for event in events if day - _RECENT * DAY <= event.time < day + DAY]
    return (day - max(recent)).days if recent else None


def busiest_days(passage: Passage, events: list[Event]) -> Table | None:
    daily, length, rows = passage.daily, passage.season.settings.pulse_days, {}
    season_fish = daily["fish"].sum()
    found = pulses(daily["fish"], length, _PULSES_LISTED) if season_fish > 0 else []
    if not found:
        return None
    for number, pulse in enumerate(found, 1):
        imputed = daily.loc[pulse.first : pulse.last, "filled"].sum()
        lag = _days_after_event(pulse.first, events)
        rows[number] = [pulse.first, pulse.last, pulse.fish, imputed, pulse.fish / season_fish, lag]
    columns = [
        Column("first", "First day", TEXT),
        Column("last", "Last day", TEXT),
        Column("fish", "Fish"),
        Column("filled", "Of which imputed"),
        Column("share", "Share of season", PERCENT),
        Column("lag", "Days after flow event", note=f"The latest one in the {_RECENT} days before."),
    ]
    caption = f"The largest {length}-day pulses of passage, {_of(passage.season)}."
    return Table("pulses", caption, frame_of(rows, columns), columns if events else columns[:-1])


def _event_label(number: int, event: Event) -> str:
    clock = "" if event.time == event.time.normalize() else f", {event.time:%H:%M}"
    return f"{number}. {event.name}, {TEXT(event.time)}{clock}"


def responses(season: Season, events: list[Event], effects: pd.DataFrame) -> Table:
    rows = {}
    for number, of_event in effects.groupby("event"):
        label: str | None = _event_label(number, events[number - 1])
        for hours, steps in of_event.groupby("hours"):
            raised, largest = steps[steps["raised"]], steps.loc[steps["change"].idxmax()]
            rows[f"event-{number}-{hours}-hours"] = {
                "event": label,
                "step": step_name(hours).capitalize(),
                "tested": len(steps),
                "raised": len(raised),
                "first_raised": raised["lag"].min(),
                "largest": largest["change"],
                "largest_lag": largest["lag"],
            }
            label = None  # only an event's first row names it
    test = f"At the {SIGNIFICANCE:.0%} level, divided by the number of steps tested."
    columns = [
        Column("event", "Event", TEXT, missing=""),
        Column("step", "Step", TEXT),
        Column("tested", "Steps tested"),
        Column("raised", "Steps", spanner="Raised counts", note=test),
        Column("first_raised", "First lag (h)", spanner="Raised counts"),
        Column("largest", "Root fish", fixed(1), "Largest change"),
        Column("largest_lag", "Lag (h)", spanner="Largest change"),
    ]
    frame = pd.DataFrame.from_dict(rows, orient="index")
    return Table("responses", f"Counts after each flow event, {_of(season)}.", frame, columns)


def associations(season: Season, effects: pd.DataFrame) -> Table:
    frame = effects.assign(step=[step_name(hours).capitalize() for hours in effects["hours"]])
    frame.index = [f"{slug(row.gauge)}-{row.hours}-hours" for row in effects.itertuples()]
    change = "In the square root of the count, for one standard deviation (SD)."
    columns = [
        Column("gauge", "Covariate", TEXT),
        Column("step", "Step", TEXT),
        Column("steps", "Steps used"),
        Column("spread", "SD of covariate", fixed(1)),
        Column("change", "Change", fixed(2), note=change),
        *limit_columns(season.settings, fixed(2)),
        Column("p_value", "P", P_VALUE),
    ]
    caption = f"Association of counts with river conditions, given the count before, {_of(season)}."
    note = "P values are not adjusted for the number of tests."
    return Table("associations", caption, frame, columns, notes=[note])


def outage_notes(season: Season, notes: pd.DataFrame) -> Table:
    listed = notes.sort_values("allowed", kind="stable")[:_NOTES_LISTED].sort_values("time", kind="stable")
    frame = listed.assign(allowed=listed["allowed"].map({True: "Yes", False: "No"}), row=listed[ROW])
    columns = [
        Column("time", "Date", TEXT),
        Column("row", "Row", LABEL),
        Column("note", "Comment", TEXT),
        Column("allowed", "Gap on that day", TEXT),
    ]
    more = [f"{len(notes) - len(listed):,} more are not listed."] if len(listed) < len(notes) else []
    caption = f"Comments that suggest an outage, {_of(season)}."
    return Table("outage-notes", caption, frame.set_axis(range(1, len(frame) + 1)), columns, notes=more)
