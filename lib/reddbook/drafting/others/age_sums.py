"""Tables with several columns for each age, such as hatchery and natural fish, which may have to be added."""

from reddbook.drafting.matching import Reading
from reddbook.drafting.others.by_age import age_in
from reddbook.drafting.others.reshaping import add_or_ask


def parts(reading: Reading) -> list[Reading]:
    """No setting adds stacked columns, so the table is listed once for each age."""
    if not reading.addends:
        return [reading]
    across, cells = reading.stacked
    found = []
    for column, addends in reading.addends.items():
        part = reading.copy()
        del part.settings["stack"]
        codes = part.settings.pop("codes", {})
        ages = codes.pop(across, {})
        part.settings.pop("columns", None)
        part.settings |= {"codes": codes} if codes else {}
        part.set(
            "values", across, ages.get(column.heading) or ages.get(age_in(column)) or int(age_in(column))
        )
        add_or_ask(part, cells, addends)
        found.append(part)
    return found
