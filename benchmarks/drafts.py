"""Drafts a report from each folder of real carcass and weir files, and says what is left for its author to do.

python benchmarks/drafts.py DIR, where DIR holds `field`. Each folder is given whole, with no --river or --species.
"""

import sys
import tempfile
from pathlib import Path

from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.kinds import open_report
from reddbook.project.checks import chapter_problems

CARCASS = ["*-escapemr", "*-carcass", "*-carcass-detail"]
WEIR = [
    "yuba-vaki",
    "scott-video",
    "*-counts/*KOG*",
    "willamette-ladder",
    "salcha-tower-counts",
    "dungeness-sonar",
    "deshka-*",
    "complete-seasons/*.csv",
]


def drafted(path, kind, folder):
    """The needed questions get their trial answers, so that any second round shows as a problem."""
    needed = []

    def ask(question):
        if not question.optional:
            needed.append(question)
            question.answer, question.is_answered = question.trial, True

    found = draft_project(folder, kind, [path], Wishes(), ask)
    problems = chapter_problems(open_report(found.params).chapters[kind])
    rest = f"then: {problems[0].message}" if problems else "then no problem"
    return f"{len(needed)} needed and {len(found.open_questions)} optional questions, {rest}"


def main(data):
    for kind, patterns in (("carcass", CARCASS), ("weir", WEIR)):
        for path in (path for pattern in patterns for path in sorted(Path(data, "field").glob(pattern))):
            with tempfile.TemporaryDirectory() as folder:
                print(f"{kind}, {path.name}: {drafted(path, kind, Path(folder, 'project'))}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
