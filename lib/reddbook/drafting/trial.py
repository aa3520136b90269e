"""Checking a draft with trial answers, so that all that the checks would ask is asked in one round."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from reddbook.drafting import others
from reddbook.drafting.clues import clue_of
from reddbook.drafting.document import Guess, Question, plain, questions_in
from reddbook.drafting.entries import Entry
from reddbook.drafting.tables import Table
from reddbook.errors import InputError, Problem
from reddbook.inputs.date_parts import WINTERS
from reddbook.inputs.dates import date_order, year_in
from reddbook.inputs.species import DITTO, species_key
from reddbook.kinds import open_report
from reddbook.project import Chapter
from reddbook.project.checks import chapter_problems

_EXPORTED = re.compile(r"\d{4}[-_.]\d\d[-_.]\d\d|\d\d?[-_.]\d\d?[-_.]\d{4}")
_ROUNDS = 8
_QUIET = 0.005  # of a species' fish, in the month round the first day of a season
_MONTHS = pd.date_range("2001-01-01", periods=12, freq="MS")


@dataclass
class Draft:
    kind: str
    tables: list[Table]
    entries: list[Entry]
    report: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def chapter(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for entry in self.entries:
            data.setdefault(entry.input, []).append(entry.written())
        data = {name: own if len(own) > 1 else own[0] for name, own in data.items()}
        return {"kind": self.kind, "data": data} | ({"settings": self.settings} if self.settings else {})


def _year(entry: Entry, draft: Draft) -> Guess | Question:
    table = entry.tables[0]
    places = {
        "from the title above the headings": table.title_text.replace("/", " "),
        "from the names of the other files": " ".join(
            other.grid.name.replace("/", " ") for each in draft.entries for other in each.tables
        ),
        f"from the name of its folder, {table.folder}": table.folder,
        # A whole date in a name is more often that of an export.
        "from the names of the files beside it": " ".join(
            _EXPORTED.sub("", each.name).replace("/", " ") for each in draft.tables
        ),
    }
    for evidence, text in places.items():
        if year := year_in(text, or_winter=True):
            return Guess(int(year), evidence)
    asked = (each.settings.get("values", {}).get("year") for each in draft.entries)
    earlier = next((each for each in asked if isinstance(each, Question)), None)
    return earlier or Question("In which year did this season begin?", (), 2001)


def _file_setting(entry: Entry, problem: Problem, draft: Draft) -> bool:
    """Adds the setting that a problem asks for, and says whether there was one."""
    text, settings = str(problem), entry.settings
    asked = {
        "date_order": ["month-first", "day-first", "year-first"],
        "decimal": [".", ","],
        "length_unit": ["mm", "cm", "in"],
        "age_notation": ["european", "total", "gilbert-rich"],
    }
    for name, choices in asked.items():
        if re.search(f"[Ss]et '{name}:", text) and name not in settings and "Correct" not in text:
            is_optional = name == "length_unit" and draft.kind == "carcass"
            proved = {
                date_order(each.values)
                for table in draft.tables
                for each in table.own
                if each.date_share > 0.5
            } - {None}
            if name == "date_order" and len(proved) == 1 and "year first" not in text:
                settings[name] = Guess(proved.pop(), "as the other dates show")
                return True
            opening = problem.message.split(" Set '")[0]
            opening += f" The column is '{problem.column}'." if problem.column else ""
            settings[name] = Question(f"{opening} Which is it?", choices, choices[0], optional=is_optional)
            return True
    if ("values: {year" in text or "Has no column 'year'" in text) and "year" not in settings.get(
        "values", {}
    ):
        entry.set("values", "year", _year(entry, draft))
        settings["file"] = entry.tables[0].name if len(entry.tables) == 1 else settings["file"]
        settings.get("columns", {}).pop("year", None)
        return True
    if "-02-29' is not a date" in text and "winter_year" not in settings:
        settings["winter_year"] = Guess("second", "29 February fits only that year")
        return True
    if "share_unit: percent" in text and "share_unit" not in settings:
        settings["share_unit"] = Question(
            f"Does '{problem.column}' hold percentages?", ["percent", "fraction"], "percent"
        )
        return True
    return False


def _fill_down(entry: Entry) -> None:
    """Crews write a date, a week or a reach only on the first row that it holds for."""
    headings: list[str] = []
    for reading in entry.readings:
        for name in ("date", "year", "period", "river", "reach", "ladder"):
            column = reading.one(name)
            if not column or column.via is not None or reading.table.grid.merged or not column.values:
                continue
            if column.heading in entry.settings.get("skip", {}):
                continue
            written = column.texts.codes[column.is_filled]
            is_sparse = column.is_filled[0] and column.cells.is_blank.mean() > 0.3 and len(written) > 1
            has_dittos = any(text in DITTO for text in column.values)
            if has_dittos or (
                is_sparse and (name == "date" or headings or (np.diff(written) != 0).mean() > 0.9)
            ):
                headings.append(column.heading)
    if headings:
        entry.settings["fill_down"] = Guess(
            list(dict.fromkeys(headings)), "written only on the first of their rows"
        )


def _winter_year(entry: Entry, chapter: Chapter) -> bool:
    """A run that goes through New Year may be named for either of its years."""
    try:
        accounts = chapter.inputs.accounts(entry.input)
    except InputError:
        return False
    is_moved = any(each.cells.get(WINTERS["first"]) for each in accounts if entry.reads(each.file))
    table = entry.tables[0]
    names_both = re.search(
        r"\d{4} ?[-–/_] ?\d\d",
        " ".join([table.grid.name, table.title_text, *(each.heading for each in table.own)]),
    )
    if (
        not is_moved
        or names_both
        or "winter_year" in entry.settings
        or isinstance(entry.settings.get("values", {}).get("year"), Question)
    ):
        return False
    text = "The dates have no year, and run through New Year. Is the year that is given the first of the two, or the second?"
    is_water_year = any(each.is_headed("water year") for each in table.own)
    entry.settings["winter_year"] = (
        Guess("second", "a water year is named for its end")
        if is_water_year
        else Question(text, ["first", "second"], "first")
    )
    return True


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


def _chapter_setting(problem: Problem, chapter: Chapter, draft: Draft) -> bool:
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
            and plain(entry.settings["columns"].get(name))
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
        _fill_down(entry)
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
            has_changed |= _chapter_setting(problem, chapter, draft)
            for entry in (
                each
                for each in draft.entries
                if each.reads(problem.file) and plain(each.settings.get("use", True))
            ):
                if _file_setting(entry, problem, draft):
                    touched.append(entry)
                elif entry not in touched:
                    has_changed |= _set_aside(entry, problem, draft)
        touched += [
            each
            for each in draft.entries
            if each.input in chapter.params.data and _winter_year(each, chapter)
        ]
        if not (has_changed or touched):
            break
    _hold_back(draft)
