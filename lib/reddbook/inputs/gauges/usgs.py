"""USGS's codes, which its two formats share."""

from typing import NamedTuple

from reddbook.inputs.gauges.download import RIVER_FLOW


class Parameter(NamedTuple):
    variable: str
    unit: str
    measure: str = ""


PARAMETERS = {
    "00060": Parameter("flow", "cfs", RIVER_FLOW),
    "72137": Parameter("flow", "cfs", "tidally filtered flow"),
    "00010": Parameter("temperature", "°C"),
    "00011": Parameter("temperature", "°F"),
    "00300": Parameter("oxygen", "mg/L"),
    "63680": Parameter("turbidity", "FNU"),
    "00076": Parameter("turbidity", "NTU"),
}
DAILY_MEAN = "00003"
# What USGS writes in place of a value: ice, equipment failure, out of season, and so on.
MISSING = ["Ice", "Eqp", "Ssn", "Dis", "Bkw", "Rat", "Mnt", "Fld", "Pr", "Nd", "Tst", "***", "-999999"]


def gauge_name(site: str) -> str:
    """The same in both formats, so that older and newer downloads make one record."""
    return f"USGS {site.zfill(8)}"
