"""Calling python-calamine, which reads cells many times faster than Python can."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from reddbook.inputs.books.refusals import is_parser_failure


def load(data: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(data))


@contextmanager
def attempt() -> Iterator[None]:
    """Leave the block quietly if it cannot parse the file, so that a slower and more forgiving reader may try."""
    with ExitStack() as restore:
        # Rust prints a panic straight to the terminal, before Python can catch it.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            terminal = os.dup(2)
            restore.callback(os.close, terminal)
            restore.callback(os.dup2, terminal, 2)
            os.dup2(nowhere.fileno(), 2)
        try:
            yield
        except BaseException as error:
            if not is_parser_failure(error):
                raise
