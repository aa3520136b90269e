"""One station's season: what each ladder counted, and for how much of each hour and day it was working."""

from dataclasses import dataclass

import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.text import fold
from reddbook.kinds.weir.ladders import Ladder, Span, laid_out
from reddbook.kinds.weir.listed_periods import Listed, from_counts, from_fish, is_hourly_log
from reddbook.kinds.weir.records import RECORDS, counted_seasons, off_season_problems, season_rows, years_of
from reddbook.kinds.weir.rows import folded, is_record
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species import of_species
from reddbook.project import Chapter, Stock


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

    @property
    def is_sampled(self) -> bool:
        return any(ladder.watched is not None for ladder in self.ladders)


def _span(listed: list[Listed], outages: pd.DataFrame, bounds: Span) -> Span:
    """From the first record to the last, and on through any outage that touches either."""
    records = pd.concat(each.periods.loc[each.periods["is_record"], "end"] for each in listed)
    first, end = records.index.min(), records.max()
    times = sorted(zip(outages["start"], outages["end"], strict=True))
    for out, back in times:
        end = max(end, back) if out <= end else end
    for out, back in sorted(times, key=lambda pair: pair[1], reverse=True):
        first = min(first, out) if back >= first else first
    return max(first, bounds[0]), min(end, bounds[1])


def _ladders(
    counts: pd.DataFrame, fish: pd.DataFrame, outages: pd.DataFrame, year: int, settings: WeirSettings
) -> list[Ladder]:
    listed = []
    for rows, tally in ((counts, from_counts), (fish, from_fish)):
        keys = folded(rows["ladder"])
        # In a list of fish, a row that names no ladder is a note on all of them.
        for key in [key for key in keys.unique() if key] or keys.unique():
            own = rows[keys.isin([key, ""])]
            listed.append((own["ladder"].dropna().iloc[0] if key else "", tally(own, settings)))
    span = _span([own for _, own in listed], outages, (settings.opening(year), settings.opening(year + 1)))
    out_at = folded(outages["ladder"])
    return [
        laid_out(name, own, span, outages[out_at.isin([fold(name), ""])], settings.shift_hours)
        for name, own in sorted(listed, key=lambda pair: fold(pair[0]))
    ]


def _comments(counts: pd.DataFrame, fish: pd.DataFrame, settings: WeirSettings) -> pd.DataFrame:
    """In a list with a row for every hour, "No data" is a record of that hour, and needs no second look."""
    is_taken = fish["says_no_data"].astype(bool) & fish["timed"]
    fish = fish[~is_taken] if is_taken.any() and is_hourly_log(fish, settings) else fish
    noted = [rows[rows["note"].notna()] for rows in (counts, fish)]
    return pd.concat([rows for rows in noted if len(rows)] or noted[:1], ignore_index=True)


def season_from(
    chapter: Chapter, river: str | None, run: str | None, year: int, records: list[pd.DataFrame]
) -> Season | None:
    """`records` are the season's rows of counts and of fish."""
    settings = chapter.settings(WeirSettings)
    counts, fish = (of_species(chapter, rows) for rows in records)
    if fish.empty and not is_record(counts).any():
        return None
    outages = chapter.table("outages", river=river)
    if problems := list(off_season_problems(chapter, counts["time"], outages)):
        raise InputError(*problems)
    return Season(
        chapter=chapter,
        river=river,
        run=run,
        year=year,
        ladders=_ladders(counts, fish, outages, year, settings),
        counts=counts,
        fish=fish,
        comments=_comments(records[0], records[1], settings),
    )


def find_season(
    chapter: Chapter, river: str | None, run: str | None, year: int, located: bool = False
) -> Season | None:
    """`located` keeps the rows' files and numbers, for the tables that cite them."""
    records = [season_rows(chapter, name, river, run, year, located=located) for name in RECORDS]
    return season_from(chapter, river, run, year, records)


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
