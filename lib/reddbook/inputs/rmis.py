"""Release and recovery files of the Regional Mark Information System (RMIS), under its own headings."""

import re
from dataclasses import replace

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.body import find_records
from reddbook.inputs.fields import typed_frame
from reddbook.inputs.filters import filtered
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source

# Only the first is both tagged and fin-clipped, and so can be found by a sampler.
RELEASE_COUNTS = (
    "cwt_1st_mark_count",
    "cwt_2nd_mark_count",
    "non_cwt_1st_mark_count",
    "non_cwt_2nd_mark_count",
)
SEX = Field(
    "sex",
    "code",
    optional=True,
    blank=True,
    codes={"females": ["f", "female"], "males": ["m", "male"], "unknown": ["u", "unk"]},
)

# In the order of their codes, from 1, in the Pacific Salmon Commission's exchange format.
_SPECIES = ("Chinook", "coho", "steelhead", "sockeye", "chum", "pink", "masu", "cutthroat", "Atlantic")

RELEASES = Schema(
    [
        Field("tag_code", "tag", aliases=["tag_code_or_release_id"]),
        Field("brood_year", "integer", minimum=1900, maximum=2200),
        Field("hatchery", "text", optional=True, blank=True, aliases=["hatchery_location_name"]),
        *(Field(name, "count", blank=True) for name in RELEASE_COUNTS),
    ],
    key=["tag_code"],
    species_codes={str(code): name for code, name in enumerate(_SPECIES, start=1)},
)

_RECOVERY_FIELDS = [
    Field("recovery_id", "text", optional=True, blank=True),
    Field("tag_code", "tag", blank=True),
    Field("run_year", "integer", minimum=1900, maximum=2200),
    Field("recovery_date", "date", blank=True),
    Field("fishery", "integer"),
    Field("estimated_number", "number", blank=True, minimum=0),
    Field("sampling_agency", "text", optional=True, blank=True),
    Field("sampling_site", "tag", optional=True, blank=True),
    Field("site", "text", optional=True, blank=True, aliases=["recovery_location_name"]),
    Field("length", "length", optional=True, blank=True, minimum=0),
    SEX,
]


def _whole_date(cell: object) -> object:
    """RMIS allows a year and month, which is enough here, or a year alone, which is not."""
    text = as_text(cell).removesuffix(".0")
    # To a spreadsheet, 20160531 is a number, and may have been given thousands separators.
    if re.fullmatch(r"(19|20)([,. ]\d{3}){2}", text):
        text = re.sub(r"\D", "", text)
    if re.fullmatch(r"(19|20)\d\d", text):
        return ""
    if re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])", text):
        return f"{text}15"
    return text if re.fullmatch(r"\d{8}", text) else cell


def _read_recoveries(grid: Grid, source: Source, notices: list[Problem]) -> pd.DataFrame:
    headings = {f.name: source.columns.get(f.name) or [f.name, *f.aliases] for f in _RECOVERY_FIELDS}
    expected = [name for names in headings.values() for name in names]
    records = filtered(find_records(grid, expected, source, notices), source, notices)
    if (at := records.position(headings["recovery_date"])) is not None:
        records = records.mapped(at, _whole_date)
    if source.length_unit is None and "length" not in source.columns:
        source = source.model_copy(update={"length_unit": "mm"})
    return typed_frame(records, grid, replace(RECOVERIES, reader=None), source)


RECOVERIES = Schema(_RECOVERY_FIELDS, reader=_read_recoveries, one_each=True)
