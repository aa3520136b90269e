"""The answer of `reddbook estimate weir`."""

from collections.abc import Iterator

from reddbook.cautions import Caution, codes
from reddbook.exhibits import COUNT, PERCENT, TEXT, fixed
from reddbook.exhibits.formats import Value, plain
from reddbook.kinds.weir.calibration import calibration
from reddbook.kinds.weir.classes import classes
from reddbook.kinds.weir.exhibits.season_sentences import rules_applied
from reddbook.kinds.weir.midseason import Standing, is_from_files
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.results import Result, results
from reddbook.kinds.weir.season import Season
from reddbook.methods.estimate import Estimate
from reddbook.words import period


def _heading(season: Season) -> str:
    simulated = "Simulated data" if season.chapter.report.params.simulated else ""
    dates = f"{TEXT(season.dates[0])} to {TEXT(season.dates[-1])}"
    return ", ".join(filter(None, [simulated, season.stock.label, dates]))


def _with_limits(fish: Estimate, season: Season) -> str:
    if not fish.variance > 0:
        return COUNT(fish.value)
    return f"{COUNT(fish.value)} ({season.settings.confidence} limits {COUNT(fish.lower)} to {COUNT(fish.upper)})"


def _numbers(passage: Passage) -> dict[str, str]:
    season, total = passage.season, passage.total
    numbers = {"Net count": COUNT(total.counted)}
    if passage.why_none:
        return numbers
    if season.is_sampled:
        numbers["Between samples"] = COUNT(total.expanded)
    share = f" ({PERCENT(total.filled_share)} of the total)" if total.filled_share > 0 else ""
    numbers["Imputed for gaps"] = COUNT(total.filled.value) + share
    if found := calibration(season.chapter, season.river, season.year):
        numbers["Detection"] = fixed(3)(found.detection.probability)
    minimum = ", a minimum for the season" if passage.is_minimum else ""
    is_past_the_record = season.dates[-1] > passage.record.dates[-1]
    numbers["Passage" if is_past_the_record else "Passage to date"] = (
        _with_limits(total.passage, season) + minimum
    )
    for run, part in passage.runs.items():
        if len(part.draws):  # a run that the records have not reached has none
            numbers[f"  {run} run"] = _with_limits(part.passage, season)
    return numbers | {f"  {each.name}": _with_limits(each.passage, season) for each in classes(passage)}


def _remarks(passage: Passage) -> Iterator[str]:
    if passage.why_none:
        yield f"No estimate is possible: {passage.why_none}."
    for rule, cases in rules_applied(passage.record).items():
        if cases:
            yield f"Note: {rule}: {cases:,}."
    season = passage.season
    if season.settings.gap_filling == "local-level" and passage.total.filled_share > 0:
        choice = "--gap-filling run-curve" if is_from_files(season.chapter) else "'gap_filling: run-curve'"
        yield f"Note: Gaps are filled by the local-level model. With {choice}, other seasons help to fill them, as in a new report."


def _rows(numbers: dict[str, str]) -> list[str]:
    width = max(map(len, numbers)) + 2
    return [f"  {name:<{width}}{text}" for name, text in numbers.items()]


def describe(passage: Passage) -> str:
    return "\n".join([_heading(passage.record), *_rows(_numbers(passage)), *_remarks(passage)])


def projection(standing: Standing) -> str:
    """Empty where the run is over."""
    whole = standing.projected
    if whole is None:
        return ""
    if not standing.has_projection:
        return (
            "The season's total is not projected. That needs five counted days, "
            "and two earlier seasons that were counted to the end of the run."
        )
    season, so_far = whole.season, standing.passage.total.passage.value
    numbers = {
        "Still to come": COUNT(whole.total.passage.value - so_far),
        "Projected season total": _with_limits(whole.total.passage, season),
    }
    heading = f"Projection, not a count: if the run goes on as in {period(whole.curve_years)}"
    return "\n".join([heading, *_rows(numbers)])


def result_rows(standing: Standing, cautions: list[Caution]) -> Iterator[list[Value]]:
    """With the columns of results.csv."""
    season, found = standing.passage.season, list(results(standing.passage))
    if standing.projected and standing.has_projection:
        found.append(Result("projected-passage", "run-curve", standing.projected.total.passage, season.run))
    stock = season.chapter.stock_of(season.river, season.run)
    for quantity, method, fish, run in found:
        numbers = map(plain, (fish.value, fish.lower, fish.upper))
        yield [
            stock.river,
            run or stock.run,
            season.year,
            quantity,
            method,
            *numbers,
            stock.species,
            codes(cautions),
        ]
