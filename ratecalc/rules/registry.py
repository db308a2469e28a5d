"""Rules register themselves where they are defined."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from ratecalc.core.doubts import InDoubt
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, RuleResult, Severity
from ratecalc.rules.ranking import valued

Test = Callable[[Review], Iterable[Finding | NotRun]]


@dataclass(frozen=True)
class Rule:
    id: str
    severity: Severity
    title: str
    """What holds when the rule passes."""
    authority: str
    request: str
    """The closing sentence of the objection."""
    test: Test

    def run(self, review: Review) -> RuleResult:
        findings, gaps, finished = [], [], False
        doubts = review.relations_waiting(self.id)
        try:
            for result in self.test(review):
                if isinstance(result, NotRun):
                    gaps.append(result.reason)
                elif result.omission and review.bundle.has_printed_tables:
                    gaps.append(
                        f"This is not raised, as print may have lost a line: {result.message}"
                    )
                else:
                    findings.append(valued(review, self._with_defaults(result)))
            finished = True
        except InDoubt as stop:
            doubts.append(stop.doubt)
        except NotRun as missing:
            missing.with_traceback(None)  # or a rule that kept it would keep the review alive
            gaps = [missing.reason]
        for doubt in doubts:
            review.waiting[doubt].add(self.id)
        gaps = [*(doubt.reason for doubt in doubts), *gaps]
        return RuleResult(self.id, finished or bool(findings), findings, list(dict.fromkeys(gaps)))

    def _with_defaults(self, finding: Finding) -> Finding:
        return replace(
            finding,
            rule=self.id,
            severity=finding.severity or self.severity,
            request=finding.request or self.request,
            cause=finding.cause
            or (str(finding.key) if finding.key else f"{self.id}:{finding.subject}"),
        )


RULES: dict[str, Rule] = {}


def rule(
    id: str, severity: Severity, *, title: str, authority: str, request: str
) -> Callable[[Test], Test]:
    def register(test: Test) -> Test:
        if id in RULES:
            raise ValueError(f"rule {id} is defined twice")
        RULES[id] = Rule(id, severity, title, authority, request, test)
        return test

    return register
