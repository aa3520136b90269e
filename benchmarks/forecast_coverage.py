"""How often the 95% prediction limits hold the outcome, and how often the forecast is too high, on simulated series."""

import numpy as np
import pandas as pd

from reddbook.kinds.forecast.template import RULE, STOCK
from reddbook.methods.sibling import Forecast, forecast_aggregate, forecast_by_age
from reddbook.methods.simulators.operating_model import Design, Scenario, simulate

TRIALS = 1000


def report(name: str, trials: list[tuple[Forecast, float]]) -> None:
    held = np.mean([made.estimate.lower < true < made.estimate.upper for made, true in trials])
    high = np.mean([made.estimate.value > true for made, true in trials])
    print(f"| {name} | {held:.1%} | {high:.1%} |")


def from_the_regression(years: int, rho: float, rng: np.random.Generator) -> tuple[Forecast, float]:
    jacks, errors = rng.normal(9, 0.8, years + 1), [rng.normal(0, 0.4 / np.sqrt(1 - rho**2))]
    for _ in range(years):
        errors.append(rho * errors[-1] + rng.normal(0, 0.4))
    adults = pd.Series(np.exp(7.5 + 0.55 * jacks + errors), range(1, years + 2))
    return forecast_aggregate(pd.Series(np.exp(jacks)), adults, years + 1), adults.iloc[-1]


def main() -> None:
    rng = np.random.default_rng(1)
    print("| Series | Within limits | Too high |\n|---|---|---|")
    for years in (10, 35):
        for rho in (0, 0.75):
            report(
                f"Aggregate, {years} years, rho {rho}",
                [from_the_regression(years, rho, rng) for _ in range(TRIALS)],
            )
    run = simulate(STOCK, RULE, Scenario(), Design(simulations=TRIALS), rng)
    aggregate, by_age = [], []
    for sim in range(TRIALS):
        returns = pd.DataFrame(run.spawners[-27:, :, sim], columns=[2, 3, 4])
        adults = pd.DataFrame(run.potential[-27:, 1:, sim], columns=[3, 4])
        true = adults.iloc[-1].sum()
        aggregate.append((forecast_aggregate(returns[2], adults.sum(axis=1), 26), true))
        by_age.append((forecast_by_age(returns, adults, 26, rng), true))
    report("Aggregate, 25 years of the operating model", aggregate)
    report("Age-specific, 25 years of the operating model", by_age)


if __name__ == "__main__":
    main()
