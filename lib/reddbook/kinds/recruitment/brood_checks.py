"""What must hold of the tables that may be kept by brood year."""

from collections.abc import Iterator

from reddbook.errors import Problem
from reddbook.inputs.schema import FILE, row_problems
from reddbook.kinds.recruitment.returns import runs
from reddbook.kinds.recruitment.stocks import ROUNDING
from reddbook.project import Chapter

_STOCK = ["river", "run"]


def shares_of_broods(chapter: Chapter) -> Iterator[Problem]:
    """Each brood's own ages also add to one, but they do not divide any year's run."""
    rows = chapter.table("age_composition", located=True).dropna(subset=["brood_year", "share_fraction"])
    for _, own in rows.groupby([FILE, *_STOCK], dropna=False):
        misses = []
        for key in ("brood_year", "year"):
            shares = own.groupby(key).agg(sum=("share_fraction", "sum"), size=("age_years", "nunique"))
            whole = shares[shares["size"] == own["age_years"].nunique()]
            misses.append((whole["sum"] - 1).abs().mean())
        if misses[0] <= ROUNDING and not misses[1] <= misses[0] + 1e-9:
            message = "The shares add to one within each brood, so they are not shares of each year's run."
            remedy = (
                "Give the numbers of fish by brood and age as 'returns:', in place of 'age_composition:'."
            )
            yield from row_problems(own.head(1), "share_fraction", message, remedy)


def absent_ages(chapter: Chapter) -> Iterator[Problem]:
    """An absent row could mean none or unknown, and the two give different runs."""
    rows = runs(chapter)
    message = "{year} has no row for age {absent}."
    remedy = "Add one, with 0 if none returned or a blank if the number is not known."
    yield from row_problems(
        rows[rows["absent"] > 0].drop_duplicates([*_STOCK, "year"]), "age", message, remedy
    )
