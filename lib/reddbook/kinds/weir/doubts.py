"""Reasons to doubt a season's passage, though its records are taken as read."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.kinds.weir.calibration import calibration
from reddbook.kinds.weir.ends import OpenEnd
from reddbook.kinds.weir.other_seasons import absent_ladders
from reddbook.kinds.weir.outage_notes import LIST_THE_OUTAGE, outage_notes
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.rows import has_totals_of_days
from reddbook.kinds.weir.season import Season
from reddbook.methods.repeats import spells
from reddbook.project import Chapter
from reddbook.project.review.rules import about
from reddbook.words import quoted

_LOWEST_DETECTION = 0.5
_SAMPLED = (
    "If a part of the time was counted by design, put 'part_periods: sampled' under 'settings:'. "
    "If no fish can pass in the hours that were not counted, give them a count of 0."
)
_TOTALS = "If each row is the total since the row before, put 'unlisted: in-next-row' under 'settings:'."


def _beside_the_peak(end: OpenEnd) -> str:
    if end.rate >= 0.995 * end.busiest_week or end.busiest_week <= 0:
        return "which is no fewer than in the busiest week"
    return f"which is {max(end.rate, 0) / end.busiest_week:.0%} of the busiest week's rate"


def _of_end(end: OpenEnd) -> Caution:
    is_start, is_minimum = end.side == "start", np.isnan(end.added)
    fault = "starts when fish are already" if is_start else "stops while fish are still"
    outcome = (
        "the total is a minimum, and is not reliable"
        if is_minimum
        else "that end of the run is estimated from other seasons"
    )
    at = f"at the {end.ladder} ladder " if end.ladder else ""
    details = [
        f"{at}the {'first' if is_start else 'last'} days counted, {'from' if is_start else 'to'} {end.day:%Y-%m-%d}, "
        f"average {end.rate:,.0f} fish a day, {_beside_the_peak(end)}"
    ]
    if end.usual_share > 0.005:
        details.append(
            f"in other seasons {end.usual_share:.0%} of the run passed {'earlier' if is_start else 'later'}"
        )
    remedy = f"Add any {'earlier' if is_start else 'later'} counts, or report the total as {'a minimum' if is_minimum else 'rough'}."
    return Caution("run-end-missed", f"The record {fault} passing, so {outcome}.", remedy, "; ".join(details))


def _looks_sampled(season: Season) -> bool:
    """Whether nearly every day was counted in part, which no run of outages would give."""
    working = pd.concat(ladder.days["working"] for ladder in season.ladders).loc[lambda share: share > 0]
    return season.settings.part_periods is None and not season.is_sampled and (working < 0.9).mean() > 0.5


def _looks_weekly(season: Season) -> bool:
    days = (season.counts.dropna(subset="fish")["time"] - season.dates[0]).dt.days.to_numpy()
    return season.settings.unlisted is None and has_totals_of_days(days)


def _imputed(passage: Passage) -> Caution:
    season, details = passage.record, [f"{passage.total.filled_share:.1%} of the total is imputed"]
    for outage in passage.long_outages:
        counter = f"the {outage.ladder} ladder" if outage.ladder else "the counter"
        details.append(
            f"{counter} was out from {outage.first:%Y-%m-%d} to {outage.last:%Y-%m-%d}, "
            f"when an estimated {outage.share:.0%} of the fish passed"
        )
    if passage.usual_share > season.settings.warn_above:
        details.append(
            f"in other seasons {passage.usual_share:.0%} of the run passed in the time that was not counted"
        )
    remedy = "Check the outages, and that each ladder keeps one name."
    remedy = _SAMPLED if _looks_sampled(season) else _TOTALS if _looks_weekly(season) else remedy
    message = "The estimate is not reliable, since too much of the run was not counted."
    return Caution("much-imputed", message, remedy, ", and ".join(details))


def _of_samples(season: Season) -> Iterator[Caution]:
    """Fish seldom move alike by day and by night, and a sample of the one cannot show it."""
    for ladder in season.ladders:
        if ladder.watched is None or ladder.hours is None:
            continue
        sampled = (ladder.hours["working"].to_numpy() > 0).reshape(-1, 24)
        rare = sampled[sampled.any(axis=1)].mean(axis=0) < 0.25
        if longest := max(
            (end - first for first, end in spells(np.tile(rare, 2)) if end - first >= 4), default=0
        ):
            yield Caution(
                "extrapolation",
                "Some hours of the day are seldom sampled, and fish are taken to pass then as they do in the others.",
                "If none can pass then, give those hours a count of 0 and a whole hour's effort.",
                f"that is so for {min(longest, 24)} hours running",
            )


def of_passage(passage: Passage) -> Iterator[Caution]:
    season = passage.record
    notes = outage_notes(season)
    if len(unlisted := notes[~notes["allowed"]]):
        message = (
            "Comments suggest an outage on days that are taken as fully counted, so passage may be too low."
        )
        caution = Caution(
            "outage-not-listed", message, LIST_THE_OUTAGE, f"they say {quoted(unlisted['note'])}"
        )
        yield from about(unlisted.drop(columns=["river", "run", "year"]), caution)
    if passage.why_none:
        yield Caution(
            "no-estimate",
            f"No estimate is possible: {passage.why_none}.",
            "Check the counts and the outages.",
        )
        return
    yield from of_total(passage)
    yield from _of_samples(season)
    for name, share in absent_ladders(season).items():
        yield Caution(
            "missing-records",
            "A ladder that was counted in other seasons has no record in this one, so the total may be too low.",
            "Add its counts. If it was shut, give it a count of 0 for each day.",
            f"{share:.0%} of their fish used the ladder '{name}'",
        )


def of_total(passage: Passage) -> Iterator[Caution]:
    if passage.is_much_imputed:
        yield _imputed(passage)
    fish = passage.total.passage
    if fish.value < 0:
        message = "More fish went downstream than up, so the total is negative."
        yield Caution("impossible-result", message, "Check that the directions are not reversed.")
    elif fish.lower <= 0 < fish.value:
        yield Caution(
            "weak-limits", "The limits are so wide that they reach zero.", "Take the net count as a minimum."
        )
    yield from map(_of_end, passage.open_ends)


def of_detection(chapter: Chapter, river: str | None, year: int) -> Iterator[Caution]:
    found = calibration(chapter, river, year)
    if found is None:
        return
    share, error = found.detection.probability, found.detection.variance**0.5
    if share < _LOWEST_DETECTION or share > 1 + 2 * error:
        message = "The counter had under half the fish that the trap held, or clearly more than all of them."
        detail = f"the detection probability is {share:.2f}"
        yield Caution("implausible-value", message, "Check which column of 'trap_checks' is which.", detail)
