"""What is wrong with a weir chapter's files taken together, and what in them deserves a second look."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.weir.season import (
    DAY,
    HOUR,
    Season,
    count_step,
    counted_seasons,
    folded,
    off_season_problems,
)
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.detection import detection
from reddbook.methods.estimate import NoEstimateError
from reddbook.project import Chapter

_MOST = 20
_WHERE = (("river", "place"), ("ladder", "way"))


def _keyed(chapter: Chapter, name: str) -> pd.DataFrame:
    """An input with its names folded for matching: `place` is the river and run, and `way` the ladder."""
    rows = chapter.table(name, located=True)
    place = folded(rows["river"].fillna(chapter.river or ""))
    return rows.assign(
        place=place + "/" + folded(rows["run"]) if "run" in rows else place, way=folded(rows["ladder"])
    )


def _repeats(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """Each row that repeats a key, with the file and row of the first."""
    first = rows.groupby(key, dropna=False, sort=False)[[FILE, ROW]].transform("first")
    return rows.assign(first_file=first[FILE], first_row=first[ROW])[rows.duplicated(key)]


def _count_problems(counts: pd.DataFrame, settings: WeirSettings) -> Iterator[Problem]:
    repeats = _repeats(counts.assign(kind=folded(counts["species"])), ["place", "way", "kind", "time"])
    message = "Repeats the timestamp {time:%Y-%m-%d %H:%M} from row {first_row} of {first_file}."
    remedy = "Keep one row, or give each its ladder. If the clocks went back that night, add the two counts."
    yield from row_problems(repeats[:_MOST], "date", message, remedy)
    for _, rows in counts.groupby(["place", "way", settings.season_of(counts["time"])]):
        step = count_step(rows["time"])
        slots = (rows["time"].max() - rows["time"].min()) / step
        if not settings.unlisted and rows["time"].nunique() < 0.9 * slots and rows["fish"].ne(0).all():
            message = (
                "No count is zero and many periods have no row, so it is unclear whether those were counted."
            )
            remedy = "Set 'unlisted:' to no-fish or missed, under 'settings:'."
            yield Problem(rows[FILE].iloc[0], message, remedy)
        if step != DAY and (HOUR % step or step < HOUR / 60):
            message = "These counts are neither daily, hourly nor an even part of an hour apart."
            remedy = "Add them up by day, or give them as 'fish', with a direction."
            yield from row_problems(
                rows[rows["time"].dt.normalize().duplicated()][:1], "date", message, remedy
            )
        elif step != DAY:
            offset = rows["time"] - rows["time"].dt.floor(step)
            message = f"Is out of step with the other counts, which are {step / HOUR * 60:g} minutes apart."
            yield from row_problems(
                rows[offset != offset.mode()[0]][:_MOST], "date", message, "Correct its time."
            )


def _fish_problems(fish: pd.DataFrame) -> Iterator[Problem]:
    # Fish do pass in the same second, so only a repeat in another file or sheet is a fault.
    repeats = _repeats(fish.dropna(subset="fish"), ["place", "way", "time", "second", "species", "fish"])
    repeats = repeats[repeats[FILE] != repeats["first_file"]].drop_duplicates(FILE)
    message = "Repeats the timestamp {time:%Y-%m-%d %H:%M} from row {first_row} of {first_file}."
    yield from row_problems(repeats, "date", message, "The two files overlap; keep each fish in one of them.")
    if len(fish) and fish["fish"].isna().all():
        yield from row_problems(
            fish[:1], "direction", "No row has a direction.", "Give each fish's as U or D."
        )


def _record_problems(chapter: Chapter, rows: pd.DataFrame, settings: WeirSettings) -> Iterator[Problem]:
    """`rows` are the counts and the fish together."""
    seen = rows.dropna(subset="fish")
    names = seen["species"].dropna().groupby(folded(seen["species"])).first().tolist()
    if not settings.species and len(names) > 1:
        remedy = "Choose with 'species:' under 'settings:'."
        yield chapter.problem(f"The records are of several species: {', '.join(names)}.", remedy, "data")
    if settings.species:
        unnamed = seen[seen["species"].isna() & (seen["fish"] != 0)]
        chapter.report.notices += row_problems(
            unnamed, "species", "Left out: it has fish but no species.", ""
        )
    for name in settings.species:
        if fold(name) not in map(fold, names):
            remedy = f"{nearest(name, names)}The 'species' column has: {', '.join(names) or 'nothing'}."
            yield chapter.problem(f"No record is of the species '{name}'.", remedy, "settings", "species")
    for _, own in seen.groupby(["place", "season"]):
        if own["way"].any():
            yield from row_problems(
                own[own["way"] == ""][:_MOST], "ladder", "Has no ladder, as others do.", "Fill it in."
            )
        both = own[own["input"] != own.groupby("way")["input"].transform("first")]
        message = "This ladder's season is in both 'counts' and 'fish'."
        yield from row_problems(both[:1], None, message, "Keep one, or its fish would be counted twice.")
    if settings.runs and any(
        chapter.inputs.as_read(name)["run"].notna().any() for name in ("counts", "fish")
    ):
        yield chapter.problem("The records already name their run.", "Remove 'runs:'.", "settings", "runs")
    if not settings.season_start and not settings.runs:
        for _, own in rows.groupby("place"):
            days = own["time"].drop_duplicates().sort_values()
            if ((days.dt.year.diff() == 1) & (days.diff() <= 31 * DAY)).any():
                remedy = "Give the day on which a season begins, as 'season_start: July 1' (or January 1)."
                yield chapter.problem("The records run across New Year.", remedy, "settings")


def _outage_problems(outages: pd.DataFrame, records: pd.DataFrame) -> Iterator[Problem]:
    message = "No count is from a ladder named '{ladder}'."
    remedy = f"Leave it blank for the whole station. The ladders are: {', '.join(records['ladder'].dropna().unique()) or 'none'}."
    yield from row_problems(
        outages[~outages["way"].isin(["", *records["way"].unique()])], "ladder", message, remedy
    )
    rivers = [place.split("/")[0] for place in records["place"].unique()]
    remedy = "Spell it as the counts do."
    named = outages[outages["river"].notna() & ~outages["place"].isin(rivers)]
    yield from row_problems(
        named if any(rivers) else named[:0], "river", "No count is from '{river}'.", remedy
    )
    open_now: list[dict[str, object]] = []
    for row in outages.sort_values("start", kind="stable").to_dict("records"):
        open_now = [other for other in open_now if other["end"] > row["start"]]
        for other in open_now:
            if all(
                pd.isna(row[name]) or pd.isna(other[name]) or row[key] == other[key] for name, key in _WHERE
            ):
                message = f"Overlaps the outage in row {other[ROW]} of {other[FILE]}."
                yield Problem(row[FILE], message, "Merge the two, or correct their times.", row[ROW], "start")
                break
        open_now.append(row)


def _gauge_problems(chapter: Chapter, settings: WeirSettings) -> Iterator[Problem]:
    for _, rows in chapter.table("gauges", located=True).groupby(
        ["river", "gauge", "variable"], dropna=False
    ):
        unlike = rows[(rows["unit"] != rows["unit"].iloc[0]) | (rows["daily"] != rows["daily"].iloc[0])]
        message = "The {variable} at {gauge} is also given in another unit, or at another interval."
        yield from row_problems(
            unlike[:1], None, message, "Keep one, or rename this with 'values: {gauge: NAME}'."
        )
        if not settings.time_zone:
            remedy = "Set the station's 'time_zone:' under 'settings:', such as America/Los_Angeles."
            yield from row_problems(
                rows[rows["utc_offset"] == 0][:1], None, "These times are in UTC.", remedy
            )


def _survey_problems(chapter: Chapter, settings: WeirSettings) -> Iterator[Problem]:
    for year, week in settings.survey_split_week.items():
        rows = chapter.table("survey_weeks", year=year).dropna(subset=["recovered_fish", "estimate_fish"])
        if not rows["week"].min() < week <= rows["week"].max():
            message = f"The survey of {year} does not have weeks on both sides of week {week}."
            remedy = "Give them in 'survey_weeks', with recovered_fish and estimate_fish."
            yield chapter.problem(message, remedy, "settings", "survey_split_week")


def check(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(WeirSettings)
    counts, fish = _keyed(chapter, "counts"), _keyed(chapter, "fish")
    totals = chapter.table("season_counts", located=True)
    if counts.empty and fish.empty and totals.empty:
        remedy = "Give 'counts', 'fish' or 'season_counts' under 'data:', with at least one row."
        yield chapter.problem("The chapter has no counts.", remedy, "data")
        return
    records = pd.concat([counts.assign(input="counts"), fish.assign(input="fish")], ignore_index=True)
    yield from _count_problems(counts, settings)
    for _, rows in counts.groupby(["place", settings.season_of(counts["time"])]):
        river = rows["river"].dropna().iloc[0] if rows["river"].notna().any() else None
        yield from off_season_problems(chapter, rows["time"], chapter.table("outages", river=river))
    yield from _fish_problems(fish)
    yield from _record_problems(chapter, records.assign(season=settings.season_of(records["time"])), settings)
    yield from _outage_problems(_keyed(chapter, "outages"), records)
    yield from _gauge_problems(chapter, settings)
    yield from _survey_problems(chapter, settings)
    if settings.runs and settings.first_day not in settings.runs.values():
        remedy = "Begin one there, so that every fish belongs to a run."
        yield chapter.problem("No run begins on 'season_start'.", remedy, "settings", "runs")
    remedy = "'count' includes the filled fish; correct it."
    yield from row_problems(
        totals[totals["filled"] > totals["count"]], "filled", "Is more than the count.", remedy
    )
    for (river, run), years in counted_seasons(chapter).items():
        twice = chapter.table("season_counts", True, river=river, run=run)
        message = "The season of {year} also has its own counts."
        yield from row_problems(twice[twice["year"].isin(years)], "year", message, "Remove this row.")
    for _, rows in chapter.table("trap_checks", located=True).groupby("river", dropna=False):
        try:
            detection(rows["counter"], rows["trap"])
        except NoEstimateError as error:
            yield Problem(
                rows[FILE].iloc[0],
                f"Gives no detection probability: {error}.",
                "Add periods, or leave it out.",
            )


def outage_notes(season: Season) -> pd.DataFrame:
    """The comments that suggest an outage, and whether any time was `allowed` for on their day."""
    rows = pd.concat([season.counts, season.fish], ignore_index=True).dropna(subset="note")
    rows = rows.drop_duplicates([FILE, ROW]).sort_values("time", kind="stable")
    allowed = [
        any(
            ladder.days["missed"].get(row.time.normalize(), 1) > 0
            for ladder in season.ladders
            if pd.isna(row.ladder) or fold(row.ladder) == fold(ladder.name)
        )
        for row in rows.itertuples()
    ]
    return rows.assign(allowed=pd.Series(allowed, rows.index, dtype=bool))


def second_looks(season: Season) -> dict[str, int]:
    """How many times each rule for doubtful records was applied."""
    fish, counts, settings = season.fish, season.counts, season.settings
    listed = pd.concat([counts["time"], fish["time"]]).dt.normalize()
    as_zero = settings.unlisted == "no-fish" or (settings.unlisted is None and counts.empty)
    slots = [ladder.days if ladder.hours is None else ladder.hours for ladder in season.ladders]
    sighted = fish[fish["fish"].abs() > 0]
    return {
        f"Days with no row, taken as {'having no fish' if as_zero else 'not counted'}": int(
            (~season.dates.isin(listed)).sum()
        ),
        "Blank counts, taken as not counted": int(counts["fish"].isna().sum()),
        "Days with a negative net count, kept": sum(
            int((ladder.days["count"] < 0).sum()) for ladder in season.ladders
        ),
        "Fish recorded during a stated outage, kept as a minimum": sum(
            int(frame.loc[frame["working"] == 0, "count"].abs().sum()) for frame in slots
        ),
        "Rows with no direction, not counted as fish": int(
            fish["fish"].isna().groupby([fish[FILE], fish[ROW]]).all().sum()
        ),
        "Fish that share a timestamp with an earlier one, kept": int(
            sighted[sighted["timed"]].duplicated(["ladder", "time", "second"]).sum()
        ),
    }
