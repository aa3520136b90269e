"""The review of the recoveries: the rule that touched each, and a caution where one touched many rows or fish."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs import rmis
from reddbook.inputs.account import TOLERATED, Place, Rule
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.cohort.recoveries import REPLACED, TOO_LATE, UNUSED_FISHERY
from reddbook.kinds.cohort.screening import COMPLETE_THEM, tagged_fish
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.project import Chapter
from reddbook.project.review.ledger import OTHER_SPECIES
from reddbook.project.review.rules import about, by_rule, each_season, if_many
from reddbook.project.subjects import Ruling
from reddbook.words import listed, period, plural

# Less than this in one run is passed over, unless the rule also touches much of the whole download.
_FEWEST_RECORDS, _FEWEST_FISH = 5, 20


def _by_records(own: pd.DataFrame, rows: pd.DataFrame, caution: Caution) -> Iterator[Caution]:
    records = rows["year"].value_counts()
    for season in each_season(own):
        if len(season) >= _FEWEST_RECORDS or len(own) > TOLERATED * len(rows):
            yield from if_many(season, len(season), records[season["year"].iloc[0]], "recoveries", caution)


def _by_fish(own: pd.DataFrame, rows: pd.DataFrame, caution: Caution) -> Iterator[Caution]:
    """One tag from a thinly sampled catch stands for many, so catch and escapement are each weighed in fish."""
    for part, touched in own.groupby("is_catch"):
        fish = rows[rows["is_catch"] == part].groupby("year")["fish"].sum()
        is_much = touched["fish"].sum() > TOLERATED * fish.sum()
        what = f"tagged fish in the {'catch' if part else 'escapement'}"
        for season in each_season(touched):
            amount, out_of = season["fish"].sum(), fish[season["year"].iloc[0]]
            if (is_much or amount >= _FEWEST_FISH) and amount > TOLERATED * out_of:
                detail = f"they stand for {amount:,.0f} of the {out_of:,.0f} {what}, or {amount / out_of:.0%}"
                yield from about(season, replace(caution, detail=detail))


def _of_unused_fisheries(own: pd.DataFrame, rows: pd.DataFrame) -> Iterator[Caution]:
    """They are weighed together, since several small fisheries can make a large one."""
    codes = own.groupby("fishery")["fish"].sum().sort_values(ascending=False, kind="stable").index
    message = (
        f"Recoveries with the fishery {plural(len(codes), 'code')} {listed(sorted(codes))} are left out, "
        "so fish are missing from the broods."
    )
    remedy = (
        f"Say what each code is under the chapter's settings, as in 'other_fisheries: {{{codes[0]}: net}}'. The choices "
        "are commercial, sport and net at sea; river-harvest, hatchery and spawning-ground; and skip."
    )
    yield from _by_fish(own, rows, Caution("records-left-out", message, remedy))


def review(chapter: Chapter, stock: StockData) -> Iterator[Ruling | Caution]:
    assert stock.tags
    tags, screening, recovered = stock.tags, stock.tags.screening, stock.tags.recovered
    fate = recovered["fishery"].map(stock.settings.fates)
    is_escapement = fate.isin(["hatchery", "spawning-ground"]) | (
        fate.isna() & recovered["fishery"].isin(rmis.ESCAPEMENT)
    )
    rows = recovered[[FILE, ROW, "fishery"]].assign(
        year=recovered["run_year"], fish=tagged_fish(recovered), is_catch=~is_escapement
    )
    ours = {*tags.releases["tag_code"], *tags.releases_left_out["tag_code"]}
    is_other = recovered["tag_code"].isin(set(chapter.inputs.as_read("releases")["tag_code"]) - ours)
    yield Ruling("recoveries", OTHER_SPECIES, rows[is_other])
    rows = rows[~is_other]

    outside = f"Returned at an age outside {period(stock.calendar.ages)}"
    places = screening.places | {
        outside: tags.returns.loc[~tags.returns["age"].isin(stock.calendar.ages), [FILE, ROW]]
    }
    remedies, surveyed = (
        screening.remedies | {outside: COMPLETE_THEM},
        chapter.table("survey_tags", located=True),
    )
    touched = {why: _at(rows, own) for why, own in places.items()}
    for why, own in touched.items():
        place: Place = (
            "used" if why in screening.patched else "skipped" if why in screening.asked else "left out"
        )
        yield Ruling("recoveries", Rule(f"{why}.", place), own)
        yield Ruling("survey_tags", Rule(f"{why}.", place), _at(surveyed, places[why]))

    unused = [
        why for code in rows["fishery"].unique() if (why := UNUSED_FISHERY.format(code=code)) in touched
    ]
    # Rows that were rightly left out, such as those of another run, would make every share look small.
    rightly = [why for why in screening.left_out if why not in remedies and why not in unused]
    # A survey's own tags stand in for the records that they replace.
    weighed = rows.drop([at for why in rightly if why != REPLACED for at in touched[why].index])
    weighed = weighed[~weighed["fishery"].isin(set(rmis.JUVENILE_SAMPLING) - set(stock.settings.fates))]
    if unused and len(own := pd.concat([touched[why] for why in unused])):
        yield from _of_unused_fisheries(own, weighed)
    for why, remedy in remedies.items():
        fault, _, instead = why.partition(": ")
        caution = by_rule("recoveries", fault, remedy, instead=instead.capitalize())
        own = touched[why][touched[why].index.isin(weighed.index)]
        # The river catch of a run that has yet to spawn is always a large part of the last year's.
        found = [] if why == TOO_LATE else list(_by_fish(own, weighed, caution))
        years = {each.year for each in found}
        yield from found
        yield from (each for each in _by_records(own, weighed, caution) if each.year not in years)


def _at(rows: pd.DataFrame, places: pd.DataFrame) -> pd.DataFrame:
    """The rows that have one of these files and row numbers."""
    near = rows[rows[ROW].isin(places[ROW])]
    return near[pd.MultiIndex.from_frame(near[[FILE, ROW]]).isin(pd.MultiIndex.from_frame(places))]
