"""Whether a column headed "Year" is the year of return or the brood year."""

import numpy as np

from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.others.reshaping import leave_to_reader, stacked_columns
from reddbook.drafting.tables import Candidate
from reddbook.inputs.text import fold

_BY_BROOD = r"\b(broods?|cohorts?|recruits?|recruitment|r s|rps|per spawner|parents?)\b"
_OF_RETURN = r"\b(run|return|calendar|escapement)\b"


def _last_years(reading: Reading, year: Candidate) -> list[float]:
    """The last in which each age has an entry, from the youngest up."""
    age, fish = reading.one("age"), reading.one("fish")
    if age and fish:
        masks = [(age.numbers == each) & (fish.numbers > 0) for each in np.unique(age.numbers)]
    else:
        masks = [each.numbers > 0 for each in stacked_columns(reading)]
    return [float(np.nan_to_num(year.numbers[mask]).max()) for mask in masks if mask.any()]


def _sign_of_broods(reading: Reading, last: list[float]) -> str | None:
    table = reading.table
    if table.is_named(_BY_BROOD) or "brood" in f"{table.title_text} {table.grid.name}".lower():
        return "the table is named for broods"
    parents = next(
        (each for each in table.own if each.is_headed(f"{_BY_BROOD}|^(spawners|escapement)$")), None
    )
    if parents and "stack" in reading.settings:
        return f"it has '{parents.heading}' beside the ages, as a brood table does"
    if (np.diff(last) == -1).sum() >= min(2, max(len(last) - 1, 1)):
        return "the last years lack their oldest ages, as in a brood table"
    return None


def _ask(reading: Reading, year: Candidate, asked: Question) -> None:
    field = next(each for each in reading.schema_fields if each.name == "year")
    reading.doubts["brood_year"] = asked
    if fold(year.heading) == field.name:  # the reader takes it as the year unless it is named as the brood
        leave_to_reader(reading, "year")
        reading.used.append(year)
    else:
        text = f"Is '{year.heading}' the year of return? Leave this empty if it is the brood year."
        reading.doubts["year"] = Question(text, [year.heading, None], None)


def settle_years(readings: list[Reading]) -> None:
    """Of one table's readings. To take a brood for a year of return would misplace every fish."""
    for reading in (each for each in readings if each.input == "returns"):
        year = reading.one("year")
        if not year or "brood_year" in reading.columns or year.is_headed(_OF_RETURN):
            continue
        last = _last_years(reading, year)
        is_blank_after = all(
            not each.is_filled[year.numbers > end].any()
            for each, end in zip(stacked_columns(reading), last, strict=False)
        )
        if len(last) > 2 and (np.diff(last) == -1).all() and is_blank_after:
            reading.columns["brood_year"] = reading.columns.pop("year")
            reading.remarks["brood_year"] = "broods, since each age ends a year before the age below it"
        elif sign := _sign_of_broods(reading, last):
            text = (
                f"Is '{year.heading}' the brood year, in which the fish of its row were spawned? It may be, since "
                f"{sign}. An empty answer means that it is the year in which they returned."
            )
            _ask(reading, year, Question(text, [year.heading, None], year.heading))
