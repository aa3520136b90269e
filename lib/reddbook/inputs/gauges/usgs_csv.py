"""USGS's Water Data CSV, daily or continuous: a row for each site, parameter, statistic and time, in no order."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from reddbook.errors import InputError, Problem
from reddbook.inputs.body import find_records
from reddbook.inputs.filters import filtered
from reddbook.inputs.gauges.download import Download, Reading, has_headings
from reddbook.inputs.gauges.usgs import DAILY_MEAN, PARAMETERS, Parameter, gauge_name
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_HEADINGS = ["monitoring_location_id", "parameter_code", "time", "value"]
_READING = "00011"
_STATISTICS = {"00001": "daily maximum", "00002": "daily minimum", "00008": "daily median"}
_NO_FLOW = {"DRY", "ZEROFLOW"}
# The service stops at the number of rows asked for, and these are the usual one and the greatest.
_PAGE_SIZES = (10_000, 50_000)


def is_water_data(grid: Grid) -> bool:
    """Measurements made on a visit have the same headings, but are neither a record nor daily means."""
    ids = ("monitoring_location_id", "time_series_id")
    has_ours = any(has_headings(grid, [id, "parameter_code", "time"]) for id in ids)
    return has_ours and not has_headings(grid, ["field_visit_id"])


@cache
def _code(cell: Any) -> str:
    """A spreadsheet drops the zeros of 00060."""
    text = re.sub(r"[.,]0+$", "", as_text(cell))
    return text.zfill(5) if text else ""


def _gauge(cell: Any) -> Any:
    site = re.fullmatch(r"USGS[- ](\d+)", as_text(cell), re.IGNORECASE)
    return gauge_name(site[1]) if site else cell


def _cells(records: Records, heading: str, named: Sequence[str] = (), *, required: bool = False) -> list[Any]:
    """A column under the heading that the author `named`, or else under USGS's. A download may leave some out."""
    at = records.required(named[0]) if named else records.position([heading])
    if at is None and required:
        raise InputError(records.absent(heading, "Download the file again with that column."))
    return [""] * len(records) if at is None else list(records.column(at))


def _parameter(code: str, source: Source) -> Parameter:
    known = PARAMETERS.get(code, Parameter(f"parameter {code}", "", f"parameter {code}"))
    spelled = [name for name in source.codes.get("variable", ()) if _code(name) == code]
    return known._replace(variable=spelled[0]) if spelled else known


def _statistics_read(source: Source) -> set[str]:
    """An author who keeps only one statistic wants that one."""
    chosen = [codes for heading, codes in source.only.items() if fold(heading) == "statisticid"]
    return {_code(chosen[0][0])} if chosen and len(chosen[0]) == 1 else {DAILY_MEAN, _READING, ""}


def water_data_records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    whole = find_records(grid, _HEADINGS, source, notices)
    if len(whole) in _PAGE_SIZES:
        message = (
            f"The file has exactly {len(whole):,} rows, so USGS's limit on a download may have cut it short."
        )
        grid.account.doubt(
            "missing-records", message, "Download a shorter period to each file, and list them all."
        )
    records, named = filtered(whole, source, notices), source.columns
    gauges = _cells(
        records, "monitoring_location_id", named.get("gauge", ()), required="gauge" not in source.values
    )
    times = _cells(records, "time", named.get("date", ()))
    values = _cells(records, "value", named.get("value", ()), required=True)
    units = _cells(records, "unit_of_measure", named.get("unit", ()))
    zones = _cells(records, "time_zone", named.get("time_zone", ()))
    rivers = _cells(records, "river", named.get("river", ()))
    codes = list(map(_code, _cells(records, "parameter_code")))
    statistics = list(map(_code, _cells(records, "statistic_id")))
    ids, qualifiers = _cells(records, "time_series_id"), _cells(records, "qualifier")

    has_rivers = any(cell != "" for cell in rivers)
    download, read = Download(grid, source, notices), _statistics_read(source)
    names = {cell: _gauge(cell) for cell in set(gauges)}
    parameters = {code: _parameter(code, source) for code in set(codes)}
    # The daily collection also has values that were read once a day, under the same statistic.
    timed = {id for id, time in zip(ids, times, strict=True) if ":" in as_text(time)}
    for at, number in enumerate(map(int, records.numbers)):
        if not codes[at]:
            raise InputError(
                Problem(grid.label, "Is blank.", "Fill it in, or remove the row.", number, "parameter_code")
            )
        (variable, unit, measure), statistic, value = parameters[codes[at]], statistics[at], values[at]
        if not download.wants(variable):
            download.pass_over(number, variable)
            continue
        if statistic not in read:
            download.pass_over(number, f"{_STATISTICS.get(statistic, 'values')} (statistic {statistic})")
            continue
        marks = sorted(
            set(re.findall(r"\w+", as_text(qualifiers[at]).upper())) - {"NA", "NAN", "NONE", "NULL"}
        )
        if as_text(value) not in ("", "NA"):
            for mark in marks:
                download.mark(number, f"Readings qualified {mark} are used as given")
        elif measure and codes[at] in PARAMETERS and _NO_FLOW.intersection(marks):
            value = "0"
            download.mark(number, "Blank flows qualified DRY or ZEROFLOW are read as zero")
        reading = Reading(
            names[gauges[at]],
            times[at],
            variable,
            units[at] or unit,
            value,
            time_zone=zones[at] or "UTC",
            measure=measure,
            series=as_text(ids[at]),
            interval="timed" if statistic == _READING and ids[at] in timed else "",
            choice=f"time_series_id: {as_text(ids[at])}" if ids[at] != "" else f"parameter_code: {codes[at]}",
        )
        download.add(number, reading, rivers[at])
    return download.records("river" if has_rivers else "")
