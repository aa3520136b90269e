"""A season's rows of results.csv."""

from collections.abc import Iterator
from typing import NamedTuple

from reddbook.kinds.weir.calibration import Total, calibration
from reddbook.kinds.weir.classes import classes
from reddbook.kinds.weir.passage import Passage
from reddbook.methods.estimate import Estimate


class Result(NamedTuple):
    quantity: str
    method: str
    estimate: Estimate
    run: str | None


def method_name(total: Total, passage: Passage | None, *, is_adjusted: bool) -> str:
    """It says when an estimate is in doubt. A season that is known only by its total has no `passage`."""
    steps = {
        "expanded": total.expanded != 0,
        "gaps-filled": total.filled.value != 0 or total.filled.variance > 0,
        "detection-adjusted": is_adjusted,
        "minimum": passage and passage.is_minimum,
        "unreliable": passage and passage.is_unreliable,
    }
    return "-".join(["count", *(step for step, taken in steps.items() if taken)])


def method_of(passage: Passage) -> str:
    season = passage.season
    return method_name(
        passage.total, passage, is_adjusted=bool(calibration(season.chapter, season.river, season.year))
    )


def results(passage: Passage) -> Iterator[Result]:
    total, method, run = passage.total, method_of(passage), passage.season.run
    yield Result("net-count", "count", Estimate(total.counted), run)
    yield Result("passage", method, total.passage, run)
    yield from (Result("run-passage", method, part.passage, name) for name, part in passage.runs.items())
    yield from (Result(each.quantity, method, each.passage, run) for each in classes(passage))
