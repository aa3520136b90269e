"""USGS's RDB: comments, a header, a row of column widths, then data; and the same again for each further site."""

import re
from dataclasses import replace

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import HEADINGS, NOTE, Rule
from reddbook.inputs.filters import filtered
from reddbook.inputs.gauges.download import VARIABLES, Download, Reading, has_headings
from reddbook.inputs.gauges.usgs import DAILY_MEAN, PARAMETERS, Parameter, gauge_name
from reddbook.inputs.grid import Grid
from reddbook.inputs.header import header_match
from reddbook.inputs.matching import as_text
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_COLUMNS = {fold(name): name for name in ("site_no", "datetime", "tz_cd")}
_NO_FLOW = ("dry", "zfl")


def is_rdb(grid: Grid) -> bool:
    """A table that only kept USGS's first columns has lost the parameter codes, and is read as a plain one."""
    names = ["agency_cd", "site_no", "datetime"]
    if not has_headings(grid, names):
        return False
    header = grid.rows[header_match(grid, names)[1]]
    return any(re.match(r"\d+[_ ]\d{5}", as_text(cell)) for cell in header)


def rdb_records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    download = Download(grid, source, notices)
    header: list[str] = []
    series: dict[int, Parameter] = {}
    for number, cells in enumerate(grid.rows, 1):
        first = as_text(cells[0]) if cells else ""
        if (
            any(isinstance(cell, str) and cell[:1] in "aA" and fold(cell) == "agencycd" for cell in cells)
            and first[:1] != "#"
        ):
            header = [_COLUMNS.get(fold(cell), as_text(cell).replace(" ", "_")) for cell in cells]
            series = _series(header, source, Problem(grid.label, "", row=number), notices)
            grid.account.place(HEADINGS, [number])
        elif not header or not any(cells) or first.startswith("#") or re.fullmatch(r"\d+[sdn]", first):
            grid.account.place(HEADINGS, [number])
        elif sum(cell != "" for cell in cells) == 1:
            notices.append(Problem(grid.label, NOTE.text, row=number))
            grid.account.place(NOTE, [number])
        elif not series:
            grid.account.place(Rule("Passed over, as the site has no reading that is used."), [number])
        else:
            row = dict(zip(header, [*cells, *[""] * len(header)], strict=False))
            site, date, zone = (
                gauge_name(as_text(row.get("site_no", ""))),
                row.get("datetime", ""),
                row.get("tz_cd", ""),
            )
            for at, (variable, unit, measure) in series.items():
                value = row[header[at]]
                if fold(value) in _NO_FLOW:
                    value = "0" if variable == "flow" else ""
                download.add(
                    number, Reading(site, date, variable, unit, value, time_zone=zone, measure=measure)
                )
    return filtered(download.records(), source, notices)


def _series(
    header: list[str], source: Source, place: Problem, notices: list[Problem]
) -> dict[int, Parameter]:
    """The columns to read, named SERIES_PARAMETER or SERIES_PARAMETER_STATISTIC, with what each measures."""
    series = {}
    chosen = source.columns.get("value")
    for at, name in enumerate(header):
        found = re.fullmatch(r"\d+_(\d{5})(?:_(\d{5}))?", name)
        if not found or (chosen and name not in chosen):
            continue
        if found[1] in PARAMETERS and (chosen or found[2] in (None, DAILY_MEAN)):
            series[at] = PARAMETERS[found[1]]
        else:
            message = f"Column {name} passed over: not a reading or daily mean of {', '.join(VARIABLES)}."
            notices.append(replace(place, message=message))
    variables = [parameter.variable for parameter in series.values()]
    if len(set(variables)) < len(variables):
        message = f"Has two series of one variable among {', '.join(header[at] for at in series)}."
        raise InputError(replace(place, message=message, remedy="Choose with 'columns: {value: [NAME]}'."))
    return series
