"""The sentences of the methods that depend on the settings or on which inputs were supplied."""

import numpy as np

from reddbook.exhibits import PERCENT, Table, listed, math, period, quote, ref
from reddbook.kinds.cohort.age_shares import sexes_aged_apart
from reddbook.kinds.cohort.exhibits.labels import MONTHS
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock_data import StockData

_EVENTS = {"fishing": "fishing", "death": "natural death", "maturation": "maturation"}


def calendar(settings: CohortSettings) -> str:
    calendar = settings.calendar.build()
    mortality = [f"{rate:g} from age {age}" for age, rate in sorted(calendar.natural_mortality.items())]
    return (
        f"Fish become a year older on 1 {MONTHS[calendar.birthday_month]} and leave the ocean to spawn in "
        f"{MONTHS[calendar.maturation_month]}, at ages {period(calendar.ages)}. "
        "A fish's age at sea is the age at which it can next spawn. "
        f"Within a month the order of events is {listed(_EVENTS[event] for event in calendar.order)}. "
        f"Annual natural mortality is assumed to be {listed(mortality)}."
    )


def _percentile(quantile: float) -> str:
    """Such as "2.5th" or "1st"."""
    number = f"{round(100 * quantile, 3):g}"
    if "." in number or number in ("11", "12", "13"):
        return f"{number}th"
    return number + {"1": "st", "2": "nd", "3": "rd"}.get(number[-1], "th")


def limits(settings: CohortSettings) -> str:
    lower, upper = map(_percentile, settings.limit_quantiles)
    return (
        f"Every quantity is computed for each of {settings.draws:,} random draws. "
        "The estimate is the mean of the draws unless a caption says otherwise, "
        f"and the {settings.confidence} limits are their {lower} and {upper} percentiles. "
        "The limits reflect the sampling of tags and scales, and not any error in natural mortality, "
        "release mortality, size at age or the counts of spawners."
    )


def tagged_share(stock: StockData) -> str:
    if not stock.tags or not stock.reported_releases["released"].any():
        return ""
    groups = stock.reported_releases
    share = quote("releases", "tagged-share", groups["tagged"].sum() / groups["released"].sum(), PERCENT)
    tagged = "tagged" if stock.settings.unclipped_tags == "use" else "tagged and clipped"
    return f"Of the fish released from the reported broods, {share} were {tagged}."


def expansion(stock: StockData) -> str:
    """How the recoveries became fish, or that they came as fish already."""
    if not stock.tags:
        return (
            "For this stock those steps were taken elsewhere: the inputs are tables of fish already expanded, "
            "with standard deviations. Each cell is drawn from a gamma distribution with its mean and "
            "standard deviation, and a cell with no standard deviation is held fixed."
        )
    settings, ocean = stock.settings, stock.settings.ocean
    said = [
        f"Here {math('d')} is {ocean.drop_off_mortality:g}, "
        f"and {math('h')} is not allowed below {ocean.least_legal_share:g}."
    ]
    if ocean.undersized_fish == "count-as-legal":
        said.append("A fish landed below the size limit is taken to imply no released fish.")
    if (stock.tags.catch["fate"] == "net").any():
        said.append("Nets at sea count as commercial, and keep fish of any size unless a limit was supplied.")
    if settings.unclipped_tags == "use":
        said.append("Unclipped fish with tags are taken to be kept and sampled as clipped fish are.")
    if settings.unclipped_tags == "use-recoveries":
        said.append("A tag counts whether or not its fish was recorded as clipped.")
    if settings.hatchery_census:
        said.append("Every tag at a hatchery is taken to have been found.")
    if month := settings.river_harvest_next_run_from:
        said.append(f"Fish caught in the river from {MONTHS[month]} on belong to the next year's run.")
    return " ".join(said)


def size_at_age(stock: StockData, fitted_sizes: Table | None) -> str:
    if fitted_sizes:
        return (
            "Size at age was fitted to the landed fish as a normal distribution cut off at each one's "
            f"size limit ({ref('sizes')}), and interpolated for other months."
        )
    return "Size at age was supplied." if stock.tags else ""


def pooled_ages(stock: StockData) -> str:
    ages, calendar = stock.settings.ocean.pooled_ages, stock.calendar
    if not stock.tags or len(ages) < 2:
        return ""
    said = (
        f"Old fish leave few tags, so a second set of impact rates pools ages {listed(ages)}. "
        "In each month, the fish of these ages that were hooked, over their joint abundance, give one "
        "contact rate. Each age's impact rate is that contact rate times its own deaths for each contact "
        f"(the bracket in {ref('ocean-impact')})."
    )
    if calendar.birthday_month == calendar.maturation_month and calendar.precedes("fishing", "maturation"):
        said += (
            " The pooled rate is that of a fish that stays at sea all year. A brood's own rate also counts "
            "fish killed in the birthday month just before they would have matured, so it tends to be higher."
        )
    return said


def hatchery_sexes(stock: StockData) -> str:
    if not (stock.tags and stock.sexes):
        return ""
    opening = "Each sex is reconstructed at the monthly impact rates of both together."
    if stock.settings.hatchery_sexes == "as-recorded":
        return (
            f"{opening} Tags count toward the sex recorded with them. If one sex is found more readily, "
            "its numbers are overstated, but its rates are little affected."
        )
    return (
        f"{opening} Carcass surveys find females more readily than males, so the fish on the spawning "
        "grounds are divided by the sex ratio of the whole run, and then by the ages of each sex's tags. "
        "Those ages are not resampled, so the limits by sex are too narrow."
    )


def subtraction(settings: CohortSettings) -> str:
    if settings.natural.subtract_hatchery_fish == "by-age":
        how = "Tagged fish are taken from the count before it is divided, and untagged hatchery fish from each age afterward."
    else:
        how = "All hatchery-origin fish are taken from the count first, which treats every untagged scale as natural-origin."
    return f"{how} A result below zero becomes zero."


def borrowed_fishing(stock: StockData) -> str:
    natural = stock.settings.natural
    if stock.tags and natural.impact_rates == "pooled":
        at_sea = "The impact rates are those with ages pooled."
    else:
        at_sea = "The impact rates are those of the same brood."
    if natural.river_harvest == "borrow":
        return f"{at_sea} The river fishery is assumed to take the same share of each origin."
    return f"{at_sea} No natural-origin fish are assumed to be caught in the river."


def scale_ages(stock: StockData) -> str:
    natural = stock.settings.natural
    said = [f"All are assumed to mature by age {natural.oldest_age}."]
    if natural.resample_validation:
        said.append("The known-age scales are resampled too.")
    else:
        said.append("The reader's error rates are treated as known.")
    if stop := natural.iteration:
        said.append(
            f"The correction stops once no share moves by {np.format_float_positional(stop.tolerance)}, "
            f"or after {stop.max_steps:,} steps; rates very near 0 or 1 depend on that rule."
        )
    if sexes_aged_apart(stock):
        said.append("Each sex is aged from its own scales, and the two are added.")
    return " ".join(said)
