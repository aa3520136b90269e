"""Tables of the distribution along the river. Each is None when its data were not supplied."""

from reddbook.exhibits import TEXT, Column, Table, fixed
from reddbook.kinds.carcass.reaches import Reaches


def ratios(reaches: Reaches) -> Table | None:
    means = reaches.mean_ratios
    if means.empty:
        return None
    columns = [
        Column("reach", "Reach", TEXT),
        Column(
            "distance",
            "Distance (km)",
            fixed(1),
            note="From the top of the study area to the middle of the reach.",
        ),
        Column("years", "Seasons"),
        Column("ratio", "Females per redd", fixed(1)),
        *(
            Column(side, side.title(), fixed(1), f"{reaches.history.settings.confidence} limits")
            for side in ("lower", "upper")
        ),
    ]
    frame = means.assign(reach=means.index).add_prefix("reach-", axis=0)
    return Table(
        "females-per-redd-by-reach", "Spawned females for each redd counted, by reach.", frame, columns
    )
