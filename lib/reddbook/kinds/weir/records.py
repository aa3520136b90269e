"""A chapter's seasons, and the rows of each."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.text import fold
from reddbook.kinds.weir.rows import DAY, is_record
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species import is_counted, of_species
from reddbook.project import Chapter, Seasons
from reddbook.project.stock import each_season, list_seasons

# The inputs that hold the station's own records.
RECORDS = ("counts", "fish")
_OFF_SEASON = 60 * DAY


def river_key(chapter: Chapter, river: str | None) -> str:
    """The river as it seeds random draws: the same however a caller spells it."""
    return fold(river or chapter.river or "")


def _recorded_run(chapter: Chapter, run: str | None) -> str | None:
    """Where `runs:` divides a season by date, the same records serve every run."""
    return None if chapter.settings(WeirSettings).runs else run


def station_rows(chapter: Chapter, name: str, river: str | None, run: str | None) -> pd.DataFrame:
    """An input's rows in every season."""
    return chapter.table(name, river=river, run=_recorded_run(chapter, run))


def season_rows(
    chapter: Chapter, name: str, river: str | None, run: str | None, year: int, *, located: bool = False
) -> pd.DataFrame:
    """An input's rows in one season. It asks only for that season's months, so the others stay cached."""
    settings, run = chapter.settings(WeirSettings), _recorded_run(chapter, run)
    periods: list[dict[str, int]] = [{"year": year}]
    if settings.first_day != "01-01" and chapter.has(name):
        months = pd.period_range(settings.opening(year), settings.opening(year + 1) - DAY, freq="M")
        periods = [{"year": month.year, "month": month.month} for month in months]
    frames = [chapter.table(name, located=located, river=river, run=run, **period) for period in periods]
    rows = pd.concat(frames, ignore_index=True)
    return rows[settings.season_of(rows["time"]) == year]


def by_season(chapter: Chapter, rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The rows of each river, run and season in turn, with the season as their `year`."""
    rows = rows.assign(year=chapter.settings(WeirSettings).season_of(rows["time"]))
    for _, season in rows.groupby(["river", "run", "year"], dropna=False, sort=False):
        yield season


def seasons_of(chapter: Chapter, *tables: pd.DataFrame) -> Seasons:
    """Like `Chapter.seasons_in`, but a season that is divided by date holds all its runs, and so is of none."""
    seasons = each_season(chapter.seasons_in(*tables))
    return list_seasons(
        (replace(stock, run=_recorded_run(chapter, stock.run)), year) for stock, year in seasons
    )


def _counted_in(chapter: Chapter, rows: pd.DataFrame) -> pd.DataFrame:
    """The first row of each season in which the chapter's species was counted."""
    if rows.empty or (chapter.species and chapter.species not in chapter.inputs.species):
        return rows.iloc[:0]
    settings = chapter.settings(WeirSettings)
    rows = rows.assign(year=settings.season_of(rows["time"]))
    season = rows.groupby(["river", "run", "year"], dropna=False, sort=False).ngroup()
    is_named = rows["species"].notna()
    # Whose a blank species is depends on the names in its season. All other rows are judged at once.
    is_plain = is_named | ~is_named.groupby(season).transform("any")
    counted = set()
    for alike in (rows[is_named], rows[is_plain & ~is_named]):
        ours = alike if settings.species or alike.empty else alike[is_counted(chapter, alike)]
        counted |= set(season[ours.index[is_record(ours)]])
    undecided = season.isin(set(season[~is_plain]) - counted)
    for number, own in rows[undecided].groupby(season):
        if is_record(of_species(chapter, own)).any():
            counted.add(number)
    return rows[season.isin(counted) & ~season.duplicated()]


def _counted_rows(chapter: Chapter, river: str | None, run: str | None) -> Iterator[pd.DataFrame]:
    for name in RECORDS:
        yield _counted_in(chapter, station_rows(chapter, name, river, run))


def counted_seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The seasons with counts or lists of fish."""
    return seasons_of(chapter, *_counted_rows(chapter, river, run))


def all_seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The counted seasons, and those known only by their totals."""
    totals = chapter.table("season_counts", river=river, run=run)
    return seasons_of(chapter, *_counted_rows(chapter, river, run), totals)


def years_of(seasons: Seasons) -> list[int]:
    return sorted({year for _, year in each_season(seasons)})


def off_season_problems(chapter: Chapter, times: pd.Series, outages: pd.DataFrame) -> Iterator[Problem]:
    """Months without a row of counts are more likely the time between two runs than an outage to fill."""
    if chapter.settings(WeirSettings).unlisted in ("missed", "no-fish"):
        return
    remedy = (
        "If these are two seasons, set 'season_start:' to a day between them; if the counter was out, "
        "list the outage; or correct the date."
    )
    days = times.dt.normalize().drop_duplicates().sort_values()
    resumes = days.diff() > _OFF_SEASON
    for last, again in zip(days.shift()[resumes], days[resumes], strict=True):
        if not ((outages["start"] < again) & (outages["end"] > last + _OFF_SEASON)).any():
            message = f"One season has no counts between {last:%Y-%m-%d} and {again:%Y-%m-%d}."
            yield chapter.problem(message, remedy, "settings")
