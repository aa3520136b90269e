"""Simulated otoliths, grown a day at a time, whose true habitats are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

_FEEDING_RADIUS = 190
_MARINE_RATIO = 0.70918
_DAYS_GROWN = 300
_DAYS_READ = 200

# A made-up basin: each region's lower and upper ratio, with None for no limit.
ISOSCAPE = [
    ("Basalt Creek", None, 0.7048),
    ("Simulated Creek", 0.7048, 0.7062),
    ("Granite River", 0.7084, None),
    ("Tidal delta", 0.7062, 0.7084),
    ("Ocean", 0.7084, None),
]
# Each of its waters' ratio, relative voltage, and effect on increment width.
WATERS = {
    "hatchery": (0.7071, 1.0, 0.0),
    "basalt": (0.7040, 1.0, -0.3),
    "natal": (0.7054, 1.0, 0.0),
    "granite": (0.7098, 1.0, -0.1),
    "delta": (0.7072, 1.05, 0.2),
    "ocean": (_MARINE_RATIO, 2.2, 0.3),
}


class _Route(NamedTuple):
    """`stays` has each fresh water on the way, with the least and most days there. `share` is of all fish."""

    origin: str
    life_history: str
    share: float
    stays: list[tuple[str, int, int]]


_ROUTES = [
    _Route("natural", "natal", 0.30, [("natal", 120, 160), ("delta", 8, 18)]),
    _Route(
        "natural",
        "basalt",
        0.16,
        [("natal", 30, 50), ("basalt", 45, 70), ("natal", 30, 45), ("delta", 8, 18)],
    ),
    _Route("natural", "granite", 0.12, [("natal", 45, 70), ("granite", 65, 95)]),
    _Route("natural", "delta", 0.12, [("natal", 65, 95), ("delta", 60, 80)]),
    _Route("hatchery", "natal", 0.24, [("hatchery", 100, 125), ("natal", 28, 45), ("delta", 8, 18)]),
    _Route("hatchery", "natal", 0.06, [("hatchery", 115, 140), ("natal", 2, 5), ("delta", 8, 18)]),
]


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
    fish_effect = rng.normal(0, design.fish_sd)
    for effect, shock in zip(
        growth.tolist(), rng.normal(0, design.width_sd, len(growth)).tolist(), strict=True
    ):
        error = rho * error + (1 - rho**2) ** 0.5 * shock
        width = max(3.1 - 0.8 * ((min(radius[-1], 800) - 550) / 350) ** 2 + fish_effect + effect + error, 0.3)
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


class SimulatedCollection(NamedTuple):
    """The increments carry each day's true habitat, and `truth` has a row for each fish."""

    spots: pd.DataFrame
    increments: pd.DataFrame
    truth: pd.DataFrame


def simulate_collection(fish_by_year: Mapping[int, int], rng: np.random.Generator) -> SimulatedCollection:
    """Fish of the made-up basin, each on a route drawn at random."""
    spots, increments, truth = [], [], []
    shares = [route.share for route in _ROUTES]
    for year, count in fish_by_year.items():
        for number, choice in enumerate(rng.choice(len(_ROUTES), count, p=shares), 1):
            route = _ROUTES[choice]
            stays = [
                Stay(water, int(rng.integers(least, most)), *WATERS[water])
                for water, least, most in route.stays
            ]
            otolith = simulate_otolith([*stays, Stay("ocean", 0, *WATERS["ocean"])], rng)
            fish = {"year": year, "fish": f"SIMULATED-{year}-{number:03}"}
            spots.append(pd.DataFrame({**fish, "origin": route.origin, **otolith.spots}))
            increments.append(pd.DataFrame({**fish, **otolith.increments}))
            entry = {"entry_radius": otolith.entry_radius, "entry_age": otolith.entry_age}
            truth.append({**fish, "origin": route.origin, "life_history": route.life_history, **entry})
    return SimulatedCollection(
        pd.concat(spots, ignore_index=True), pd.concat(increments, ignore_index=True), pd.DataFrame(truth)
    )
