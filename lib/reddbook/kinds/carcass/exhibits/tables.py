"""Tables across seasons. Each is None when its data were not supplied."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from reddbook.exhibits import COUNT, LABEL, PERCENT, TEXT, Column, Table, fixed, percent
from reddbook.kinds.carcass.exhibits.season_tables import count_columns, estimate_columns
from reddbook.kinds.carcass.exhibits.sentences import reported_methods
from reddbook.kinds.carcass.history import History
from reddbook.kinds.carcass.schemas import GROUPS, SPAWNED
from reddbook.kinds.carcass.survey import RULES
from reddbook.methods.carcass_estimators import METHODS
from reddbook.paths import slug

EGGS = fixed(-5)


def _by_year(
    name: str, caption: str, frame: pd.DataFrame, columns: Sequence[Column], **more: Any
) -> Table | None:
    if frame.empty:
        return None
    return Table(
        name, caption, frame.assign(year=frame.index), [Column("year", "Year", LABEL), *columns], **more
    )


def reaches(history: History) -> Table:
    frame = history.reaches
    columns = [
        Column("reach", "Reach", TEXT),
        Column("upstream_rkm", "Upstream", fixed(2), "River kilometer"),
        Column("downstream_rkm", "Downstream", fixed(2), "River kilometer"),
        Column("length", "Length (km)", fixed(2)),
    ]
    if frame["upstream_landmark"].notna().any():
        columns.append(Column("upstream_landmark", "Landmark at upper end", TEXT))
    return Table("reaches", "The survey reaches.", frame.set_axis("reach-" + frame["reach"]), columns)


def spawning_conditions(history: History) -> Table | None:
    frame = history.chapter.table("spawning_conditions")
    if frame.empty:
        return None
    columns = [
        Column("condition", "Code", TEXT),
        Column("female", "Females", TEXT),
        Column("male", "Males", TEXT),
    ]
    return Table(
        "spawning-conditions", "Codes for spawning condition.", frame.set_axis(frame["condition"]), columns
    )


def captures_by_week(history: History) -> Table:
    counts = history.captures.rename(index=lambda week: f"week-{week}", columns=str)
    frame = pd.concat([counts, counts.sum().to_frame("total").T]).assign(
        week=[*history.captures.index, "Total"]
    )
    return Table(
        "captures-by-week",
        f"New carcasses found in each {history.week_name}, {history.period}.",
        frame,
        [Column("week", history.week_name.capitalize(), LABEL), *(Column(year, year) for year in counts)],
        notes=["Bold marks each season's peak. A dash is a week with no survey."],
        totals=["total"],
        bold={(week, year) for year in counts for week in counts.index[counts[year] == counts[year].max()]},
    )


def lengths(history: History) -> Table | None:
    parts = {
        "measured_count": ("n", COUNT),
        "mean_fork_length_cm": ("Mean", fixed(1)),
        "sd_fork_length_cm": ("SD", fixed(1)),
    }
    wide = {values: history.wide("length_summaries", "group", values) for values in parts}
    frame, columns = wide["measured_count"][[]], []
    if len(cutoffs := history.table("jack_cutoffs")):
        frame = frame.assign(jack_cutoff=cutoffs["jack_max_fork_length_cm"])
        columns.append(
            Column("jack_cutoff", "Jack cut-off", note="The greatest fork length counted as a jack.")
        )
    for group in (group for group in GROUPS if group in wide["measured_count"]):
        for values, (heading, form) in parts.items():
            frame = frame.assign(**{f"{group}-{heading.lower()}": wide[values][group]})
            columns.append(Column(f"{group}-{heading.lower()}", heading, form, GROUPS[group]))
    return _by_year(
        "lengths", "Fork length (cm) of measured carcasses, by sex and size class.", frame, columns
    )


def escapement(history: History) -> Table | None:
    notes = {}
    for year, result in history.seasons.items():
        if result.why_none:
            notes[year, "year"] = f"No estimate is possible: {result.why_none}."
        elif result.season.add_on:
            added = COUNT(result.season.add_on)
            notes[year, "year"] = f"The estimate and its limits include {added} fish for an unsurveyed reach."
    columns = [*count_columns(), *estimate_columns(history.settings.confidence, "Escapement")]
    caption = (
        f"Tag-recovery totals and estimates of escapement ({reported_methods(history)}), {history.period}."
    )
    return _by_year("escapement", caption, history.totals, columns, cell_notes=notes)


def ages(history: History) -> Table | None:
    frame, columns = history.at_age[["adults"]], []
    for age in history.age_shares:
        frame = frame.assign(
            **{f"age-{age}": history.at_age[age], f"age-{age}-proportion": history.age_shares[age]}
        )
        spanner = "Age 2 (jacks)" if age == 2 else f"Age {age}"
        columns += [
            Column(f"age-{age}", "Fish", COUNT, spanner),
            Column(f"age-{age}-proportion", "Share", PERCENT, spanner),
        ]
    columns.append(Column("adults", "Adults", note="Age 3 and older."))
    return _by_year("ages", "Escapement at age, and each age's share of the run.", frame, columns)


def hatchery(history: History) -> Table | None:
    frame = history.hatchery
    expanded = (
        "Clipped carcasses: expanded from the bank where more clips were found,"
        " in proportion to the carcasses on each bank."
    )
    notes = {(year, "year"): expanded for year in frame.index[frame["bank_expanded"].astype(bool)]}
    columns = [
        Column("captured", "Checked", spanner="Carcasses"),
        Column("ad_clipped_count", "Clipped", spanner="Carcasses"),
        Column("cwt_recovered_count", "With tag read", spanner="Carcasses"),
        Column("hatchery_clip_proportion", "Clip rate at hatchery", percent(2)),
        Column("hatchery_carcasses", "Carcasses", spanner="Hatchery origin"),
        Column("hatchery_proportion", "Share", PERCENT, "Hatchery origin"),
        Column("estimate", "Total", spanner="Escapement"),
        Column("hatchery_estimate", "Hatchery", spanner="Escapement"),
    ]
    caption = "Hatchery-origin fish among the river's spawners, from adipose-fin clips."
    if not history.has_clip_rate:
        caption = "Adipose-fin clips among the carcasses."
        columns = [*columns[:2], Column("clipped_share", "Share clipped", PERCENT)]
    return _by_year("hatchery", caption, frame, columns, cell_notes=notes)


def eggs(history: History) -> Table | None:
    # To the nearest 100,000 only where that leaves two digits.
    form = EGGS if len(history.eggs) and history.eggs["eggs"].min() >= 1e6 else fixed(-3)
    columns = [
        Column("fully_spawned", "Fully spawned", spanner="Females"),
        Column("partially_spawned", "Partly spawned", spanner="Females"),
        Column("spawned_females", "Total", spanner="Females"),
        Column("eggs", "Eggs deposited", form),
    ]
    return _by_year("eggs", "Females that spawned and the eggs they deposited.", history.eggs, columns)


def tag_codes(history: History) -> Table | None:
    columns = [
        Column("clipped_share", "Share clipped", PERCENT),
        Column("cwt_recovered_count", "Tags read"),
        Column("production_factor", "Fish for each tag", fixed(2)),
        Column("tag_code_proportion", "Share", PERCENT, "Hatchery origin"),
        Column("tag_code_estimate", "Escapement", spanner="Hatchery origin"),
    ]
    caption = (
        "Hatchery-origin fish among the river's spawners, from the production factor of each coded-wire tag."
    )
    return _by_year(
        "hatchery-by-tag-code", caption, history.hatchery.dropna(subset="tag_code_proportion"), columns
    )


def spawning(history: History) -> Table | None:
    spanner = f"{history.settings.confidence} limits"
    columns = [
        *(Column(key, name, spanner="Females examined") for key, name in SPAWNED.items()),
        Column("mortality", "Pre-spawn mortality", PERCENT),
        *(Column(side, side.title(), PERCENT, spanner) for side in ("lower", "upper")),
    ]
    return _by_year("spawning", "Spawning condition of female carcasses.", history.spawning, columns)


def estimators(history: History) -> Table | None:
    frame = history.estimators.dropna(axis=1, how="all")
    columns = [Column(f"{method}-estimate", METHODS[method]) for method in frame]
    notes = ["No fish are added for an unsurveyed reach."] if history.totals["add_on"].any() else []
    caption = "Escapement to the surveyed reaches by each estimator."
    return _by_year("estimators", caption, frame.add_suffix("-estimate"), columns, notes=notes)


def rules(history: History) -> Table | None:
    surveys = [pair for result in history.seasons.values() for pair in result.season.surveys.items()]
    applied = [rule for name, _ in surveys for rule in RULES.get(name, ())]
    rows = {
        slug(rule.fault): [*rule, sum(len(survey.findings.get(rule, ())) for _, survey in surveys)]
        for rule in dict.fromkeys(applied)
    }
    if not rows:
        return None
    idle = [id for id, row in rows.items() if not row[-1]]
    if len(idle) == len(rows):
        rows["none"] = ["No record was doubtful.", "All are used as written.", None]
    frame = pd.DataFrame(list(rows.values()), list(rows), ["fault", "treatment", "rows"])
    columns = [Column("fault", "Record", TEXT), Column("treatment", "Rule", TEXT), Column("rows", "Rows")]
    return Table(
        "rules", f"Rules applied to the carcass records, {history.period}.", frame, columns, unprinted=idle
    )


def length_samples(history: History) -> Table | None:
    counts = history.length_samples
    columns = [*(Column(group, GROUPS[group]) for group in counts), Column("n", "Total")]
    caption = "Carcasses measured for the length-frequency samples."
    return _by_year("length-samples", caption, counts.assign(n=counts.sum(axis=1)), columns)


def redds(history: History) -> Table | None:
    columns = [
        Column("redd_count", "Redds counted"),
        Column("spawned_females", "Females that spawned"),
        Column("females_per_redd", "Females per redd", fixed(1)),
    ]
    return _by_year(
        "redds", "Fully and partly spawned females for each redd counted.", history.redds, columns
    )


def basin_shares(history: History) -> Table | None:
    names = history.settings.basin_scales
    columns = [Column(slug(scale), names.get(scale, scale), PERCENT) for scale in history.basin_shares]
    caption = "Adult spawners in the study area as a share of larger totals."
    return _by_year("basin-shares", caption, history.basin_shares.rename(columns=slug), columns)
