"""A season's records in the one form that every input is brought to, and the rules that got them there."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from reddbook.errors import Note
from reddbook.inputs.schema import FILE, ROW
from reddbook.methods.histories import Histories

TRAITS = ["reach", "sex", "fork_length", "spawned", "condition", "clipped", "bank", "cwt_code", "age"]


class Rule(NamedTuple):
    fault: str
    treatment: str

    @property
    def text(self) -> str:
        return f"{self.fault}. {self.treatment}."

    @property
    def leaves_out(self) -> bool:
        return self.treatment.startswith("Left out")


OUTSIDE = Rule("No survey period, or one outside the season", "Left out")
NO_CARCASS = Rule("No carcass recorded", "Shows only that the period was surveyed")
NO_COUNT = Rule("Bulk chop with no count", "Counted as none")
UNRETRIEVED = Rule("Seen but not retrieved", "Left out, as it could not be checked for a tag")
NO_ACTION = Rule("Described, but with no action or tag", "Counted as chopped at first sight")
NO_TAG = Rule("A 0 or a word such as 'none' in place of a tag number", "Read as no tag")
UNNUMBERED_TAG = Rule("Tagged, but with no tag number", "Counted as chopped at first sight")
DUPLICATE_TAG = Rule(
    "Tag number already in use", "The first use stands; this one counts as chopped at first sight"
)
REUSED_TAGS_REMEDY = (
    "If a colour or series goes with each number, join them with 'combine: {tag: [COLOUR HEADING, NUMBER HEADING]}'. "
    "If these rows are recoveries, name the column that says so with 'columns: {action: YOUR HEADING}'. "
    "If they were entered twice, delete one copy."
)
TWO_NUMBERS = Rule(
    "Two different tag numbers", "Read as a new tag if the action says so, or else as the first recovery"
)
UNNUMBERED_RECOVERY = Rule("Recovery with no tag number", "Left out")
UNKNOWN_TAG = Rule("Recovery of a tag that was never put out", "Left out")
BEFORE_TAGGING = Rule("Recovery before the tag was put out", "Left out")
SAME_PERIOD = Rule("Tag seen again within one period", "Counted once; a chop stands")
AFTER_CHOP = Rule("Sighting after a chop", "Left out")
IMPOSSIBLE_LENGTH = Rule("Impossible fork length", "The carcass counts, with its length unknown")
BLANK_CLIP = Rule("Clip left blank in a season that records only clips", "Counted as not clipped")
_ENCOUNTER_RULES = (
    OUTSIDE,
    NO_CARCASS,
    NO_COUNT,
    UNRETRIEVED,
    NO_ACTION,
    NO_TAG,
    UNNUMBERED_TAG,
    DUPLICATE_TAG,
    TWO_NUMBERS,
    UNNUMBERED_RECOVERY,
    UNKNOWN_TAG,
    BEFORE_TAGGING,
    SAME_PERIOD,
    AFTER_CHOP,
    IMPOSSIBLE_LENGTH,
    BLANK_CLIP,
)

NEVER_SEEN = Rule("History with no sighting", "Left out")
REPEATED_HISTORY = Rule(
    "Tag number on more than one history", "Each is a carcass; covariates are paired in order"
)
SEEN_AFTER_CHOP = Rule(
    "History with a sighting after a chop", "Kept, as in escapeMR: both the chop and the sighting count"
)
NO_COVARIATES = Rule("History with no row of covariates", "The carcass counts, with sex and length unknown")
NO_HISTORY = Rule("Covariates with no history", "Left out")
NO_SEX = Rule("Sex other than F or M", "The carcass counts, with its sex unknown")
_HISTORY_RULES = (
    NEVER_SEEN,
    REPEATED_HISTORY,
    SEEN_AFTER_CHOP,
    NO_COVARIATES,
    NO_HISTORY,
    NO_SEX,
    IMPOSSIBLE_LENGTH,
)
RULES = {"encounters": _ENCOUNTER_RULES, "capture_histories": _HISTORY_RULES}


class Findings(dict[Rule, list[tuple[str, int]]]):
    """The file and row of each record that a rule touched."""

    def note(self, rule: Rule, rows: pd.DataFrame) -> None:
        self.setdefault(rule, []).extend(zip(rows[FILE], map(int, rows[ROW]), strict=True))

    def without(self, rule: Rule, rows: pd.DataFrame, faulty: pd.Series) -> pd.DataFrame:
        self.note(rule, rows[faulty])
        return rows[~faulty]

    def possible_lengths(self, rows: pd.DataFrame, limits: tuple[float, float]) -> pd.DataFrame:
        faulty = rows["fork_length"].notna() & ~rows["fork_length"].between(*sorted(limits))
        self.note(IMPOSSIBLE_LENGTH, rows[faulty])
        return rows.assign(fork_length=rows["fork_length"].mask(faulty))

    def notes(self) -> list[Note]:
        return [
            Note(file, rule.text, row=row) for rule, places in self.items() for file, row in sorted(places)
        ]


@dataclass(frozen=True)
class Survey:
    """`periods` is indexed by period number, with the `first_day` and `last_day` surveyed where known.

    `carcasses` has the first sightings: `period`, `count` and the TRAITS, blank where not recorded.
    `records` are the rows of a survey of encounters, with their periods.
    """

    histories: Histories
    periods: pd.DataFrame
    carcasses: pd.DataFrame
    findings: Findings
    records: pd.DataFrame | None = None


def undated(periods: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(index=periods, columns=["first_day", "last_day"], dtype="datetime64[s]")


def as_carcasses(rows: pd.DataFrame) -> pd.DataFrame:
    return (
        rows.reindex(columns=["period", "count", *TRAITS]).astype({"count": "int64"}).reset_index(drop=True)
    )


def femaleness(sex: pd.Series) -> pd.Series:
    return sex.map({"female": 1.0, "male": 0.0}).astype(float)
