"""Coded-wire-tagged fish, whose age is known, with the factors that expand them for sampling."""

import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.ages.populations import Season
from reddbook.project import Chapter


def load_tags(chapter: Chapter, season: Season, *, located: bool = False) -> pd.DataFrame:
    """The season's `cwt_recoveries`, each with its `factor`.

    A tag whose stratum does not settle its factor takes the season's smallest; `largest` is then the other
    extreme, and `matched` is False.
    """
    where = season._asdict()
    tags = chapter.table("cwt_recoveries", located=located, **where)
    tags = tags[tags["fish_count"] > 0]
    rows = chapter.table("expansion_factors", **where)
    factors = dict(zip(rows["stratum"].fillna("").map(fold), rows["expansion_factor"].fillna(1), strict=True))
    own = tags["stratum"].fillna("").map(fold).map(factors).astype(float)
    smallest, largest = min(factors.values(), default=1.0), max(factors.values(), default=1.0)
    return tags.assign(factor=own.fillna(smallest), largest=own.fillna(largest), matched=own.notna())
