"""The executed notebooks as they are published: with the book's numbers for its tables and figures."""

import copy
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from reddbook.build.book.bibliography import merged_bibliography
from reddbook.build.book.contents import Contents
from reddbook.build.book.links import Links, scoped_names
from reddbook.build.book.notebook_markdown import as_myst
from reddbook.build.book.parts import Exhibit
from reddbook.build.plan import Plan
from reddbook.build.plan.tasks import Task
from reddbook.build.run.cache import Notebook
from reddbook.exhibits import readable
from reddbook.exhibits.notebook import MIME

_WRITTEN_LINK = re.compile(r"\[([^\[\]]+)\]\(#([\w./-]+)\)")


class _Publisher:
    def __init__(self, plan: Plan, contents: Contents, numbers: Mapping[str, str]) -> None:
        self.exhibits: dict[str, Exhibit] = {exhibit["id"]: exhibit for exhibit in contents.exhibits}
        self.entries = readable.parse_bibliography(merged_bibliography(plan.bibliographies))
        self.links = Links(contents, partial=True)
        self.labels = dict(numbers)
        for page in contents.pages:
            for part in page.parts:
                self.labels.setdefault(part.ref, f"Appendix {page.letter}" if page.letter else page.title)

    def _label(self, name: str, task: Task) -> str | None:
        return next((self.labels[each] for each in scoped_names(name, task) if each in self.labels), None)

    def _text(self, myst: str, task: Task) -> str:
        filled = self.links.with_values(myst)
        return readable.markdown(
            filled, lambda name: self._label(name, task) or readable.in_words(name), self.entries
        )

    def _markdown_cell(self, source: str, task: Task) -> str:
        # A link to something without a number, such as an equation, keeps its own words.
        text = _WRITTEN_LINK.sub(lambda found: self._label(found[2], task) or found[1], source)
        return self._text(as_myst(text, task.job, set()), task)

    def _show(self, bundle: dict[str, Any], task: Task) -> None:
        payload = bundle[MIME]
        if payload["type"] == "prose":
            bundle["text/markdown"] = self._text(payload["myst"], task)
        elif exhibit := self.exhibits.get(f"{task.chapter}-{payload.get('name')}{task.suffix}"):
            bundle["text/html"] = readable.exhibit_html(
                exhibit, exhibit["svg"] or "", self.labels[exhibit["id"]]
            )

    def published(self, executed: Notebook, task: Task) -> Notebook:
        notebook = copy.deepcopy(executed)
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                cell["source"] = self._markdown_cell(cell["source"], task)
            for output in cell.get("outputs", []):
                if MIME in output.get("data", {}):
                    self._show(output["data"], task)
        return notebook


def write_notebooks(
    folder: Path, plan: Plan, contents: Contents, notebooks: list[Notebook], numbers: Mapping[str, str]
) -> None:
    publisher = _Publisher(plan, contents, numbers)
    folder.mkdir()
    for task, executed in zip(plan.tasks, notebooks, strict=True):
        text = json.dumps(publisher.published(executed, task), indent=1, ensure_ascii=False)
        (folder / f"{task.name}.ipynb").write_text(text + "\n", encoding="utf-8", newline="\n")
