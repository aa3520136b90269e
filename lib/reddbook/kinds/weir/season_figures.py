"""The figures of one season."""

import altair as alt
import pandas as pd

from reddbook.exhibits import TEXT, Figure, fixed
from reddbook.exhibits.charts import Axis, base
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import BLUE, GREY, ORANGE, VERMILION
from reddbook.kinds.weir.conditions import Event, Gauge, step_name
from reddbook.kinds.weir.date_charts import DATE, date_axis, dated
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.season import DAY, Season

_WEEKLY = {"weir": "Passed the weir", "live_fish": "Live fish seen", "estimate_fish": "Carcass estimate"}


def _by_date(values: pd.Series) -> pd.Series:
    return values.set_axis([TEXT(day) for day in values.index])


def daily_passage(passage: Passage, stations: list[Gauge], events: list[Event]) -> Figure:
    season, daily = passage.season, passage.daily
    fish, kind = Axis("fish", "Fish a day (net upstream)"), Axis("kind", "")
    counted = daily.assign(kind="Counted", fish=daily["count"], bottom=0.0, top=daily["count"])
    imputed = daily.assign(kind="Imputed", fish=daily["filled"], bottom=daily["count"], top=daily["fish"])
    bars = pd.concat([counted, imputed[imputed["fish"].abs() >= 0.05]])
    bars = dated(bars.assign(next=(bars.index + DAY).strftime("%Y-%m-%d")), bars.index)
    flows = [gauge for gauge in stations if gauge.variable == "flow"]
    missed = sum(ladder.days["missed"] for ladder in season.ladders) / len(season.ladders)
    missed = pd.Series(missed, season.dates)

    def x(last_panel: bool) -> alt.X:
        return date_axis(season.dates[0], season.dates[-1] + DAY, last_panel)

    colors = alt.Color(
        "kind:N", title=None, scale={"domain": ["Counted", "Imputed"], "range": [BLUE, ORANGE]}
    )
    panels = [
        base(bars, DATE, kind._replace(title="Source"), fish, height=190)
        .mark_rect()
        .encode(
            x=x(not flows and not missed.any()), x2="next:T", y=fish._replace(column="top").quantity(alt.Y)
        )
        .encode(y2="bottom:Q", color=colors if len(bars) > len(daily) else alt.value(BLUE))
    ]
    if missed.any():
        share = Axis("missed", "Time missed", ".0%")
        gaps = missed[missed > 0].to_frame("missed")
        gaps = dated(gaps.assign(next=(gaps.index + DAY).strftime("%Y-%m-%d"), bottom=0), gaps.index)
        y = alt.Y(
            "missed:Q", title=share.title, scale={"domain": [0, 1]}, axis={"format": "%", "values": [0, 1]}
        )
        strip = base(gaps, DATE, share, height=45).mark_rect(color=GREY)
        panels.append(strip.encode(x=x(not flows), x2="next:T", y=y, y2="bottom:Q"))
    marks = dated(pd.DataFrame({"number": range(1, len(events) + 1)}), [event.time for event in events])
    for gauge in flows:
        flow = Axis("flow", f"Flow ({gauge.unit})")
        line = base(dated(gauge.days.to_frame("flow"), gauge.days.index), DATE, flow, height=100)
        at = x(gauge is flows[-1])
        layers = [line.mark_line(color=GREY, strokeWidth=1.5).encode(x=at, y=flow.quantity(alt.Y))]
        if events:
            rules = base(marks, Axis("number", "Flow event"), DATE, height=100).encode(x=at)
            layers.append(rules.mark_rule(color=VERMILION, strokeDash=[3, 3]))
            layers.append(rules.mark_text(dy=-6).encode(y=alt.value(0), text="number:N"))
        title = alt.Title(gauge.name)
        panels.append(alt.layer(*layers).properties(title=title))
    caption = f"Daily passage{' and daily mean flow' if flows else ''} in the {season.year} season."
    caption += " Time missed is the mean of the ladders." if missed.any() and len(season.ladders) > 1 else ""
    caption += " Dashed lines are the numbered flow events." if flows and events else ""
    text = extremes("The daily count", _by_date(daily["count"]), at="on")
    values = daily[["count", "filled"]].assign(missed=missed).set_axis(daily.index.strftime("%Y-%m-%d"))
    return Figure("daily", caption, alt.vconcat(*panels, spacing=12), f"Bars by day. {text}", values)


def responses(season: Season, effects: pd.DataFrame, hours: int) -> Figure:
    """One panel for each event."""
    unit, per = ("hours", 1) if hours < 24 else ("days", 24)
    frame = effects[effects["hours"] == hours]
    frame = frame.assign(after=frame["lag"] / per, name="Event " + frame["event"].astype(str))
    lag, change = (
        Axis("after", f"Start of step ({unit} after the event)"),
        Axis("change", "Change in root count", ".1f"),
    )
    chart = base(
        frame, Axis("name", "Flow"), lag, change, height=130 if frame["event"].nunique() == 1 else 75
    )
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
    return Figure(
        f"response-{hours}-hours",
        f"Change in the square root of {step_name(hours)} counts after flow events in {season.year}, with 95% limits.",
        panels,
        "Points with limits. " + extremes("The change", frame["change"].set_axis(places), fixed(1), "at"),
        frame[["change", "lower", "upper"]].set_axis(ids),
    )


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
