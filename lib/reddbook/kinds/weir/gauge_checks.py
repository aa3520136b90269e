"""What is wrong with a chapter's gauge files taken together. Each has been checked alone as it was read."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Note, Problem
from reddbook.inputs.gauges.series import with_firsts
from reddbook.inputs.gauges.zones import comes_twice
from reddbook.inputs.schema import FILE, row_problems
from reddbook.kinds.weir.conditions import on_station_clock
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.project import Chapter

_KEEP_ONE = "Keep one, or rename this with 'values: {gauge: NAME}'."


def check_gauges(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(WeirSettings)
    for _, rows in chapter.table("gauges", located=True).groupby(
        ["river", "gauge", "variable"], dropna=False
    ):
        problems = list(_unlike(rows))
        if not settings.time_zone:
            remedy = "Set the station's 'time_zone:' under 'settings:', such as America/Los_Angeles."
            problems += row_problems(
                rows[rows["utc_offset"] == 0][:1], None, "These times are in UTC.", remedy
            )
        yield from problems or _overlaps(on_station_clock(rows, settings))


def _unlike(rows: pd.DataFrame) -> Iterator[Problem]:
    """`rows` are of one variable at one gauge."""
    first = rows.iloc[0]
    unlike = rows[(rows["unit"] != first["unit"]) | (rows["daily"] != first["daily"])][:1]
    message, remedy = (
        "The {variable} at {gauge} is also given in another unit, or at another interval.",
        _KEEP_ONE,
    )
    if (unlike[FILE] == first[FILE]).any():
        remedy = (
            "Choose among this file's rows, as with 'only: {DURATION: H}' for CDEC or 'only: {statistic_id: 00003}' "
            "for USGS. In other formats, remove one kind or give it another gauge."
        )
    yield from row_problems(unlike, None, message, remedy)
    measures = rows.dropna(subset="measure").drop_duplicates("measure")
    if len(measures) > 1:
        others = measures.assign(other=measures["measure"].iloc[0], other_file=measures[FILE].iloc[0])[1:]
        message = "The {variable} at {gauge} is {measure} here, but {other} in {other_file}."
        yield from row_problems(others, None, message, _KEEP_ONE)


def _overlaps(rows: pd.DataFrame) -> Iterator[Problem]:
    repeats = with_firsts(rows[~comes_twice(rows["time"])], ["time"])
    for file, own in repeats.groupby(FILE, sort=False):
        if len(unlike := own[own["value"] != own["first_value"]]):
            message = (
                "The {variable} at {gauge} on {time:%Y-%m-%d %H:%M} is {value:g} here and {first_value:g} in row "
                "{first_row} of {first_file}."
            )
            remedy = (
                "Remove the overlap from the older download, or rename one with 'values: {gauge: NAME}'. "
                "If the two keep different clocks, set the station's 'time_zone:'."
            )
            yield from row_problems(unlike[:1], "value", message, remedy)
        else:
            first = own.iloc[0]
            readings = (
                f"Readings of {first['variable']} at {first['gauge']} that {first['first_file']} also has"
            )
            yield Note(str(file), f"{readings}, and that count once: {len(own):,}.")
