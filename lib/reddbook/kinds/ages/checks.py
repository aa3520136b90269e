"""What is wrong across an ages chapter's tables, found before any notebook runs."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.exhibits import listed
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.ages.collection import load_readings
from reddbook.kinds.ages.composition import unvalidated_ages
from reddbook.kinds.ages.escapement import sources
from reddbook.kinds.ages.populations import Season, load_population, named_stock, seasons, seasons_in
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.kinds.ages.tags import load_tags
from reddbook.project import Chapter


def check(chapter: Chapter) -> list[Problem]:
    if problems := [*_inputs(chapter), *_lenders(chapter), *_size_classes(chapter)]:
        return problems
    aged = seasons(chapter)
    chapter.limit_jobs(len(aged))
    if not aged and chapter.table("lengths")["fork_length"].isna().all():
        message = "There is no scale of a fish of unknown age, and no fork length."
        return [
            chapter.problem(message, "Supply 'scales', 'scale_reads' or 'lengths' under 'data:'.", "data")
        ]
    if problems := [*_unnamed_stocks(chapter, aged), *_strays(chapter, aged)]:
        return problems
    by_season = (_validation, _tags, _other_rivers)
    return [problem for find in by_season for season in aged for problem in find(chapter, season)]


def _at(rows: pd.DataFrame, column: str | None, message: str, remedy: str) -> Problem:
    """A problem at the first of the rows. Unlike `row_problems`, braces in a river's name do no harm."""
    return Problem(rows.iloc[0][FILE], message, remedy, int(rows.iloc[0][ROW]), column)


def _inputs(chapter: Chapter) -> Iterator[Problem]:
    """Fish that would be counted twice, or a row of many fish as one."""
    fish = chapter.table("scales", located=True)
    if len(grouped := fish[fish["fish_count"].fillna(1) != 1]):
        remedy = "'scales' has one row a fish; supply counts as 'scale_reads' and 'validation_matrices'."
        yield _at(grouped, "fish_count", "This row is not of one fish.", remedy)
    tags = chapter.table("cwt_recoveries", located=True)
    counts = tags[tags.groupby(FILE)["fish_count"].transform("max").fillna(0) > 1]
    repeated = counts[counts.drop(columns=["fish_count", FILE, ROW]).duplicated()]
    yield from row_problems(repeated, None, "Repeats age {age_years} of {year}.", "Keep one row for each.")
    fish = fish[fish["read_age"].fillna(0) > 0]
    known = fish["known_age"].fillna(0) > 0
    for name, single in (("scale_reads", fish[~known]), ("validation_matrices", fish[known])):
        taken = {season.folded for season in seasons_in(chapter, single)}
        for season in seasons_in(chapter, chapter.table(name)):
            if season.folded in taken:
                message = f"The scales of {season} are both here and in 'scales', and would count twice."
                rows = chapter.table(name, True, **season._asdict())
                yield _at(rows, None, message, "Keep them in one of the two.")
    if chapter.settings(AgesSettings).known_age_fish == "random-sample" and chapter.has("cwt_recoveries"):
        message = "Tagged fish would count twice: in the random sample and in 'cwt_recoveries'."
        yield chapter.problem(message, "Remove this setting or that input.", "settings", "known_age_fish")


def _lenders(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("populations", located=True)
    names = [*rows["population"].dropna(), *rows["river"]]
    ids = [load_population(chapter, *stock[:2]).id for stock in seasons_in(chapter, rows.assign(year=0))]
    yield from row_problems(
        rows[pd.Index(ids).duplicated()], "population", "Is used twice.", "Give each row its own."
    )
    for column in ("scale_source", "validation_source"):
        for at, row in rows.dropna(subset=column).iterrows():
            if not named_stock(chapter, row[column], None if pd.isna(row["run"]) else row["run"]):
                remedy = f"{nearest(row[column], names)}Name another row by its population or river."
                yield _at(rows.loc[[at]], column, f"'{row[column]}' is not in this table.", remedy)


def _size_classes(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("escapement", located=True)
    for _, season in rows.groupby(["river", "run", "year"], dropna=False):
        if sorted(season["size_class"].fillna("")) not in ([""], ["adult", "grilse"]):
            remedy = "Give a row of grilse and a row of adults, or one row with no size class."
            yield _at(season, "size_class", "These rows are not the whole of one escapement.", remedy)


def _unnamed_stocks(chapter: Chapter, aged: list[Season]) -> Iterator[Problem]:
    """Rows that name no river would be given to every river."""
    for at, column in enumerate(("river", "run")):
        for name in ("scales", "scale_reads", "cwt_recoveries", "escapement", "lengths"):
            rows = chapter.table(name, located=True)
            # A run is in doubt only within one river.
            rivers = {season.folded[0] for season in aged} if column == "run" else {None}
            several = any(
                len({s.folded[at] for s in aged if river in (None, s.folded[0])}) > 1 for river in rivers
            )
            if several and rows[column].isna().any():
                remedy = f"Add a '{column}' column, or 'values: {{{column}: NAME}}' for this file."
                message = f"Names no {column}, but the chapter has several."
                yield Problem(rows.loc[rows[column].isna(), FILE].iloc[0], message, remedy)


def _strays(chapter: Chapter, aged: list[Season]) -> Iterator[Problem]:
    """A misspelt river would lose its tags or its factor without a word."""
    counted = seasons_in(chapter, chapter.table("escapement"))
    known = [*aged, *counted, *seasons_in(chapter, chapter.table("populations").assign(year=0))]
    names = {season.river for season in known if season.river}
    for name in ("cwt_recoveries", "expansion_factors"):
        for _, rows in chapter.table(name, located=True).groupby(["river", "run"], dropna=False):
            river, run = (None if pd.isna(cell) else cell for cell in rows.iloc[0][["river", "run"]])
            if not any(
                (not river or fold(river) == s.folded[0]) and (not run or fold(run) == s.folded[1])
                for s in known
            ):
                stock = " ".join(filter(None, [river, run]))
                hint = "" if not river or river in names else nearest(river, names)
                remedy = f"{hint}Spell it as in the other files, or leave it out with 'skip:'."
                yield _at(
                    rows, "river" if river else "run", f"'{stock}' has no scales or escapement.", remedy
                )


def _validation(chapter: Chapter, season: Season) -> Iterator[Problem]:
    readings = load_readings(chapter, season)
    if chapter.settings(AgesSettings).validation == "none" or not readings or readings.source != season:
        return
    if not readings.validation.to_numpy().any():
        message = f"{season} has no validation scales: none has both a known age and a read age."
        remedy = (
            "Supply them ('known_age' in 'scales', or 'validation_matrices'), share them with "
            "'validation: pool-all', or take the readings as correct with 'validation: none'."
        )
        yield chapter.problem(message, remedy, "data")
    elif empty := unvalidated_ages(readings):
        message = (
            f"The validation column for known age {listed(empty)} is empty in {season}, "
            f"where {readings.reads[empty].sum():,} of the scales were read as that age."
        )
        remedy = (
            "Add known-age scales, pool them with 'validation: pool-years', 'pool-rivers' or 'pool-all', "
            "or merge ages with 'oldest_age:' or 'youngest_age:'."
        )
        rows = chapter.table("validation_matrices", True, **season._asdict())
        if len(column := rows[rows["known_age_years"].isin(empty)]):
            yield _at(column, "fish_count", message, remedy)
        else:
            yield Problem(
                (rows if len(rows) else _any_scales(chapter, season)).iloc[0][FILE], message, remedy
            )


def _any_scales(chapter: Chapter, season: Season) -> pd.DataFrame:
    return pd.concat(
        chapter.table(name, True, **season._asdict())[[FILE]] for name in ("scales", "scale_reads")
    )


def _tags(chapter: Chapter, season: Season) -> Iterator[Problem]:
    tags = load_tags(chapter, season, located=True)
    tags = tags[tags["fish_count"] > 0]
    strata = chapter.table("expansion_factors", **season._asdict())["stratum"].dropna().tolist()
    unmatched = tags[~tags["matched"]]
    refuse = chapter.settings(AgesSettings).tags_without_stratum == "refuse"
    if strata and len(named := unmatched.dropna(subset="stratum")):
        remedy = f"The strata with an expansion factor are: {', '.join(strata)}."
        yield _at(
            named, "stratum", f"'{named.iloc[0]['stratum']}' has no expansion factor in {season}.", remedy
        )
    elif refuse and (unmatched["factor"] < unmatched["largest"]).any():
        remedy = "Give each tag's stratum, or accept 'tags_without_stratum: smallest-factor'."
        message = f"The tags of {season} name no stratum, and its strata have different expansion factors."
        yield _at(unmatched, "stratum", message, remedy)
    counted = chapter.table("escapement", **season._asdict())["escapement_fish"]
    expanded = (tags["fish_count"] * tags["factor"]).sum()
    if len(counted) and expanded > counted.sum():
        message = (
            f"The tags of {season} expand to {expanded:,.0f} fish, in an escapement of {counted.sum():,.0f}."
        )
        yield _at(tags, "fish_count", message, "Check the counts, the expansion factor and the escapement.")


def _other_rivers(chapter: Chapter, season: Season) -> Iterator[Problem]:
    """A survey of one river that is not this one, and that was not meant for another, is likely a misspelling."""
    for source in sources(chapter, season.river, season.run):
        jobs = [Season(job.river, job.run, season.year).folded for job in source.kind.jobs(source)]
        ours = season.folded
        if any(all(not (a and b) or a == b for a, b in zip(job[:2], ours[:2], strict=True)) for job in jobs):
            continue
        if len({job[:2] for job in jobs}) == 1:
            message = f"The chapter '{source.id}' is of another river or run than the scales of {season}."
            remedy = f"Spell the names alike, or give '{source.id}' its own 'river:' and 'run:'."
            yield chapter.problem(message, remedy, "settings", "escapement_from")
