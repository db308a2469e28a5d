"""Topics register themselves where they are defined."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite

from ratecalc.core.fields import Table
from ratecalc.core.keys import Key
from ratecalc.core.units import Unit
from ratecalc.estimates.display import Chart, ValueTable
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.opinion import Opinion
from ratecalc.methods import TooThin

_NOT_COMPUTABLE = "It cannot be computed, as a figure that it rests on is zero or out of range."


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """What a topic's function returns. Fields left empty are derived by `Topic.opinion`."""

    ours: float | None
    summary: str
    table: ValueTable
    chart: Chart
    key: Key | None = None
    filed: float | None = None
    overrides: Mapping[Key, float] = field(default_factory=dict)
    effect: float | None = None
    """By default, that of the overrides."""
    material: bool | None = None
    """By default, whether the effect reaches the Department's threshold."""
    support: Sequence[Key] = ()
    overlaps: tuple[str, ...] = ()


Estimator = Callable[[Evidence], Estimate | None]
"""Returns None where the topic does not apply to the filing, and raises TooThin."""


@dataclass(frozen=True)
class Topic:
    blank: Opinion
    filed: Sequence[Key]
    sheet: type[Table] | None
    estimate: Estimator

    def opinion(self, evidence: Evidence) -> Opinion | None:
        opinion = _cite(self.blank, evidence, evidence.first(*self.filed))
        try:
            if self.sheet:
                evidence.need_sheet(self.sheet)
            estimate = self.estimate(evidence)
            return self._complete(opinion, estimate, evidence) if estimate else None
        except TooThin as why:
            return replace(opinion, summary=str(why))
        except ArithmeticError:
            return replace(opinion, summary=_NOT_COMPUTABLE)

    def _complete(self, opinion: Opinion, estimate: Estimate, evidence: Evidence) -> Opinion:
        if not all(map(isfinite, (estimate.ours or 0, *estimate.overrides.values()))):
            raise OverflowError
        if estimate.key:
            opinion = _cite(opinion, evidence, estimate.key)
        effect = estimate.effect
        if effect is None and estimate.overrides:
            effect = evidence.effect(estimate.overrides)
        moves_rate = abs(effect or 0) >= evidence.parameters.second_opinion_gap and bool(effect)
        first = [figure.key for figure in evidence.sheet(self.sheet)[:1]] if self.sheet else []
        return replace(
            opinion,
            filed=opinion.filed if estimate.filed is None else estimate.filed,
            ours=estimate.ours,
            summary=estimate.summary,
            effect=effect,
            material=moves_rate if estimate.material is None else estimate.material,
            overrides=estimate.overrides,
            table=estimate.table,
            chart=estimate.chart,
            support=tuple(evidence.figures.sources(estimate.support or first)),
            overlaps=opinion.overlaps + estimate.overlaps,
        )


def _cite(opinion: Opinion, evidence: Evidence, key: Key | None) -> Opinion:
    if key is None:
        return opinion
    # A result that the filing leaves unstated is cited by the first cell that it rests on.
    cells = evidence.figures.sources(evidence.development.stated_inputs(key))
    return replace(opinion, key=key, filed=evidence.value(key), cell=cells[0] if cells else None)


TOPICS: dict[str, Topic] = {}


def topic(
    id: str,
    assumption: str,
    unit: Unit,
    *,
    method: str,
    limits: str,
    request: str,
    filed: Sequence[Key] = (),
    sheet: type[Table] | None = None,
    left_to: str = "",
    overlaps: tuple[str, ...] = (),
) -> Callable[[Estimator], Estimator]:
    """
    filed: where the assumption may be stated, the leading document first.
    sheet: the supporting exhibit that it cannot do without.
    """
    blank = Opinion(
        id=id,
        assumption=assumption,
        unit=unit,
        method=method,
        limits=limits,
        summary="",
        request=request,
        left_to=left_to,
        overlaps=overlaps,
    )

    def register(estimate: Estimator) -> Estimator:
        TOPICS[id] = Topic(blank, filed, sheet, estimate)
        return estimate

    return register
