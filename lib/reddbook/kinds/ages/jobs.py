"""The notebooks that a chapter of ages runs."""

from collections.abc import Iterable

from reddbook.kinds.ages.populations import aged_seasons
from reddbook.project import Chapter, Job
from reddbook.project.stock import each_season


def _only(names: Iterable[str | None]) -> str | None:
    """A job that spans several rivers or runs names none."""
    distinct = set(names)
    return distinct.pop() if len(distinct) == 1 else None


def jobs(chapter: Chapter) -> list[Job]:
    """One for all the seasons together, one for each run's lengths, and one for each season."""
    aged = aged_seasons(chapter)
    fish = chapter.table("lengths" if chapter.has("lengths") else "scales")
    measured = chapter.seasons_in(fish.dropna(subset="fork_length"))
    found = []
    if aged:
        found.append(Job("ages/results", _only(s.river for s in aged), _only(s.run for s in aged)))
    for run in dict.fromkeys(stock.run for stock in measured):
        found.append(Job("ages/lengths", _only(s.river for s in measured if s.run == run), run))
    return found + [Job("ages/collection", *stock.place, year) for stock, year in each_season(aged)]
