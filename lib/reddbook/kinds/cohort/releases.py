"""The release groups of one stock, and how many fish of each a sampler could find."""

import pandas as pd

from reddbook.errors import InputError, Problem, nearest
from reddbook.inputs import rmis
from reddbook.inputs.account import TOLERATED
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.project import Chapter
from reddbook.words import as_yaml, listed

_UNNAMED = "Unnamed hatchery"
# Why a group is left out, with its recoveries.
OTHER_RUN = "Release is of a run that 'release_runs' does not name"
UNCLIPPED = "Most tagged fish of the release were not clipped"
CLIP_UNKNOWN = "Release does not say whether its tagged fish were clipped"
USE_UNCLIPPED = (
    "If every fishery kept unclipped fish and was searched for their tags, set 'unclipped_tags: use'."
)
GIVE_MARKS = "In the releases, give each count of tagged fish its mark code: 5000 if they were clipped, or 0000 if not."


def run_name(code: str) -> str:
    return rmis.RUNS.get(code, code.lower())


def _of_other_runs(chapter: Chapter, groups: pd.DataFrame) -> pd.Series:
    """Runs mature and are fished at different times, so they are pooled only where the author says so."""
    firsts = groups.dropna(subset="run_code").drop_duplicates("run_code")
    names = {code: run_name(code) for code in firsts["run_code"]}
    runs = list(dict.fromkeys(names.values()))
    wanted = [fold(run_name(run)) for run in chapter.settings(CohortSettings).release_runs]
    for run in chapter.settings(CohortSettings).release_runs:
        if fold(run_name(run)) not in map(fold, runs):
            remedy = (
                f"{nearest(run, runs)}Their runs are: {', '.join(runs)}." if runs else "Remove the setting."
            )
            raise InputError(
                chapter.problem(f"No release is of the run '{run}'.", remedy, "settings", "release_runs")
            )
    if not wanted and len(runs) > 1:
        code = next((code for code in names if fold(names[code]) == fold(chapter.run)), next(iter(names)))
        other = firsts[firsts["run_code"] != code].iloc[0]
        found = listed([name if name == key.lower() else f"{name} ({key})" for key, name in names.items()])
        remedy = (
            f"Choose one under the chapter's settings, as in 'release_runs: {as_yaml(names[code])}', or list those "
            f"to pool. Or put 'only: {{run: {code}}}' under this file."
        )
        raise InputError(
            Problem(
                other[FILE], f"The releases are of several runs: {found}.", remedy, int(other[ROW]), "run"
            )
        )
    return groups["run_code"].isin([code for code in names if wanted and fold(names[code]) not in wanted])


def _fish_by_clip(groups: pd.DataFrame, marks: tuple[str, ...]) -> tuple[pd.Series, pd.Series, pd.Series]:
    """The fish of these counts that were clipped, that were not, and of which the mark does not say."""
    counts = pd.DataFrame({mark: groups[f"{mark}_count"] for mark in marks}).fillna(0).astype(float)
    clips = pd.DataFrame({mark: rmis.are_clipped(groups[mark]) for mark in marks})
    clipped, unclipped = (
        counts.where(clips.eq(each).fillna(value=False), 0).sum(axis=1) for each in (True, False)
    )
    return clipped, unclipped, counts.sum(axis=1) - clipped - unclipped


def load_groups(chapter: Chapter) -> pd.DataFrame:
    """Every release group of the chapter's species. `left_out` says why one is not used, or is empty.

    Of the fish `released`, the `tagged` are those that recoveries are expanded from. `tagged_unclipped` and
    `untagged_unclipped` are known to have kept the fin. A group that is `unmarked` has tags but no mark codes.
    """
    groups = chapter.table("releases", located=True)
    counts = groups[list(rmis.RELEASE_COUNTS)].fillna(0).astype(float)
    clipped, unclipped, unknown = _fish_by_clip(groups, rmis.TAGGED_MARKS)
    # With no codes to go by, the first count is the clipped fish, as most agencies have it.
    unmarked = groups[list(rmis.TAGGED_MARKS)].isna().all(axis=1) & (unknown > 0)
    left_out = pd.Series("", groups.index, dtype="str")
    if chapter.settings(CohortSettings).unclipped_tags == "use":
        tagged, unmarked = clipped + unclipped + unknown, unmarked & False
    else:
        tagged = clipped.mask(unmarked, counts[rmis.RELEASE_COUNTS[0]])
        left_out[~unmarked & (unknown > TOLERATED * clipped)] = CLIP_UNKNOWN
        left_out[unclipped > clipped + unknown] = UNCLIPPED
    left_out[_of_other_runs(chapter, groups)] = OTHER_RUN
    return groups.assign(
        hatchery=groups["hatchery"].fillna(_UNNAMED if groups["hatchery"].notna().any() else ALL),
        released=counts.sum(axis=1),
        tagged=tagged,
        tagged_unclipped=unclipped,
        untagged_unclipped=_fish_by_clip(groups, rmis.UNTAGGED_MARKS)[1],
        unmarked=unmarked,
        left_out=left_out,
    )


def used(groups: pd.DataFrame) -> pd.DataFrame:
    """The groups that the reconstruction rests on."""
    kept, unfound = (
        groups[groups["left_out"] == ""],
        groups[groups["left_out"].isin([UNCLIPPED, CLIP_UNKNOWN])],
    )
    if len(unfound) and not kept["tagged"].any():
        first = unfound.iloc[0]
        message = (
            "No release is of tagged fish that are known to have been clipped, and samplers look for those."
        )
        raise InputError(
            Problem(
                first[FILE], message, f"{GIVE_MARKS} {USE_UNCLIPPED}", int(first[ROW]), rmis.TAGGED_MARKS[0]
            )
        )
    return kept
