"""Which of a station's columns count fish, and how they add up."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reddbook.drafting.clues import ENVIRONMENT
from reddbook.drafting.stocks import species_in
from reddbook.drafting.tables import Candidate
from reddbook.drafting.weir.effort import RUNNING
from reddbook.kinds.weir.class_columns import SPLITS, Split

_NOT_FISH = (
    rf"{RUNNING}|\b(season total|avg|average|mean|percent|pct|prop\w*|rate|ratio|cpue|goal"
    r"|year|yr|month|week|wk|day of|doy|julian|id|level|stage|gauge|gage|height|depth|length|fl|weight|crew"
    r"|observer|segment|frame|range|shift|(?<!not )checked|examined|inspected|scanned"
    r"|samples?|sampled(?!( and)? (released|passed))|h 2 ?o"
    r"|scales?|morts?|mortalit\w+|dead|carcass\w*|kelts?"
    r"|hours?|hrs|minutes|max|^min|high|low|recap\w*|var|se|sd|cv|lower ci|upper ci)\b|%|^day$|"
) + "|".join(ENVIRONMENT.values())
_OTHER_FISH = r"\b(shad|lamprey|lmpry|lam|trout|suckers?|whitefish|pikeminnow|pike|bass|carp|dolly|char|grayling|sturgeon|other)\b"
_DIRECTIONS = {
    "count": r"\bnet\b",
    "downstream": r"\b(down|downstream|ds|dn|d s|fall ?backs?|drop ?backs?)\b",
    "upstream": r"\b(up|upstream|us|u s)\b",
}
_CLASSES = {
    "jack": r"\b(jacks?|jk|jills?|grilse|mini ?jacks?)\b|^j \w",
    "adult": r"\b(adults?|large|medium|small)\b",
    "sex": r"\b(males?|females?|bucks?|hens?|unsexed)\b|^[mf]$",
    "origin": r"\b(wild|natural|hatchery|(un|ad ?|non )?clip\w*|(un)?marked|ad|um|nor|hor)\b|^[wh] \w",
    "unknown": r"\b(unknown|unk|undetermined|not checked)\b",
    "time": r"\b(am|pm|morning|afternoon|evening|night|nighttime|daytime)\b|^day \w",
}
_COUNT = r"\b(counts?|cnt|fish|salmon|passage|passed|daily|today|total|number|num|escapement|tally|n)\b|#"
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


def is_beside(part: Amount, whole: Amount) -> bool:
    """A class that is part of another column's count is seldom the greater. Net counts can make it so by chance."""
    more = (part.fish > np.maximum(whole.fish, 0)) & (whole.fish >= 0)
    return (
        bool(more.sum() > 0.03 * np.count_nonzero(part.fish))
        if "jack" not in part.classes
        else bool(more.any())
    )


def _is_sum(total: Amount, amounts: list[Amount]) -> bool:
    """Whether the other columns hold all of its fish."""
    return bool(np.all(sum(each.fish for each in amounts if each is not total) >= total.fish))


def summed(
    amounts: list[Amount], *, jacks_are_apart: bool = False
) -> tuple[list[Amount], list[list[Amount]]]:
    """The columns that add up to the fish of one species, ladder and direction; and the choices, if that is unclear."""
    counted = [each for each in amounts if not each.column.is_headed(_ESTIMATE)] or amounts
    wholes, parts = [each for each in counted if not each.classes], [each for each in counted if each.classes]
    totals, times = (
        [each for each in wholes if each.is_total],
        [each for each in parts if "time" in each.classes],
    )
    # However few, the fish of the night may be within the day's count or beside it.
    if times and wholes:
        whole = (totals or wholes)[0]
        is_their_sum = np.array_equal(sum(each.fish for each in times), whole.fish)
        if not (is_their_sum or (totals and _is_sum(whole, counted))):
            return [whole], [[whole], *([each] for each in wholes if each is not whole), [*wholes, *times]]
    if len(totals) == 1:
        # "Total" may be of adults only.
        jacks = [each for each in parts if each.classes == {"jack"} and is_beside(each, totals[0])]
        return totals + jacks, []
    if len(wholes) > 1:
        return wholes[:1], [*([each] for each in wholes), wholes]
    if wholes:
        whole = wholes[0]
        jacks = [each for each in parts if "jack" in each.classes and each.fish.any()]
        others = [each for each in parts if each not in jacks and is_beside(each, whole)]
        if any(each.classes & {"adult", "sex"} for each in parts) and not others:
            return wholes, []
        if others or (jacks and not jacks_are_apart and not any(is_beside(each, whole) for each in jacks)):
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


def among(chosen: list[Amount], amounts: list[Amount]) -> dict[Split, list[Amount]]:
    """The columns that have the jacks, or the clipped fish, that the chosen columns take in."""
    found, whole = {}, np.maximum(sum(each.fish for each in chosen), 0)
    for split in SPLITS:
        classes = split.of_headings([each.column.heading for each in amounts])
        parts = [each for each, own in zip(amounts, classes, strict=True) if own == split.first]
        # Clipped adults and clipped jacks are different fish, but clipped fish and clipped males are not.
        are_apart = all(len(each.classes) > 1 for each in parts) and len(
            {each.column.words for each in parts}
        ) == len(parts)
        if parts and (len(parts) == 1 or are_apart) and not set(parts) & set(chosen):
            found[split] = parts
    return {
        split: own for split, own in found.items() if (sum(each.fish for each in own) > whole).mean() < 0.03
    }


def fish_columns(columns: list[Candidate]) -> tuple[list[Amount], list[Candidate]]:
    """Those that count salmon or could, and those that count other fish."""
    numeric = [
        each
        for each in columns
        if each.numeric_share >= 0.5 and not each.is_serial and not each.is_headed(_NOT_FISH)
    ]
    others = [each for each in numeric if each.is_headed(_OTHER_FISH) and not species_in(each.words)]
    amounts = [Amount(each) for each in numeric if each not in others]
    plain = [each for each in amounts if each.is_plainly_fish]
    # A count of fish is often none, which a temperature or a gauge is not.
    unnamed = [
        each
        for each in amounts
        if each not in plain and each.column.is_whole and each.fish.any() and (each.fish == 0).any()
    ]
    return plain + unnamed or [each for each in amounts if each.column.is_whole], others


def jacks_are_apart(amounts: list[Amount]) -> bool:
    """If one species' jacks are shown not to be among its other fish, the sheet keeps them all apart."""
    return any(
        is_beside(part, whole)
        for part in amounts
        for whole in amounts
        if "jack" in part.classes
        and not whole.classes
        and part.species == whole.species
        and part.direction == whole.direction
    )
