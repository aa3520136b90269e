"""A station's other seasons on one season's calendar, which tell how much of the run its gaps may hide."""

from collections import defaultdict
from contextlib import suppress

import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.account import TOLERATED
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
                columns[year, ladder.name] = (ladder.seen / working).set_axis(_month_days(working.index))
    return pd.DataFrame(columns)


def _of_other_years(season: Season) -> pd.DataFrame:
    chapter = season.chapter
    # These are asked for every time, so that a job is run again when another season changes.
    records = [station_rows(chapter, name, season.river, season.run) for name in RECORDS]
    chapter.table("outages", river=season.river)
    key = ("whole days", chapter.species, fold(season.river or ""), fold(season.run or ""))
    fish = chapter.inputs.kept(key, lambda: _whole_days(season, records))
    return fish.iloc[:, [at for at, (year, _) in enumerate(fish) if year != season.year]]


def other_seasons(season: Season) -> list[pd.DataFrame]:
    """For each ladder, a row for each other year and a column for each day of this season's year."""
    fish, settings = _of_other_years(season), season.settings
    calendar, found = settings.calendar(season.year), []
    years = [
        year
        for year in dict.fromkeys(year for year, _ in fish)
        if year in settings.curve_years or not settings.curve_years
    ]
    for ladder in season.ladders:
        own = {}
        for year in years:
            names = {at: fold(name) for at, (its_year, name) in enumerate(fish) if its_year == year}
            alike = [at for at in names if names[at] == fold(ladder.name)]
            # A station's only ladder stands for the whole of it, whatever it was called in other years.
            alike = alike or (list(names) if len(season.ladders) == 1 else [])
            own[year] = fish.iloc[:, alike].sum(axis=1, skipna=False, min_count=1)
        found.append(pd.DataFrame(own, dtype=float).reindex(_month_days(calendar)).set_axis(calendar).T)
    return found


def absent_ladders(season: Season) -> dict[str, float]:
    """Those that most earlier seasons had beside this season's own, with their share of the fish if it matters."""
    ours, shares = {fold(ladder.name) for ladder in season.ladders}, defaultdict(list)
    years: dict[int, dict[str, float]] = defaultdict(dict)
    for (year, name), fish in _of_other_years(season).items():
        if year < season.year:
            years[year][name] = max(fish.sum(), 0)
    for totals in (each for each in years.values() if ours < set(map(fold, each)) and any(each.values())):
        for name in (name for name in totals if fold(name) not in ours):
            shares[name].append(totals[name] / sum(totals.values()))
    usual = {name: sum(own) / len(own) for name, own in shares.items() if 2 * len(own) > len(years)}
    return {name: share for name, share in usual.items() if share > TOLERATED}
