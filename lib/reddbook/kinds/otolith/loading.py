"""From a chapter's tables to one stock's collection of otoliths."""

from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.settings import OtolithSettings
from reddbook.project import Chapter, Seasons


def seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years of return in the spots. A river or run of None stands for all."""
    return chapter.seasons_in(chapter.table("spots", river=river, run=run))


def _fish_of_every_stock(chapter: Chapter, year: int | None) -> set[str]:
    """Even those of a species that the chapter leaves out."""
    species = chapter.inputs.whole("spots")["species"].dropna().unique()
    views = [chapter.serving(name) for name in species] or [chapter]
    return {fish for view in views for fish in view.table("spots", year=year)["fish"].unique()}


def load_collection(
    chapter: Chapter,
    river: str | None = None,
    run: str | None = None,
    year: int | None = None,
    through: int | None = None,
) -> Collection:
    """The otoliths of one escapement `year`, or of every year up to `through`, or all of them."""
    spots = chapter.table("spots", river=river, run=run, year=year)
    increments = chapter.table("increments", year=year)
    breakpoints = chapter.table("breakpoints")
    if through is not None:
        spots, increments = spots[spots["year"] <= through], increments[increments["year"] <= through]
    # Increments and breaks go to a stock by their fish. Those that match no fish at all are kept,
    # so that the data checks can list them.
    elsewhere = _fish_of_every_stock(chapter, year) - set(spots["fish"].unique())
    return Collection(
        settings=chapter.settings(OtolithSettings),
        isoscape=chapter.table("isoscape"),
        filed_spots=spots,
        filed_increments=increments[~increments["fish"].isin(elsewhere)],
        filed_breakpoints=breakpoints[~breakpoints["fish"].isin(elsewhere)],
        hydrology=chapter.table("hydrology", river=river, run=run, year=year),
    )
