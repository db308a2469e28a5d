"""The order of a drafted letter, and how much of the findings it takes."""

from collections.abc import Collection, Iterable, Sequence

from filings.models.analyses import Finding
from ratecalc.rules.findings import Severity

MOST_QUESTIONS = 10
"""Objections besides errors. The rest stay on the letter's page, for the reviewer to add."""


def arranged(
    causes: Iterable[list[Finding]], asked_for: Collection[int], reserved: int = 0
) -> list[list[Finding]]:
    """The most dollars first, and the clerical points as one closing objection.

    Errors, and the findings whose ids are `asked_for`, are never left out. `reserved` places
    are kept for objections that come from no finding.
    """
    ranked = sorted(causes, key=_worth, reverse=True)
    closing = [finding for cause in ranked if is_clerical(cause) for finding in cause]
    room, letter = MOST_QUESTIONS - reserved - bool(closing), []
    for cause in ranked:
        if is_clerical(cause):
            continue
        if any(finding.severity == Severity.ERROR for finding in cause):
            letter.append(cause)
        elif room > 0 or any(finding.pk in asked_for for finding in cause):
            letter.append(cause)
            room -= 1
    return [*letter, closing] if closing else letter


def is_clerical(findings: Sequence[Finding]) -> bool:
    return bool(findings) and all(finding.clerical for finding in findings)


def _worth(cause: Sequence[Finding]) -> tuple[int, float]:
    """Its largest finding's, since findings with one cause count the same dollars."""
    return max((finding.dollars or 0, abs(finding.effect or 0)) for finding in cause)
