"""The rule reference, from the registry. `python -m ratecalc.rule_reference > docs/rules.md`."""

import sys
from typing import NamedTuple

from ratecalc.rules import RULES
from ratecalc.rules.findings import Severity
from ratecalc.rules.registry import Rule

SEVERITIES = {
    Severity.ERROR: "The law or the arithmetic is broken.",
    Severity.QUESTION: "The Department would ask for support.",
    Severity.NOTE: "It is worth knowing.",
}
_TOPICS = {
    "": ("Arithmetic", "Whether each stated result follows from its stated inputs."),
    "tie": ("Ties", "Whether the documents agree where they state the same figure."),
    "law": ("Law", "Whether the filing keeps to the limits and factors of its plan year."),
    "review": ("Review", "Assumptions that are lawful, but need support."),
    "docs": ("Documents", "Whether the filing is complete."),
    "reading": ("Reading", "Whether Ratedesk understood the files."),
}
_INTRODUCTION = """\
# Rules

This page is generated: `python -m ratecalc.rule_reference > docs/rules.md`.

A rule passes, raises findings, or is not run because an input or a parameter is missing. A rule
that is not run never counts as passed. Limits and thresholds are in [Parameters](parameters.md).
A finding that rests on an unconfirmed parameter is a question at most.

| Severity | Meaning |
|---|---|"""


class RuleGroup(NamedTuple):
    name: str
    summary: str
    rules: list[Rule]


def topics() -> list[RuleGroup]:
    """Every rule, under the topic that its id begins with."""
    prefixes = dict.fromkeys([*_TOPICS, *map(_prefix, sorted(RULES))])
    return [
        RuleGroup(
            *_TOPICS.get(prefix, (prefix.capitalize(), "")),
            [RULES[id] for id in sorted(RULES) if _prefix(id) == prefix],
        )
        for prefix in prefixes
    ]


def markdown() -> str:
    lines = [_INTRODUCTION, *(f"| {name} | {meaning} |" for name, meaning in SEVERITIES.items())]
    for topic in topics():
        lines += ["", f"## {topic.name}", "", topic.summary, ""]
        lines += ["| Id | Severity | Passes when | Authority | Request |", "|---|---|---|---|---|"]
        lines += [
            f"| `{rule.id}` | {rule.severity} | {rule.title} | {rule.authority} | {rule.request} |"
            for rule in topic.rules
        ]
    return "\n".join(lines) + "\n"


def _prefix(id: str) -> str:
    return id.rpartition(".")[0]


if __name__ == "__main__":
    sys.stdout.write(markdown())
