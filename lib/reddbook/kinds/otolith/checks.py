"""What must hold between the otolith tables before any notebook runs."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.loading import load_collection, seasons
from reddbook.kinds.otolith.settings import OtolithSettings
from reddbook.methods.habitats import Basin
from reddbook.project import Chapter
from reddbook.project.species import spelled_in
from reddbook.words import listed

# The feeding check alone lies some 200 microns out, so smaller radii are in another unit, or are widths.
_LEAST_TRANSECT = 50
# One reading can repeat a number by a slip; a second reading of the otolith repeats more than this share.
_TOLERATED_REPEATS = 0.1
_TWO_FISH = "Correct it, or if these are two fish give each its own id."


def _regions(chapter: Chapter) -> Iterator[Problem]:
    isoscape = chapter.table("isoscape", located=True)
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
    yield from row_problems(unplaced, "region", "'{region}' has no place in the downstream order.", remedy)
    twice = isoscape[regions.duplicated()]
    yield from row_problems(twice, "region", "'{region}' is listed twice.", "Keep one row.")
    backward = isoscape[isoscape["sr8786_lower"] >= isoscape["sr8786_upper"]]
    message = "The upper limit, {sr8786_upper}, is not above the lower, {sr8786_lower}."
    yield from row_problems(backward, "sr8786_upper", message, "Correct them, and keep five decimals.")


def _radii(rows: pd.DataFrame) -> Iterator[Problem]:
    for file, largest in rows.groupby(FILE)["radius"].max().items():
        if 0 < largest < _LEAST_TRANSECT:
            remedy = "Give each distance from the core in microns."
            yield Problem(file, f"The largest radius is only {largest:g}.", remedy, column="radius")


def _spots(chapter: Chapter) -> Iterator[Problem]:
    spots = chapter.table("spots", located=True)
    if spots.empty:
        yield chapter.problem("There are no spots.", "Fill in the file.", "data", "spots")
    yield from _radii(spots)
    for column in ("river", "run", "year", "origin"):
        rows = spots.assign(earlier=spots.groupby("fish")[column].transform("first"))
        clashes = rows[rows[column].notna() & (rows[column] != rows["earlier"])].drop_duplicates("fish")
        message = f"Fish {{fish}} has {column} {{{column}}} here and {{earlier}} in an earlier row."
        yield from row_problems(clashes, column, message, _TWO_FISH)
    repeats = spots[spots.duplicated(["fish", "radius", "sr8786", "voltage"]) & spots["sr8786"].notna()]
    message = "Repeats the spot of fish {fish} at {radius:g} µm."
    yield from row_problems(repeats, None, message, "Keep one row.")
    for file, ratios in spots.dropna(subset="sr8786").groupby(FILE)["sr8786"]:
        if (ratios == ratios.round(3)).all():
            message = "No ratio has more than three decimals, too few to tell habitats apart."
            remedy = "A spreadsheet saves the digits it shows; show six decimals and save again."
            yield Problem(file, message, remedy, column="sr8786")


def _species(chapter: Chapter, name: str) -> Iterator[Problem]:
    """A row that is joined to the spots by its fish must lead to one fish, of the row's own species."""
    species_of_fish = (
        chapter.inputs.whole("spots").dropna(subset="species").groupby("fish")["species"].unique()
    )
    rows = chapter.inputs.whole(name).drop_duplicates(["fish", "species"])
    for row in rows[rows["fish"].isin(species_of_fish.index)].to_dict("records"):
        fish, stated, in_spots = row["fish"], row["species"], species_of_fish[row["fish"]]
        if pd.isna(stated) and len(in_spots) > 1:
            message = f"Names no species, and the spots have a fish {fish} of each of {listed(in_spots)}."
            remedy = "Name it in a 'species' column, or give each fish its own id."
            yield Problem(row[FILE], message, remedy, int(row[ROW]), "fish")
        elif pd.notna(stated) and not spelled_in(in_spots, stated):
            message = f"Fish {fish} is {stated} here and {listed(in_spots)} in the spots."
            yield Problem(row[FILE], message, _TWO_FISH, int(row[ROW]), "species")


def _increments(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("increments", located=True)
    yield from _radii(rows)
    rows["spot_year"] = rows["fish"].map(chapter.table("spots").groupby("fish")["year"].first())
    clashes = rows[rows["spot_year"].notna() & (rows["year"] != rows["spot_year"])].drop_duplicates("fish")
    message = "Fish {fish} is of {year} here and of {spot_year:.0f} in the spots."
    yield from row_problems(clashes, "year", message, "Correct one of them.")
    repeated = rows.duplicated(["fish", "day"])
    reread = repeated & (repeated.groupby(rows["fish"]).transform("mean") > _TOLERATED_REPEATS)
    twice = rows[reread | rows.duplicated(["fish", "day", "radius"])].drop_duplicates("fish")
    remedy = "Keep one reading of each otolith; 'only:' can choose it."
    yield from row_problems(twice, "day", "Fish {fish} has day {day} more than once.", remedy)
    rule = chapter.settings(OtolithSettings).increment_radii
    if rule != "as-filed":
        no_angle = rows[rows["angle"].isna()].drop_duplicates("fish")
        message = f"Has no transect angle, which 'increment_radii: {rule}' needs."
        yield from row_problems(no_angle, "angle", message, "Give it in degrees, with 0 for none.")


def _rows(chapter: Chapter) -> Iterator[Problem]:
    yield from _regions(chapter)
    yield from _spots(chapter)
    # While it is unclear whose increments they are, two fish's would look like two readings of one.
    yield from list(_species(chapter, "increments")) or _increments(chapter)
    yield from _species(chapter, "breakpoints")
    yield from _radii(chapter.table("breakpoints", located=True))


def _overlaps(chapter: Chapter, basin: Basin) -> Iterator[Problem]:
    isoscape = chapter.table("isoscape", located=True)
    for first, second in combinations(basin.habitats, 2):
        if first.overlaps(second) and (second.role != "ocean" or first.role == "natal"):
            row = isoscape[isoscape["region"].map(fold) == fold(second.name)].iloc[0]
            message = (
                f"The ranges of '{first.name}' and '{second.name}' overlap, so they cannot be told apart."
            )
            yield Problem(row[FILE], message, "Correct the limits, or merge the two regions.", int(row[ROW]))


def _crossed_tributaries(chapter: Chapter, collection: Collection) -> Iterator[Problem]:
    below, above = sorted([collection.natal, collection.ocean], key=lambda habitat: habitat.lower)
    for place, habitat in enumerate(collection.basin.habitats):
        crossed = below.upper <= habitat.lower and habitat.upper <= above.lower
        passage_is_known = place > collection.basin.natal and habitat.rearing_span > 0
        if habitat.role == "tributary" and crossed and not passage_is_known:
            message = (
                f"Every profile crosses the range of '{habitat.name}' between natal water and the ocean."
            )
            remedy = "List it after the natal habitat, and give it a 'rearing_span'."
            yield chapter.problem(message, remedy, "settings", "habitats", place)


def _voltages(chapter: Chapter, collection: Collection) -> Iterator[Problem]:
    unmeasured = collection.filed_spots["voltage"].isna().all() and collection.filed_breakpoints.empty
    if collection.basin.marine_like and unmeasured:
        name = collection.basin.habitats[collection.basin.marine_like[0]].name
        message = f"Only strontium voltage can tell '{name}' from the ocean, and the spots have none."
        remedy = "Name yours with 'columns: {voltage: YOUR HEADING}', or supply 'breakpoints'."
        yield chapter.problem(message, remedy, "data", "spots")


def _usable_fish(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(OtolithSettings)
    for stock in seasons(chapter):
        if load_collection(chapter, *stock.place).spots.empty:
            message = (
                f"No fish of {stock.name} has {settings.minimum_spots} spots with a ratio "
                f"from {settings.lowest_ratio:g} to {settings.highest_ratio:g}."
            )
            remedy = "Check which columns hold the fish and 87Sr/86Sr, or lower 'minimum_spots'."
            yield chapter.problem(message, remedy, "data", "spots")


def check(chapter: Chapter) -> Iterator[Problem]:
    # A collection can be made only of sound rows.
    if problems := list(_rows(chapter)):
        yield from problems
        return
    collection = load_collection(chapter)
    yield from _overlaps(chapter, collection.basin)
    yield from _crossed_tributaries(chapter, collection)
    yield from _voltages(chapter, collection)
    yield from _usable_fish(chapter)
