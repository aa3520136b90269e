"""Tables of one season."""

from itertools import pairwise

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, PERCENT, TEXT, Column, Table, fixed
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.doubts import is_below_handled
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.season import Season
from reddbook.methods.arrays import ratio
from reddbook.methods.carcass_estimators import METHODS

MOST_PERIODS_ACROSS = 20
_SHORT_GROUPS = {"adult-male": "M", "adult-female": "F", "unknown-sex": "U", "jack": "J"}
_TRUST = {
    "cjs": "The model of capture and survival fits",
    "jolly-seber": "Every period has ten or more recoveries",
    "petersen": "As for Chapman's form, with many recoveries",
    "chapman": "Few carcasses arrive or vanish during the survey",
    "weekly-petersen": "No carcass stays for more than one survey",
    "schaefer": "As for Petersen; its strata change little",
    "modified-schaefer": "Few carcasses vanish between surveys",
    "darroch": "No carcass arrives between tagging and recovery",
}


def estimate_columns(confidence: str, heading: str = "Estimate") -> list[Column]:
    spanner = f"{confidence} limits"
    return [
        Column("estimate", heading),
        *(Column(side, side.title(), spanner=spanner) for side in ("lower", "upper")),
    ]


def count_columns(missing: str | None = None) -> list[Column]:
    counts = [
        Column(name, name.title(), spanner="Carcasses", missing=missing)
        for name in ("captured", "tagged", "recovered")
    ]
    return [
        *counts,
        Column("tagging_rate", "Tagging rate", PERCENT, missing=missing),
        Column("recovery_rate", "Recovery rate", PERCENT, missing=missing),
    ]


def _by_week(frame: pd.DataFrame, **extra_rows: object) -> pd.DataFrame:
    """Row ids week-1, week-2 and so on, a `week` column, and then the extra rows."""
    weeks = frame.assign(week=frame.index).rename(index=lambda week: f"week-{week}").astype(object)
    extra = pd.DataFrame(
        {name.replace("_", "-"): pd.Series(row, dtype=object) for name, row in extra_rows.items()}
    )
    return pd.concat([weeks, extra.T])


def estimates(escapement: Escapement) -> Table | None:
    season, rows, notes = escapement.season, {}, {}
    for method, name in (METHODS | {"chapman": "Pooled Petersen, Chapman's form"}).items():
        found, bootstrap, why_none = escapement.result(method)
        rows[method] = [
            name,
            found.value,
            found.lower,
            found.upper,
            bootstrap and bootstrap.failed,
            _TRUST[method],
        ]
        if why_none:
            notes[method, "method"] = f"No estimate is possible: {why_none}."
        if is_below_handled(found, season.captured):
            notes[method, "lower"] = (
                f"Below the {season.captured:,} carcasses handled, which the run cannot have been."
            )
    chosen = escapement.method
    if season.add_on:
        found, chosen = escapement.reported, "reported"
        name = f"{METHODS[escapement.method]}, with the unsurveyed reach"
        rows[chosen] = [name, found.value, found.lower, found.upper, None, None]
    frame = pd.DataFrame(
        list(rows.values()), list(rows), ["method", "estimate", "lower", "upper", "failed", "trust"]
    )
    if frame["estimate"].isna().all():
        return None
    failed = f"Of {season.settings.draws:,} bootstrap draws. Blank where the limits come from a formula."
    columns = [
        Column("method", "Estimator", TEXT),
        *estimate_columns(season.settings.confidence),
        Column("failed", "Failed draws", note=failed, missing=""),
        Column("trust", "Can be trusted when", TEXT, missing=""),
    ]
    caption = f"Escapement in {season.year} by each estimator. The reported figure is in bold."
    bold = {(chosen, "method"), (chosen, "estimate")}
    return Table("estimates", caption, frame, columns, bold=bold, cell_notes=notes)


def composition(found: Composition) -> Table | None:
    parts = found.estimates
    if not parts:
        return None
    rows = {
        key: [part.name, part.estimate.value, part.estimate.lower, part.estimate.upper]
        for key, part in parts.items()
    }
    season = found.season
    return Table(
        "composition",
        f"Composition of the escapement in {season.year}.",
        pd.DataFrame(list(rows.values()), list(rows), ["quantity", "estimate", "lower", "upper"]),
        [Column("quantity", "Quantity", TEXT), *estimate_columns(season.settings.confidence)],
        cell_notes={
            (
                key,
                "quantity",
            ): "The limits carry the error of the escapement only; the size of the sample was not given."
            for key, part in parts.items()
            if not part.sampled
        },
        row_formats={"eggs": fixed(-3)},
    )


def banks(found: Composition) -> Table | None:
    frame = found.hatchery.banks
    if frame.empty or not frame["clipped"].any():
        return None
    columns = [
        Column("bank", "Found at", TEXT),
        Column("checked", "Checked", spanner="Carcasses"),
        Column("clipped", "Clipped", spanner="Carcasses"),
        Column("share", "Share clipped", PERCENT),
    ]
    frame = frame.assign(bank=frame.index.str.title(), share=frame["clipped"] / frame["checked"])
    return Table(
        "clips-by-bank", f"Adipose-fin clips by position in the channel, {found.season.year}.", frame, columns
    )


def weekly_petersen(escapement: Escapement) -> Table:
    season, total = escapement.season, escapement.estimates["weekly-petersen"]
    frame = season.weeks[["captured", "tagged"]].join(escapement.weekly)
    frame["tagging_rate"] = ratio(frame["tagged"], frame["captured"])
    sums = frame[["captured", "tagged", "recovered"]].sum().to_dict()
    sums["tagging_rate"] = float(ratio(sums["tagged"], sums["captured"]))
    sums["recovery_rate"] = float(ratio(sums["recovered"], sums["tagged"]))
    sums |= {"week": "Season", "estimate": total.value, "lower": total.lower, "upper": total.upper}
    notes = []
    if season.add_on:
        notes.append("Surveyed reaches only; nothing is added for the unsurveyed reach.")
    if frame["lower"].min() < 0:
        notes.append("A negative limit shows too few recoveries for the normal approximation.")
    if not sums["recovered"]:
        notes.append("No tag was recovered at the next survey, so no estimate is possible.")
    elif np.isnan(total.value):
        notes.append(
            "A week with more recoveries than carcasses examined has no estimate, and so neither has the season."
        )
    weeks = list(season.weeks.index)
    gaps = {
        (f"week-{week}", "week"): f"Paired with {season.unit} {before}, the survey before it."
        for before, week in pairwise(weeks)
        if week - before > 1
    }
    return Table(
        "weekly-petersen",
        f"Weekly Petersen estimates of escapement, {season.year}.",
        _by_week(frame, total=sums),
        [
            Column("week", f"Survey {season.unit}", LABEL),
            *count_columns(),
            *estimate_columns(season.settings.confidence),
        ],
        notes=notes,
        totals=["total"],
        cell_notes=gaps,
    )


def _matrix(season: Season, cells: pd.DataFrame) -> tuple[pd.DataFrame, list[Column]]:
    """Recovery weeks down and tagging weeks across, blank where no recovery was possible."""
    tag_weeks = season.weeks.index[:-1]
    possible = np.greater.outer(season.weeks.index.to_numpy(), tag_weeks.to_numpy())
    frame = cells.T[tag_weeks].where(possible).rename(columns=lambda week: f"tag-week-{week}")
    columns = [
        Column(f"tag-week-{week}", str(week), spanner=f"Tagging {season.unit}", missing="")
        for week in tag_weeks
    ]
    return frame, [Column("week", f"Recovery {season.unit}", LABEL), *columns]


def schaefer_observations(season: Season) -> Table:
    frame, columns = _matrix(season, season.recoveries)
    recovered = frame.sum()
    tagged = season.weeks["tagged"].rename(lambda week: f"tag-week-{week}")[frame.columns]
    frame = frame.assign(recovered=frame.sum(axis=1, min_count=1), captured=season.examined)
    frame["captured_per_recovery"] = ratio(frame["captured"], frame["recovered"])
    frame = _by_week(
        frame,
        recovered={
            **recovered,
            "week": "Recovered",
            "recovered": recovered.sum(),
            "captured": season.examined.sum(),
        },
        tagged={**tagged, "week": "Tagged", "recovered": season.tagged},
        tagged_per_recovery={
            **pd.Series(ratio(tagged, recovered), tagged.index),
            "week": "Tags per recovery",
        },
    )
    examined = "Examined" if season.settings.examined_includes_recoveries else "Captured"
    columns += [
        Column("recovered", "Total", missing=""),
        Column("captured", examined, missing=""),
        Column("captured_per_recovery", f"{examined} per recovery", fixed(1), missing=""),
    ]
    caption = f"Tags recovered in {season.year}, by {season.unit} of tagging and of recovery."
    formats = {"tagged-per-recovery": fixed(1)}
    return Table("schaefer-observations", caption, frame, columns, totals=["recovered"], row_formats=formats)


def schaefer_estimates(escapement: Escapement) -> Table | None:
    if np.isnan(escapement.estimates["schaefer"].value):
        return None
    frame, columns = _matrix(escapement.season, escapement.schaefer)
    frame = frame.iloc[1:].assign(estimate=frame.sum(axis=1))
    return Table(
        "schaefer-estimates",
        f"Schaefer estimates of escapement in {escapement.season.year}, by {escapement.season.unit} of tagging and of recovery.",
        _by_week(frame, total={**frame.sum(), "week": "Total"}),
        [*columns, Column("estimate", "Total")],
        totals=["total"],
    )


def schaefer(escapement: Escapement) -> list[Table | None]:
    """The observations and the estimates, where there are any and they fit on a page."""
    season = escapement.season
    if not season.recovered_of_known_week or len(season.weeks) > MOST_PERIODS_ACROSS:
        return []
    return [schaefer_observations(season), schaefer_estimates(escapement)]


def captures_by_sex(season: Season) -> Table | None:
    captures = season.table("captures_by_sex")
    if captures.empty:
        return None
    cells, columns = {}, [Column("week", "Week", LABEL)]
    dates = captures.groupby("survey_week")["survey_dates"].first()
    if dates.notna().any():
        columns.append(Column("dates", "Dates", TEXT, missing=""))
    for tagged, state, spanner in ((True, "tagged", "New, tagged"), (False, "untagged", "New, not tagged")):
        for group, letter in _SHORT_GROUPS.items():
            rows = captures[(captures["tagged"] == tagged) & (captures["group"] == group)]
            cells[f"{state}-{group}"] = rows.set_index("survey_week")["carcass_count"]
            columns.append(Column(f"{state}-{group}", letter, spanner=spanner, missing=""))
    for (week, size), rows in season.table("recoveries_by_size").groupby(["tag_week", "size_class"]):
        key = f"recovered-tag-week-{week}-{size}"
        cells[key] = rows.set_index("recovery_week")["recovered_count"]
        columns.append(Column(key, size[0].upper(), spanner=f"From week {week}", missing=""))
    frame = pd.DataFrame(cells).sort_index()
    return Table(
        "captures",
        f"New carcasses by sex and size, and recoveries by the week they were tagged, {season.year}.",
        _by_week(frame.assign(dates=dates), total={**frame.sum(), "week": "Total"}),
        columns,
        notes=["M, adult males; F, adult females; U, adults of unknown sex; A, adults; J, jacks."],
        totals=["total"],
    )
