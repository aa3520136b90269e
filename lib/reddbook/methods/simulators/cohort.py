"""A simulated stock with known rates, run forward fish by fish and sampled as a real one would be."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reddbook.methods.cohorts import Calendar
from reddbook.methods.tag_expansion import (
    CM_PER_INCH,
    TOTAL_LENGTH_INTERCEPT_MM,
    TOTAL_LENGTH_SLOPE,
    legal_share,
)

BROODS, LAST_YEAR = range(2008, 2020), 2022
HATCHERIES = {"Simulated North Hatchery": "North Fork", "Simulated South Hatchery": "South Fork"}
SEXES = ("F", "M")
# By age, for females and males. Natural-origin fish mature later, and all by age 4.
MATURATION = {
    "hatchery": {2: (0.02, 0.16), 3: (0.75, 0.65), 4: (0.95, 0.95), 5: (1, 1)},
    "natural": {2: (0.01, 0.10), 3: (0.60, 0.40), 4: (1, 1), 5: (1, 1)},
}
# RMIS fishery code: monthly contact rate, size limit (in), release mortality, youngest age hooked.
FISHERIES = {10: (0.035, 26, 0.26, 3), 40: (0.02, 20, 0.14, 2)}
SEASON = range(4, 11)
AREAS = {"NOR": "North", "SOU": "South"}
RIVER_HARVEST, HATCHERY, SPAWNING_GROUNDS = 46, 50, 54  # RMIS fishery codes
# The share of mature fish that go there, and the sampling expansion.
FATES = {RIVER_HARVEST: (0.05, 5.0), HATCHERY: (0.15, 1.0), SPAWNING_GROUNDS: (0.80, 4.0)}
OCEAN_EXPANSION, DROP_OFF, TAGGING_RATE, LENGTH_SD = 5.0, 0.05, 0.25, 2.2
READING = np.array([[0.95, 0.05, 0.0], [0.02, 0.92, 0.06], [0.0, 0.15, 0.85]])  # true age 2-4 by age read


@dataclass(frozen=True)
class SimulatedStock:
    """`tables` are a cohort chapter's inputs.

    `truth` is by origin, source, brood, age and sex: fish alive at the `start` of the age, `killed` by ocean
    fishing during it, `present` at its maturation, and `mature`. `killed_ripe` are those of the killed that
    were about to mature at the age before.
    """

    tables: dict[str, pd.DataFrame]
    truth: pd.DataFrame


def mean_length(month: Any) -> Any:
    """Total length in inches, by month of life."""
    return 18 + 0.42 * month


def _landed_fork_length(month: int, limit: float, rng: np.random.Generator) -> int:
    """In millimeters, of a fish whose total length reaches the size `limit` in inches."""
    inches = rng.normal(mean_length(month), LENGTH_SD)
    while inches < limit:
        inches = rng.normal(mean_length(month), LENGTH_SD)
    return int(np.ceil((10 * CM_PER_INCH * inches - TOTAL_LENGTH_INTERCEPT_MM) / TOTAL_LENGTH_SLOPE))


class _Sea:
    """The fishing seasons that every brood meets, and the records that they leave."""

    def __init__(self, calendar: Calendar, rng: np.random.Generator) -> None:
        self.calendar, self.rng = calendar, rng
        self.effort = {year: rng.uniform(0.5, 1.4) for year in range(BROODS[0] - 2, LAST_YEAR + 8)}
        self.recoveries: list[dict[str, Any]] = []
        self.spawners: list[dict[str, Any]] = []
        self.truth: list[dict[str, Any]] = []

    def recover(self, code: str, year: int, month: int, fishery: int, expansion: float, **more: Any) -> None:
        if year <= LAST_YEAR:
            when = {"run_year": year, "recovery_date": f"{year}{month:02}15"}
            self.recoveries.append(
                {"tag_code": code, **when, "fishery": fishery, "estimated_number": expansion, **more}
            )

    def fish(self, alive: Any, code: str, step: int, year: int, month: int) -> Any:
        """The deaths among `alive[sex, tagged or not]`."""
        rng, deaths = self.rng, np.zeros_like(alive)
        for fishery, (rate, limit, release_mortality, youngest) in FISHERIES.items():
            if month not in SEASON or self.calendar.age(step) < youngest or step < 7:
                continue
            hooked = rng.binomial(alive - deaths, rate * self.effort[year])
            landed = rng.binomial(hooked, legal_share(limit, mean_length(step), LENGTH_SD))
            deaths += landed + rng.binomial(hooked - landed, release_mortality)
            deaths += rng.binomial(alive - deaths, DROP_OFF * rate * self.effort[year])
            for _ in range(rng.binomial(landed[:, 0].sum(), 1 / OCEAN_EXPANSION)):
                length = str(_landed_fork_length(step, limit, rng))
                site = list(AREAS)[rng.integers(len(AREAS))]
                self.recover(code, year, month, fishery, OCEAN_EXPANSION, sampling_site=site, length=length)
        return deaths

    def spawn(self, mature: Any, code: str, hatchery: str, year: int, age: int) -> None:
        """Sends `mature[sex, tagged or not]` to their fates in the river, and samples their tags."""
        split = self.rng.multinomial(mature, [share for share, _ in FATES.values()])
        for (sex, untagged, at), count in np.ndenumerate(split):
            fishery, (_, expansion) = list(FATES.items())[at]
            site = hatchery if fishery == HATCHERY else HATCHERIES[hatchery]
            fish = {"year": year, "site": site, "fishery": fishery, "age": age, "sex": SEXES[sex]}
            self.spawners.append(fish | {"tag_code": "" if untagged else code, "fish": count})
            for _ in range(0 if untagged else self.rng.binomial(count, 1 / expansion)):
                month = self.calendar.maturation_month
                self.recover(
                    code, year, month, fishery, expansion, recovery_location_name=site, sex=SEXES[sex]
                )

    def live(self, origin: str, hatchery: str, brood: int, code: str, recruits: int) -> None:
        """Runs one brood through every month at sea, and notes its true numbers."""
        calendar, rng = self.calendar, self.rng
        tagged = TAGGING_RATE if origin == "hatchery" else 0
        alive = rng.multinomial(recruits, [tagged / 2, (1 - tagged) / 2] * 2).reshape(2, 2)
        tally = {
            age: {name: np.zeros(2) for name in ("start", "killed", "killed_ripe", "present", "mature")}
            for age in range(2, 7)
        }
        first_year = brood + (2 if calendar.birthday_month < calendar.maturation_month else 1)
        for step in range(calendar.months):
            years, month = divmod(calendar.birthday_month - 1 + step, 12)
            year, month, age = first_year + years, month + 1, 2 + step // 12
            if step % 12 == 0:
                tally[age]["start"] += alive.sum(axis=1)
            for event in calendar.order:
                if event == "death":
                    alive = rng.binomial(alive, calendar.survival(step))
                elif event == "fishing":
                    deaths = self.fish(alive, code, step, year, month)
                    alive, tally[age]["killed"] = alive - deaths, tally[age]["killed"] + deaths.sum(axis=1)
                elif (
                    month == calendar.maturation_month and (return_age := year - brood) in MATURATION[origin]
                ):
                    mature = rng.binomial(alive, np.array(MATURATION[origin][return_age])[:, None])
                    tally[return_age] |= {"present": alive.sum(axis=1), "mature": mature.sum(axis=1)}
                    if step % 12 == 0 and return_age < age:
                        tally[age]["start"] -= mature.sum(axis=1)
                        tally[age]["killed_ripe"] = tally[age]["killed"] * MATURATION[origin][return_age]
                    self.spawn(mature, code, hatchery, year, return_age)
                    alive = alive - mature
        group = {
            "origin": origin,
            "source": hatchery if origin == "hatchery" else HATCHERIES[hatchery],
            "brood": brood,
        }
        for age in calendar.ages:
            for at, sex in enumerate(SEXES):
                self.truth.append(
                    group | {"age": age, "sex": sex} | {name: fish[at] for name, fish in tally[age].items()}
                )


def _scales(spawners: pd.DataFrame, each_year: int, rng: np.random.Generator) -> pd.DataFrame:
    carcasses = spawners[(spawners["fishery"] == SPAWNING_GROUNDS) & (spawners["age"] <= 4)]
    samples = [
        run.loc[run.index.repeat(rng.multinomial(each_year, run["fish"] / run["fish"].sum()))]
        for _, run in carcasses.groupby(["year", "site"])
    ]
    scales = pd.concat(samples, ignore_index=True)
    read = 2 + rng.multinomial(1, READING[scales["age"] - 2]).argmax(axis=1)
    known = scales["age"].where(scales["tag_code"] != "").astype("Int64")
    return scales.assign(read_age=read, known_age=known)[
        ["year", "site", "sex", "read_age", "known_age", "tag_code"]
    ]


def _release_group(code: str, brood: int, hatchery: str, released: int) -> dict[str, Any]:
    tagged = round(released * TAGGING_RATE)
    return {
        "tag_code_or_release_id": code,
        "brood_year": brood,
        "hatchery_location_name": hatchery,
        "cwt_1st_mark_count": tagged,
        "cwt_2nd_mark_count": 0,
        "non_cwt_1st_mark_count": 0,
        "non_cwt_2nd_mark_count": released - tagged,
    }


def _fishery_tables(calendar: Calendar) -> dict[str, pd.DataFrame]:
    regulations = pd.DataFrame(
        {"year": year, "fishery": fishery, "area": area, "month": month, "limit": limit, "rate": mortality}
        for year in range(BROODS[0] + 1, LAST_YEAR + 1)
        for fishery, (_, limit, mortality, _) in FISHERIES.items()
        for area in AREAS.values()
        for month in SEASON
    )
    steps = np.arange(48)
    sizes = {"age": 2 + steps // 12, "month": (calendar.birthday_month - 1 + steps) % 12 + 1}
    return {
        "site_areas": pd.DataFrame({"sampling_site": list(AREAS), "area": list(AREAS.values())}),
        "size_limits": regulations.drop(columns="rate"),
        "release_mortality": regulations.drop(columns="limit"),
        "size_at_age": pd.DataFrame(sizes | {"mean": mean_length(steps).round(2), "sd": LENGTH_SD}),
    }


def _river_tables(spawners: pd.DataFrame, scales: int, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """`scales` are read from each tributary in each year."""
    spawners = spawners[spawners["year"].between(BROODS[0] + 2, LAST_YEAR)]
    counted = spawners.groupby(["fishery", "year", "site"])["fish"].sum()
    sexes = spawners[spawners["fishery"] == SPAWNING_GROUNDS].pivot_table("fish", "year", "sex", "sum")
    return {
        "river_escapement": counted[SPAWNING_GROUNDS].reset_index(),
        "hatchery_escapement": counted[HATCHERY].reset_index(),
        "sex_ratios": (sexes["F"] / sexes.sum(axis=1)).round(4).rename("female_share").reset_index(),
        "scales": _scales(spawners, scales, rng),
    }


def simulate_stock(calendar: Calendar, seed: int = 1, size: float = 1) -> SimulatedStock:
    """Two hatcheries and two tributaries, with ages 2 to 5. `size` multiplies the fish and the scales."""
    rng = np.random.default_rng(seed)
    sea, releases = _Sea(calendar, rng), []
    # Natural-origin fish of earlier and later broods fill out the runs.
    for brood in range(BROODS[0] - 2, LAST_YEAR - 1):
        ocean_conditions = rng.lognormal(0, 0.35)
        for at, hatchery in enumerate(HATCHERIES):
            recruits = int(size * 20_000 * ocean_conditions * rng.lognormal(0, 0.2))
            sea.live("natural", hatchery, brood, "", recruits)
            if brood in BROODS:
                code, released = f"0{5 + at}{brood}", int(size * 400_000)
                sea.live("hatchery", hatchery, brood, code, rng.binomial(released, 0.02 * ocean_conditions))
                releases.append(_release_group(code, brood, hatchery, released))
    tables = {
        "releases": pd.DataFrame(releases),
        "recoveries": pd.DataFrame(sea.recoveries),
        **_fishery_tables(calendar),
        **_river_tables(pd.DataFrame(sea.spawners), int(size * 300), rng),
    }
    return SimulatedStock(tables, pd.DataFrame(sea.truth))
