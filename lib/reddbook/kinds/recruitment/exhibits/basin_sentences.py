"""The sentences of the methods, which follow the chapter's settings."""

from collections.abc import Iterable, Mapping

import pandas as pd

from reddbook.exhibits import Table, listed, math, ref
from reddbook.kinds.recruitment.exhibits.tables import METHODS
from reddbook.kinds.recruitment.settings import RecruitmentSettings


def by_age(values: Mapping[int, float]) -> str:
    """ "0.5 at age 2 and 0.2 from age 3"."""
    return listed(
        f"{value:g} {'at' if age + 1 in values else 'from'} age {age}"
        for age, value in sorted(values.items())
    )


def cohort_names(settings: RecruitmentSettings) -> str:
    if settings.label_lag:
        return "A cohort is named for the year in which its fry emerged, which is its brood year plus one."
    return "A cohort is named for its brood year, when its parents spawned."


def screen(settings: RecruitmentSettings, surveys: Table | None) -> str:
    if surveys is None:
        return ""
    return (
        f"A season passes the screen with at least {settings.minimum_surveys} weekly surveys and "
        f"{100 * settings.minimum_recovery_rate:g}% of its tags recovered ({ref(surveys.name)}). "
        "One that fails is either kept for a stated reason, or rejected and predicted by least squares from "
        "the escapement of a neighboring river."
    )


def too_few_scales(settings: RecruitmentSettings) -> str:
    return f"{ref('age-ratio')} is used in any year with fewer than {settings.minimum_adult_scales} adult scales."


def ratio_source(settings: RecruitmentSettings) -> str:
    if settings.age_ratios:
        ratios = listed(f"{ratio:g} for age {age}" for age, ratio in settings.age_ratios.items())
        return f"The ratios {math('r_{a}')} are {ratios}."
    if settings.ratio_population:
        return f"The ratios are the means of those observed in the {settings.ratio_population} population."
    return (
        "The ratios come from each river's own aged years, as the sum of the later returns over the sum of "
        "the earlier."
    )


def rescaling(settings: RecruitmentSettings) -> str:
    if settings.rescale_shares:
        return ""
    return "Age shares are used as given, without being rescaled to add to one."


def reference_ratios(populations: Mapping[str, pd.DataFrame]) -> str:
    if not populations:
        return ""
    return f"{ref('reference-ratios')} gives the ratios observed in fish of known age."


def landed_rates(settings: RecruitmentSettings, rates: Iterable[Table]) -> str:
    if settings.harvest_basis == "ocean-abundance":
        whole = "all fish of that age in the ocean"
    else:
        whole = "the catch and escapement of that age together"
    return (
        f"The harvest rates in {listed(ref(table.name) for table in rates)} are the catch as a share of {whole}. "
        f"Summed over fisheries they give the landed rate {math('h_{a}')} that a cohort met at each age."
    )


def non_landed_deaths(settings: RecruitmentSettings) -> str:
    rate = math("d_{a}")
    if not settings.deaths_per_landing:
        return f"No allowance is made for fish killed but not landed, so the rate of fishing deaths {rate} is the same."
    allowances = listed(
        f"{deaths:g} deaths for each fish landed in the {fishery} fishery"
        for fishery, deaths in settings.deaths_per_landing.items()
    )
    return f"The rate {rate} adds fish that were killed but not landed, with {allowances}."


def natural_mortality(settings: RecruitmentSettings) -> str:
    return f"Natural mortality {math('m_{a}')} is taken to be {by_age(settings.natural_mortality)}."


def expansion(settings: RecruitmentSettings) -> str:
    return (
        f"Both methods are tabulated; elsewhere, recruits are by {METHODS[settings.expansion].lower()}. "
        "A cohort is incomplete until its oldest age has returned. Its recruitment counts only the ages seen "
        "so far, and is marked."
    )


def spawner_weights(settings: RecruitmentSettings) -> str:
    return (
        "Spawners are counted as age-3 equivalents, by weighting each age for its contribution of eggs. "
        f"The weights are {by_age(settings.spawner_weights)}."
    )


def draws(settings: RecruitmentSettings) -> str:
    return (
        f"The whole calculation is repeated for {settings.draws:,} draws, and the limits enclose the middle "
        f"{settings.confidence} of them. Each draw takes an escapement and age shares from their sampling "
        "distributions, where those are known, and for a year without scales takes the age ratios of one "
        "observed year. Harvest rates, natural mortality and the spawner weights are treated as exact, so the "
        "limits are narrower than the whole uncertainty."
    )
