"""What must hold between the otolith tables before any notebook runs."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.otolith.collection import Collection, load_collection
from reddbook.kinds.otolith.settings import OtolithSettings
from reddbook.project import Chapter

_MOST_LISTED = 20
# The feeding check alone lies some 200 microns out, so smaller radii are in another unit, or are widths.
_LEAST_TRANSECT = 50
# One reading can repeat a number by a slip; a second reading of the otolith repeats most of them.
_MOST_REPEATED_DAYS = 0.1


def _rows(rows: pd.DataFrame, column: str | None, message: str, remedy: str) -> list[Problem]:
    return row_problems(rows.head(_MOST_LISTED), column, message, remedy)


def _regions(chapter: Chapter) -> Iterator[Problem]:
    isoscape = chapter.table("isoscape", True)
    habitats = chapter.settings(OtolithSettings).habitats
    regions = isoscape["region"].map(fold)
    for place, habitat in enumerate(habitats):
        if fold(habitat.region) not in set(regions):
            remedy = f"{nearest(habitat.region, isoscape['region'])}Add it there, or correct the name."
            yield chapter.problem(
                f"'{habitat.region}' is not a region of the isoscape.", remedy, "settings", "habitats", place
            )
    unplaced = isoscape[~regions.isin([fold(habitat.region) for habitat in habitats])]
    remedy = "Add it to 'habitats:' in the params file, or leave it out with 'skip:'."
    yield from _rows(unplaced, "region", "'{region}' has no place in the downstream order.", remedy)
    yield from _rows(isoscape[regions.duplicated()], "region", "'{region}' is listed twice.", "Keep one row.")
    backward = isoscape[isoscape["sr8786_lower"] >= isoscape["sr8786_upper"]]
    message = "The upper limit, {sr8786_upper}, is not above the lower, {sr8786_lower}."
    yield from _rows(backward, "sr8786_upper", message, "Correct them, and keep five decimals.")


def _ranges(chapter: Chapter, collection: Collection) -> Iterator[Problem]:
    isoscape = chapter.table("isoscape", True)
    for first, second in combinations(collection.basin.habitats, 2):
        if first.overlaps(second) and (second.role != "ocean" or first.role == "natal"):
            row = isoscape[isoscape["region"].map(fold) == fold(second.name)].iloc[0]
            message = (
                f"The ranges of '{first.name}' and '{second.name}' overlap, so they cannot be told apart."
            )
            yield Problem(row[FILE], message, "Correct the limits, or merge the two regions.", int(row[ROW]))
    ends = sorted([collection.natal, collection.ocean], key=lambda habitat: habitat.lower)
    for place, habitat in enumerate(collection.basin.habitats):
        crossed = ends[0].upper <= habitat.lower and habitat.upper <= ends[1].lower
        if (
            crossed
            and habitat.role == "tributary"
            and (place < collection.basin.natal or not habitat.rearing_span)
        ):
            message = (
                f"Every profile crosses the range of '{habitat.name}' between natal water and the ocean."
            )
            remedy = "List it after the natal habitat, and give it a 'rearing_span'."
            yield chapter.problem(message, remedy, "settings", "habitats", place)
    unmeasured = collection.filed_spots["voltage"].isna().all() and collection.filed_breakpoints.empty
    if collection.basin.marine_like and unmeasured:
        name = collection.basin.habitats[collection.basin.marine_like[0]].name
        message = f"Only strontium voltage can tell '{name}' from the ocean, and the spots have none."
        remedy = "Name yours with 'columns: {voltage: YOUR HEADING}', or supply 'breakpoints'."
        yield chapter.problem(message, remedy, "data", "spots")


def _radii(rows: pd.DataFrame) -> Iterator[Problem]:
    for file, largest in rows.groupby(FILE)["radius"].max().items():
        if 0 < largest < _LEAST_TRANSECT:
            remedy = "Give each distance from the core in microns."
            yield Problem(file, f"The largest radius is only {largest:g}.", remedy, column="radius")


def _spots(spots: pd.DataFrame) -> Iterator[Problem]:
    yield from _radii(spots)
    for column in ("river", "run", "year", "origin"):
        rows = spots.assign(earlier=spots.groupby("fish")[column].transform("first"))
        clashes = rows[rows[column].notna() & (rows[column] != rows["earlier"])].drop_duplicates("fish")
        message = f"Fish {{fish}} has {column} {{{column}}} here and {{earlier}} in an earlier row."
        yield from _rows(
            clashes, column, message, "Correct it, or if these are two fish give each its own id."
        )
    repeats = spots[spots.duplicated(["fish", "radius", "sr8786", "voltage"]) & spots["sr8786"].notna()]
    yield from _rows(repeats, None, "Repeats the spot of fish {fish} at {radius:g} µm.", "Keep one row.")
    for file, ratios in spots.dropna(subset="sr8786").groupby(FILE)["sr8786"]:
        if (ratios == ratios.round(3)).all():
            message = "No ratio has more than three decimals, too few to tell habitats apart."
            remedy = "A spreadsheet saves the digits it shows; show six decimals and save again."
            yield Problem(file, message, remedy, column="sr8786")


def _increments(chapter: Chapter, spots: pd.DataFrame) -> Iterator[Problem]:
    rows = chapter.table("increments", True)
    yield from _radii(rows)
    rows["spot_year"] = rows["fish"].map(spots.groupby("fish")["year"].first())
    clashes = rows[rows["spot_year"].notna() & (rows["year"] != rows["spot_year"])].drop_duplicates("fish")
    message = "Fish {fish} is of {year} here and of {spot_year:.0f} in the spots."
    yield from _rows(clashes, "year", message, "Correct one of them.")
    repeated = rows.duplicated(["fish", "day"])
    reread = repeated & (repeated.groupby(rows["fish"]).transform("mean") > _MOST_REPEATED_DAYS)
    twice = rows[reread | rows.duplicated(["fish", "day", "radius"])].drop_duplicates("fish")
    remedy = "Keep one reading of each otolith; 'only:' can choose it."
    yield from _rows(twice, "day", "Fish {fish} has day {day} more than once.", remedy)
    rule = chapter.settings(OtolithSettings).increment_radii
    if rule != "as-filed":
        message = f"Has no transect angle, which 'increment_radii: {rule}' needs."
        remedy = "Give it in degrees, with 0 for none."
        yield from _rows(rows[rows["angle"].isna()].drop_duplicates("fish"), "angle", message, remedy)


def check(chapter: Chapter) -> Iterator[Problem]:
    spots = chapter.table("spots", True)
    problems = [*_regions(chapter), *_spots(spots), *_increments(chapter, spots)]
    problems += _radii(chapter.table("breakpoints", True))
    yield from problems
    if problems:
        return
    if spots.empty:
        yield chapter.problem("There are no spots.", "Fill in the file.", "data", "spots")
        return
    yield from _ranges(chapter, load_collection(chapter))
    for river, run in chapter.seasons("spots"):
        collection = load_collection(chapter, river, run)
        if collection.spots.empty:
            settings = collection.settings
            message = (
                f"No fish{f' of {river}' if river else ''} has {settings.minimum_spots} spots with a ratio "
                f"from {settings.lowest_ratio:g} to {settings.highest_ratio:g}."
            )
            remedy = "Check which columns hold the fish and 87Sr/86Sr, or lower 'minimum_spots'."
            yield chapter.problem(message, remedy, "data", "spots")
