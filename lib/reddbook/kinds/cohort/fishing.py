"""What an ocean recovery implies about the fish hooked and not landed: size limits, sizes and mortality."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs import rmis
from reddbook.inputs.text import fold
from reddbook.kinds.cohort.screening import Screening
from reddbook.kinds.cohort.settings import MAIN_FISHERIES, CohortSettings, Fate, Gear, OceanSettings
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.tag_expansion import CM_PER_INCH, deaths_per_contact, fit_truncated_normal, legal_share
from reddbook.project import Chapter


def folded(names: pd.Series) -> pd.Series:
    """Names without case or punctuation, so that tables typed by different people match."""
    codes, distinct = pd.factorize(names)
    return pd.Series(
        pd.array(list(map(fold, distinct)), dtype="str").take(codes, allow_fill=True), names.index
    )


def _looked_up(rows: pd.DataFrame, table: pd.DataFrame, key: list[str], column: str) -> pd.Series:
    """Blank where the table has no row for the key, or rows that disagree."""
    distinct = table.dropna(subset=key).drop_duplicates([*key, column]).drop_duplicates(key, keep=False)
    return rows[key].merge(distinct[[*key, column]], how="left", on=key)[column].set_axis(rows.index)


def _regulation(
    keys: pd.DataFrame, table: pd.DataFrame, column: str, fates: Mapping[int, Gear | Fate]
) -> pd.Series:
    """A fishery that the table never names takes the rows of its gear's main code, as treaty troll takes troll's."""
    main, named = {gear: code for code, gear in MAIN_FISHERIES.items()}, set(table["fishery"])
    codes = keys["fishery"].map(
        {code: code if code in named else main.get(fate, code) for code, fate in fates.items()}
    )
    return _looked_up(
        keys.assign(fishery=codes), table.assign(area=folded(table["area"])), list(keys), column
    )


def _with_lengths(catch: pd.DataFrame, ocean: OceanSettings, screening: Screening) -> pd.DataFrame:
    """`length` is left as a fork length or a blank."""
    length, code = catch["length"].where(catch["length"] > 0), catch["length_code"].fillna(rmis.FORK_LENGTH)
    is_fork, is_total = (code.isin([each]) for each in (rmis.FORK_LENGTH, rmis.TOTAL_LENGTH))
    screening.patch(
        catch[length.notna() & ~is_fork & ~is_total],
        "Length is neither a fork nor a total length: the fish is taken as not measured",
        remedy=None,
    )
    fork = length.where(is_fork)
    total = ocean.total_length_slope * fork + ocean.total_length_intercept_mm / 10
    return catch.assign(length=fork, total_length=total.mask(is_total, length))


def with_regulations(chapter: Chapter, catch: pd.DataFrame, screening: Screening) -> pd.DataFrame:
    """Adds each recovery's `area`, size `limit` (cm), `release_mortality` and `total_length` (cm)."""
    settings = chapter.settings(CohortSettings)
    ocean = settings.ocean
    sites = chapter.table("site_areas")
    sites, keys = (each.assign(agency=folded(each["sampling_agency"])) for each in (sites, catch))
    # Agencies reuse site numbers, but also change their own names; the agency only settles a tie.
    area = _looked_up(keys, sites, ["agency", "sampling_site"], "area")
    catch = catch.assign(area=area.fillna(_looked_up(keys, sites, ["sampling_site"], "area")))
    placed = catch["area"].notna()
    # A net keeps fish of any size, unless the table gives it a limit.
    is_hooked = catch["fate"] != "net"
    screening.lacking(
        catch[is_hooked & ~placed].fillna({"sampling_site": ""}),
        "sampling_site",
        "Sampling site '{sampling_site}' has no area, or more than one.",
        "Give it one row, with its agency, in the input 'site_areas'.",
        "No area: every fish hooked taken to be of legal size",
    )

    key = ["year", "fishery", "area", "month"]
    keys = catch[key].assign(area=folded(catch["area"]))
    limits, rates = (chapter.table(name) for name in ("size_limits", "release_mortality"))
    limit = _regulation(keys, limits, "limit", settings.fates)
    rate = _regulation(keys, rates, "rate", settings.fates)
    rate = rate.fillna(catch["fate"].map(ocean.release_mortality).astype(float))
    where = "for fishery {fishery} in area {area}, month {month} of {year}."
    screening.lacking(
        catch[is_hooked & placed & limit.isna()],
        "sampling_site",
        f"There is no size limit {where}",
        "Add it to the input 'size_limits' (0 if there was none).",
        "No size limit: every fish hooked taken to be of legal size",
    )
    screening.lacking(
        catch[(limit > 0) & rate.isna()],
        "sampling_site",
        f"There is no release mortality {where}",
        "Add it to the input 'release_mortality', or give each gear's rate under 'ocean: release_mortality'.",
        "No release mortality: released fish taken to survive",
    )
    return _with_lengths(catch.assign(limit=limit, release_mortality=rate.fillna(0)), ocean, screening)


def load_sizes(chapter: Chapter, catch: pd.DataFrame, screening: Screening) -> pd.DataFrame:
    """Total length (cm) by month of life: `mean`, `sd`, and for a fit the number of `fish`."""
    settings = chapter.settings(CohortSettings)
    calendar, ocean = settings.calendar.build(), settings.ocean
    sizes = chapter.table("size_at_age")
    if len(sizes):
        step = {
            "ocean-age": 12 * (sizes["age"] - calendar.youngest_age)
            + (sizes["month"] - calendar.birthday_month) % 12,
            "years-since-brood": calendar.month(sizes["age"], sizes["month"]),
            "year-of-life": calendar.month(sizes["age"] - 1, sizes["month"]),
        }[ocean.size_table_ages]
        screening.lacking(
            catch[(catch["step"] < step.min()) & (catch["limit"] > 0)],
            "recovery_date",
            "There is no size at age as early as month {month} of {year} for brood {brood}.",
            "Add it to the input 'size_at_age', or check 'ocean: size_table_ages'.",
            "Younger than any size at age: the youngest size used",
        )
        return sizes[["mean", "sd"]].set_axis(step).sort_index()

    legal = catch[catch["fate"].isin(ocean.size_fit_gears) & (catch["total_length"] >= catch["limit"])]
    fits = {}
    for step, fish in legal.groupby("step"):
        if len(fish) >= ocean.size_fit_fewest_fish:
            with suppress(NoEstimateError):
                fits[step] = (*fit_truncated_normal(fish["total_length"], fish["limit"]), len(fish))
    if not fits and (catch["limit"] > 0).any():
        message = f"No month has {ocean.size_fit_fewest_fish} measured fish of one age to fit size at age to."
        raise InputError(chapter.problem(message, "Supply the input 'size_at_age'.", "data"))
    return pd.DataFrame.from_dict(fits, orient="index", columns=["mean", "sd", "fish"])


@dataclass(frozen=True)
class Change:
    """A departure from the assumed release mortality, by gear, or from the mean length."""

    release_mortality: Mapping[Gear, float] | None = None
    inches: float = 0


def fish_per_tag(
    catch: pd.DataFrame, sizes: pd.DataFrame, settings: CohortSettings, change: Change | None = None
) -> dict[str, Floats]:
    """What one tagged fish in the catch stands for: fish `landed`, `contacts` and `impacts`.

    `impacts-AGE` are the deaths that the same contacts would have caused among fish of each pooled age.
    `index-harvest` is the fish landed in the areas that the abundance index covers.
    """
    change = change or Change()
    calendar, ocean = settings.calendar.build(), settings.ocean
    step, limit = catch["step"].to_numpy(), catch["limit"].fillna(0).to_numpy()
    shift = (
        catch["fate"].map(change.release_mortality).astype(float).fillna(0) if change.release_mortality else 0
    )
    rate = (catch["release_mortality"] + shift).clip(0, 1).to_numpy()

    def legal_at(month: Floats) -> Floats:
        if sizes.empty:
            return np.ones(len(month))
        mean, sd = (np.interp(month, sizes.index, sizes[name]) for name in ("mean", "sd"))
        share = legal_share(limit, mean + change.inches * CM_PER_INCH, sd)
        # A year past the last known size, any fish has outgrown a size limit.
        outgrown = calendar.age(month) > calendar.age(sizes.index[-1])
        return np.where(outgrown | (limit == 0), 1.0, np.maximum(share, ocean.least_legal_share))

    legal = legal_at(step)
    if ocean.undersized_fish == "count-as-legal":
        legal[(catch["total_length"] < catch["limit"]).to_numpy()] = 1
    landed = catch["per_tag"].to_numpy()
    contacts = landed / legal
    outside = folded(catch["area"]).isin(map(fold, settings.index.areas_left_out)).to_numpy()
    weights = {
        "landed": landed,
        "index-harvest": np.where(outside, 0, landed),
        "contacts": contacts,
        "impacts": contacts * deaths_per_contact(legal, rate, ocean.drop_off_mortality),
    }
    for age in ocean.pooled_ages:
        share = np.where(calendar.age(step) == age, legal, legal_at(calendar.first_month(age) + step % 12))
        weights[f"impacts-{age}"] = contacts * deaths_per_contact(share, rate, ocean.drop_off_mortality)
    return weights
