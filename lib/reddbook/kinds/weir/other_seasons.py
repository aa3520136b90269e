"""A station's other seasons on one season's calendar, which tell how much of the run its gaps may hide."""

from contextlib import suppress

import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.text import fold
from reddbook.kinds.weir.records import RECORDS, station_rows
from reddbook.kinds.weir.season import Season, season_from

_LEAST_WORKING = 0.5


def _month_days(dates: pd.DatetimeIndex) -> pd.Index:
    return dates.month * 100 + dates.day


def _whole_days(season: Season, records: list[pd.DataFrame]) -> pd.DataFrame:
    """A column for each year and ladder, which is blank on the days that were mostly not counted."""
    years, columns = [season.settings.season_of(rows["time"]) for rows in records], {}
    for year in sorted(set(pd.concat(years))):
        own = [rows[of_rows == year] for rows, of_rows in zip(records, years, strict=True)]
        # The checks name a season that cannot be laid out.
        with suppress(InputError):
            other = season_from(season.chapter, season.river, season.run, year, own)
            for ladder in other.ladders if other else ():
                working = ladder.days["working"].where(ladder.days["working"] >= _LEAST_WORKING)
                columns[year, fold(ladder.name)] = (ladder.seen / working).set_axis(
                    _month_days(working.index)
                )
    return pd.DataFrame(columns)


def other_seasons(season: Season) -> list[pd.DataFrame]:
    """For each ladder, a row for each other year and a column for each day of this season's year."""
    chapter, settings = season.chapter, season.settings
    # These are asked for every time, so that a job is run again when another season changes.
    records = [station_rows(chapter, name, season.river, season.run) for name in RECORDS]
    chapter.table("outages", river=season.river)
    key = ("whole days", chapter.species, fold(season.river or ""), fold(season.run or ""))
    fish = chapter.inputs.kept(key, lambda: _whole_days(season, records))
    calendar, found = settings.calendar(season.year), []
    years = [year for year in dict.fromkeys(year for year, _ in fish) if year != season.year]
    years = [year for year in years if year in settings.curve_years or not settings.curve_years]
    for ladder in season.ladders:
        # A station's only ladder stands for the whole of it, whatever it was called in other years.
        is_alone, own = len(season.ladders) == 1, {}
        for year in years:
            alike = [
                at
                for at, key in enumerate(fish)
                if key[0] == year and (is_alone or key[1] == fold(ladder.name))
            ]
            own[year] = fish.iloc[:, alike].sum(axis=1, skipna=False, min_count=1)
        found.append(pd.DataFrame(own, dtype=float).reindex(_month_days(calendar)).set_axis(calendar).T)
    return found
