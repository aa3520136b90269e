"""The summary, the results, each year's page and the data checks. A sentence that does not apply is empty."""

import pandas as pd

from reddbook.exhibits import P_VALUE, PERCENT, Format, fixed, quote, ranged, ref
from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.estimates import Estimates
from reddbook.kinds.otolith.screening import Finding
from reddbook.project import Stock
from reddbook.words import listed, plural

# Of the tests. It does not follow the level of the limits.
SIGNIFICANCE = 0.05
_YEAR = Format(grouped=False)
_UNITS = {"radius": "µm", "age": "days"}
_COMPARED = {"year": "among years", "origin": "between origins"}


def p_value(row: str, p: float) -> str:
    """ "p = 0.012" or "p <0.001"."""
    number = quote(row, "p", p, P_VALUE)
    return f"p {number}" if P_VALUE(p).startswith("<") else f"p = {number}"


def _species(stock: Stock) -> str:
    return Stock(species=stock.species).label


def fish_of(stock: Stock) -> str:
    """ "Mill Creek fall-run fish", or "Mill Creek fall-run coho" where the species is named."""
    return " ".join(filter(None, [stock.river, stock.run and f"{stock.run}-run", _species(stock) or "fish"]))


def _entry_by_origin(collection: Collection) -> pd.DataFrame:
    return summaries.ocean_entry(collection).loc["all"]


def _mean_entry(collection: Collection, measure: str) -> str:
    """ "625 µm in natural-origin fish and ...", or nothing if no fish has the measure."""
    entry = _entry_by_origin(collection)
    means = [
        f"{quote(f'entry-{measure}', origin, entry.at[origin, f'{measure}_mean'])} {_UNITS[measure]} "
        f"in {origin}-origin fish"
        for origin in collection.origins
        if entry.at[origin, f"{measure}_fish"]
    ]
    return listed(means) if means else ""


def _natal_residence(collection: Collection) -> str:
    days, natal = summaries.residence(collection)["mean"], collection.natal
    means = [
        f"{quote('natal-days', origin, days[origin, natal.id])} days for {origin}-origin fish"
        for origin in collection.origins
        if (origin, natal.id) in days.index
    ]
    return f"Mean residence in natal water ({natal.name}) was {listed(means)}"


# The summary


def summary_sample(collection: Collection, stock: Stock) -> str:
    counts, years = collection.fish["origin"].value_counts(), collection.years
    sampled = listed(
        f"{quote('fish', origin, counts[origin])} {origin}-origin" for origin in collection.origins
    )
    adults = f"{_species(stock)} {plural(len(collection.fish), 'adult')}".strip()
    where = f" to the {stock.river}" if stock.river else ""
    when = years[0] if len(years) == 1 else f"{len(years)} years from {years[0]} to {years[-1]}"
    return f"Otoliths from {sampled} {adults} that returned{where} in {when} record where each had lived as a juvenile."


def summary_rearing(collection: Collection) -> str:
    shares = []
    for origin in collection.origins:
        share = summaries.life_history_shares(collection, origin).at["pooled", "non-natal"]
        shares.append(f"{quote('non-natal-share', origin, share, PERCENT)} of the {origin}-origin fish")
    opening = "With the years pooled" if len(collection.years) > 1 else "In all"
    return f"{opening}, {listed(shares)} had reared in non-natal habitat ({ref('life-history-shares')})."


def summary_residence(collection: Collection) -> str:
    return "" if collection.aged.empty else f"{_natal_residence(collection)}."


def summary_entry_radius(collection: Collection) -> str:
    radii = _mean_entry(collection, "radius")
    return f"At ocean entry the mean otolith radius was {radii}." if radii else ""


def summary_entry_age(collection: Collection) -> str:
    ages = _mean_entry(collection, "age")
    return f"The mean age then, from first feeding, was {ages}." if ages else ""


# Habitat use


def profiles(stock: Stock) -> str:
    return (
        f"{ref('example-profiles')} shows profiles of {fish_of(stock)} with each life history, "
        f"and {ref('life-history-shares')} their shares by year."
    )


def rearing(collection: Collection, origin: str) -> str:
    total = summaries.life_history_counts(collection, origin).sum()
    return (
        f"Of {quote('fish', origin, total['fish'])} {origin}-origin fish, "
        f"{quote('non-natal-fish', origin, total['non-natal'])} had reared in non-natal habitat "
        f"({ref(f'life-histories-{origin}')})."
    )


def rearing_by_year(collection: Collection, origin: str) -> str:
    shares = summaries.life_history_shares(collection, origin)
    years = summaries.well_sampled_years(collection, origin)
    means = [
        f"{quote(f'{origin}-mean-share', id, shares.at['mean', id], PERCENT)} for {name}"
        for id, name in collection.life_histories.items()
        if id != collection.natal.id
    ]
    if len(years) < 2 or not means:
        return ""
    row = f"{origin}-non-natal"
    return (
        f"In the {len(years)} years with at least {collection.settings.minimum_fish_in_year} fish, "
        f"that share {ranged(row, shares.loc[years, 'non-natal'], PERCENT)}. Its mean over those years was "
        f"{quote(row, 'mean', shares.at['mean', 'non-natal'], PERCENT)}: {listed(means)}."
    )


def unseen_release(collection: Collection, origin: str) -> str:
    unseen = summaries.life_history_counts(collection, origin)["natal_unseen"].sum()
    if origin != "hatchery" or not unseen:
        return ""
    text = (
        f"No natal water shows in the profiles of {quote('release-unseen', 'fish', unseen)} of the hatchery "
        "fish, as happens when a fish leaves in fewer days than one spot covers."
    )
    years = summaries.well_sampled_years(collection, origin)
    if len(years) > 1:
        shares = summaries.life_history_shares(collection, origin).loc[years, "natal_unseen"]
        text += f" By year, their share {ranged('release-unseen', shares, PERCENT)}."
    return text


def entry_radii(collection: Collection) -> str:
    if summaries.entry_radii(collection).empty:
        return ""
    text = f"{ref('entry-radii')} gives the size at which fish first reached each habitat, whatever their life history."
    if "hatchery" in collection.origins:
        text += " It leaves out the corridor for hatchery fish whose release is not seen."
    return text


# Residence


def natal_residence(collection: Collection) -> str:
    if collection.aged.empty:
        return ""
    return f"{_natal_residence(collection)} ({ref('residence')}; {ref('residence-times')})."


def hatchery_residence(collection: Collection) -> str:
    days = summaries.residence(collection)["mean"]
    if ("hatchery", "hatchery") not in days.index:
        return ""
    mean = quote("hatchery-days", "mean", days["hatchery", "hatchery"])
    return f"Hatchery fish had spent {mean} days in the hatchery after first feeding, on average."


def undated_release(collection: Collection) -> str:
    unseen = collection.aged["release_unseen"].sum()
    if not unseen:
        return ""
    return (
        f"Days in the hatchery and in a corridor leave out {quote('release-unseen', 'with-increments', unseen)} "
        "hatchery fish with no increment in natal water, whose release cannot be dated."
    )


# Ocean entry


def entry_radius(collection: Collection) -> str:
    radii = _mean_entry(collection, "radius")
    if not radii:
        return ""
    return f"The mean otolith radius at ocean entry was {radii} ({ref('ocean-entry')}; {ref('entry-size-and-age')})."


def entry_radius_by_year(collection: Collection) -> str:
    means = collection.fish.groupby("year")["entry_radius"].mean().dropna()
    if means.nunique() < 2:
        return ""
    low, high, row = means.idxmin(), means.idxmax(), "entry-radius-by-year"
    sd = _entry_by_origin(collection).at["all", "radius_sd"]
    return (
        f"The yearly mean was least in {quote(row, 'smallest-year', low, _YEAR)}, "
        f"at {quote(row, f'mean-{low}', means[low])} µm, "
        f"and greatest in {quote(row, 'largest-year', high, _YEAR)}, "
        f"at {quote(row, f'mean-{high}', means[high])} µm. "
        f"That range of {quote(row, 'range', means[high] - means[low])} µm compares with "
        f"a standard deviation of {quote('entry-radius', 'sd', sd)} µm among fish."
    )


def entry_age(collection: Collection) -> str:
    ages = _mean_entry(collection, "age")
    if not ages:
        return ""
    text = f"The mean age at entry was {ages}."
    if extrapolated := collection.aged["extrapolated"].sum():
        aged = _entry_by_origin(collection).at["all", "age_fish"]
        text += (
            f" For {quote('entry-age', 'extrapolated', extrapolated)} of the {quote('entry-age', 'fish', aged)} "
            "fish aged, entry lay beyond the last increment and the age is extrapolated."
        )
    return text


def _verdict(measure: str, factor: str, test: pd.Series) -> str:
    row = f"anova-{measure}-{factor}"
    outcome = "differed" if test["p"] < SIGNIFICANCE else "did not differ detectably"
    return f"{outcome} {_COMPARED[factor]} (F = {quote(row, 'f', test['f'], fixed(2))}, {p_value(row, test['p'])})"


def anovas(estimates: Estimates) -> str:
    sentences = []
    if estimates.anovas:
        sentences.append(f"{ref('anovas')} tests these differences at the {SIGNIFICANCE:.0%} level.")
    for measure, anova in estimates.anovas.items():
        verdicts = [_verdict(measure, factor, test) for factor, test in anova.drop("residual").iterrows()]
        sentences.append(f"{measure.title()} {listed(verdicts)}.")
    for measure, why in estimates.why_no_anova.items():
        sentences.append(f"No analysis of variance of {measure} is possible: {why}.")
    return " ".join(sentences)


# One year


def year_rearing(collection: Collection) -> str:
    shares = []
    for origin in collection.origins:
        fish, reared = summaries.life_history_counts(collection, origin)[["fish", "non-natal"]].sum()
        shares.append(
            f"{quote(origin, 'non-natal', reared)} of {quote(origin, 'fish', fish)} {origin}-origin "
            f"{plural(fish, 'adult')} ({quote(origin, 'share', reared / fish, PERCENT)})"
        )
    return (
        f"In {listed(collection.years)}, {listed(shares)} had reared in non-natal habitat "
        f"({ref('life-histories')}; {ref('profiles')})."
    )


def year_entry_radius(collection: Collection) -> str:
    entry = _entry_by_origin(collection)
    radii = [
        f"{quote(origin, 'entry-radius', entry.at[origin, 'radius_mean'])} µm in {origin}-origin fish"
        for origin in collection.origins
        if entry.at[origin, "radius_fish"]
    ]
    return f"The mean otolith radius at ocean entry was {listed(radii)}." if radii else ""


def year_residence(collection: Collection) -> str:
    if collection.residence.empty:
        return ""
    return (
        f"Daily increments were read for {quote('increments', 'fish', len(collection.aged))} of these fish; "
        f"{ref('residence')} gives their residence times."
    )


# The data checks


def fish_filed(collection: Collection, stock: Stock) -> str:
    spots, used = collection.filed_spots, len(collection.fish)
    return (
        f"The files hold {quote('checks', 'spots', len(spots))} spots of "
        f"{quote('checks', 'fish-filed', spots['fish'].nunique())} {fish_of(stock)}, of which "
        f"{quote('checks', 'fish-used', used)} {plural(used, 'has', 'have')} a usable profile."
    )


def voltages_dropped(collection: Collection) -> str:
    dropped = collection.filed_spots["drop_voltage"].sum()
    if not dropped:
        return ""
    spots = f"{quote('checks', 'voltages-dropped', dropped)} {plural(dropped, 'spot')}"
    return f"The voltage, but not the ratio, is marked to be dropped at {spots}."


def checks_made(findings: dict[str, Finding]) -> str:
    text = f"{ref('rules')} lists the checks made."
    if any(finding.fish for finding in findings.values()):
        text += f" {ref('flagged-fish')} names the fish that they found."
    return text
