"""What must hold between a recruitment chapter's tables and settings before any notebook runs."""

from collections.abc import Iterator

from reddbook.errors import Problem, collect, nearest
from reddbook.inputs.schema import row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.recruitment.harvest import check_rates, named_rates
from reddbook.kinds.recruitment.series import load_series, series_years
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings
from reddbook.kinds.recruitment.stocks import Stock, aged_years
from reddbook.project import Chapter, links

# Shares printed to two decimals can miss one by half a unit for each of four ages.
_ROUNDING = 0.02


def _sources(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(RecruitmentSettings)
    if settings.ages_from:
        source = chapter.upstream(settings.ages_from)
        if (links.youngest_age(source) or YOUNGEST) > YOUNGEST:
            message = "Recruitment needs age-2 fish apart from the older ones."
            yield source.problem(message, "Set 'youngest_age: 2'.", "settings", "youngest_age")
    if not (chapter.has("age_composition") or settings.ages_from):
        remedy = "Add 'age_composition: FILE' under 'data:', or set 'ages_from:'."
        yield chapter.problem("The chapter has no ages.", remedy, "data")
    if not (
        chapter.has("escapement") or chapter.has("grandtab") or settings.escapement_from or settings.ages_from
    ):
        remedy = "Add 'escapement: FILE' or 'grandtab: FILE' under 'data:', or set 'escapement_from:'."
        yield chapter.problem("The chapter has no escapement.", remedy, "data")


def _shares(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("age_composition", located=True).dropna(subset="share_fraction")
    seasons = rows.groupby(["river", "run", "year"], dropna=False)
    rows = rows.assign(
        total=seasons["share_fraction"].transform("sum"), oldest=seasons["age_years"].transform("max")
    )
    wrong = rows[(rows["oldest"] > YOUNGEST) & ((rows["total"] - 1).abs().round(9) > _ROUNDING)]
    message = "The age shares of {year} add to {total:.3f}, not 1."
    remedy = "Correct them, add the missing age, or give age 2 alone for a year without scales."
    yield from row_problems(
        wrong.drop_duplicates(["river", "run", "year"]), "share_fraction", message, remedy
    )


def _rivers(chapter: Chapter, stocks: list[Stock]) -> Iterator[Problem]:
    """A river whose name is misspelled would quietly escape its screen, its sample sizes or its rules."""
    settings = chapter.settings(RecruitmentSettings)
    rivers = list(dict.fromkeys(filter(None, (stock.river for stock in stocks))))
    counted = [
        name for table in ("escapement", "grandtab") for name in chapter.table(table)["river"].dropna()
    ]
    neighbors = [rule.neighbor for rule in settings.fill]
    known = {fold(name) for name in [*rivers, *counted, *neighbors]}
    those = f"The rivers with age data are: {', '.join(rivers) or 'none'}."
    for table in ("escapement", "survey_effort", "age_samples"):
        rows = chapter.table(table, located=True)
        if chapter.river is None and (len(rivers) > 1 or neighbors):
            message = "Does not say which of the chapter's rivers it is for."
            yield from row_problems(
                rows[rows["river"].isna()].head(1), None, message, "Add a 'river' column."
            )
        strangers = rows[rows["river"].notna() & ~rows["river"].map(fold).isin(known)].drop_duplicates(
            "river"
        )
        message = "'{river}' has neither an escapement nor ages."
        yield from row_problems(
            strangers, "river", message, f"Correct it, or leave it out with 'skip:'. {those}"
        )
    for setting in ("accept", "fill"):
        for index, rule in enumerate(getattr(settings, setting)):
            if rule.river and fold(rule.river) not in known:
                remedy = nearest(rule.river, rivers) + those
                yield chapter.problem(
                    f"There is no river '{rule.river}'.", remedy, "settings", setting, index
                )
    for index, rule in enumerate(settings.fill):
        if any(stock.is_in(rule.river) and stock.is_in(rule.neighbor) for stock in stocks):
            message, remedy = (
                f"'{rule.neighbor}' would be filled from itself.",
                "Name the river to fill with 'river:'.",
            )
            yield chapter.problem(message, remedy, "settings", "fill", index)


def _fisheries(chapter: Chapter) -> Iterator[Problem]:
    fisheries = list(named_rates(chapter.table("harvest_rates"))["fishery"].unique())
    for name in chapter.settings(RecruitmentSettings).deaths_per_landing:
        if fold(name) not in map(fold, fisheries):
            remedy = f"{nearest(name, fisheries)}Its fisheries are: {', '.join(fisheries)}."
            message = f"'{name}' is not a fishery in 'harvest_rates'."
            yield chapter.problem(message, remedy, "settings", "deaths_per_landing", name)


def check(chapter: Chapter) -> list[Problem]:
    if problems := [*_sources(chapter), *_shares(chapter), *_fisheries(chapter)]:
        return problems
    if not (stocks := list(aged_years(chapter))):
        return [chapter.problem("No year has age data.", "Add some, or correct 'first_year:'.", "data")]
    if problems := list(_rivers(chapter, stocks)):
        return problems
    for stock in stocks:
        with collect(problems):
            check_rates(chapter, stock, series_years(chapter, stock))
            load_series(chapter, *stock)
    return problems
