"""Charts: plain Vega-Lite dicts, drawn here as SVG. In a template, `{% chart some_chart %}`."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from hashlib import sha256
from typing import Any
from xml.etree.ElementTree import Element, tostring

from defusedxml.ElementTree import fromstring
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from filings.kept import kept

Spec = Mapping[str, Any]

# As in ratedesk.css.
INK, MUTED, LINE, EDGE = "#1b2530", "#55616e", "#e6eaee", "#7d8894"
NAVY, BLUE, ORANGE, RED, GREEN = "#17324d", "#2f76b8", "#c2621b", "#a3231b", "#1c6439"

THEME = {
    "background": None,
    "font": "Liberation Sans, Arial, sans-serif",
    "aria": False,
    "view": {"stroke": None, "continuousWidth": 480, "continuousHeight": 220},
    "axis": {
        "labelColor": MUTED,
        "labelFontSize": 12,
        "labelLimit": 260,
        "titleColor": MUTED,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "domainColor": EDGE,
        "tickColor": EDGE,
        "gridColor": LINE,
    },
    "legend": {"orient": "top", "title": None, "labelFontSize": 12, "labelLimit": 260},
    "mark": {"color": BLUE},
    "text": {"color": INK, "fontSize": 12},
    "range": {"category": [BLUE, ORANGE, GREEN, NAVY, RED, EDGE]},
}

_ELEMENTS = {"svg", "g", "defs", "clipPath", "linearGradient", "stop"}
_ELEMENTS |= {"path", "rect", "line", "text", "tspan"}
_DROPPED = re.compile(r"style|class|role|aria-.*|on.*|.*href")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Chart:
    """A picture, and the same figures as a table. Each row begins with its heading."""

    name: str
    """What it shows, in a sentence, for those who cannot see it."""
    spec: Spec
    columns: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    """Leave these out only where the page shows the table itself."""
    drawing: str = ""

    def drawn(self) -> "Chart":
        """With the drawing that was kept of it, which a worker may have made."""
        return replace(self, drawing=_kept_drawing(_as_json(self.spec)))

    @property
    def svg(self) -> SafeString:
        drawing = mark_safe(self.drawing) or draw(self.spec)
        return format_html(
            '<div class="chart" role="img" aria-label="{}">{}</div>', self.name, drawing
        )


def draw(spec: Spec) -> SafeString:
    """Users' text belongs in the spec's data, never in an expression or a field's name."""
    return mark_safe(_draw(_as_json(spec)))


def _as_json(spec: Spec) -> str:
    return json.dumps(_plain(spec), allow_nan=False)


@lru_cache(maxsize=256)
def _draw(spec: str) -> str:
    import vl_convert  # It takes a second to start, and most requests draw nothing.

    drawn = vl_convert.vegalite_to_svg(spec, config=THEME, allowed_base_urls=[])
    root = fromstring(drawn)
    _disarm(root, prefix=f"c{sha256(spec.encode()).hexdigest()[:8]}-")
    root.set("aria-hidden", "true")
    return tostring(root, encoding="unicode")


_kept_drawing = kept(_draw)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if abs(value) < float("inf") else None
    if value is None or isinstance(value, int):
        return value
    return _NOT_IN_XML.sub(" ", str(value))


def _disarm(element: Element, prefix: str) -> None:
    """Keep only shapes and text, with no inline style, and with ids that are this chart's own."""
    element.tag = element.tag.rpartition("}")[2]
    for name, value in list(element.attrib.items()):
        if _DROPPED.fullmatch(name):
            del element.attrib[name]
        elif name == "id":
            element.set(name, prefix + value)
        else:
            element.set(name, value.replace("url(#", f"url(#{prefix}"))
    for child in list(element):
        _disarm(child, prefix)
        if child.tag not in _ELEMENTS:
            element.remove(child)
