"""A released notebook that a user copied into a project. It is kept here, so this needs no history."""

from released.promises import assert_copies_give_the_released_book, unpack
from released.record import HERE


def test_copied_season_notebook_keeps_its_numbers(tmp_path):
    copies = {"carcass/season": (HERE / "carcass-season.ipynb").read_bytes()}
    assert_copies_give_the_released_book(unpack("carcass", tmp_path), copies)
