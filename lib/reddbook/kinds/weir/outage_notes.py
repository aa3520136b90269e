"""Comments that suggest the counter was not counting."""

import re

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
    r"|too (?:turbid|murky|muddy|dark)|fill\w* with water|rest of (?:the )?data)\b",
    re.IGNORECASE,
)


def suggests_outage(text: object) -> bool:
    return isinstance(text, str) and bool(_OUTAGE.search(text))
