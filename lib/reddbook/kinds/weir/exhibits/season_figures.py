"""The figures of one season."""

from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import TEXT, Figure, fixed
from reddbook.exhibits.charts import Axis, base
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import BLUE, GREY, ORANGE, SKY, VERMILION
from reddbook.kinds.weir.conditions import Event, Gauge
from reddbook.kinds.weir.exhibits.charts import DATE, date_axis, dated
from reddbook.kinds.weir.exhibits.season_sentences import step_name
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.rows import DAY
from reddbook.kinds.weir.season import Season

_SOURCES = {"Counted": BLUE, "Between samples": SKY, "Imputed": ORANGE}
_WEEKLY = {"weir": "Passed the weir", "live_fish": "Live fish seen", "estimate_fish": "Carcass estimate"}


def _by_date(values: pd.Series) -> pd.Series:
    return values.set_axis([TEXT(day) for day in values.index])


def _day_bars(frame: pd.DataFrame) -> pd.DataFrame:
    """Each bar runs from its `day` to the `next`."""
    return dated(frame.assign(next=(frame.index + DAY).strftime("%Y-%m-%d")), frame.index)


def _fish_panel(daily: pd.DataFrame, x: Any) -> Any:
    counted = daily.assign(kind="Counted", fish=daily["count"], bottom=0.0, top=daily["count"])
    seen = daily["count"] + daily["expanded"]
    expanded = daily.assign(kind="Between samples", fish=daily["expanded"], bottom=daily["count"], top=seen)
    imputed = daily.assign(kind="Imputed", fish=daily["filled"], bottom=seen, top=daily["fish"])
    parts = pd.concat([counted, *(each[each["fish"].abs() >= 0.05] for each in (expanded, imputed))])
    fish = Axis("fish", "Fish a day (net upstream)")
    colors = {name: color for name, color in _SOURCES.items() if name in set(parts["kind"])}
    scale = {"domain": list(colors), "range": list(colors.values())}
    color = alt.Color("kind:N", title=None, scale=scale) if len(colors) > 1 else alt.value(BLUE)
    bars = base(_day_bars(parts), DATE, Axis("kind", "Source"), fish, height=190)
    top = fish._replace(column="top").quantity(alt.Y)
    return bars.mark_rect().encode(x=x, x2="next:T", y=top, y2="bottom:Q", color=color)


def _gap_panel(missed: pd.Series, x: Any) -> Any:
    share = Axis("missed", "Time missed", ".0%")
    gaps = _day_bars(missed[missed > 0].to_frame("missed").assign(bottom=0))
    y = alt.Y("missed:Q", title=share.title, scale={"domain": [0, 1]}, axis={"format": "%", "values": [0, 1]})
    return (
        base(gaps, DATE, share, height=45).mark_rect(color=GREY).encode(x=x, x2="next:T", y=y, y2="bottom:Q")
    )


def _flow_panel(gauge: Gauge, events: list[Event], x: Any) -> Any:
    flow = Axis("flow", f"Flow ({gauge.unit})")
    line = base(dated(gauge.days.to_frame("flow"), gauge.days.index), DATE, flow, height=100)
    layers = [line.mark_line(color=GREY, strokeWidth=1.5).encode(x=x, y=flow.quantity(alt.Y))]
    if events:
        marks = dated(pd.DataFrame({"number": range(1, len(events) + 1)}), [event.time for event in events])
        rules = base(marks, Axis("number", "Flow event"), DATE, height=100).encode(x=x)
        layers.append(rules.mark_rule(color=VERMILION, strokeDash=[3, 3]))
        layers.append(rules.mark_text(dy=-6).encode(y=alt.value(0), text="number:N"))
    return alt.layer(*layers).properties(title=alt.Title(gauge.name))


def daily_passage(passage: Passage, stations: list[Gauge], events: list[Event]) -> Figure:
    season, daily, missed = passage.season, passage.daily, passage.season.missed
    flows = [gauge for gauge in stations if gauge.variable == "flow"]

    def x(*, is_last: bool) -> Any:
        """Only the lowest panel has its dates written out."""
        return date_axis(season.dates[0], season.dates[-1] + DAY, labelled=is_last)

    panels = [_fish_panel(daily, x(is_last=not flows and not missed.any()))]
    if missed.any():
        panels.append(_gap_panel(missed, x(is_last=not flows)))
    panels += [_flow_panel(gauge, events, x(is_last=gauge is flows[-1])) for gauge in flows]
    caption = f"Daily passage{' and daily mean flow' if flows else ''} in the {season.year} season."
    if missed.any() and len(season.ladders) > 1:
        caption += " Time missed is the mean of the ladders."
    if flows and events:
        caption += " Dashed lines are the numbered flow events."
    text = extremes("The daily count", _by_date(daily["count"]), at="on")
    values = (
        daily[["count", *(["expanded"] if season.is_sampled else []), "filled"]]
        .assign(missed=missed)
        .set_axis(daily.index.strftime("%Y-%m-%d"))
    )
    return Figure("daily", caption, alt.vconcat(*panels, spacing=12), f"Bars by day. {text}", values)


def responses(season: Season, effects: pd.DataFrame, hours: int) -> Figure:
    """One panel for each event."""
    unit, per = ("hours", 1) if hours < 24 else ("days", 24)
    frame = effects[effects["hours"] == hours]
    frame = frame.assign(after=frame["lag"] / per, name="Event " + frame["event"].astype(str))
    lag = Axis("after", f"Start of step ({unit} after the event)")
    change = Axis("change", "Change in root count", ".1f")
    height = 130 if frame["event"].nunique() == 1 else 75
    chart = base(frame, Axis("name", "Flow"), lag, change, height=height)
    ticks = list(range(0, int(frame["after"].max()) + 1, max(hours // per, 12 if hours < 24 else 1)))
    at = alt.X("after:Q", title=lag.title, axis={"values": ticks}, scale={"padding": 12, "nice": False})
    y, lower = (alt.Y(f"{name}:Q", title="Root fish", axis={"tickCount": 3}) for name in ("change", "lower"))
    layers = [
        chart.mark_rule(strokeWidth=0.5).encode(y=alt.datum(0)),
        chart.mark_rule(strokeWidth=1.5).encode(x=at, y=lower, y2="upper:Q"),
        chart.mark_point().encode(x=at, y=y),
    ]
    header = {"labelOrient": "top", "labelAnchor": "start"}
    panels = alt.layer(*layers).facet(row=alt.Row("name:N", title=None, sort=None, header=header), spacing=8)
    ids = [f"event-{row.event}-lag-{row.lag}" for row in frame.itertuples()]
    places = [f"{row.after:g} {unit} after event {row.event}" for row in frame.itertuples()]
    caption = (
        f"Change in the square root of {step_name(hours)} counts after flow events in {season.year}, "
        f"with {season.settings.confidence} limits."
    )
    text = "Points with limits. " + extremes("The change", frame["change"].set_axis(places), fixed(1), "at")
    values = frame[["change", "lower", "upper"]].set_axis(ids)
    return Figure(f"response-{hours}-hours", caption, panels, text, values)


def all_responses(season: Season, effects: pd.DataFrame) -> list[Figure]:
    """One for each length of step."""
    return [responses(season, effects, hours) for hours in effects["hours"].unique().tolist()]


def by_week(season: Season, weeks: pd.DataFrame) -> Figure:
    long = weeks.rename(columns=_WEEKLY)[[name for key, name in _WEEKLY.items() if key in weeks]]
    long = long.melt(var_name="series", value_name="fish", ignore_index=False).dropna()
    frame = dated(long, long.index)
    fish, series = Axis("fish", "Fish a week"), Axis("series", "Series")
    chart = base(frame, DATE, series, fish).encode(
        x=date_axis(weeks.index[0] - 2 * DAY, weeks.index[-1] + 2 * DAY, title="First day of week"),
        y=fish.quantity(alt.Y),
        color=series._replace(title="").legend(alt.Color, frame),
    )
    points = chart.mark_point(size=35).encode(shape=series._replace(title="").legend(alt.Shape, frame))
    text = [extremes(f"'{_WEEKLY[key]}'", _by_date(weeks[key]), at="in the week of") for key in weeks]
    caption = f"Passage at the weir and the carcass survey's results, by week, in {season.year}."
    values = weeks.set_axis(weeks.index.strftime("%Y-%m-%d"))
    return Figure(
        "weekly", caption, alt.layer(chart.mark_line(), points), " ".join(["Lines by week.", *text]), values
    )
