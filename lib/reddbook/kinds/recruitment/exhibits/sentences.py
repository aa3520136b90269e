"""The sentences of one river's series. Each is true of any series, and empty where there is nothing to say."""

from collections.abc import Iterator

from reddbook.exhibits import COUNT, PERCENT, fixed, listed, period, plural, quote, ranged, ref
from reddbook.kinds.recruitment.cohorts import Recruitment, limits, point_estimates
from reddbook.kinds.recruitment.exhibits.tables import METHODS, run_frame
from reddbook.kinds.recruitment.ratios import FEWEST_YEARS
from reddbook.kinds.recruitment.series import Series
from reddbook.kinds.recruitment.settings import YOUNGEST


def stock_heading(series: Series) -> str:
    """ "Mill Creek fall run"."""
    name = series.stock.name.removeprefix("the ")
    return name[0].upper() + name[1:]


def escapement(series: Series) -> str:
    years = period(series.escapement.index)
    return f"Escapement of {series.stock.name} in {years} {ranged('escapement', series.escapement)}."


def latest_cohort(result: Recruitment) -> str:
    if not result.complete:
        return "No cohort has yet returned at every age, so each recruitment estimate is a minimum."
    cohort, settings = result.complete[-1], result.series.settings
    found = limits(result.recruits[cohort], settings.level)
    recruits = quote("latest", "recruits", found.value, seasons=[(*result.series.stock.place, cohort)])
    bounds = ""
    if found.upper > found.lower:
        lower, upper = quote("latest", "lower", found.lower), quote("latest", "upper", found.upper)
        bounds = f" ({settings.confidence} limits {lower} to {upper})"
    return (
        f"The latest complete {'cohort' if settings.label_lag else 'brood'}, {cohort}, had "
        f"{recruits} recruits by {METHODS[settings.expansion].lower()}{bounds}."
    )


def complete_cohorts(result: Recruitment) -> str:
    if len(result.complete) < 2:
        return ""
    recruits = point_estimates(result.recruits)[result.complete]
    return (
        f"Over {quote('complete-cohorts', 'count', len(recruits))} complete cohorts, recruitment "
        f"{ranged('recruits', recruits)} and averaged {quote('recruits', 'mean', recruits.mean())} "
        f"({ref('recruits')})."
    )


def methods_compared(result: Recruitment) -> str:
    totals = {name: point_estimates(its)[result.complete].sum() for name, its in result.expansions.items()}
    if not totals["return-year"]:
        return ""
    times = totals["backward-reconstruction"] / totals["return-year"]
    return (
        "Summed over complete cohorts, backward reconstruction gives "
        f"{quote('backward-over-return-year', 'ratio', times, fixed(2))} times the recruits of return-year expansion."
    )


def runs(result: Recruitment) -> str:
    shares = run_frame(result)["age_2_share"]
    return (
        f"{ref('runs')} and {ref('age-composition')} divide each year's escapement by age. "
        f"The share of age-2 fish {ranged('age-2-share', shares, PERCENT)}."
    )


def per_spawner(result: Recruitment) -> str:
    recruits = point_estimates(result.per_spawner)
    if recruits.empty:
        return ""
    return (
        f"The number of recruits for each spawner {ranged('per-spawner', recruits, fixed(1))}. "
        f"{ref('recruits-against-spawners')} plots one against the other."
    )


def basis(series: Series) -> str:
    aged, predicted = series.years_of("scales"), series.years_of("ratios")
    text = (
        f"Adult ages come from scales in {quote('years', 'scales', len(aged))} {plural(len(aged), 'year')} and from "
        f"the Age Ratio Method in {quote('years', 'ratios', len(predicted))}."
    )
    if predicted and series.ratios and series.ratios.entry_age > YOUNGEST:
        text += (
            f" Too few fish return younger than age {series.ratios.entry_age} to predict it, so in a year without "
            "scales the adults up to that age take their average share of the aged years."
        )
    if predicted and series.ratios and len(series.ratios.values) and not series.settings.age_ratios:
        values = series.ratios.values.items()
        ratios = listed(f"{quote('ratio', age, ratio, fixed(3))} ({age}:{age - 1})" for age, ratio in values)
        text += f" Its average {plural(len(series.ratios.values), 'ratio is', 'ratios are')} {ratios}."
    return text


def screening(series: Series) -> Iterator[str]:
    screen = series.escapements.screen
    screen = screen[screen.index.isin(series.escapement.index)]
    if failing := int((~screen["passes"]).sum()):
        yield (
            f"Of {len(screen)} {plural(len(screen), 'season')} screened, "
            f"{quote('screen', 'failing', failing)} {plural(failing, 'fails', 'fail')}."
        )
    elif len(screen):
        yield "No season of the series fails the screen."
    for why, kept in screen.groupby("why", sort=False):
        surveys, are = plural(len(kept), "survey"), plural(len(kept), "is", "are")
        yield f"The {surveys} of {period(kept.index)} {are} kept: {why.rstrip('.')}."
    for year, filled in series.escapements.filled.items():
        row, line = f"filled-{year}", filled.line
        cause = "is rejected" if year in screen.index[screen["rejected"]] else "gave no estimate"
        yield (
            f"The season of {year} {cause}. Its escapement, {quote(row, 'escapement', series.escapement[year])}, is "
            f"predicted from the {filled.neighbor} by a line fitted to {period(filled.years)} "
            f"(R² = {quote(row, 'r-squared', line.r_squared, fixed(2))}), so the two rivers are not independent in that year."
        )


def weak_inputs(series: Series) -> Iterator[str]:
    last, used = series.escapement.index[-1], series.escapements.used
    for source in dict.fromkeys(count.marked_by for count in used.values() if count.preliminary):
        preliminary = [
            year for year, count in used.items() if count.preliminary and count.marked_by == source
        ]
        yield f"{source} marks the escapement behind {period(preliminary)} as preliminary."
    if first := series.years_of("equal-cohorts"):
        yield (
            f"The first year, {first[0]}, has neither scales nor an earlier run. Its adults are divided as if its "
            "cohorts were equally strong, and the limits leave out the error of that."
        )
    if later := [year for year in series.escapements.reported if year > last and not series.cut_short]:
        yield f"The escapement of {period(later)} is not used, for want of an age-2 share."


def _carried(what: str, years: list[int], of: list[int], why_not: str) -> str:
    if years == of:
        return f"The limits carry the error of {what} in every year."
    if not years:
        return f"The limits leave out the error of {what}, {why_not}."
    return f"The limits carry the error of {what} in {period(years)} only."


def uncertainty(series: Series) -> Iterator[str]:
    years, level = list(series.escapement.index), series.settings.level
    used = series.escapements.used
    surveyed = [year for year in years if limits(used[year].fish, level).variance > 0]
    yield _carried("the escapement", surveyed, years, "which is not known")
    sampled = [year for year, sample in series.samples.items() if sample.sampled]
    yield _carried("the age samples", sampled, years, "whose sizes are not known")
    if series.ratios and series.years_of("ratios"):
        count = len(series.ratios.departures)
        yield (
            f"They carry the variation of the age ratios, as seen in {count} years."
            if series.ratios.vary
            else f"They leave out the variation of the age ratios, which needs {FEWEST_YEARS} observed years."
        )
        if series.ratios.entry_age > YOUNGEST:
            verb = "carry" if len(series.ratios.unpredicted) >= FEWEST_YEARS else "leave out"
            yield f"They {verb} the variation of the share of age {series.ratios.entry_age} among the aged years."


def rules_applied(series: Series) -> Iterator[str]:
    escapements, years = series.escapements, list(series.escapement.index)
    yield f"The series covers the years from the first with age data to the last: {period(years)}."
    if earlier := [year for year in escapements.reported if year < years[0]]:
        yield f"The escapement of {period(earlier)} is earlier and has no part in the cohorts."
    if len(escapements.screen) and (unscreened := set(years) - set(escapements.screen.index)):
        yield f"No survey effort is recorded for {period(unscreened)}, so the screen was not applied there."
    if few := [year for year in series.years_of("ratios") if series.samples[year].scales > 0]:
        yield f"There were some adult scales in {period(few)}, but the Age Ratio Method was used instead."
    for year in years:
        used = escapements.used[year]
        for other in escapements.reported.get(year, []):
            if abs(other.fish.value - used.fish.value) >= 0.5:
                yield (
                    f"For {year}, {other.source} has {COUNT(other.fish.value)}; "
                    f"the {COUNT(used.fish.value)} from {used.source} is used."
                )
        if failed := used.fish.failed:
            yield f"In {year}, {failed:,} of the escapement's draws failed and are passed over."
