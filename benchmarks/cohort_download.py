"""Speed and memory of a cohort chapter on a very large RMIS download, against an earlier version of reddbook.

python benchmarks/cohort_download.py BASELINE_LIB [RECOVERIES]

BASELINE_LIB is the lib folder of the version to compare with, as `git worktree add` gives it.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import cpu_seconds, run_python

RECOVERIES, GROUPS_IN_A_RELEASE, PORTS = 1_000_000, 20, 12
LIB = Path(__file__).parents[1] / "lib"
# The columns of a download that the simulator does not give, and that hardly vary in a real one.
CONSTANT = {
    "record_code": "R",
    "format_version": "4.1",
    "reporting_agency": "AGCY",
    "sampling_agency": "AGCY",
    "species": 1,
    "recovery_date_type": "R",
    "period_type": 3,
    "adclip_selective_fishery": "N",
    "estimation_level": 3,
    "recorded_mark": 5000,
    "weight_code": 1,
    "weight_type": 1,
    "length_code": 0,
    "length_type": 1,
    "tag_status": 1,
    "tag_type": 12,
    "sample_type": 1,
    "record_origin": "N",
    "release_location_state": "ST",
    "release_location_rmis_region": "SIMU",
    "release_location_rmis_basin": "SIMB",
    "stock_location_name": "SIMULATED RIVER AB FORKS",
    "run": 3,
    "hatchery_location_code": "6FCSIMUL HATC",
    "stock_location_code": "6FCSIMUL",
} | dict.fromkeys(
    [
        *("sequential_number", "sequential_column_number", "sequential_row_number"),
        *("sampled_maturity", "sampled_run", "sampled_length_range", "sampled_sex", "sampled_mark"),
    ],
    "",
)


def write_download(folder: Path, count: int) -> Path:
    """The simulated stock, scaled up: 480 tag codes with their own tagging rates, and a sampling rate a stratum."""
    from reddbook.kinds.starter import new_project

    params, rng = new_project(folder, "cohort"), np.random.default_rng(1)
    params.write_text(params.read_text(encoding="utf-8").replace("format: 2", "format: 1"), encoding="utf-8")
    paths = {path.stem.removeprefix("simulated_"): path for path in (folder / "data").glob("*.csv")}
    few = pd.read_csv(paths["recoveries"], dtype={"tag_code": str, "recovery_date": str})
    scale = count / len(few)
    for name in ("river_escapement", "hatchery_escapement"):
        counts = pd.read_csv(paths[name])
        counts.assign(fish=(counts["fish"] * scale * 1.1).round()).to_csv(paths[name], index=False)

    groups = pd.read_csv(paths["releases"], dtype={"tag_code_or_release_id": str}).set_index(
        "tag_code_or_release_id"
    )
    split = groups.loc[groups.index.repeat(GROUPS_IN_A_RELEASE)]
    split = split.set_axis(split.index + split.groupby(level=0).cumcount().map("{:04}".format).to_numpy())
    for name in ("cwt_1st_mark_count", "non_cwt_2nd_mark_count"):
        split[name] = (split[name] * scale / GROUPS_IN_A_RELEASE * rng.uniform(0.8, 1.2, len(split))).astype(
            int
        )
    split.assign(cwt_1st_mark=5000).to_csv(paths["releases"], index_label="tag_code_or_release_id")

    many = few.sample(count, replace=True, random_state=rng).reset_index(drop=True)
    own, day = groups.loc[many["tag_code"]], rng.integers(1, 29, count)
    port = pd.Series(rng.integers(PORTS, size=count))
    period = many["recovery_date"].str[4:6].astype(int) * 2 - (day <= 15)
    stratum = many.groupby(["run_year", "fishery", period, port]).ngroup()
    effort = np.where(many["fishery"] == 50, 1, rng.lognormal(0, 0.3, stratum.max() + 1)[stratum])
    many = many.assign(
        **CONSTANT,
        submission_date=(many["run_year"] + 1) * 10_000 + 711,
        recovery_id=rng.permutation(count) + 1_000_000,
        tag_code=many["tag_code"]
        + pd.Series(rng.integers(GROUPS_IN_A_RELEASE, size=count)).map("{:04}".format),
        recovery_date=many["recovery_date"].astype(int) - 15 + day,
        period=period,
        gear=many["fishery"] // 10,
        recovery_location_code="6MO      PP" + port.astype(str),
        recovery_location_name=many["recovery_location_name"].fillna("SIMULATED POINT " + port.astype(str)),
        length=rng.normal(720, 70, count).astype(int),
        weight=rng.gamma(9, 0.5, count).round(1),
        detection_method=rng.choice(["V", "E"], count),
        catch_sample_id=4_000_000_000 + stratum,
        estimated_number=np.maximum(many["estimated_number"] * effort, 1).round(2),
        hatchery_location_name=own["hatchery_location_name"].to_numpy(),
        brood_year=own["brood_year"].to_numpy(),
        last_release_date_year=own["brood_year"].to_numpy() + 1,
    )
    many.to_csv(paths["recoveries"], index=False)
    megabytes = paths["recoveries"].stat().st_size / 1e6
    print(f"{count:,} recoveries of {many.shape[1]} columns ({megabytes:.0f} MB)")
    return params


def analyze(params: str) -> None:
    from reddbook.kinds import cohort, open_chapter

    estimate = getattr(cohort, "estimate", None) or cohort.analyze
    print(cpu_seconds(lambda: estimate(cohort.load_stock(open_chapter(params)))))


def check(params: str) -> None:
    from reddbook.kinds import open_report
    from reddbook.project.checks import chapter_problems
    from reddbook.project.review.travel import review

    def work() -> None:
        report = open_report(params)
        assert not any(map(chapter_problems, report.chapters.values()))
        review(report)

    print(cpu_seconds(work))


def compare(baseline: str, count: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        params = write_download(Path(scratch) / "stock", count)
        ours, theirs = (run_python(__file__, "--analyze", lib, params) for lib in (LIB, baseline))
        checked = run_python(__file__, "--check", LIB, params)
    for what, run in (
        ("Baseline, read and analyzed", theirs),
        ("Read and analyzed", ours),
        ("Checked, with cautions", checked),
    ):
        print(f"{what}: {float(run.output):.1f} s of CPU, peak {run.peak_megabytes:.0f} MB")
    print(f"Read and analyzed {float(theirs.output) / float(ours.output):.1f} times faster than the baseline")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--analyze" | "--check" as task, lib, params]:
            sys.path.insert(0, lib)
            (analyze if task == "--analyze" else check)(params)
        case [baseline, *count] if (Path(baseline) / "reddbook").is_dir():
            compare(baseline, int(count[0]) if count else RECOVERIES)
        case _:
            sys.exit(__doc__)
