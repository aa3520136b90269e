"""The simulated seasons that `reddbook init` writes."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.carcass_simulator import SurveyDesign, simulate_survey

_ESCAPEMENTS = {2021: 2600, 2022: 1700, 2023: 3400}
_CHAPTER = """
- kind: carcass
  data:
    weekly_counts: data/simulated-weekly-counts.csv
    recoveries: data/simulated-recoveries.csv
"""


def template(folder: Path) -> str:
    weeks, recoveries = [], []
    for year, fish in _ESCAPEMENTS.items():
        counts = simulate_survey(SurveyDesign(fish), np.random.default_rng(year)).tallies()
        weeks += [
            (year, at + 1, *map(int, row))
            for at, row in enumerate(zip(counts.new, counts.tagged, strict=True))
        ]
        recoveries += [
            (year, i + 1, j + 1, int(n)) for (i, j), n in np.ndenumerate(counts.first_recoveries) if n
        ]
    columns = ["year", "survey_week", "captured_count", "tagged_count"]
    pd.DataFrame(weeks, columns=columns).to_csv(folder / "simulated-weekly-counts.csv", index=False)
    columns = ["year", "tag_week", "recovery_week", "recovered_count"]
    pd.DataFrame(recoveries, columns=columns).to_csv(folder / "simulated-recoveries.csv", index=False)
    return _CHAPTER
