"""Sentences about a chapter's seasons together. A `group` is a key of `Overview.groups`."""

import pandas as pd

from reddbook.exhibits import PERCENT, Figure, Table, fixed, quote, ranged, ref, say, show
from reddbook.kinds.ages.composition import Composition, total_fish, with_grilse
from reddbook.kinds.ages.diagnostics import boundary_ages, thin_ages, unread_ages
from reddbook.kinds.ages.exhibits.collection_sentences import lopsided
from reddbook.kinds.ages.exhibits.tables import named
from reddbook.kinds.ages.overview import Overview
from reddbook.project import Stock
from reddbook.words import listed, period, plural


def citing(sentence: str, *exhibits: Table | Figure | None) -> str:
    """`sentence` has {} where the exhibits are cited. With none to cite, there is nothing to say."""
    references = [ref(exhibit.name) for exhibit in exhibits if exhibit]
    return sentence.replace("{}", listed(references)) if references else ""


def cite_and_show(sentence: str, *exhibits: Table | Figure | None) -> None:
    """`citing`, said, with its exhibits under it."""
    say(citing(sentence, *exhibits))
    show(*exhibits)


def scales_read(overview: Overview) -> str:
    own = overview.own
    scales = quote("scales-read", "count", sum(collection.scales for collection in own))
    collections = f"{quote('collections', 'count', len(own))} {plural(len(own), 'collection')}"
    read = f"Ages were read from the scales of {scales} fish of unknown age, in {collections} ({overview.period})."
    if overview.settings.validation == "none":
        return f"{read} The readings were not corrected for misreading."
    return f"{read} The readings were corrected for misreading by means of scales from fish of known age."


def latest_ages(overview: Overview, group: str) -> str:
    """The group's last year: its fish at age, or with no escapement the shares of its one population."""
    results = overview.groups[group]
    year = max(result.collection.season.year for result in results)
    latest = [result for result in results if result.collection.season.year == year]
    if counted := [result for result in latest if result.fish]:
        return _latest_fish(overview, group, counted)
    return _latest_shares(latest[0], group) if len(latest) == 1 else ""


def _latest_fish(overview: Overview, group: str, counted: list[Composition]) -> str:
    settings, row = overview.settings, named("latest", group)
    seasons, at_age = [result.collection.season for result in counted], []
    for age in overview.ages:
        fish = total_fish(counted, [age]).estimate(settings.level)
        lower, upper = quote(row, f"age-{age}-lower", fish.lower), quote(row, f"age-{age}-upper", fish.upper)
        at_age.append(
            f"{quote(row, f'age-{age}', fish.value, seasons=seasons)} of age {settings.age_label(age)} ({lower} to {upper})"
        )
    total = quote(
        row, "total", sum(result.escapement.value for result in counted if result.escapement), seasons=seasons
    )
    opening = f"For the {group}, the" if group else "The"
    where = f" in {len(counted)} populations" if len(counted) > 1 else ""
    said = (
        f"{opening} aged escapement of {counted[0].collection.season.year}{where} was {total} fish: "
        f"{listed(at_age)}, with {settings.confidence} confidence limits in parentheses ({ref(named('fish', group))})."
    )
    if any(result.collection.factor_assumed for result in counted):
        said += " The ages are approximate, since an expansion factor had to be assumed."
    return said


def _latest_shares(result: Composition, group: str) -> str:
    label, row = result.collection.settings.age_label, named("latest", group)
    at_age = (
        f"{quote(row, f'age-{age}', share.value, PERCENT, seasons=[result.collection.season])} of age {label(age)}"
        for age, share in result.shares.items()
    )
    return f"The spawners of {result.collection.name} were {listed(at_age)} ({ref('share-limits')})."


def ages_in_doubt(overview: Overview) -> str:
    thin = sum(bool(thin_ages(result)) for result in overview.results)
    boundary = sum(bool(boundary_ages(result)) for result in overview.results)
    of_all = f"of {len(overview.results)} age {plural(len(overview.results), 'composition')}"
    said = []
    if thin:
        said.append(f"An age has too few validation scales in {quote('cautions', 'thin', thin)} {of_all}.")
    if boundary:
        count = quote("cautions", "boundary", boundary)
        said.append(f"A corrected share is on the boundary, at zero, in {count} {of_all}.")
    if said:
        said.append(f"{ref('support')} lists them.")
    return " ".join(said)


def fish_at_age(overview: Overview, group: str) -> str:
    rows = overview.rows(overview.groups[group], totals=False)
    commonest = pd.Series([row.results[0].commonest_age for row in rows if row.results[0].fish])
    if commonest.empty:
        return ""
    label = overview.settings.age_label
    if commonest.nunique() > 1:
        counts = commonest.value_counts().items()
        which = listed(f"age {label(age)} in {count} {plural(count, 'estimate')}" for age, count in counts)
    elif len(commonest) > 1:
        which = f"age {label(commonest[0])} throughout"
    else:
        which = f"age {label(commonest[0])}"
    whose = f" of the {group}" if group else ""
    return f"{ref(named('fish', group))} divides the escapement{whose} among the ages. The most common was {which}."


def compared_seasons(overview: Overview) -> str:
    if len(overview.results) < 2:
        return ""
    said = f"{ref('composition')} shows each age as a share of the fish."
    rows = [row for row in overview.rows(overview.results, totals=False) if 2 in row.results[0].shares]
    if rows:
        young = pd.Series({overview.name(row): row.results[0].shares[2].value for row in rows})
        said += f" The share of age 2 {ranged('age-2-share', young, PERCENT)}."
    return said


def lopsided_samples(overview: Overview) -> str:
    """Once for each sample, however many populations borrow it."""
    return " ".join(dict.fromkeys(filter(None, map(lopsided, overview.results))))


def fish_of_unread_ages(overview: Overview) -> str:
    said = []
    for result in overview.results:
        for age in unread_ages(result):
            known = result.collection.validation[age].sum()
            said.append(
                f"{result.collection.name}: the correction gives {PERCENT(result.corrected[age].value)} of the "
                f"untagged fish an age of {overview.settings.age_label(age)}, though no scale was read as that age. "
                f"The matrix has {known} {plural(known, 'scale')} known to be of it."
            )
    return " ".join(said)


def against_grilse(overview: Overview, group: str) -> str:
    results, row = with_grilse(overview.groups[group]), named("grilse", group)
    if not results:
        return ""
    young = [total_fish([result], [1, 2]).estimate(overview.settings.level) for result in results]
    grilse = [result.collection.grilse for result in results]
    outside = sum(not fish.lower <= count <= fish.upper for fish, count in zip(young, grilse, strict=True))
    by_scales, by_length = sum(fish.value for fish in young), sum(grilse)
    opening = f"For the {group}, scales" if group else "Scales"
    ratio = f", a ratio of {quote(row, 'ratio', by_scales / by_length, fixed(2))}" if by_length else ""
    return (
        f"{opening} give {quote(row, 'age-2', by_scales)} fish of age 2 "
        f"and lengths give {quote(row, 'grilse', by_length)} grilse{ratio}. "
        f"The grilse count lies outside the limits for age 2 in {quote(row, 'outside', outside)} of "
        f"{len(results)} {plural(len(results), 'comparison')} ({ref(row)})."
    )


def unaged_spans(overview: Overview) -> list[str]:
    """`Overview.unaged` by stock, with runs of years closed up: "Mill Creek (1990–1999 and 2004)"."""
    years: dict[str, list[int]] = {}
    for river, run, year in sorted(overview.unaged, key=lambda season: season.year):
        years.setdefault(Stock(river, run, overview.species).label or "the river", []).append(year)
    return [f"{stock} ({period(found)})" for stock, found in years.items()]


def unaged(overview: Overview) -> str:
    if not overview.unaged:
        return ""
    return f"These have an escapement but no scales, and are not in any total: {'; '.join(unaged_spans(overview))}."
