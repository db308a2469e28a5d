"""The lines of an indication: each assumption in question, beside another value for it.

A line is an adjustment where something supports the other value: the law, the Department's own
estimate, the filing's data or last year's approval. Where the filed value merely lacks support,
the line is exposure.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from ratecalc.core.doubts import InDoubt
from ratecalc.core.keys import Key
from ratecalc.core.plain_json import Json
from ratecalc.core.units import PERCENT, UNITS, Unit
from ratecalc.development.graph import Development
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.opinion import Opinion
from ratecalc.estimates.registry import TOPICS
from ratecalc.measures.factors import PROJECTION_FACTORS, ProjectionFactor
from ratecalc.parameters import Parameters
from ratecalc.rules.findings import Severity
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_development import T6
from ratecalc.templates.urrt import PROJECTION, PlanClaims
from ratecalc.what_if.scenario import CannotCompute, WhatIf


@dataclass(frozen=True, kw_only=True)
class IndicationLine:
    id: str
    """The same in every revision."""
    assumption: str
    unit: Unit
    filed: float
    supportable: float
    """For exposure, the value that needs no support."""
    basis: str
    is_exposure: bool
    rule: str
    subject: str
    """With the rule, the finding that puts it in question."""
    figure: str | None
    effect: float
    """Of this line alone, as a share of the rate."""
    inputs: Mapping[str, float] = field(default_factory=dict)
    """How far it moves each input of the what-if. With none, all rates move by `effect`."""


_QUALITY = "quality improvement expense"
_FACTORS = {f"{factor.id} factor": factor for factor in PROJECTION_FACTORS}
# Several findings and opinions may be about one assumption. In the order of the development.
_ASSUMPTIONS = {
    "trend": ("Annual trend", "trend", "trend-history", "trend-units"),
    **{f.id: (f.measure.label, subject) for subject, f in _FACTORS.items()},
    "small-factors": ("Small projection factors, together", "small factors together"),
    "manual": ("Paid-to-allowed ratio of the manual data", "manual paid-to-allowed"),
    "credibility": ("Credibility of the experience", "credibility"),
    "paid_to_allowed": (
        "Paid-to-allowed ratio",
        "paid-to-allowed",
        "paid-to-allowed against the formula",
        "paid-to-allowed against metal AV",
    ),
    "risk_adjustment": (
        "Risk adjustment PMPM",
        "risk-transfer",
        "projected risk adjustment",
        "projected risk adjustment against the estimate",
    ),
    "admin": ("Administrative expenses", "administrative expense", _QUALITY),
    "profit": ("Profit", "profit"),
    "csr": ("CSR load", "CSR factor", "CSR load"),
    "past-pricing": ("Past results, priced against actual", "actual against priced"),
}
_ID_OF = {subject: id for id, (_, *subjects) in _ASSUMPTIONS.items() for subject in subjects}
_SUPPORTED_RULES = ("law.", "review.normalization", "review.csr-load")
_SUPPORTED_SUBJECTS = (
    "paid-to-allowed against the formula",
    "projected risk adjustment against the estimate",
)
_WHOLE_RATE = ("paid_to_allowed", "claim-cost", "retention")
"""Reached from paid claims by another road, so they would count any other adjustment again."""
_OPINION = "review.second-opinion"


class Questioned:
    """One filing's findings, as `ratedesk check --json` gives them, read for its indication."""

    def __init__(
        self,
        development: Development,
        parameters: Parameters,
        findings: Sequence[Json],
        what_if: Callable[[], WhatIf],
    ) -> None:
        self._evidence = Evidence(development.guarded, parameters, parameters.year)
        self._what_if, self._findings = what_if, findings
        self._raised = [each for each in findings if each["severity"] != Severity.NOTE]

    def lines(self) -> list[IndicationLine]:
        """One for each assumption: the best supported, and of those the first found."""
        by_law = [each for each in self._raised if each["rule"].startswith("law.")]
        reviewed = [each for each in self._raised if each["rule"].startswith("review.")]
        # The Department's estimate of the transfer comes before the issuer's own projections.
        estimated = [each for each in reviewed if each["subject"].endswith("against the estimate")]
        found = [
            *filter(None, map(self._of_finding, by_law + estimated)),
            *self._of_opinions(),
            *filter(None, map(self._of_finding, reviewed)),
        ]
        if any(not line.is_exposure and line.id not in _WHOLE_RATE for line in found):
            found = [replace(e, is_exposure=True) if e.id in _WHOLE_RATE else e for e in found]
        chosen: dict[str, IndicationLine] = {}
        for line in sorted(found, key=lambda each: each.is_exposure):
            chosen.setdefault(line.id, line)
        order = {id: at for at, id in enumerate(_ASSUMPTIONS)}
        return sorted(chosen.values(), key=lambda line: order.get(line.id, len(order)))

    def _of_opinions(self) -> Iterator[IndicationLine]:
        for id, topic in TOPICS.items():
            rules = (topic.blank.left_to, *topic.blank.overlaps)
            own = (f for f in self._raised if (f["rule"], f["subject"]) == (_OPINION, id))
            finding = next(own, None) or next((f for f in self._raised if f["rule"] in rules), None)
            with suppress(InDoubt):
                opinion = finding and topic.opinion(self._evidence)
                if finding and opinion and opinion.material:
                    yield from self._of_opinion(opinion, finding)

    def _of_opinion(self, opinion: Opinion, finding: Json) -> Iterator[IndicationLine]:
        filed, ours = opinion.filed, opinion.ours
        if filed is None or ours is None or filed == ours or not opinion.effect:
            return
        id = _ID_OF.get(opinion.id, opinion.id)
        yield IndicationLine(
            id=id,
            assumption=_ASSUMPTIONS[id][0] if id in _ASSUMPTIONS else opinion.assumption,
            unit=opinion.unit,
            filed=filed,
            supportable=ours,
            basis=opinion.summary,
            # One standard of credibility among several; an MLR that other lines raise as well.
            is_exposure=id in ("credibility", "mlr"),
            rule=finding["rule"],
            subject=finding["subject"],
            figure=str(opinion.key) if opinion.key else None,
            effect=opinion.effect,
            inputs=self._moving(id, ours - filed)
            if id == "trend"
            else self._setting(opinion.overrides),
        )

    def _of_finding(self, finding: Json) -> IndicationLine | None:
        filed, other, subject = finding["filed"], finding["expected"], finding["subject"]
        are_numbers = all(isinstance(each, int | float) for each in (filed, other))
        if finding["rule"] == _OPINION or not (are_numbers and finding["effect"]) or filed == other:
            return None
        id = _ID_OF.get(subject) or re.sub(r"\W+", "-", subject.lower(), flags=re.ASCII).strip("-")
        is_part = subject == _QUALITY
        line = IndicationLine(
            id=id,
            assumption=_ASSUMPTIONS[id][0]
            if id in _ASSUMPTIONS and not is_part
            else subject[:1].upper() + subject[1:],
            unit=UNITS[finding["unit"]],
            filed=filed,
            supportable=other,
            basis=finding["message"],
            is_exposure=not self._is_supported(finding),
            rule=finding["rule"],
            subject=subject,
            figure=finding["figure"] or None,
            effect=finding["effect"],
        )
        if id == "profit":
            line = self._usual_profit(line)
        with suppress(InDoubt):
            return replace(line, inputs=self._inputs(line))
        return line

    def _is_supported(self, finding: Json) -> bool:
        if finding["subject"] == "projected risk adjustment":
            # The past transfer says little of a pool whose size has changed markedly.
            return not any(each["rule"] == "review.membership" for each in self._findings)
        if finding["subject"] == "administrative expense":
            # A rise that the filing puts down to quality improvement is explained, if unproven.
            akin = (each for each in self._raised if each["cause"] == finding["cause"])
            return all(each["subject"] != _QUALITY for each in akin)
        return finding["rule"].startswith(_SUPPORTED_RULES) or (
            finding["subject"] in _SUPPORTED_SUBJECTS
        )

    def _usual_profit(self, line: IndicationLine) -> IndicationLine:
        """Profit is cut no lower than the Department accepts unasked, whatever last year's was."""
        usual = self._evidence.parameters.high_profit
        if line.filed <= usual:
            return line
        if line.supportable > usual:
            return replace(line, is_exposure=False)
        share = (usual - line.filed) / (line.supportable - line.filed)
        return replace(
            line,
            is_exposure=False,
            supportable=usual,
            effect=line.effect * share,
            basis=f"{line.basis} Up to {PERCENT.show(usual)} needs none.",
        )

    def _inputs(self, line: IndicationLine) -> dict[str, float]:
        gap, key = line.supportable - line.filed, Key.parse(line.figure) if line.figure else None
        if line.subject in _FACTORS:
            return self._setting(self._factor_cells(_FACTORS[line.subject], line))
        if line.id in ("trend", "admin", "profit"):
            return self._moving(line.id, gap)
        if line.id == "risk_adjustment":
            return self._moving(line.id, gap if key else gap / self._paid_share())
        if line.rule == "law.fees" and key and key.field.startswith(f"{T6.id}."):
            return self._moving("taxes", gap)
        return (
            self._setting({key: line.supportable})
            if key and line.id in ("credibility", "exchange-fee")
            else {}
        )

    def _factor_cells(self, factor: ProjectionFactor, line: IndicationLine) -> dict[Key, float]:
        """Of the experience and the manual rate, whichever errs on the side that was raised."""
        side = line.filed - line.supportable
        return {
            key: line.supportable
            for each in factor.applied(self._evidence)
            if each.weight and (each.stated.value - line.supportable) * side > 0
            for key in each.cells
        }

    def _paid_share(self) -> float:
        """Worksheet 2 reports the transfer as paid. The rate follows Worksheet 1's, as allowed."""
        allowed, shared = (
            self._evidence.value(each.key(PROJECTION, TOTAL)) or 0.0
            for each in (PlanClaims.allowed, PlanClaims.cost_sharing)
        )
        return 1 - shared / allowed if allowed > shared else 1.0

    @cached_property
    def _model(self) -> WhatIf | None:
        with suppress(CannotCompute):
            return self._what_if()
        return None

    def _moving(self, id: str, by: float) -> dict[str, float]:
        lever = self._model.levers.get(id) if self._model else None
        return {id: by} if lever and lever.limits[0] <= lever.filed + by <= lever.limits[1] else {}

    def _setting(self, values: Mapping[Key, float]) -> dict[str, float]:
        """Nothing unless every one of these figures is an input."""
        moves: dict[str, float] = {}
        for key, value in values.items():
            lever = self._model.lever_of(key) if self._model else None
            if not lever or not (move := self._moving(lever.id, value - lever.filed)):
                return {}
            moves |= move
        return moves
