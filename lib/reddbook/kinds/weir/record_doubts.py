"""Reasons to doubt a station's records: blanks that may be zeros, and counts out of keeping with their season."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds.weir.ladders import Ladder
from reddbook.kinds.weir.listed_periods import is_hourly_log, marks_empty_hours
from reddbook.kinds.weir.rows import DAY, HOUR, count_step, folded, has_fish
from reddbook.kinds.weir.rules import rule_counts
from reddbook.kinds.weir.season import Season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods import screens
from reddbook.methods.arrays import Floats
from reddbook.methods.repeats import repeated_blocks, spells
from reddbook.project.review.rules import CHECK_THE_SHEETS, about, if_many, numbers

BLANK_REMEDY = (
    "If a blank means no fish, enter 0 or put 'codes: {count: {\"\": 0}}' under the file (for a dash, write it in the quotes). "
    "If it means not counted, list those times in 'outages'."
)
# A run whose quietest period had more than this has no zeros to leave blank.
_SMALL_COUNT = 10
_FEWEST_DAYS, _FEWEST_REVERSED = 5, 20
_NOT_COUNTED = "If they were not counted, list them in 'outages'."
_TOO_MANY = "Check for a digit too many, or a total or several days' fish in one row."


def doubtful_blanks(rows: pd.DataFrame, outages: pd.DataFrame) -> pd.DataFrame:
    """Among one ladder's counts in one season, the blanks that nothing explains, if no count is zero."""
    counted = rows.dropna(subset="fish")
    if counted.empty or counted["fish"].eq(0).any() or counted["fish"].abs().min() > _SMALL_COUNT:
        return rows.iloc[:0]
    blank = rows[rows["fish"].isna() & rows["working"].ne(0) & rows["note"].isna()]
    blank = blank[blank["time"].between(counted["time"].min(), counted["time"].max())]
    step = count_step(rows["time"])
    for outage in outages.itertuples():
        blank = blank[(blank["time"] + step <= outage.start) | (blank["time"] >= outage.end)]
    return blank if len(blank) > 1 else rows.iloc[:0]


def _own(rows: pd.DataFrame, ladder: Ladder) -> pd.DataFrame:
    return rows[folded(rows["ladder"]) == fold(ladder.name)].sort_values("time", kind="stable")


def _running_totals(rows: pd.DataFrame) -> Iterator[Caution]:
    rows = rows.dropna(subset="fish")
    by_day = [day.to_numpy() for _, day in rows["fish"].groupby(rows["time"].dt.normalize())]
    varied = [day for day in by_day if len(np.unique(day)) >= 3]
    resets_daily = (
        len(varied) >= _FEWEST_DAYS and np.mean([(np.diff(day) >= 0).all() for day in varied]) > 0.8
    )
    resets = resets_daily or screens.is_reset_total(rows["fish"].to_numpy())
    if resets or screens.is_running_total(rows["fish"].to_numpy()):
        message = f"The counts never fall{', except to begin again' if resets else ''}, so they may be running totals."
        yield from about(
            rows, Caution("running-total", message, "If they are, put 'running_total: true' under the file.")
        )


def _spikes(counts: Floats) -> list[int]:
    """A freshet can bring several times the fish of the day before, but seldom a fifth of the run as well."""
    large = screens.spikes(counts, times=4, reach=3, share=0.2)
    return sorted({*large, *screens.spikes(counts, times=7, reach=3, share=0.05)})


def _of_hours(ladder: Ladder, rows: pd.DataFrame) -> Iterator[Caution]:
    """For rows that are each a part of a day."""
    odd = rows.iloc[screens.spikes(rows["fish"].abs().to_numpy(), times=8, reach=48, share=0.03)]
    message = "One row's count is many times all those around it."
    yield from about(odd, Caution("implausible-value", message, _TOO_MANY, f"it is {numbers(odd['fish'])}"))
    if ladder.hours is not None:
        counts = ladder.hours["count"].where(ladder.hours["working"] > 0.9)
        if len(empty := counts.index[screens.empty_hours(counts.to_numpy(), a_day=24, share=0.02)]):
            message = "Hours in the thick of the run have no fish, and are taken as counted."
            detail = f"the first is {empty[0]:%Y-%m-%d %H:%M}"
            own = tuple(rows.loc[rows["time"].dt.floor("h").isin(empty), ROW])
            yield Caution("missing-records", message, _NOT_COUNTED, detail, rows[FILE].iloc[0], own)


def _of_days(ladder: Ladder, rows: pd.DataFrame, *, is_daily: bool) -> Iterator[Caution]:
    days = ladder.days
    counts = ladder.seen.round().where(days["working"] > 0.9).to_numpy()

    def on(positions: list[int], caution: Caution) -> Iterator[Caution]:
        if not positions:
            return
        dates = days.index[positions]
        detail = f"on {dates[0]:%Y-%m-%d}{' and other days' if len(dates) > 1 else ''}"
        caution = replace(caution, detail=f"{detail} the count is {numbers(counts[positions])}")
        own = rows[rows["time"].dt.normalize().isin(dates)]
        yield from about(own, caution) if len(own) else [replace(caution, file=rows[FILE].iloc[0])]

    message = "Days in the thick of the run have no fish, and are taken as counted."
    yield from on(screens.holes(counts, share=0.02), Caution("missing-records", message, _NOT_COUNTED))
    message = "The fish start or stop all at once at the height of the run, and the days beyond are taken as counted."
    remedy = "Add any rows that are missing. If those days were not counted, leave them blank."
    yield from on(screens.cliffs(counts), Caution("missing-records", message, remedy))
    # A day that is added up from many rows cannot owe its total to one slip.
    if not is_daily:
        return
    message = "One day's count is many times those of the days around it."
    yield from on(_spikes(np.abs(counts)), Caution("implausible-value", message, _TOO_MANY))
    message = (
        "The count is the same, or rises by one, for several days running, as if filled down or filled in."
    )
    yield from on(screens.filled_down(counts), Caution("implausible-value", message, CHECK_THE_SHEETS))
    message = "For some days the counts climb steadily and then fall back, so they may be running totals."
    yield from on(screens.added_up(counts), Caution("running-total", message, "Give each day's own count."))
    known = np.flatnonzero(np.abs(counts) > 0)
    hashes = pd.util.hash_array(counts[known])
    repeated = known[repeated_blocks(hashes, hashes)]
    # The ones and twos at the ends of a run repeat by chance.
    if (np.abs(counts[repeated]) > 2).sum() > 1:
        message = "A stretch of days has the very counts of an earlier stretch, and may have been pasted in."
        yield from on(repeated.tolist(), Caution("repeated-records", message, CHECK_THE_SHEETS))


def _minus_ones(rows: pd.DataFrame) -> Iterator[Caution]:
    """One fish may well drop back, but not just one for periods on end."""
    fish, fewest = rows["fish"].to_numpy(), 3 if count_step(rows["time"]) == DAY else 6
    if any(end - first >= fewest for first, end in spells(fish == -1)):
        message = "A count of -1 comes several periods running, and may be a code for 'not counted'."
        remedy = "If it is a code, list it under this file, as in 'missing: {count: -1}'."
        yield from about(rows[fish == -1], Caution("no-data-code", message, remedy))


def _reversed_days(ladder: Ladder, rows: pd.DataFrame) -> Iterator[Caution]:
    counts = ladder.days["count"]
    down, up = -counts[counts < 0].sum(), counts[counts > 0].sum()
    # A total that is negative has its own caution.
    if up >= down > max(TOLERATED * up, _FEWEST_REVERSED):
        message = "Days on which more fish went down than up take many from the total."
        caution = Caution(
            "implausible-value",
            message,
            "Check that the directions are not reversed.",
            f"they take {down:,.0f} from {up:,.0f}",
        )
        yield from about(rows[rows["time"].dt.normalize().isin(counts.index[counts < 0])], caution)


def _of_rules(season: Season) -> Iterator[Caution]:
    fish = season.fish
    undirected = fish[
        fish["fish"].isna().groupby([fish[FILE], fish[ROW]]).transform("all") & fish["note"].isna()
    ]
    undirected = undirected[
        ~(undirected["says_no_fish"] | undirected["says_no_data"]).astype(bool)
    ].drop_duplicates([FILE, ROW])
    # A sheet of several species has a blank wherever the fish was of another.
    is_stacked = any(source.stack for source in season.chapter.params.data.get("fish", []))
    if not (is_stacked or fish.duplicated([FILE, ROW]).any()):
        message = "Many rows have no direction, and are not counted as fish."
        remedy = (
            "Fill it in, or write 'No fish' in a row that has none. "
            "If every blank is a fish going upstream, put 'codes: {direction: {\"\": up}}' under the file."
        )
        caution = Caution("records-left-out", message, remedy)
        yield from if_many(
            undirected, len(undirected), len(undirected) + has_fish(fish).sum(), "rows", caution
        )
    rows = pd.concat([season.counts, fish])
    in_outages, seen = rule_counts(season).fish_in_outages, rows["fish"].abs().sum()
    if in_outages:
        out = season.missed.index[season.missed > 0]
        message = "Many fish were counted at times when the counter is said not to have been working."
        caution = Caution("columns-disagree", message, "Check the outages' dates, and what 'working' holds.")
        during = rows[has_fish(rows) & rows["time"].dt.normalize().isin(out)]
        yield from if_many(during, in_outages, seen, "fish", caution)


def _of_totals(rows: pd.DataFrame) -> Iterator[Caution]:
    """For counts that each cover the days to the next row. A row that is lost makes its neighbor cover twice as many."""
    gaps = rows["time"].dt.normalize().drop_duplicates().diff().dt.days
    after = rows.loc[
        gaps.index[
            (gaps >= 1.8 * gaps.median()) & (gaps >= 7) & (gaps > gaps.shift()) & (gaps > gaps.shift(-1))
        ]
    ]
    message = "Two rows are much further apart than the others, and one count is taken to cover all the time between."
    yield from about(
        after, Caution("missing-records", message, "If a count is missing, add its row with a blank count.")
    )


def _of_effort(rows: pd.DataFrame, settings: WeirSettings) -> Iterator[Caution]:
    """For one ladder's list of fish."""
    is_log = is_hourly_log(rows, settings)
    if marks_empty_hours(rows) and not is_log and settings.unlisted is None:
        message = "Some hours are marked as having no fish, but many have no row, and are taken as watched and empty too."
        remedy = (
            "If those hours were left out by design, put 'part_periods: sampled' under 'settings:'. "
            "Otherwise set 'unlisted:' to no-fish or missed, under 'settings:'."
        )
        yield Caution("missing-records", message, remedy, file=rows[FILE].iloc[0])
    part = rows[rows["timed"] & rows["reviewed"].between(0, 1, inclusive="neither")]
    if part.empty:
        return
    stretches = part["time"].groupby([part["time"].dt.floor("h"), part["stretch"]])
    too_long = part[
        (stretches.transform("max") - stretches.transform("min")) / HOUR >= part["reviewed"] - 1e-3
    ]
    message = "Rows of one hour lie further apart than the time that is said to have been reviewed, so passage may be too high."
    remedy = "If some hours were reviewed for longer, name the column that says so with 'columns: {minutes_working: HEADING}'."
    yield from if_many(
        too_long, len(too_long), len(part), "rows", Caution("columns-disagree", message, remedy)
    )
    if len(rows[["reviewed", "stretch"]].dropna().drop_duplicates()) > 1 and not is_log:
        message = "The time reviewed varies, but hours with no fish have no row, so theirs is taken from the day's other rows."
        remedy = "Add a row that says 'No fish' for each such hour, with the time that was reviewed."
        yield Caution("weak-input", message, remedy, file=rows[FILE].iloc[0])


def _of_series(ladder: Ladder, rows: pd.DataFrame, *, is_daily: bool) -> list[Caution]:
    found = list(_of_days(ladder, rows, is_daily=is_daily)) or list(_reversed_days(ladder, rows))
    return found if found or is_daily else list(_of_hours(ladder, rows))


def of_records(season: Season) -> Iterator[Caution]:
    outages = season.chapter.table("outages", river=season.river)
    for ladder in season.ladders:
        counts, fish = _own(season.counts, ladder), _own(season.fish, ladder)
        if len(counts):
            message = "No count is zero and some are blank. The blanks are taken as not counted, and fish are imputed for them."
            yield from about(doubtful_blanks(counts, outages), Caution("blank-counts", message, BLANK_REMEDY))
            # Either of the first two would make nonsense of the rest.
            found = list(_running_totals(counts)) or list(_minus_ones(counts))
            if season.settings.spreads_counts:
                yield from found or _of_totals(counts)
                continue
            yield from found or _of_series(ladder, counts, is_daily=count_step(counts["time"]) == DAY)
        elif len(fish):
            yield from _of_effort(fish, season.settings)
            yield from _of_series(
                ladder, fish, is_daily=fish["time"].dt.normalize().value_counts().max() <= 2
            )
    yield from _of_rules(season)
