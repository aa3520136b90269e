"""Reasons to doubt a season's passage, though its records are taken as read."""

from collections.abc import Iterator

from reddbook.cautions import Caution
from reddbook.kinds.weir.calibration import calibration
from reddbook.kinds.weir.outage_notes import LIST_THE_OUTAGE, outage_notes
from reddbook.kinds.weir.passage import Passage
from reddbook.project import Chapter
from reddbook.project.review.rules import about
from reddbook.words import quoted

# An end of the record is in the run when its days average this share of the busiest week's, and some fish.
_BUSY_END, _END_DAYS, _FEWEST_AT_AN_END = 0.2, 3, 5
_LOWEST_DETECTION = 0.5


def _ends(passage: Passage) -> Iterator[Caution]:
    daily = passage.daily["count"][passage.season.missed < 0.5]
    if daily.empty:
        return
    busiest = daily.rolling(min(7, len(daily))).mean().max()
    remedy = "Add any earlier or later counts, or report the total as a minimum."
    for days, which, message in (
        (
            daily.iloc[:_END_DAYS],
            "first",
            "The record starts when many fish are already passing, so the total is a minimum.",
        ),
        (
            daily.iloc[-_END_DAYS:],
            "last",
            "The record stops while many fish are still passing, so the total is a minimum.",
        ),
    ):
        edge = days.iloc[0 if which == "first" else -1]
        if (
            days.mean() > _BUSY_END * busiest
            and days.mean() >= _FEWEST_AT_AN_END
            and edge > 0.5 * _BUSY_END * busiest
        ):
            detail = f"its {which} days average {days.mean():,.0f} fish, and its busiest week {busiest:,.0f}"
            yield Caution("run-end-missed", message, remedy, detail)


def _imputed(passage: Passage) -> Caution:
    details = [f"{passage.total.filled_share:.1%} of the total is imputed"]
    for outage in passage.long_outages:
        counter = f"the {outage.ladder} ladder" if outage.ladder else "the counter"
        details.append(
            f"{counter} was out from {outage.first:%Y-%m-%d} to {outage.last:%Y-%m-%d}, "
            f"when an estimated {outage.share:.0%} of the fish passed"
        )
    message = "The estimate is not reliable, since too much of the run was not counted."
    return Caution(
        "much-imputed",
        message,
        "Check the outages, that each ladder keeps one name, and that the counts keep one interval all season.",
        ", and ".join(details),
    )


def of_passage(passage: Passage) -> Iterator[Caution]:
    season = passage.season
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
    if passage.is_unreliable:
        yield _imputed(passage)
    fish = passage.total.passage
    if fish.value < 0:
        message = "More fish went downstream than up, so the total is negative."
        yield Caution("impossible-result", message, "Check that the directions are not reversed.")
    elif fish.lower < 0:
        yield Caution(
            "impossible-result", "The lower limit is below zero.", "Take the net count as a minimum."
        )
    yield from _ends(passage)


def of_detection(chapter: Chapter, river: str | None, year: int) -> Iterator[Caution]:
    found = calibration(chapter, river, year)
    if found is None:
        return
    share, error = found.detection.probability, found.detection.variance**0.5
    if share < _LOWEST_DETECTION or share > 1 + 2 * error:
        message = "The counter had under half the fish that the trap held, or clearly more than all of them."
        detail = f"the detection probability is {share:.2f}"
        yield Caution("implausible-value", message, "Check which column of 'trap_checks' is which.", detail)
