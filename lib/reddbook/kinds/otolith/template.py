"""The simulated basin and fish that `reddbook init` writes."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.methods.simulators.otolith import Stay, simulate_otolith

_ISOSCAPE = [
    ("Basalt Creek", None, 0.7048),
    ("Simulated Creek", 0.7048, 0.7062),
    ("Granite River", 0.7084, None),
    ("Tidal delta", 0.7062, 0.7084),
    ("Ocean", 0.7084, None),
]
# Each water's ratio, relative voltage, and effect on increment width.
WATERS = {
    "hatchery": (0.7071, 1.0, 0.0),
    "basalt": (0.7040, 1.0, -0.3),
    "natal": (0.7054, 1.0, 0.0),
    "granite": (0.7098, 1.0, -0.1),
    "delta": (0.7072, 1.05, 0.2),
    "ocean": (0.70918, 2.2, 0.3),
}
# The origin, life history, share of all fish, and the least and most days in each water on the way.
_ROUTES = [
    ("natural", "natal", 0.30, {"natal": (120, 160), "delta": (8, 18)}),
    (
        "natural",
        "basalt",
        0.16,
        {"natal": (30, 50), "basalt": (45, 70), "natal again": (30, 45), "delta": (8, 18)},
    ),
    ("natural", "granite", 0.12, {"natal": (45, 70), "granite": (65, 95)}),
    ("natural", "delta", 0.12, {"natal": (65, 95), "delta": (60, 80)}),
    ("hatchery", "natal", 0.24, {"hatchery": (100, 125), "natal": (28, 45), "delta": (8, 18)}),
    ("hatchery", "natal", 0.06, {"hatchery": (115, 140), "natal": (2, 5), "delta": (8, 18)}),
]
_CHAPTER = """
- kind: otolith
  data:
    spots: data/simulated-spots.csv              # a row for each laser spot
    isoscape: data/simulated-isoscape.csv        # each region's range of 87Sr/86Sr
    increments: data/simulated-increments.csv    # optional: a row for each daily ring
    # breakpoints: data/breakpoints.csv          # fish, radius: replaces the computed voltage break
    # hydrology: data/hydrology.csv              # flows, printed beside the sample sizes
  # data/simulated-truth.csv holds what each simulated fish really did. The report does not read it.
  settings:
    # The isoscape's regions, in downstream order. List a tributary before the natal
    # habitat if a fish can come back from it to natal water.
    habitats:
      - {id: basalt, region: Basalt Creek, role: tributary}
      - {id: natal, region: Simulated Creek, role: natal}
      - {id: granite, region: Granite River, role: tributary}
      - {id: delta, region: Tidal delta, role: corridor, rearing_span: 120}   # microns; less is passage
      - {id: ocean, region: Ocean, role: ocean}
    yolk_radius: 200              # microns; inside this, a marine ratio is the mother's
    hatchery_radius: 350          # microns; inside this, a hatchery fish is not yet released
    # minimum_spots: 8
    # minimum_days_counted: 150   # for an age at ocean entry
    # increment_radii: as-filed   # or apply-cosine, with an 'angle' column
"""


class Simulated(NamedTuple):
    spots: pd.DataFrame
    increments: pd.DataFrame
    truth: pd.DataFrame


def simulate_collection(fish_by_year: dict[int, int], rng: np.random.Generator) -> Simulated:
    """Fish of the template's basin. The increments carry each day's true habitat."""
    spots, increments, truth = [], [], []
    for year, count in fish_by_year.items():
        for number, choice in enumerate(rng.choice(len(_ROUTES), count, p=[r[2] for r in _ROUTES]), 1):
            origin, life_history, _, stays = _ROUTES[choice]
            days = [(name.split()[0], int(rng.integers(*span))) for name, span in stays.items()]
            otolith = simulate_otolith([Stay(w, n, *WATERS[w]) for w, n in [*days, ("ocean", 0)]], rng)
            fish = {"year": year, "fish": f"SIMULATED-{year}-{number:03}"}
            spots.append(pd.DataFrame({**fish, "origin": origin, **otolith.spots}))
            increments.append(pd.DataFrame({**fish, **otolith.increments}))
            entry = {"entry_radius": otolith.entry_radius, "entry_age": otolith.entry_age}
            truth.append({**fish, "origin": origin, "life_history": life_history, **entry})
    return Simulated(
        pd.concat(spots, ignore_index=True), pd.concat(increments, ignore_index=True), pd.DataFrame(truth)
    )


def template(folder: Path) -> str:
    spots, increments, truth = simulate_collection({2022: 50, 2023: 50}, np.random.default_rng(1))
    tables = {
        "spots": spots.round({"sr8786": 6, "voltage": 3}),
        "increments": increments.drop(columns="habitat").round(2),
        "isoscape": pd.DataFrame(_ISOSCAPE, columns=["region", "sr8786_lower", "sr8786_upper"]),
        "truth": truth.round(1),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"simulated-{name}.csv", index=False, encoding="utf-8")
    return _CHAPTER
