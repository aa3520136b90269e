"""One station's season: what each ladder counted, and for how much of each hour and day it was working."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.text import fold
from reddbook.kinds.weir.records import RECORDS, counted_seasons, off_season_problems, season_rows, years_of
from reddbook.kinds.weir.rows import DAY, HOUR, count_step, folded, is_record
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species import of_species
from reddbook.methods.arrays import Floats
from reddbook.project import Chapter, Stock

Span = tuple[pd.Timestamp, pd.Timestamp]  # the second is just past the end
# With fewer of its fish timed than this, a list's hours cannot be trusted. The others are put at midnight.
_LEAST_TIMED = 0.95


@dataclass(frozen=True)
class Ladder:
    """`days` and `hours` have the net `count`, and the shares of each that were `working` and `missed`.

    The shares add to less than one only before the season's first record or after its last.
    `hours` is None where the records are daily. `causes` are the outage table's, by day.
    """

    name: str
    days: pd.DataFrame
    hours: pd.DataFrame | None
    causes: pd.Series


@dataclass(frozen=True)
class Season:
    """`counts` and `fish` are the rows it was made from. `comments` are the rows, of any species, with a `note`."""

    chapter: Chapter
    river: str | None
    run: str | None
    year: int
    ladders: list[Ladder]
    counts: pd.DataFrame
    fish: pd.DataFrame
    comments: pd.DataFrame

    @property
    def stock(self) -> Stock:
        return Stock(self.river, self.run, self.chapter.species)

    @property
    def settings(self) -> WeirSettings:
        return self.chapter.settings(WeirSettings)

    @property
    def dates(self) -> pd.DatetimeIndex:
        return self.ladders[0].days.index

    @property
    def missed(self) -> pd.Series:
        """The share of each day that was not counted, as the mean of the ladders."""
        return sum(ladder.days["missed"] for ladder in self.ladders) / len(self.ladders)


def _span(counts: pd.DataFrame, fish: pd.DataFrame, outages: pd.DataFrame, bounds: Span) -> Span:
    """From the first record to the last, and on through any outage that touches either."""
    edges = [fish["time"].min().floor("D"), fish["time"].max().floor("D") + DAY] if len(fish) else []
    for _, rows in counts.groupby(folded(counts["ladder"])):
        step, times = count_step(rows["time"]), rows.loc[is_record(rows), "time"]
        edges += [times.min().floor(step), times.max().floor(step) + step] if len(times) else []
    first, end = min(edges), max(edges)
    for outage in outages.sort_values("start").itertuples():
        end = max(end, outage.end) if outage.start <= end else end
    for outage in outages.sort_values("end", ascending=False).itertuples():
        first = min(first, outage.start) if outage.end >= first else first
    return max(first, bounds[0]), min(end, bounds[1])


def _share_within(slots: pd.DatetimeIndex, step: pd.Timedelta, spans: list[Span]) -> Floats:
    """How much of each slot lies in the spans, which do not overlap."""
    if not spans:
        return np.zeros(len(slots))
    ends = np.array([[(edge - slots[0]) / step for edge in span] for span in sorted(spans)])
    lengths = ends[:, 1] - ends[:, 0]
    elapsed = np.column_stack([lengths.cumsum() - lengths, lengths.cumsum()])
    return np.diff(np.interp(np.arange(len(slots) + 1), ends.ravel(), elapsed.ravel())).round(9)


def _slots(span: Span, step: pd.Timedelta) -> pd.DatetimeIndex:
    return pd.date_range(span[0].floor("D"), span[1].ceil("D"), freq=step, inclusive="left", unit="s")


def _from_counts(rows: pd.DataFrame, span: Span, settings: WeirSettings) -> tuple[pd.DataFrame, pd.Timedelta]:
    step = count_step(rows["time"])
    rows = rows.assign(working=rows["working"].fillna(1).where(rows["fish"].notna(), 0))
    listed = rows.groupby(rows["time"].dt.floor(step)).agg(count=("fish", "sum"), working=("working", "max"))
    unlisted = {"count": 0.0, "working": float(settings.unlisted == "no-fish")}
    return listed.reindex(_slots(span, step)).fillna(unlisted), step


def _from_fish(rows: pd.DataFrame, span: Span, settings: WeirSettings) -> tuple[pd.DataFrame, pd.Timedelta]:
    fish = rows["fish"].abs()
    timed = rows["timed"].any() and fish[rows["timed"]].sum() >= _LEAST_TIMED * fish.sum()
    step = HOUR if timed else DAY
    slots = _slots(span, step)
    count = rows["fish"].groupby(rows["time"].dt.floor(step)).sum().reindex(slots, fill_value=0.0)
    listed = slots.normalize().isin(rows["time"].dt.normalize()) | (settings.unlisted != "missed")
    return pd.DataFrame({"count": count, "working": listed.astype(float)}), step


def _ladder(name: str, slots: pd.DataFrame, step: pd.Timedelta, span: Span, outages: pd.DataFrame) -> Ladder:
    inside = _share_within(slots.index, step, [span])
    out = _share_within(slots.index, step, list(zip(outages["start"], outages["end"], strict=True)))
    working = np.minimum(slots["working"], np.maximum(inside - out, 0))
    slots = slots.assign(working=working, missed=inside - working)
    totals = {"count": "sum", "working": "mean", "missed": "mean"}
    days = slots.resample("D").agg(totals)
    causes = pd.Series(None, days.index, dtype="str")
    for outage in outages.dropna(subset="cause").itertuples():
        causes[(days.index + DAY > outage.start) & (days.index < outage.end)] = outage.cause
    return Ladder(name, days, slots.resample("h").agg(totals) if step <= HOUR else None, causes)


def _ladders(
    counts: pd.DataFrame, fish: pd.DataFrame, outages: pd.DataFrame, span: Span, settings: WeirSettings
) -> list[Ladder]:
    ladders = []
    for rows, tally in ((counts, _from_counts), (fish, _from_fish)):
        keys = folded(rows["ladder"])
        # In a list of fish, a row that names no ladder is a note on all of them.
        for key in [key for key in keys.unique() if key] or keys.unique():
            own = rows[keys.isin([key, ""])]
            name = own["ladder"].dropna().iloc[0] if key else ""
            slots, step = tally(own, span, settings)
            ladders.append(
                _ladder(name, slots, step, span, outages[folded(outages["ladder"]).isin([key, ""])])
            )
    return sorted(ladders, key=lambda ladder: fold(ladder.name))


def find_season(
    chapter: Chapter, river: str | None, run: str | None, year: int, located: bool = False
) -> Season | None:
    """`located` keeps the rows' files and numbers, for the tables that cite them."""
    settings = chapter.settings(WeirSettings)
    records = [season_rows(chapter, name, river, run, year, located=located) for name in RECORDS]
    counts, fish = (of_species(chapter, rows) for rows in records)
    if fish.empty and not is_record(counts).any():
        return None
    outages = chapter.table("outages", river=river)
    if problems := list(off_season_problems(chapter, counts["time"], outages)):
        raise InputError(*problems)
    span = _span(counts, fish, outages, (settings.opening(year), settings.opening(year + 1)))
    return Season(
        chapter=chapter,
        river=river,
        run=run,
        year=year,
        ladders=_ladders(counts, fish, outages, span, settings),
        counts=counts,
        fish=fish,
        comments=pd.concat(records, ignore_index=True).dropna(subset="note"),
    )


def load_season(chapter: Chapter, river: str | None, run: str | None, year: int) -> Season:
    """The season that begins in `year`."""
    season = find_season(chapter, river, run, year, located=True)
    if season is None:
        years = years_of(counted_seasons(chapter, river, run))
        counts = f"counts of {chapter.species}" if chapter.species else "counts"
        message = f"There are no {counts} for the season that begins in {year}."
        remedy = f"The seasons with counts are: {', '.join(map(str, years)) or 'none'}."
        raise InputError(chapter.problem(message, remedy))
    return season
