"""The answer of `reddbook estimate weir`."""

from collections.abc import Iterator

from reddbook.exhibits import COUNT, PERCENT, TEXT, fixed
from reddbook.kinds.weir.calibration import Total, calibration
from reddbook.kinds.weir.exhibits.season_sentences import rules_applied
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.season import Season
from reddbook.project import Stock


def _heading(season: Season) -> str:
    simulated = "Simulated data" if season.chapter.report.params.simulated else ""
    stock = Stock(river=season.river, species=season.chapter.species)
    dates = f"{TEXT(season.dates[0])} to {TEXT(season.dates[-1])}"
    return ", ".join(filter(None, [simulated, stock.label, dates]))


def _with_limits(total: Total, confidence: str) -> str:
    fish = total.passage
    if not fish.variance > 0:
        return COUNT(fish.value)
    return f"{COUNT(fish.value)} ({confidence} limits {COUNT(fish.lower)} to {COUNT(fish.upper)})"


def _numbers(passage: Passage) -> dict[str, str]:
    season, total = passage.season, passage.total
    numbers = {"Net count": COUNT(total.counted)}
    if passage.why_none:
        return numbers
    share = f" ({PERCENT(total.filled_share)} of the total)" if total.filled_share > 0 else ""
    numbers["Imputed for gaps"] = COUNT(total.filled.value) + share
    if found := calibration(season.chapter, season.river, season.year):
        numbers["Detection"] = fixed(3)(found.detection.probability)
    numbers["Passage to date"] = _with_limits(total, season.settings.confidence)
    for run, part in passage.runs.items():
        if len(part.draws):  # a run that the records have not reached has none
            numbers[f"  {run} run"] = _with_limits(part, season.settings.confidence)
    return numbers


def _remarks(passage: Passage) -> Iterator[str]:
    if passage.why_none:
        yield f"No estimate is possible: {passage.why_none}."
    for rule, cases in rules_applied(passage.season).items():
        if cases:
            yield f"Note: {rule}: {cases:,}."


def describe(passage: Passage) -> str:
    numbers = _numbers(passage)
    width = max(map(len, numbers)) + 2
    rows = [f"  {name:<{width}}{text}" for name, text in numbers.items()]
    return "\n".join([_heading(passage.season), *rows, *_remarks(passage)])
