"""What is wrong with a station's counts and its lists of fish."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.weir.intervals import intervals, starts
from reddbook.kinds.weir.record_doubts import BLANK_REMEDY, doubtful_blanks
from reddbook.kinds.weir.records import by_season, off_season_problems
from reddbook.kinds.weir.rows import DAY, HOUR, count_step, folded
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species import of_species
from reddbook.project import Chapter

_MINUTE = HOUR / 60
# The columns, from `_with_keys`, that tell one counter from another.
_COUNTER = ["station", "ladder_key"]
_REPEATS = "Repeats the timestamp {time:%Y-%m-%d %H:%M} from row {first_row} of {first_file}."


def check_records(chapter: Chapter) -> Iterator[Problem]:
    counts, fish = _with_keys(chapter, "counts"), _with_keys(chapter, "fish")
    yield from _count_problems(chapter, counts)
    yield from _fish_problems(fish)
    yield from _ladder_problems(chapter, counts, fish)
    yield from _new_year_problems(chapter, pd.concat([counts, fish]))


def _with_keys(chapter: Chapter, name: str) -> pd.DataFrame:
    """An input with its names folded for matching. A `station` is a river and run."""
    rows = chapter.table(name, located=True)
    return rows.assign(
        input=name,
        station=folded(rows["river"]) + "/" + folded(rows["run"]),
        ladder_key=folded(rows["ladder"]),
        species_key=folded(rows["species"]),
    )


def _repeats(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """Each row that repeats a key, with the file and row of the first."""
    first = rows.groupby(key, dropna=False, sort=False)[[FILE, ROW]].transform("first")
    return rows.assign(first_file=first[FILE], first_row=first[ROW])[rows.duplicated(key)]


def _count_problems(chapter: Chapter, counts: pd.DataFrame) -> Iterator[Problem]:
    remedy = (
        "If the rows are parts of one count, add them up with 'repeats: add' under the file. "
        "If each row is a fish, or the rows are the two directions, give the file as 'fish', which takes a 'direction' "
        "or the columns 'upstream' and 'downstream'. If they are of different ladders, name each. "
        "If the row was entered twice, keep one; but if the clocks went back that night, add the two."
    )
    for _, own in _repeats(counts, [*_COUNTER, "species_key", "time"]).groupby(FILE, sort=False):
        more = f" So do {len(own) - 1:,} more rows." if len(own) > 2 else ""
        yield from row_problems(own[:1] if more else own, "date", _REPEATS + more, remedy)
    for season in by_season(chapter, counts):
        outages = chapter.table("outages", river=next(iter(season["river"].dropna()), None))
        for _, rows in season.groupby("ladder_key"):
            if not chapter.settings(WeirSettings).unlisted:
                yield from _unlisted_problems(rows)
            elif chapter.settings(WeirSettings).unlisted == "no-fish":
                yield from _blank_problems(of_species(chapter, rows), outages)
            yield from _step_problems(rows, is_sparse=chapter.settings(WeirSettings).unlisted == "no-fish")
        yield from off_season_problems(chapter, season["time"], outages)


def _unlisted_problems(rows: pd.DataFrame) -> Iterator[Problem]:
    """`rows` are one ladder's counts in one season."""
    if not rows["fish"].ne(0).all():
        return
    periods = rows.drop_duplicates("time")
    if intervals(periods).sum() < 0.9 * (rows["time"].max() - rows["time"].min()):
        message = (
            "No count is zero and many periods have no row, so it is unclear whether those were counted."
        )
        remedy = (
            "Set 'unlisted:' to no-fish or missed, under 'settings:'. "
            "If each row is the total since the row before, as for a week, set it to in-next-row."
        )
        yield Problem(rows[FILE].iloc[0], message, remedy)


def _blank_problems(rows: pd.DataFrame, outages: pd.DataFrame) -> Iterator[Problem]:
    """With a row for every period, `unlisted: no-fish` can only have been meant for the blanks."""
    blanks = doubtful_blanks(rows, outages)
    if len(blanks) and rows["time"].nunique() > (rows["time"].max() - rows["time"].min()) / count_step(
        rows["time"]
    ):
        message = f"No count is zero and {len(blanks):,} are blank, and 'unlisted:' is only about periods with no row."
        yield from row_problems(blanks[:1], "count", message, BLANK_REMEDY)


def _step_problems(rows: pd.DataFrame, *, is_sparse: bool) -> Iterator[Problem]:
    """`rows` are one ladder's counts in one season."""
    steps = intervals(rows, is_sparse=is_sparse)
    for step, own in rows[steps < DAY].groupby(steps):
        start = f"From {own['time'].min():%Y-%m-%d} these counts are"
        if DAY % step or step < _MINUTE or (step < HOUR and HOUR % step) or (step > HOUR and step % HOUR):
            message = f"{start} neither daily, hourly nor an even part of an hour or of a day apart."
            yield from row_problems(
                own[:1], "date", message, "Add them up by day, or give them as 'fish', with a direction."
            )
        elif step > HOUR and own["working"].isna().all():
            message = f"{start} neither daily, hourly nor finer, but {step / HOUR:g} hours apart, so it is unclear what each covers."
            remedy = (
                "If it is all the time until the next, put 'values: {working: 1}' under the file; "
                "if it is less, give its 'minutes_working' there."
            )
            yield Problem(own[FILE].iloc[0], message, remedy, int(own[ROW].iloc[0]), "date")
        else:
            offset = own["time"] - starts(own["time"], steps[own.index])
            message = f"Is out of step with the other counts, which are {step / _MINUTE:g} minutes apart."
            yield from row_problems(own[offset != offset.mode()[0]], "date", message, "Correct its time.")


def _fish_problems(fish: pd.DataFrame) -> Iterator[Problem]:
    # Fish do pass in the same second, so only a repeat in another file or sheet is a fault.
    repeats = _repeats(fish.dropna(subset="fish"), [*_COUNTER, "time", "second", "species", "fish"])
    repeats = repeats[repeats[FILE] != repeats["first_file"]].drop_duplicates(FILE)
    yield from row_problems(
        repeats, "date", _REPEATS, "The two files overlap; keep each fish in one of them."
    )
    if fish["fish"].isna().all():
        remedy = "Give each fish's as U or D."
        yield from row_problems(fish[:1], "direction", "No row has a direction.", remedy)


def _ladder_problems(chapter: Chapter, counts: pd.DataFrame, fish: pd.DataFrame) -> Iterator[Problem]:
    used = [of_species(chapter, rows) for table in (counts, fish) for rows in by_season(chapter, table)]
    if not used:
        return
    for _, rows in pd.concat(used, ignore_index=True).dropna(subset="fish").groupby(["station", "year"]):
        unnamed = rows[rows["ladder_key"] == ""]
        if len(unnamed) < len(rows):
            yield from row_problems(unnamed, "ladder", "Has no ladder, as others do.", "Fill it in.")
        in_both = rows[rows["input"] != rows.groupby("ladder_key")["input"].transform("first")]
        message = "This ladder's season is in both 'counts' and 'fish'."
        yield from row_problems(in_both[:1], None, message, "Keep one, or its fish would be counted twice.")


def _new_year_problems(chapter: Chapter, records: pd.DataFrame) -> Iterator[Problem]:
    settings = chapter.settings(WeirSettings)
    if settings.season_start or settings.runs:
        return
    for _, rows in records.groupby("station"):
        times = rows["time"].drop_duplicates().sort_values()
        if ((times.dt.year.diff() == 1) & (times.diff() <= 31 * DAY)).any():
            remedy = "Give the day on which a season begins, as 'season_start: July 1' (or January 1)."
            yield chapter.problem("The records run across New Year.", remedy, "settings")
