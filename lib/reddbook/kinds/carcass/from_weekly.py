"""A survey from weekly totals."""

import numpy as np
import pandas as pd

from reddbook.kinds.carcass.survey import Findings, Survey, as_carcasses, undated
from reddbook.methods.histories import CHOPPED, SEEN, Histories


def survey_from_weekly(counts: pd.DataFrame, recoveries: pd.DataFrame) -> Survey:
    """The totals fix every history, given that a recovered carcass is chopped and so is recovered once."""
    weeks = counts.set_index("survey_week").sort_index()
    matrix = recoveries.pivot(index="tag_week", columns="recovery_week", values="recovered_count")
    matrix = matrix.reindex(index=weeks.index, columns=weeks.index).fillna(0).to_numpy(dtype=float)
    tagged, recovered = np.nonzero(matrix)
    single = np.eye(len(weeks), dtype=np.int8)
    histories = Histories.of(
        np.vstack([SEEN * single[tagged] + CHOPPED * single[recovered], SEEN * single]),
        weeks["captured_count"] - weeks["tagged_count"],
        count=np.append(matrix[tagged, recovered], weeks["tagged_count"] - matrix.sum(axis=1)),
        intervals=np.diff(weeks.index),
    )
    carcasses = pd.DataFrame({"period": weeks.index, "count": weeks["captured_count"]})
    periods = undated(weeks.index).assign(calendar_week=weeks["calendar_week"])
    return Survey(histories, periods, as_carcasses(carcasses), Findings())
