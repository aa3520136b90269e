"""The five scenarios of the Sacramento fall simulation, against a loop that fits each regression separately."""

import sys

import numpy as np
from measure import cpu_seconds, run_python

from reddbook.kinds import forecast, open_chapter
from reddbook.methods.simulators.operating_model import Design, Trajectories, simulate

# The loop is timed on this many simulations of each scenario, and scaled up. `--all` times every one.
SUBSET = 100


def fit_separately(run: Trajectories, design: Design, simulations: int) -> np.ndarray:
    ages, start = run.spawners.shape[1], design.warm_up_years
    younger = np.log(np.maximum(run.spawners[:, [0, *range(ages - 1)]], 1))
    adults = run.potential[:, 1:]
    older = np.log(np.maximum(np.concatenate([adults.sum(axis=1, keepdims=True), adults], axis=1), 1))
    logs = np.empty((len(run.forecasts), ages, simulations))
    for scored, line, sim in np.ndindex(logs.shape):
        year = design.first_scored + scored
        slope, intercept = np.polyfit(
            younger[start - 1 : year - 1, line, sim], older[start:year, line, sim], 1
        )
        logs[scored, line, sim] = intercept + slope * younger[year - 1, line, sim]
    return logs


def main() -> None:
    study = forecast.load_study(open_chapter("sacramento-fall", "simulation"))
    design = study.settings.design()
    ours = cpu_seconds(lambda: study.run(design), repeats=1 if "--once" in sys.argv else 3)
    if "--once" in sys.argv:
        return
    timed, loop, gap = design.simulations if "--all" in sys.argv else SUBSET, 0.0, 0.0
    for scenario in study.settings.all_scenarios().values():
        run, logs = simulate(study.stock, study.rule, scenario, design, study.chapter.rng("simulation")), []
        loop += cpu_seconds(lambda run=run, logs=logs: logs.append(fit_separately(run, design, timed)))
        gap = max(gap, abs(logs[0] - np.log(run.forecasts[:, :, :timed])).max())
    loop *= design.simulations / timed
    print(f"simulating, forecasting and scoring five scenarios: {ours:.2f} s")
    print(
        f"the regressions alone, one at a time: {loop:.1f} s (timed on {timed} simulations of each scenario)"
    )
    print(f"{loop / ours:.0f} times faster; largest difference in a log forecast {gap:.1e}")
    print(f"peak memory {run_python(__file__, '--once').peak_megabytes:.0f} MB")


if __name__ == "__main__":
    main()
