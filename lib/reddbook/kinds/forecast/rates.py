"""The operating model's vital rates: fitted from a cohort chapter, read from a table, or written in params."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

import pandas as pd

from reddbook.errors import InputError, Problem, collect
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.forecast.schemas import PARAMETERS, RATE_NUMBERS
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.rate_distribution import Family, Rate, fit_rate
from reddbook.methods.simulators.operating_model import ORIGINS, RECRUIT_AGE, SimulatedStock
from reddbook.project import Chapter, links

Key = tuple[str, str, int]  # parameter, origin, age
Locate = Callable[[str, str], Problem]

# The origin and age that a parameter implies. The others take an age, and only maturation an origin.
_IMPLIED = {
    "release": ("hatchery", 1),
    "first-year-survival": ("hatchery", 1),
    "productivity": ("natural", 1),
    "impact-fraction": ("both", RECRUIT_AGE),
}
_YOUNGEST = {"survival": RECRUIT_AGE, "maturation": RECRUIT_AGE, "past-impact-rate": RECRUIT_AGE + 1}
_VARYING = ("first-year-survival", "productivity", "maturation")
_FROM_COHORT = {"released": "release", "survival": "first-year-survival", "impact": "past-impact-rate"}
_ALWAYS = Rate("beta", 1)


@dataclass(frozen=True)
class VitalRate:
    """`basis` says what the rate rests on, and `problem(message, remedy)` points to where it was given."""

    rate: Rate
    basis: str
    problem: Locate


def describe(key: Key) -> str:
    """Such as "age-3 hatchery maturation"."""
    parameter, origin, age = key
    if parameter == "impact-fraction":
        return f"age-{age} impact as a fraction of the allowed rate"
    words = [f"age-{age}" if age > 1 else "", "" if origin == "both" else origin]
    return " ".join([*filter(None, words), parameter.replace("-", " ").replace("first ", "first-")])


def table_order(key: Key) -> tuple[int, int, str]:
    return PARAMETERS.index(key[0]), key[2], key[1]


def _family(parameter: str) -> Family:
    return "gamma" if parameter in ("release", "productivity") else "beta"


def _keys(row: Mapping[str, Any]) -> list[Key]:
    parameter, origin, age = row["parameter"], row.get("origin", "both"), row.get("age")
    if parameter in _IMPLIED:
        if origin not in ("both", _IMPLIED[parameter][0]):
            raise NoEstimateError(f"it cannot be given for {origin} fish")
        return [(parameter, *_IMPLIED[parameter])]
    if age is None or age < _YOUNGEST[parameter]:
        raise NoEstimateError(f"it needs an age of {_YOUNGEST[parameter]} or more")
    if parameter == "maturation":
        return [(parameter, each, int(age)) for each in ORIGINS if origin in (each, "both")]
    if origin != "both":
        raise NoEstimateError("it is the same for both origins, so its origin must be 'both'")
    return [(parameter, origin, int(age))]


def _rate(row: Mapping[str, Any]) -> Rate:
    family, varies = _family(row["parameter"]), row["parameter"] in _VARYING
    shapes = ("shape1", "shape2") if family == "beta" else ("shape", "rate")
    given = tuple(name for name in RATE_NUMBERS if name in row)
    if given == ("value",):
        rate = Rate(family, row["value"])
    elif varies and given == ("mean", "sd"):
        rate = Rate(family, row["mean"], row["sd"])
    elif varies and given == shapes and min(row[name] for name in shapes) > 0:
        rate = (Rate.beta if family == "beta" else Rate.gamma)(*(row[name] for name in shapes))
    else:
        others = f", or 'mean' and 'sd', or '{shapes[0]}' and '{shapes[1]}' above zero" if varies else ""
        raise NoEstimateError(f"it takes just 'value'{others}")
    if row.get("distribution") not in (None, implied := family if rate.sd else "fixed"):
        raise NoEstimateError(f"with these numbers its distribution is {implied}, not {row['distribution']}")
    if row["parameter"] == "past-impact-rate" and not 0 < rate.mean < 1:
        raise NoEstimateError("it must be above 0 and below 1")
    return rate


def _given(rows: list[tuple[dict[str, Any], Locate]], problems: list[Problem]) -> dict[Key, VitalRate]:
    rates: dict[Key, VitalRate] = {}
    for cells, problem in rows:
        row = {name: value for name, value in cells.items() if pd.notna(value)}
        try:
            keys, rate = _keys(row), _rate(row)
        except NoEstimateError as error:
            problems.append(problem(f"This {row['parameter']} cannot be used: {error}.", "Correct it."))
            continue
        problems += [
            problem(f"The {describe(key)} is given twice.", "Keep one.") for key in keys if key in rates
        ]
        rates |= dict.fromkeys(keys, VitalRate(rate, row.get("basis", ""), problem))
    return rates


def fit_vital_rates(
    series: pd.DataFrame, likelihood: bool = False
) -> Iterator[tuple[Key, Rate | NoEstimateError, str]]:
    """Each rate of a cohort chapter's `vital_rates`, or why it has no fit, with the brood years behind it."""
    series = series.dropna(subset="mean").assign(age=series["age"].fillna(1).astype(int))
    impacts = series[series["rate"] == "impact"].groupby("age")["mean"].mean()
    for (name, origin, age), rows in series.groupby(["rate", "origin", "age"], sort=False):
        parameter, values = _FROM_COHORT.get(name, name), rows["mean"]
        first, last = rows["brood_year"].min(), rows["brood_year"].max()
        basis = f"brood years {first}–{last}" if first < last else f"brood year {first}"
        key: Key = (parameter, "both" if name == "impact" else origin, int(age))
        if name == "impact" and age == RECRUIT_AGE:
            if not impacts.get(age + 1, 0) > 0:
                continue
            key, values = ("impact-fraction", "both", RECRUIT_AGE), values / impacts[age + 1]
        try:
            if parameter in _VARYING:
                yield key, fit_rate(values, _family(parameter), likelihood), basis
            elif values.mean() > 0 or key[0] == "impact-fraction":
                yield key, Rate(_family(parameter), float(values.mean())), basis
        except NoEstimateError as error:
            yield key, error, basis
    for origin, age in series[series["rate"] == "maturation"].groupby("origin")["age"].max().items():
        yield ("maturation", origin, int(age) + 1), _ALWAYS, "the oldest age reconstructed"


def _fitted(
    chapter: Chapter, given: Mapping[Key, VitalRate], problems: list[Problem]
) -> dict[Key, VitalRate]:
    settings = chapter.settings(ForecastSettings)
    if settings.vital_rates_from is None:
        return {}
    series = links.vital_rates(chapter.upstream(settings.vital_rates_from))

    def problem(message: str, remedy: str) -> Problem:
        return chapter.problem(message, remedy, "settings", "vital_rates_from")

    rates: dict[Key, VitalRate] = {}
    for key, rate, basis in fit_vital_rates(series, likelihood=settings.fit == "likelihood"):
        if isinstance(rate, Rate):
            rates[key] = VitalRate(rate, basis, problem)
        elif key not in given:
            problems.append(
                problem(f"The {describe(key)} cannot be fitted: {rate}.", "Give it under 'vital_rates:'.")
            )
    return rates


def has_rates(chapter: Chapter) -> bool:
    settings = chapter.settings(ForecastSettings)
    return chapter.has("vital_rates") or bool(settings.vital_rates or settings.vital_rates_from)


def load_rates(chapter: Chapter, located: bool = False) -> dict[Key, VitalRate]:
    """A rate in the params file replaces one in the table, which replaces a fitted one."""
    problems: list[Problem] = []

    def at_setting(index: int, message: str, remedy: str) -> Problem:
        return chapter.problem(message, remedy, "settings", "vital_rates", index)

    table = chapter.table("vital_rates", located=located).to_dict("records")
    rates = _given(
        [(row, partial(Problem, row.get(FILE, "vital_rates"), row=row.get(ROW))) for row in table], problems
    )
    written = enumerate(chapter.settings(ForecastSettings).vital_rates)
    rates |= _given([(row.model_dump(), partial(at_setting, index)) for index, row in written], problems)
    with collect(problems):
        rates = _fitted(chapter, rates, problems) | rates
    if problems:
        raise InputError(*problems)
    return dict(sorted(rates.items(), key=lambda item: table_order(item[0])))


def _lack(chapter: Chapter, key: Key) -> Problem:
    hint = "; the oldest age has the value 1" if key[0] == "maturation" else ""
    remedy = f"Add a '{key[0]}' row to 'vital_rates'{hint}."
    return chapter.problem(f"The vital rates lack the {describe(key)}.", remedy)


def assemble(chapter: Chapter, rates: Mapping[Key, VitalRate]) -> SimulatedStock:
    """An origin is simulated when its recruitment is given. Older ages take the last past impact rate given."""
    missing: list[Key] = []

    def take(parameter: str, origin: str, age: int) -> Rate:
        if (parameter, origin, age) not in rates:
            missing.append((parameter, origin, age))
            return _ALWAYS
        return rates[parameter, origin, age].rate

    hatchery = any(parameter in ("release", "first-year-survival") for parameter, _, _ in rates)
    natural = ("productivity", "natural", 1) in rates or not hatchery
    schedules: list[list[Rate]] = [[], []]
    for origin, present, schedule in zip(ORIGINS, (hatchery, natural), schedules, strict=True):
        if not present:
            continue
        for age in count(RECRUIT_AGE):
            schedule.append(take("maturation", origin, age))
            if schedule[-1] == _ALWAYS:
                break
    span = max(2, *map(len, schedules))
    impacts = [take("past-impact-rate", "both", RECRUIT_AGE + 1).mean]
    for age in range(RECRUIT_AGE + 2, RECRUIT_AGE + span):
        own = rates.get(("past-impact-rate", "both", age))
        impacts.append(own.rate.mean if own else impacts[-1])
    stock = SimulatedStock(
        release=take("release", "hatchery", 1).mean if hatchery else 0,
        first_year_survival=take("first-year-survival", "hatchery", 1) if hatchery else _ALWAYS,
        productivity=take("productivity", "natural", 1) if natural else Rate("gamma", 0),
        survival=[take("survival", "both", RECRUIT_AGE + older).mean for older in range(span)],
        maturation=[schedule + [_ALWAYS] * (span - len(schedule)) for schedule in schedules],
        past_impact=impacts,
        jack_impact=take("impact-fraction", "both", RECRUIT_AGE).mean,
    )
    if missing:
        raise InputError(*(_lack(chapter, key) for key in missing))
    return stock
