"""The tables of one season."""

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, P_VALUE, PERCENT, TEXT, Column, Table, fixed
from reddbook.inputs.schema import ROW
from reddbook.kinds.weir.conditions import Event, step_name
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.season import DAY, Season
from reddbook.kinds.weir.tables import total_columns, total_row
from reddbook.methods.run_timing import percentile_date, pulses
from reddbook.paths import slug

_MOST_DAYS, _MOST_PULSES, _MOST_NOTES = 15, 3, 40
_RECENT = 30  # days
_LIMITS = "95% limits"


def _of(season: Season) -> str:
    return ", ".join(filter(None, [season.river, str(season.year)]))


def ladders(passage: Passage) -> Table | None:
    if len(passage.ladders) < 2:
        return None
    rows = {}
    for each in passage.ladders:
        days = each.days
        filled = each.total(np.ones(len(days), dtype=bool)).estimate()
        out, part = (
            (days["missed"] > 0) & (days["working"] == 0),
            (days["missed"] > 0) & (days["working"] > 0),
        )
        rows[slug(each.ladder.name)] = [
            *(each.ladder.name, out.sum(), part.sum(), days["missed"].mean(), days["count"].sum()),
            *(filled.value, filled.lower, filled.upper),
        ]
    columns = [
        Column("ladder", "Ladder", TEXT),
        Column("whole_days", "Whole days", spanner="Not counted"),
        Column("part_days", "Part days", spanner="Not counted"),
        Column("time_missed", "Share of time", PERCENT, "Not counted"),
        Column("counted", "Fish counted"),
        Column("filled", "Estimate", spanner="Fish imputed"),
        Column("lower", "Lower 95% limit", spanner="Fish imputed"),
        Column("upper", "Upper 95% limit", spanner="Fish imputed"),
    ]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=[column.key for column in columns])
    return Table("ladders", f"Counts and gaps at each ladder, {_of(passage.season)}.", frame, columns)


def runs(passage: Passage) -> Table | None:
    if not passage.runs:
        return None
    dates, fish, rows = passage.season.settings.run_dates(passage.season.year), passage.daily["fish"], {}
    for run, total in passage.runs.items():
        first, last = dates[run]
        median = percentile_date(fish[first:last], 0.5) if fish[first:last].sum() > 0 else None
        rows[slug(run)] = {"run": run[:1].upper() + run[1:], "first": first, "median": median} | total_row(
            total
        )
    rows["all-runs"] = {"run": "All"} | total_row(passage.total)
    frame = pd.DataFrame.from_dict(rows, orient="index")
    columns = [Column("run", "Run", TEXT), Column("first", "From", TEXT, missing="")]
    columns += [Column("median", "Median date", TEXT, missing="")]
    columns += [
        column
        for column in total_columns()
        if column.key in ("counted", "filled", "estimate", "lower", "upper")
    ]
    note = "Runs are divided by date alone, so fish of overlapping runs are assigned to the wrong one."
    return Table("runs", f"Passage by run, {_of(passage.season)}.", frame, columns, [note], ["all-runs"])


def filled_days(passage: Passage) -> Table | None:
    """The days with the most fish imputed, then the rest together."""
    frames = [
        each.days.assign(
            ladder=each.ladder.name,
            cause=each.ladder.causes,
            se=each.draws.std(axis=1, ddof=1),
            date=each.days.index,
        )
        for each in passage.ladders
    ]
    days = pd.concat(frames).query("missed > 0") if frames else pd.DataFrame()
    if days.empty:
        return None
    days.index = [
        f"{day:%Y-%m-%d}" + (f"-{slug(name)}" if name else "") for day, name in days["ladder"].items()
    ]
    days = days.assign(
        hours=24 * days["missed"], source=np.where(days["by_hours"], "Nearby hours", "Daily model")
    )
    frame = days.nlargest(_MOST_DAYS, "filled").sort_values("date", kind="stable").astype({"date": object})
    sums = ["hours", "count", "filled"]
    if len(others := days.drop(frame.index)):
        frame.loc["others", ["date", *sums]] = [f"{len(others):,} more", *others[sums].sum()]
    whole = passage.total.filled
    frame.loc["total", ["date", *sums, "se"]] = [
        "Total",
        *days[sums[:2]].sum(),
        whole.value,
        whole.standard_error,
    ]
    columns = [
        Column("date", "Date", TEXT),
        *([Column("ladder", "Ladder", TEXT, missing="")] if len(passage.ladders) > 1 else []),
        *([Column("cause", "Cause", TEXT, missing="")] if frame["cause"].notna().any() else []),
        Column("source", "Filled from", TEXT, missing=""),
        Column("hours", "Hours missed", fixed(1)),
        Column("count", "Counted"),
        Column("filled", "Imputed"),
        Column("se", "Standard error", fixed(1)),
    ]
    caption = f"Fish imputed on days with gaps, {_of(passage.season)}."
    notes = ["The total's standard error allows for the correlation between days."]
    notes += [f"The {_MOST_DAYS} largest amounts are listed."] if len(others) else []
    return Table("filled-days", caption, frame, columns, notes, ["total"])


def busiest_days(passage: Passage, events: list[Event]) -> Table | None:
    daily, length, rows = passage.daily, passage.season.settings.pulse_days, []
    for pulse in pulses(daily["fish"], length, _MOST_PULSES) if daily["fish"].sum() > 0 else ():
        earlier = [
            event.time.normalize()
            for event in events
            if pulse.first - _RECENT * DAY <= event.time < pulse.first + DAY
        ]
        lag = (pulse.first - max(earlier)).days if earlier else None
        imputed = daily.loc[pulse.first : pulse.last, "filled"].sum()
        rows.append([pulse.first, pulse.last, pulse.fish, imputed, pulse.fish / daily["fish"].sum(), lag])
    columns = [
        Column("first", "First day", TEXT),
        Column("last", "Last day", TEXT),
        Column("fish", "Fish"),
        Column("filled", "Of which imputed"),
        Column("share", "Share of season", PERCENT),
        Column("lag", "Days after flow event", note=f"The latest one in the {_RECENT} days before."),
    ]
    frame = pd.DataFrame(rows, range(1, len(rows) + 1), [column.key for column in columns])
    caption = f"The largest {length}-day pulses of passage, {_of(passage.season)}."
    return Table("pulses", caption, frame, columns if events else columns[:-1]) if rows else None


def responses(season: Season, events: list[Event], effects: pd.DataFrame) -> Table:
    rows = {}
    for (number, hours), own in effects.groupby(["event", "hours"]):
        event, raised, largest = events[number - 1], own[own["raised"]], own.loc[own["change"].idxmax()]
        when = (
            f"{TEXT(event.time)}, {event.time:%H:%M}"
            if event.time != event.time.normalize()
            else TEXT(event.time)
        )
        rows[f"event-{number}-{hours}-hours"] = [
            f"{number}. {event.name}, {when}"
            if hours == effects.loc[effects["event"] == number, "hours"].min()
            else None,
            *(step_name(hours).capitalize(), len(own), len(raised), raised["lag"].min()),
            *(largest["change"], largest["lag"]),
        ]
    columns = [
        Column("event", "Event", TEXT, missing=""),
        Column("step", "Step", TEXT),
        Column("tested", "Steps tested"),
        Column(
            "raised",
            "Steps",
            spanner="Raised counts",
            note="At the 5% level, divided by the number of steps tested.",
        ),
        Column("first_raised", "First lag (h)", spanner="Raised counts"),
        Column("largest", "Root fish", fixed(1), "Largest change"),
        Column("largest_lag", "Lag (h)", spanner="Largest change"),
    ]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=[column.key for column in columns])
    return Table("responses", f"Counts after each flow event, {_of(season)}.", frame, columns)


def associations(season: Season, effects: pd.DataFrame) -> Table:
    frame = effects.assign(step=[step_name(hours).capitalize() for hours in effects["hours"]])
    frame.index = [f"{slug(row.gauge)}-{row.hours}-hours" for row in effects.itertuples()]
    columns = [
        Column("gauge", "Covariate", TEXT),
        Column("step", "Step", TEXT),
        Column("steps", "Steps used"),
        Column("spread", "SD of covariate", fixed(1)),
        Column(
            "change",
            "Change",
            fixed(2),
            note="In the square root of the count, for one standard deviation (SD).",
        ),
        Column("lower", "Lower", fixed(2), _LIMITS),
        Column("upper", "Upper", fixed(2), _LIMITS),
        Column("p_value", "P", P_VALUE),
    ]
    caption = f"Association of counts with river conditions, given the count before, {_of(season)}."
    return Table(
        "associations", caption, frame, columns, ["P values are not adjusted for the number of tests."]
    )


def outage_notes(season: Season, notes: pd.DataFrame) -> Table:
    listed = notes.sort_values("allowed", kind="stable")[:_MOST_NOTES].sort_values("time", kind="stable")
    frame = listed.assign(allowed=listed["allowed"].map({True: "Yes", False: "No"}), row=listed[ROW])
    columns = [
        Column("time", "Date", TEXT),
        Column("row", "Row", LABEL),
        Column("note", "Comment", TEXT),
        Column("allowed", "Gap on that day", TEXT),
    ]
    more = [f"{len(notes) - len(listed):,} more are not listed."] if len(listed) < len(notes) else []
    caption = f"Comments that suggest an outage, {_of(season)}."
    return Table("outage-notes", caption, frame.set_axis(range(1, len(frame) + 1)), columns, more)
