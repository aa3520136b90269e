"""A station's seasons, side by side."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.kinds.weir.calibration import Calibration, Total, calibration, trap_checks
from reddbook.kinds.weir.conditions import Event, Gauge, flow_events, gauges
from reddbook.kinds.weir.passage import Passage, estimate, reported_total
from reddbook.kinds.weir.season import counted_seasons, load_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.surveys import survey_estimate
from reddbook.project import Chapter


@dataclass(frozen=True)
class History:
    """`totals` has every season; `passages` has those with counts by day or finer."""

    chapter: Chapter
    river: str | None
    run: str | None
    totals: dict[int, Total]
    passages: dict[int, Passage]

    @property
    def settings(self) -> WeirSettings:
        return self.chapter.settings(WeirSettings)

    def method(self, year: int) -> str:
        """The name in results.csv, which says when an estimate is in doubt."""
        filled = self.totals[year].filled
        steps = {
            "gaps-filled": filled.value != 0 or filled.variance > 0,
            "detection-adjusted": bool(self.calibrations),
            "unreliable": year in self.passages and bool(self.passages[year].doubts),
        }
        return "-".join(["count", *(step for step, taken in steps.items() if taken)])

    @cached_property
    def trap_checks(self) -> pd.DataFrame:
        return trap_checks(self.chapter, self.river)

    @cached_property
    def calibrations(self) -> list[Calibration]:
        """Each one that some season uses."""
        used = (calibration(self.chapter, self.river, year) for year in self.totals)
        return list(dict.fromkeys(filter(None, used)))

    @cached_property
    def timed(self) -> dict[int, Passage]:
        """The seasons whose timing can be described."""
        return {year: passage for year, passage in self.passages.items() if passage.daily["fish"].sum() > 0}

    @cached_property
    def gauges(self) -> dict[int, list[Gauge]]:
        return {year: gauges(passage.season) for year, passage in self.passages.items()}

    @cached_property
    def events(self) -> dict[int, list[Event]]:
        return {year: flow_events(passage, self.gauges[year]) for year, passage in self.passages.items()}

    @cached_property
    def comparison(self) -> pd.DataFrame:
        """The weir's and the carcass survey's estimates, with their limits, for the years that have both."""
        rows, run = {}, self.run or self.chapter.run
        for year, total in self.totals.items():
            ours = self.passages[year].of_run(run) if year in self.passages else total
            survey = survey_estimate(self.chapter, self.river, run, year)
            if ours and survey and np.isfinite(ours.passage.value):
                rows[year] = [
                    x for each in (ours.passage, survey) for x in (each.value, each.lower, each.upper)
                ]
        columns = [name + end for name in ("weir", "survey") for end in ("", "_lower", "_upper")]
        frame = pd.DataFrame.from_dict(rows, orient="index", columns=columns, dtype=float)
        difference = frame["survey"] - frame["weir"]
        return frame.assign(difference=difference, share=difference / frame["weir"].where(frame["weir"] > 0))


def load_history(chapter: Chapter, river: str | None, run: str | None, through: int | None = None) -> History:
    """`through` is the last season to include."""
    totals, passages = {}, {}
    counted = {year for years in counted_seasons(chapter, river, run).values() for year in years}
    for year in sorted(counted | set(chapter.table("season_counts", river=river, run=run)["year"].tolist())):
        if through is not None and year > through:
            break
        if year in counted:
            passages[year] = estimate(load_season(chapter, river, run, year))
            totals[year] = passages[year].total
        elif total := reported_total(chapter, river, run, year):
            totals[year] = total
    if not totals:
        raise InputError(chapter.problem(f"There are no counts up to {through}.", "Choose a later season."))
    return History(chapter, river, run, totals, passages)
