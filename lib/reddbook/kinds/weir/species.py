"""Which of a station's fish a chapter counts.

`Chapter.table` gives `counts` and `fish` with the rows of every species, because another species' row shows
that the counter was working. The functions here take one season's rows of one of those two inputs.
"""

import pandas as pd

from reddbook.inputs.species import label_key, species_key
from reddbook.kinds.weir.rows import CLASSES, folded, has_fish, is_record
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.project import Chapter


def is_counted(chapter: Chapter, rows: pd.DataFrame) -> pd.Series:
    """Whether each row is of the chapter's species, or of those that its settings add together."""
    names = rows["species"]
    if pooled := chapter.settings(WeirSettings).species:
        return names.map(label_key, na_action="ignore").isin([label_key(name) for name in pooled])
    if chapter.species is None:
        return pd.Series(data=True, index=rows.index)
    keys, ours = names.map(species_key, na_action="ignore"), species_key(chapter.species)
    return (keys == ours) | (names.isna() & _blank_is_ours(chapter, rows, set(keys.dropna()) - {""}, ours))


def _blank_is_ours(chapter: Chapter, rows: pd.DataFrame, named: set[str], ours: str) -> pd.Series | bool:
    """`named` and `ours` are species keys."""
    if not chapter.inputs.own.species:
        return len(chapter.inputs.species) == 1 and named <= {ours}
    is_blank = rows["species"].isna()
    in_blank_sheet = is_blank.groupby(rows["sheet"]).transform("all")
    # Where most fish have no name, those that have one are the strays.
    mostly_blank = is_blank[has_fish(rows) & ~in_blank_sheet].mean() > 0.5
    return in_blank_sheet | (ours not in named if mostly_blank else named <= {ours})


def _telling(rows: pd.DataFrame, counted: pd.Series) -> pd.DataFrame:
    """The counted rows, and those of other species that tell more about when the counter was working."""
    # Where each species has sheets of its own, a day that is absent from one was not recorded for it.
    # A list's notes are about the station, whichever sheet they are in.
    if not set(rows.loc[counted, "sheet"]) & set(rows.loc[~counted, "sheet"]):
        return rows[counted | (rows["fish"].isna() & ("working" not in rows))]
    if "working" not in rows:
        return rows
    # A species' own row decides its period: a blank count is a gap, whatever else was counted then.
    is_decided = counted.groupby([folded(rows["ladder"]), rows["time"]]).transform("any")
    # Hourly counts of one species say nothing of the daily counts of another, nor the reverse.
    is_hourly = rows["timed"].groupby(folded(rows["species"])).transform("any")
    return rows[counted | (~is_decided & (is_hourly == rows.loc[counted, "timed"].any()))]


def of_species(chapter: Chapter, rows: pd.DataFrame) -> pd.DataFrame:
    """With no fish in the rows of other species. Empty where the species itself has no record."""
    # Another chapter may ask for a species that this one does not cover.
    if chapter.species and chapter.species not in chapter.inputs.species:
        return rows.iloc[:0]
    counted = is_counted(chapter, rows)
    if counted.all():
        return rows
    classes = {name: rows[name].where(counted) for name in CLASSES}
    rows = rows.assign(fish=rows["fish"].where(counted | rows["fish"].isna(), 0.0), **classes)
    if not (counted & is_record(rows)).any():
        # Labels that are added together were looked for, so a season without them had none.
        return rows if chapter.settings(WeirSettings).species else rows.iloc[:0]
    return _telling(rows, counted)
