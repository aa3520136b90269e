"""Simulated seasons that a test can lay out as any crew might, and what the draft of such files comes to."""

import re
from functools import cache

import numpy as np
import pandas as pd

from cautions.sound import outcome
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey

DAYS = pd.date_range("2023-10-03", periods=12, freq="7D")


@cache
def _carcasses(seed, chopped_on_recovery):
    rng = np.random.default_rng(seed)
    codes = simulate_survey(SurveyDesign(900), rng).codes
    rows = []
    for fish, history in enumerate(codes):
        seen = np.flatnonzero(history)[: 2 if chopped_on_recovery else None]
        traits = {"sex": rng.choice(["F", "M"]), "fork_length": str(rng.integers(62, 99))}
        for period in seen:
            is_new = period == seen[0]
            is_chopped = history[period] == 2 or (chopped_on_recovery and not is_new)
            tag = "" if is_new and is_chopped else str(1001 + fish)
            action = "chop" if is_chopped else "tag" if is_new else "recapture"
            rows.append(
                {"date": f"{DAYS[period]:%Y-%m-%d}", "action": action, "tag": tag, "is_new": is_new}
                | (traits if is_new else {})
            )
    return pd.DataFrame(rows).fillna("").sort_values("date", kind="stable", ignore_index=True)


def carcasses(seed=1, *, chopped_on_recovery=False):
    """date, action, tag, sex and fork_length, and whether each row `is_new`."""
    return _carcasses(seed, chopped_on_recovery).copy()


def passage(seed=1, start="2023-08-01", days=60):
    """Daily adults and jacks going up, and fish going down."""
    rng = np.random.default_rng(seed)
    run = 60 * np.exp(-(((np.arange(days) - days / 2) / (days / 7)) ** 2))
    counts = {
        name: rng.poisson(share * run) for name, share in {"adults": 1, "jacks": 0.5, "down": 0.05}.items()
    }
    return pd.DataFrame({"date": pd.date_range(start, periods=days)} | counts)


def write(folder, files):
    """A file is a table, its text, or for a workbook its tables by name."""
    folder.mkdir(parents=True)
    for name, content in files.items():
        if isinstance(content, str):
            (folder / name).write_text(content, encoding="utf-8")
        elif isinstance(content, dict):
            with pd.ExcelWriter(folder / name, engine="openpyxl") as book:
                for title, table in content.items():
                    table.to_excel(book, sheet_name=title, index=False)
        else:
            content.to_csv(folder / name, index=False)
    return folder


def draft(folder, kind, files, **wishes):
    return draft_project(folder / "creek", kind, [write(folder / "given", files)], Wishes(**wishes))


def answer(params, *answers):
    """In the file, in order, as an author would."""
    remaining, text = list(answers), params.read_text(encoding="utf-8")
    params.write_text(
        re.sub(r"ANSWER_NEEDED$", lambda _: str(remaining.pop(0)), text, flags=re.M), encoding="utf-8"
    )
    assert not remaining


def totals(params):
    found = outcome(params)
    assert not found.problems, found.problems
    return sorted(round(number) for number in found.numbers.values())


def needed(drafted):
    return [question for question in drafted.open_questions if not question.optional]
