"""The simulated basin and fish that `reddbook init` writes."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.simulators.otolith import ISOSCAPE, simulate_collection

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
    # level: 0.95                 # of the confidence limits
    # minimum_spots: 8
    # minimum_days_counted: 150   # for an age at ocean entry
    # increment_radii: as-filed   # or apply-cosine, with an 'angle' column
"""


def template(folder: Path, seed: int = 0) -> str:
    spots, increments, truth = simulate_collection({2022: 50, 2023: 50}, np.random.default_rng(1 + seed))
    tables = {
        "spots": spots.round({"sr8786": 6, "voltage": 3}),
        "increments": increments.drop(columns="habitat").round(2),
        "isoscape": pd.DataFrame(ISOSCAPE, columns=["region", "sr8786_lower", "sr8786_upper"]),
        "truth": truth.round(1),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"simulated-{name}.csv", index=False, encoding="utf-8")
    return _CHAPTER
