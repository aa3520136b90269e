"""Tables that set a chapter's seasons side by side. A `group` is a key of `Overview.groups`."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from reddbook.exhibits import COUNT, LABEL, PERCENT, TEXT, Column, Format, Table, fixed
from reddbook.kinds.ages.collection import Collection
from reddbook.kinds.ages.composition import total_fish, with_grilse
from reddbook.kinds.ages.diagnostics import boundary_ages, thin_ages, unread_ages
from reddbook.kinds.ages.overview import Overview, Row
from reddbook.paths import slug
from reddbook.words import listed


def named(name: str, group: str) -> str:
    return f"{name}-{slug(group)}" if group else name


def scope(overview: Overview, group: str = "") -> str:
    """The end of a caption: whose fish, and when."""
    river = next(iter(overview.stocks))[0] if len(overview.stocks) == 1 else None
    return ", ".join(filter(None, [group or river, overview.period]))


def by_group(table: Callable[[Overview, str], Table | None], overview: Overview) -> list[Table | None]:
    return [table(overview, group) for group in overview.groups]


def _footnote(collection: Collection, *, rests_on_tags: bool) -> str:
    notes = []
    if collection.borrowed:
        notes.append(f"Aged with the scales of {collection.source_name}.")
    if rests_on_tags and collection.factor_assumed:
        notes.append(
            "Approximate, as are the sums that include it: its tags were given the smallest expansion factor."
        )
    return " ".join(notes)


def _table(
    name: str,
    caption: str,
    overview: Overview,
    *,
    rows: list[Row],
    cells: Callable[[Row], dict[str, Any]],
    columns: Sequence[Column],
    notes: Sequence[str] = (),
    rests_on_tags: bool = False,
) -> Table | None:
    """The rows under their year or population, or both. `rests_on_tags` says that the cells depend on their expansion."""
    if not rows:
        return None
    labels = []
    if len(overview.years) > 1 or len(overview.stocks) == 1:
        labels.append(Column("year", "Year", LABEL))
    if len(overview.stocks) > 1:
        labels.append(Column("population", "Population", TEXT))
    records = [{"year": row.year, "population": row.label} | cells(row) for row in rows]
    keys = [column.key for column in (*labels, *columns)]
    frame = pd.DataFrame(records, [row.id for row in rows]).reindex(columns=keys)
    footnotes = {
        (row.id, labels[-1].key): _footnote(row.results[0].collection, rests_on_tags=rests_on_tags)
        for row in rows
        if not row.total
    }
    totals = [row.id for row in rows if row.total]
    seasons = {row.id: [result.collection.season for result in row.results] for row in rows}
    return Table(
        name,
        caption,
        frame,
        [*labels, *columns],
        notes=notes,
        totals=totals,
        cell_notes=footnotes,
        row_seasons=seasons,
    )


def _by_age(overview: Overview, key: str, spanner: str, format: Format = COUNT) -> list[Column]:
    return [
        Column(key.format(age), overview.settings.age_label(age), format, spanner) for age in overview.ages
    ]


def _total(row: Row) -> float:
    return sum(result.escapement.value for result in row.results if result.escapement)


def fish_at_age(overview: Overview, group: str) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        fish = {f"age_{age}": total_fish(row.results, [age]).value for age in overview.ages}
        return fish | {"total": _total(row)}

    notes = ["Cells are rounded separately, so they may not add to their totals."]
    if overview.two_way:
        notes.append("A year's total covers only the populations listed for that year.")
    return _table(
        named("fish", group),
        f"Escapement at age, {scope(overview, group)}.",
        overview,
        rows=overview.rows([result for result in overview.groups[group] if result.fish]),
        cells=cells,
        columns=[*_by_age(overview, "age_{}", "Fish at age"), Column("total", "Total")],
        notes=notes,
        rests_on_tags=True,
    )


def _limit_columns(overview: Overview, headings: dict[str, str], format: Format) -> list[Column]:
    return [
        Column(f"age_{age}_{key}", heading, format, f"Age {overview.settings.age_label(age)}")
        for age in overview.ages
        for key, heading in headings.items()
    ]


def limits(overview: Overview, group: str) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        estimates = {
            age: total_fish(row.results, [age]).estimate(overview.settings.level) for age in overview.ages
        }
        return {
            f"age_{age}_{side}": getattr(e, side)
            for age, e in estimates.items()
            for side in ("lower", "upper")
        }

    return _table(
        named("limits", group),
        f"{overview.settings.confidence} confidence limits of the escapement at age, in fish, {scope(overview, group)}.",
        overview,
        rows=overview.rows([result for result in overview.groups[group] if result.fish]),
        cells=cells,
        columns=_limit_columns(overview, {"lower": "Lower", "upper": "Upper"}, COUNT),
        rests_on_tags=True,
    )


def _every_row(overview: Overview) -> list[Row]:
    return overview.rows(overview.results, totals=False)


def shares_with_limits(overview: Overview) -> Table | None:
    """For the seasons that have no escapement to divide."""
    headings = {"value": "Share", "lower": "Lower", "upper": "Upper"}

    def cells(row: Row) -> dict[str, Any]:
        estimates = {
            age: share.estimate(overview.settings.level) for age, share in row.results[0].shares.items()
        }
        return {f"age_{age}_{key}": getattr(e, key) for age, e in estimates.items() for key in headings}

    return _table(
        "share-limits",
        f"Share of each age with {overview.settings.confidence} confidence limits, where there is no escapement, {scope(overview)}.",
        overview,
        rows=[row for row in _every_row(overview) if not row.results[0].fish],
        cells=cells,
        columns=_limit_columns(overview, headings, PERCENT),
    )


def shares(overview: Overview, final: bool) -> Table | None:
    """The corrected shares of the untagged fish, or the `final` shares of all fish."""

    def cells(row: Row) -> dict[str, Any]:
        by_age = row.results[0].shares if final else row.results[0].corrected
        return {f"age_{age}": share.value for age, share in by_age.items()}

    among = (
        "all fish, with the tagged fish added back" if final else "untagged fish, corrected for misreading"
    )
    return _table(
        "final-shares" if final else "corrected-shares",
        f"Share of each age among {among}, {scope(overview)}.",
        overview,
        rows=_every_row(overview),
        cells=cells,
        columns=_by_age(overview, "age_{}", "Share at age", fixed(5)),
        rests_on_tags=final,
    )


def corrected_shares(overview: Overview) -> Table | None:
    """None where the readings were not corrected."""
    return None if overview.settings.validation == "none" else shares(overview, final=False)


def final_shares(overview: Overview) -> Table | None:
    """None where no tagged fish moves a share."""
    changes = (abs(r.shares[age].value - r.corrected[age].value) for r in overview.results for age in r.ages)
    return shares(overview, final=True) if any(change > 1e-9 for change in changes) else None


def readings(overview: Overview, group: str) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        counts = {age: sum(int(r.collection.reads.get(age, 0)) for r in row.results) for age in overview.ages}
        read = {f"age_{age}_proportion": count / sum(counts.values()) for age, count in counts.items()}
        return {f"age_{age}_count": count for age, count in counts.items()} | read

    return _table(
        named("readings", group),
        f"Scales from fish of unknown age, by the age read and before correction, {scope(overview, group)}.",
        overview,
        rows=overview.rows([result for result in overview.groups[group] if not result.collection.borrowed]),
        cells=cells,
        columns=_by_age(overview, "age_{}_count", "Scales read as age")
        + _by_age(overview, "age_{}_proportion", "Share read as age", fixed(3)),
    )


def tags(overview: Overview, group: str) -> Table | None:
    results = [r for r in overview.groups[group] if len(r.collection.tags) or not r.collection.borrowed]
    if all(result.collection.tags.empty for result in results):
        return None

    def cells(row: Row) -> dict[str, Any]:
        found = pd.concat(result.collection.tags for result in row.results)
        sampled = found[found["scale_sampled"].fillna(value=False)]
        return {
            f"{prefix}age_{age}": int(rows.loc[rows["age_years"] == age, "fish_count"].sum())
            for prefix, rows in (("", found), ("sampled_", sampled))
            for age in overview.ages
        }

    columns = _by_age(overview, "age_{}", "All tagged fish, at age")
    if any(result.collection.tags["scale_sampled"].notna().any() for result in results):
        columns += _by_age(overview, "sampled_age_{}", "Those with a scale, at age")
    return _table(
        named("tags", group),
        f"Coded-wire-tagged fish recovered, before expansion, {scope(overview, group)}.",
        overview,
        rows=overview.rows(results),
        cells=cells,
        columns=columns,
    )


def expansion_factors(overview: Overview) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        collection = row.results[0].collection
        stated = collection.factors.dropna(subset="expansion_factor")
        factor = None
        if len(stated) == 1:
            factor = stated["expansion_factor"].item()
        elif len(stated) > 1:
            strata = zip(stated["stratum"], stated["expansion_factor"], strict=True)
            factor = "; ".join(f"{fixed(2)(value)} ({stratum})" for stratum, value in strata)
        return {
            "factor": factor,
            "recovered": collection.tags_at_age().sum(),
            "expanded": collection.tags_at_age(collection.tags["factor"]).sum(),
        }

    note = "Where none is given, each tag counts as one fish."
    return _table(
        "expansion-factors",
        f"Factors that expand the tags recovered to all tagged fish in the escapement, {scope(overview)}.",
        overview,
        rows=[row for row in _every_row(overview) if len(row.results[0].collection.tags)],
        cells=cells,
        columns=[
            Column("factor", "Expansion factor", fixed(2), note=note),
            Column("recovered", "Tags recovered"),
            Column("expanded", "Tagged fish"),
        ],
        rests_on_tags=True,
    )


def grilse(overview: Overview, group: str) -> Table | None:
    young, older = [age for age in overview.ages if age <= 2], [age for age in overview.ages if age > 2]

    def cells(row: Row) -> dict[str, Any]:
        by_scales = total_fish(row.results, young).estimate(overview.settings.level)
        by_length = sum(result.collection.grilse for result in row.results)
        return {
            "age_2": by_scales.value,
            "lower": by_scales.lower,
            "upper": by_scales.upper,
            "grilse": by_length,
            "ratio": by_scales.value / by_length if by_length else None,
            "older": total_fish(row.results, older).value,
            "adults": _total(row) - by_length,
        }

    spanner = f"Age 2 ({overview.settings.confidence} limits)"
    return _table(
        named("grilse", group),
        f"Fish of age 2 and older fish by scales, against grilse and adults by length, {scope(overview, group)}.",
        overview,
        rows=overview.rows(with_grilse(overview.groups[group])),
        cells=cells,
        columns=[
            Column("age_2", "Fish", spanner=spanner),
            Column("lower", "Lower", spanner=spanner),
            Column("upper", "Upper", spanner=spanner),
            Column("grilse", "Grilse"),
            Column("ratio", "Age 2 ÷ grilse", fixed(2)),
            Column("older", "Age 3 and older"),
            Column("adults", "Adults"),
        ],
        rests_on_tags=True,
    )


def support(overview: Overview) -> Table | None:
    """How much each estimate has to stand on."""

    def cells(row: Row) -> dict[str, Any]:
        result, label = row.results[0], overview.settings.age_label
        flags = {"thin": thin_ages(result), "boundary": boundary_ages(result), "unread": unread_ages(result)}
        known = {f"known_{age}": count for age, count in result.collection.validation.sum().items()}
        said = {key: listed(map(label, ages)) if ages else None for key, ages in flags.items()}
        return {"scales": result.collection.scales} | known | said

    doubts = [
        ("thin", "Thin", f"Fewer than {overview.settings.minimum_scales} validation scales."),
        ("boundary", "At zero", "The corrected share is on the boundary, at zero."),
        ("unread", "Unread", "Given fish, though no scale was read as this age."),
    ]
    return _table(
        "support",
        f"Sample sizes behind each estimate, and the ages that call for caution, {scope(overview)}.",
        overview,
        rows=_every_row(overview),
        cells=cells,
        columns=[
            Column("scales", "Scales read"),
            *_by_age(overview, "known_{}", "Validation scales of age"),
            *(Column(key, heading, spanner="Ages in doubt", note=note) for key, heading, note in doubts),
        ],
    )
