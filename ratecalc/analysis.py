"""Readings in, findings out."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ratecalc.bundle import Bundle
from ratecalc.findings import Finding, Outcome, Severity
from ratecalc.parameters import Parameters
from ratecalc.prior import PriorFiling
from ratecalc.readers.reading import Reading
from ratecalc.rules import RULES
from ratecalc.rules.review import Review


@dataclass(frozen=True)
class Analysis:
    bundle: Bundle
    parameters: Parameters
    outcomes: list[Outcome]

    @cached_property
    def findings(self) -> list[Finding]:
        """By severity, then by effect on the rate."""
        found = [finding for outcome in self.outcomes for finding in outcome.findings]
        return sorted(
            found, key=lambda f: ((f.severity or Severity.NOTE).rank, -abs(f.effect or 0))
        )

    @property
    def has_errors(self) -> bool:
        return any(finding.severity is Severity.ERROR for finding in self.findings)


def analyse(
    readings: Iterable[Reading],
    parameters: Parameters | None = None,
    prior: PriorFiling | None = None,
) -> Analysis:
    review = Review(Bundle(readings), parameters or Parameters(), prior)
    outcomes = [rule.run(review) for rule in RULES.values()]
    return Analysis(review.bundle, review.parameters, outcomes)
