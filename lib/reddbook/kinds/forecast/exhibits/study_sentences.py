"""The sentences of the simulation study. Each is empty when there is nothing to say.

Those that quote results quote the first scenario's.
"""

import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, Format, cite, fixed, listed, percent, plural, quote, ref
from reddbook.kinds.forecast.exhibits.study_tables import fish_format
from reddbook.kinds.forecast.study import Study
from reddbook.methods.forecast_evaluation import PERFECT
from reddbook.project import Stock


def _first_scenario(study: Study) -> str:
    return study.summary["scenario"].iloc[0]


def _naming(study: Study, chosen: pd.Series, sentence: str) -> str:
    """`sentence` with the chosen scenarios in place of its braces, or nothing if none is chosen."""
    return sentence.format(listed(study.summary.loc[chosen, "scenario"])) if chosen.any() else ""


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def summary(study: Study) -> str:
    first, fish, scenarios = study.summary.iloc[0], fish_format(study), len(study.summary)
    populations = _joined("simulated", Stock(species=study.chapter.species).label, "populations")
    return (
        f"Two forecast models were tried on {quote('design', 'simulations', study.settings.simulations)} "
        f"{populations} under {scenarios} {plural(scenarios, 'scenario')}. In {first['scenario']}, where "
        f"potential escapement averaged {quote('first-scenario', 'potential', first['potential'], fish)} "
        "adults, forecasting each age separately changed the accuracy of the forecast by a median of "
        f"{quote('first-scenario', 'evsi-median', first['evsi_median'], fish)} fish ({study.confidence} of "
        f"simulations between {quote('first-scenario', 'evsi-lower', first['evsi_lower'], fish)} and "
        f"{quote('first-scenario', 'evsi-upper', first['evsi_upper'], fish)}; positive is better; "
        f"{ref('information')})."
    )


def drift(study: Study) -> str:
    return _naming(
        study,
        study.summary["growth"].abs() > 0.5,
        "Simulated abundance drifts by more than half in {}, so results in fish depend on the number of years "
        "simulated. Check the productivity and how parents are counted.",
    )


def vital_rates(study: Study) -> str:
    text = f"{ref('vital-rates')} gives the rates. Each origin, age and year draws its own, independently."
    if study.settings.whole_fish:
        text += " Hatchery survival and maturation are binomial, given the drawn rate."
    return text


def parents(study: Study) -> str:
    settings = study.settings
    if settings.fixed_parents:
        return f"Natural parents are fixed at {COUNT(settings.fixed_parents)} a year."
    spawners = "adult spawners" if settings.parent_ages == "adults" else "spawners of all ages"
    if share := settings.hatchery_share_in_rivers:
        hatchery = f", with {percent(0)(share)} of the hatchery-origin ones"
    else:
        hatchery = "; no hatchery-origin fish is counted"
    return (
        f"Natural parents are the natural-origin {spawners}{hatchery}. Nothing but fishing limits their "
        "offspring at high abundance."
    )


def control_rule(study: Study) -> str:
    rule, set_by = study.rule, study.settings.fishing_set_by
    abundance = "true potential escapement" if set_by == "true-abundance" else f"{set_by} forecast"
    return (
        f"The control rule {cite('pfmc2024plan', parenthetical=True)} turns the {abundance} into an allowed "
        f"exploitation rate. It aims to leave {COUNT(rule.msy_spawners)} adults, at a rate of at most "
        f"{PERCENT(rule.maximum_rate)} and at least {PERCENT(rule.de_minimis_rate)}. Below an abundance of "
        f"{quote('rule', 'de-minimis-abundance', rule.de_minimis_abundance)} fishing is de minimis: the rate "
        f"falls to {PERCENT(rule.low_rate)} at the minimum stock size of {COUNT(rule.minimum_stock_size)}, "
        "holds there to half that number, and then falls to zero."
    )


def impacts(study: Study) -> str:
    return (
        "The adult ages are fished in the proportions of their past impact rates, scaled so that together they "
        f"lose the allowed share of their {study.settings.rate_applies_to.replace('-', ' ')}. An age with no "
        f"past rate takes that of the age below. Age-2 fish are fished at {study.stock.jack_impact:.2g} times "
        "the allowed rate."
    )


def warm_up(study: Study) -> str:
    settings = study.settings
    text = f"The first {settings.warm_up_years} years fill the age classes, at the past impact rates"
    if settings.fixed_parents:
        return f"{text}."
    return f"{text} and with {COUNT(settings.initial_parents or study.rule.msy_spawners)} natural parents."


def design(study: Study) -> str:
    design = study.settings.design()
    return (
        f"Each simulation runs for {design.years} years. After the warm-up and {design.training_years} years "
        f"of data, the last {design.scored_years} are forecast and scored. The models are refitted every year "
        f"on all earlier years but the warm-up. {ref('scenarios')} defines the "
        f"{plural(len(study.summary), 'scenario')}."
    )


def _ranking(summary: pd.DataFrame) -> pd.Series:
    """By scenario: 1 if the age-specific model is clearly the better, -1 if the aggregate is, or else 0."""
    return summary["rmsle_sign"].where(summary["clear"], 0)


def accuracy(study: Study) -> str:
    ranking = _ranking(study.summary)
    return _joined(
        f"{ref('accuracy')} pools the errors, and {ref('errors')} shows how they vary among simulations.",
        _naming(
            study, ranking == 1, "The age-specific model had the smaller root mean square log error in {}."
        ),
        _naming(
            study, ranking == -1, "The aggregate model had the smaller root mean square log error in {}."
        ),
        _naming(study, ranking == 0, "The simulations could not tell the two models apart in {}."),
    )


def _mean_score(study: Study, model: str, score: str, format: Format) -> str:
    means = study.evaluations[_first_scenario(study)].scores[model].mean()
    return quote(f"first-scenario-{model}", score, means[score], format)


def _both_models(study: Study, score: str, format: Format) -> str:
    return listed(_mean_score(study, model, score, format) for model in ("aggregate", "age-specific"))


def outcomes(study: Study) -> str:
    return (
        f"{ref('outcomes')} and {ref('outcome-ranges')} give the outcomes of fishing by each forecast. In "
        f"{_first_scenario(study)}, the aggregate and age-specific models led to mean harvests of "
        f"{_both_models(study, 'harvest', fish_format(study))} fish. Escapement fell under the minimum stock "
        f"size in {_both_models(study, 'below_threshold', fixed(1))} of the "
        f"{study.settings.design().scored_years} years, against "
        f"{_mean_score(study, PERFECT, 'below_threshold', fixed(1))} with perfect knowledge."
    )


def de_minimis(study: Study) -> str:
    return (
        f"A forecast can be wrong about de minimis fishing either way ({ref('de-minimis')}; "
        f"{ref('wrong-calls')}). In {_first_scenario(study)}, the two models missed the need for it in "
        f"{_both_models(study, 'missed', fixed(1))} years, and called for it needlessly in "
        f"{_both_models(study, 'needless', fixed(1))}."
    )


def information(study: Study) -> str:
    helped = quote("first-scenario", "helped", study.summary["helped"].iloc[0], percent(0))
    return (
        f"In {_first_scenario(study)}, the ages improved the forecast of escapement in {helped} of simulations "
        f"({ref('information')}; {ref('information-ranges')})."
    )


def information_ranges(study: Study) -> str:
    above, below = study.summary["evsi_lower"] > 0, study.summary["evsi_upper"] < 0
    cases = {
        "lies wholly above zero": above,
        "lies wholly below zero": below,
        "includes zero": ~above & ~below,
    }
    subject, sentences = f"The range that holds {study.confidence} of simulations", []
    for position, chosen in cases.items():
        if chosen.any():
            sentences.append(_naming(study, chosen, f"{subject} {position} in {{}}."))
            subject = "It"
    return _joined(*sentences)


def runaways(study: Study) -> str:
    if not study.summary["runaways"].any():
        return ""
    return _joined(
        f"Some forecasts ran away ({ref('runaways')}). A year in which almost every fish of one age matures "
        "leaves almost none for the next age, and a year in which almost none mature gives a tiny predictor. "
        "In logarithms such years lie far from the rest: they can tilt a regression steeply, even downward, "
        "and the line is then extended far beyond its data.",
        _naming(
            study,
            study.summary["evsi_mean"].isna(),
            "In {} those few forecasts would decide the mean EVSI, which would change greatly with the random "
            "seed. The median is reported instead.",
        ),
        "The EVSI for the exploitation rate is little affected, because the control rule caps the rate.",
    )


def readings_information(study: Study) -> str:
    others, fish = len(study.settings.readings), fish_format(study)
    potentials = [summary["potential"].iloc[0] for summary in study.readings.values()]
    medians = [summary["evsi_median"].iloc[0] for summary in study.readings.values()]
    return (
        f"The whole study was run again under {others} other {plural(others, 'reading')} of its conventions "
        f"({ref('readings-information')}). In {_first_scenario(study)}, mean potential escapement ran from "
        f"{quote('readings', 'least-potential', min(potentials), fish)} to "
        f"{quote('readings', 'most-potential', max(potentials), fish)}, and the median EVSI from "
        f"{quote('readings', 'least-evsi', min(medians), fish)} to "
        f"{quote('readings', 'most-evsi', max(medians), fish)} fish."
    )


def readings_accuracy(study: Study) -> str:
    rankings = pd.DataFrame([_ranking(summary) for summary in study.readings.values()])
    steady = (rankings == 1).all() | (rankings == -1).all()
    return _joined(
        f"{ref('readings-accuracy')} shows whether the ranking of the models holds.",
        _naming(study, steady, "The same model is clearly the better under every reading in {}."),
        _naming(study, ~steady, "The ranking reverses, or is too close to call, under some reading in {}."),
    )


def checks(study: Study) -> str:
    simulations = quote("checks", "simulations", study.settings.simulations * len(study.summary))
    runaways = quote("checks", "runaways", study.summary["runaways"].sum())
    return (
        f"Every vital rate was checked to be a possible distribution under every scenario. Of {simulations} "
        f"simulations, {runaways} held a runaway forecast; none was dropped from the scores."
    )
