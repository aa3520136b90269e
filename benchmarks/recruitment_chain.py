"""Bias and coverage of survey -> ages -> recruitment, on simulated populations whose recruits are known.

    python benchmarks/recruitment_chain.py [--populations 60] [--survey carcass|weir]

Each population is written out as field files with one params file, and read back as a user's would be.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from reddbook.kinds import open_chapter, recruitment
from reddbook.kinds.recruitment.cohorts import summarized
from reddbook.methods.histories import CHOPPED
from reddbook.methods.simulators.ages import spawners
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey
from reddbook.methods.simulators.recruitment import DEATHS_PER_LANDING, Population, simulate_population
from reddbook.methods.simulators.weir import simulate_hours

YEARS, WITHOUT_SCALES = range(2005, 2021), (2011, 2017)
SCALES, KNOWN_AGE_SHARE, MEASURED = 400, 0.3, 400
SEASON_DAYS, OUTAGE_DAYS = 105, 7


def carcass_season(fish: int, year: int, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    survey = simulate_survey(SurveyDesign(fish), rng)
    carcass, period = np.nonzero(survey.codes)
    chopped, new = survey.codes[carcass, period] == CHOPPED, period == survey.first[carcass]
    action = np.where(chopped, "chop", np.where(new, "tag", "recapture"))
    tag = np.where(survey.tagged[carcass], (carcass + 1).astype(str), "")
    return {"encounters": pd.DataFrame({"year": year, "period": period, "action": action, "tag": tag})}


def weir_season(fish: int, year: int, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Daily counts, with the weir out for a week in the middle half of the season."""
    days = pd.date_range(f"{year}-09-20", periods=SEASON_DAYS)
    counts = simulate_hours(fish, SEASON_DAYS, rng).reshape(-1, 24).sum(axis=1)
    out = rng.integers(SEASON_DAYS // 4, 3 * SEASON_DAYS // 4)
    counts[out : out + OUTAGE_DAYS] = 0
    outage = pd.DataFrame({"start": [days[out]], "end": [days[out + OUTAGE_DAYS - 1]]})
    return {"counts": pd.DataFrame({"date": days, "count": counts}), "outages": outage}


def age_samples(fish: pd.Series, year: int, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    shares = (fish / fish.sum()).to_numpy()
    if year in WITHOUT_SCALES:
        return {"lengths": spawners(shares, MEASURED, rng)[["sex", "fork_length_cm"]].assign(year=year)}
    read = spawners(shares, SCALES, rng).assign(year=year)
    read["known_age"] = read.pop("age").where(rng.random(SCALES) < KNOWN_AGE_SHARE).astype("Int64")
    return {"scales": read}


def write_project(folder: Path, survey: str, seed: int, years: range = YEARS, draws: int = 400) -> Population:
    """`folder`/chain.yml, with a file for each input and season."""
    rng = np.random.default_rng(seed)
    population = simulate_population(years, rng)
    season = {"carcass": carcass_season, "weir": weir_season}[survey]
    data: dict[str, dict[str, str]] = {survey: {}, "ages": {}}
    for year, fish in population.fish.iterrows():
        for kind, tables in (
            (survey, season(int(fish.sum()), year, rng)),
            ("ages", age_samples(fish, year, rng)),
        ):
            for name, table in tables.items():
                table.to_csv(folder / f"simulated-{name}-{year}.csv", index=False, encoding="utf-8")
                data[kind][name] = f"simulated-{name}-*.csv"
    population.harvest_rates.to_csv(folder / "simulated-harvest.csv", index=False, encoding="utf-8")
    deaths = dict.fromkeys(population.harvest_rates["fishery"], DEATHS_PER_LANDING)
    chapters = [
        (survey, data[survey], {"season_start": "July 1"} if survey == "weir" else {}),
        ("ages", data["ages"], {"escapement_from": survey, "validation": "pool-years"}),
        (
            "recruitment",
            {"harvest_rates": "simulated-harvest.csv"},
            {"ages_from": "ages", "deaths_per_landing": deaths},
        ),
    ]
    params = {
        "format": 1,
        "title": "Simulated chain",
        "simulated": True,
        "river": "Simulated Creek",
        "run": "fall",
    }
    params["seed"] = seed
    params["chapters"] = [
        {"kind": kind, "data": files, "settings": its | {"draws": draws}} for kind, files, its in chapters
    ]
    (folder / "chain.yml").write_text(yaml.safe_dump(params, sort_keys=False), encoding="utf-8")
    return population


def against_truth(folder: Path, population: Population) -> pd.DataFrame:
    """A row for each complete cohort: both estimates, the limits, the truth, and whether it met a year without scales."""
    result = recruitment.estimate(recruitment.load_series(open_chapter(folder / "chain.yml", "recruitment")))
    predicted = result.series.years_of("ratios")
    cohorts = summarized(result.recruits).loc[result.complete]
    return cohorts.assign(
        truth=population.recruits,
        return_year=summarized(result.expansions["return-year"])["estimate"],
        predicted=[any(brood + age in predicted for age in (3, 4)) for brood in cohorts.index],
    )


def scores(cohorts: pd.DataFrame) -> dict[str, str]:
    """Cohorts of one population share errors, so standard errors are taken between populations."""

    def mean(values: pd.Series) -> str:
        return f"{values.mean():.1%} ± {values.groupby(level=0).mean().sem():.1%}"

    error = cohorts["estimate"] / cohorts["truth"] - 1
    return {
        "cohorts": str(len(cohorts)),
        "bias": mean(error),
        "median error": f"{error.abs().median():.1%}",
        "coverage": mean(cohorts["truth"].between(cohorts["lower"], cohorts["upper"])),
        "median width": f"{((cohorts['upper'] - cohorts['lower']) / cohorts['truth']).median():.0%}",
        "return-year bias": f"{(cohorts['return_year'] / cohorts['truth'] - 1).mean():.0%}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--populations", type=int, default=60)
    parser.add_argument("--survey", choices=["carcass", "weir"], default="carcass")
    options = parser.parse_args()
    found = {}
    for seed in range(1, options.populations + 1):
        with tempfile.TemporaryDirectory() as folder:
            found[seed] = against_truth(Path(folder), write_project(Path(folder), options.survey, seed))
    cohorts = pd.concat(found)
    groups = {
        "Ages 3 and 4 from scales": cohorts[~cohorts["predicted"]],
        "Age 3 or 4 from ratios": cohorts[cohorts["predicted"]],
        "All": cohorts,
    }
    print(f"Simulated: {options.populations} populations, {options.survey} surveys")
    print(pd.DataFrame({name: scores(group) for name, group in groups.items()}).T.to_string())


if __name__ == "__main__":
    main()
