"""Runs every rule on a submission's documents."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ratecalc.core.collector import collector_paused
from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.parameters import Parameters
from ratecalc.reading.result import Reading
from ratecalc.rules import RULES
from ratecalc.rules.context import Review
from ratecalc.rules.findings import UNRECOGNIZED, Finding, RuleResult, Severity
from ratecalc.rules.shared_causes import with_shared_causes


@dataclass(frozen=True)
class AnalysisResult:
    bundle: Bundle
    parameters: Parameters
    outcomes: list[RuleResult]

    @cached_property
    def findings(self) -> list[Finding]:
        """By severity, then by effect on the rate. A root cause precedes its consequences."""
        found = [finding for outcome in self.outcomes for finding in outcome.findings]
        found.sort(key=lambda f: ((f.severity or Severity.NOTE).rank, -abs(f.effect or 0)))
        groups = defaultdict(list)
        for finding in found:
            groups[finding.severity, finding.cause].append(finding)
        return [
            finding
            for group in groups.values()
            for finding in sorted(group, key=lambda f: str(f.key) != f.cause)
        ]

    @property
    def has_errors(self) -> bool:
        return any(finding.severity is Severity.ERROR for finding in self.findings)


@collector_paused()
def analyse(
    readings: Iterable[Reading],
    parameters: Parameters | None = None,
    prior: PriorFiling | None = None,
) -> AnalysisResult:
    return analyse_bundle(Bundle(readings), parameters, prior)


@collector_paused()
def analyse_bundle(
    bundle: Bundle, parameters: Parameters | None = None, prior: PriorFiling | None = None
) -> AnalysisResult:
    review = Review(bundle, parameters or Parameters(), prior)
    # The rule on doubts runs last, since it names the rules that wait on each.
    ran = {id: RULES[id].run(review) for id in sorted(RULES, key=UNRECOGNIZED.__eq__)}
    outcomes = with_shared_causes([ran[id] for id in sorted(ran)])
    return AnalysisResult(bundle, review.parameters, outcomes)
