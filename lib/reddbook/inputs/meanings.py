"""What `codes:` and `missing:` make of a column's cells, and whether entries that differ stay apart."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import product
from typing import Any

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.matching import BLANKS, Listed, as_text, marks, sign_variants, signs
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import quoted

# Text that is matched without its punctuation, further on.
NAMES = ("river", "run", "reach", "ladder", "site", "stratum", "fishery", "region")
_BLANKS_IN_ANY_CASE = {
    "".join(letters) for text in BLANKS for letters in product(*zip(text, text.upper(), strict=True))
}


class Meanings:
    """What the params file says of the cells of one column. `is_readable` tells whether a text suits its field."""

    def __init__(
        self,
        field: Field,
        source: Source,
        heading: str,
        spared: Collection[str],
        is_readable: Callable[[str], bool],
    ) -> None:
        self._is_readable = is_readable
        self.codes = source.codes.get(field.name, {})
        everywhere = [value for value in source.missing_everywhere if value not in spared]
        self.recoded = Listed(self.codes)
        self.missing = Listed([*everywhere, *source.missing_in(field.name, heading)])

    def changes(self, cells: list[Any]) -> dict[Any, tuple[Any, str]]:
        """`of` for each of the cells that it does not leave alone."""
        if not (self.recoded or self.missing):
            cells = list(_BLANKS_IN_ANY_CASE.intersection(cells))
        return {cell: meant for cell in cells if (meant := self.of(cell)) != (cell, "")}

    def of(self, cell: Any) -> tuple[Any, str]:
        """The cell as it is to be read, empty for a blank, and the words for what was done to it."""
        code, missing = self.recoded.find(cell), self.missing.find(cell)
        if code is None and missing is None and self._is_listed_nearly(cell):
            code, missing = self.recoded.nearly(cell), self.missing.nearly(cell)
        if code is not None:
            return self.codes[code] or "", f"{'recoded' if self.codes[code] else 'blanked'}, as 'codes:' asks"
        if missing is not None:
            return "", "blanked, as 'missing:' asks" if cell != "" else ""
        if as_text(cell).lower() in BLANKS:
            return "", "read as blank" if cell != "" else ""
        return cell, ""

    def _is_listed_nearly(self, cell: Any) -> bool:
        is_near = self.recoded.nearly(cell) is not None or self.missing.nearly(cell) is not None
        return is_near and not self._is_readable(as_text(cell))


def require_told_apart(
    values: dict[Any, Any], field: Field, meanings: Meanings, place: Problem, account: Account
) -> None:
    """Entries such as AD+ and AD- must not come to one value, unless the author has listed each."""
    remedy = f"Say what each means under 'codes: {{{field.name}: ...}}'."
    groups = []
    if field.type in ("code", "boolean"):
        by_text = {as_text(cell): value for cell, value in values.items()}
        groups = [
            group
            for group in sign_variants(values)
            if len({by_text[text] for text in group}) == 1
            and any(marks(meanings.recoded.find(text) or "") != marks(text) for text in group)
        ]
    elif field.name in NAMES:
        spellings: dict[str, dict[str, str]] = defaultdict(dict)
        for text in sorted(filter(None, values.values())):
            spellings[fold(text)].setdefault(marks(text).strip("?*"), text)
        groups = [list(found.values()) for found in spellings.values() if len(found) > 1]
        remedy = "Give them names that differ in a letter or digit, or spell them alike."
    for group in groups:
        message = f"{quoted(group)} would be read as the same."
        if field.type != "text" and sum(bool(signs(text)) for text in group) > 1:
            raise InputError(replace(place, message=message, remedy=remedy, row=None))
        account.doubt(
            "read-as-one", f"In the column '{place.column}', {quoted(group)} are read as the same.", remedy
        )
