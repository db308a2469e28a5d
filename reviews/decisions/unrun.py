"""The rules of law that an analysis did not run, or not in full. An approval must waive each."""

from typing import NamedTuple

from filings.models.filings import Submission
from ratecalc.rules import RULES
from reviews.findings.rule_outcomes import rule_outcomes

_LAW = "law."
_NEWER = "The rule is newer than the analysis of this submission."


class UnrunRule(NamedTuple):
    rule: str
    title: str
    gap: str
    """Why it was not run."""
    in_part: bool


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
