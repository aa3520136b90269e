"""Which table is which for the kinds other than carcass and weir, and the settings that they ask for."""

from collections.abc import Callable
from typing import Any

from reddbook.drafting.document import Question
from reddbook.drafting.general import best_readings
from reddbook.drafting.matching import Reading
from reddbook.drafting.stocks import Wishes
from reddbook.drafting.tables import Table
from reddbook.errors import InputError, Problem
from reddbook.inputs.grandtab import GRANDTAB
from reddbook.inputs.source import Source
from reddbook.kinds.registry import find_kind
from reddbook.project import Chapter

# Settings that no file can show, and that no default could stand in for.
_ASKED: dict[str, Callable[[], dict[str, Any]]] = {
    "cohort": lambda: {
        "calendar": {
            "birthday_month": Question(
                "In which month, from 1 to 12, do the fish become a year older?", (), 9
            ),
            "maturation_month": Question(
                "In which month, from 1 to 12, do maturing fish leave the ocean?", (), 9
            ),
        }
    },
    "recruitment": lambda: {
        "harvest_basis": Question(
            "Are the harvest rates shares of the fish in the ocean, or of catch plus escapement?",
            ["ocean-abundance", "catch-plus-escapement"],
            "ocean-abundance",
        )
    },
    "otolith": lambda: {
        "habitats": Question(
            "Which habitats do the fish pass through, in order? Give each a region of the isoscape and a role, as in "
            "[{id: natal, region: Mill Creek, role: natal}, {id: ocean, region: Ocean, role: ocean}].",
            trial=[],
        )
    },
}


def _is_grandtab(table: Table) -> bool:
    assert GRANDTAB.reader
    try:
        return bool(len(GRANDTAB.reader(table.grid, Source(file=table.name), [])))
    except InputError:
        return False


def readings(tables: list[Table], kind: str, wishes: Wishes) -> list[Reading]:
    schemas = find_kind(kind).schemas
    found = [Reading(table, "grandtab") for table in tables if "grandtab" in schemas and _is_grandtab(table)]
    plain = {name: schema for name, schema in schemas.items() if name != "grandtab"}
    others = [table for table in tables if table.size and not any(each.table is table for each in found)]
    found += [reading for table in others for reading in best_readings(table, plain)]
    return found


def first_settings(kind: str, readings: list[Reading]) -> dict[str, Any]:
    return _ASKED[kind]() if kind in _ASKED else {}


def settle_problem(problem: Problem, chapter: Chapter, settings: dict[str, Any]) -> bool:
    """Adds the setting that a problem of the trial asks for, and says whether there was one."""
    if "validation" in settings and "'oldest_age:'" in problem.remedy and "oldest_age" not in settings:
        text = "Too few known-age scales are of the oldest ages. Which age is to take in all older fish?"
        settings["oldest_age"] = Question(text, (), 4)
    elif "'validation: pool-years'" in problem.remedy and "validation" not in settings:
        text = "Some seasons lack scales of known age. Whose known-age scales may correct a season?"
        settings["validation"] = Question(text, ["pool-years", "pool-rivers", "pool-all"], "pool-all")
    elif "'control_rule:'" in problem.remedy and "control_rule" not in settings:
        settings["control_rule"] = {
            "msy_spawners": Question("How many spawners give the maximum sustainable yield?", (), 2),
            "minimum_stock_size": Question("What is the minimum stock size, in spawners?", (), 1),
            "maximum_rate": Question("What is the highest exploitation rate allowed, from 0 to 1?", (), 0.5),
        }
    else:
        return False
    return True
