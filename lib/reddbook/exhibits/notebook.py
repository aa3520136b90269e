"""The calls that put something on the page.

Each displays a bundle that JupyterLab shows as it is, and whose MIME entry the build reads.
"""

from typing import Any

from reddbook.exhibits.figure import Figure
from reddbook.exhibits.formats import plain
from reddbook.exhibits.prose import escape, to_myst
from reddbook.exhibits.table import Table
from reddbook.methods.estimate import Estimate

MIME = "application/vnd.reddbook+json"


def emit(payload: dict[str, Any], visible: dict[str, str] | None = None) -> None:
    from IPython.display import display

    display({MIME: payload, **(visible or {"text/plain": ""})}, raw=True)


def _prose(myst: str, values: list[list[Any]], box: bool = False) -> None:
    payload = {"type": "prose", "myst": f":::{{warning}}\n{myst}\n:::" if box else myst, "values": values}
    emit(payload, {"text/markdown": f"**Warning.** {myst}" if box else myst})


def say(*sentences: str) -> None:
    """One paragraph of plain text, with spans from `quote`, `ref`, `cite`, `italic` and `math`."""
    if any(sentences):
        _prose(*to_myst(" ".join(filter(None, sentences))))


def warn(*sentences: str) -> None:
    """Like `say`, in a box that the reader cannot miss. Empty sentences print nothing."""
    if any(sentences):
        _prose(*to_myst(" ".join(filter(None, sentences))), box=True)


def heading(text: str, level: int = 3) -> None:
    _prose(f"{'#' * level} {escape(text)}", [])


def show(*exhibits: Table | Figure | None) -> None:
    """Place tables and figures, in order. None is passed over, for an exhibit that had no data."""
    for exhibit in exhibits:
        if isinstance(exhibit, Table):
            emit(exhibit.payload(), {"text/html": exhibit._repr_html_()})
        elif exhibit is not None:
            emit(
                exhibit.payload(), {"image/svg+xml": exhibit.svg(), "text/markdown": escape(exhibit.caption)}
            )


def record(quantity: str, method: str, estimate: Estimate | float | None, **where: str | int | None) -> None:
    """A row of results.csv. It takes the job's river, run and year unless `where` gives others."""
    if not isinstance(estimate, Estimate):
        estimate = Estimate(float("nan") if estimate is None else estimate)
    numbers = {"estimate": estimate.value, "lower": estimate.lower, "upper": estimate.upper}
    row = {name: plain(value) for name, value in (where | numbers).items()}
    emit({"type": "result", "row": row | {"quantity": quantity, "method": method}})


def omit(what: str = "", needs: str = "", whole_part: bool = True) -> None:
    """Leave the current part out of the book, and list `what` in the data checks with what it `needs`.

    With `whole_part=False` the rest of the part is printed. With no `what`, nothing is listed.
    """
    payload = {"type": "omit", "what": what, "needs": needs, "whole_part": whole_part}
    emit(payload, {"text/markdown": escape(f"Left out: {what}. It needs {needs}." if what else "Left out.")})
