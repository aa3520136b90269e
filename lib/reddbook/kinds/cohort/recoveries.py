"""Each recovered tag matched to its release and placed in the life of its brood."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import get_args

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.rmis import RELEASE_COUNTS
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.settings import OLDEST, CohortSettings, Gear
from reddbook.project import Chapter

_UNNAMED = "Unnamed hatchery"


@dataclass
class Screening:
    """How many recoveries each rule touched, and the problems that stop a build unless told to carry on."""

    carry_on: bool
    left_out: dict[str, int] = field(default_factory=dict)
    patched: dict[str, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    places: dict[str, pd.DataFrame] = field(default_factory=dict)  # the files and rows, by rule
    asked: set[str] = field(default_factory=set)  # the rules that do as the params file says

    def drop(self, rows: pd.DataFrame, unusable: pd.Series, why: str, *, asked: bool = False) -> pd.DataFrame:
        if not unusable.any():
            return rows
        self.left_out[why] = self.left_out.get(why, 0) + int(unusable.sum())
        self.places[why] = pd.concat([self.places.get(why), rows.loc[unusable, [FILE, ROW]]])
        if asked:
            self.asked.add(why)
        return rows[~unusable]

    def lacking(self, rows: pd.DataFrame, column: str, message: str, remedy: str, instead: str = "") -> None:
        """`instead` says what is done on carrying on; without it, the caller drops the rows."""
        if rows.empty:
            return
        if not self.carry_on:
            remedy += (
                " To build anyway, with these counted in the book, set 'incomplete_recoveries: carry-on'."
            )
            self.problems += row_problems(rows, column, message, remedy)
        elif instead:
            self.patched[instead], self.places[instead] = len(rows), rows[[FILE, ROW]]

    def stop_at_problems(self) -> None:
        if self.problems:
            raise InputError(*self.problems)


def load_releases(chapter: Chapter) -> pd.DataFrame:
    """The release groups, with the fish `released` and those `tagged` and clipped."""
    groups = chapter.table("releases", located=True)
    counts = groups[list(RELEASE_COUNTS)].fillna(0).astype(float)
    named = groups["hatchery"].fillna(_UNNAMED if groups["hatchery"].notna().any() else ALL)
    return groups.assign(hatchery=named, released=counts.sum(axis=1), tagged=counts[RELEASE_COUNTS[0]])


def _rounded_codes(rows: pd.DataFrame) -> Iterator[Problem]:
    codes = rows["tag_code"].dropna().drop_duplicates()
    yield from row_problems(
        rows[rows["tag_code"].isin(codes[codes.str.fullmatch(r"\d([.,]\d+)?E\+\d+")])],
        "tag_code",
        "A spreadsheet has turned this tag code into '{tag_code}'.",
        "Download the file again, and do not resave it.",
    )


def _overlapping_downloads(recoveries: pd.DataFrame) -> Iterator[Problem]:
    if recoveries[FILE].nunique() < 2:
        return
    known = recoveries.dropna(subset="recovery_id")
    first_file = known.groupby(["recovery_id", "run_year", "tag_code", "fishery"])[FILE].transform("first")
    yield from row_problems(
        known.assign(other=first_file)[first_file.notna() & (first_file != known[FILE])],
        "recovery_id",
        "Recovery {recovery_id} is also in {other}.",
        "Use downloads that do not overlap.",
    )


def match(
    chapter: Chapter, releases: pd.DataFrame, screening: Screening
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The usable recoveries, and those whose tag code matches no release.

    A usable one gains its release's `hatchery` and `brood`, the `fate` of its fishery, the `expansion` for
    sampling, and `per_tag`: the fish released for each one tagged.
    """
    settings = chapter.settings(CohortSettings)
    tags = chapter.table("recoveries", located=True)
    if problems := [*_rounded_codes(releases), *_rounded_codes(tags), *_overlapping_downloads(tags)]:
        raise InputError(*problems)
    tags = screening.drop(tags, tags["tag_code"].isna(), "No tag code")
    known = tags["tag_code"].isin(releases["tag_code"])
    unmatched = tags[~known]
    if not known.any():
        remedy = "Download the releases and the recoveries of the same stock and broods."
        raise InputError(chapter.problem("No recovery has the tag code of a release.", remedy, "data"))
    tags = screening.drop(tags, ~known, "Tag code matches no release")
    for code in sorted(set(tags["fishery"].unique()) - set(settings.fisheries)):
        why = f"Fishery code {code} is not among those used"
        tags = screening.drop(
            tags, tags["fishery"] == code, why, asked="fisheries" in settings.model_fields_set
        )

    groups = releases.set_index("tag_code").loc[tags["tag_code"]].set_axis(tags.index)
    tags = tags.assign(
        hatchery=groups["hatchery"],
        brood=groups["brood_year"],
        per_tag=groups["released"] / groups["tagged"],
        fate=tags["fishery"].map(settings.fisheries),
    )
    untagged = groups["tagged"] == 0
    screening.lacking(
        releases[releases["tag_code"].isin(tags.loc[untagged, "tag_code"])],
        RELEASE_COUNTS[0],
        "Tag code {tag_code} was recovered, but its tagging rate is zero, so it cannot be expanded.",
        "Enter the number of fish tagged and clipped.",
    )
    tags = screening.drop(tags, untagged, "Release has a tagging rate of zero")

    at_hatchery = tags["fate"] == "hatchery"
    # RMIS writes 0 where no estimate could be made. A hatchery handles every fish unless it says otherwise.
    expansion = tags["estimated_number"].where(tags["estimated_number"] > 0)
    expansion = expansion.mask(at_hatchery & (expansion.isna() | settings.hatchery_census), 1.0)
    replaced = (tags["fate"] == "spawning-ground") & chapter.has("survey_tags")
    screening.lacking(
        tags[expansion.isna() & ~replaced],
        "estimated_number",
        "This recovery has no sampling rate.",
        "Enter the number of tagged fish that it stands for.",
        "No sampling rate: counted as one tagged fish",
    )
    return tags.assign(expansion=expansion.fillna(1.0)), unmatched


def at_sea(tags: pd.DataFrame, settings: CohortSettings, screening: Screening) -> pd.DataFrame:
    """The ocean recoveries, with their `year`, `month` and place in the brood's life (`step`)."""
    catch = tags[tags["fate"].isin(get_args(Gear))]
    undated = catch["recovery_date"].isna()
    screening.lacking(catch[undated], "recovery_date", "This ocean recovery has no month.", "Enter its date.")
    catch = screening.drop(catch, undated, "Ocean recovery with no month")
    year, month = catch["recovery_date"].dt.year, catch["recovery_date"].dt.month
    step = settings.calendar.build().month(year - catch["brood"], month)
    catch = catch.assign(year=year.astype(int), month=month.astype(int), step=step.astype(int))
    catch = screening.drop(catch, catch["step"] < 0, "Caught at sea before the youngest age")
    return screening.drop(catch, catch["year"] - catch["brood"] > OLDEST, f"Caught at sea past age {OLDEST}")


def in_river(tags: pd.DataFrame, settings: CohortSettings, screening: Screening) -> pd.DataFrame:
    """The freshwater recoveries, with the `year` of the run that they belong to."""
    returns = tags[~tags["fate"].isin(get_args(Gear))]
    year = returns["run_year"]
    if first := settings.river_harvest_next_run_from:
        caught = returns["fate"] == "river-harvest"
        undated = caught & returns["recovery_date"].isna()
        message = "This river catch has no month, so its run is unknown."
        screening.lacking(
            returns[undated],
            "recovery_date",
            message,
            "Enter its date.",
            "River catch with no month: left in its run year",
        )
        dates = returns["recovery_date"].dt
        run = dates.year.where(dates.month < first, dates.year + 1)
        year = year.mask(caught & ~undated, run).astype(int)
    return returns.assign(year=year, age=year - returns["brood"], sex=returns["sex"].fillna("unknown"))


def survey_tags(chapter: Chapter) -> pd.DataFrame:
    """Spawning-ground tags that carry their own expansions, in the columns of `in_river`."""
    tags = chapter.table("survey_tags", located=True)
    return tags[["age", "site", FILE, ROW]].assign(
        hatchery=tags["hatchery"],
        brood=tags["brood_year"],
        year=tags["brood_year"] + tags["age"],
        fate="spawning-ground",
        sex=tags["sex"].fillna("unknown"),
        expansion=tags["sampling_expansion"],
        per_tag=tags["tagging_expansion"],
    )
