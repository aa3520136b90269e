"""Speed and memory of the cohort reconstruction.

python benchmarks/cohort.py DATA_DIR    (the folder that holds winter-run)
"""

import sys

from measure import cpu_seconds, run_python

from reddbook.kinds import cohort, open_chapter
from reddbook.kinds.cohort.age_shares import draw_age_shares
from reddbook.kinds.cohort.departures import steps_for
from reddbook.kinds.cohort.reconstruction import reconstruct_stock

DRAWS, BASELINE_DRAWS = 1000, 100


def winter_run(data_dir: str) -> None:
    stock = cohort.load_stock(open_chapter("winter-run", data_dir=data_dir))
    steps = steps_for(stock)
    together = cpu_seconds(
        lambda: reconstruct_stock(stock, steps, DRAWS, draw_age_shares(stock, DRAWS)), repeats=3
    )
    apart = cpu_seconds(
        lambda: [reconstruct_stock(stock, steps, 1, draw_age_shares(stock, 1)) for _ in range(BASELINE_DRAWS)]
    )
    apart *= DRAWS / BASELINE_DRAWS
    print(
        f"Winter run, {DRAWS:,} draws, both sexes: {together:.2f} s, {apart / together:.0f} times faster than"
    )
    print(f"  one call a draw ({apart:.1f} s, scaled from {BASELINE_DRAWS} calls)", end="")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--winter-run", data_dir]:
            winter_run(data_dir)
        case [data_dir]:
            run = run_python(__file__, "--winter-run", data_dir)
            print(f"{run.output}; peak {run.peak_megabytes:.0f} MB")
        case _:
            sys.exit(__doc__)
