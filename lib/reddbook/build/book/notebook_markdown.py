"""A notebook's Markdown cell as the book's MyST.

The cell is written so that JupyterLab shows it well, with these three forms:

    <cite data-cite="seber1982">(Seber 1982)</cite>   a citation; without the opening bracket, "Seber (1982)"
    [the table of counts](#weekly-counts)             a reference, whose words the book replaces with "Table 3"
    <a id="chapman"></a> before $$ ... $$             an equation's label

MyST itself, and `[[name]]`, pass through.
"""

import re

from reddbook.exhibits.prose import escape
from reddbook.project import Job

_CITATION = re.compile(r'<cite data-cite="([^"]+)">\s*(\(?).*?</cite>', re.S)
_REFERENCE = re.compile(r"(?<![!\\])\[[^\[\]]+\]\(#([\w./-]+)\)")
_LABELLED_EQUATION = re.compile(r'<a id="([a-z0-9-]+)"></a>\s*(\$\$.*?\$\$)', re.S)
_PARAMETER = re.compile(r"\{\{ *(river|run|species|year|season) *\}\}")
# A label that the page defines in MyST's own way keeps its ordinary links.
_OWN_TARGET = re.compile(r"^\(([\w-]+)\)=", re.M)


def with_parameters(text: str, job: Job) -> str:
    """papermill does not fill parameters into Markdown cells."""
    words = vars(job) | {"season": job.stock.season(job.year)}
    return _PARAMETER.sub(lambda found: escape(words[found[1]] or ""), text)


def own_targets(cells: list[str]) -> set[str]:
    return {name for cell in cells for name in _OWN_TARGET.findall(cell)}


def as_myst(text: str, job: Job, targets: set[str]) -> str:
    """`targets` are the notebook's `own_targets`."""
    text = _CITATION.sub(lambda found: f"{{cite:{'p' if found[2] else 't'}}}`{found[1]}`", text)
    text = _REFERENCE.sub(lambda found: found[0] if found[1] in targets else f"[[{found[1]}]]", text)
    text = _LABELLED_EQUATION.sub(lambda found: f"{found[2]} ({found[1]})", text)
    return with_parameters(text, job)
