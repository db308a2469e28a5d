"""The fifteen factors of one submission, each with its evidence and the reviewer's conclusion."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.documents import Document
from filings.models.filings import Submission
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.estimates.registry import TOPICS
from ratecalc.reading import kinds
from ratecalc.templates import describe
from reviews.decisions.factors import FACTORS, Factor
from reviews.findings.rule_outcomes import RuleOutcome, rule_outcomes
from reviews.findings.triage import Triaged, triaged
from reviews.models.decisions import FactorCheck

MOST_FIGURES, MOST_PAGES = 2, 3
_SECOND_OPINION = "review.second-opinion"


class Shown(NamedTuple):
    label: str
    key: Key
    value: float


@dataclass(frozen=True)
class Line:
    id: str
    label: str
    figures: list[Shown]
    findings: list[Triaged]
    rules: list[RuleOutcome]
    opinions: list[tuple[str, str]]
    """Each topic's id and name."""
    pages: list[Source]
    """Those of the memoranda that say most of it."""
    unchecked: str
    check: FactorCheck | None
    earlier: FactorCheck | None
    """While there is none for this submission, the conclusion on an earlier one."""


def checklist(submission: Submission) -> list[Line]:
    """For the Department's eyes only."""
    analysis = submission.analysis
    figures = _figures(submission)
    outcomes = rule_outcomes(analysis.report) if analysis else []
    entries, checks = triaged(submission), latest_checks(submission)
    memoranda = list(submission.documents.current().filter(kind=kinds.MEMORANDUM))

    def line(id: str, factor: Factor) -> Line:
        check = checks.get(id)
        is_own = check is not None and check.submission_id == submission.pk
        return Line(
            id,
            factor.label,
            figures=figures[id],
            findings=[entry for entry in entries if _bears_on(factor, entry)],
            rules=[outcome for outcome in outcomes if outcome.rule in factor.rules],
            opinions=[(topic, TOPICS[topic].blank.assumption) for topic in factor.opinions],
            pages=_pages(factor, memoranda),
            unchecked=factor.unchecked,
            check=check if is_own else None,
            earlier=None if is_own else check,
        )

    return [line(id, factor) for id, factor in FACTORS.items()]


def latest_checks(submission: Submission) -> dict[str, FactorCheck]:
    so_far = FactorCheck.objects.filter(
        submission__filing=submission.filing_id, submission__number__lte=submission.number
    )
    return {check.factor: check for check in so_far.select_related("submission", "author")}


def _bears_on(factor: Factor, entry: Triaged) -> bool:
    finding = entry.finding
    if finding.rule == _SECOND_OPINION:
        return finding.subject in factor.opinions
    return finding.rule in factor.rules or finding.key in factor.figures


@ahead
@kept
def _figures(submission: Submission) -> dict[str, list[Shown]]:
    number = side_of(submission).figures.number
    return {
        id: [
            Shown(describe(key), key, value)
            for key in factor.figures
            if (value := number(key)) is not None
        ][:MOST_FIGURES]
        for id, factor in FACTORS.items()
    }


def _pages(factor: Factor, memoranda: list[Document]) -> list[Source]:
    words = re.compile(factor.words.replace(" ", r"\s+"), re.IGNORECASE)
    mentions = [
        (len(words.findall(text)), document.name, number)
        for document in memoranda
        for number, text in enumerate(document.pages, 1)
    ]
    best = sorted(mentions, key=lambda mention: -mention[0])[:MOST_PAGES]
    return [Source.on_page(*place) for place in sorted(m[1:] for m in best if m[0])]
