"""Rules register themselves where they are defined."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, RuleResult, Severity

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
        findings, gaps = [], []
        try:
            for result in self.test(review):
                if isinstance(result, NotRun):
                    gaps.append(result.reason)
                else:
                    findings.append(self._with_defaults(result))
        except NotRun as missing:
            missing.with_traceback(None)  # or a rule that kept it would keep the review alive
            return RuleResult(self.id, bool(findings), findings, [missing.reason])
        return RuleResult(self.id, True, findings, list(dict.fromkeys(gaps)))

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
