"""Bias and 95% interval coverage of each carcass estimator, on simulated surveys.

python benchmarks/carcass_coverage.py [SEASONS] [DRAWS]
"""

import sys
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import numpy as np

from reddbook.methods import cjs
from reddbook.methods.carcass_estimators import METHODS, Estimators
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey

SCENARIOS = {
    "Typical": SurveyDesign(),
    "Small run": SurveyDesign(escapement=600),
    "Every carcass tagged": SurveyDesign(capture=0.7, tagging=1, chop_recovered=0),
    "Skipped and subsampled weeks": SurveyDesign(
        intervals=[1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1], subsampling=[1, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1]
    ),
    "Large fish easier to find": SurveyDesign(length_effect=0.6),
    "Flood in two peak weeks": SurveyDesign(capture=[0.45] * 6 + [0.15] * 2 + [0.45] * 4),
}


def study(design: SurveyDesign, seasons: int, draws: int) -> dict[str, str]:
    found = defaultdict(list)
    for seed in range(seasons):
        rng = np.random.default_rng(seed)
        histories = simulate_survey(design, rng)
        usual = Estimators(histories, draws=draws)
        calls = {name: (usual, method) for method, name in METHODS.items()}
        calls["CJS, escapeMR's bootstrap"] = replace(usual, resample="seen-only"), "cjs"
        if design.length_effect:
            calls["CJS with the right covariate"] = replace(usual, model=cjs.MODELS[5]), "cjs"
        if np.ndim(design.capture):
            flooded = replace(histories, conditions={"flow": -np.array(design.capture)})
            calls["CJS with the right covariate"] = (
                Estimators(flooded, draws=draws, model=cjs.Model(("flow",))),
                "cjs",
            )
        for name, (estimators, method) in calls.items():
            with suppress(NoEstimateError):
                estimate = estimators.estimate(method, rng)[0]
                covered = estimate.lower <= design.escapement <= estimate.upper
                found[name].append((estimate.value / design.escapement - 1, covered))
    return {
        name: "{:+.1%} / {:.1%}".format(*np.mean(rows, axis=0))
        + f" ({seasons - len(rows)} failed)" * (len(rows) < seasons)
        for name, rows in found.items()
    }


def main(seasons: int = 500, draws: int = 400) -> None:
    results = {name: study(design, seasons, draws) for name, design in SCENARIOS.items()}
    print(f"Mean bias / coverage; {seasons} simulated seasons a column, {draws} draws each.\n")
    print("| Estimator |", " | ".join(results), "|\n|---" + "|--:" * len(results) + "|")
    for name in dict.fromkeys(name for column in results.values() for name in column):
        print(f"| {name} |", " | ".join(column.get(name, "") for column in results.values()), "|")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
