"""A sentence that cites exhibits which the data may not support."""

from reddbook.exhibits import Figure, Table, listed, ref, say, show


def cite_and_show(sentence: str, *exhibits: Table | Figure | None) -> None:
    """`sentence` has {} where the exhibits are cited. With none to show, nothing is said."""
    if present := [exhibit for exhibit in exhibits if exhibit]:
        say(sentence.replace("{}", listed(ref(exhibit.name) for exhibit in present)))
        show(*present)
