"""Checking a draft with trial answers, so that all that the checks would ask is asked in one round."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from reddbook.drafting.chapter_settings import add_chapter_setting
from reddbook.drafting.clues import clue_of
from reddbook.drafting.document import Question, plain, questions_in
from reddbook.drafting.draft import Draft
from reddbook.drafting.entries import Entry
from reddbook.drafting.file_settings import add_file_setting, add_fill_down, add_winter_year
from reddbook.errors import InputError, Problem
from reddbook.kinds import open_report
from reddbook.project.checks import chapter_problems

_ROUNDS = 8


def _set_aside(entry: Entry, problem: Problem, draft: Draft) -> bool:
    """What only describes the fish waits for an answer, and two files of the same records are a question."""
    twins = [
        each
        for each in draft.entries
        if each is not entry
        and each.input == entry.input
        and any(table.grid.label in problem.message for table in each.tables)
    ]
    if twins and "use" not in entry.settings:
        for each in (*twins, entry):
            text = f"Is this file to be read? Another has the same records or dates. {problem.message}"
            each.settings["use"] = Question(
                text, [True, False], trial=each is not entry, optional=each.optional
            )
        return True
    if entry.optional and plain(entry.settings.get("use", True)):
        entry.settings["use"] = Question(
            f"Is this file to be read? It has a fault: {problem}", [True, False], trial=False, optional=True
        )
        return True
    for name, own in entry.readings[0].columns.items():
        if (
            clue_of(name).describes
            and own[0].heading == problem.column
            and plain(entry.settings.get("columns", {}).get(name))
        ):
            text = (
                f"Is '{problem.column}' to be read as the {name.replace('_', ' ')}? It has a fault: {problem}"
            )
            entry.set("columns", name, Question(text, [problem.column, None], None, optional=True))
            return True
    return False


def _same_days(draft: Draft) -> None:
    """Two gauges cannot both be the river's flow."""
    conditions = [each for each in draft.entries if each.input == "conditions"]
    for entry in conditions:
        ours = entry.readings[0]
        for theirs in (each.readings[0] for each in conditions if each is not entry):
            days = [each.one("date") for each in (ours, theirs)]
            if (
                days[0]
                and days[1]
                and days[0].values.keys() & days[1].values.keys()
                and len(ours.columns.keys() & theirs.columns.keys() - {"date", "period", "river", "year"})
            ):
                text = f"Is this the file of the surveyed water? {theirs.table.grid.label} has the same days."
                entry.settings["use"] = Question(text, [True, False], trial=False, optional=True)


def _hold_back(draft: Draft) -> None:
    """No question about an optional input may stop the build, so the input waits until it is answered."""
    needed = set(questions_in([each.settings for each in draft.entries if not each.optional]))
    for entry in (each for each in draft.entries if each.optional and "use" not in each.settings):
        if any(not each.optional and each not in needed for each in questions_in(entry.settings)):
            text = "Is this file to be read? Answer its other questions first."
            entry.settings["use"] = Question(text, [True, False], trial=True, optional=True)


def settle(draft: Draft, params: Path, write: Callable[[dict[str, Any], dict[str, Any]], None]) -> None:
    """`write` puts a report's settings and its chapter in the file `params`."""
    _same_days(draft)
    for entry in draft.entries:
        add_fill_down(entry)
    for _ in range(_ROUNDS):
        write(plain(draft.report), plain(draft.chapter))
        try:
            (chapter,) = open_report(params).chapters.values()
        except InputError:
            break
        has_changed = False
        touched: list[Entry] = []
        problems = chapter_problems(chapter)
        for problem in problems:
            has_changed |= add_chapter_setting(problem, chapter, draft)
            for entry in (
                each
                for each in draft.entries
                if each.reads(problem.file) and plain(each.settings.get("use", True))
            ):
                if add_file_setting(entry, problem, draft):
                    touched.append(entry)
                elif entry not in touched:
                    has_changed |= _set_aside(entry, problem, draft)
        touched += [
            each
            for each in draft.entries
            if each.input in chapter.params.data and add_winter_year(each, chapter)
        ]
        if not (has_changed or touched):
            break
    _hold_back(draft)
