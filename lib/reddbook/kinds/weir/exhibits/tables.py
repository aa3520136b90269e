"""The tables across seasons."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from reddbook.exhibits import COUNT, LABEL, PERCENT, TEXT, Column, Format, Table, fixed
from reddbook.kinds.weir.calibration import Total
from reddbook.kinds.weir.classes import FishClass
from reddbook.kinds.weir.exhibits import season_sentences
from reddbook.kinds.weir.history import History
from reddbook.kinds.weir.rows import CLASSES
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.estimate import Estimate
from reddbook.methods.run_timing import percentile_date
from reddbook.paths import slug


def limit_columns(settings: WeirSettings, format: Format = COUNT) -> list[Column]:
    spanner = f"{settings.confidence} limits"
    return [Column("lower", "Lower", format, spanner), Column("upper", "Upper", format, spanner)]


def frame_of(rows: Mapping[Any, Sequence[Any]], columns: Sequence[Column]) -> pd.DataFrame:
    """From each row's values, in the order of the columns."""
    return pd.DataFrame.from_dict(rows, orient="index", columns=[column.key for column in columns])


def expanded_column(totals: Iterable[Total]) -> list[Column]:
    """Only where some counts were a planned sample."""
    return [Column("expanded", "Between samples")] if any(total.expanded for total in totals) else []


def class_subject(found: Iterable[FishClass]) -> str:
    names = {each.name for each in found}
    subjects = {"jacks": "of adults and jacks", "clipped": "of clipped and unclipped fish"}
    return ", and ".join(text for name, text in subjects.items() if name in names)


def total_row(total: Total) -> dict[str, float]:
    passage = total.passage
    return {
        "counted": total.counted,
        "expanded": total.expanded,
        "filled": total.filled.value,
        "filled_share": total.filled_share,
        "estimate": passage.value,
        "se": passage.standard_error,
        "lower": passage.lower,
        "upper": passage.upper,
        "cv": passage.standard_error / passage.value if passage.value > 0 else float("nan"),
    }


def total_rows(history: History) -> pd.DataFrame:
    return pd.DataFrame({year: total_row(total) for year, total in history.totals.items()}).T


def passage(history: History) -> Table:
    frame = total_rows(history)
    columns = [
        Column("year", "Season", LABEL),
        Column("counted", "Counted"),
        *expanded_column(history.totals.values()),
        Column("filled", "Imputed"),
        Column("filled_share", "Share imputed", PERCENT),
        Column("estimate", "Passage"),
        Column("se", "Standard error"),
        *limit_columns(history.settings),
        Column("cv", "CV", PERCENT),
    ]
    notes = ["Counts are net of fish moving downstream. CV is the coefficient of variation."]
    if history.calibrations:
        notes.append("Passage is counted and imputed fish over the detection probability.")
    caption = "Fish passing the station in each season."
    return Table("passage", caption, frame.assign(year=frame.index), columns, notes)


def classes(history: History) -> Table | None:
    """One season's are in its own table."""
    if len(history.classes) < 2:
        return None
    found = [each for own in history.classes.values() for each in own]
    rows = {
        year: {"year": year}
        | {each.name: each.passage.value for each in own}
        | {f"{each.name}_share": each.share for each in own}
        for year, own in history.classes.items()
    }
    columns = [Column("year", "Season", LABEL)]
    for name in (name for name in CLASSES if any(each.name == name for each in found)):
        columns.append(Column(name, name.capitalize()))
        if name in ("jacks", "clipped"):
            columns.append(Column(f"{name}_share", f"Share {name}", PERCENT))
    caption = f"Passage {class_subject(found)} in each season."
    return Table("classes-by-season", caption, pd.DataFrame.from_dict(rows, orient="index"), columns)


def trap_checks(history: History) -> Table:
    periods = history.trap_checks
    frame = periods.assign(period=periods.index).astype({"period": object})
    sums = ["counter", "trap", "error"]
    frame.loc["total", ["period", *sums]] = ["Total", *periods[sums].sum()]
    optional = [
        Column("hours", "Length (h)", fixed(1), missing=""),
        Column("turbidity_start", "Start", fixed(1), "Turbidity (NTU)", missing=""),
        Column("turbidity_end", "End", fixed(1), "Turbidity (NTU)", missing=""),
    ]
    columns = [
        Column("period", "Period", LABEL),
        Column("date", "Start date", TEXT, missing=""),
        *(column for column in optional if periods[column.key].notna().any()),
        Column("counter", "Counter", spanner="Fish"),
        Column("trap", "Trap", spanner="Fish"),
        Column("error", "Error", spanner="Fish", note="Counter less trap."),
    ]
    caption = "Paired counts by the counter and the trap."
    return Table("trap-checks", caption, frame, columns, totals=["total"])


def detection(history: History) -> Table:
    rows, formats = {}, {}
    for each in history.calibrations:
        periods, found = history.trap_checks, each.detection
        if each.season:
            periods = periods[periods["season"] == each.season]
        for name, estimate, digits in (
            ("Detection probability", Estimate(found.probability, variance=found.variance), 2),
            ("Adjusted count", found.adjust(periods["counter"].sum()), 0),
        ):
            label = f"{name}, {each.season}" if each.season else name
            limits = each.limits(estimate)
            rows[slug(label)] = [label, limits.value, limits.standard_error, limits.lower, limits.upper]
            formats[slug(label)] = fixed(digits)
    columns = [
        Column("quantity", "Quantity", TEXT),
        Column("estimate", "Estimate"),
        Column("se", "Standard error"),
        *limit_columns(history.settings),
    ]
    caption = "The counter's detection probability, and its count over the trapping periods once adjusted."
    return Table("detection", caption, frame_of(rows, columns), columns, row_formats=formats)


def timing(history: History) -> Table:
    shares = sorted(set(history.settings.percentiles))
    rows = {
        year: {"year": year, "first": each.record.dates[0], "last": each.record.dates[-1]}
        | {
            f"p{share:g}": None if each.is_minimum else percentile_date(each.daily["fish"], share / 100)
            for share in shares
        }
        for year, each in history.timed.items()
    }
    columns = [
        Column("year", "Season", LABEL),
        Column("first", "First day", TEXT, "Record"),
        Column("last", "Last day", TEXT, "Record"),
        *(Column(f"p{share:g}", f"{share:g}%", TEXT, "Cumulative passage") for share in shares),
    ]
    caption = "Dates by which each share of the season's fish had passed, imputed fish included."
    is_cut = any(map(history.is_minimum, rows))
    notes = ["No dates are given for a season whose total is a minimum."] if is_cut else []
    return Table("timing", caption, pd.DataFrame.from_dict(rows, orient="index"), columns, notes)


def comparison(history: History) -> Table:
    frame = history.comparison
    counts = history.chapter.table("survey_counts", river=history.river, run=history.run)
    counts = counts[counts["year"].isin(frame.index)]
    items = {item: f"survey-{slug(item)}" for item in counts["item"].unique()}
    wide = counts.pivot(index="year", columns="item", values="total_count").rename(columns=items)
    columns = [
        Column("year", "Season", LABEL),
        Column("weir", "Weir", spanner="Estimate"),
        Column("survey", "Carcass survey", spanner="Estimate"),
        Column("difference", "Fish", spanner="Survey less weir"),
        Column("share", "Share of weir", PERCENT, "Survey less weir"),
        *(
            Column(key, item.replace("_", " ").capitalize(), spanner="Seen on surveys")
            for item, key in items.items()
        ),
    ]
    notes = []
    if items:
        notes.append("What was seen is added over the weeks, so one fish or redd may be counted many times.")
    caption = "Passage at the weir against the carcass survey's estimate of escapement."
    return Table("comparison", caption, frame.join(wide).assign(year=frame.index), columns, notes)


def rules_applied(history: History) -> Table | None:
    rows = [
        [rule, year, cases]
        for year, each in history.passages.items()
        for rule, cases in season_sentences.rules_applied(each.record).items()
        if cases
    ]
    frame = pd.DataFrame(rows, columns=["rule", "year", "cases"]).sort_values(["rule", "year"])
    columns = [Column("rule", "Rule", TEXT), Column("year", "Season", LABEL), Column("cases", "Cases")]
    frame.index = [f"{slug(row.rule)}-{row.year}" for row in frame.itertuples()]
    return Table("rules", "Rules applied to the station's records.", frame, columns) if rows else None
