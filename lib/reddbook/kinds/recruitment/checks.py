"""What must hold between a recruitment chapter's tables and settings before any notebook runs."""

from collections.abc import Iterator

from reddbook.errors import Note, Problem, collect, nearest
from reddbook.inputs.schema import FILE, row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.recruitment.brood_checks import absent_ages, shares_of_broods
from reddbook.kinds.recruitment.harvest import named_rates, rate_problems
from reddbook.kinds.recruitment.series import load_series, series_years
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings
from reddbook.kinds.recruitment.sources import is_chinook, riverless_years, source_chapters, takes_grandtab
from reddbook.kinds.recruitment.stocks import ROUNDING, age_composition, aged_years, stock_table
from reddbook.project import Chapter, Stock, links
from reddbook.words import period

_SURVEY_TABLES = ("escapement", "survey_effort", "age_samples")


def _ages(chapter: Chapter) -> Iterator[Problem]:
    if ages_from := chapter.settings(RecruitmentSettings).ages_from:
        source = chapter.upstream(ages_from)
        if (links.youngest_age(source) or YOUNGEST) > YOUNGEST:
            message = "Recruitment needs age-2 fish apart from the older ones."
            yield source.problem(message, "Set 'youngest_age: 2'.", "settings", "youngest_age")
    elif not (chapter.has("age_composition") or chapter.has("returns")):
        remedy = "Add 'age_composition: FILE' or 'returns: FILE' under 'data:', or set 'ages_from:'."
        yield chapter.problem("The chapter has no ages.", remedy, "data")


def _escapement(chapter: Chapter) -> Iterator[Problem]:
    if (
        chapter.has("escapement")
        or chapter.has("returns")
        or takes_grandtab(chapter)
        or source_chapters(chapter)
    ):
        return
    if chapter.has("grandtab"):
        message = f"The chapter has no escapement of {chapter.species}, since GrandTab holds Chinook only."
        remedy = "Add 'escapement: FILE' under 'data:', or set 'escapement_from:'."
    else:
        message = "The chapter has no escapement."
        remedy = "Add 'escapement: FILE' or 'grandtab: FILE' under 'data:', or set 'escapement_from:'."
    yield chapter.problem(message, remedy, "data")


def _grandtab_notes(chapter: Chapter) -> Iterator[Note]:
    species = chapter.species
    if species and not is_chinook(species):
        outcome = f"'{species}' is taken to be Chinook" if takes_grandtab(chapter) else "it is not used"
        for file in chapter.table("grandtab", located=True)[FILE].unique():
            yield Note(file, f"GrandTab holds Chinook only, so {outcome}.")


def _shares(chapter: Chapter) -> Iterator[Problem]:
    if of_broods := list(shares_of_broods(chapter)):
        yield from of_broods
        return
    rows = age_composition(chapter).dropna(subset="share_fraction")
    seasons = rows.groupby(["river", "run", "year"], dropna=False)
    rows = rows.assign(
        total=seasons["share_fraction"].transform("sum"), oldest=seasons["age_years"].transform("max")
    )
    wrong = rows[(rows["oldest"] > YOUNGEST) & ((rows["total"] - 1).abs().round(9) > ROUNDING)]
    message = "The age shares of {year} add to {total:.3f}, not 1."
    remedy = "Correct them, add the missing age, or give age 2 alone for a year without scales."
    yield from row_problems(
        wrong.drop_duplicates(["river", "run", "year"]), "share_fraction", message, remedy
    )


def _fisheries(chapter: Chapter) -> Iterator[Problem]:
    """The settings serve every species, so a fishery need take only one of them."""
    rates = (named_rates(view.table("harvest_rates")) for view in chapter.by_species())
    fisheries = list(dict.fromkeys(name for rows in rates for name in rows["fishery"].unique()))
    for name in chapter.settings(RecruitmentSettings).deaths_per_landing:
        if fold(name) not in map(fold, fisheries):
            remedy = f"{nearest(name, fisheries)}Its fisheries are: {', '.join(fisheries)}."
            message = f"'{name}' is not a fishery in 'harvest_rates'."
            yield chapter.problem(message, remedy, "settings", "deaths_per_landing", name)


def _aged_rivers(chapter: Chapter) -> list[str]:
    return list(dict.fromkeys(stock.river for stock in aged_years(chapter) if stock.river))


def _riverless_rows(chapter: Chapter) -> Iterator[Problem]:
    """A row that is still of no river would serve a river and its neighbor alike."""
    if len(_aged_rivers(chapter)) > 1 or chapter.settings(RecruitmentSettings).fill:
        message = "Does not say which of the chapter's rivers it is for."
        remedy = "Add a 'river' column, or give the chapter its 'river:'."
        for name in (*_SURVEY_TABLES, "returns"):
            rows = chapter.table(name, located=True)
            yield from row_problems(rows[rows["river"].isna()].drop_duplicates(FILE), None, message, remedy)


def _rows_of_two_rivers(chapter: Chapter) -> Iterator[Problem]:
    """An unnamed row may be the chapter's river's, even in a year when only another river was aged."""
    if chapter.river:
        message = "Names no river, and could be for {own} or for {river}, which has the ages."
        for name in _SURVEY_TABLES:
            unnamed = chapter.inputs.whole(name)[chapter.inputs.as_read(name)["river"].isna()]
            given_away = unnamed[unnamed["river"].map(fold) != fold(chapter.river)].assign(own=chapter.river)
            yield from row_problems(given_away, "river", message, "Name the river in a 'river' column.")


def _riverless_sources(chapter: Chapter) -> Iterator[Problem]:
    """A chapter that names no river would give the same fish to every river that asks."""
    for setting, id in chapter.sources():
        takers: dict[int, set[str | None]] = {}
        for stock, years in aged_years(chapter).items():
            for year in riverless_years(chapter.upstream(id), stock).intersection(years):
                takers.setdefault(year, set()).add(stock.river)
        if shared := [year for year, rivers in takers.items() if len(rivers) > 1]:
            message = f"'{id}' does not say which of this chapter's rivers it is of in {period(shared)}."
            remedy = f"Give '{id}', and any chapter that it builds on, its 'river:'."
            yield chapter.problem(message, remedy, "settings", setting)


def _misspelled_rivers(chapter: Chapter) -> Iterator[Problem]:
    """A river whose name is misspelled would quietly escape its screen, its sample sizes or its rules."""
    settings, views = chapter.settings(RecruitmentSettings), chapter.by_species()
    aged = list(dict.fromkeys(river for view in views for river in _aged_rivers(view)))
    counts = [view.table(name) for view in views for name in ("escapement", "grandtab")]
    counted = [river for rows in counts for river in rows["river"].dropna().unique()]
    known = {fold(river) for river in [*aged, *counted, *(rule.neighbor for rule in settings.fill)]}
    choices = f"The rivers with age data are: {', '.join(aged) or 'none'}."
    for name in _SURVEY_TABLES:
        rows = chapter.table(name, located=True).dropna(subset="river").drop_duplicates("river")
        message = "'{river}' has neither an escapement nor ages."
        remedy = f"Correct it, or leave it out with 'skip:'. {choices}"
        yield from row_problems(rows[~rows["river"].map(fold).isin(known)], "river", message, remedy)
    for setting in ("accept", "fill"):
        for index, rule in enumerate(getattr(settings, setting)):
            if rule.river and fold(rule.river) not in known:
                message, remedy = f"There is no river '{rule.river}'.", nearest(rule.river, aged) + choices
                yield chapter.problem(message, remedy, "settings", setting, index)


def _neighbors(chapter: Chapter) -> Iterator[Problem]:
    for index, rule in enumerate(chapter.settings(RecruitmentSettings).fill):
        if any(stock.is_in(rule.river) and stock.is_in(rule.neighbor) for stock in aged_years(chapter)):
            message = f"'{rule.neighbor}' would be filled from itself."
            yield chapter.problem(message, "Name the river to fill with 'river:'.", "settings", "fill", index)


def _rivers(chapter: Chapter) -> Iterator[Problem]:
    if not aged_years(chapter):
        yield chapter.problem("No year has age data.", "Add some, or correct 'first_year:'.", "data")
        return
    yield from _riverless_rows(chapter)
    yield from _rows_of_two_rivers(chapter)
    yield from _riverless_sources(chapter)
    yield from _misspelled_rivers(chapter)
    yield from _neighbors(chapter)


def _series(chapter: Chapter, stock: Stock) -> Iterator[Problem]:
    problems: list[Problem] = []
    with collect(problems):
        stock_table(chapter, "returns", stock)
        problems += rate_problems(chapter, stock, series_years(chapter, stock))
        if not problems:
            load_series(chapter, *stock.place)
    yield from problems


def check(chapter: Chapter) -> Iterator[Problem]:
    """A series is loaded only when its inputs and its rivers are in order."""
    yield from _grandtab_notes(chapter)
    inputs = [
        *_ages(chapter),
        *_escapement(chapter),
        *_shares(chapter),
        *absent_ages(chapter),
        *_fisheries(chapter),
    ]
    if problems := inputs or list(_rivers(chapter)):
        yield from problems
        return
    for stock in aged_years(chapter):
        yield from _series(chapter, stock)
