"""A station's seasons, side by side."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.kinds.weir.calibration import Calibration, Total, calibration, trap_checks
from reddbook.kinds.weir.classes import FishClass, classes
from reddbook.kinds.weir.conditions import Event, Gauge, flow_events, gauges
from reddbook.kinds.weir.outage_notes import outage_notes
from reddbook.kinds.weir.passage import Passage, estimate, reported_total
from reddbook.kinds.weir.records import all_seasons, counted_seasons, years_of
from reddbook.kinds.weir.results import method_name
from reddbook.kinds.weir.season import load_season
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

    @property
    def estimates(self) -> pd.Series:
        """The passage of each season."""
        return pd.Series({year: total.passage.value for year, total in self.totals.items()})

    @property
    def unreliable(self) -> list[int]:
        return [year for year, passage in self.passages.items() if passage.is_unreliable]

    @property
    def with_unlisted_outages(self) -> list[int]:
        """The seasons in which a comment suggests an outage that is not allowed for."""
        return [
            year for year, each in self.passages.items() if not outage_notes(each.record)["allowed"].all()
        ]

    def runs(self, year: int) -> dict[str, Total]:
        """The parts of a season that is divided by date. One that is known only by its total has none."""
        return self.passages[year].runs if year in self.passages else {}

    def is_minimum(self, year: int) -> bool:
        return year in self.passages and self.passages[year].is_minimum

    def method(self, year: int) -> str:
        """The name in results.csv, which says when an estimate is in doubt."""
        return method_name(self.totals[year], self.passages.get(year), is_adjusted=bool(self.calibrations))

    @cached_property
    def classes(self) -> dict[int, list[FishClass]]:
        """Of the seasons whose records tell any apart."""
        return {year: found for year, passage in self.passages.items() if (found := classes(passage))}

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

    @property
    def has_conditions(self) -> bool:
        """Whether any season has a gauge's readings or a flow event."""
        return any(self.gauges.values()) or any(self.events.values())

    @cached_property
    def events(self) -> dict[int, list[Event]]:
        return {year: flow_events(passage, self.gauges[year]) for year, passage in self.passages.items()}

    @property
    def survey_run(self) -> str | None:
        """The run whose carcass survey the station is compared with."""
        return self.run or self.chapter.run

    @cached_property
    def comparison(self) -> pd.DataFrame:
        """The weir's and the carcass survey's estimates, with their limits, for the years that have both."""
        rows = {}
        for year, total in self.totals.items():
            ours = self.passages[year].of_run(self.survey_run) if year in self.passages else total
            survey = survey_estimate(self.chapter, self.river, self.survey_run, year)
            if ours and survey and np.isfinite(ours.passage.value):
                weir = ours.passage
                rows[year] = [weir.value, weir.lower, weir.upper, survey.value, survey.lower, survey.upper]
        columns = ["weir", "weir_lower", "weir_upper", "survey", "survey_lower", "survey_upper"]
        frame = pd.DataFrame.from_dict(rows, orient="index", columns=columns, dtype=float)
        difference = frame["survey"] - frame["weir"]
        return frame.assign(difference=difference, share=difference / frame["weir"].where(frame["weir"] > 0))


def load_history(chapter: Chapter, river: str | None, run: str | None, through: int | None = None) -> History:
    """`through` is the last season to include."""
    totals, passages = {}, {}
    counted = years_of(counted_seasons(chapter, river, run))
    for year in years_of(all_seasons(chapter, river, run)):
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
