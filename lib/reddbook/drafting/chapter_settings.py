"""The settings of a chapter that the trial's problems call for."""

import pandas as pd

from reddbook.drafting import others
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.draft import Draft
from reddbook.errors import Problem
from reddbook.inputs.species import species_key
from reddbook.project import Chapter

_QUIET = 0.005  # of a species' fish, in the month round the first day of a season
_MONTHS = pd.date_range("2001-01-01", periods=12, freq="MS")


def _season_start(chapter: Chapter, draft: Draft) -> Guess | Question:
    """The first of the month round which the fewest fish pass."""
    rows = pd.concat([chapter.inputs.as_read(name) for name in ("counts", "fish")])
    keys, ours = rows["species"].fillna("").map(species_key), {"", *map(species_key, chapter.inputs.species)}
    rows = rows.assign(key=keys, fish=rows["fish"].abs())[keys.isin(ours)]
    stated = (
        {int(rows["time"].min().month)}
        if any(
            each.is_headed(r"\b(biological|run|return|brood|water) year\b|^season$")
            for table in draft.tables
            for each in table.own
        )
        else set()
    )
    days = rows["time"].dt.day_of_year

    def share(start: pd.Timestamp, reach: int) -> float:
        near = rows["fish"].where((days - start.day_of_year + reach) % 365 <= 2 * reach, 0)
        return (near.groupby(rows["key"]).sum() / rows.groupby("key")["fish"].sum()).max()

    shares = [share(start, 15) for start in _MONTHS]
    wider = [[share(start, reach) for reach in (45, 75, 105)] for start in _MONTHS]
    # Calendar years are the plainest, if they will do.
    best = min(
        range(12),
        key=lambda at: (at + 1 not in stated, shares[at] > _QUIET / 5 or at > 0, shares[at], wider[at]),
    )
    day, evidence = f"{_MONTHS[best]:%B} 1", f"{shares[best]:.1%} of the fish pass within 15 days of"
    if shares[best] <= _QUIET or stated:
        return Guess(day, f"{evidence} it")
    return Question(
        f"On which day does a season begin? Fish pass all year. {evidence} {day}, which is the quietest.",
        (),
        day,
    )


def add_chapter_setting(problem: Problem, chapter: Chapter, draft: Draft) -> bool:
    """Adds the setting that a problem asks for, and says whether there was one."""
    settings = draft.settings
    if "'season_start:" in problem.remedy and "season_start" not in settings:
        settings["season_start"] = _season_start(chapter, draft)
    elif "'unlisted:'" in problem.remedy and "unlisted" not in settings:
        settings["unlisted"] = Question(
            "No count is 0, and many periods have no row. What does that mean?",
            ["no-fish", "missed"],
            "missed",
        )
    elif "'season_starts_month:'" in problem.remedy and "season_starts_month" not in settings:
        months = set(chapter.inputs.as_read("encounters")["date"].dt.month.dropna())
        idle = [month for month in range(1, 13) if month not in months and month % 12 + 1 in months]
        settings["season_starts_month"] = (
            Guess(idle[0], "a month with no surveys")
            if idle
            else Question("In which month, from 1 to 12, does a season begin?", (), 1)
        )
    else:
        return others.settle_problem(problem, chapter, settings)
    return True
