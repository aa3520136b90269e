"""Release and recovery files of the Regional Mark Information System (RMIS), under its own headings.

The codes are those of the Pacific Salmon Commission's exchange format, version 4.1.
"""

import re
from dataclasses import replace

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.cell_store import Column, Rows
from reddbook.inputs.columns import headings
from reddbook.inputs.dates import month_number
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import BLANKS, as_text
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.tables import table_records
from reddbook.inputs.text import fold

# Each mark has a count beside it. An agency orders the first and second as it likes.
TAGGED_MARKS = ("cwt_1st_mark", "cwt_2nd_mark")
UNTAGGED_MARKS = ("non_cwt_1st_mark", "non_cwt_2nd_mark")
RELEASE_COUNTS = tuple(f"{mark}_count" for mark in (*TAGGED_MARKS, *UNTAGGED_MARKS))
SEX = Field(
    "sex",
    "code",
    optional=True,
    blank=True,
    codes={"females": ["f", "female"], "males": ["m", "male"], "unknown": ["u", "unk"]},
)

# Both are in the order of their codes, from 1.
_SPECIES = ("Chinook", "coho", "steelhead", "sockeye", "chum", "pink", "masu", "cutthroat", "Atlantic")
_RUNS = (
    "spring",
    "summer",
    "fall",
    "winter",
    "hybrid",
    "landlocked",
    "late fall",
    "late fall upriver bright",
)
SPECIES = {str(code): name for code, name in enumerate(_SPECIES, start=1)}
RUNS = {str(code): name for code, name in enumerate(_RUNS, start=1)}

GOOD_READ, UNRESOLVED = 1, 7
TAG_STATUSES = {
    2: "no tag",
    3: "tag lost",
    4: "tag unreadable",
    UNRESOLVED: "unresolved discrepancy",
    8: "head not processed",
    9: "blank wire",
}
# Sample types: a head that was handed in from a catch that was also sampled, and a fish taken from those passing.
COUNTED_ELSEWHERE, PASS_THROUGH = 5, 7
FORK_LENGTH, TOTAL_LENGTH = 0, 3
JUVENILE_SAMPLING = (*range(70, 80), 88)
# The other fisheries are catch. Those of ceremony and subsistence, 55 and 56, are among them.
ESCAPEMENT = (50, 51, 52, 53, 54, 57, 59, 65)

RELEASES = Schema(
    [
        Field("tag_code", "tag", aliases=["tag_code_or_release_id"]),
        Field("brood_year", "integer", minimum=1900, maximum=2200),
        Field("hatchery", "text", optional=True, blank=True, aliases=["hatchery_location_name"]),
        Field("run_code", "tag", optional=True, blank=True, aliases=["run"]),
        *(Field(name, "tag", optional=True, blank=True) for name in (*TAGGED_MARKS, *UNTAGGED_MARKS)),
        *(Field(name, "count", blank=True) for name in RELEASE_COUNTS),
    ],
    key=["tag_code"],
    species_codes=SPECIES,
)

_UNUSED = """
    record_code format_version submission_date reporting_agency recovery_date_type period_type period gear
    estimation_level recovery_location_code weight weight_code weight_type length_type detection_method tag_type
    sequential_number sequential_column_number sequential_row_number catch_sample_id sampled_maturity sampled_run
    sampled_length_range sampled_sex sampled_mark record_origin release_location_state release_location_rmis_region
    release_location_rmis_basin hatchery_location_name hatchery_location_code stock_location_name stock_location_code
    brood_year run last_release_date_year
"""
_ID = Field("recovery_id", "text", optional=True, blank=True)
_DATE = Field("recovery_date", "date", blank=True)
_DATE_PARTS = ("recovery_date_year", "recovery_date_month", "recovery_date_day")
_RECOVERY_FIELDS = [
    _ID,
    Field("tag_code", "tag", blank=True),
    Field("run_year", "integer", minimum=1900, maximum=2200),
    _DATE,
    Field("fishery", "integer"),
    Field("estimated_number", "number", blank=True, minimum=0, aliases=["number_cwt_estimated"]),
    Field("tag_status", "count", optional=True, blank=True),
    Field("sample_type", "count", optional=True, blank=True),
    Field("species_code", "tag", optional=True, blank=True, aliases=["species"]),
    Field("recorded_mark", "tag", optional=True, blank=True),
    Field("adclip_selective_fishery", "tag", optional=True, blank=True),
    Field("sampling_agency", "text", optional=True, blank=True),
    Field("sampling_site", "tag", optional=True, blank=True),
    Field("site", "text", optional=True, blank=True, aliases=["recovery_location_name"]),
    Field("length", "length", optional=True, blank=True, minimum=0),
    Field("length_code", "count", optional=True, blank=True),
    SEX,
]


def are_clipped(marks: pd.Series) -> pd.Series:
    """Whether each mark code is of a fish with no adipose fin. It is blank where the code does not say.

    A code has four digits: the first is 5 for a clip, 0 for none and 9 for not known. Leading zeros are gone
    by now, so 500 is 0500, an unclipped fish.
    """
    known = {
        code: {"5": True, "0": False}.get(code.zfill(4)[:-3])
        for code in marks.dropna().unique()
        if code.isdigit()
    }
    clipped, unclipped = ([code for code in known if known[code] is answer] for answer in (True, False))
    return marks.isin(clipped).astype("boolean").where(marks.isin([*clipped, *unclipped]))


def _whole_date(cell: object) -> object:
    """RMIS allows a year and month, which is enough here, or a year alone, which is not."""
    text = as_text(cell).removesuffix(".0")
    # To a spreadsheet, 20160531 is a number, and may have been given thousands separators.
    if re.fullmatch(r"(19|20)([,. ]\d{3}){2}|(19\d|20\d|[12])[,. ]\d{3}", text):
        text = re.sub(r"\D", "", text)
    if re.fullmatch(r"(19|20)\d\d", text):
        return ""
    if re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])", text):
        return f"{text}15"
    return text if re.fullmatch(r"\d{8}", text) else cell


def _date_of_parts(parts: tuple[object, object, object]) -> str:
    """A day of 0 or none leaves the month, and a month of 0 or none leaves no date."""
    year, month, day = (re.sub(r"\.0+$", "", as_text(part)) for part in parts)
    has_year, has_month, has_day = (text.lower().lstrip("0") not in BLANKS for text in (year, month, day))
    if not (has_year and has_month):
        return ""
    year = re.sub(r"[,. ]", "", year)
    return f"{year}-{month_number(month) or month:0>2}-{day if has_day else 15:0>2}"


def _with_dates(records: Records, source: Source) -> Records:
    """The date is in one column, or in three as RMIS's own interface gives it."""
    if _DATE.name in source.combine:
        return records
    if (at := records.position(headings(_DATE, source))) is not None:
        return records.mapped(at, _whole_date)
    places = [records.position([name]) for name in _DATE_PARTS]
    if _DATE.name in source.columns or None in places[:2]:
        return records
    parts = [Column.constant("", len(records)) if at is None else records.column(at) for at in places]
    records.account.read["date parts"] = [records.headings[at] for at in places if at is not None]
    return records.beside([_DATE.name], [Column.side_by_side(parts).mapped(_date_of_parts)])


def _without_unused(records: Records, source: Source) -> Records:
    """RMIS's other columns hold no fish, and where rows have ids they are not needed to tell rows apart."""
    ids = records.position(headings(_ID, source))
    if ids is None or records.column(ids).is_blank.any():
        return records
    named = [*source.named_headings, *source.codes, *(name for name, _ in source.missing_by_column)]
    named += [name for field in _RECOVERY_FIELDS for name in headings(field, source)]
    unused = set(map(fold, _UNUSED.split())) - set(map(fold, named))
    kept = [at for at, heading in enumerate(records.headings) if fold(heading) not in unused]
    return replace(
        records,
        headings=[records.headings[at] for at in kept],
        rows=Rows(map(records.column, kept), len(records)),
    )


def _read_recoveries(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    records = table_records(grid, _RECOVERY_FIELDS, source, notices, one_each=True)
    records = _with_dates(_without_unused(records, source), source)
    if source.length_unit is None and "length" not in source.columns:
        source = source.model_copy(update={"length_unit": "mm"})
    return typed_frame(records, grid, replace(RECOVERIES, reader=None), source)


RECOVERIES = Schema(_RECOVERY_FIELDS, reader=_read_recoveries, one_each=True)
