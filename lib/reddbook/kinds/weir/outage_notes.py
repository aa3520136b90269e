"""Comments that suggest the counter was not counting."""

import re

import pandas as pd

from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds.weir.season import Season

_GEAR = (
    r"video|cam(?:era)?s?|vaki|counter|scanner|dvr|recorder|recording|computer|system|power|batter(?:y|ies)"
    r"|lights?|weir|panels?|pickets?|sonar|aris|didson|drive|equipt?ment|signal|feed"
)
_FAULT = (
    r"off|out|down|dead|died|lost|loss|fail\w*|broken?|froze\w*|crash\w*|stopped|pulled|removed|blocked"
    r"|submerged|overtopped|unplugged|error|full|fouled|dark|missing|back on|restored|restarted"
)
_OUTAGE = re.compile(
    rf"\b(?:(?:{_GEAR})\W+(?:\w+\W+){{0,2}}(?:{_FAULT})|(?:no|lost|missing|pulled|removed)\W+(?:the\W+)?"
    rf"(?:{_GEAR}|data|footage|counts?|visibility)|(?:{_GEAR}) on$"
    r"|outages?|off-?line|malfunction\w*|inoperab\w+|flood\w*|(?:washed|blown) out|out of service"
    r"|(?:not|non)\W(?:working|running|recording|operat\w+|counted|counting|reviewed|entered|fish tight)"
    r"|too (?:turbid|murky|muddy|dark)|fill\w* with water|rest of (?:the )?data"
    r"|(?:half|part|partial)\W(?:a )?(?:day|count)|(?:\d|two|three)\Wday total|weekend total)\b",
    re.IGNORECASE,
)
_DENIAL = re.compile(
    r"\b(?:no|without)\W+(?:\w+\W+)?(?:outages?|problems?|issues?|faults?|malfunctions?|flooding|downtime|gaps?)\b"
    r"|\b(?:not|never)\W+(?:been\W+|go\W+|went\W+)?(?:down|off|out|lost|fail\w*|flood\w*|overtopped)\b",
    re.IGNORECASE,
)
LIST_THE_OUTAGE = "If the counter was not counting, give the start and end in 'outages'."


def suggests_outage(text: object) -> bool:
    return isinstance(text, str) and bool(_OUTAGE.search(_DENIAL.sub("", text)))


def _has_gap(season: Season, time: pd.Timestamp, ladder_name: str | None) -> bool:
    """A day outside the season was not counted either."""
    return any(
        ladder.days["missed"].get(time.normalize(), 1) > 0
        for ladder in season.ladders
        if pd.isna(ladder_name) or fold(ladder_name) == fold(ladder.name)
    )


def outage_notes(season: Season) -> pd.DataFrame:
    """The comments that suggest an outage, and whether any time was `allowed` for on their day."""
    rows = season.comments.drop_duplicates([FILE, ROW]).sort_values("time", kind="stable")
    allowed = [_has_gap(season, row.time, row.ladder) for row in rows.itertuples()]
    return rows.assign(allowed=pd.Series(allowed, rows.index, dtype=bool))
