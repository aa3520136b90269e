"""The CJS bootstrap against a plain loop that refits each draw's individual histories with scipy.

python benchmarks/carcass_speed.py [FOLDER of american-2021-escapemr] [BASELINE_DRAWS]

The loop is timed on the first BASELINE_DRAWS of the same 1,000 resamples, and scaled up.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import cpu_seconds, run_python
from scipy.optimize import minimize
from scipy.special import expit

from reddbook.kinds.carcass.midseason import Files, read_histories
from reddbook.methods import cjs

DRAWS = 1000
NAMES = "AR_2021_CH.csv", "AR_2021_Chops.csv", "AR_2021_Covars.csv"


def plain_escapement(codes, female, length, model, start):
    """One row a carcass. It shares no code with the library; chops are left out of the fit, to be fair to it."""
    periods = np.arange(codes.shape[1])
    first, last = (codes > 0).argmax(axis=1), periods[-1] - (codes[:, ::-1] > 0).argmax(axis=1)
    left = codes[np.arange(len(codes)), last] == 1
    tagged = left | (last > first)

    def rates(beta, female, length):
        values, beta = {"sex": female, "length": (length - 75) / 10}, iter(beta)
        return [
            expit(next(beta) + sum((next(beta) * values[term] for term in terms), np.zeros(len(female))))
            for terms in (model.capture, model.survival)
        ]

    seen = (codes[tagged] > 0).sum(axis=1) - 1
    span, rows = (last - first)[tagged], np.arange(tagged.sum())
    sexes, lengths, lasts, lefts = female[tagged], length[tagged], last[tagged], left[tagged]

    def negative_log_likelihood(beta):
        p, phi = rates(beta, sexes, lengths)
        never = np.ones((len(periods), len(p)))
        for j in periods[-2::-1]:
            never[j] = 1 - phi + phi * (1 - p) * never[j + 1]
        terms = seen * np.log(p) + (span - seen) * np.log(1 - p) + span * np.log(phi)
        return -(terms + lefts * np.log(never[lasts, rows])).sum()

    beta = minimize(negative_log_likelihood, start).x
    present, phi = 0, 0
    for sex in (0, 1):
        known = ~np.isnan(female)
        weight = (
            np.where(known, female == sex, (female[known] == sex).mean())
            if known.any()
            else np.full(len(codes), 0.5)
        )
        mean = np.nanmean(length[female == sex]) if "length" in model.terms else 0
        p, lasting = rates(beta, np.full(len(codes), sex), np.where(np.isnan(length), mean, length))
        present, phi = present + (weight / p) @ (codes > 0), phi + (weight * lasting).mean()
    births = present[2:-1] - phi * (present - (codes == 2).sum(axis=0))[1:-2]
    return (present[1] + births.sum()) * np.log(phi) / (phi - 1)


def ours(histories, model):
    return cjs.bootstrap(cjs.fit(histories, model), DRAWS, np.random.default_rng(1), "seen-only").draws


def from_files(folder, number):
    return ours(read_histories(Files(*(folder / name for name in NAMES)), []), cjs.MODELS[number])


def compare(histories, number, subset):
    model = cjs.MODELS[number]
    fit, answers = cjs.fit(histories, model), []
    rows = fit.histories
    resamples = rows.bootstrap(lambda weights: weights, DRAWS, np.random.default_rng(1))[:subset].astype(int)

    def loop():
        for weights in resamples:
            each = np.repeat(np.arange(len(weights)), weights)
            answers.append(
                plain_escapement(
                    rows.codes[each], rows.female[each], rows.length[each], model, fit.coefficients
                )
            )

    slow, fast = cpu_seconds(loop) * DRAWS / subset, cpu_seconds(lambda: ours(histories, model), 3)
    gap = np.abs(ours(histories, model)[:subset] / answers - 1).max()
    print(
        f"Model {number}: {fast:.3f} s against {slow:.1f} s, {slow / fast:,.0f} times faster; answers within {gap:.0e}"
    )


def tenfold(folder, target):
    """Ten copies of each carcass, with lengths spread to the millimeter so that the copies are not alike."""
    histories, chops, covariates = (pd.read_csv(folder / name) for name in NAMES)
    histories, covariates = (
        pd.concat([table] * 10).assign(DiscTag=range(10 * len(table))) for table in (histories, covariates)
    )
    covariates["length"] += np.random.default_rng(1).integers(-5, 5, len(covariates))
    for name, table in zip(NAMES, (histories, chops * 10, covariates), strict=True):
        table.to_csv(target / name, index=False)


def main(folder="../shared/data/field/american-2021-escapemr", subset=50):
    folder = Path(folder)
    histories = read_histories(Files(*(folder / name for name in NAMES)), [])
    for number in (1, 3, 5, 6, 7, 9):
        compare(histories, number, int(subset))
    with tempfile.TemporaryDirectory() as name:
        tenfold(folder, large := Path(name))
        for number in (1, 9):
            small_time, large_time = (
                cpu_seconds(partial(from_files, at, number), 2) for at in (folder, large)
            )
            files = large / NAMES[0], "--chops", large / NAMES[1], "--covariates", large / NAMES[2]
            peak = run_python("-m", "reddbook", "estimate", "cjs", *files, "--model", number).peak_megabytes
            print(
                f"Model {number}, ten times the carcasses: {large_time / small_time:.1f} times the time, {peak:.0f} MB"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
