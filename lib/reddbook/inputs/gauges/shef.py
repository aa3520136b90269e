"""Gauge readings in the Standard Hydrometeorological Exchange Format: its .A messages, as CDEC writes them."""

import re

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import HEADINGS, NOTE
from reddbook.inputs.filters import filtered
from reddbook.inputs.gauges.download import RIVER_FLOW, Download, Reading
from reddbook.inputs.grid import Grid
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source

# Each physical element with SHEF's English unit. Flow's is thousands of cfs, but CDEC writes cfs, so it must be stated.
_ELEMENTS = {
    "QR": ("flow", ""),
    "QT": ("flow", ""),
    "QI": ("flow", ""),
    "QD": ("flow", ""),
    "TW": ("temperature", "°F"),
    "WO": ("oxygen", "mg/L"),
    "WT": ("turbidity", "JTU"),
}
# One letter is the local clock, with daylight saving; S or D after it fixes the offset. The default is UTC.
_ZONES = {"Z": "UTC", "P": "America/Los_Angeles", "M": "America/Denver", "C": "America/Chicago"}
_ZONES |= {"E": "America/New_York", "L": "America/Anchorage", "LS": "AKST", "LD": "AKDT"}
_ZONES |= {region + season: f"{region}{season}T" for region in "PMCE" for season in "SD"}
_MESSAGE = re.compile(r"\.AR? (\w+) (\d{8}) (?:([A-Z]{1,2}) )?DH(\d\d)(\d\d)?(?:\d\d)? ?/(.*)", re.IGNORECASE)
_READING = re.compile(r"([A-Z]{2})([A-Z]?)[A-Z0-9]{0,4} (\S+)", re.IGNORECASE)
_STATED_UNIT = re.compile(r":.* (k?cfs|deg [cf]|mg/l|ntu|fnu)", re.IGNORECASE)
_FLOWS = {"QR": RIVER_FLOW, "QT": "reservoir outflow", "QI": "reservoir inflow", "QD": "canal diversion"}
# A letter after a value is its quality.
_QUALIFIED = re.compile(r"(.*\d)([A-Za-z])")
_FAULTS = {"B": "bad", "R": "rejected"}


def _lines(grid: Grid) -> list[str]:
    return [" ".join(str(cell) for cell in row if cell != "") for row in grid.rows]


def is_shef(grid: Grid) -> bool:
    return any(row and re.match(r"\.[ABE]R? ", f"{row[0]} ") for row in grid.rows[:200])


def shef_records(grid: Grid, source: Source, notices: list[Problem]) -> Records:
    download, problems = Download(grid, source, notices), []
    stated = ""  # CDEC names the unit in a comment
    for number, line in enumerate(_lines(grid), 1):
        if unit := _STATED_UNIT.fullmatch(line):
            stated = unit[1]
        text = " ".join(" ".join(line.split(":")[::2]).split())  # each colon opens or closes a comment
        if not text.startswith("."):
            notices += [Problem(grid.label, NOTE.text, row=number)] if text else []
            grid.account.place(NOTE if text else HEADINGS, [number])
            continue
        message = _MESSAGE.fullmatch(text)
        fields = [field.strip() for field in message[6].split("/") if field.strip()] if message else []
        readings = [reading for field in fields if (reading := _READING.fullmatch(field))]
        zone = _ZONES.get((message[3] or "Z").upper()) if message else None
        if not message or not zone or not fields or len(readings) < len(fields):
            remedy = "Only lines like '.A STA 20241031 PS DH1400 /TWH 51.6' are read; download CSV instead."
            problems.append(Problem(grid.label, "Is not a SHEF .A message of that form.", remedy, number))
            continue
        for reading in readings:
            variable, standard = _ELEMENTS.get(reading[1].upper(), (reading[1], ""))
            if variable == "flow" and not stated and "unit" not in source.values:
                remedy = "Add 'values: {unit: cfs}' for a file from CDEC, or kcfs for standard SHEF."
                raise InputError(Problem(grid.label, "The unit of this flow is not stated.", remedy, number))
            if not download.wants(variable):
                download.pass_over(number, variable)
                continue
            qualified = _QUALIFIED.fullmatch(reading[3])
            value, quality = (qualified[1], qualified[2].upper()) if qualified else (reading[3], "")
            if quality in _FAULTS:
                download.leave_out(number, f"Readings qualified '{quality}' ({_FAULTS[quality]})")
                value = ""
            daily = reading[2].upper() == "D"
            cells = (message[1], message[2], variable, stated or standard, value)
            clock = "" if daily else f"{message[4]}:{message[5] or '00'}"
            measure = _FLOWS.get(reading[1].upper(), "")
            choice = f"measure: {measure}" if measure else ""
            download.add(
                number,
                Reading(*cells, clock, zone, measure, interval="daily" if daily else "", choice=choice),
            )
    if problems:
        raise InputError(*problems)
    return filtered(download.records(), source, notices)
