"""The growth model on simulated fish: against full covariance matrices, and as the fish grow in number."""

import sys

import numpy as np
import pandas as pd
from measure import cpu_seconds, run_python
from scipy.linalg import cholesky, solve_triangular

from reddbook.methods.arrays import Floats
from reddbook.methods.gamm import Gamm, fit_gamm, minimize_deviance
from reddbook.methods.simulators.otolith import simulate_collection
from reddbook.methods.thin_plate import PENALIZED, spline_columns

FISH = 192


def simulated(fish: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows, and a design of habitat and year."""
    rows = simulate_collection({1: fish // 2, 2: fish // 2}, np.random.default_rng(1)).increments
    rows = rows.assign(width=rows.groupby("fish")["radius"].diff(), radius=rows["radius"].astype(int))
    rows = rows.dropna().drop_duplicates(["fish", "radius"])
    design = pd.get_dummies(rows[["habitat", "year"]].astype(str), drop_first=True, dtype=float)
    design.insert(0, "intercept", 1.0)
    return rows, design


def fit(rows: pd.DataFrame, design: pd.DataFrame) -> Gamm:
    return fit_gamm(rows["width"], design, rows["radius"], rows["fish"])


def baseline(rows: pd.DataFrame, design: pd.DataFrame) -> float:
    """The log-likelihood from the same search, factoring each fish's full covariance matrix at each step."""
    columns = np.column_stack([spline_columns(rows["radius"]), design, rows["width"]])
    radius = rows["radius"].to_numpy()
    fish = [
        (columns[at], np.abs(radius[at, None] - radius[at])) for at in rows.groupby("fish").indices.values()
    ]

    def deviance(theta: Floats) -> float:
        powers = np.tanh(theta[0]) ** np.arange(radius.max())
        gram = np.diag(np.where(np.arange(columns.shape[1]) < PENALIZED, np.exp(-theta[2]), 0))
        log_determinant = PENALIZED * theta[2]
        for own, apart in fish:
            factor = cholesky(powers[apart] + np.exp(theta[1]), lower=True, check_finite=False)
            whitened = solve_triangular(factor, own, lower=True, check_finite=False)
            gram += whitened.T @ whitened
            log_determinant += 2 * np.log(factor.diagonal()).sum()
        logs = 2 * np.log(cholesky(gram).diagonal())
        return (
            len(rows) * (1 + np.log(2 * np.pi / len(rows)) + logs[-1])
            + log_determinant
            + logs[:PENALIZED].sum()
        )

    return -deviance(minimize_deviance(deviance)) / 2


def main() -> None:
    data, found = simulated(FISH), []
    ours = cpu_seconds(lambda: fit(*data), 5)
    theirs = cpu_seconds(lambda: found.append(baseline(*data)))
    print(f"{FISH} simulated fish, {len(data[0]):,} widths: {ours:.2f} s; full matrices {theirs:.1f} s")
    print(
        f"{theirs / ours:.0f} times faster; log-likelihoods differ by {abs(found[0] - fit(*data).log_likelihood):.0e}"
    )
    for times in (2, 4, 8, 16):
        larger = simulated(FISH * times)
        seconds = cpu_seconds(lambda larger=larger: fit(*larger), 3)
        each = 1000 * seconds / len(larger[0]) * 1000
        print(
            f"{times} times the fish: {seconds / ours:.1f} times the time, {each:.1f} ms for each 1,000 widths"
        )
    for fish in (FISH, FISH * 16):
        print(
            f"{fish} fish: peak memory {run_python(__file__, fish).peak_megabytes:.0f} MB, simulation included"
        )


if __name__ == "__main__":
    fit(*simulated(int(sys.argv[1]))) if sys.argv[1:] else main()
