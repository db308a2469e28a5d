"""The rules of law that an analysis did not run, or not in full. An approval must waive each."""

from typing import NamedTuple

from filings.models.filings import Submission
from ratecalc.rules import RULES
from ratecalc.rules.standards import NO_VALUE
from reviews.findings.rule_outcomes import rule_outcomes

_LAW = "law."
_OPTIONAL = "Plans & Benefits"
_NEWER = "The rule is newer than the analysis of this submission."


class UnrunRule(NamedTuple):
    rule: str
    title: str
    gap: str
    """Why it was not run."""
    in_part: bool

    @property
    def is_routine(self) -> bool:
        """A gap that most filings have, such as no Plans & Benefits. A missing value is none."""
        is_optional = self.in_part or self.gap == _NEWER or _OPTIONAL in self.gap
        return is_optional and NO_VALUE not in self.gap


def unrun_law(submission: Submission) -> list[UnrunRule]:
    if submission.analysis is None:
        return []
    report = submission.analysis.report
    found = [
        UnrunRule(each.rule, each.title or each.rule, each.reason, each.status != "not_run")
        for each in rule_outcomes(report)
        if each.reason
    ]
    newer = RULES.keys() - report["rules"].keys()
    found += [UnrunRule(rule, RULES[rule].title, _NEWER, False) for rule in newer]
    return sorted(each for each in found if each.rule.startswith(_LAW))
