"""The settings of a file that its cells or the trial's problems call for."""

import re

import numpy as np

from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.draft import Draft
from reddbook.drafting.entries import Entry
from reddbook.errors import InputError, Problem
from reddbook.inputs.date_parts import WINTERS
from reddbook.inputs.dates import date_order, year_in
from reddbook.inputs.species import DITTO
from reddbook.project import Chapter

_CHOICES = {
    "date_order": ["month-first", "day-first", "year-first"],
    "decimal": [".", ","],
    "length_unit": ["mm", "cm", "in"],
    "age_notation": ["european", "total", "gilbert-rich"],
}
_EXPORTED = re.compile(r"\d{4}[-_.]\d\d[-_.]\d\d|\d\d?[-_.]\d\d?[-_.]\d{4}")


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


def add_file_setting(entry: Entry, problem: Problem, draft: Draft) -> bool:
    """Adds the setting that a problem asks for, and says whether there was one."""
    text, settings = str(problem), entry.settings
    for name, choices in _CHOICES.items():
        if re.search(f"[Ss]et '{name}:", text) and name not in settings and "Correct" not in text:
            is_optional = name == "length_unit" and draft.kind == "carcass"
            proved = {
                date_order(each.values)
                for table in draft.tables
                for each in table.own
                if each.date_share > 0.5
            }
            proved = (proved | {date_order(each.grid.title for each in entry.tables if each.is_sheet)}) - {
                None
            }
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


def add_fill_down(entry: Entry) -> None:
    """Crews write a date, a week or a reach only on the first row that it holds for.

    So they may a species or a run, but there a blank could as well be the usual one.
    """
    sure: list[str] = plain(entry.settings.get("fill_down", []))
    doubtful: list[str] = []
    for reading in (each for each in entry.readings if not each.table.grid.merged):
        for name in ("date", "year", "period", "river", "reach", "ladder", "run", "species"):
            column = reading.one(name)
            if not column or column.via is not None or not column.values:
                continue
            if column.heading in entry.settings.get("skip", {}):
                continue
            written = column.texts.codes[column.is_filled]
            is_sparse = column.is_filled[0] and column.cells.is_blank.mean() > 0.3 and len(written) > 1
            if any(text in DITTO for text in column.values):
                sure.append(column.heading)
            elif is_sparse and (name == "date" or sure or (np.diff(written) != 0).mean() > 0.9):
                (doubtful if name in ("run", "species") else sure).append(column.heading)
    sure, every = list(dict.fromkeys(sure)), list(dict.fromkeys(sure + doubtful))
    if every != sure:
        text = f"Under which columns does a blank mean the same as above? Under '{every[-1]}' it may not."
        entry.settings["fill_down"] = Question(text, [every, sure], every)
    elif sure:
        entry.settings["fill_down"] = Guess(sure, "written only on the first of their rows")


def add_winter_year(entry: Entry, chapter: Chapter) -> bool:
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
