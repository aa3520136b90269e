"""How the book names the quantities and the groups of fish."""

from reddbook.kinds.cohort.escapement import COMBINED

# Spelled out because the calendar module follows the computer's language.
MONTHS = dict(
    enumerate(
        [
            "January",
            "February",
            "March",
            "April",
            "May",
            "June",
            "July",
            "August",
            "September",
            "October",
            "November",
            "December",
        ],
        1,
    )
)
ORIGINS = {"hatchery": "Hatchery origin", "natural": "Natural origin", "both": "Both origins"}
SEXES = {COMBINED: "Both sexes", "females": "Females", "males": "Males"}
QUANTITIES = {
    "maturation": "maturation rate",
    "impact": "impact rate",
    "spawner-reduction": "spawner reduction rate",
    "sampled-age-share": "share of the run",
    "survival": "first-year survival",
    "productivity": "recruits per spawner",
    "potential-escapement": "potential escapement",
}


def rate_name(quantity: str, age: int) -> str:
    return f"{f'age-{age} ' if age else ''}{QUANTITIES[quantity]}".capitalize()


def group_name(origin: str, sex: str) -> str:
    return ORIGINS[origin] + ("" if sex == COMBINED else f", {sex}")


def describe(quantity: str, origin: str, sex: str, age: int, place: str) -> str:
    return f"{rate_name(quantity, age)}, {group_name(origin, sex).lower()}" + (f", {place}" if place else "")
