"""The cohort chapter of a new project, with its simulated files."""

from pathlib import Path

from reddbook.methods.cohorts import Calendar
from reddbook.methods.simulators.cohort import SimulatedStock, simulate_stock

CHAPTER = """
- kind: cohort
  data:
    # Every file here is simulated. Replace these two with your downloads from RMIS.
    releases: data/simulated_releases.csv
    recoveries: data/simulated_recoveries.csv
    site_areas: data/simulated_site_areas.csv
    size_limits: {file: data/simulated_size_limits.csv, length_unit: in}
    release_mortality: data/simulated_release_mortality.csv
    # Remove this line to fit size at age to the lengths in the recoveries.
    size_at_age: {file: data/simulated_size_at_age.csv, length_unit: in}
    # These three give the natural-origin broods.
    river_escapement: data/simulated_river_escapement.csv
    hatchery_escapement: data/simulated_hatchery_escapement.csv
    scales: data/simulated_scales.csv
    # This one gives each sex apart.
    sex_ratios: data/simulated_sex_ratios.csv
  settings:
    calendar:
      birthday_month: 9       # fish become a year older on the first of this month
      maturation_month: 9     # and leave the ocean in this one
      order: [fishing, maturation, death]
      oldest_age: 5
      natural_mortality: {2: 0.5, 3: 0.2}   # a year; older fish take the last rate
    draws: 1000
    # level: 0.95             # of the limits
    # broods: [2008, 2017]    # the broods to report; by default, all
    # incomplete_recoveries: carry-on   # rather than stop at a tag with no area, size limit or sampling rate
    ocean:
      drop_off_mortality: 0.05
    natural:
      # The sites in each inner list share their counts, tags and scales.
      tributaries:
        North Fork: [[North Fork, Simulated North Hatchery]]
        South Fork: [[South Fork, Simulated South Hatchery]]
"""


def write_stock(stock: SimulatedStock, folder: Path) -> None:
    for name, table in stock.tables.items():
        table.to_csv(folder / f"simulated_{name}.csv", index=False, encoding="utf-8", lineterminator="\n")


def template(folder: Path, seed: int = 0) -> str:
    calendar = Calendar(birthday_month=9, maturation_month=9, order=("fishing", "maturation", "death"))
    write_stock(simulate_stock(calendar, 1 + seed), folder)
    return CHAPTER
