"""Columns of a station's files that are not read, and that look as if they change what a row means."""

import re

from reddbook.inputs.unread import Telltale, Unread, words_of

_EFFORT = (
    r"\b(effort|coverage|uptime|downtime|outage|working|operating|operational|fishing|fish tight|reviewed)\b"
    r"|\b(minutes|mins?|hours|hrs?|percent|pct|proportion|fraction|time)\b.*"
    r"\b(counted|sampled|reviewed|watched|observed|recorded|fished|operated|missed|lost|down|off)\b"
    r"|^% (counted|sampled|reviewed|watched|observed|recorded)|\b(count|sample) (duration|minutes|length)"
)


def _is_downstream(column: Unread) -> bool:
    ours = " ".join(words_of(heading) for heading in column.read.get("count", []))
    is_headed = column.is_headed(r"\b(down|downstream|ds|dn|d s|fall ?backs?|drop ?backs?)\b")
    return (
        is_headed
        and column.is_whole
        and not column.is_headed(_EFFORT + "|temp|flow|gauge|gage")
        and "net" not in ours
    )


def _is_effort(column: Unread) -> bool:
    # A whole hour or day on every row changes nothing.
    is_whole = len(column.numbers) == 1 and column.numbers[0] in (0, 1, 24, 60, 100, 1440)
    is_duration = "direction" not in column.read and column.is_headed("^(minutes|mins|hours|hrs|duration)$")
    is_one_part = (
        any(re.search(r"\d|half", text, re.IGNORECASE) for text in column.values) and not column.numbers
    )
    return (is_duration or column.is_headed(_EFFORT)) and (
        column.varies or is_one_part if is_whole or not column.numbers else True
    )


def _could_be_among_the_count(column: Unread) -> bool:
    ours = words_of(" ".join(column.read.get("count", [])))
    is_alike = column.is_headed(r"^(no |# )?(of )?(jacks?|grilse)( count)?$") and re.fullmatch(
        "count|fish|number|net( count)?", ours
    )
    return bool(is_alike) and column.is_whole and not column.is_part


def _is_status(column: Unread) -> bool:
    working = (
        "on|ok|okay|good|up|working|operating|operational|normal|running|fishing|fishtight|complete|counted"
    )
    stopped = (
        "off|down|out|bad|failed|error|notworking|notoperating|pulled|partial|incomplete|notcounted|missing"
    )
    return column.sorts_into(working, stopped) and not column.sorts_into("up", "down")


_STATUS = Telltale(
    "whether the counter was working",
    _is_status,
    "If it does, list those times in 'outages'.",
    ("working", "hours_working", "hours_missed", "minutes_working"),
)
OF_COUNTS = (
    Telltale(
        "the direction of each count",
        lambda column: column.sorts_into("u|up|upstream|us", "d|down|downstream|ds"),
        "If it does, give the file as 'fish', with 'columns: {{direction: {heading}}}'.",
    ),
    Telltale(
        "fish going downstream",
        _is_downstream,
        "If the count is not net of them, name both under 'columns:', as upstream and downstream.",
        ("downstream",),
    ),
    Telltale(
        "how much of each period was counted",
        _is_effort,
        "If it does, give it under 'columns:' as working (a share), minutes_working, hours_working or hours_missed.",
        ("working", "hours_working", "hours_missed", "minutes_working"),
    ),
    _STATUS,
    Telltale(
        "jacks, which may be among the count or beside it",
        _could_be_among_the_count,
        "If they are among it, name it with 'columns: {{maturity: {heading}}}'. If not, list both columns under 'combine:'.",
        ("maturity",),
    ),
)
OF_LISTS = (
    Telltale(
        "how much of each period was counted",
        _is_effort,
        "If it has the minutes of each hour, such as 30 or 'First 30', name it with 'columns: {{minutes_working: {heading}}}'.",
        ("working", "minutes_working"),
    ),
    _STATUS,
)
