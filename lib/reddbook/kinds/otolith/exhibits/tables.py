"""The tables of an otolith chapter."""

import calendar
import math
from dataclasses import replace

import pandas as pd

from reddbook.exhibits import LABEL, P_VALUE, PERCENT, TEXT, Column, Format, Table, fixed, listed
from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.growth import FACTORS, Growth, model_id
from reddbook.kinds.otolith.schemas import ORIGINS
from reddbook.kinds.otolith.screening import Finding

RATIO = "⁸⁷Sr/⁸⁶Sr"
MEASURES = {"radius": "Radius (µm)", "age": "Age (days)"}
_YEAR = Format(grouped=False)
_STATISTICS = {"mean": "Mean", "sd": "SD", "smallest": "Least", "largest": "Greatest"}


def samples(collection: Collection) -> Table:
    counts = summaries.sample_sizes(collection)
    flows = collection.hydrology.drop_duplicates("year").set_index("year").reindex(counts.index)
    starts = flows[["start_flow_month", "start_flow_day"]].dropna()
    flows["start_flow"] = {
        year: f"{day} {calendar.month_abbr[month]}" for year, month, day in starts.itertuples()
    }
    context = [
        Column("brood_year", "Brood year", _YEAR),
        Column("migrant_year", "Migrant year", _YEAR),
        Column("start_flow", "First high", TEXT, "Flow"),
        Column("peak_flow_cfs", "Peak (cfs)", spanner="Flow"),
        Column("mean_flow_cfs", "Mean (cfs)", spanner="Flow"),
        Column("water_year_type", "Year type", TEXT),
    ]
    context = [replace(column, missing="") for column in context if flows[column.key].notna().any()]
    columns = [Column("label", "Return year", LABEL), *context]
    for measured in ("chemistry", "increments") if len(collection.aged) else ("chemistry",):
        columns += [
            Column(f"{measured}_{origin}", origin.title(), spanner=measured.title()) for origin in ORIGINS
        ]
    frame = pd.concat([counts.join(flows), counts.sum().to_frame("total").T]).assign(
        label=[*counts.index, "Total"]
    )
    caption = "Otoliths analyzed, by year of return and origin"
    caption += ", and the river conditions that the juveniles met." if context else "."
    return Table("samples", caption, frame, columns, collection.settings.hydrology_notes, totals=["total"])


def isoscape(collection: Collection) -> Table:
    roles = {"natal": "Natal", "tributary": "Tributary", "corridor": "Migration corridor", "ocean": "Ocean"}
    rows = {h.id: (h.name, roles[h.role], h.lower, h.upper) for h in collection.basin.habitats}
    frame = pd.DataFrame(list(rows.values()), list(rows), ["region", "role", "lower", "upper"])
    columns = [
        Column("region", "Habitat", TEXT),
        Column("role", "Role", TEXT),
        Column("lower", "Above", fixed(5), RATIO),
        Column("upper", "Up to", fixed(5), RATIO),
    ]
    notes = ["A dash means no limit."] if frame[["lower", "upper"]].abs().eq(math.inf).any(axis=None) else []
    caption = "The isoscape: the strontium isotope ratio of each habitat, in downstream order."
    return Table("isoscape", caption, frame, columns, notes)


def _mean_note(collection: Collection, sparse_years: list[int]) -> str:
    note = "The mean and standard deviation (SD) give each year equal weight."
    if sparse_years:
        fewest = collection.settings.minimum_fish_in_year
        note += f" They leave out {listed(sparse_years)}, with fewer than {fewest} fish."
    return note


def life_histories(collection: Collection, origin: str) -> Table:
    frame = summaries.life_history_shares(collection, origin)
    years = frame.index.drop(["pooled", "mean", "sd"])
    sparse = sorted(set(years) - set(summaries.well_sampled_years(collection, origin)))
    frame["label"] = [*years, "Pooled", "Mean", "SD"]
    frame = frame.dropna(subset="non-natal") if len(years) > 1 else frame.loc[years]
    columns = [Column("label", "Year", LABEL), Column("fish", "Fish", missing="")]
    columns += [Column(id, name, PERCENT, "Life history") for id, name in collection.life_histories.items()]
    columns.append(Column("non-natal", "Any non-natal", PERCENT))
    if origin == "hatchery":
        note = f"No point of the profile is in the range of {collection.natal.name}. These fish are among those to the left."
        columns.append(Column("natal_unseen", "Release not seen", PERCENT, note=note))
    notes = [_mean_note(collection, sparse)] if "mean" in frame.index else []
    caption = f"Juvenile life histories of {origin}-origin adults, by year of return."
    return Table(f"life-histories-{origin}", caption, frame, columns, notes, totals=["pooled"])


def year_shares(collection: Collection) -> Table:
    """For a collection of one year."""
    names = collection.life_histories | {"non-natal": "Any non-natal"}
    frame = pd.DataFrame({"label": names})
    columns = [Column("label", "Life history", TEXT)]
    for origin in collection.origins:
        counts = summaries.life_history_counts(collection, origin).sum()
        for id in names:
            share = summaries.share_estimate(counts[id], counts["fish"], collection.settings.level)
            cells = {"fish": counts[id], "share": share.value, "lower": share.lower, "upper": share.upper}
            for name, value in cells.items():
                frame.loc[id, f"{origin}_{name}"] = value
        columns.append(Column(f"{origin}_fish", "Fish", spanner=f"{origin.title()} origin"))
        columns += [
            Column(f"{origin}_{name}", name.title(), PERCENT, f"{origin.title()} origin")
            for name in ("share", "lower", "upper")
        ]
    caption = (
        f"Juvenile life histories of the adults of {listed(collection.years)}, "
        f"with {collection.settings.confidence} confidence limits."
    )
    return Table("life-histories", caption, frame, columns, totals=["non-natal"])


def _by_habitat(
    collection: Collection, name: str, caption: str, summary: pd.DataFrame, unit: str
) -> Table | None:
    if summary.empty:
        return None
    frame = summary.reset_index().set_axis(["-".join(key) for key in summary.index])
    frame = frame.assign(
        origin=frame["origin"].str.title(), habitat=frame["habitat"].map(collection.habitat_names)
    )
    columns = [Column("origin", "Origin", TEXT), Column("habitat", "Habitat", TEXT), Column("fish", "Fish")]
    columns += [Column(key, heading, spanner=unit) for key, heading in _STATISTICS.items()]
    return Table(name, caption, frame, columns)


def entry_radii(collection: Collection) -> Table | None:
    caption = "Otolith radius on first reaching each freshwater habitat, for the fish that reached it."
    return _by_habitat(collection, "entry-radii", caption, summaries.entry_radii(collection), "Radius (µm)")


def residence(collection: Collection) -> Table | None:
    caption = f"Days spent in each freshwater habitat by the adults of {listed(sorted(set(collection.aged['year'])))}."
    return _by_habitat(collection, "residence", caption, summaries.residence(collection), "Days")


def ocean_entry(collection: Collection) -> Table:
    summary = summaries.ocean_entry(collection)
    # With one year or one origin, "all" would repeat it.
    for level, groups in (("year", collection.years), ("origin", collection.origins)):
        if len(groups) == 1:
            summary = summary[summary.index.get_level_values(level) != "all"]
    frame = summary.reset_index().set_axis([f"{year}-{origin}" for year, origin in summary.index])
    frame = frame.assign(year=frame["year"].replace("all", "All"), origin=frame["origin"].str.title())
    columns = [Column("year", "Year", LABEL), Column("origin", "Origin", TEXT)]
    measures = [name for name in MEASURES if name == "radius" or frame[f"{name}_fish"].any()]
    for name in measures:
        columns += [
            Column(f"{name}_fish", "Fish", spanner=MEASURES[name]),
            Column(f"{name}_mean", "Mean", fixed(1), MEASURES[name]),
            Column(f"{name}_sd", "SD", fixed(1), MEASURES[name]),
        ]
    caption = f"Otolith {listed(measures)} at ocean entry, by year of return and origin."
    return Table("ocean-entry", caption, frame, columns, totals=[f"all-{collection.origins[0]}"])


def anovas(collection: Collection, found: dict[str, pd.DataFrame]) -> Table | None:
    if not found:
        return None
    frame = pd.concat(found, names=["measure", "source"]).reset_index()
    frame = frame.set_axis((frame["measure"] + "-" + frame["source"]).tolist())
    columns = [
        Column("measure", "At ocean entry", TEXT),
        Column("source", "Source", TEXT),
        Column("df", "Degrees of freedom"),
        Column("sum_of_squares", "Sum of squares"),
        Column("f", "F", fixed(2), missing=""),
        Column("p", "p", P_VALUE, missing=""),
    ]
    note = {
        "sequential": "Sums of squares are sequential (type I): origin is adjusted for year, but not year for origin.",
        "adjusted": "Each factor is adjusted for the other (type II sums of squares).",
    }[collection.settings.sums_of_squares]
    frame = frame.assign(measure=frame["measure"].map(MEASURES), source=frame["source"].str.title())
    return Table("anovas", f"Analysis of variance of {listed(found)} at ocean entry.", frame, columns, [note])


def growth_models(growth: Growth) -> Table:
    rows = {
        model_id(factors): {
            "model": " + ".join(["Smooth of radius", *(FACTORS[factor].lower() for factor in factors)]),
            "parameters": fit.parameters,
            "log_likelihood": fit.log_likelihood,
            "aic": fit.aic,
            "daic": fit.aic - growth.selected.aic,
        }
        for factors, fit in growth.models.items()
    }
    columns = [
        Column("model", "Model", TEXT),
        Column("parameters", "Parameters"),
        Column("log_likelihood", "Log-likelihood", fixed(2)),
        Column("aic", "AIC", fixed(2)),
        Column("daic", "ΔAIC", fixed(1)),
    ]
    caption = "Candidate models of increment width, best first. Each has a random intercept for each fish and AR(1) errors."
    return Table("growth-models", caption, pd.DataFrame.from_dict(rows, orient="index"), columns)


def growth_coefficients(growth: Growth) -> Table:
    frame = growth.selected.coefficients.assign(term=lambda rows: rows.index.map(growth.term_names))
    columns = [
        Column("term", "Term", TEXT),
        Column("coefficient", "Coefficient (µm a day)", fixed(4)),
        Column("se", "Standard error", fixed(4)),
        Column("p", "p", P_VALUE),
    ]
    notes = [f"The baseline is {listed(growth.baseline)}."] if growth.baseline else []
    caption = "Coefficients of the selected model of increment width."
    return Table("growth-coefficients", caption, frame, columns, notes)


def rules(findings: dict[str, Finding]) -> Table:
    rows: dict[str, tuple[str, str, int | None]] = {
        id: (found.rule, found.effect, len(found.fish)) for id, found in findings.items()
    }
    idle = [id for id, found in findings.items() if not found.fish]
    if len(idle) == len(rows):
        rows["none"] = ("No check found any fish", "All are used as written", None)
    frame = pd.DataFrame(list(rows.values()), list(rows), ["rule", "effect", "fish"], dtype=object)
    columns = [Column("rule", "Check", TEXT), Column("effect", "What is done", TEXT), Column("fish", "Fish")]
    return Table(
        "rules",
        "Checks on the otolith data, and the number of fish that each one found.",
        frame,
        columns,
        unprinted=idle,
    )


def flagged_fish(findings: dict[str, Finding]) -> Table | None:
    rows = {
        id: (found.rule, ", ".join(f"{fish} ({more})" if more else fish for fish, more in found.fish.items()))
        for id, found in findings.items()
        if found.fish
    }
    frame = pd.DataFrame(list(rows.values()), list(rows), ["rule", "fish"])
    columns = [Column("rule", "Check", TEXT), Column("fish", "Fish", TEXT)]
    notes = ["A whole number alone in parentheses counts that fish's spots or increments."]
    return Table("flagged-fish", "The fish that each check found.", frame, columns, notes) if rows else None
