"""All that is drafted for one report."""

from dataclasses import dataclass, field
from typing import Any

from reddbook.drafting.entries import Entry
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Table


@dataclass
class Draft:
    kind: str
    tables: list[Table]
    readings: list[Reading]  # before any is divided among entries
    entries: list[Entry]
    report: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def chapter(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for entry in self.entries:
            data.setdefault(entry.input, []).append(entry.written())
        data = {name: own if len(own) > 1 else own[0] for name, own in data.items()}
        return {"kind": self.kind, "data": data} | ({"settings": self.settings} if self.settings else {})
