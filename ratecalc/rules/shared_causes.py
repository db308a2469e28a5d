"""Gives one cause to the findings that different rules raise on the same mistake."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ratecalc.core.units import DATE
from ratecalc.rules.findings import Finding, RuleResult, Severity

_IDENTITY = "tie.identity"
_Pair = tuple[Finding, Finding]
# The subjects on which two rules ask the same question. The first gives the cause.
_ONE_MATTER = (
    (
        ("law.prescribed-factor", "morbidity factor"),
        ("review.projection-factor", "morbidity factor"),
    ),
    (("law.prescribed-factor", "CSR factor"), ("review.csr-load", "CSR load")),
    (
        ("review.projection-factor", "morbidity against risk adjustment"),
        ("review.risk-adjustment", "projected risk adjustment"),
    ),
)


def with_shared_causes(outcomes: list[RuleResult]) -> list[RuleResult]:
    findings = [finding for outcome in outcomes for finding in outcome.findings]
    causes = {finding.cause: finding.cause for finding in findings}
    # A request for support stays separate from an error in the same cell.
    faults = [
        f
        for f in findings
        if f.cells and (f.severity is Severity.ERROR or f.rule.startswith("tie."))
    ]
    for first, other in (
        *_on_one_cell(faults),
        *_on_a_wrong_document(faults),
        *_on_one_matter(findings),
    ):
        old, new = causes[other.cause], causes[first.cause]
        causes = {name: new if cause == old else cause for name, cause in causes.items()}
    return [
        outcome._replace(findings=[replace(f, cause=causes[f.cause]) for f in outcome.findings])
        for outcome in outcomes
    ]


def _on_one_matter(findings: list[Finding]) -> Iterator[_Pair]:
    known = {(finding.rule, finding.subject): finding for finding in findings}
    return ((known[a], known[b]) for a, b in _ONE_MATTER if a in known and b in known)


def _on_one_cell(faults: list[Finding]) -> Iterator[_Pair]:
    """Pairs of findings that dispute the same cell, or that each cite the other's cell."""
    for first, other in combinations((f for f in faults if f.rule != "docs.missing"), 2):
        mutual = first.cells[0] in other.cells and other.cells[0] in first.cells
        # Two long lists of rates overlap by chance.
        particular = first.key or other.key or min(len(first.cells), len(other.cells)) <= 2
        if first.cells[0] == other.cells[0] or (mutual and particular):
            yield first, other


def _on_a_wrong_document(faults: list[Finding]) -> Iterator[_Pair]:
    """Pairs of findings caused by a document of another year or issuer, which fails every tie.

    A document whose only identity finding is one wrong date does not count as such.
    """
    by_file = defaultdict(list)
    for finding in faults:
        if finding.rule == _IDENTITY:
            by_file[finding.cells[0].file].append(finding)
    for file, (first, *others) in by_file.items():
        if others or first.unit is not DATE:
            for finding in faults:
                files = {cell.file for cell in finding.cells}
                # A plan that the wrong document lacks is cited only where it is listed.
                if (file in files and len(files) > 1) or finding.rule == "tie.plans":
                    yield first, finding
