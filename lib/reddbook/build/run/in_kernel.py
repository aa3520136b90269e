"""What runs inside a kernel, before and after each notebook."""

import os
import random
import sys
import warnings

import numpy as np
from IPython.core.getipython import get_ipython

from reddbook.exhibits.notebook import emit
from reddbook.project.watch import Watch

_PATH = list(sys.path)
_WARNINGS = list(warnings.filters)


def begin(folder: str, species: str | None) -> None:
    """Forget the last notebook. Parsed tables are kept: they are read-only, and no kernel outlives its build."""
    shell = get_ipython()
    assert shell
    shell.user_ns.clear()
    shell.init_user_ns()
    os.chdir(folder)
    sys.path[:] = [*_PATH, folder]
    warnings.resetwarnings()
    warnings.filters[:] = _WARNINGS  # type: ignore[index]
    # For a notebook that draws without a generator of its own.
    random.seed(0)
    np.random.seed(0)
    Watch.start(species)


def finish() -> None:
    emit({"type": "reads", "reads": Watch.current().reads})
