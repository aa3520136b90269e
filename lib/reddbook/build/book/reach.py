"""Which cautions go with a row of results.csv, a table's cell, or a value in a sentence."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from reddbook.build.book.parts import Quotation
from reddbook.build.plan import Plan
from reddbook.build.plan.tasks import Task
from reddbook.cautions import Caution
from reddbook.project import Stock, links
from reddbook.project.subjects import Bearing, Subject, matches

Seasons = Sequence[tuple[Stock, int | None]]


def _is_of_method(caution: Caution, subject: Subject, *names: str) -> bool:
    """A doubt about one estimator does not mark the others that stand beside it."""
    named = [method for method in subject.methods if {method, f"{method}-estimate"} & set(names)]
    return not (caution.method and named) or caution.method in named


class Reach:
    """For one job."""

    def __init__(self, plan: Plan, task: Task) -> None:
        self.task, self.chapter = task, plan.report.chapters[task.chapter].serving(task.job.species)
        self.bearings = [
            each for each in plan.review.bearings[task.chapter] if each.stock.fits(task.job.stock)
        ]

    def _where(self, seasons: Seasons, is_marked: Callable[[Subject], bool], *names: str) -> list[Caution]:
        subjects = {
            name: self.chapter.kind.subject(name) for name in {each.subject for each in self.bearings}
        }
        marked = {name: subject for name, subject in subjects.items() if is_marked(subject)}
        found = (
            each.caution
            for each in self.bearings
            if each.subject in marked
            and any(each.is_of(*season) for season in seasons)
            and _is_of_method(each.caution, marked[each.subject], *names)
        )
        return list(dict.fromkeys(found))

    def _given(self, seasons: Iterable[Sequence[Any]]) -> Seasons:
        return [(Stock(river, run, self.task.job.species), year) for river, run, year in seasons]

    @cached_property
    def _latest(self) -> Seasons:
        through = self.task.job.year
        seasons = (
            links.seasons(self.chapter, *self.task.job.stock.place).values()
            if self.chapter.kind.seasons
            else []
        )
        years = [year for own in seasons for year in own if through is None or year <= through]
        return [(self.task.job.stock, max(years, default=None))]

    def of_season(self) -> list[Bearing]:
        return [each for each in self.bearings if each.is_of(self.task.job.stock, self.task.season)]

    def of_result(self, row: dict[str, Any]) -> list[Caution]:
        season = self._given([(row["river"], row["run"], row["year"])])
        return self._where(
            season, lambda subject: matches(subject.results, row["quantity"], row["method"]), row["method"]
        )

    def of_cell(self, table: str, row: dict[str, Any], column: str) -> list[Caution]:
        year = int(row["id"]) if re.fullmatch(r"\d{4}", row["id"]) else self.task.season
        seasons = self._given(row.get("seasons", [])) or [(self.task.job.stock, year)]

        def is_marked(subject: Subject) -> bool:
            return matches(subject.cells, table, column) or matches(subject.cells, table, row["id"], column)

        return self._where(seasons, is_marked, row["id"], column)

    def of_quotation(self, quotation: Quotation) -> list[Caution]:
        if not self.bearings:
            return []
        names, given = quotation.cell[1:3], self._given(quotation.seasons)
        latest = self._where(given or self._latest, lambda subject: matches(subject.latest, *names))
        every = given or [(self.task.job.stock, self.task.season)]
        return list(
            dict.fromkeys(latest + self._where(every, lambda subject: matches(subject.overall, *names)))
        )
