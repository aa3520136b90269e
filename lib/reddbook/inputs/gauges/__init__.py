"""Flow, temperature, oxygen and turbidity: as downloaded from USGS or CDEC, or in a plain table."""

from reddbook.inputs.gauges.download import VARIABLES
from reddbook.inputs.gauges.table import GAUGES
from reddbook.inputs.gauges.zones import find_zone

__all__ = ["GAUGES", "VARIABLES", "find_zone"]
