"""The chapter's settings that the kinds other than carcass and weir ask for."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from reddbook.drafting.column_sets import largest
from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.matching import Reading
from reddbook.drafting.others.by_age import age_in
from reddbook.drafting.others.reshaping import stacked_columns
from reddbook.drafting.others.rivals import JACKS, is_in_thousands
from reddbook.errors import Problem
from reddbook.inputs import age_notations, rmis
from reddbook.inputs.unread import words_of
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.project import Chapter
from reddbook.words import listed

_RARE = 0.01  # of the recoveries; the book cautions if rarer fisheries add up to much
_FATES = ["commercial", "sport", "net", "river-harvest", "hatchery", "spawning-ground", "skip"]
_CORRECTIONS = {
    "own": "'own' uses each season's own",
    "pool-years": "'pool-years' uses the river's from all years",
    "pool-rivers": "'pool-rivers' uses the year's from all rivers",
    "pool-all": "'pool-all' uses them all",
    "none": "'none' takes the ages as they were read",
}


def _of(readings: list[Reading], name: str) -> list[Reading]:
    return [each for each in readings if each.input == name]


def _validation(opening: str, choices: list[str]) -> Question:
    text = f"{opening} {'; '.join(_CORRECTIONS[each] for each in choices)}."
    return Question(text, choices, choices[max(len(choices) - 2, 0)])


def _ages(readings: list[Reading]) -> dict[str, Any]:
    if not any("known_age" in each.doubts for each in readings):
        return {}
    opening = "Which scales of known age, if there are any, are to correct the reader's errors?"
    return {"validation": _validation(opening, ["own", "none"])}


def _recruitment(_: list[Reading]) -> dict[str, Any]:
    text = "Are the harvest rates shares of the fish in the ocean, or of catch plus escapement?"
    return {"harvest_basis": Question(text, ["ocean-abundance", "catch-plus-escapement"], "ocean-abundance")}


def _total_ages(reading: Reading) -> list[int]:
    """Those that are written as numbers."""
    column, (fresh, ocean) = reading.one("age"), map(reading.one, ("freshwater_age", "ocean_age"))
    if fresh and ocean:
        return [int(age) for age in np.unique(fresh.numbers + ocean.numbers + 1) if age == age]
    texts = Counter(age_in(each) for each in stacked_columns(reading))
    if column:
        codes = plain(reading.settings.get("codes", {}).get("age", {}))
        texts = Counter(age_notations.bare(str(codes.get(text, text))) for text in column.values.elements())
    notation, ages = age_notations.detected(texts) or "european", []
    for text in texts:
        with suppress(ValueError):
            winters = None if notation == "total" else age_notations.winters(text, notation)
            ages.append(sum(winters) + 1 if winters else int(text))
    return ages


def _jack_age(reading: Reading) -> Question | None:
    codes = reading.settings.get("codes", {}).get("age", {})
    for label, age in codes.items():
        if re.search(JACKS, words_of(label)):
            return age if isinstance(age, Question) else None
    text = "Of which total age are the jacks, from which next year's adults are forecast?"
    if any(isinstance(each, Question) for each in list(codes.values())[:1]) and len(codes) > 1:
        return Question(text, (), min(map(int, plain(codes).values())))
    ages = sorted(set(_total_ages(reading)))
    if len(ages) < 2 or ages[0] <= 2:
        return None
    return Question(f"{text} The youngest fish are of total age {ages[0]}.", ages[:-1], ages[0])


def _forecast(readings: list[Reading]) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    if asked := next(filter(None, map(_jack_age, _of(readings, "returns"))), None):
        settings["jack_age"] = asked
    for reading in _of(readings, "abundance"):
        if is_in_thousands(reading):
            is_sure = (
                "abundance" not in reading.doubts and largest(reading.columns.get("abundance", [])) < 1e5
            )
            settings["abundance_unit"] = Guess(1000, "the table says thousands") if is_sure else _unit()
    return settings


def _unit() -> Question:
    return Question("For how many fish does 1 in the index of abundance stand?", [1, 1000], 1000)


def _release_runs(readings: list[Reading]) -> Question | None:
    by_species: dict[str, set[str]] = {}
    for reading in _of(readings, "releases"):
        runs, species = reading.one("run_code"), reading.one("species")
        for at in np.flatnonzero(runs.is_filled) if runs else ():
            assert runs
            name = species.texts.values[species.texts.codes[at]] if species else ""
            run = runs.texts.values[runs.texts.codes[at]]
            by_species.setdefault(rmis.SPECIES.get(name, name), set()).add(rmis.RUNS.get(run, run.lower()))
    if all(len(own) < 2 for own in by_species.values()):
        return None
    found = "; ".join(f"{listed(sorted(own))} {name}".strip() for name, own in by_species.items())
    choices = sorted(set().union(*by_species.values()))
    text = f"Which run is to be reconstructed? The releases are {found}. Runs in a list are pooled."
    return Question(text, choices, next(min(own) for own in by_species.values() if len(own) > 1))


def _other_fisheries(readings: list[Reading]) -> dict[str, Question]:
    placed = {
        *CohortSettings.model_fields["fisheries"].get_default(call_default_factory=True),
        *rmis.JUVENILE_SAMPLING,
    }
    counts: Counter[str] = Counter()
    for column in filter(None, (each.one("fishery") for each in _of(readings, "recoveries"))):
        counts += column.values
    return {
        code: Question(
            f"Where were the fish of RMIS fishery {code} taken? It has {count:,} of the recoveries. The first "
            "three answers are fisheries at sea, and 'skip' leaves the fish out.",
            _FATES,
            "skip",
        )
        for code, count in sorted(counts.items())
        if code.isdecimal() and int(code) not in placed and count >= _RARE * counts.total()
    }


def _size_table(readings: list[Reading]) -> dict[str, Any]:
    """A table with no age 2 may count a fish in its third year of life as age 3."""
    ages = filter(None, (each.one("age") for each in _of(readings, "size_at_age")))
    if not any(np.nanmin(each.numbers) > 2 for each in ages):
        return {}
    text = (
        "The table of size at age has no age 2. Are its ages ocean ages, which rise in the birthday month; the "
        "calendar year less the brood year; or the year of life, which is one more than that?"
    )
    choices = ["ocean-age", "years-since-brood", "year-of-life"]
    return {"ocean": {"size_table_ages": Question(text, choices, choices[-1])}}


def _hatchery_sexes(readings: list[Reading]) -> Question | None:
    if not _of(readings, "sex_ratios") or all(each.one("sex") for each in _of(readings, "survey_tags")):
        return None
    text = (
        "The survey's tags have no sex, so the analysis by sex must divide them by each run's sex "
        "ratio. Is that accepted? If not, remove this line and the input 'sex_ratios'."
    )
    return Question(text, ["run-ratio"], "run-ratio")


def _cohort(readings: list[Reading]) -> dict[str, Any]:
    calendar = {
        "birthday_month": Question("In which month, from 1 to 12, do the fish become a year older?", (), 9),
        "maturation_month": Question(
            "In which month, from 1 to 12, do maturing fish leave the ocean?", (), 9
        ),
    }
    settings = {
        "calendar": calendar,
        "release_runs": _release_runs(readings),
        "hatchery_sexes": _hatchery_sexes(readings),
        "other_fisheries": _other_fisheries(readings),
    }
    return {name: own for name, own in (settings | _size_table(readings)).items() if own}


def _otolith(readings: list[Reading]) -> dict[str, Any]:
    regions = [
        name
        for each in _of(readings, "isoscape")
        for column in each.columns["region"]
        for name in column.values
    ]
    source = (
        f"The isoscape's regions are {listed(regions)}."
        if regions
        else "No file gives each region's range of strontium ratios: add one under 'data:' as 'isoscape:', with "
        "the columns region, sr8786_lower and sr8786_upper."
    )
    text = (
        f"Which habitats do the fish pass through, going downstream? {source} Give each region a role: natal, "
        "tributary, corridor (which every fish crosses; it needs the microns that count as rearing) or ocean, as in "
        "[{region: A, role: natal}, {region: B, role: corridor, rearing_span: 120}, {region: C, role: ocean}]."
    )
    return {"habitats": Question(text, trial=[])}


_FIRST: dict[str, Callable[[list[Reading]], dict[str, Any]]] = {
    "ages": _ages,
    "recruitment": _recruitment,
    "forecast": _forecast,
    "cohort": _cohort,
    "otolith": _otolith,
}


def first_settings(kind: str, readings: list[Reading]) -> dict[str, Any]:
    """Those that no default could stand in for."""
    return _FIRST[kind](readings) if kind in _FIRST else {}


def _pools(chapter: Chapter) -> list[str]:
    """The ways of sharing known-age scales that leave no season without any."""
    scales, reads, matrices = map(chapter.inputs.as_read, ("scales", "scale_reads", "validation_matrices"))
    scales = scales[scales["read_age"].fillna(0) > 0]

    def places(*tables: pd.DataFrame) -> set[tuple[str, int]]:
        return {
            (f"{row.river} {row.run}", row.year)
            for each in tables
            for row in each[["river", "run", "year"]].drop_duplicates().itertuples()
        }

    seasons, known = places(scales, reads), places(scales[scales["known_age"].fillna(0) > 0], matrices)
    (rivers, years), (known_rivers, known_years) = (
        ({each[0] for each in own}, {each[1] for each in own}) for own in (seasons, known)
    )
    works = {
        "pool-years": len(years) > 1 and rivers <= known_rivers,
        "pool-rivers": len(rivers) > 1 and years <= known_years,
    }
    works["pool-all"] = (len(rivers) > 1 and len(years) > 1) or not any(works.values())
    return [name for name in works if works[name] and known]


def settle_problem(problem: Problem, chapter: Chapter, settings: dict[str, Any]) -> bool:
    """Adds the setting that a problem of the trial asks for, and says whether there was one."""
    is_unpooled = plain(settings.get("validation", "own")) == "own"
    if "'validation: pool-" in problem.remedy and is_unpooled:
        pools = _pools(chapter)
        opening = (
            "Some seasons lack scales of known age. Which are to correct the reader's errors?"
            if pools
            else "No scale is of known age, so the reader's errors cannot be corrected. Is that accepted?"
        )
        settings["validation"] = _validation(opening, [*pools, "none"])
    elif (
        "'oldest_age:'" in problem.remedy
        and "oldest_age" not in settings
        and chapter.settings(AgesSettings).validation != "own"
    ):
        text = "Too few known-age scales are of the oldest ages. Which age is to take in all older fish?"
        settings["oldest_age"] = Question(text, (), 4)
    elif "'abundance_unit:" in problem.remedy and "abundance_unit" not in settings:
        settings["abundance_unit"] = _unit()
    elif "'control_rule:'" in problem.remedy and "control_rule" not in settings:
        settings["control_rule"] = {
            "msy_spawners": Question("How many spawners give the maximum sustainable yield?", (), 2),
            "minimum_stock_size": Question("What is the minimum stock size, in spawners?", (), 1),
            "maximum_rate": Question("What is the highest exploitation rate allowed, from 0 to 1?", (), 0.5),
        }
    else:
        return False
    return True
