"""Each recovered tag matched to its release and placed in the life of its brood."""

from collections.abc import Iterator
from typing import get_args

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs import rmis
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.inputs.species import is_recognized, species_key
from reddbook.kinds.cohort import releases
from reddbook.kinds.cohort.screening import COMPLETE_THEM, Screening
from reddbook.kinds.cohort.settings import OLDEST, CohortSettings, Gear
from reddbook.project import Chapter

REPLACED = "Spawning-ground record replaced by the survey's own"
TOO_LATE = "Belongs to a run after the last return year"
UNUSED_FISHERY = "Fishery code {code} is not among those used"
# An estimate a little over one only makes up for the tags that were lost or could not be read.
_MORE_THAN_ITSELF = 1.5


def _rounded_codes(rows: pd.DataFrame) -> Iterator[Problem]:
    codes = rows["tag_code"].drop_duplicates().dropna()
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


class _Sieve:
    """Rules applied in turn to one table, which is long, and so is copied once at the end."""

    def __init__(self, tags: pd.DataFrame, groups: pd.DataFrame, screening: Screening) -> None:
        self.tags, self.screening = tags, screening
        self.codes = pd.Index(groups["tag_code"])
        # The position of each recovery's group, or -1.
        self.group = pd.Series(self.codes.get_indexer(tags["tag_code"]), tags.index)
        self.kept = pd.Series(data=True, index=tags.index)

    def drop(self, unusable: pd.Series, why: str, remedy: str | None, *, asked: bool = False) -> pd.DataFrame:
        """Gives the rows that this rule is the first to leave out."""
        unusable = unusable.fillna(value=False).astype(bool) & self.kept
        dropped = self.tags[unusable]
        self.screening.leave_out(dropped, why, asked=asked, remedy=remedy)
        self.kept &= ~unusable
        return dropped

    def of(self, groups: pd.DataFrame) -> pd.Series:
        """Which recoveries are of these release groups."""
        return self.group.isin(self.codes.get_indexer(groups["tag_code"]))

    def values(self, column: str) -> list[int]:
        return sorted(self.tags.loc[self.kept, column].dropna().unique())


def _drop_bad_reads(sieve: _Sieve) -> None:
    tags = sieve.tags
    for status in sieve.values("tag_status"):
        if status != rmis.GOOD_READ:
            meaning = rmis.TAG_STATUSES.get(status, "not a good read")
            # The agency's estimates for the tags that it read already make up for those that it could not.
            is_made_up_for = status in rmis.TAG_STATUSES and status != rmis.UNRESOLVED
            remedy = "Ask the reporting agency about them. Set 'tag_status' to 1 for any that are sound."
            sieve.drop(
                tags["tag_status"] == status,
                f"Tag status is {status} ({meaning})",
                None if is_made_up_for else remedy,
            )
    sieve.drop(tags["tag_code"].isna(), "No tag code", COMPLETE_THEM)


def _drop_other_stocks(sieve: _Sieve, chapter: Chapter, groups: pd.DataFrame) -> None:
    tags = sieve.tags
    for why, own in groups[groups["left_out"] != ""].groupby("left_out"):
        # The review weighs these by their releases.
        sieve.drop(sieve.of(own), str(why), None, asked=why == releases.OTHER_RUN)
    if chapter.species and is_recognized(chapter.species):
        others = [
            code for code, name in rmis.SPECIES.items() if species_key(name) != species_key(chapter.species)
        ]
        remedy = "Check the species and the tag code of each."
        sieve.drop(tags["species_code"].isin(others), "Fish is not of the species that was released", remedy)


def _drop_fish_counted_twice(sieve: _Sieve, settings: CohortSettings, groups: pd.DataFrame) -> None:
    tags = sieve.tags
    why = "Sample type is 5, so other recoveries already stand for the fish"
    sieve.drop(tags["sample_type"] == rmis.COUNTED_ELSEWHERE, why, None)
    # RMIS keeps an estimate of 0 for that sample type, and has a blank where the rate is unknown.
    remedy = "If 0 means that the rate is not known, put 'missing: {estimated_number: 0}' under this file."
    sieve.drop((tags["estimated_number"] == 0) & tags["sample_type"].isna(), "Estimated number is 0", remedy)
    if settings.unclipped_tags == "leave-out":
        # In a group that was all clipped, a fish recorded with its fin is one whose clip was poor.
        is_mixed = sieve.of(groups[groups["tagged_unclipped"] > 0])
        why = "Fish was not clipped, and the clipped fish of its release already stand for it"
        sieve.drop(
            is_mixed & ~rmis.are_clipped(tags.loc[is_mixed, "recorded_mark"]).reindex(tags.index), why, None
        )


def _drop_unused_fisheries(sieve: _Sieve, settings: CohortSettings) -> None:
    for code in sieve.values("fishery"):
        if code in settings.fates:
            continue
        is_skipped = code in settings.other_fisheries
        why = UNUSED_FISHERY.format(code=code)
        if is_skipped:
            why = f"Fishery code {code} is skipped, as 'other_fisheries' asks"
        elif code in rmis.JUVENILE_SAMPLING:
            why = f"Fishery code {code} is a sample of juveniles"
        # The review weighs the unused fisheries together.
        sieve.drop(
            sieve.tags["fishery"] == code,
            why,
            None,
            asked=is_skipped or "fisheries" in settings.model_fields_set,
        )


def _expansions(chapter: Chapter, tags: pd.DataFrame, screening: Screening) -> pd.Series:
    """The tagged fish that each recovery stands for."""
    expansion = tags["estimated_number"].where(tags["estimated_number"] > 0)
    # A hatchery handles every fish unless it says otherwise.
    is_census = expansion.isna() | chapter.settings(CohortSettings).hatchery_census
    expansion = expansion.mask((tags["fate"] == "hatchery") & is_census, 1.0)
    # The fish that were let through are sampled again where they end up.
    is_pass_through = tags["sample_type"].isin([rmis.PASS_THROUGH])
    is_expanded = is_pass_through & (expansion >= _MORE_THAN_ITSELF)
    screening.patch(
        tags[is_expanded],
        "Pass-through sample (type 7) was expanded: counted as one tagged fish",
        "If the fish that passed could not be sampled again upstream, set 'sample_type' to 1.",
    )
    expansion = expansion.mask(is_expanded | (is_pass_through & expansion.isna()), 1.0)
    replaced = (tags["fate"] == "spawning-ground") & chapter.has("survey_tags")
    screening.lacking(
        tags[expansion.isna() & ~replaced],
        "estimated_number",
        "This recovery has no sampling rate.",
        "Enter the number of tagged fish that it stands for.",
        "No sampling rate: counted as one tagged fish",
    )
    return expansion.fillna(1.0)


def match(
    chapter: Chapter, tags: pd.DataFrame, groups: pd.DataFrame, screening: Screening
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The usable recoveries among `tags`, and those whose tag code matches none of the release `groups`.

    A usable one gains its release's `hatchery` and `brood`, the `fate` of its fishery, the `expansion` for
    sampling, and `per_tag`: the fish released for each one tagged.
    """
    settings = chapter.settings(CohortSettings)
    sieve = _Sieve(tags, groups, screening)
    known = sieve.group >= 0
    if problems := [*_rounded_codes(groups), *_rounded_codes(tags[~known]), *_overlapping_downloads(tags)]:
        raise InputError(*problems)
    if not known.any():
        remedy = "Download the releases and the recoveries of the same stock and broods."
        raise InputError(chapter.problem("No recovery has the tag code of a release.", remedy, "data"))
    _drop_bad_reads(sieve)
    unmatched = sieve.drop(~known, "Tag code matches no release", COMPLETE_THEM)
    _drop_other_stocks(sieve, chapter, groups)
    _drop_fish_counted_twice(sieve, settings, groups)
    _drop_unused_fisheries(sieve, settings)

    untagged = groups[groups["tagged"] == 0]
    dropped = sieve.drop(sieve.of(untagged), "Release has a tagging rate of zero", COMPLETE_THEM)
    screening.lacking(
        untagged[
            untagged["tag_code"].isin(dropped.loc[~dropped["fishery"].isin(screening.lenient), "tag_code"])
        ],
        rmis.RELEASE_COUNTS[0],
        "Tag code {tag_code} was recovered, but its tagging rate is zero, so it cannot be expanded.",
        "Enter the number of fish tagged and clipped.",
    )
    if not sieve.kept.any() and not screening.problems:
        reasons = "; ".join(f"{why} ({count:,})" for why, count in screening.left_out.items())
        raise InputError(
            chapter.problem(f"Every recovery is left out: {reasons}.", "Check those columns.", "data")
        )
    tags = tags if sieve.kept.all() else tags[sieve.kept]
    own = groups[["hatchery", "brood_year"]].assign(per_tag=groups["released"] / groups["tagged"])
    own = own.rename(columns={"brood_year": "brood"}).iloc[sieve.group[sieve.kept]].set_axis(tags.index)
    tags = tags.assign(**own, fate=tags["fishery"].map(settings.fates))
    return tags.assign(expansion=_expansions(chapter, tags, screening)), unmatched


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
