from typing import NamedTuple

from ratecalc.core.plain_json import Json
from ratecalc.rules import RULES


class RuleOutcome(NamedTuple):
    rule: str
    title: str
    status: str
    """passed, findings, partly_run or not_run."""
    reason: str
    """Why it was not run, or not in full."""


def rule_outcomes(report: Json) -> list[RuleOutcome]:
    reasons = {entry["rule"]: entry["reason"] for entry in report["not_run"]}
    return [
        RuleOutcome(rule, RULES[rule].title if rule in RULES else "", status, reasons.get(rule, ""))
        for rule, status in sorted(report["rules"].items())
    ]
