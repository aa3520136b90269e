"""The parts of the methods that follow the settings and the data. A sentence that does not apply is empty."""

from reddbook.exhibits import quote, ref
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.estimates import Estimates
from reddbook.kinds.otolith.exhibits.sentences import fish_of
from reddbook.kinds.otolith.exhibits.tables import RATIO
from reddbook.methods.increments import RECENT_WIDTHS
from reddbook.project import Stock
from reddbook.words import listed

_INCREMENT_RADII = {
    "as-filed": "",
    "apply-cosine": (
        "Each radius is multiplied by the cosine of the angle between the increment and chemistry transects."
    ),
    "undo-second-cosine": (
        "The radii in the increment file have been multiplied twice by the cosine of the angle between the "
        "increment and chemistry transects. Each is divided by that cosine here, so that the correction is "
        "applied once, and widths are computed afresh."
    ),
}
_RESIDENCE = {
    "count": "Residence in a habitat is the number of days laid down there.",
    "span": (
        "Residence in a habitat is the last day there less the first, so it includes any time spent elsewhere "
        "in between. For a hatchery fish, natal residence begins no earlier than its last day in the hatchery."
    ),
}
_ENTRY_AGE = {
    "nearest": "Where the count stops short, it is extended",
    "nearest-plus-gap": "Any distance that remains, as where the count stops short, is added",
}


def samples(collection: Collection, stock: Stock) -> str:
    spots = quote("spots", "median", collection.spots.groupby("fish").size().median())
    text = (
        f"The strontium isotope ratio ({RATIO}) was measured at spots along a transect from the core of each "
        f"otolith, a median of {spots} spots a fish."
    )
    if aged := len(collection.aged):
        text += f" Daily increments were also read for {quote('fish', 'with-increments', aged)} of the fish."
    return f"{text} {ref('samples')} gives the numbers of {fish_of(stock)} by year."


def corrected_labels(collection: Collection) -> str:
    settings = collection.settings
    text = (
        "Yolk carries the marine ratio of the mother, and so mimics downstream water. Downstream labels inside "
        f"a radius of {settings.yolk_radius:g} µm, or before a fish's last point in natal water, are therefore "
        "taken as natal."
    )
    if "hatchery" in collection.origins:
        text += (
            " Hatchery feed has the same effect: in a hatchery fish those points, and all points inside "
            f"{settings.hatchery_radius:g} µm, are taken as the hatchery."
        )
    return (
        f"{text} Points crossed on the way to a habitat further upstream are given to that habitat, "
        "and once a fish has reached the ocean it stays there."
    )


def rearing(collection: Collection) -> str:
    spans = [
        f"{habitat.rearing_span:g} µm for {habitat.name}"
        for habitat in collection.basin.habitats
        if habitat.rearing_span
    ]
    text = "A fish reared in a non-natal habitat if its profile has a point there."
    if spans:
        text += f" Its first and last points there must also span at least {listed(spans)}; less is passage."
    if "hatchery" in collection.origins:
        text += (
            " A hatchery fish with no point in natal water is never counted as rearing in a corridor, which "
            "cannot then be told from the hatchery."
        )
    return text


def voltage_break(collection: Collection) -> str:
    basin = collection.basin
    if not basin.marine_like:
        return ""
    habitats = listed(basin.habitats[code].name for code in basin.marine_like)
    text = (
        f"Marine ratios beyond {collection.settings.yolk_radius:g} µm and up to the break are given to "
        f"{habitats}. A fish with no break has no such points."
    )
    if manual := collection.breakpoints["manual"].count():
        fish = quote("breaks", "manual", manual)
        text += f" For {fish} fish, a break that was set manually replaces the computed one."
    return text


def residence(collection: Collection) -> str:
    if collection.aged.empty:
        return ""
    sentences = [
        "Increments are numbered in days from first feeding, and each takes the habitat of the nearest micron.",
        _INCREMENT_RADII[collection.settings.increment_radii],
        _RESIDENCE[collection.settings.residence],
        "Natal residence is averaged over all fish with increments, counting zero where there is none; other "
        "habitats are averaged over the fish that used them.",
    ]
    return " ".join(filter(None, sentences))


def entry_age(collection: Collection) -> str:
    if collection.aged.empty:
        return ""
    settings = collection.settings
    return (
        f"For a fish counted to day {settings.minimum_days_counted} or later, age at entry is the day of the "
        f"nearest increment. {_ENTRY_AGE[settings.entry_age]} at the mean of the last {RECENT_WIDTHS} widths."
    )


def entry_tests(estimates: Estimates) -> str:
    if not estimates.anovas:
        return ""
    return (
        "Differences among years and between origins are tested by analysis of variance, with no interaction."
    )


def growth_rows(collection: Collection) -> str:
    rules = collection.settings.growth
    text = (
        f"The fit uses increments from day {rules.first_day} on that are narrower than {rules.maximum_width:g} µm "
        f"and lie inside {rules.maximum_radius:g} µm; widths within one micron of radius are averaged."
    )
    if collection.aged["release_unseen"].any():
        text += " Hatchery fish with no increment in natal water are left out."
    if rules.life_history == "increments-upstream-first":
        text += (
            " For this model alone, life history is found from the increments, and is named for the furthest "
            "upstream of the habitats in which the fish reared."
        )
    return text
