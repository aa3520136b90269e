"""Tables with a row a year: values that the other years make implausible."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.methods import screens
from reddbook.project.review.rules import CHECK_THE_SHEETS, about, numbers

_LONGEST_RISE = 12


def implausible_years(
    rows: pd.DataFrame, column: str, by: list[str], what: str, unsurveyed: str = "leave the cell blank"
) -> Iterator[Caution]:
    """Each group of the columns `by` is one series. `unsurveyed` is what to do about such a year."""
    for _, series in rows.sort_values("year").groupby(by, dropna=False):
        values = series[column].to_numpy(dtype=float, na_value=np.nan)
        for at in screens.out_of_scale(values):
            message = (
                f"A year's {what} is far out of scale with the years on each side, and with all the others."
            )
            remedy = "Check it for a digit too many or too few, and for its unit."
            detail = f"it is {numbers([values[at]])}, where the median is {np.nanmedian(values):,.0f}"
            yield from about(series.iloc[[at]], Caution("implausible-value", message, remedy, detail))
        message = f"A year's {what} is zero between years with many fish, and may mean 'not surveyed'."
        caution = Caution("missing-records", message, f"If it does, {unsurveyed}.")
        yield from about(series.iloc[screens.zero_years(values)], caution)
        caution = Caution(
            "implausible-value",
            f"The {what} is the same for years running, as if filled down.",
            CHECK_THE_SHEETS,
        )
        yield from about(series.iloc[screens.filled_down(values)], caution)
        if len(values) >= _LONGEST_RISE and (np.diff(values) > 0).all():
            message = f"The {what} rises every year, so it may be a running total."
            yield from about(series, Caution("running-total", message, "Give each year's own."))


def oversized_errors(rows: pd.DataFrame, value: str) -> Iterator[Caution]:
    message = "A standard error is larger than its estimate."
    remedy = "Check that the column holds standard errors, not variances."
    yield from about(
        rows[rows["standard_error"] > rows[value]], Caution("implausible-value", message, remedy)
    )
