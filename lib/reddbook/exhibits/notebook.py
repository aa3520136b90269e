"""The calls that put something on the page.

Each displays a bundle that JupyterLab shows as it is, and whose MIME entry the build reads.
"""

from typing import Any

from reddbook.exhibits.figure import Figure
from reddbook.exhibits.formats import plain
from reddbook.exhibits.prose import escape, quoted_at, to_myst
from reddbook.exhibits.readable import exhibit_html, markdown
from reddbook.exhibits.table import Table
from reddbook.methods.estimate import Estimate

MIME = "application/vnd.reddbook+json"


def emit(payload: dict[str, Any], visible: dict[str, str] | None = None) -> None:
    from IPython.display import display

    display({MIME: payload, **(visible or {"text/plain": ""})}, raw=True)


def _prose(myst: str, values: list[list[Any]], **more: Any) -> None:
    emit({"type": "prose", "myst": myst, "values": values, **more}, {"text/markdown": markdown(myst)})


def say(*sentences: str) -> None:
    """One paragraph of plain text, with spans from `quote`, `ref`, `cite`, `italic` and `math`."""
    if any(sentences):
        text = " ".join(filter(None, sentences))
        _prose(*to_myst(text), quoted_at=quoted_at(text))


def warn(*sentences: str, in_book: bool = True) -> None:
    """Like `say`, in a box that the reader cannot miss. Empty sentences print nothing.

    A book prints the cautions itself. `in_book=False` is for a notebook that shows some of them when run alone.
    """
    if any(sentences):
        myst, values = to_myst(" ".join(filter(None, sentences)))
        _prose(f":::{{warning}}\n{myst}\n:::", values, in_book=in_book)


def heading(text: str, level: int = 3) -> None:
    _prose(f"{'#' * level} {escape(text)}", [])


def title(text: str, level: int = 1) -> None:
    """The heading of the part that this cell begins, where it is computed. Level 1 begins a page."""
    myst = escape(text)
    emit({"type": "title", "myst": myst, "level": level}, {"text/markdown": f"{'#' * level} {myst}"})


def show(*exhibits: Table | Figure | None) -> None:
    """Place tables and figures, in order. None is passed over, for an exhibit that had no data."""
    for exhibit in filter(None, exhibits):
        payload = exhibit.payload()
        if isinstance(exhibit, Table):
            emit(payload, {"text/html": exhibit_html(payload)})
        else:
            svg = exhibit.svg()
            emit(payload, {"image/svg+xml": svg, "text/html": exhibit_html(payload, svg)})


def record(quantity: str, method: str, estimate: Estimate | float | None, **where: str | int | None) -> None:
    """A row of results.csv. It takes the job's stock and year unless `where` gives others.

    The build adds the codes of the chapter's cautions, to any one that is given as `caution`.
    """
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
