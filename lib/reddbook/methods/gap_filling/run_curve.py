"""The usual shape of the run, with the timings and widths that another season might have."""

from dataclasses import dataclass

import numpy as np

from reddbook.methods.arrays import Floats

_SHIFTS = np.linspace(-3, 3, 11)
_WIDTHS, _WIDTH_WEIGHTS = np.array([0.75, 1, 1.33]), np.array([0.5, 1, 0.5])
# Stray fish come on any day, at this share of the peak.
_FLOOR = 0.001
_LEAST_SD_OF_LOG_TOTAL = 0.3


@dataclass(frozen=True)
class RunCurve:
    """`shares` of the run, with a row a day and a column for each candidate, whose weights are `prior`.

    `log_total` and `log_total_variance` predict the logarithm of a new season's total.
    `first` and `last` are the days between which all but a thousandth at each end is expected.
    """

    shares: Floats
    prior: Floats
    log_total: float
    log_total_variance: float
    first: int
    last: int


def blur(values: Floats, sd: float) -> Floats:
    """A Gaussian moving average, with zeros beyond both ends."""
    reach = int(np.ceil(4 * sd))
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sd) ** 2)
    return np.convolve(values, kernel / kernel.sum())[reach:-reach]


def _dates(fish: Floats, shares: list[float]) -> Floats:
    """When these shares of the fish had passed. A day's fish are spread evenly from half a day before it."""
    passed = np.cumsum(fish) / fish.sum()
    # The margin settles a share that is reached exactly at the end of a day, whatever the rounding.
    days = np.searchsorted(passed, np.array(shares) - 1e-12)
    return days + 0.5 - (passed[days] - shares) * fish.sum() / fish[days]


def run_curve(seasons: Floats) -> RunCurve:
    """From two or more seasons, a row each, with no gaps and no negative days."""
    count, length = seasons.shape
    days, lags = np.arange(length), np.arange(-length, length + 1)
    totals = seasons.sum(axis=1)
    early, medians, late = np.array([_dates(fish, [0.25, 0.5, 0.75]) for fish in seasons]).T
    spread = float(np.mean(late - early))
    lined_up = [
        np.interp(lags + median, np.arange(-1, length + 1), np.pad(fish, 1))
        for fish, median in zip(seasons / totals[:, None], medians, strict=True)
    ]
    shape = blur(np.mean(lined_up, axis=0), float(np.clip(0.15 * spread, 1.5, 7)))

    # Two imagined seasons keep the timing uncertain where the few real ones happen to agree.
    squares = count * medians.var() + 2 * min(0.3 * spread, 7) ** 2
    timing_sd = np.sqrt(squares / (count + 1) * (1 + 1 / count))
    from_median = days[:, None, None] - (medians.mean() + timing_sd * _SHIFTS)[:, None]
    shares = (np.interp(from_median / _WIDTHS, lags, shape) / _WIDTHS).reshape(length, -1)
    prior = np.outer((1 + _SHIFTS**2 / 5) ** -3, _WIDTH_WEIGHTS).ravel()  # Student's t, 5 degrees of freedom
    prior /= prior.sum()
    first, last = np.round(_dates(shares @ prior, [0.001, 0.999])).astype(int).tolist()
    return RunCurve(
        shares=shares + _FLOOR * shape.max(),
        prior=prior,
        log_total=float(np.log(totals).mean()),
        log_total_variance=float(
            np.log(totals).var() * (count + 1) / (count - 1) + _LEAST_SD_OF_LOG_TOTAL**2
        ),
        first=first,
        last=last,
    )


def normalized(log_weights: Floats) -> Floats:
    """Weights that add to one."""
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()
