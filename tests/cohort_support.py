"""A chapter over a simulated stock, whose files and settings a test may change."""

from functools import cache

import yaml

from reddbook.kinds import open_chapter
from reddbook.kinds.cohort.template import CHAPTER
from reddbook.methods.cohorts import Calendar
from reddbook.methods.simulators.cohort import simulate_stock

CALENDARS = {
    "winter": {"birthday_month": 3, "maturation_month": 2, "order": ["fishing", "death", "maturation"]},
    "fall": {"birthday_month": 9, "maturation_month": 9, "order": ["fishing", "maturation", "death"]},
}
TRIBUTARIES = yaml.safe_load(CHAPTER)[0]["settings"]["natural"]


@cache
def simulated(calendar="fall", size=0.2, seed=1):
    return simulate_stock(Calendar(**CALENDARS[calendar]), seed, size)


def write_chapter(folder, tables, calendar="fall", **settings):
    """A table that is None is left out."""
    data = {}
    for name, table in tables.items():
        if table is not None:
            table.to_csv(folder / f"{name}.csv", index=False)
            data[name] = {"file": f"{name}.csv"} | ({"length_unit": "in"} if name.startswith("size") else {})
    settings = {"calendar": CALENDARS[calendar], "draws": 20, "natural": TRIBUTARIES} | settings
    chapter = {"kind": "cohort", "data": data, "settings": settings}
    path = folder / "stock.yml"
    path.write_text(
        yaml.safe_dump({"format": 1, "title": "Stock", "simulated": True, "chapters": [chapter]}),
        encoding="utf-8",
    )
    return open_chapter(path)
