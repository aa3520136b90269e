"""Reading simulated carcass rows: CSV against pandas.read_csv, and workbooks against python-calamine alone.

python benchmarks/reading.py [FOLDER in which to keep the files between runs]

The aims are at most 5 times pandas and twice calamine, in CPU time. LibreOffice saves the workbooks.
"""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from measure import cpu_seconds
from python_calamine import CalamineWorkbook

from reddbook.inputs.reader import read_table
from reddbook.kinds import open_chapter
from reddbook.kinds.carcass.schemas import SCHEMAS

CSV_ROWS = 300_000
# An .xls sheet holds no more, and an .ods of many more is over the limit on unpacked bytes.
WORKBOOK_ROWS = {"xlsx": 100_000, "ods": 300_000, "xls": 65_535}
REPEATS = 3
COMMENTS = ["", "Simulated: on the gravel bar", "Simulated: head missing, otter sign", "Simulated"]
# Commas, double quotes, UTF-8, from row 1, in US English: so that the dates are saved as dates.
CSV_FILTER = "CSV:44,34,76,1,,1033,false,true"


def simulated_rows(count):
    """Ten seasons of twelve weeks. A recapture is of the fish in the row above, a week later."""
    random, number = np.random.default_rng(1), np.arange(count)
    action = random.choice(["tag", "chop"], count, p=[0.6, 0.4]).astype(object)
    is_again = (number % 3 == 1) & (np.roll(action, 1) == "tag")
    action[is_again] = "recapture"
    fish = number - is_again
    week = random.integers(0, 11, count)[fish] + is_again
    first_days = pd.to_datetime([f"{year}-10-01" for year in range(2015, 2025)])
    dates = first_days[fish * 10 // count] + pd.to_timedelta(7 * week, "D")
    return pd.DataFrame(
        {
            "id": number + 1,
            "date": [f"{day.month}/{day.day}/{day.year}" for day in dates],
            "reach": random.choice(["Upper", "Middle", "Lower", "Side channel"], count),
            "action": action,
            "tag": np.where(action == "chop", "", (100_000 + fish).astype(str)),
            "sex": random.choice(["F", "M"], count)[fish],
            "length": random.normal(78, 9, count).round(1)[fish],
            "spawned": random.choice(["yes", "partial", "no"], count, p=[0.8, 0.1, 0.1])[fish],
            "crew": random.choice(["Crew A", "Crew B", "Crew C"], count),
            "comment": random.choice(COMMENTS, count, p=[0.85, 0.05, 0.05, 0.05]),
        }
    )


def csv_file(folder, count):
    path = folder / f"simulated-{count}.csv"
    if not path.exists():
        simulated_rows(count).to_csv(path, index=False, encoding="utf-8")
    return path


def workbook(folder, count, suffix):
    """None where there is no LibreOffice to save it."""
    source = csv_file(folder, count)
    path = source.with_suffix(f".{suffix}")
    if not path.exists() and (soffice := shutil.which("soffice")):
        # With a profile of its own, it works while the user has LibreOffice open.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        options = ["--headless", f"--infilter={CSV_FILTER}", "--convert-to", suffix, "--outdir", folder]
        subprocess.run([soffice, profile, *options, source], check=True, capture_output=True)
        return path
    return path if path.exists() else None


def params_for(path):
    chapter = {"kind": "carcass", "data": {"encounters": path.name}}
    report = {"format": 2, "title": "Reading", "simulated": True, "river": "Simulated Creek", "run": "fall"}
    params = path.with_name("report.yml")
    params.write_text(yaml.safe_dump(report | {"chapters": [chapter]}), encoding="utf-8")
    return params


def by_calamine(path):
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def compare(name, count, work, baseline_name, baseline):
    if len(work()) != count:
        sys.exit(f"{name}: not every row was read")
    # In turns, so that a busy spell slows both.
    ours, theirs = np.min([(cpu_seconds(work), cpu_seconds(baseline)) for _ in range(REPEATS)], axis=0)
    times = f"{ours:.2f} s against {theirs:.2f} s"
    print(
        f"{name}, {count:,} simulated rows: {ours / theirs:.2f} times {baseline_name} ({times})", flush=True
    )


def run(folder):
    read = partial(read_table, schema=SCHEMAS["encounters"])
    path = csv_file(folder, CSV_ROWS)
    params = params_for(path)
    for name, work in {
        "CSV, read_table": partial(read, path),
        "CSV, read_table with accounts": lambda: read(path, accounts=[]),
        "CSV, a chapter's table": lambda: open_chapter(params).table("encounters"),
    }.items():
        compare(name, CSV_ROWS, work, "pandas.read_csv", partial(pd.read_csv, path))
    for suffix, count in WORKBOOK_ROWS.items():
        if book := workbook(folder, count, suffix):
            compare(f".{suffix}", count, partial(read, book), "calamine", partial(by_calamine, book))
        else:
            print(f".{suffix}: skipped, as LibreOffice (soffice) is not on the PATH")


def main(folder=None):
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(folder or temporary).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        run(folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
