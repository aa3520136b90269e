"""A spoiled project gives the same numbers as the sound one, or stops, or has a caution that the sound one lacks."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

from cautions.habits import HABITS
from cautions.sound import KINDS, LAYOUTS, outcome, sound
from reddbook.caution_codes import OF_DATA
from reddbook.project.review.ledger import UNEXPLAINED


@cache
def sound_outcome(layout, seed=0):
    with TemporaryDirectory() as folder:
        return outcome(sound(layout, seed).write(Path(folder)))


def verdict(habit, seed, folder):
    project, before = sound(habit.layout, seed), sound_outcome(habit.layout, seed)
    habit.spoil(project, habit.input, habit.column, np.random.default_rng(seed))
    after = outcome(project.write(folder), with_numbers=False)
    assert not [sheet.file for sheet in after.ledger for entry in sheet.entries if entry.rule == UNEXPLAINED]
    if after.problems:
        return "stop"
    if new := {each.message for each in after.cautions} - {each.message for each in before.cautions}:
        assert all(each.remedy for each in after.cautions)
        return ";".join(sorted({each.code for each in after.cautions if each.message in new}))
    numbers = outcome(project.write(folder)).numbers
    return "same" if numbers == pytest.approx(before.numbers, rel=1e-9, nan_ok=True) else "silent"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sound_project_has_numbers_and_no_doubt_of_its_data(layout):
    found = sound_outcome(layout)
    assert not found.problems
    assert found.numbers
    assert not found.codes & set(OF_DATA)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_ledger_of_every_kind_has_each_row_once(layout):
    project, ledger = sound(layout), sound_outcome(layout).ledger
    assert {sheet.input for sheet in ledger} == set(project.sheets)
    for sheet in ledger:
        size = len(project[sheet.input])
        assert sorted(row for entry in sheet.entries for row in entry.rows) == list(range(2, size + 2))
        assert sum(map(sheet.rows, ("used", "skipped", "left out"))) == sheet.size == size
        assert UNEXPLAINED not in [entry.rule for entry in sheet.entries]


@pytest.mark.parametrize("habit", HABITS, ids=lambda habit: habit.name)
def test_no_habit_changes_a_number_in_silence(habit, tmp_path):
    assert verdict(habit, 0, tmp_path) != "silent"


def test_the_habits_are_many_and_cover_every_kind():
    given = {habit.spoil: habit.given for habit in HABITS}
    assert len(given) >= 30
    assert 2 * sum(given.values()) <= len(given)
    assert {sound(habit.layout).chapter["kind"] for habit in HABITS} == set(KINDS)
