"""What a station's count stands for: how much of its period was counted, and what a blank or a rising number means."""

import re
from math import prod

import numpy as np

from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.matching import Reading, code_words
from reddbook.drafting.tables import Candidate, Table
from reddbook.drafting.weir.rows import read_also
from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text
from reddbook.kinds.weir.clock_times import END_TIME, minutes_between
from reddbook.kinds.weir.fish_lists import MINUTES, REVIEWED, minutes_reviewed, says_what_was_reviewed
from reddbook.kinds.weir.noted_effort import noted_minutes
from reddbook.kinds.weir.sightings import WORKING
from reddbook.methods import screens
from reddbook.words import quoted

_WORKING = (
    r"\b(operat\w*|working|uptime|effort|coverage|fishing|fished|fish tight)\b|(\b(hours|hrs|minutes"
    r"|mins?|percent|pct|proportion|fraction|time)\b|%).*\b(counted|sampled|reviewed|watched|observed"
    r"|recorded|open)\b|\bcount (duration|minutes)\b"
)
_STOPPED = r"\b(not|non|down|off|out|outage|missed|lost|inop\w*)\b"
RUNNING = r"\b(cum\w*|ytd|to date|running)\b"
_STATUS = r"\bstatus\b|^(\w+ )?(reviewed|counted|watched)$|" + _WORKING
_ON = r"y|yes|x|true|on|ok|okay|good|up|in|working|operating|operational|normal|running|fishing|fish ?tight|complete|counted"
_OFF = r"n|no|false|off|down|out|pulled|failed|flooded|inop\w*|not (working|operating|operational|fishing|counted)"
_NO_COUNT = re.compile(r"(-\d+) ?(?:=|means|is|:) ?(?:no|not|missing)", re.IGNORECASE)
_SMALL_COUNT = 10
_WEEK = 7


def working_columns(columns: list[Candidate]) -> list[Candidate]:
    def is_status(column: Candidate) -> bool:
        return (
            column.is_headed(_STATUS)
            and column.share(lambda text: re.fullmatch(f"{_ON}|{_OFF}", code_words(text))) > 0.7
        )

    def is_time(column: Candidate) -> bool:
        if column.is_headed("^(minutes|mins|duration)$") and column.numeric_share >= 0.5:
            return len(column.values) <= 6 and bool(np.nanmax(column.numbers) <= 60)
        is_missed = column.is_headed(_STOPPED) and column.is_headed(r"\b(hours|hrs)\b")
        return column.numeric_share >= 0.5 and (
            is_missed or (column.is_headed(_WORKING) and not column.is_headed(_STOPPED))
        )

    return [
        each
        for each in columns
        if each.values and (is_time(each) or (is_status(each) and not each.is_headed(_STOPPED)))
    ]


def _working(column: Candidate, reading: Reading) -> None:
    largest, is_percent = np.nanmax(column.numbers, initial=0), column.is_headed("%|percent|pct")
    name = "working"
    if column.numeric_share < 0.5:
        states: dict[str, object] = {}
        for text in column.values:
            known = [
                share for share, pattern in ((1, _ON), (0, _OFF)) if re.fullmatch(pattern, code_words(text))
            ]
            asked = f"What share of the period, from 0 to 1, was counted when '{column.heading}' is '{text}'?"
            states[text] = known[0] if known else Question(asked, (), 1)
        reading.set("codes", name, states)
    elif column.is_headed(r"\bdays\b") and largest == _WEEK:
        shares = {text: column.number(text) / _WEEK for text in column.values}
        reading.set("codes", name, {text: round(share, 4) for text, share in shares.items() if share >= 0})
    elif column.is_headed(_STOPPED):
        name = "hours_missed"
    elif column.is_headed(r"\b(minutes|mins?)\b|^duration$"):
        name = "minutes_working"
    elif column.is_headed(r"\b(hours|hrs)\b") or (largest == 24 and not is_percent):
        name = "hours_working"
    elif largest == 100 and not is_percent:
        reading.settings["share_unit"] = Guess("percent", "its largest entry is 100")
    elif largest > 1 and not is_percent:
        text = f"Is '{column.heading}' ({column.samples}) the percentage of each period that was counted?"
        reading.settings["share_unit"] = Question(text, ["percent"], "percent")
    reading.columns[name] = [column]


def _counts(reading: Reading) -> list[Candidate]:
    stack = plain(reading.settings.get("stack", {}))
    stacked = [
        each
        for each in reading.used
        if stack
        and each.heading in stack.get("columns", [each.heading])
        and not each.is_headed("^(year|month|day|shift)$")
    ]
    return reading.columns.get("upstream") or reading.columns.get("count") or stacked


def _minutes_by_the_clock(reading: Reading) -> bool:
    """Whether the starts and ends of the counts show that most lasted less than their hour."""
    start, date = reading.one("time"), reading.one("date")
    counters = prod(len(each.values) or 1 for each in map(reading.one, ("ladder", "species")) if each)
    if not (start and date) or not 3 < reading.table.size / len(date.values) <= 24 * counters:
        return False
    ends = [each for each in reading.table.own if each.is_headed(END_TIME)]
    pairs = Column.side_by_side([each.texts for each in (start, *ends[:1])])
    return bool((np.array([minutes_between(*pair) for pair in pairs.values])[pairs.codes] < 54).mean() > 0.8)


def settle_time(working: list[Candidate], reading: Reading) -> None:
    """A tower counts only some minutes of each hour, and may say so only in a heading or a title."""
    if numbers := [each for each in working if each.numeric_share >= 0.5] or working:
        _working(numbers[0], reading)
        return
    stack, table = plain(reading.settings.get("stack", {})), reading.table
    if "time" not in reading.columns and stack.get("headings") not in ("time", "Hour of shift"):
        return
    if _minutes_by_the_clock(reading):
        reading.used += [each for each in reading.unused if each.is_headed(END_TIME)]
        return
    said = " ".join([table.words, code_words(table.title_text), *(each.words for each in _counts(reading))])
    time = reading.one("time")
    is_hourly = not time or len(time.values) <= 24
    if is_hourly and (stated := re.search(r"\b([1-5]?\d) ?min", said)):
        reading.set(
            "values", "minutes_working", Guess(int(stated[1]), "as the table's name, title or heading says")
        )
    elif is_hourly and (noted := noted_minutes(table.grid)):
        text = f"For how many minutes of each hour were the fish counted? The sheet says {quoted(noted.values())}."
        reading.set("values", "minutes_working", Question(text, (), next(iter(noted))))
    elif is_hourly and (
        "combine" in reading.settings
        or re.search("tower|sampl|expan", " ".join([said, *(each.words for each in reading.unused)]))
    ):
        reading.set(
            "values",
            "minutes_working",
            Question("For how many minutes of each hour were the fish counted?", (), 60),
        )


def looks_sampled(reading: Reading) -> bool:
    """Whether a part of nearly every hour was counted, which no run of outages would give."""
    if "minutes_working" in reading.settings.get("values", {}) or _minutes_by_the_clock(reading):
        return True
    is_hourly = (
        "time" in reading.columns or plain(reading.settings.get("stack", {})).get("headings") == "time"
    )
    for name, whole in (("minutes_working", 60), ("working", 1)):
        if is_hourly and (column := reading.one(name)) and column.numeric_share >= 0.5:
            shares = column.numbers[column.numbers > 0]
            whole = 100 if name == "working" and shares.max(initial=0) > 1 else whole
            return len(shares) > 0 and bool((shares < 0.9 * whole).mean() > 0.8)
    return False


def settle_list(fish: Reading) -> None:
    """A list may say how much of each hour was reviewed, in a column or only in its title."""
    for column in (each for each in fish.unused if each.values):
        if not (column.is_headed(REVIEWED) or says_what_was_reviewed(column.heading, list(column.values))):
            continue
        minutes = [minutes_reviewed(text) for text in column.values]
        if column.is_headed("%|percent|pct|prop|fraction|share"):
            _working(column, fish)
            read_also(fish, WORKING, column)
        elif all(each is not None and each <= 60 for each in minutes) and any(
            0 < (each or 0) < 60 for each in minutes
        ):
            read_also(fish, MINUTES, column)
            if column.numeric_share >= 0.5:
                text = (
                    f"Is '{column.heading}' ({column.samples}) the minutes that were reviewed in each hour? "
                )
                text += "If all the time was reviewed, leave this empty."
                fish.doubts["minutes_working"] = Question(text, [column.heading, None], column.heading)
        else:
            continue
        return
    said = f"{fish.table.words} {code_words(fish.table.title_text)}"
    if stated := re.search(r"\b([1-5]?\d) ?min\w* (of |per |an |each |every )+(hour|hr)", said):
        fish.set("values", "minutes_working", Guess(int(stated[1]), "as the table's name or title says"))


def ask_about_logs(unread: list[Table], counted: list[Reading]) -> None:
    """A table of its own may say how long the counter worked each day."""
    logs = [
        f"'{column.heading}' in {table.grid.label} ({column.samples})"
        for table in unread
        for column in working_columns(table.own)
        if len(column.values) > 1
    ]
    if not (logs and counted):
        return
    first, *others = counted
    first.ask_use(
        f"{logs[0]} is not read, and may show time that was not counted. Is the count complete without it? "
        "If not, list those times in a file named outages, with the columns start and end, and draft again."
    )
    for other in others:
        other.settings.setdefault("use", first.settings["use"])


def _blanks(reading: Reading, columns: list[Candidate], name: str) -> None:
    is_stacked = "stack" in reading.settings
    if (
        any(0 in each.numbers for each in columns)
        or np.nanmin(np.abs([each.numbers for each in columns]), initial=np.inf) > _SMALL_COUNT
    ):
        return
    filled = (
        [each.is_filled for each in columns]
        if is_stacked
        else [np.any([each.is_filled for each in columns], axis=0)]
    )
    inside = sum(
        int((~own[own.argmax() : len(own) - own[::-1].argmax()]).sum()) for own in filled if own.any()
    )
    marks = {as_text(cell) for each in columns for cell in each.cells.values} & {"", "-", "--", "–", "—", "."}
    for mark in sorted(marks) if inside > 1 else ():
        shown = repr(mark) if mark else "a blank"
        text = f"No count is 0, and {inside:,} are blank. Write 0 if {shown} means no fish, or else leave this empty."
        reading.settings.setdefault("codes", {}).setdefault(name, {})[mark] = Question(text, (), 0)


def settle_cells(reading: Reading) -> None:
    columns, name = _counts(reading), "upstream" if "upstream" in reading.columns else "count"
    if not columns or "blank" in plain(reading.settings.get("stack", {})):
        return
    if code := _NO_COUNT.search(reading.table.title_text):
        reading.settings.setdefault("codes", {}).setdefault(name, {})[code[1]] = Guess(
            None, "as the title says"
        )
    rises = [
        screens.is_running_total(each.numbers[np.isfinite(each.numbers)]) for each in columns if each.values
    ]
    if all(each.is_headed(RUNNING) for each in columns) or (
        rises and all(rises) and reading.table.is_named(RUNNING)
    ):
        reading.settings["running_total"] = Guess(value=True, evidence="as its name or heading says")
    elif rises and all(rises):
        reading.settings["running_total"] = Question(
            "The counts never fall. Are they running totals?", [True, False], trial=True
        )
    else:
        _blanks(reading, columns, name)
