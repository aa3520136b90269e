"""Simulated otoliths, grown a day at a time, whose true habitats are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

_FEEDING_RADIUS = 190
_MARINE_RATIO = 0.70918
_DAYS_GROWN = 300
_DAYS_READ = 200


class Stay(NamedTuple):
    """`days` in water of this isotope `ratio` and strontium `voltage`, adding `growth` microns to each width."""

    habitat: str
    days: int
    ratio: float
    voltage: float = 1.0
    growth: float = 0.0


@dataclass(frozen=True)
class OtolithDesign:
    """Lengths are microns. Errors of width are correlated by `phi` for each micron between them."""

    spot_width: int = 40
    ratio_sd: float = 5e-5
    voltage_cv: float = 0.04
    fish_sd: float = 0.2
    width_sd: float = 0.4
    phi: float = 0.8


class SimulatedOtolith(NamedTuple):
    """`spots` has radius, sr8786 and voltage. `increments` has day, radius and the true habitat."""

    spots: Mapping[str, np.ndarray]
    increments: Mapping[str, np.ndarray]
    entry_radius: float
    entry_age: int


def simulate_otolith(
    route: Sequence[Stay], rng: np.random.Generator, design: OtolithDesign | None = None
) -> SimulatedOtolith:
    """One fish that follows `route` from first feeding, and remains in its last habitat, the ocean.

    Each laser spot averages the otolith beneath it. The core is marine, fading as the yolk is used up.
    """
    design = design or OtolithDesign()
    entry_age = sum(stay.days for stay in route[:-1])
    lengths = [*(stay.days for stay in route[:-1]), max(_DAYS_GROWN - entry_age, 80)]
    _, _, ratio, voltage, growth = (np.repeat(values, lengths) for values in zip(*route, strict=True))

    radius, rho, error = [float(_FEEDING_RADIUS)], 0.0, 0.0
    own = rng.normal(0, design.fish_sd)
    for effect, shock in zip(
        growth.tolist(), rng.normal(0, design.width_sd, len(growth)).tolist(), strict=True
    ):
        error = rho * error + (1 - rho**2) ** 0.5 * shock
        width = max(3.1 - 0.8 * ((min(radius[-1], 800) - 550) / 350) ** 2 + own + effect + error, 0.3)
        radius.append(radius[-1] + width)
        rho = design.phi**width
    edges = np.array(radius)

    microns = np.arange(int(edges[-1]) // design.spot_width * design.spot_width) + 0.5
    day = np.maximum(np.searchsorted(edges, microns) - 1, 0)
    yolk = np.clip(1 - microns / _FEEDING_RADIUS, 0, 1)
    laid_down = np.array([microns, ratio[day] + yolk * (_MARINE_RATIO - ratio[day]), voltage[day]])
    centers, ratios, voltages = laid_down.reshape(3, -1, design.spot_width).mean(axis=2)
    spots = {
        "radius": centers,
        "sr8786": ratios + rng.normal(0, design.ratio_sd, len(centers)),
        "voltage": voltages * rng.uniform(1.2, 2.5) * rng.normal(1, design.voltage_cv, len(centers)),
    }
    habitats = np.repeat([route[0].habitat, *(stay.habitat for stay in route)], [1, *lengths])
    read = slice(_DAYS_READ + 1)
    increments = {"day": np.arange(len(edges))[read], "radius": edges[read], "habitat": habitats[read]}
    return SimulatedOtolith(spots, increments, float(edges[entry_age]), entry_age)
