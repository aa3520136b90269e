"""Reading a station's own files: counts, lists of fish, outages and flow events."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account, Rule
from reddbook.inputs.cell_store import Column
from reddbook.inputs.clock import MONTH, moment, timed_frame, with_calendar
from reddbook.inputs.columns import headings, summed
from reddbook.inputs.grid import Grid
from reddbook.inputs.records import Records
from reddbook.inputs.schema import (
    FILE,
    RIVER,
    ROW,
    RUN,
    SPECIES,
    YEAR,
    Field,
    Schema,
    row_problems,
    species_headings,
)
from reddbook.inputs.source import Source
from reddbook.inputs.tables import table_records
from reddbook.kinds.weir import periods, telltales
from reddbook.kinds.weir.outage_notes import LIST_THE_OUTAGE, suggests_outage
from reddbook.kinds.weir.rows import HOUR, count_step, has_fish


def _text(name: str, *aliases: str) -> Field:
    return Field(name, "text", optional=True, blank=True, aliases=aliases)


_LADDER = _text("ladder", "fishway", "chute")
_DATE = Field("date", "datetime", aliases=["datetime", "timestamp"])
_SIGHTING = [
    RIVER,
    RUN,
    _LADDER,
    _DATE,
    _text("time", "hour"),
    Field("minute", "integer", optional=True, blank=True, aliases=["min"], minimum=0, maximum=59),
    SPECIES,
]
_COUNTS = [
    *_SIGHTING,
    Field("count", "integer", optional=True, blank=True, aliases=["net", "net count", "net upstream"]),
    Field("upstream", "count", optional=True, blank=True, aliases=["up"]),
    Field("downstream", "integer", optional=True, blank=True, aliases=["down"]),
    Field("working", "proportion", optional=True, blank=True, aliases=["share working"]),
    Field("hours_working", "number", optional=True, blank=True, minimum=0, maximum=24),
    Field("hours_missed", "number", optional=True, blank=True, minimum=0, maximum=24),
    Field("minutes_working", "number", optional=True, blank=True, minimum=0, maximum=1440),
]
DIRECTION = Field(
    "direction", "code", blank=True, codes={"up": ["u", "upstream", "us"], "down": ["d", "downstream", "ds"]}
)
_FISH = [*_SIGHTING, _text("second", "sec"), DIRECTION, Field("count", "count", optional=True, blank=True)]
_OUTAGES = [
    RIVER,
    _LADDER,
    Field("start", "datetime", aliases=["start date", "from"]),
    _text("start_time"),
    Field("end", "datetime", aliases=["end date", "to"]),
    _text("end_time"),
    _text("cause", "reason", "comment", "comments", "notes"),
]
_EVENTS = [RIVER, _DATE, _text("time", "hour"), _text("name", "event")]
_UNDATED = Rule("Passed over, as it has neither a date nor any of the fish that are counted.")
_DAY = 86_400
_CODES = (-99, -999, -9999)
_NO_FISH = re.compile(r"no fish( seen| passed)?\.?|nothing( seen)?", re.IGNORECASE)


def _refuse(rows: pd.DataFrame, column: str | None, message: str, remedy: str) -> None:
    if len(rows):
        raise InputError(*row_problems(rows, column, message, remedy))


def _refuse_zones(frame: pd.DataFrame, *columns: str) -> None:
    for column in columns:
        zoned = frame[frame[f"{column}_zone"].notna()]
        _refuse(zoned, column, "Names a time zone.", "Give the station's own clock time, without one.")


def _if_telling(cell: Any) -> str:
    return cell if isinstance(cell, str) and (suggests_outage(cell) or _NO_FISH.fullmatch(cell)) else ""


def _without_undated_blanks(
    records: Records, fields: Sequence[Field], source: Source, notices: list[Problem]
) -> Records:
    """A row with no date need not stop the count if it has none of the fish that are being counted."""
    counted = [field for field in fields if field.adds or field is DIRECTION]
    places = [
        at
        for field in counted
        for name in headings(field, source)
        if (at := records.position([name])) is not None
    ]
    date_at = None if "date" in source.combine else records.position(headings(_DATE, source))
    if date_at is None or not places:
        return records
    is_void = np.all([records.column(at).is_blank for at in (date_at, *places)], axis=0)
    rows = sorted(set(records.row_numbers[is_void].tolist()))
    notices += [Problem(records.label, _UNDATED.text, row=row) for row in rows]
    records.account.place(_UNDATED, rows)
    return records.where(~is_void)


def _from_their_starts(frame: pd.DataFrame, source: Source, account: Account, *, is_list: bool) -> pd.Series:
    """Seconds after midnight. Counts whose hours run from 1 to 24 are named by the end of each."""
    seconds = frame["time"]
    is_numbered_from_1 = not is_list and seconds.max() == _DAY and seconds.min() > 0
    if not (is_numbered_from_1 if source.hour_ending is None else source.hour_ending):
        remedy = (
            "If each hour is named by its end, set 'hour_ending: true'. Otherwise give the hour from 0 to 23."
        )
        _refuse(frame[seconds == _DAY][:1], "time", "Is at hour 24.", remedy)
        return seconds
    steps = seconds.drop_duplicates().sort_values().diff()
    step = 3600 if is_list or steps.isna().all() else steps.mode()[0]
    account.cells["Each time is read as the end of its count."] += frame.loc[seconds.notna(), ROW].tolist()
    return seconds - step


def _sightings(grid: Grid, fields: Sequence[Field], source: Source, notices: list[Problem]) -> pd.DataFrame:
    """With `time` as a moment, whether it is `timed` or only dated, and any outage `note` in the row."""
    species = replace(SPECIES, aliases=species_headings(source))
    fields = [species if field is SPECIES else field for field in fields]
    before, undated = len(notices), []
    records = table_records(grid, fields, source, notices, one_each=DIRECTION in fields)
    records = _without_undated_blanks(records, fields, source, notices)
    for notice in notices[before:]:
        for cell in filter(suggests_outage, grid.rows[notice.row - 1] if notice.row else ()):
            notices.append(Problem(grid.label, f"An undated note suggests an outage: {cell}", row=notice.row))
            undated.append((notice.row or 0, cell))
    for row, cell in undated:
        message = "A note with no date suggests an outage, which may not be allowed for."
        grid.account.doubt(
            "outage-not-listed", message, LIST_THE_OUTAGE, detail=f"it says '{cell}'", rows=[row]
        )
    frame = timed_frame(records, grid, fields, source, {"date": "time"})
    _refuse_zones(frame, "date")
    frame["time"] = _from_their_starts(frame, source, grid.account, is_list=DIRECTION in fields)
    # Programs name their comment columns as they please, so every column that is not ours is searched.
    ours = {name for names in grid.account.read.values() for name in names}
    others = [at for at, heading in enumerate(records.headings) if heading not in ours]
    if unused := [records.headings[at] for at in others if records.headings[at]]:
        # An unrecognized heading for the share working, say, would otherwise pass in silence.
        notices.append(
            Problem(
                grid.label,
                f"Columns not counted here, and searched only for outage notes: {', '.join(unused)}.",
            )
        )
    # A note may also be typed where a count or a direction belongs.
    others += [
        at
        for at, heading in enumerate(records.headings)
        if any(heading in grid.account.read.get(name, ()) for name in ("count", "upstream", "direction"))
    ]
    remarks = Column.side_by_side(
        [Column.constant("", len(records)), *(records.column(at).mapped(_if_telling) for at in others)]
    )
    notes = remarks.mapped(lambda cells: "; ".join(filter(suggests_outage, cells)) or None)
    # A minute in its own column adds only to a whole hour.
    minutes = frame["minute"].astype(float).fillna(0).where(frame["time"] % 3600 == 0, 0)
    seconds = frame["time"] + 60 * minutes
    return frame.assign(
        time=moment(frame["date"], seconds),
        timed=seconds.notna(),
        note=pd.Series(list(notes), dtype="str"),
        says_no_fish=remarks.matches(lambda cells: any(map(_NO_FISH.fullmatch, cells))),
        sheet=grid.label,
    ).pipe(with_calendar)


def _has_no_fish(rows: pd.DataFrame) -> pd.Series:
    return ~has_fish(rows)


def _unsigned(down: pd.Series, frame: pd.DataFrame) -> pd.Series:
    """Some crews write every downstream count with a minus sign. One negative value alone may be a code."""
    if down[down < 0].nunique() > 1 and not (down > 0).any() and not down.isin(_CODES).any():
        return -down
    remedy = "Give the number of fish without a sign; or if it stands for no data, list it under 'missing:'."
    _refuse(frame[down < 0], "downstream", "{downstream} is below zero.", remedy)
    return down


def _read_counts(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    frame = _sightings(grid, _COUNTS, source, notices)
    count, up, down = (frame[name].astype(float) for name in ("count", "upstream", "downstream"))
    down = _unsigned(down, frame)
    if count.isna().all() and up.isna().all():
        remedy = "Head them 'count', or 'upstream' and 'downstream'; or name yours with 'columns: {count: HEADING}'."
        raise InputError(Problem(grid.label, "Has no counts.", remedy))
    if up.isna().all():
        remedy = "Name both directions, as 'upstream' and 'downstream', or give only the net count."
        _refuse(
            frame[down > 0][:1], "downstream", "It is unclear whether 'count' is net of these fish.", remedy
        )
    read = grid.account.read
    # A column headed Count may have been named as the upstream one.
    if read.get("count") == read.get("upstream"):
        count = count * np.nan
    sides = {read.get(name, [name])[0]: fish for name, fish in (("upstream", up), ("downstream", -down))}
    net = summed(sides, frame[ROW].tolist(), grid.account if count.isna().all() else Account())
    remedy = "Correct the row; 'count' is the net number upstream."
    _refuse(frame[(count - net).abs() > 0], "count", "Is not upstream less downstream.", remedy)
    frame["fish"] = count.fillna(net)
    remedy = "If it stands for no data, list it under 'missing:'."
    _refuse(frame[frame["fish"].isin(_CODES)], "count", "{fish:.0f} looks like a code.", remedy)
    frame = periods.added_up(frame, grid.account) if source.repeats == "add" else frame
    frame = periods.from_running_totals(frame, grid.account) if source.running_total else frame
    frame["hours_working"] = frame["hours_working"].fillna(24 - frame["hours_missed"])
    remedy = "Give 'working', the share of each period that was counted."
    part_days = frame["hours_working"].notna() & frame.duplicated(["ladder", "species", "date"], keep=False)
    _refuse(frame[part_days & frame["timed"]][:1], "hours_working", "Is only for daily counts.", remedy)
    frame["working"] = frame["working"].fillna(frame["hours_working"] / 24)
    if frame["minutes_working"].notna().any():
        share = frame["minutes_working"] / 60 * (HOUR / count_step(frame["time"]))
        _refuse(
            frame[share > 1], "minutes_working", "Is longer than the time between two counts.", "Correct it."
        )
        frame["working"] = frame["working"].fillna(share)
    return frame[[*(field.name for field in COUNTS.fields), FILE, ROW]]


def _read_fish(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    frame = _sightings(grid, _FISH, source, notices)
    sign = frame["direction"].map({"up": 1.0, "down": -1.0}).astype(float)
    frame["fish"] = sign * frame["count"].astype(float).fillna(1)
    # A row with no direction is a note, and a muskrat in one must not become a species of the chapter.
    frame["species"] = frame["species"].where(sign.notna())
    return frame[[*(field.name for field in FISH.fields), FILE, ROW]]


def _read_outages(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    records = table_records(grid, _OUTAGES, source, notices)
    frame = timed_frame(records, grid, _OUTAGES, source, {"start": "start_time", "end": "end_time"})
    _refuse_zones(frame, "start", "end")
    unclear = frame[(frame["start_time"] > 0) & frame["end_time"].isna()]
    remedy = "Give the time it ended; for the end of a day, that day at 23:59."
    _refuse(unclear, "end", "The outage has a start time, but its end is a bare date or midnight.", remedy)
    frame["start"] = moment(frame["start"], frame["start_time"])
    # An end with no time takes in its whole day, and so does 23:59.
    frame["end"] = moment(frame["end"], frame["end_time"].where(frame["end_time"] < _DAY - 60, _DAY))
    _refuse(
        frame[frame["end"] <= frame["start"]],
        "end",
        "The outage does not end after it starts.",
        "Correct it.",
    )
    return frame[[*(field.name for field in OUTAGES.fields), FILE, ROW]]


def _read_events(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    frame = timed_frame(
        table_records(grid, _EVENTS, source, notices), grid, _EVENTS, source, {"date": "time"}
    )
    _refuse_zones(frame, "date")
    frame = with_calendar(frame.assign(time=moment(frame["date"], frame["time"])))
    return frame[[*(field.name for field in EVENTS.fields), FILE, ROW]]


# These are the columns that the readers return. `year` is the calendar year, and `fish` is net upstream.
_TIME = Field("time", "datetime")
_READ = [RIVER, RUN, YEAR, MONTH, _LADDER, _text("species"), _TIME, Field("timed", "boolean"), _text("note")]
_READ += [Field("fish", "number", blank=True), _text("sheet")]
_TALLIES = ("fish", "count", "upstream")  # as it is returned, and as the files have it
COUNTS = Schema(
    [*_READ, Field("working", "proportion", blank=True)],
    reader=_read_counts,
    filed=_COUNTS,
    is_by_period=True,
    is_empty=_has_no_fish,
    tallies=_TALLIES,
    telltales=telltales.OF_COUNTS,
)
FISH = Schema(
    [*_READ, _text("second"), Field("says_no_fish", "boolean")],
    reader=_read_fish,
    filed=_FISH,
    is_empty=_has_no_fish,
    tallies=_TALLIES,
    one_each=True,
    telltales=telltales.OF_LISTS,
)
OUTAGES = Schema(
    [RIVER, _LADDER, Field("start", "datetime"), Field("end", "datetime"), _text("cause")],
    reader=_read_outages,
    filed=_OUTAGES,
)
EVENTS = Schema(
    [RIVER, YEAR, MONTH, _TIME, _text("name")], key=["river", "time"], reader=_read_events, filed=_EVENTS
)
