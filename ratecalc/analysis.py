"""Runs every rule on a submission's documents."""

from collections.abc import Iterable, Sequence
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
from ratecalc.rules.passages import with_passages
from ratecalc.rules.ranking import ranked
from ratecalc.rules.shared_causes import with_shared_causes


@dataclass(frozen=True)
class AnalysisResult:
    bundle: Bundle
    parameters: Parameters
    outcomes: list[RuleResult]
    prior: PriorFiling | None = None

    @cached_property
    def findings(self) -> list[Finding]:
        return ranked(finding for outcome in self.outcomes for finding in outcome.findings)

    @property
    def has_errors(self) -> bool:
        return any(finding.severity is Severity.ERROR for finding in self.findings)


@collector_paused()
def analyse(
    readings: Iterable[Reading],
    parameters: Parameters | None = None,
    prior: PriorFiling | None = None,
    earlier: Sequence[PriorFiling] = (),
) -> AnalysisResult:
    return analyse_bundle(Bundle(readings), parameters, prior, earlier)


@collector_paused()
def analyse_bundle(
    bundle: Bundle,
    parameters: Parameters | None = None,
    prior: PriorFiling | None = None,
    earlier: Sequence[PriorFiling] = (),
) -> AnalysisResult:
    review = Review(bundle, parameters or Parameters(), prior, earlier)
    # The rule on doubts runs last, since it names the rules that wait on each.
    ran = {id: RULES[id].run(review) for id in sorted(RULES, key=UNRECOGNIZED.__eq__)}
    outcomes = with_shared_causes([ran[id] for id in sorted(ran)])
    outcomes = with_passages(outcomes, bundle.memoranda)
    return AnalysisResult(bundle, review.parameters, outcomes, prior)
