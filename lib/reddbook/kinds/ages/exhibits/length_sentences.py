"""Sentences about fork lengths and the age-2 shares that they give."""

from dataclasses import replace
from typing import TypeVar

from reddbook.exhibits import PERCENT, Figure, Table, fixed, quote, ranged, ref
from reddbook.kinds.ages.lengths import Lengths
from reddbook.words import plural

Exhibit = TypeVar("Exhibit", Table, Figure)


def of_run(exhibit: Exhibit | None, lengths: Lengths) -> Exhibit | None:
    """With the run at the end of its caption, since several runs may share a page."""
    if not (exhibit and lengths.stock.run):
        return exhibit
    stock = replace(lengths.stock, run=lengths.stock.run.capitalize())
    return replace(exhibit, caption=f"{exhibit.caption} {stock.label}.")


def _spawners(lengths: Lengths) -> str:
    run, species = lengths.stock.run, lengths.stock.species
    return " ".join(filter(None, [run and f"{run}-run", species, "spawners"]))


def summary(lengths: Lengths) -> str:
    shares = lengths.shares(lengths.settings.age_2_rule, pooled=True)["all"].dropna()
    if shares.empty:
        return ""
    span = ranged("age-2-by-length", shares, PERCENT)
    said = f"By their lengths, the share of age 2 among {_spawners(lengths)} {span}"
    if len(lengths.rivers) == 1:
        return f"{said} ({ref('age-2-by-length')})."
    return f"{said} with the rivers pooled; {ref('age-2-by-length')} gives each."


def samples(lengths: Lengths) -> str:
    if lengths.measured.empty:
        return ""
    fish, years = quote("lengths", "fish", len(lengths.measured)), len(lengths.years)
    said = (
        f"Fork length was measured on {fish} {_spawners(lengths)} in {years} {plural(years, 'year')} "
        f"({ref('length-samples')})."
    )
    if not lengths.separate:
        said += " They are the fish whose scales were sampled."
    return (
        f"{said} Fish of age 2 are usually much shorter than the rest, so length can pick them out; "
        "older ages overlap too much to be parted in this way."
    )


def nadir_rule(lengths: Lengths) -> str:
    settings = lengths.settings
    low, high = settings.nadir_between_cm
    return (
        f"Lengths are smoothed by a normal kernel with a standard deviation of {settings.smoothing_cm:g} cm. "
        f"In a year with at least {settings.minimum_scales} aged fish of age 2 and as many older, the nadir is where "
        f"the frequencies of the two cross. Otherwise it is the deepest trough from {low:g} to {high:g} cm, "
        "provided that its depth is more than twice its standard error."
    )


def no_nadir(nadirs: Table | None) -> str:
    return "" if nadirs else "No year has a clear trough or enough aged fish, so there is no nadir."


def cutoffs(table: Table | None) -> str:
    if table is None:
        return "Too few aged fish were measured to set a cut-off."
    return f"{ref(table.name)} gives the cut-offs."


def shares(table: Table | None) -> str:
    if table is None:
        return "With neither a nadir nor a cut-off, the share cannot be estimated."
    return f"{ref(table.name)} gives the share by each rule."


def _correlations(row: str, table: Table) -> str:
    both_sexes = table.frame.set_index("label")["combined"]
    return f"{ranged(row, both_sexes, fixed(2))} ({ref(table.name)})"


def river_correlations(table: Table | None) -> str:
    if table is None:
        return ""
    return (
        "If the rivers share their strong and weak broods, the scales of one can stand for another. "
        f"The correlation between rivers, for both sexes, {_correlations('river-correlation', table)}."
    )


def scale_correlations(table: Table | None, lengths: Lengths) -> str:
    if table is None:
        return ""
    said = f"The correlation with the share read from scales {_correlations('scale-correlation', table)}."
    if not lengths.separate:
        said += " The lengths and scales are of the same fish, so this is not an independent check."
    return said
