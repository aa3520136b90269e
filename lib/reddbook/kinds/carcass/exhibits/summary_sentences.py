"""Sentences of the summary and the study area."""

import numpy as np

from reddbook.exhibits import COUNT, PERCENT, fixed, plural, quote, ranged, ref
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.exhibits import season_sentences
from reddbook.kinds.carcass.history import History
from reddbook.methods.carcass_estimators import METHODS
from reddbook.project import Stock


def _in_river(stock: Stock) -> str:
    """ " in the Mad River", but " in Mill Creek"."""
    if not stock.river:
        return ""
    return f" in the {stock.river}" if stock.river.endswith("River") else f" in {stock.river}"


def _spawners(stock: Stock) -> str:
    """ "fall-run coho spawners in Mill Creek"."""
    words = [stock.run and f"{stock.run}-run", Stock(species=stock.species).label, "spawners"]
    return " ".join(filter(None, words)) + _in_river(stock)


def escapement(latest: Escapement) -> str:
    season = latest.season
    if latest.why_none:
        return f"No estimate is possible for {season.year}: {latest.why_none}."
    fish = season_sentences.with_limits("latest", latest.reported, season.settings)
    return f"The escapement of {_spawners(season.stock)} in {season.year} was {fish}, by the {METHODS[latest.method]} method."


def against_earlier(history: History) -> str:
    """The latest season beside those before it."""
    estimates = history.totals["estimate"]
    now, earlier = estimates.iloc[-1], estimates.iloc[:-1].dropna()
    if np.isnan(now) or earlier.empty:
        return ""
    share = quote("latest", "over-earlier-mean", now / earlier.mean(), PERCENT)
    if len(earlier) == 1:
        return f"That is {share} of the {COUNT(earlier.iloc[0])} estimated for {earlier.index[0]}."
    if (earlier > now).all():
        rank = "lower than all"
    elif (earlier < now).all():
        rank = "higher than all"
    else:
        rank = f"higher than {(earlier < now).sum() or 'none'}"
    return f"That is {share} of the mean of the {len(earlier)} earlier estimates, and {rank} of them."


def counts(latest: Escapement) -> str:
    season = latest.season
    carcasses = plural(season.captured, "carcass", "carcasses")
    return (
        f"The crews captured {quote('latest', 'captured', season.captured)} {carcasses} that season,"
        f" tagged {quote('latest', 'tagged', season.tagged)} and recovered {quote('latest', 'recovered', season.recovered)}."
    )


def eggs(latest: Composition) -> str:
    if "eggs" not in latest.estimates:
        return ""
    millions = quote("latest", "million-eggs", latest.estimates["eggs"].estimate.value / 1e6, fixed(2))
    return f"The females laid an estimated {millions} million eggs."


def all_seasons(history: History) -> str:
    totals = history.totals
    if len(totals) < 2:
        return ""
    said = (
        f"The surveys{_in_river(history.stock)} cover {quote('seasons', 'count', len(totals))} seasons ({history.period}),"
        f" in which the crews captured {quote('all-seasons', 'captured', totals['captured'].sum())} carcasses,"
        f" tagged {quote('all-seasons', 'tagged', totals['tagged'].sum())} and"
        f" recovered {quote('all-seasons', 'recovered', totals['recovered'].sum())}."
    )
    if totals["estimate"].count() > 1:
        mean = quote("escapement", "mean", totals["estimate"].mean())
        said += f" Escapement {ranged('escapement', totals['estimate'])} and averaged {mean} ({ref('escapement')})."
    return said


def ranges(history: History) -> str:
    """Of each measure of the run that is known for two seasons or more."""
    said = []
    if 2 in history.age_shares and (jacks := history.age_shares[2]).count() > 1:
        said.append(f"The share of age-2 fish {ranged('age-2-proportion', jacks, PERCENT)}.")
    if (mortality := history.spawning["mortality"]).count() > 1:
        said.append(f"Pre-spawn mortality {ranged('pre-spawn-mortality', mortality, PERCENT)}.")
    if (hatchery := history.hatchery["hatchery_proportion"]).count() > 1:
        said.append(f"The hatchery-origin share {ranged('hatchery-proportion', hatchery, PERCENT)}.")
    if (females := history.redds["females_per_redd"]).count() > 1:
        said.append(
            f"The number of spawned females for each redd counted {ranged('females-per-redd', females, fixed(1))}."
        )
    if "eggs" in history.eggs and (millions := history.eggs["eggs"] / 1e6).count() > 1:
        said.append(f"Egg deposition, in millions, {ranged('million-eggs', millions, fixed(1))}.")
    return " ".join(said)


def study_area(history: History) -> str:
    count, length = (
        len(history.reaches),
        quote("study-area", "length", history.reaches["length"].sum(), fixed(2)),
    )
    return (
        f"The survey covers {length} km of river in {count} {plural(count, 'reach', 'reaches')}"
        f" ({ref('reaches')}; {ref('reach-diagram')})."
    )
