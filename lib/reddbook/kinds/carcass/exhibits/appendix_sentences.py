"""Sentences of the appendices and the data checks."""

import pandas as pd

from reddbook.exhibits import PERCENT, listed, ref
from reddbook.kinds.carcass.exhibits.sentences import ranging
from reddbook.kinds.carcass.history import History
from reddbook.methods.arrays import ratio
from reddbook.paths import slug


def missing_captures_by_sex(history: History) -> str:
    """What to list as left out. Only weekly totals can lack these counts, since other records have each carcass."""
    return "Weekly counts by sex and size" if history.sources == {"weekly_counts"} else ""


def captures_by_sex(history: History, year: int | None) -> str:
    """An annual report, which has a `year`, prints that season's counts alone."""
    detailed = history.table("captures_by_sex").index.unique()
    if year is not None or len(detailed) == len(history.seasons):
        return ""
    return f"Counts by sex and size are available for {listed(detailed)} only."


def weekly_limits(history: History) -> str:
    if history.settings.weekly_limits == "add-limits":
        return "The season's limits are the sums of the weekly limits, which is wider than if the weeks were independent."
    return "The season's limits come from the sum of the weekly variances."


def _share_of_tags(history: History, row: str, recovered: list[int]) -> str:
    tagged = [result.season.tagged for result in history.seasons.values()]
    return ranging(history)(row, pd.Series(ratio(recovered, tagged), list(history.seasons)), PERCENT)


def weekly_recovery(history: History) -> str:
    recovered = [result.weekly["recovered"].sum() for result in history.seasons.values()]
    share = _share_of_tags(history, "weekly-recovery-rate", recovered)
    return f"The share of tags recovered on the next survey {share}."


def schaefer_recovery(history: History) -> str:
    recovered = [result.season.recovered_of_known_week for result in history.seasons.values()]
    share = _share_of_tags(history, "schaefer-recovery-rate", recovered)
    return f"The share of tags recovered with a known week of tagging {share}."


def basin_shares(history: History) -> str:
    names, ranged = history.settings.basin_scales, ranging(history)
    said = f"{ref('basin-shares')} compares the adults that spawned in the study area with larger totals."
    for scale, shares in history.basin_shares.items():
        said += f" {names.get(scale, scale)}: the share {ranged(f'{slug(scale)}-share', shares, PERCENT)}."
    return said


def rules(history: History) -> str:
    surveys = {year: result.season.surveys.values() for year, result in history.seasons.items()}
    said = f"{ref('rules')} counts the doubtful records, and says how each kind was treated."
    if any(survey.findings.notes() for own in surveys.values() for survey in own):
        said += " The files and row numbers are listed with the notices from reading the files."
    if years := [year for year, own in surveys.items() if len(own) > 1]:
        said += (
            f" For {listed(years)} there is more than one set of records. Escapement comes from the capture histories,"
            " or failing those the weekly counts; the encounters serve only to describe the fish."
        )
    return said
