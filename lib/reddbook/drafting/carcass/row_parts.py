"""A list of carcasses whose rows need different settings, so that it is listed once for each sort of row."""

import re

from reddbook.drafting.carcass.bulk_rows import tagged_as_none
from reddbook.drafting.carcass.recoveries import TAGS, has_number
from reddbook.drafting.clues import NO, YES
from reddbook.drafting.column_sets import row_sums
from reddbook.drafting.document import Guess
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Candidate
from reddbook.inputs.matching import as_text

_TICK = f"{YES}|[✓✔√]"
_BOTH_SEXES = 0.01  # of the rows, which may be slips


def _divided(reading: Reading, column: Candidate, entries: list[str]) -> tuple[Reading, Reading]:
    """The rows with those entries and all the others, so that none is lost or read twice."""
    within, without = reading.copy(), reading.copy()
    within.set("only", column.heading, entries)
    without.set("skip", column.heading, entries)
    return within, without


def _by_tag(reading: Reading) -> list[Reading]:
    """A tally of untagged carcasses is 0 beside a tagged one, which is a carcass all the same."""
    counts = reading.columns.get("count")
    if not counts or not tagged_as_none(reading).any():
        return [reading]
    if (row_sums(counts)[has_number(reading, *TAGS)] > 1).any():
        return [reading]  # its count is a question
    found = []
    for tag in (reading.columns[name][-1] for name in TAGS if name in reading.columns):
        no_tags = sorted(
            {"", *(text for text in map(as_text, tag.cells.values) if not re.search("[1-9]", text))}
        )
        reading, tagged = _divided(reading, tag, no_tags)
        tagged.used += tagged.columns.pop("count")
        tagged.doubts.pop("count", None)
        tagged.set("values", "count", Guess(1, "a row with a tag is one carcass"))
        found.append(tagged)
    return [*found, reading]


def _ticks(column: Candidate, sex: str) -> list[str]:
    """Empty unless the column has nothing but ticks and their absence. Its initial will do for a tick."""
    ticks = [text for text in column.values if re.fullmatch(f"{_TICK}|{sex[0]}", text, re.IGNORECASE)]
    is_ticked = all(text in ticks or re.fullmatch(NO, text, re.IGNORECASE) for text in column.values)
    return (
        ticks if is_ticked and column.via is None and column.is_headed(f"^(sex )?({sex}s?|{sex[0]})$") else []
    )


def _by_sex(reading: Reading) -> list[Reading]:
    """Ticks under "Male" and "Female"."""
    female, male = (
        next((each for each in reading.unused if _ticks(each, sex)), None) for sex in ("female", "male")
    )
    if "sex" in reading.columns or not (female and male):
        return [reading]
    hers, his = _ticks(female, "female"), _ticks(male, "male")
    if (female.texts.is_one_of(hers) & male.texts.is_one_of(his)).mean() > _BOTH_SEXES:
        return [reading]
    reading.used += [female, male]
    females, others = _divided(reading, female, hers)
    females.set("values", "sex", Guess("female", f"ticked under '{female.heading}'"))
    others.columns["sex"] = [male]
    others.set("codes", "sex", {text: "male" if text in his else None for text in male.values})
    return [females, others]


def parts(reading: Reading) -> list[Reading]:
    return [part for each in _by_sex(reading) for part in _by_tag(each)]
