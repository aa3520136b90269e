"""The appendix that sets a regenerated report beside its original."""

import re
from collections import defaultdict

from reddbook.build.book.data_checks import own_table
from reddbook.build.book.parts import Exhibit, Part
from reddbook.build.plan.reproduction import Comparison, ReproductionFile, tally
from reddbook.exhibits import TEXT, Column, Format, listed, percent
from reddbook.exhibits.prose import escape

_ACRONYMS = "aic|anova|arm|ci|cv|cwt|evsi|rmsle|sd|se|srr"


def _source(table: str) -> str:
    """ "table-ii-1" as "Table II-1"."""
    kind, _, number = table.partition("-")
    if kind in ("table", "figure", "appendix"):
        return f"{kind.title()} {number if re.fullmatch(r'[0-9]+[a-z]', number) else number.upper()}".strip()
    return table.replace("-", " ").capitalize()


def _words(id: str) -> str:
    words = re.sub(r"(?<=[a-z])-|-(?=[a-z])|_", " ", id).replace("/", ", ")
    words = re.sub(r"(?<=[a-z]{3})(?=\d)", " ", words)
    words = re.sub(rf"\b({_ACRONYMS})\b", lambda found: found[0].upper(), words).replace("daic", "ΔAIC")
    return words[:1].upper() + words[1:] if len(words) > 1 else words


def _grouped(comparisons: list[Comparison], by_source: bool) -> dict[str, list[Comparison]]:
    groups = defaultdict(list)
    for comparison in comparisons:
        groups[_source(comparison.id[0]) if by_source else comparison.why].append(comparison)
    return groups


def _tally_table(comparisons: list[Comparison]) -> Exhibit:
    groups = _grouped(comparisons, by_source=True) | {"All": comparisons}
    rows: list[list[object]] = [[name, *tally(group).values()] for name, group in groups.items()]
    columns = [
        Column("source", "In the original", TEXT),
        Column("printed", "Printed numbers"),
        Column("recomputed", "Recomputed"),
        Column("agree", "Agree"),
        Column("differ", "Differ"),
        Column("not_recomputed", "Not recomputed"),
    ]
    table = own_table("reproduction-tally", "Printed numbers and how they compare, by source.", rows, columns)
    for row, name in zip(table["rows"], groups, strict=True):
        row |= {"id": name.lower().replace(" ", "-"), "total": name == "All"}
    return table


def _differences(differing: list[Comparison]) -> Part:
    causes = list(_grouped(differing, by_source=False))
    rows: list[list[object]] = [
        [_source(c.id[0]), _words(c.id[1]), _words(c.id[2]), c.printed, c.recomputed, causes.index(c.why) + 1]
        for c in differing
    ]
    columns = [
        Column("source", "In the original", TEXT),
        Column("row", "Row", TEXT),
        Column("column", "Quantity", TEXT),
        Column("printed", "Printed"),
        Column("recomputed", "Recomputed"),
        Column("cause", "Cause"),
    ]
    caption = "Printed numbers that differ from their recomputed values. Causes are numbered as in the text."
    table = own_table("reproduction-differences", caption, rows, columns)
    for row, comparison in zip(table["rows"], differing, strict=True):
        if not isinstance(comparison.recomputed, str):
            # Both to the digits of the print, and ours to one more if that would hide the difference.
            printed, digits = float(comparison.printed), len(comparison.printed.partition(".")[2])
            form = Format(digits)
            finer = Format(digits + (form(printed) == form(comparison.recomputed)))
            row["cells"][3] |= {"value": printed, "text": form(printed), "excel": form.excel}
            row["cells"][4] |= {"text": finer(comparison.recomputed), "excel": finer.excel}
    numbered = "\n".join(f"{number}. {escape(cause)}" for number, cause in enumerate(causes, 1))
    text = "[[reproduction-differences]] gives both values of each number that differs. The causes are:"
    return Part("differences", 2, "Numbers that differ", [text, numbered, table], omitted=not rows)


def _not_recomputed(missing: list[Comparison], description: ReproductionFile) -> Part:
    blocks: list[str | Exhibit] = []
    rows: list[list[object]] = [
        [listed(_grouped(group, by_source=True)), len(group), why]
        for why, group in _grouped(missing, by_source=False).items()
    ]
    if rows:
        columns = [
            Column("source", "In the original", TEXT),
            Column("count", "Numbers"),
            Column("why", "Why", TEXT),
        ]
        caption = "Printed numbers that were not recomputed."
        blocks.append("[[reproduction-not-recomputed]] accounts for the numbers that could not be compared.")
        blocks.append(own_table("reproduction-not-recomputed", caption, rows, columns))
    if absent := description.not_regenerated:
        blocks.append("These exhibits of the original are not regenerated:")
        blocks.append("\n".join(f"- {escape(name)}: {escape(why)}" for name, why in absent.items()))
    return Part("not-recomputed", 2, "What is not recomputed", blocks, omitted=not blocks)


def reproduction_parts(comparisons: list[Comparison], description: ReproductionFile) -> list[Part]:
    counts = tally(comparisons)
    share = f" ({percent(1)(counts['agree'] / counts['recomputed'])})" if counts["recomputed"] else ""
    overview = (
        f"Of {counts['printed']:,} derived numbers transcribed from the original, {counts['recomputed']:,} are "
        f"recomputed here: {counts['agree']:,} agree{share} and {counts['differ']:,} differ "
        "([[reproduction-tally]]). A number agrees when it is within print rounding, that is, half its last "
        "printed digit plus the effect of inputs that were themselves printed rounded and, where random draws "
        "are used, of their sampling error. The printed numbers serve only for this comparison."
    )
    remarks = "\n".join(f"- {escape(remark)}" for remark in description.remarks)
    return [
        Part("reproduction", blocks=[overview, _tally_table(comparisons)]),
        _differences([c for c in comparisons if c.status == "differs"]),
        _not_recomputed([c for c in comparisons if c.status == "not-recomputed"], description),
        Part("remarks", 2, "Other remarks on the original", [remarks], omitted=not remarks),
    ]
