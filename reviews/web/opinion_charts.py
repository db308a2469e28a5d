"""A second opinion's chart, as Vega-Lite."""

from collections.abc import Sequence
from typing import Any

from filings.charts import BLUE, EDGE, NAVY, ORANGE, Chart, Spec
from ratecalc.core.units import Unit
from ratecalc.estimates import display
from ratecalc.templates.dimensions import MONTH

MOST_BARS = 12
_WIDTH = 380
_COLOURS = [BLUE, ORANGE, NAVY]


def chart_of(chart: display.Chart) -> Chart:
    """Lines bring their own table. The opinion has the table of the others."""
    if isinstance(chart, display.Lines):
        return _lines(chart)
    return _bars(chart) if isinstance(chart, display.Bars) else _waterfall(chart)


def _measure(field: str, unit: Unit, *, zero: bool) -> dict[str, Any]:
    number = {"percent": "~%", "money": "$,~f" if unit.decimals else "$~s"}.get(unit.style, ",~f")
    axis = {"format": number, "tickCount": 5, "labelOverlap": True}
    return {
        "field": field,
        "type": "quantitative",
        "title": None,
        "axis": axis,
        "scale": {"zero": zero, "padding": 0 if zero else 12},
    }


def _names(labels: Sequence[str]) -> dict[str, Any]:
    axis = {"labelLimit": 190, "ticks": False, "domain": False, "labelPadding": 6}
    return {"field": "label", "type": "nominal", "title": None, "sort": list(labels), "axis": axis}


def _by_series(series: Sequence[display.Series], **scale: object) -> dict[str, Any]:
    domain = [each.name for each in series]
    return {"field": "series", "type": "nominal", "scale": {"domain": domain, **scale}}


def _lines(chart: display.Lines) -> Chart:
    columns = [(series.name, series.values) for series in chart.series]
    time = {
        "field": "month",
        "type": "temporal",
        "title": None,
        "scale": {"type": "utc"},
        "axis": {"format": "%b %Y", "tickCount": 5, "grid": False},
    }
    layers: list[Spec] = []
    if band := chart.band:
        columns += [(f"{band.name}, low", band.low), (f"{band.name}, high", band.high)]
        ends = zip(chart.labels, band.low, band.high, strict=True)
        layers.append(
            {
                "data": {"values": [{"month": m, "low": a, "high": b} for m, a, b in ends if a]},
                "mark": {"type": "area", "color": ORANGE, "opacity": 0.15},
                "encoding": {
                    "x": time,
                    "y": _measure("low", chart.unit, zero=False),
                    "y2": {"field": "high"},
                },
            }
        )
    points = [
        {"month": month, "series": series.name, "value": value}
        for series in chart.series
        for month, value in zip(chart.labels, series.values, strict=True)
        if value is not None
    ]
    layers.append(
        {
            "data": {"values": points},
            "mark": "line",
            "encoding": {
                "x": time,
                "y": _measure("value", chart.unit, zero=False),
                "color": _by_series(chart.series, range=_COLOURS),
                "strokeDash": _by_series(chart.series, range=[[1, 0], [8, 3], [2, 3]]),
            },
        }
    )
    return Chart(
        chart.title + (f". Shaded: {band.name}" if band else ""),
        {"width": _WIDTH + 120, "height": 200, "layer": layers},
        ["Month", *(name for name, _ in columns)],
        [
            [MONTH.show(month), *(chart.unit.show(values[at]) for _, values in columns)]
            for at, month in enumerate(chart.labels)
        ],
    )


def _bars(chart: display.Bars) -> Chart:
    def gap(at: int) -> float:
        values = [value for series in chart.series if (value := series.values[at]) is not None]
        return max(values, default=0) - min(values, default=0)

    count = len(chart.labels)
    kept = sorted(sorted(range(count), key=gap, reverse=True)[:MOST_BARS])
    values = [
        {"label": chart.labels[at], "series": series.name, "value": series.values[at]}
        for at in kept
        for series in chart.series
        if series.values[at] is not None
    ]
    # Factors all lie near 1, where bars from zero would look the same.
    as_dots, several = (
        chart.unit.style == "number" and chart.unit.decimals > 0,
        len(chart.series) > 1,
    )
    encoding = {
        "x": _measure("value", chart.unit, zero=not as_dots),
        "y": _names([chart.labels[at] for at in kept]),
    }
    if as_dots:
        levels = [each["value"] for each in values if isinstance(each["value"], float | int)] or [1]
        encoding["x"]["scale"]["domain"] = [min(levels) - 0.02, max(levels) + 0.02]
    if several:
        encoding["color"] = _by_series(chart.series, range=_COLOURS)
        encoding["shape" if as_dots else "yOffset"] = _by_series(chart.series)
    spec = {
        "width": _WIDTH,
        "height": len(kept) * (30 if several and not as_dots else 24),
        "data": {"values": values},
        "mark": {"type": "point", "size": 80, "opacity": 1} if as_dots else "bar",
        "encoding": encoding,
    }
    cut = f" (the {MOST_BARS} furthest apart, of {count})" if count > MOST_BARS else ""
    return Chart(chart.title + cut, spec)


def _waterfall(chart: display.Waterfall) -> Chart:
    def kind(step: display.WaterfallStep) -> str:
        return "Level" if step.total else "Increase" if step.end > step.start else "Decrease"

    steps = [step._asdict() | {"kind": kind(step)} for step in chart.steps]
    colours = {"domain": ["Level", "Increase", "Decrease"], "range": [EDGE, ORANGE, BLUE]}
    spec = {
        "width": _WIDTH,
        "height": 18 * len(steps),
        "data": {"values": steps},
        "mark": "bar",
        "encoding": {
            "y": _names([step.label for step in chart.steps]),
            "x": _measure("start", chart.unit, zero=True),
            "x2": {"field": "end"},
            "color": {"field": "kind", "type": "nominal", "scale": colours},
        },
    }
    return Chart(chart.title, spec)
