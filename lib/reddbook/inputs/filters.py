"""`only:` and `skip:`, which name the file's own headings and values."""

from collections.abc import Callable
from typing import Any

from reddbook.errors import Problem
from reddbook.inputs.account import Account, Rule
from reddbook.inputs.matching import Listed, as_text, code_key, sign_variants, signs
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.species import is_recognized, label_key, species_key
from reddbook.words import quoted

_MOST_NAMES = 1_000  # a column with more values than this is not one of species or codes


def _doubt_filter(verdict: dict[Any, bool], values: list[str], setting: str, account: Account) -> None:
    """`verdict` says of each of a column's values whether its rows are kept."""
    texts = {as_text(cell): kept for cell, kept in verdict.items()}
    for group in sign_variants(texts):
        if len({texts[text] for text in group}) == 1 and any(
            code_key(value) == code_key(group[0]) and not signs(value) for value in values
        ):
            message = f"'{setting}' treats {quoted(group)} as the same."
            account.doubt("read-as-one", message, "List each value with its sign.")
    species = {species_key(text) for text, kept in texts.items() if kept and is_recognized(text)}
    others = [text for text, kept in texts.items() if not kept and species_key(text) in species]
    if (
        others
        and setting.startswith("only")
        and (plain := [t for t in others if label_key(t) == species_key(t)])
    ):
        message = f"'{setting}' leaves out {quoted(sorted(plain))}, another name of a species that it keeps."
        account.doubt("setting-reach", message, "List that name too, or choose the species with 'species:'.")


def filtered(
    records: Records, source: Source, notices: list[Problem], applies: Callable[[str], bool] = bool
) -> Records:
    """The rows that are left. `applies` picks out the rules by their headings."""
    for setting, rules, keep in (("only", source.only, True), ("skip", source.skip, False)):
        for heading in filter(applies, rules):
            column, listed, name = (
                records.column(records.required(heading)),
                Listed(rules[heading]),
                f"{setting}: {heading}",
            )
            verdict = {cell: (listed.find(cell) is not None) == keep for cell in column.values}
            if len(verdict) <= _MOST_NAMES:
                _doubt_filter(verdict, rules[heading], name, records.account)
            is_kept = column.matches(verdict.get)
            if not is_kept.all():
                skipped = records.where(~is_kept)
                notices.append(Problem(records.label, f"Rows left out by '{name}': {len(skipped):,}."))
                records.account.place(Rule(f"Rows left out by '{name}'.", "skipped"), skipped.numbers)
                records.account.skipped.append(skipped)
            records = records.where(is_kept)
    return records
