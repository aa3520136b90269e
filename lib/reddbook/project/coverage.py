"""Which species a chapter covers, from its settings and from the names in its surveys."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from reddbook.errors import InputError, Note, Problem
from reddbook.inputs.schema import FILE, Schema
from reddbook.inputs.species import is_recognized, printed_name
from reddbook.project import blank_species
from reddbook.project.files import ReportFiles
from reddbook.project.ownership import names_in
from reddbook.project.species import absent, distinct, may_be_one, spelled_in, unchosen, without_variants
from reddbook.words import listed


@dataclass
class Coverage:
    """`surveys` gives the tables that list seasons, as they were read. `pooled` gives the settings'
    `pooled_species`, and `upstream` the species of each chapter that this one builds on.
    """

    report: ReportFiles
    position: int
    surveys: Callable[[], list[tuple[pd.DataFrame, Schema]]]
    pooled: Callable[[], list[str]]
    upstream: Callable[[], list[list[str]]]

    def __post_init__(self) -> None:
        self.chapter = self.report.params.chapters[self.position]
        self.asked = distinct(self.chapter.species or self.report.params.species)
        # Of several species, none is the chapter's own.
        self.own = self.asked[0] if len(self.asked) == 1 else None

    @cached_property
    def species(self) -> list[str]:
        """Empty where nothing names one, or where the settings count all the fish as one stock."""
        if pooled := distinct(self.pooled()):
            return self._of_pooled(pooled)
        params, found = self.report.params, self.surveyed or self._of_upstream()
        if len(self.surveyed) == 1 and not self.own and self.often_unnamed:
            if self.asked or params.blank_species == "stop":
                raise InputError(
                    *(blank_species.unclear(rows, may_be_one=True) for rows in self.often_unnamed)
                )
            return []
        if self.asked:
            return self._of_asked(found)
        if params.blank_species == "pool" and self._has_a_name_a_file():
            return []
        found = without_variants(found)
        if self.surveyed and len(found) > 1 and params.several_species == "stop":
            raise InputError(self._problem(*unchosen(found), "data"))
        return found

    @cached_property
    def surveyed(self) -> list[str]:
        names = (name for rows, _ in self.surveys() for name in names_in(rows["species"]))
        return [printed_name(name) for name in distinct(names)]

    @cached_property
    def often_unnamed(self) -> list[pd.DataFrame]:
        return [rows for table in self.surveys() for rows in blank_species.often_unnamed(*table)]

    @property
    def is_one_pool(self) -> bool:
        """Whether `blank_species: pool` has set aside the names in the surveys."""
        return bool(self.surveyed and not self.species and not self.pooled())

    def notes(self) -> Iterator[Note]:
        file, kind = self.report.file.label, self.chapter.kind
        if self.is_one_pool:
            names = [*self.surveyed, "no species"] if self.often_unnamed else self.surveyed
            message = f"In the {kind} chapter, rows of {listed(names)} are counted together."
            yield Note(file, message, "To keep them apart, set 'species:'.")
        elif self.surveyed and not self.pooled():
            for name in self.asked:
                if name not in self.species:
                    yield Note(file, f"The {kind} chapter has no row of {name}.")

    def _problem(self, message: str, remedy: str, setting: str) -> Problem:
        return self.report.file.problem(("chapters", self.position, setting), message, remedy)

    def _has_a_name_a_file(self) -> bool:
        """Such as FRCS in one year's file and Chinook in the next."""
        if len(self.surveyed) < 2 or not may_be_one(self.surveyed):
            return False
        files = (names for rows, _ in self.surveys() for _, names in rows.groupby(FILE)["species"])
        return all(len(distinct(names.dropna().unique())) <= 1 for names in files)

    def _of_asked(self, found: list[str]) -> list[str]:
        lacking = [name for name in self.asked if not spelled_in(found, name)]
        if not found or not lacking:
            return self.asked
        # A sheet may name only the strays, and leave the chapter's own species blank.
        if self.own and any(blank_species.are_mostly_unnamed(*table) for table in self.surveys()):
            return self.asked
        # A report's list is of the whole book, and a chapter need not have all of it.
        if not self.chapter.species and lacking != self.asked:
            return [name for name in self.asked if name not in lacking]
        if not self.surveyed:
            return self.asked  # the check of the chapter's sources tells of any that they lack
        at = ("chapters", self.position, "species") if self.chapter.species else ("species",)
        raise InputError(*(self.report.file.problem(at, *absent(name, found)) for name in lacking))

    def _of_pooled(self, pooled: list[str]) -> list[str]:
        if len(self.chapter.species) > 1:
            message = (
                "'species:' under 'settings:' adds its species together, and the chapter's keeps them apart."
            )
            raise InputError(self._problem(message, "Keep one of the two.", "species"))
        if self.chapter.species:
            return self.asked
        if len(pooled) > 1:
            return []
        return [spelled_in(self.asked, pooled[0]) or printed_name(pooled[0])]

    def _of_upstream(self) -> list[str]:
        theirs = self.upstream()
        names = distinct(name for each in theirs for name in each)
        if all(len(each) <= 1 for each in theirs) and may_be_one(names):
            return sorted(names, key=is_recognized, reverse=True)[:1]
        return names
