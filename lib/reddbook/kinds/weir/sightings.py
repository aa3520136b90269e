"""What the readers of counts and of lists of fish share: dates and times, species, and the notes in a row."""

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
from reddbook.inputs.columns import headings
from reddbook.inputs.grid import Grid
from reddbook.inputs.records import Records
from reddbook.inputs.schema import RIVER, ROW, RUN, SPECIES, YEAR, Field, row_problems, species_headings
from reddbook.inputs.source import Source
from reddbook.inputs.tables import table_records
from reddbook.kinds.weir import class_columns
from reddbook.kinds.weir.outage_notes import LIST_THE_OUTAGE, suggests_outage
from reddbook.kinds.weir.rows import CLASSES


def text_field(name: str, *aliases: str) -> Field:
    return Field(name, "text", optional=True, blank=True, aliases=aliases)


LADDER = text_field("ladder", "fishway", "chute")
DATE = Field("date", "datetime", aliases=["datetime", "timestamp"])
CLOCK = text_field("time", "hour")
WHEN_AND_WHERE = [
    RIVER,
    RUN,
    LADDER,
    DATE,
    CLOCK,
    Field("minute", "integer", optional=True, blank=True, aliases=["min"], minimum=0, maximum=59),
    SPECIES,
]
UPSTREAM = Field("upstream", "count", optional=True, blank=True, aliases=["up"])
DOWNSTREAM = Field("downstream", "integer", optional=True, blank=True, aliases=["down"])
WORKING = Field("working", "proportion", optional=True, blank=True, aliases=["share working"])
# These are the columns that both readers return. `year` is the calendar year, and `fish` is net upstream.
TIME = Field("time", "datetime")
RETURNED = [RIVER, RUN, YEAR, MONTH, LADDER, text_field("species"), TIME, Field("timed", "boolean")]
RETURNED += [
    text_field("note"),
    text_field("sheet"),
    *(Field(name, "number", blank=True) for name in ("fish", *CLASSES)),
]
TALLIES = ("fish", "count", "upstream")  # as it is returned, and as the files have it
CODES = (-99, -999, -9999)
SECONDS_A_DAY = 86_400

_UNDATED = Rule("Passed over, as it has neither a date nor any of the fish that are counted.")
_NO_FISH = re.compile(
    r"(no|0|zero) (fish|salmon|targets?)( seen| passed| observed)?\.?|nothing( seen)?|none|nil|nf",
    re.IGNORECASE,
)
_NO_DATA = re.compile(
    r"(no (data|video|footage|files?|recording|count)|not (reviewed|recorded|counted|watched)|unreviewed|missing data)\.?",
    re.IGNORECASE,
)
_OF_A_FISH = r"^(fin ?)?(marks?|clips?|tags?|injur\w+|scars?|wounds?)$"
_HOLD_FISH = ("count", "upstream", "direction")


def refuse(rows: pd.DataFrame, column: str | None, message: str, remedy: str) -> None:
    if len(rows):
        raise InputError(*row_problems(rows, column, message, remedy))


def refuse_zones(frame: pd.DataFrame, *columns: str) -> None:
    for column in columns:
        zoned = frame[frame[f"{column}_zone"].notna()]
        refuse(zoned, column, "Names a time zone.", "Give the station's own clock time, without one.")


def unsigned(down: pd.Series, frame: pd.DataFrame) -> pd.Series:
    """Some crews write every downstream count with a minus sign. One negative value alone may be a code."""
    if down[down < 0].nunique() > 1 and not (down > 0).any() and not down.isin(CODES).any():
        return -down
    remedy = "Give the number of fish without a sign; or if it stands for no data, list it under 'missing:'."
    refuse(frame[down < 0], "downstream", "{downstream} is below zero.", remedy)
    return down


def _is_marker(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_NO_FISH.fullmatch(cell) or _NO_DATA.fullmatch(cell))


def _if_telling(cell: Any) -> str:
    return cell if _is_marker(cell) or suggests_outage(cell) else ""


def _without_undated_blanks(
    records: Records, fields: Sequence[Field], source: Source, notices: list[Problem]
) -> Records:
    """A row with no date need not stop the count if it has none of the fish that are being counted."""
    counted = [field for field in fields if field.adds or field.name == "direction"]
    places = [
        at
        for field in counted
        for name in headings(field, source)
        if (at := records.position([name])) is not None
    ]
    date_at = None if "date" in source.combine else records.position(headings(DATE, source))
    if date_at is None or not places:
        return records
    is_void = np.all([records.column(at).is_blank for at in (date_at, *places)], axis=0)
    rows = sorted(set(records.row_numbers[is_void].tolist()))
    notices += [Problem(records.label, _UNDATED.text, row=row) for row in rows]
    records.account.place(_UNDATED, rows)
    return records.where(~is_void)


def dated_records(
    grid: Grid, fields: Sequence[Field], source: Source, notices: list[Problem], *, is_list: bool
) -> Records:
    before = len(notices)
    records = table_records(grid, fields, source, notices, one_each=is_list)
    records = _without_undated_blanks(records, fields, source, notices)
    for notice in notices[before:]:
        for cell in filter(suggests_outage, grid.rows[notice.row - 1] if notice.row else ()):
            notices.append(Problem(grid.label, f"An undated note suggests an outage: {cell}", row=notice.row))
            message = "A note with no date suggests an outage, which may not be allowed for."
            grid.account.doubt(
                "outage-not-listed",
                message,
                LIST_THE_OUTAGE,
                detail=f"it says '{cell}'",
                rows=[notice.row or 0],
            )
    return records


def with_species_headings(fields: Sequence[Field], source: Source) -> list[Field]:
    return [
        replace(SPECIES, aliases=species_headings(source)) if field is SPECIES else field for field in fields
    ]


def _without_markers(records: Records, fields: Sequence[Field], source: Source) -> Records:
    """A list's row for an empty period says so where a fish's time or direction would be."""
    for field in (
        field for field in fields if field.name in ("time", *_HOLD_FISH) and field.name not in source.combine
    ):
        if (at := records.position(headings(field, source))) is not None:
            coded = {code.casefold() for code in source.codes.get(field.name, {})}
            column = records.column(at)
            cells = [
                "" if _is_marker(cell) and cell.casefold() not in coded else cell for cell in column.values
            ]
            records = records.with_column(at, column.replaced(cells))
    return records


def _with_shares_for_yes_and_no(records: Records, fields: Sequence[Field], source: Source) -> Records:
    if WORKING.name in source.codes or WORKING.name in source.combine or WORKING not in fields:
        return records
    if (at := records.position(headings(WORKING, source))) is None:
        return records
    shares = {"y": 1, "yes": 1, "n": 0, "no": 0}
    return records.with_column(
        at, records.column(at).mapped(lambda cell: shares.get(str(cell).lower(), cell))
    )


def _from_their_starts(frame: pd.DataFrame, source: Source, account: Account, *, is_list: bool) -> pd.Series:
    """Seconds after midnight. Counts whose hours run from 1 to 24 are named by the end of each."""
    seconds = frame["time"]
    is_numbered_from_1 = not is_list and seconds.max() == SECONDS_A_DAY and seconds.min() > 0
    if not (is_numbered_from_1 if source.hour_ending is None else source.hour_ending):
        remedy = (
            "If each hour is named by its end, set 'hour_ending: true'. Otherwise give the hour from 0 to 23."
        )
        refuse(frame[seconds == SECONDS_A_DAY][:1], "time", "Is at hour 24.", remedy)
        return seconds
    steps = seconds.drop_duplicates().sort_values().diff()
    step = 3600 if is_list or steps.isna().all() else steps.mode()[0]
    account.cells["Each time is read as the end of its count."] += frame.loc[seconds.notna(), ROW].tolist()
    return seconds - step


def _remarks(records: Records, notices: list[Problem]) -> Column:
    """Programs name their comment columns as they please, so every column that is not ours is searched."""
    read = records.account.read
    ours = {name for names in read.values() for name in names}
    if unused := [heading for heading in records.headings if heading and heading not in ours]:
        # An unrecognized heading for the share working, say, would otherwise pass in silence.
        message = (
            f"Columns that this reading of the file searches only for outage notes: {', '.join(unused)}."
        )
        notices.append(Problem(records.label, message))
    # A note may also be typed where a time, a count or a direction belongs.
    ours -= {heading for name in ("time", *_HOLD_FISH) for heading in read.get(name, ())}
    # "None" under Marks or Injuries is about a fish.
    searched = [
        records.column(at)
        for at, heading in enumerate(records.headings)
        if heading not in ours and not re.search(_OF_A_FISH, heading, re.IGNORECASE)
    ]
    return Column.side_by_side(
        [Column.constant("", len(records)), *(each.mapped(_if_telling) for each in searched)]
    )


def sightings(
    records: Records,
    grid: Grid,
    fields: Sequence[Field],
    source: Source,
    notices: list[Problem],
    *,
    is_list: bool,
) -> pd.DataFrame:
    """With `time` as a moment, whether it is `timed` or only dated, and any outage `note` in the row."""
    typed = _without_markers(records, fields, source) if is_list else records
    typed = _with_shares_for_yes_and_no(typed, fields, source)
    source = class_columns.with_those_found(records, fields, source)
    frame = timed_frame(typed, grid, fields, source, {"date": "time"})
    refuse_zones(frame, "date")
    frame["time"] = _from_their_starts(frame, source, grid.account, is_list=is_list)
    remarks = _remarks(records, notices)
    notes = remarks.mapped(lambda cells: "; ".join(filter(suggests_outage, cells)) or None)
    # A minute in its own column adds only to a whole hour.
    minutes = frame["minute"].astype(float).fillna(0).where(frame["time"] % 3600 == 0, 0)
    seconds = frame["time"] + 60 * minutes
    return frame.assign(
        time=moment(frame["date"], seconds),
        timed=seconds.notna(),
        note=pd.Series(pd.array(notes.values, dtype="str").take(notes.codes)),
        says_no_fish=remarks.matches(lambda cells: any(map(_NO_FISH.fullmatch, cells))),
        says_no_data=remarks.matches(lambda cells: any(map(_NO_DATA.fullmatch, cells))),
        sheet=grid.label,
    ).pipe(with_calendar)
