"""The Department's indication: what the rate change would be on supportable assumptions.

The lines are applied one after another in the what-if, and each is given the step that it makes
in the rounded average. So the points sum exactly, and a line's depend a little on those above it.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cache, partial
from math import prod
from typing import NamedTuple

from ratecalc.analysis import AnalysisResult
from ratecalc.core.doubts import InDoubt
from ratecalc.core.plain_json import Json
from ratecalc.core.rounding import half_away
from ratecalc.core.units import RATE_CHANGE, UNITS
from ratecalc.development.graph import Development
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.premium import YEARLY_PREMIUM
from ratecalc.opinions.lines import IndicationLine, Questioned
from ratecalc.parameters import Parameters
from ratecalc.report import finding_json
from ratecalc.what_if.scenario import CannotCompute, WhatIf

_WIDEST_SCALE = 10
"""No line makes the rates this many times larger or smaller."""


class ValuedLine(NamedTuple):
    line: IndicationLine
    value: float
    """The supportable value, or the reviewer's own."""
    points: float
    dollars: int | None
    """In a year's premium. Negative where the line lowers it."""

    def to_json(self) -> Json:
        line = {each.name: getattr(self.line, each.name) for each in fields(self.line)}
        del line["is_exposure"]
        valued = {"points": self.points, "dollars": self.dollars}
        return line | {"unit": self.line.unit.name, "inputs": dict(self.line.inputs)} | valued


@dataclass(frozen=True)
class Indication:
    filed: float | None = None
    average_rate_change: float | None = None
    yearly_premium: float | None = None
    """As filed."""
    adjustments: Sequence[ValuedLine] = ()
    """Their points sum to 100 x (indicated - filed)."""
    exposures: Sequence[ValuedLine] = ()
    """Not counted. Each has the points that it alone would add to the indication."""
    not_computed: str = ""
    """Why there is none."""

    @property
    def lines(self) -> list[ValuedLine]:
        return [*self.adjustments, *self.exposures]

    @property
    def points(self) -> float:
        return half_away(sum(each.points for each in self.adjustments), 2)

    @property
    def dollars(self) -> int | None:
        amounts = [each.dollars for each in self.adjustments]
        return None if None in amounts else sum(filter(None, amounts))

    def counting(self, values: Mapping[str, float], what_if: Callable[[], WhatIf]) -> "Indication":
        """With these lines as its adjustments, each at this value. Raises CannotCompute."""
        if values == {each.line.id: each.value for each in self.adjustments}:
            return self
        return _worked(self, [each.line for each in self.lines], values, what_if)

    def overrides(self, what_if: WhatIf) -> dict[str, float]:
        """The adjustments as a what-if, less those that move no input."""
        return _overrides([(each.line, each.value) for each in self.adjustments], what_if)

    def to_json(self) -> Json:
        return {
            "average_rate_change": self.average_rate_change,
            "filed_average_rate_change": self.filed,
            "yearly_premium": self.yearly_premium,
            "adjustments": [each.to_json() for each in self.adjustments],
            "exposures": [each.to_json() for each in self.exposures],
            "not_computed": self.not_computed or None,
        }

    @classmethod
    def from_json(cls, stored: Json) -> "Indication":
        def valued(entry: Json, is_exposure: bool) -> ValuedLine:
            parts = entry | {"unit": UNITS[entry["unit"]], "is_exposure": is_exposure}
            points, dollars = parts.pop("points"), parts.pop("dollars")
            return ValuedLine(IndicationLine(**parts), entry["supportable"], points, dollars)

        return cls(
            stored["filed_average_rate_change"],
            stored["average_rate_change"],
            stored["yearly_premium"],
            [valued(entry, False) for entry in stored["adjustments"]],
            [valued(entry, True) for entry in stored["exposures"]],
            stored["not_computed"] or "",
        )


def indication_of(analysis: AnalysisResult) -> Indication:
    findings = [finding_json(finding) for finding in analysis.findings]
    return indicate(analysis.bundle.development, analysis.parameters, findings)


def indicate(
    development: Development, parameters: Parameters, findings: Sequence[Json]
) -> Indication:
    average, index_rate = HEADLINES["average_rate_change"], HEADLINES["index_rate"]
    stated = average.filed(development)
    if stated is None or stated <= -1:
        return Indication(not_computed="No workbook of the filing gives an average rate change.")
    filed = _rounded(stated)
    if doubt := average.doubt(development) or index_rate.doubt(development):
        return Indication(filed, not_computed=doubt.reason)
    if index_rate.filed(development) is None:
        return Indication(filed, not_computed="It needs the rate development: Table 5 or the URRT.")
    premium = YEARLY_PREMIUM.of(development)
    blank = Indication(filed, filed, half_away(premium) if premium else None)
    what_if = cache(partial(WhatIf, development.figures, development))
    try:
        lines = Questioned(development, parameters, findings, what_if).lines()
    except InDoubt as stop:
        return Indication(filed, not_computed=stop.doubt.reason)
    supported = {line.id: line.supportable for line in lines if not line.is_exposure}
    try:
        return _worked(blank, lines, supported, what_if)
    except InDoubt as stop:
        return Indication(filed, not_computed=stop.doubt.reason)
    except CannotCompute as why:
        return Indication(filed, not_computed=f"The supportable values cannot be priced. {why}")


_Scenario = Sequence[tuple[IndicationLine, float]]


def _worked(
    basis: Indication,
    lines: Sequence[IndicationLine],
    values: Mapping[str, float],
    what_if: Callable[[], WhatIf],
) -> Indication:
    filed, premium = basis.filed, basis.yearly_premium
    assert filed is not None
    counted = [(line, values[line.id]) for line in lines if line.id in values]
    others = [(line, line.supportable) for line in lines if line.id not in values]
    steps = [counted[: at + 1] for at in range(len(counted))]
    levels = [filed, *_averages(filed, [*steps, *([*counted, each] for each in others)], what_if)]
    indicated = levels[len(counted)]
    if indicated is None or None in levels[: len(counted)]:
        raise CannotCompute("These values give no positive rate.")

    def valued(step: tuple[IndicationLine, float], before: float, after: float) -> ValuedLine:
        dollars = round((after - before) / (1 + filed) * premium) if premium else None
        return ValuedLine(*step, half_away(100 * (after - before), 2) or 0.0, dollars)

    known = [level for level in levels[: len(counted) + 1] if level is not None]
    exposed = zip(others, levels[len(known) :], strict=True)
    return Indication(
        filed,
        indicated,
        premium,
        list(map(valued, counted, known, known[1:])),
        [valued(step, indicated, level) for step, level in exposed if level is not None],
    )


def _averages(
    filed: float, scenarios: Sequence[_Scenario], what_if: Callable[[], WhatIf]
) -> list[float | None]:
    """All in one pass over the plans. None where a scenario gives no sound rate."""
    moves: list[float | None] = [0.0] * len(scenarios)
    if any(line.inputs for scenario in scenarios for line, _ in scenario):
        model = what_if()
        start, *ends = model.averages([{}, *(_overrides(each, model) for each in scenarios)])
        moves = [None if end is None or start is None else end - start for end in ends]
    averages: list[float | None] = []
    for scenario, move in zip(scenarios, moves, strict=True):
        scales = [1 + line.effect * _share(line, v) for line, v in scenario if not line.inputs]
        if move is None or not all(1 / _WIDEST_SCALE < scale < _WIDEST_SCALE for scale in scales):
            averages.append(None)
        else:
            averages.append(_rounded((1 + filed + move) * prod(scales) - 1))
    return averages


def _overrides(scenario: _Scenario, what_if: WhatIf) -> dict[str, float]:
    moves: Counter[str] = Counter()
    for line, value in scenario:
        moves.update({id: by * _share(line, value) for id, by in line.inputs.items()})
    if unknown := set(moves) - set(what_if.levers):
        raise CannotCompute(f"The filing has no input {min(unknown)}. Analyse it again.")
    return {id: what_if.levers[id].filed + by for id, by in moves.items()}


def _share(line: IndicationLine, value: float) -> float:
    """How much of the way from the filed value to the supportable one."""
    return (value - line.filed) / (line.supportable - line.filed)


def _rounded(change: float) -> float:
    return half_away(change, RATE_CHANGE.decimals)
