"""How well the otolith kind recovers the truth, over many simulated collections like the template's."""

from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.kinds import open_chapter, otolith
from reddbook.kinds.otolith.growth import growth_rows
from reddbook.methods.estimate import Z_95
from reddbook.methods.gamm import fit_gamm
from reddbook.methods.simulators.otolith import WATERS, simulate_collection

COLLECTIONS = 40
EFFECTS = {habitat: water[2] for habitat, water in WATERS.items() if habitat != "natal"}


def main() -> None:
    template = otolith.load_collection(open_chapter("simulated-otolith"))
    fish, days, fits = [], [], []
    for seed in range(COLLECTIONS):
        spots, increments, truth = simulate_collection({2022: 50, 2023: 50}, np.random.default_rng([2, seed]))
        found = replace(
            template,
            filed_spots=spots.assign(drop_voltage=False),
            filed_increments=increments.assign(angle=0.0),
        )
        truth = truth.set_index("fish")
        errors = {
            "type right": found.fish["life_history"] == truth["life_history"],
            "entry radius error": found.fish["entry_radius"] - truth["entry_radius"],
            "entry age error": found.aged["entry_age"] - truth["entry_age"],
        }
        fish.append(truth[["origin", "life_history"]].assign(**errors))
        paired = found.increments.merge(increments, on=["fish", "day"])
        days.append((paired["habitat_x"] == paired["habitat_y"]).mean())

        true = increments.assign(radius=increments["radius"].astype(int)).drop_duplicates(["fish", "radius"])
        rows = growth_rows(found).merge(true, on=["fish", "radius"], suffixes=("", "_true"))
        for labels, column in (("assigned", "habitat"), ("true", "habitat_true")):
            design = pd.DataFrame(
                {"intercept": 1, **{habitat: rows[column] == habitat for habitat in EFFECTS}}
            )
            terms = fit_gamm(rows["width"], design, rows["radius"], rows["fish"]).coefficients.drop(
                "intercept"
            )
            covers = (terms["coefficient"] - pd.Series(EFFECTS)).abs() < Z_95 * terms["se"]
            fits.append(terms.assign(labels=labels, truth=EFFECTS, coverage=covers).rename_axis("habitat"))
    print(
        f"Simulated: {COLLECTIONS} collections of 100 fish. Days given their true habitat: {np.mean(days):.1%}"
    )
    print(pd.concat(fish).groupby(["origin", "life_history"]).mean().round(3).to_string())
    summary = pd.concat(fits).groupby(["labels", "habitat"])[["truth", "coefficient", "coverage"]].mean()
    print(summary.round(3).to_string())


if __name__ == "__main__":
    main()
