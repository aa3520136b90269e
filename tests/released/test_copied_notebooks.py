"""Each kind's project, holding a copy of every released notebook."""

import pytest

from released.promises import SURFACE, assert_copies_give_the_released_book, released_notebook, unpack
from released.record import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_copied_notebooks_keep_their_numbers_and_exhibits(kind, tmp_path):
    copies = {name: released_notebook(name) for name in SURFACE["notebooks"]}
    assert_copies_give_the_released_book(unpack(kind, tmp_path), copies)
