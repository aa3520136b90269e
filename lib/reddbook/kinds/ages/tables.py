"""Tables that set a chapter's seasons side by side. A `group` is a key of `Overview.groups`."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from reddbook.exhibits import COUNT, LABEL, PERCENT, TEXT, Column, Format, Table, fixed, listed
from reddbook.kinds.ages.cautions import boundary_ages, thin_ages, unread_ages
from reddbook.kinds.ages.composition import Composition, total_fish
from reddbook.kinds.ages.overview import Overview, Row
from reddbook.paths import slug


def named(name: str, group: str) -> str:
    return f"{name}-{slug(group)}" if group else name


def scope(overview: Overview, group: str = "") -> str:
    """The end of a caption: whose fish, and when."""
    river = next(iter(overview.stocks))[0] if len(overview.stocks) == 1 else None
    return ", ".join(filter(None, [group or river, overview.period]))


def _mark(row: Row, expanded: bool) -> str:
    collection = row.results[0].collection
    borrowed = f"Aged with the scales of {collection.source}." * collection.borrowed
    assumed = (
        "Approximate, as are the sums that include it: its tags were given the smallest expansion factor."
    )
    return f"{borrowed} {assumed * (expanded and collection.factor_assumed)}".strip()


def _table(
    name: str,
    caption: str,
    overview: Overview,
    rows: list[Row],
    cells: Callable[[Row], dict[str, Any]],
    columns: Sequence[Column],
    notes: Sequence[str] = (),
    expanded: bool = False,
) -> Table | None:
    """`expanded` says that the cells depend on the tags' expansion."""
    if not rows:
        return None
    labels = [Column("year", "Year", LABEL)] * (len(overview.years) > 1 or len(overview.stocks) == 1)
    labels += [Column("population", "Population", TEXT)] * (len(overview.stocks) > 1)
    records = [{"year": row.year, "population": row.label} | cells(row) for row in rows]
    keys = [column.key for column in (*labels, *columns)]
    frame = pd.DataFrame(records, [row.id for row in rows]).reindex(columns=keys)
    marks = {(row.id, labels[-1].key): _mark(row, expanded) for row in rows if not row.total}
    totals = [row.id for row in rows if row.total]
    return Table(name, caption, frame, [*labels, *columns], notes, totals, cell_notes=marks)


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

    return _table(
        named("fish", group),
        f"Escapement at age, {scope(overview, group)}.",
        overview,
        overview.rows([result for result in overview.groups[group] if result.fish]),
        cells,
        [*_by_age(overview, "age_{}", "Fish at age"), Column("total", "Total")],
        ["Cells are rounded separately, so they may not add to their totals."]
        + ["A year's total covers only the populations listed for that year."] * overview.two_way,
        expanded=True,
    )


def _limit_columns(overview: Overview, headings: dict[str, str], format: Format) -> list[Column]:
    return [
        Column(f"age_{age}_{key}", heading, format, f"Age {overview.settings.age_label(age)}")
        for age in overview.ages
        for key, heading in headings.items()
    ]


def limits(overview: Overview, group: str) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        estimates = {age: total_fish(row.results, [age]).estimate() for age in overview.ages}
        return {
            f"age_{age}_{side}": getattr(e, side)
            for age, e in estimates.items()
            for side in ("lower", "upper")
        }

    return _table(
        named("limits", group),
        f"95% confidence limits of the escapement at age, in fish, {scope(overview, group)}.",
        overview,
        overview.rows([result for result in overview.groups[group] if result.fish]),
        cells,
        _limit_columns(overview, {"lower": "Lower", "upper": "Upper"}, COUNT),
        expanded=True,
    )


def _every_row(overview: Overview) -> list[Row]:
    return overview.rows(overview.results, totals=False)


def shares_with_limits(overview: Overview) -> Table | None:
    """For the seasons that have no escapement to divide."""
    headings = {"value": "Share", "lower": "Lower", "upper": "Upper"}

    def cells(row: Row) -> dict[str, Any]:
        estimates = {age: share.estimate() for age, share in row.results[0].shares.items()}
        return {f"age_{age}_{key}": getattr(e, key) for age, e in estimates.items() for key in headings}

    return _table(
        "share-limits",
        f"Share of each age with 95% confidence limits, where there is no escapement, {scope(overview)}.",
        overview,
        [row for row in _every_row(overview) if not row.results[0].fish],
        cells,
        _limit_columns(overview, headings, PERCENT),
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
        _every_row(overview),
        cells,
        _by_age(overview, "age_{}", "Share at age", fixed(5)),
        expanded=final,
    )


def readings(overview: Overview, group: str) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        counts = {age: sum(int(r.collection.reads.get(age, 0)) for r in row.results) for age in overview.ages}
        read = {f"age_{age}_proportion": count / sum(counts.values()) for age, count in counts.items()}
        return {f"age_{age}_count": count for age, count in counts.items()} | read

    return _table(
        named("readings", group),
        f"Scales from fish of unknown age, by the age read and before correction, {scope(overview, group)}.",
        overview,
        overview.rows([result for result in overview.groups[group] if not result.collection.borrowed]),
        cells,
        _by_age(overview, "age_{}_count", "Scales read as age")
        + _by_age(overview, "age_{}_proportion", "Share read as age", fixed(3)),
    )


def tags(overview: Overview, group: str) -> Table | None:
    results = [r for r in overview.groups[group] if len(r.collection.tags) or not r.collection.borrowed]
    sampling_known = any(result.collection.tags["scale_sampled"].notna().any() for result in results)

    def cells(row: Row) -> dict[str, Any]:
        found = pd.concat(result.collection.tags for result in row.results)
        sampled = found[found["scale_sampled"].fillna(False)]
        return {
            f"{prefix}age_{age}": int(rows.loc[rows["age_years"] == age, "fish_count"].sum())
            for prefix, rows in (("", found), ("sampled_", sampled))
            for age in overview.ages
        }

    return _table(
        named("tags", group),
        f"Coded-wire-tagged fish recovered, before expansion, {scope(overview, group)}.",
        overview,
        overview.rows(results) if any(len(result.collection.tags) for result in results) else [],
        cells,
        _by_age(overview, "age_{}", "All tagged fish, at age")
        + _by_age(overview, "sampled_age_{}", "Those with a scale, at age") * sampling_known,
    )


def expansion_factors(overview: Overview) -> Table | None:
    def cells(row: Row) -> dict[str, Any]:
        collection = row.results[0].collection
        stated = collection.factors.dropna(subset="expansion_factor")
        factors = [
            fixed(2)(factor) + (f" ({stratum})" if len(stated) > 1 else "")
            for stratum, factor in zip(stated["stratum"], stated["expansion_factor"], strict=True)
        ]
        return {
            "factor": stated["expansion_factor"].iloc[0] if len(stated) == 1 else "; ".join(factors) or None,
            "recovered": collection.tags_at_age().sum(),
            "expanded": collection.tags_at_age(collection.tags["factor"]).sum(),
        }

    return _table(
        "expansion-factors",
        f"Factors that expand the tags recovered to all tagged fish in the escapement, {scope(overview)}.",
        overview,
        [row for row in _every_row(overview) if len(row.results[0].collection.tags)],
        cells,
        [
            Column(
                "factor",
                "Expansion factor",
                fixed(2),
                note="Where none is given, each tag counts as one fish.",
            ),
            Column("recovered", "Tags recovered"),
            Column("expanded", "Tagged fish"),
        ],
        expanded=True,
    )


def with_grilse(results: list[Composition]) -> list[Composition]:
    return [result for result in results if np.isfinite(result.collection.grilse)]


def grilse(overview: Overview, group: str) -> Table | None:
    young, older = [age for age in overview.ages if age <= 2], [age for age in overview.ages if age > 2]

    def cells(row: Row) -> dict[str, Any]:
        by_scales = total_fish(row.results, young).estimate()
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

    return _table(
        named("grilse", group),
        f"Fish of age 2 and older fish by scales, against grilse and adults by length, {scope(overview, group)}.",
        overview,
        overview.rows(with_grilse(overview.groups[group])),
        cells,
        [
            Column("age_2", "Fish", spanner="Age 2 (95% limits)"),
            Column("lower", "Lower", spanner="Age 2 (95% limits)"),
            Column("upper", "Upper", spanner="Age 2 (95% limits)"),
            Column("grilse", "Grilse"),
            Column("ratio", "Age 2 ÷ grilse", fixed(2)),
            Column("older", "Age 3 and older"),
            Column("adults", "Adults"),
        ],
        expanded=True,
    )


def support(overview: Overview) -> Table | None:
    """How much each estimate has to stand on."""

    def cells(row: Row) -> dict[str, Any]:
        result, label = row.results[0], overview.settings.age_label
        flags = {"thin": thin_ages(result), "boundary": boundary_ages(result), "unread": unread_ages(result)}
        known = {f"known_{age}": count for age, count in result.collection.validation.sum().items()}
        said = {key: listed(map(label, ages)) if ages else None for key, ages in flags.items()}
        return {"scales": result.collection.scales} | known | said

    wanted = overview.settings.minimum_scales
    return _table(
        "support",
        f"Sample sizes behind each estimate, and the ages that call for caution, {scope(overview)}.",
        overview,
        _every_row(overview),
        cells,
        [
            Column("scales", "Scales read"),
            *_by_age(overview, "known_{}", "Validation scales of age"),
            Column("thin", "Thin", COUNT, "Ages in doubt", f"Fewer than {wanted} validation scales."),
            Column(
                "boundary",
                "At zero",
                COUNT,
                "Ages in doubt",
                "The corrected share is on the boundary, at zero.",
            ),
            Column(
                "unread",
                "Unread",
                COUNT,
                "Ages in doubt",
                "Given fish, though no scale was read as this age.",
            ),
        ],
    )
