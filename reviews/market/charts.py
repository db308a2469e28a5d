from collections.abc import Sequence

from filings.charts import BLUE, EDGE, Chart
from reviews.market.entries import Entry

_SERIES = ["First requested", "Latest or approved"]


def changes_chart(name: str, labelled: Sequence[tuple[str, Entry]]) -> Chart | None:
    """The page shows the table."""
    bars = [
        {"label": label, "series": series, "change": change}
        for label, entry in labelled
        for series, change in zip(
            _SERIES, (entry.first_request, entry.profile.rate_change), strict=True
        )
        if change is not None
    ]
    if not bars:
        return None
    spec = {
        "data": {"values": bars},
        "mark": "bar",
        "width": 300,
        "height": {"step": 11},
        "encoding": {
            "y": {"field": "label", "type": "nominal", "sort": None, "title": None},
            "yOffset": {"field": "series", "sort": _SERIES},
            "x": {
                "field": "change",
                "type": "quantitative",
                "title": "Average rate change",
                "axis": {"format": "~%", "tickCount": 5},
            },
            "color": {"field": "series", "scale": {"domain": _SERIES, "range": [EDGE, BLUE]}},
        },
    }
    return Chart(name, spec)
