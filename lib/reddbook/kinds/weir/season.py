"""One station's season: what each ladder counted, and for how much of each hour and day it was working."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.text import fold
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.project import Chapter

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_OFF_SEASON = 60 * DAY
Stock = tuple[str | None, str | None]  # river and run
Span = tuple[pd.Timestamp, pd.Timestamp]  # the second is just past the end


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
    """`counts` and `fish` are the rows it was made from."""

    chapter: Chapter
    river: str | None
    run: str | None
    year: int
    ladders: list[Ladder]
    counts: pd.DataFrame
    fish: pd.DataFrame

    @property
    def settings(self) -> WeirSettings:
        return self.chapter.settings(WeirSettings)

    @property
    def dates(self) -> pd.DatetimeIndex:
        return self.ladders[0].days.index


def place(chapter: Chapter, river: str | None) -> str:
    """The river as it seeds random draws: the same however a caller spells it."""
    return fold(river or chapter.river or "")


def season_rows(
    chapter: Chapter, name: str, river: str | None, run: str | None, year: int, located: bool = False
) -> pd.DataFrame:
    """An input's rows in one season. It asks only for that season's months, so the others stay cached."""
    settings = chapter.settings(WeirSettings)
    periods: list[dict[str, int]] = [{"year": year}]
    if settings.first_day != "01-01" and chapter.has(name):
        months = pd.period_range(settings.opening(year), settings.opening(year + 1) - DAY, freq="M")
        periods = [{"year": month.year, "month": month.month} for month in months]
    frames = [chapter.table(name, located, river=river, run=run, **period) for period in periods]
    rows = pd.concat(frames, ignore_index=True)
    return rows[settings.season_of(rows["time"]) == year]


def off_season_problems(chapter: Chapter, times: pd.Series, outages: pd.DataFrame) -> list[Problem]:
    """Months without a row of counts are more likely the time between two runs than an outage to fill."""
    if chapter.settings(WeirSettings).unlisted:
        return []
    days = times.dt.normalize().drop_duplicates().sort_values()
    remedy = (
        "If these are two seasons, set 'season_start:' to a day between them; if the counter was out, "
        "list the outage; or correct the date."
    )
    return [
        chapter.problem(
            f"One season has no counts between {last:%Y-%m-%d} and {again:%Y-%m-%d}.", remedy, "settings"
        )
        for last, again in pairwise(days)
        if again - last > _OFF_SEASON
        and not ((outages["start"] < again) & (outages["end"] > last + _OFF_SEASON)).any()
    ]


def counted_seasons(
    chapter: Chapter, river: str | None = None, run: str | None = None
) -> dict[Stock, list[int]]:
    """The seasons with counts or lists of fish, for each river and run."""
    settings = chapter.settings(WeirSettings)
    years: dict[Stock, set[int]] = {}
    for name in ("counts", "fish"):
        rows = chapter.table(name, river=river, run=run)
        rows = rows[_is_record(rows)] if name == "counts" else rows
        rows = rows[["river", "run"]].assign(year=settings.season_of(rows["time"])).drop_duplicates()
        for row in rows.itertuples():
            stock = (
                chapter.river if pd.isna(row.river) else row.river,
                chapter.run if pd.isna(row.run) else row.run,
            )
            years.setdefault(stock, set()).add(int(row.year))
    return {stock: sorted(found) for stock, found in years.items()}


def _is_record(counts: pd.DataFrame) -> pd.Series:
    """A sheet may be ruled with dates in advance; such rows do not lengthen the season."""
    return counts["fish"].notna() | counts["working"].notna()


def folded(names: pd.Series) -> pd.Series:
    return names.map({name: fold(name) for name in names.dropna().unique()}).astype("str").fillna("")


def of_species(rows: pd.DataFrame, settings: WeirSettings) -> pd.DataFrame:
    """Other species' rows stay, with no fish, because they show that the counter was working."""
    if not settings.species:
        return rows
    ours = folded(rows["species"]).isin([fold(name) for name in settings.species])
    return rows.assign(fish=rows["fish"].where(ours | rows["fish"].isna(), 0.0))


def count_step(times: pd.Series) -> pd.Timedelta:
    """A day, or the usual time between one ladder's counts."""
    distinct = times.drop_duplicates().sort_values()
    return DAY if distinct.dt.normalize().is_unique else min(distinct.diff().mode()[0], DAY - HOUR)


def _span(counts: pd.DataFrame, fish: pd.DataFrame, outages: pd.DataFrame, bounds: Span) -> Span:
    """From the first record to the last, and on through any outage that touches either."""
    edges = [fish["time"].min().floor("D"), fish["time"].max().floor("D") + DAY] if len(fish) else []
    for _, rows in counts.groupby(folded(counts["ladder"])):
        step, times = count_step(rows["time"]), rows.loc[_is_record(rows), "time"]
        edges += [times.min().floor(step), times.max().floor(step) + step] if len(times) else []
    first, end = min(edges), max(edges)
    for outage in outages.sort_values("start").itertuples():
        end = max(end, outage.end) if outage.start <= end else end
    for outage in outages.sort_values("end", ascending=False).itertuples():
        first = min(first, outage.start) if outage.end >= first else first
    return max(first, bounds[0]), min(end, bounds[1])


def _share_within(slots: pd.DatetimeIndex, step: pd.Timedelta, spans: list[Span]) -> np.ndarray:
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
    # A few fish with no time of day are put at midnight; more than that and the hours cannot be trusted.
    timed = (
        rows["timed"].any() and rows.loc[rows["timed"], "fish"].abs().sum() >= 0.95 * rows["fish"].abs().sum()
    )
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


def find_season(
    chapter: Chapter, river: str | None, run: str | None, year: int, located: bool = False
) -> Season | None:
    """`located` keeps the rows' files and numbers, which only the checks need."""
    settings = chapter.settings(WeirSettings)
    counts, fish = (
        of_species(season_rows(chapter, name, river, run, year, located), settings)
        for name in ("counts", "fish")
    )
    if fish.empty and not _is_record(counts).any():
        return None
    outages = chapter.table("outages", river=river)
    if problems := off_season_problems(chapter, counts["time"], outages):
        raise InputError(*problems)
    span = _span(counts, fish, outages, (settings.opening(year), settings.opening(year + 1)))
    ladders = []
    for rows, tally in ((counts, _from_counts), (fish, _from_fish)):
        keys = folded(rows["ladder"])
        # In a list of fish, a row that names no ladder is a note on all of them.
        for key in [key for key in keys.unique() if key] or keys.unique():
            own = rows[keys.isin([key, ""])]
            name = own["ladder"].dropna().iloc[0] if key else ""
            stops = outages[folded(outages["ladder"]).isin([key, ""])]
            ladders.append(_ladder(name, *tally(own, span, settings), span, stops))
    return Season(
        chapter, river, run, year, sorted(ladders, key=lambda ladder: fold(ladder.name)), counts, fish
    )


def load_season(chapter: Chapter, river: str | None, run: str | None, year: int) -> Season:
    """The season that begins in `year`."""
    season = find_season(chapter, river, run, year, located=True)
    if season is None:
        years = sorted({y for found in counted_seasons(chapter, river, run).values() for y in found})
        remedy = f"The seasons with counts are: {', '.join(map(str, years)) or 'none'}."
        raise InputError(
            chapter.problem(f"There are no counts for the season that begins in {year}.", remedy)
        )
    return season
