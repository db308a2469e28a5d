"""What each finding is worth in a year's premium, which are too small to ask, and their order."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ratecalc.core.doubts import InDoubt
from ratecalc.core.rounding import percent
from ratecalc.core.wording import about_dollars
from ratecalc.measures.premium import YEARLY_PREMIUM
from ratecalc.measures.stated import reaches
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, Severity

_LEAST_STATED = 0.0005
"""A smaller share of premium would be written as 0.0%."""


def valued(review: Review, finding: Finding) -> Finding:
    """With its dollars, and as a note if it is a review question below materiality."""
    share = finding.share
    if share is None:
        return finding
    premium = None
    with suppress(InDoubt):
        premium = YEARLY_PREMIUM.of(review.development)
    dollars = round(share * premium) if premium and 0 < share * premium < 2**53 else None
    is_minor = (
        finding.rule.startswith("review.")
        and not finding.clerical
        and not reaches(share, review.parameters.materiality)
    )
    return replace(
        finding,
        dollars=dollars,
        impact=_impact(finding, share, dollars) if share >= _LEAST_STATED else "",
        severity=Severity.NOTE if is_minor else finding.severity,
    )


def _impact(finding: Finding, share: float, dollars: int | None) -> str:
    size = percent(share, 1)
    yearly = f", about {about_dollars(dollars)} a year" if dollars else ""
    if finding.effect is None:
        return f"{finding.basis or 'At stake is'} {size} of premium{yearly}."
    if not finding.basis:
        return f"The difference is worth {size} of premium{yearly}."
    direction = "higher" if finding.effect > 0 else "lower"
    return f"{finding.basis}, the average rate would be {size} {direction}{yearly}."


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    """By severity, then by dollars, with clerical points last. A root cause precedes the rest."""

    def rank(finding: Finding) -> tuple[int, bool, float]:
        return (finding.severity or Severity.NOTE).rank, finding.clerical, -(finding.share or 0)

    groups = defaultdict(list)
    for finding in sorted(findings, key=rank):
        groups[finding.severity, finding.cause].append(finding)
    return [
        finding
        for group in groups.values()
        for finding in sorted(group, key=lambda f: f.cause not in (str(f.key), f.subject))
    ]
