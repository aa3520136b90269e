"""RMIS files, and the other tables of a cohort reconstruction."""

from dataclasses import replace

from reddbook.drafting.column_sets import headings, shown
from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.others.reshaping import leave_to_reader, take
from reddbook.drafting.stocks import Wishes
from reddbook.inputs import rmis
from reddbook.inputs.matching import as_text

RMIS = ("releases", "recoveries")
_IN_RIVER = r"\b(natural|river|stream|creek|spawning|carcass)\b"
_EXPANSIONS = {
    "sampling_expansion": "the number of tagged fish that each recovered tag stands for",
    "tagging_expansion": "the number of fish released for each one that was tagged",
}


def _settle_species(reading: Reading, wishes: Wishes) -> None:
    column = reading.one("species")
    if not column or not column.values.keys() <= rmis.SPECIES.keys():
        return
    if len(column.values) > 1 and not wishes.species:
        codes = [code for code, _ in column.values.most_common()]
        key = ", ".join(f"{code} is {rmis.SPECIES[code]}" for code in codes)
        reading.set(
            "only",
            column.heading,
            Question(f"Which species is to be reconstructed? In RMIS, {key}.", codes, codes[0]),
        )
    else:
        names = column.cells.mapped(lambda cell: rmis.SPECIES.get(as_text(cell), cell))
        reading.columns["species"] = [replace(column, cells=names)]
        reading.used.append(column)


def _mend_rmis(reading: Reading, wishes: Wishes) -> None:
    """The format fixes what a heading means, whatever its cells look like: a mark of 0 is a real code."""
    table = reading.table
    for field in reading.schema_fields:
        column = next(filter(None, map(table.column, (field.name, *field.aliases))), None)
        if column and column in reading.unused:
            take(reading, field.name, column)
    parts = [table.column(f"recovery_date_{part}") for part in ("year", "month", "day")]
    if reading.input == "recoveries" and all(parts[:2]) and not table.column("recovery_date"):
        leave_to_reader(reading, "recovery_date")
        reading.used += filter(None, parts)
    _settle_species(reading, wishes)


def _could_be_scales(reading: Reading) -> bool:
    """Many tables have a year and an age."""
    age = reading.one("read_age")
    if (
        not age
        or age.is_headed("read|scale")
        or reading.table.is_named(r"scale|read|\b(ages?|age?ing|asl)\b")
    ):
        return True
    reading.ask_use("Is each row a fish whose age was read from a scale?")
    return not any(each.is_headed(r"\bbrood\b") for each in reading.unused)


def _ask_expansions(reading: Reading) -> None:
    lacking = [name for name in _EXPANSIONS if name not in reading.columns]
    factors = [each for each in reading.unused if each.numeric_share > 0.9 and not each.is_whole]
    is_of_tags = reading.table.is_named(r"\b(cwts?|tags?)\b") and not reading.table.column("recovery_id")
    if not lacking or len(factors) < len(lacking) or not is_of_tags:
        return
    for name, column in zip(lacking, factors, strict=False):
        take(reading, name, column)
        text = f"Which column holds {_EXPANSIONS[name]}? {shown(factors)}."
        reading.doubts[name] = Question(text, headings(factors), column.heading)
    reading.used += factors
    reading.ask_use(
        "Is each row a tag from the spawning-ground survey, to be used in place of those in RMIS?"
    )


def mend(reading: Reading, wishes: Wishes) -> bool:
    """Whether the table could be this input."""
    if reading.input in RMIS:
        _mend_rmis(reading, wishes)
    elif reading.input == "survey_tags":
        _ask_expansions(reading)
    elif reading.input == "scales":
        return _could_be_scales(reading)
    elif reading.input == "hatchery_escapement":
        return (
            reading.table.is_named("hatcher")
            or not reading.table.is_named(_IN_RIVER)
            or any(each.is_headed("hatcher") for each in reading.table.own)
        )
    return True
