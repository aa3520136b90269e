"""Which of a station's columns count fish, and how they add up."""

import re
from collections import defaultdict
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reddbook.drafting.clues import ENVIRONMENT
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import Reading, is_yes_or_no
from reddbook.drafting.stocks import Wishes, species_in
from reddbook.drafting.tables import Candidate
from reddbook.inputs.species import is_recognized, species_key
from reddbook.inputs.stacking import is_one_of
from reddbook.kinds.weir.schemas import SCHEMAS

_NOT_FISH = (
    r"\b(cum\w*|ytd|to date|running|season total|avg|average|mean|percent|pct|prop\w*|rate|ratio|cpue|goal"
    r"|year|yr|month|week|wk|day of|doy|julian|id|level|stage|gauge|gage|height|depth|length|fl|weight|crew"
    r"|observer|segment|frame|range|shift|samples?|sampled|scales?|morts?|mortalit\w+|dead|carcass\w*|kelts?"
    r"|recap\w*|var|se|sd|cv|lower ci|upper ci)\b|%|^day$|"
) + "|".join(ENVIRONMENT.values())
_OTHER_FISH = r"\b(shad|lamprey|lam|trout|suckers?|whitefish|pikeminnow|pike|bass|carp|dolly|char|grayling|sturgeon|other)\b"
_WORKING = (
    r"\b(operat\w*|working|uptime|effort|coverage|fishing|fished|fish tight)\b|(\b(hours|hrs|minutes"
    r"|mins?|percent|pct|proportion|fraction|time)\b|%).*\b(counted|sampled|reviewed|watched|observed"
    r"|recorded|open)\b|\bcount (duration|minutes)\b"
)
_STOPPED = r"\b(not|non|down|off|out|outage|missed|lost|inop\w*)\b"
_DIRECTIONS = {
    "count": r"\bnet\b",
    "downstream": r"\b(down|downstream|ds|dn|d s|fall ?backs?|drop ?backs?)\b",
    "upstream": r"\b(up|upstream|us|u s)\b",
}
_CLASSES = {
    "jack": r"\b(jacks?|jills?|grilse|mini ?jacks?)\b|^j \w",
    "adult": r"\b(adults?|large)\b",
    "sex": r"\b(males?|females?|bucks?|hens?|unsexed)\b|^[mf]$",
    "origin": r"\b(wild|natural|hatchery|(un|ad ?|non )?clip\w*|(un)?marked|ad|nor|hor)\b",
    "unknown": r"\b(unknown|unk|undetermined)\b",
    "time": r"\b(am|pm|morning|afternoon|evening|night|nighttime|daytime)\b|^day \w",
}
_COUNT = r"\b(counts?|cnt|fish|salmon|passage|passed|daily|total|number|num|escapement|tally|n)\b|#"
_ESTIMATE = r"\b(corrected|adjusted|expanded|interpolated|imputed|est|estimated?)\b"


def ladder_in(words: str) -> str | None:
    side = re.search(r"\b(north|south|east|west|left|right)\b", words)
    numbered = re.search(r"\b(ladder|chute|lane|fishway|camera|channel|tunnel) (\d|[a-d])\b", words)
    return found[0].title() if (found := side or numbered) else None


@dataclass(eq=False)
class Amount:
    """A column of fish, with what its heading says of them."""

    column: Candidate

    @cached_property
    def species(self) -> str | None:
        return species_in(self.column.words, is_heading=True)

    @cached_property
    def direction(self) -> str:
        return next((name for name, pattern in _DIRECTIONS.items() if self.column.is_headed(pattern)), "")

    @cached_property
    def classes(self) -> frozenset[str]:
        return frozenset(name for name, pattern in _CLASSES.items() if self.column.is_headed(pattern))

    @property
    def is_total(self) -> bool:
        return self.column.is_headed(r"\b(total|all|sum|combined)\b") and not self.classes

    @property
    def is_plainly_fish(self) -> bool:
        return bool(
            self.species
            or self.direction
            or self.classes - {"unknown"}
            or self.column.is_headed(_COUNT)
            or ladder_in(self.column.words)
        )

    @property
    def fish(self) -> NDArray[np.float64]:
        return np.nan_to_num(self.column.numbers)


def _is_beside(part: Amount, whole: Amount) -> bool:
    """A class that is part of another column's count is seldom the greater. Net counts can make it so by chance."""
    more = (part.fish > np.maximum(whole.fish, 0)) & (whole.fish >= 0)
    return (
        bool(more.sum() > 0.03 * np.count_nonzero(part.fish))
        if "jack" not in part.classes
        else bool(more.any())
    )


def _summed(amounts: list[Amount]) -> tuple[list[Amount], list[list[Amount]]]:
    """The columns that add up to the fish of one species, ladder and direction; and the choices, if that is unclear."""
    counted = [each for each in amounts if not each.column.is_headed(_ESTIMATE)] or amounts
    wholes, parts = [each for each in counted if not each.classes], [each for each in counted if each.classes]
    if len(totals := [each for each in wholes if each.is_total]) == 1:
        # "Total" may be of adults only.
        jacks = [each for each in parts if each.classes == {"jack"} and _is_beside(each, totals[0])]
        return totals + jacks, []
    if len(wholes) > 1:
        return wholes[:1], [*([each] for each in wholes), wholes]
    if wholes:
        whole = wholes[0]
        jacks = [each for each in parts if "jack" in each.classes and each.fish.any()]
        others = [each for each in parts if each not in jacks and _is_beside(each, whole)]
        if any(each.classes & {"adult", "sex"} for each in parts) and not others:
            return wholes, []
        if others or (jacks and not any(_is_beside(each, whole) for each in jacks)):
            return wholes, [wholes, [whole, *jacks, *others]]
        return [whole, *jacks], []
    if all("origin" in each.classes or each.classes == {"unknown"} for each in parts):
        return parts, []
    main = [each for each in parts if "origin" not in each.classes]
    adults, sexes = ([each for each in main if each.classes == {name}] for name in ("adult", "sex"))
    sorts = {name for each in main for name in each.classes}
    is_crossed = "time" in sorts and not all("time" in each.classes for each in main)
    if adults and sexes and not is_crossed:
        return [each for each in main if each not in sexes], []
    if is_crossed or not sorts & {"adult", "sex", "time"}:
        return parts, [parts, main, [each for each in parts if each not in main]]
    return main, []


def _working(columns: list[Candidate], reading: Reading) -> None:
    if len(columns) != 1:
        return
    column = columns[0]
    largest = np.nanmax(column.numbers) if column.numeric_share else 0
    name = "working"
    if column.is_headed(r"\b(minutes|mins?)\b"):
        name = "minutes_working"
    elif column.is_headed(r"\b(hours|hrs)\b") or (largest == 24 and not column.is_headed("%|percent|pct")):
        name = "hours_working"
    elif largest > 1 and not column.is_headed("%|percent|pct"):
        text = f"Is '{column.heading}' ({column.samples}) the percentage of each period that was counted?"
        reading.settings["share_unit"] = (
            Guess("percent", "its largest entry is 100")
            if largest == 100
            else Question(text, ["percent"], "percent")
        )
    elif not column.numeric_share:
        reading.set("codes", name, {text: int(text[0].lower() in "ytx") for text in column.values})
    reading.columns[name] = [column]


def _branch(reading: Reading) -> Reading:
    own = copy(reading)
    own.columns, own.doubts, own.used, own.remarks = (
        dict(reading.columns),
        dict(reading.doubts),
        list(reading.used),
        {},
    )
    own.settings, own.schema_fields = {}, fields_of(SCHEMAS["counts"])
    return own


def _which_add_up(choices: list[list[Amount]]) -> Question:
    amounts = dict.fromkeys(each for choice in choices for each in choice)
    shown = "; ".join(f"'{each.column.heading}' sums to {each.fish.sum():,.0f}" for each in amounts)
    listed = [[each.column.heading for each in choice] for choice in choices if choice]
    return Question(f"Which columns add up to all the fish? {shown}.", listed, listed[0])


def _of_one_counter(reading: Reading, amounts: list[Amount]) -> Reading:
    own = _branch(reading)
    sides: dict[str, list[Amount]] = defaultdict(list)
    for amount in amounts:
        sides[amount.direction].append(amount)
    plain = sides.pop("", [])
    if "count" in sides or ("upstream" not in sides and "downstream" not in sides):
        sides = {"count": sides.get("count") or plain}
    elif "upstream" not in sides and plain:
        sides["upstream"] = plain
        down = sides["downstream"][0].column.heading
        text = f"Is '{down}' still to be taken from '{plain[0].column.heading}'? If that is already net, leave this empty."
        own.doubts["downstream"] = Question(text, [down, None], down)
    for name, side in sides.items():
        chosen, choices = _summed(side)
        own.columns[name] = [each.column for each in chosen]
        if choices:
            own.doubts[name] = _which_add_up(choices)
    return own


def _stacked(reading: Reading, across: str, columns: list[Candidate], *, listed: bool = True) -> Reading:
    own = _branch(reading)
    stack: dict[str, object] = {"headings": across, "cells": "count"}
    if listed:
        stack["columns"] = [each.heading for each in columns]
    own.settings["stack"] = Guess(stack, f"'{columns[-1].heading}' has {columns[-1].samples}")
    own.used += columns
    own.columns.pop(across, None)
    return own


def _by_hour(reading: Reading, hours: list[Candidate]) -> Reading:
    """A column for each hour of the day, or of a shift."""
    shift = next((each for each in reading.unused if each.is_headed(r"\bshift\b")), None)
    own = _stacked(reading, "Hour of shift" if shift else "time", hours)
    if shift:
        own.used.append(shift)
        own.set("combine", "time", [shift.heading, "Hour of shift"])
        names = sorted(shift.values)
        starts: dict[str, object] = {}
        for at, name in enumerate(names):
            fills_the_day = len(names) * len(hours) == 24 and name.isdecimal()
            question = Question(f"At what hour does shift '{name}' begin, from 0 to 23?", (), at * len(hours))
            starts[name] = (
                Guess(at * len(hours), "the hour at which it begins") if fills_the_day else question
            )
        own.set("codes", shift.heading, starts)
    text = "For how many minutes of each hour were the fish counted?"
    stated = re.search(r"\b(\d\d) ?min", f"{reading.table.words} {reading.table.title_text.lower()}")
    if stated:
        own.set("values", "minutes_working", Guess(int(stated[1]), "from the table's name"))
    elif shift or re.search("tower|sampl", f"{reading.table.words} {reading.table.title_text.lower()}"):
        own.set("values", "minutes_working", Question(text, (), 60))
    return own


def _by_species(reading: Reading, amounts: list[Amount], others: list[Candidate]) -> Reading | None:
    """For a sheet that leaves a species blank on a day when it had none, and others were counted."""
    if len({each.species for each in amounts}) < 2 or not all(
        is_recognized(each.column.heading) for each in amounts
    ):
        return None
    groups = [
        _summed([each for each in amounts if each.species == name])
        for name in dict.fromkeys(each.species for each in amounts)
    ]
    has_zeros = any("0" in each.column.values for each in amounts)
    if (
        has_zeros
        or all(each.column.is_filled.all() for each in amounts)
        or any(choices for _, choices in groups)
    ):
        return None
    own = _stacked(reading, "species", [*(each.column for chosen, _ in groups for each in chosen), *others])
    evidence = "No count is 0, so a blank is none on a day when another species was counted."
    if any("jack" in each.classes for chosen, _ in groups for each in chosen):
        evidence += " Jacks are added to the adults; to leave them out, take their columns from the list."
    own.settings["stack"] = Guess(own.settings["stack"].value | {"blank": "zero"}, evidence)
    return own


def fish_columns(columns: list[Candidate]) -> tuple[list[Amount], list[Candidate]]:
    """Those that count salmon, or failing any, that could; and those that count other fish."""
    numeric = [
        each
        for each in columns
        if each.numeric_share >= 0.5 and not each.is_serial and not each.is_headed(_NOT_FISH)
    ]
    others = [each for each in numeric if each.is_headed(_OTHER_FISH) and not species_in(each.words)]
    amounts = [Amount(each) for each in numeric if each not in others]
    return [each for each in amounts if each.is_plainly_fish] or [
        each for each in amounts if each.column.is_whole
    ], others


def count_readings(reading: Reading, wishes: Wishes, days: list[Candidate]) -> list[Reading]:
    """`reading` has the table's dates and places. `days` are the columns that are headed by a date."""
    free = reading.unused
    numeric = [each for each in free if (each.numeric_share >= 0.5 or not each.values) and not each.is_serial]
    working = [
        each
        for each in free
        if each.is_headed(_WORKING)
        and not each.is_headed(_STOPPED)
        and (each in numeric or is_yes_or_no(each))
        and each.values
    ]
    years = [each for each in numeric if is_one_of("year", each.heading)]
    hours = [
        each
        for each in numeric
        if is_one_of("time", each.heading)
        and re.fullmatch(r"((hour|hr|h|period|x) ?)?[\d ]+( ?[ap]m)?", each.words)
        and (each not in years or (len(years) < 5 and len(numeric) > 20))
    ]
    found: list[Reading] = []
    if len(days) > 2 and "date" not in reading.columns:
        found = [_stacked(reading, "date", days, listed=False)]
    elif len(hours) > 3 and "time" not in reading.columns:
        found = [_by_hour(reading, hours)]
    elif len(years) > 1:
        found = [_stacked(reading, "year", years, listed=False)]
    else:
        amounts, others = fish_columns([each for each in free if each not in working])
        # A total across species or ladders would count their fish again.
        for facet in (lambda each: each.species, lambda each: ladder_in(each.column.words)):
            if len(set(map(facet, amounts)) - {None}) > 1:
                amounts = list(filter(facet, amounts))
        stack = _by_species(reading, amounts, others)
        found = [stack] if stack else _by_counter(reading, amounts, wishes)
    for own in found:
        ladder = getattr(own.settings.get("values", {}).get("ladder"), "value", None)
        _working([each for each in working if ladder_in(each.words) in (ladder, None)], own)
    return found


def _by_counter(reading: Reading, amounts: list[Amount], wishes: Wishes) -> list[Reading]:
    """A reading for each species at each ladder."""
    named = {each.species for each in amounts} - {None}
    ladders = {ladder_in(each.column.words) for each in amounts} - {None}
    groups: dict[tuple[str | None, str | None], list[Amount]] = defaultdict(list)
    for amount in amounts:
        species = amount.species or next(iter(named), None)
        groups[species, ladder_in(amount.column.words) if len(ladders) > 1 else None].append(amount)
    wanted = species_key(wishes.species or "")
    found = []
    for (species, ladder), own in groups.items():
        if len(named) > 1 and (
            species_key(species or "") != wanted if wanted else not any(each.fish.any() for each in own)
        ):
            continue
        found.append(_of_one_counter(reading, own))
        for name, value in (("species", species), ("ladder", ladder)):
            if value and name not in reading.columns:
                found[-1].set("values", name, Guess(value, "from the headings"))
    return found
