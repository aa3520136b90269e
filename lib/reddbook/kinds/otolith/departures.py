"""A slip in one published data file, repaired before the method sees the rows."""

import numpy as np
import pandas as pd

from reddbook.kinds.otolith.settings import OtolithSettings


def repaired_increments(filed: pd.DataFrame, settings: OtolithSettings) -> pd.DataFrame:
    """`undo-second-cosine` is for radii that were multiplied twice by the cosine of the transect angle.

    It takes one of the two out. Under any other setting the rows come back as they are.
    """
    if settings.increment_radii != "undo-second-cosine":
        return filed
    secant = 1 / np.cos(np.radians(filed["angle"].fillna(0)))
    return filed.assign(radius=filed["radius"] * secant)
