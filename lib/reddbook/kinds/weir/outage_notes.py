"""Comments that suggest the counter was not counting."""

import re

import pandas as pd

from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds.weir.ladders import Ladder
from reddbook.kinds.weir.season import Season

_GEAR = (
    r"video|cam(?:era)?s?|vaki|counter|scanner|dvr|recorder|recording|computer|system|power|batter(?:y|ies)"
    r"|lights?|weir|panels?|pickets?|sonar|aris|didson|drive|footage|equipt?ment|signal|feed"
)
_FAULT = (
    r"fail\w*|broken?|froze\w*|crash\w*|submerged"
    r"|(?:over)?topped|knocked over|breached|undermined|unplugged|error|fouled|loss|back on|restored|restarted"
)
# These are as often said of a fish, so they count only where the gear is what they are said of.
_STATE = r"off|out|down|dead|died|lost|stopped|pulled|removed|blocked|full|dark|missing"
_LINK = (
    r"is|was|were|are|went|go(?:es|ne)|got|has|had|been|being|still|now|again|all|box|\w+ly|turned|switched|shut|knocked"
    r"|cut|taken|laid|\d+|[ab]|north|south|left|right"
)
_OUTAGE = re.compile(
    rf"\b(?:(?:{_GEAR})\W+(?:\w+\W+){{0,2}}(?:{_FAULT})|(?:no|lost|missing|pulled|removed)\W+(?:the\W+)?"
    rf"(?:{_GEAR}|data|footage|counts?|visibility)|(?:{_GEAR}) on$"
    r"|outages?|off-?line|malfunction\w*|inoperab\w+|flood\w*|(?:washed|blown) out|out of service"
    r"|(?:not|non)\W(?:working|running|recording|operat\w+|counted|counting|reviewed|entered|fish tight)"
    r"|too (?:turbid|murky|muddy|dark)|fill\w* with water|rest of (?:the )?data"
    rf"|(?:holes?|gaps?|scour) (?:under|in|beneath|between|at) (?:the )?(?:{_GEAR})"
    r"|fish (?:are |were )?getting (?:by|past|through|around)"
    rf"|(?:took|knocked|tore|ripped) out (?:the |\d+ )?(?:{_GEAR})|(?:trap|gate|chute) (?:was )?left open"
    r"|(?:half|part|partial)\W(?:a )?(?:day|count)|(?:\d|two|three)\Wday total|weekend total)\b",
    re.IGNORECASE,
)
_STOPPED = re.compile(rf"\b(?:{_GEAR})\W+(?:(?:{_GEAR}|{_LINK})\W+){{0,3}}(?:{_STATE})\b", re.IGNORECASE)
# The gear as the place where a fish did something.
_PLACE = re.compile(
    rf"\b(?:at|by|near|below|above|behind|past|pass\w*|through|thru|over|under|off|on|from|to|toward|towards|of|in|into|hit"
    rf"|approach\w*|cross\w*)\W+(?:the\W+)?(?:{_GEAR})\b(?!\W+(?:is|was|were|are|has|had)\b)",
    re.IGNORECASE,
)
_ANIMAL = re.compile(
    r"(?<!no )\b(?:fish|salmon|chinook|coho|sockeye|chum|steelhead|jacks?|adults?|(?:fe)?males?|carcass\w*|otters?|beavers?)\b",
    re.IGNORECASE,
)
_DENIAL = re.compile(
    r"\b(?:no|without)\W+(?:\w+\W+)?(?:outages?|problems?|issues?|faults?|malfunctions?|flooding|downtime|gaps?)\b"
    r"|\bno (?:data|footage|video|counts?|time) (?:was |were )?(?:lost|missed|missing)\b"
    r"|\b(?:not|never)\W+(?:been\W+|go\W+|went\W+)?(?:down|off|out|lost|fail\w*|flood\w*|overtopped)\b",
    re.IGNORECASE,
)
LIST_THE_OUTAGE = "If the counter was not counting, give the start and end in 'outages'."


def suggests_outage(text: object) -> bool:
    if not isinstance(text, str):
        return False
    text = _DENIAL.sub("", text)
    return bool(
        _OUTAGE.search(text) or _STOPPED.search(_PLACE.sub("there", text) if _ANIMAL.search(text) else text)
    )


def _is_short(ladder: Ladder, day: pd.Timestamp) -> bool:
    if ladder.days["missed"].get(day, 1) > 0:
        return True
    # A sampled day is expanded to its whole length, though some of its hours had no sample.
    return (
        ladder.watched is not None
        and ladder.hours is not None
        and not ladder.hours.loc[f"{day:%Y-%m-%d}", "working"].all()
    )


def _has_gap(season: Season, time: pd.Timestamp, ladder_name: str | None) -> bool:
    """A day outside the season was not counted either."""
    return any(
        _is_short(ladder, time.normalize())
        for ladder in season.ladders
        if pd.isna(ladder_name) or fold(ladder_name) == fold(ladder.name)
    )


def outage_notes(season: Season) -> pd.DataFrame:
    """The comments that suggest an outage, and whether any time was `allowed` for on their day."""
    rows = season.comments.drop_duplicates([FILE, ROW]).sort_values("time", kind="stable")
    allowed = [_has_gap(season, row.time, row.ladder) for row in rows.itertuples()]
    return rows.assign(allowed=pd.Series(allowed, rows.index, dtype=bool))
