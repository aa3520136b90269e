"""The sentences of next season's forecast. Each is empty when there is nothing to say."""

from reddbook.exhibits import COUNT, PERCENT, Format, cite, fixed, percent, plural, quote, ref
from reddbook.kinds.forecast import doubts
from reddbook.kinds.forecast.outlook import NAIVE, Outlook
from reddbook.project import Stock

_CHANCE = Format(percent=True, floor=0.01)


def _fish_of(stock: Stock) -> str:
    """Such as "Mill Creek fall-run fish", or "Mill Creek coho" where the species is named."""
    if not stock.label:
        return "the stock"
    species = Stock(species=stock.species).label or "fish"
    return " ".join(filter(None, [stock.river, stock.run and f"{stock.run}-run", species]))


def forecast(outlook: Outlook) -> str:
    if not outlook.has_forecast:
        return ""
    fish = outlook.reported.estimate
    return (
        f"The {outlook.returns.name} of {_fish_of(outlook.stock)} in {outlook.year} is forecast at "
        f"{quote('next-season', 'forecast', fish.value)} ({outlook.settings.confidence} prediction limits "
        f"{quote('next-season', 'lower', fish.lower)} to {quote('next-season', 'upper', fish.upper)}; "
        f"{ref('next-season')})."
    )


def allowed_rate(outlook: Outlook) -> str:
    rule = outlook.settings.rule
    if rule is None or not outlook.has_forecast:
        return ""
    fish = outlook.reported.estimate.value
    rate = quote("next-season", "rate", float(rule.rate(fish)), PERCENT)
    de_minimis = ", a de minimis fishery" if fish < rule.de_minimis_abundance else ""
    return f"At that number the control rule allows an exploitation rate of {rate}{de_minimis}."


def reported_model(outlook: Outlook) -> str:
    return f"This is the {outlook.settings.model} model's {outlook.settings.point_forecast}."


def other_model(outlook: Outlook) -> str:
    if not outlook.has_forecast:
        return ""
    return " ".join(
        f"The {model} model gives {quote(f'{model}-alternative', 'forecast', made.estimate.value)}."
        for model, made in outlook.forecasts.items()
        if model != outlook.settings.model
    )


def cautions(outlook: Outlook) -> str:
    """Why the forecast may be wrong, or why there is none."""
    if not outlook.has_forecast:
        why = outlook.why_not[outlook.settings.model]
        return f"There is no forecast of {_fish_of(outlook.stock)} for {outlook.year}: {why}."
    return " ".join(map(str, doubts.of_forecast(outlook)))


def _chance_below(outlook: Outlook, name: str, fish: float) -> str:
    chance = outlook.reported.chance_below(fish)
    return "over 99%" if chance > 0.99 else quote("chance", name, chance, _CHANCE)


def risks(outlook: Outlook) -> str:
    rule = outlook.settings.rule
    if rule is None or not outlook.has_forecast:
        return ""
    fish = outlook.reported.estimate.value
    escaping = 1 - float(rule.rate(fish))
    under_goal = _chance_below(outlook, "under-goal", rule.msy_spawners / escaping)
    under_threshold = _chance_below(outlook, "under-threshold", rule.minimum_stock_size / escaping)
    de_minimis = _chance_below(outlook, "de-minimis", rule.de_minimis_abundance)
    return (
        f"{ref('control-rule')} places the forecast on the control rule. Fishing at the allowed rate would "
        f"leave {quote('next-season', 'escapement', fish * escaping)} adults if the forecast were exact. "
        "Allowing for its error, the chance that escapement would fall short of the goal of "
        f"{quote('rule', 'msy-spawners', rule.msy_spawners)} is {under_goal}. The chance that it would fall "
        f"under the minimum stock size of {quote('rule', 'minimum-stock-size', rule.minimum_stock_size)} is "
        f"{under_threshold}, and the chance that abundance is low enough for de minimis fishing is "
        f"{de_minimis}. These chances suppose that the fishery takes exactly the rate allowed."
    )


def aggregate_line(outlook: Outlook) -> str:
    if "aggregate" not in outlook.forecasts:
        return ""
    age, jacks = outlook.settings.jack_age, outlook.returns.jacks[outlook.year - 1]
    adults = outlook.forecasts["aggregate"].fits[age].line(jacks)
    return (
        f"From the {quote('jacks', 'latest', jacks)} age-{age} fish of {outlook.year - 1}, the aggregate line "
        f"alone gives {quote('aggregate', 'line', adults)} adults ({ref('siblings')})."
    )


def autocorrelation(outlook: Outlook) -> str:
    if "aggregate" not in outlook.forecasts or not outlook.settings.autocorrelation:
        return ""
    made = outlook.forecasts["aggregate"]
    fit = made.fits[outlook.settings.jack_age]
    residuals = fit.pairs["residual"]
    side = "below" if residuals.iloc[-1] < 0 else "above"
    return (
        f"The adults of {residuals.index[-1]} lay {side} the line, and with an autocorrelation of "
        f"{quote('aggregate', 'rho', fit.rho, fixed(2))} the forecast becomes "
        f"{quote('aggregate', 'forecast', made.estimate.value)}."
    )


def hindcasts(outlook: Outlook) -> str:
    settings = outlook.settings
    own, naive = outlook.skill.loc[settings.model], outlook.skill.loc[NAIVE]
    years = int(own["years"])
    return (
        f"Each past year was forecast from the years before it, once there were {settings.minimum_years} to "
        f"fit ({ref('history')}; {ref('hindcasts')}). Over {quote('hindcasts', 'years', years)} "
        f"{plural(years, 'year')}, the {settings.model} model missed by "
        f"{quote('hindcasts', 'mape', own['mape'], percent(0))} on average, against "
        f"{quote('hindcasts', 'naive-mape', naive['mape'], percent(0))} for a forecast that repeats the year "
        f"before ({ref('skill')}). It was too high in {quote('hindcasts', 'too-high', own['too_high'])}, and "
        f"its {settings.confidence} limits held the outcome in {quote('hindcasts', 'covered', own['covered'])}."
    )


def adults(outlook: Outlook) -> str:
    if outlook.returns.basis == "returns":
        return f"Adults are all fish that returned older than age {outlook.settings.jack_age}."
    if outlook.returns.basis == "abundance":
        text = "Adults are the abundance index supplied."
    else:
        text = "Adults are the adult return divided by one minus that year's exploitation rate."
    if "age-specific" in outlook.forecasts:
        text += " They are shared among ages as the return was, which supposes that all adult ages were fished alike."
    return text


def fitting(outlook: Outlook) -> str:
    if outlook.settings.autocorrelation:
        return f"{ref('sibling')} is fitted by exact maximum likelihood, with normal noise."
    return f"Here the autocorrelation is set to zero and {ref('sibling')} is fitted by least squares."


def bias_correction(outlook: Outlook) -> str:
    if outlook.settings.point_forecast == "mean":
        return (
            "Half the variance of the noise is added before leaving logarithms, so each forecast is a mean."
        )
    return (
        "No bias correction is made on leaving logarithms, so each regression gives a median: too high as "
        "often as too low."
    )


def control_rule(outlook: Outlook) -> str:
    rule = outlook.settings.rule
    if rule is None:
        return ""
    return (
        f"The control rule {cite('pfmc2024plan', parenthetical=True)} allows the rate that would leave "
        f"{COUNT(rule.msy_spawners)} adults, up to {PERCENT(rule.maximum_rate)}. When fish are scarce it still "
        f"allows {PERCENT(rule.de_minimis_rate)}, down to an abundance of {COUNT(rule.de_minimis_abundance)}. "
        f"Below that, fishing is de minimis: the rate falls to {PERCENT(rule.low_rate)} at "
        f"{COUNT(rule.minimum_stock_size)}, holds there to half that number, and then falls to zero."
    )


def returns_used(outlook: Outlook) -> str:
    return (
        f"{ref('rules')} lists the rules applied to the returns of {_fish_of(outlook.stock)}, and "
        f"{ref('returns')} the numbers that resulted."
    )
