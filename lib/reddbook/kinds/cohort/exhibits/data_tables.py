"""The tables that account for the data: what was used, what was left out and what was assumed."""

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, TEXT, Column, Table, fixed, period
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.exhibits.labels import MONTHS, whole_code
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.methods.tag_expansion import CM_PER_INCH
from reddbook.paths import slug


def recoveries(stock: StockData) -> Table | None:
    if stock.tags is None:
        return None
    tags, ages = stock.tags, stock.calendar.ages
    aged = tags.returns["age"].isin(ages)
    expansion, fate = tags.returns["expansion"], tags.returns["fate"]
    used = {
        "Ocean fisheries": tags.catch["expansion"],
        "River fisheries": expansion[aged & (fate == "river-harvest")],
        "Hatcheries": expansion[aged & (fate == "hatchery")],
        "Spawning grounds": expansion[aged & (fate == "spawning-ground")],
    }
    outside = f"Returned at an age outside {period(ages)}"
    fish = tags.screening.fish | {why: own.sum() for why, own in (used | {outside: expansion[~aged]}).items()}
    treatments = {
        "Used": {why: len(own) for why, own in used.items()},
        "Used with an assumption": tags.screening.patched,
        "Left out": tags.screening.left_out | {outside: int((~aged).sum())},
    }
    rows = {
        slug(f"{treatment} {why}"): {"treatment": treatment, "why": why, "tags": count, "fish": fish[why]}
        for treatment, counts in treatments.items()
        for why, count in counts.items()
        if count
    }
    columns = [
        Column("treatment", "Treatment", TEXT),
        Column("why", "Recoveries", TEXT),
        Column("tags", "Records"),
        Column("fish", "Tagged fish"),
    ]
    notes = ["Tagged fish are the records expanded for sampling. A record with no estimate counts as one."]
    if tags.screening.patched:
        notes.append("Records used with an assumption are also among those used.")
    frame = pd.DataFrame.from_dict(rows, orient="index")
    return Table("recoveries", "What became of the tag recoveries of all broods.", frame, columns, notes)


def unmatched(stock: StockData) -> Table | None:
    if stock.tags is None or stock.tags.unmatched.empty:
        return None

    def codes(found: pd.Series) -> str:
        return ", ".join(
            f"{code} ({count})" for code, count in found.map(whole_code).value_counts().sort_index().items()
        )

    frame = stock.tags.unmatched.groupby("run_year")["tag_code"].agg(tags="size", codes=codes)
    columns = [
        Column("year", "Year", LABEL),
        Column("tags", "Records"),
        Column("codes", "Tag codes (records)", TEXT),
    ]
    return Table(
        "unmatched", "Recoveries whose tag code matches no release.", frame.assign(year=frame.index), columns
    )


def fitted_sizes(stock: StockData) -> Table | None:
    if stock.tags is None or "fish" not in stock.tags.sizes or stock.tags.sizes.empty:
        return None
    sizes, calendar = stock.tags.sizes, stock.calendar
    frame = (sizes[["mean", "sd"]] / CM_PER_INCH).assign(
        fish=sizes["fish"],
        age=calendar.age(sizes.index),
        month=[MONTHS[(calendar.birthday_month + step - 1) % 12 + 1] for step in sizes.index],
    )
    columns = [Column("age", "Age", LABEL), Column("month", "Month", TEXT), Column("fish", "Fish measured")]
    columns += [
        Column(key, title, fixed(1), "Total length (in)") for key, title in (("mean", "Mean"), ("sd", "SD"))
    ]
    frame.index = [
        f"age-{age}-{month.lower()}" for age, month in zip(frame["age"], frame["month"], strict=True)
    ]
    return Table("sizes", "Size at age, fitted to the legal fish in the ocean catch.", frame, columns)


def strata(stock: StockData) -> Table | None:
    if stock.escapement is None:
        return None
    years, rows = np.array(stock.escapement.years), {}
    for stratum, subtracted in zip(stock.escapement.strata, summaries.subtracted_fish(stock), strict=True):
        rows[slug(" ".join(stratum.sites[:1]) or "all")] = {
            "tributary": stratum.tributary or "All",
            "sites": ", ".join(stratum.sites) or "All",
            "fish": stratum.fish.sum(),
            "hatchery": subtracted.sum(),
            "scales": stratum.reads[COMBINED].sum(),
            "validation": {"own": "Own", "pooled": "All sites", "none": "None"}[stratum.matrix],
            "unsampled": period(years[~stratum.sampled]).capitalize(),
        }
    columns = [
        Column("tributary", "Tributary", TEXT),
        Column("sites", "Sites", TEXT),
        Column("fish", "Fish counted"),
        Column("hatchery", "Hatchery fish subtracted"),
        Column("scales", "Scales aged"),
        Column("validation", "Known-age scales", TEXT),
        Column("unsampled", "Runs with no scales or count", TEXT),
    ]
    caption = f"The data behind the natural-origin estimates, summed over the runs of {period(years)}."
    named = any(stratum.sites for stratum in stock.escapement.strata)
    return Table(
        "sites", caption, pd.DataFrame.from_dict(rows, orient="index"), columns if named else columns[1:]
    )
