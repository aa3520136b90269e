"""Bias and coverage of the cohort reconstruction on simulated stocks.

python benchmarks/cohort_accuracy.py [STOCKS]
"""

import sys
import tempfile
from pathlib import Path

import pandas as pd

from reddbook.kinds import cohort, open_chapter
from reddbook.kinds.cohort.template import write_stock
from reddbook.kinds.starter import new_project
from reddbook.methods.cohorts import Calendar
from reddbook.methods.simulators.cohort import simulate_stock

CALENDARS = [Calendar(9, 9, ("fishing", "maturation", "death")), Calendar(3, 2)]
CHECKED = {"maturation": (2, 3), "impact": (3, 4), "abundance": (2,)}


def errors(params: Path, calendar: Calendar, seed: int) -> pd.DataFrame:
    made = simulate_stock(calendar, seed)
    write_stock(made, params.parents[1] / "data")
    analysis = cohort.estimate(cohort.load_stock(open_chapter(params)))
    fish = made.truth.groupby(["origin", "brood", "age"])[["start", "killed", "present", "mature"]].sum()
    truth = {
        "maturation": fish["mature"] / fish["present"],
        "impact": fish["killed"] / fish["start"],
        "abundance": fish["start"],
    }
    return pd.concat(
        analysis.rows(quantity, age=age, complete=True).join(
            truth[quantity].rename("true"), on=["origin", "year", "age"]
        )
        for quantity, ages in CHECKED.items()
        for age in ages
    )


if __name__ == "__main__":
    stocks, found = int(sys.argv[1]) if sys.argv[1:] else 10, []
    with tempfile.TemporaryDirectory() as scratch:
        params = new_project(Path(scratch) / "stock", "cohort")
        text = params.read_text(encoding="utf-8")
        for seed in range(stocks):
            calendar = CALENDARS[seed % 2]
            settings = text.replace("birthday_month: 9", f"birthday_month: {calendar.birthday_month}")
            settings = settings.replace(
                "maturation_month: 9", f"maturation_month: {calendar.maturation_month}"
            )
            params.write_text(
                settings.replace("fishing, maturation, death", ", ".join(calendar.order)), encoding="utf-8"
            )
            found.append(errors(params, calendar, seed))
    rows = pd.concat(found)
    rows["covered"] = rows["true"].between(rows["lower"], rows["upper"])
    table = rows.groupby(["quantity", "origin", "age"]).agg(
        broods=("true", "size"),
        true=("true", "mean"),
        estimate=("mean", "mean"),
        coverage=("covered", "mean"),
    )
    print(table.round(3).to_string())
