"""The settings that every kind shares: the level of its limits, and the number of its random draws."""

import math
from statistics import NormalDist
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from reddbook import limits
from reddbook.inputs.yaml_file import Settings
from reddbook.methods.estimate import LEVEL, Z_95, normal_quantile

Draws = Annotated[int, Field(ge=2, le=limits.DRAWS)]
_MOST_STANDARD_ERRORS = 4


def _number(value: Any) -> float:
    try:
        return float(str(value).removesuffix("%"))
    except ValueError:
        return math.nan


def _as_proportion(value: Any) -> float:
    if isinstance(value, dict) and list(value) == ["standard_errors"]:
        z = _number(value["standard_errors"])
        if not 0 < z <= _MOST_STANDARD_ERRORS:
            raise ValueError(f"the standard errors must be above 0 and at most {_MOST_STANDARD_ERRORS}")
        return LEVEL if z == Z_95 else 2 * NormalDist().cdf(z) - 1
    level = _number(value)
    if level > 1 or str(value).endswith("%"):
        level /= 100
    # Below a half it is far more likely an alpha, such as 0.05, than a level.
    if not 0.5 <= level <= 0.9999:
        raise ValueError("write the level of the limits as 0.95 or 95%, from 50% to 99.99%")
    return level


Level = Annotated[float, BeforeValidator(_as_proportion)]


class KindSettings(Settings):
    """The base of a kind's settings."""

    level: Level = LEVEL

    @property
    def normal_quantile(self) -> float:
        """The standard errors from an estimate to each of its limits."""
        return normal_quantile(self.level)

    @property
    def confidence(self) -> str:
        """The level as it is printed, such as "95%"."""
        percent = 100 * self.level
        return f"{percent:.4g}%" if percent > 99.9 else f"{percent:.3g}%"

    @property
    def pooled_species(self) -> list[str]:
        """Names in the species column that a kind's own settings add together as one stock."""
        return []
