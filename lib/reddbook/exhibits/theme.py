"""The one look of every chart."""

from typing import Any

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, YELLOW, GREY = PALETTE = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#F0E442",
    "#666666",
)
# Plot area in pixels. With its axes, a chart this wide fills the text block of a page.
WIDTH, HEIGHT = 540, 250
_INK = "#222222"
_TITLE = {"titleFontSize": 12, "titleFontWeight": "normal", "titleColor": _INK}
_LABEL = {"labelFontSize": 11, "labelColor": _INK}

CONFIG: dict[str, Any] = {
    # Text is measured in Arial's widths. The PDF sets the narrower Source Sans, so nothing is clipped.
    "font": "Liberation Sans, Arial, Source Sans Pro, sans-serif",
    "background": "white",
    "view": {"stroke": None, "continuousWidth": WIDTH, "continuousHeight": HEIGHT},
    "axis": {**_TITLE, **_LABEL, "gridColor": "#E6E6E6", "domainColor": "#777777", "tickColor": "#777777"},
    "axisX": {"grid": False, "labelAngle": 0, "labelOverlap": True, "titlePadding": 8},
    "axisY": {"titlePadding": 8},
    "axisXQuantitative": {"tickCount": 8},
    "axisYQuantitative": {"tickCount": 5},
    "legend": {**_TITLE, **_LABEL, "orient": "top", "titleOrient": "left", "labelLimit": 0, "offset": 10},
    "title": {"anchor": "start", "frame": "group", "fontSize": 11, "color": _INK, "offset": 4},
    "header": {**_TITLE, **_LABEL, "labelFontWeight": "bold", "labelPadding": 3},
    "range": {"category": list(PALETTE), "ordinal": {"scheme": "viridis"}, "heatmap": {"scheme": "viridis"}},
    "mark": {"color": BLUE},
    "point": {"filled": True, "size": 55, "opacity": 1},
    "rule": {"color": GREY},
    "text": {"color": _INK, "fontSize": 11},
}
