"""How the book names the quantities and the groups of fish."""

from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.quantity import NO_AGE

# Spelled out because the calendar module follows the computer's language.
MONTHS = {
    1: "January",
    2: "February",
    3: "March",
    4: "April",
    5: "May",
    6: "June",
    7: "July",
    8: "August",
    9: "September",
    10: "October",
    11: "November",
    12: "December",
}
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
# The altered assumptions of the sensitivity analysis.
RELEASE_CHANGES = {"release-up": "Higher", "release-down": "Lower", "release-none": "None"}
SIZE_CHANGES = {"size-down": "Smaller", "size-up": "Larger"}


def rate_name(quantity: str, age: int) -> str:
    name = QUANTITIES[quantity]
    return name.capitalize() if age == NO_AGE else f"Age-{age} {name}"


def group_name(origin: str, sex: str) -> str:
    return ORIGINS[origin] if sex == COMBINED else f"{ORIGINS[origin]}, {sex}"


def whole_code(code: str) -> str:
    """Tag codes have six or ten digits; the reader drops the leading zeros that spreadsheets lose."""
    return code.zfill(6 if len(code) <= 6 else 10) if code.isdigit() else code
