"""The record of which recoveries each rule left out or took in another way than they were written."""

from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW, row_problems

COMPLETE_THEM = "Complete those rows, or the table that they need; or leave them out with 'skip:'."


def tagged_fish(rows: pd.DataFrame) -> pd.Series:
    """What each recovery stands for as RMIS has it. One with no estimate is at least itself."""
    if "estimated_number" in rows:
        return rows["estimated_number"].fillna(1.0)
    return rows["expansion"]


@dataclass
class Screening:
    """How many recoveries each rule touched, and the problems that stop a build unless told to carry on.

    A rule is known by its wording. Recoveries of the `lenient` fisheries are always carried on with.
    """

    carry_on: bool
    lenient: Collection[int] = ()
    left_out: dict[str, int] = field(default_factory=dict)
    patched: dict[str, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    places: dict[str, pd.DataFrame] = field(default_factory=dict)  # the files and rows
    fish: dict[str, float] = field(default_factory=dict)  # the tagged fish that those rows stand for
    asked: set[str] = field(default_factory=set)  # the rules that do as the params file says
    remedies: dict[str, str] = field(default_factory=dict)  # for the rules that may make a number wrong

    def drop(
        self,
        rows: pd.DataFrame,
        unusable: pd.Series,
        why: str,
        *,
        asked: bool = False,
        remedy: str | None = COMPLETE_THEM,
    ) -> pd.DataFrame:
        """A rule with no `remedy` leaves out what should be left out, and draws no caution."""
        if not unusable.any():
            return rows
        self.leave_out(rows[unusable], why, asked=asked, remedy=remedy)
        return rows[~unusable]

    def leave_out(
        self, rows: pd.DataFrame, why: str, *, asked: bool = False, remedy: str | None = COMPLETE_THEM
    ) -> None:
        """Like `drop`, where the caller removes the rows."""
        self._note(self.left_out, rows, why, None if asked else remedy)
        if asked:
            self.asked.add(why)

    def patch(self, rows: pd.DataFrame, how: str, remedy: str | None = COMPLETE_THEM) -> None:
        """`how` is the fault, a colon, and what is done about it."""
        self._note(self.patched, rows, how, remedy)

    def lacking(self, rows: pd.DataFrame, column: str, message: str, remedy: str, instead: str = "") -> None:
        """`instead` says what is done on carrying on; without it, the caller drops the rows."""
        stopping = rows[~rows["fishery"].isin(self.lenient)] if "fishery" in rows else rows
        if len(stopping) and not self.carry_on:
            remedy += (
                " To build anyway, with these counted in the book, set 'incomplete_recoveries: carry-on'."
            )
            self.problems += row_problems(stopping, column, message, remedy)
        elif instead:
            self.patch(rows, instead, f"For each: {remedy[0].lower()}{remedy[1:]}")

    def stop_at_problems(self) -> None:
        if self.problems:
            raise InputError(*self.problems)

    def _note(self, counts: dict[str, int], rows: pd.DataFrame, why: str, remedy: str | None) -> None:
        if rows.empty:
            return
        counts[why] = counts.get(why, 0) + len(rows)
        self.fish[why] = self.fish.get(why, 0) + float(tagged_fish(rows).sum())
        self.places[why] = pd.concat([self.places.get(why), rows[[FILE, ROW]]])
        if remedy:
            self.remedies[why] = remedy
