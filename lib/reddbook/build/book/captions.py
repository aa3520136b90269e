"""A caption's first sentence, which stands for it in the lists of tables and figures."""

import re

# A full stop ends the sentence only after a whole word, a number or a bracket: not in "St. Mary" or "U.S. waters".
_END = re.compile(r"(?:(?<=[a-z]{3})|(?<=[\d)%])|(?<=[A-Z]{2}))\.(?= [A-Z])")


def short_title(caption: str) -> str:
    end = _END.search(caption)
    return caption[: end.end()] if end else caption
