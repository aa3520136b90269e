"""What is wrong across an ages chapter's tables, found before any notebook runs.

A name goes into the message of `row_problems` as a column, so that braces in it do no harm.
"""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.ages.escapement import surveys
from reddbook.kinds.ages.populations import (
    Season,
    aged_seasons,
    as_tuples,
    load_population,
    named_stock,
    scale_lenders,
    seasons,
    stocks_in,
)
from reddbook.kinds.ages.readings import load_readings, unvalidated_ages
from reddbook.kinds.ages.scales import has_known_age, was_read
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.ages.tags import load_tags
from reddbook.project import Chapter, Stock, links
from reddbook.project.ownership import unnamed_problems
from reddbook.words import listed


def check(chapter: Chapter) -> Iterator[Problem]:
    """Each stage takes for granted what those before it checked."""
    stages = [
        (_grouped_fish, _repeated_tags, _counted_twice, _population_ids, _lenders, _size_classes),
        (_nothing_to_age,),
        (_unnamed_borrowers, _strays),
        (_validation, _tags, _other_rivers),
    ]
    for stage in stages:
        if problems := [problem for find in stage for problem in find(chapter)]:
            yield from problems
            return


def _grouped_fish(chapter: Chapter) -> Iterator[Problem]:
    fish = chapter.table("scales", located=True)
    grouped = fish[fish["fish_count"].fillna(1) != 1]
    remedy = "'scales' has one row a fish; supply counts as 'scale_reads' and 'validation_matrices'."
    yield from row_problems(grouped, "fish_count", "This row is not of one fish.", remedy)


def _repeated_tags(chapter: Chapter) -> Iterator[Problem]:
    """Rows may repeat only in a file that has one for each fish."""
    tags = chapter.table("cwt_recoveries", located=True)
    counts = tags[tags.groupby(FILE)["fish_count"].transform("max").fillna(0) > 1]
    repeated = counts[counts.drop(columns=["fish_count", FILE, ROW]).duplicated()]
    yield from row_problems(repeated, None, "Repeats age {age_years} of {year}.", "Keep one row for each.")


def _counted_twice(chapter: Chapter) -> Iterator[Problem]:
    fish = chapter.table("scales")
    fish = fish[was_read(fish)]
    known = has_known_age(fish)
    message = "The scales of {season} are both here and in 'scales', and would count twice."
    for name, single in (("scale_reads", fish[~known]), ("validation_matrices", fish[known])):
        taken = {season.key for season in as_tuples(chapter.seasons_in(single))}
        for season in as_tuples(chapter.seasons_in(chapter.table(name))):
            if season.key in taken:
                first = chapter.table(name, located=True, **season._asdict()).head(1)
                first = first.assign(season=season.name(chapter.species))
                yield from row_problems(first, None, message, "Keep them in one of the two.")
    if chapter.settings(AgesSettings).known_age_fish == "random-sample" and chapter.has("cwt_recoveries"):
        message = "Tagged fish would count twice: in the random sample and in 'cwt_recoveries'."
        yield chapter.problem(message, "Remove this setting or that input.", "settings", "known_age_fish")


def _population_ids(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("populations", located=True)
    places = rows[["river", "run"]].fillna("").itertuples(index=False)
    ids = pd.Index([load_population(chapter, *chapter.stock_of(*place).place).id for place in places])
    yield from row_problems(rows[ids.duplicated()], "population", "Is used twice.", "Give each row its own.")


def _lenders(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("populations", located=True).fillna({"run": ""})
    names = [*rows["population"].dropna(), *rows["river"]]
    for column in ("scale_source", "validation_source"):
        for row in rows.dropna(subset=column).to_dict("records"):
            if not named_stock(chapter, row[column], row["run"] or None):
                remedy = f"{nearest(row[column], names)}Name another row by its population or river."
                yield Problem(row[FILE], f"'{row[column]}' is not in this table.", remedy, row[ROW], column)


def _size_classes(chapter: Chapter) -> Iterator[Problem]:
    message = "These rows are not the whole of one escapement."
    remedy = "Give a row of grilse and a row of adults, or one row with no size class."
    for _, rows in chapter.table("escapement", located=True).groupby(["river", "run", "year"], dropna=False):
        if sorted(rows["size_class"].fillna("")) not in ([""], ["adult", "grilse"]):
            yield from row_problems(rows.head(1), "size_class", message, remedy)


def _nothing_to_age(chapter: Chapter) -> Iterator[Problem]:
    if not aged_seasons(chapter) and chapter.table("lengths")["fork_length"].isna().all():
        message = "There is no scale of a fish of unknown age, and no fork length."
        yield chapter.problem(message, "Supply 'scales', 'scale_reads' or 'lengths' under 'data:'.", "data")


def _unnamed_borrowers(chapter: Chapter) -> Iterator[Problem]:
    """Unnamed rows go to a stock that has scales, so a borrower's fish would be taken for its lender's."""
    in_use = {stock.key for stock in (chapter.stock, *aged_seasons(chapter))}
    for borrower, lender in scale_lenders(chapter).items():
        if borrower.key in in_use:
            axis = "run" if borrower.is_in(lender.river) else "river"
            names = [getattr(stock, axis) for stock in (borrower, lender)]
            for name in ("escapement", "cwt_recoveries"):
                rows = chapter.inputs.as_read(name)
                yield from unnamed_problems(rows[rows[axis].isna()], axis, list(filter(None, names)))


def _strays(chapter: Chapter) -> Iterator[Problem]:
    """A misspelt river would lose its tags or its factor without a word."""
    known = list(aged_seasons(chapter))
    for name in ("escapement", "populations"):
        known += stocks_in(chapter, chapter.table(name))
    rivers = {stock.river for stock in known if stock.river}
    for name in ("cwt_recoveries", "expansion_factors"):
        table = chapter.table(name, located=True).fillna({"river": "", "run": ""})
        for (river, run), rows in table.groupby(["river", "run"]):
            stock = Stock(river, run, chapter.species)
            if any(stock.filled(other).key == other.key for other in known):
                continue
            hint = nearest(river, rivers) if river and river not in rivers else ""
            yield from row_problems(
                rows.head(1).assign(stock=stock.label),
                "river" if river else "run",
                "'{stock}' has no scales or escapement.",
                f"{hint}Spell it as in the other files, or leave it out with 'skip:'.",
            )


def _validation(chapter: Chapter) -> Iterator[Problem]:
    if chapter.settings(AgesSettings).validation == "none":
        return
    for season in seasons(chapter):
        readings = load_readings(chapter, season)
        if not readings or readings.source != season:
            continue
        name = season.name(chapter.species)
        if not readings.validation.to_numpy().any():
            message = f"{name} has no validation scales: none has both a known age and a read age."
            remedy = (
                "Supply them ('known_age' in 'scales', or 'validation_matrices'), share them with "
                "'validation: pool-all', or take the readings as correct with 'validation: none'."
            )
            yield chapter.problem(message, remedy, "data")
        elif empty := unvalidated_ages(readings):
            yield _empty_columns(chapter, season, readings.reads[empty])


def _empty_columns(chapter: Chapter, season: Season, reads: pd.Series) -> Problem:
    """`reads` are the scales that were read as each age that has no validation scale."""
    message = (
        f"The validation column for known age {listed(reads.index)} is empty in "
        f"{season.name(chapter.species)}, where {reads.sum():,} of the scales were read as that age."
    )
    remedy = (
        "Add known-age scales, pool them with 'validation: pool-years', 'pool-rivers' or 'pool-all', "
        "or merge ages with 'oldest_age:' or 'youngest_age:'."
    )
    matrix, *samples = (
        chapter.table(name, located=True, **season._asdict())
        for name in ("validation_matrices", "scales", "scale_reads")
    )
    zeros = matrix[matrix["known_age_years"].isin(reads.index)]
    if len(zeros):
        return Problem(zeros[FILE].iloc[0], message, remedy, int(zeros[ROW].iloc[0]), "fish_count")
    return Problem(next(rows[FILE].iloc[0] for rows in (matrix, *samples) if len(rows)), message, remedy)


def _tags(chapter: Chapter) -> Iterator[Problem]:
    for season in seasons(chapter):
        tags = load_tags(chapter, season, located=True).assign(season=season.name(chapter.species))
        yield from _strata(chapter, season, tags[~tags["matched"]])
        yield from _too_many_tags(chapter, season, tags)


def _strata(chapter: Chapter, season: Season, unmatched: pd.DataFrame) -> Iterator[Problem]:
    strata = chapter.table("expansion_factors", **season._asdict())["stratum"].dropna().tolist()
    named = unmatched.dropna(subset="stratum").drop_duplicates("stratum")
    refuse = chapter.settings(AgesSettings).tags_without_stratum == "refuse"
    if strata and len(named):
        remedy = f"The strata with an expansion factor are: {', '.join(strata)}."
        yield from row_problems(named, "stratum", "'{stratum}' has no expansion factor in {season}.", remedy)
    elif refuse and (unmatched["factor"] < unmatched["largest"]).any():
        message = "The tags of {season} name no stratum, and its strata have different expansion factors."
        remedy = "Give each tag's stratum, or accept 'tags_without_stratum: smallest-factor'."
        yield from row_problems(unmatched.head(1), "stratum", message, remedy)


def _too_many_tags(chapter: Chapter, season: Season, tags: pd.DataFrame) -> Iterator[Problem]:
    counted = chapter.table("escapement", **season._asdict())["escapement_fish"]
    expanded = (tags["fish_count"] * tags["factor"]).sum()
    if len(counted) and expanded > counted.sum():
        yield from row_problems(
            tags.head(1).assign(expanded=expanded, escapement=counted.sum()),
            "fish_count",
            "The tags of {season} expand to {expanded:,.0f} fish, in an escapement of {escapement:,.0f}.",
            "Check the counts, the expansion factor and the escapement.",
        )


def _other_rivers(chapter: Chapter) -> Iterator[Problem]:
    """A survey of one river that is not this one, and that was not meant for another, is likely a misspelling."""
    for stock, years in aged_seasons(chapter).items():
        for survey in surveys(chapter, *stock.place):
            surveyed = list(links.seasons(survey))
            if len(surveyed) != 1 or surveyed[0].fits(stock):
                continue
            # A weir that parts its runs by date can estimate a run that none of its rows names.
            if not any(links.escapement(survey, *stock.place, year) for year in years):
                message = (
                    f"The chapter '{survey.id}' is of another river or run than the scales of {stock.label}."
                )
                remedy = f"Spell the names alike, or give '{survey.id}' its own 'river:' and 'run:'."
                yield chapter.problem(message, remedy, "settings", "escapement_from")
