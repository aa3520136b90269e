"""What a build shares with the notebook that it is running."""

from dataclasses import dataclass, field
from typing import ClassVar

import pandas as pd

from reddbook.methods.estimate import Sampled


@dataclass
class Watch:
    """A report that is opened with a watch notes in it all that is read.

    `reads` has a digest of the answer to each request. The build runs a job again when any of its requests
    would get another answer. `tables` keeps parsed files for the kernel's next job, and
    `escapements` spares the checks from working a season out for each chapter that uses it. `species` is the job's,
    for a notebook that does not pass its own on.
    """

    species: str | None = None
    notes_reads: bool = False  # a digest takes time, and only a job has a use for one
    reads: dict[str, str] = field(default_factory=dict)
    tables: dict[tuple[object, ...], pd.DataFrame] = field(default_factory=dict)
    escapements: dict[tuple[object, ...], Sampled | None] = field(default_factory=dict)

    _running: ClassVar["Watch | None"] = None

    @classmethod
    def start(cls, species: str | None) -> None:
        """A notebook opens its own chapter, so the build cannot hand it the watch as an argument."""
        cls._running = cls(species, notes_reads=True, tables=cls._running.tables if cls._running else {})

    @property
    def is_of_a_job(self) -> bool:
        return self is self._running

    @classmethod
    def current(cls) -> "Watch":
        """The running job's watch, or a new one outside a build."""
        return cls._running or cls()
