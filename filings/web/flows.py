"""The geometry of a flow chart: last year's plans on the left, this year's on the right."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from ratecalc.core.plain_json import Json
from ratecalc.rating.plans import Plan

MOST_BANDS = 24
"""Beyond this, plans are drawn together by metal level."""
WIDTH, LEFT, RIGHT = 1000, 330, 670
_BANDS_HEIGHT, _LEAST_ROW, _GAP, _THINNEST = 260, 16, 8, 1.5


class FlowEnd(NamedTuple):
    label: str
    members: float
    top: float
    height: float

    @property
    def middle(self) -> float:
        return round(self.top + self.height / 2, 1)


class FlowBand(NamedTuple):
    path: str
    width: float
    kind: str
    """'same', 'mapped' or 'lost'."""


class FlowChart(NamedTuple):
    left: list[FlowEnd]
    right: list[FlowEnd]
    bands: list[FlowBand]
    height: int


def flow_chart(moves: list[Json], offered: Mapping[str, Plan]) -> FlowChart | None:
    """None where no members are counted."""
    peopled = [move for move in moves if (move["members"] or 0) > 0]
    by_plan = len(peopled) <= MOST_BANDS
    flows = Counter[tuple[str, str, str]]()
    for move in sorted(peopled, key=lambda move: (move["old_metal"] or "", move["old_id"])):
        heir = offered.get(move["new_id"])
        old_label = _label(move["old_id"], move["old_metal"], by_plan)
        if move["new_id"]:
            kind = "same" if move["new_id"] == move["old_id"] else "mapped"
            new_label = _label(move["new_id"], heir.metal if heir else "", by_plan)
        else:
            kind, new_label = "lost", "Not known" if move["basis"] == "unknown" else "No plan"
        flows[old_label, new_label, kind] += move["members"]
    if not flows:
        return None
    scale = _BANDS_HEIGHT / flows.total()
    widths = {flow: max(members * scale, _THINNEST) for flow, members in flows.items()}
    last = {new for _, new, kind in flows if kind == "lost"}
    # Those who have no plan leave from the foot of their own, towards the foot of the chart.
    widths = dict(sorted(widths.items(), key=lambda each: each[0][2] == "lost"))
    left, right = (_ends(flows, widths, side, last) for side in (0, 1))
    # Where the next band meets each end.
    starts, stops = ({label: end.top for label, end in ends.items()} for ends in (left, right))
    bands, middle = [], (LEFT + RIGHT) / 2
    for (old, new, kind), width in widths.items():
        y0, y1 = round(starts[old] + width / 2, 1), round(stops[new] + width / 2, 1)
        starts[old] += width
        stops[new] += width
        path = f"M{LEFT} {y0}C{middle} {y0} {middle} {y1} {RIGHT} {y1}"
        bands.append(FlowBand(path, round(width, 1), kind))
    bottom = max(end.top + end.height for end in (*left.values(), *right.values()))
    return FlowChart([*left.values()], [*right.values()], bands, int(bottom) + _LEAST_ROW)


def _label(plan: str, metal: str | None, by_plan: bool) -> str:
    return f"{plan[:20]} {metal or ''}".strip() if by_plan else f"{metal or 'Other'} plans"


def _ends(
    flows: Counter[tuple[str, str, str]],
    widths: dict[tuple[str, str, str], float],
    side: int,
    last: set[str],
) -> dict[str, FlowEnd]:
    ends, top = {}, 0.0
    for label in sorted(dict.fromkeys(flow[side] for flow in flows), key=last.__contains__):
        own = [flow for flow in flows if flow[side] == label]
        height = sum(widths[flow] for flow in own)
        row = max(height, _LEAST_ROW)
        members = sum(flows[flow] for flow in own)
        ends[label] = FlowEnd(label, members, round(top + (row - height) / 2, 1), round(height, 1))
        top += row + _GAP
    return ends
