"""Where each finding of a submission stands: new or not, explained, accepted or dismissed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from django.db.models import QuerySet

from filings.models.analyses import Finding, Identity
from filings.models.filings import Submission
from ratecalc.comparison.findings import FindingChanges, compare_findings
from ratecalc.core.plain_json import Json
from ratecalc.rules.findings import UNRECOGNIZED, Severity
from reviews.models.triage import Assessment, Explanation, Remark, Verdict

R = TypeVar("R", bound=Remark)


@dataclass(frozen=True)
class Triaged:
    finding: Finding
    is_new: bool | None
    """Against the submission before. None in the first."""
    explanation: str
    assessment: Assessment | None
    """The one in force. For the Department's eyes only, as are the next three."""
    lapsed: Assessment | None
    """A dismissal that no longer holds, as the figures have changed."""

    @property
    def verdict(self) -> Verdict:
        return Verdict(self.assessment.verdict) if self.assessment else Verdict.NONE

    @property
    def is_undecided(self) -> bool:
        """An error or a question that has no verdict yet. A note needs none."""
        return not self.verdict and self.finding.severity != Severity.NOTE

    @property
    def reason(self) -> str:
        return self.assessment.text if self.assessment else ""


def figures_in(finding: Finding) -> list[object]:
    """All the numbers that a finding states: one that spreads to more plans is not the same."""
    numbers = re.findall(r"-?[0-9]+(?:[.,][0-9]+)*", finding.message)
    return [finding.severity, finding.filed, finding.expected, *numbers]


def triaged(submission: Submission, *, department: bool = True) -> list[Triaged]:
    """In order of rank. Without `department` the reviewers' verdicts are left out."""
    if submission.analysis_id is None:
        return []
    assessments = _latest(Assessment.objects.all(), submission) if department else {}
    explanations = _latest(Explanation.objects.all(), submission)
    previous = previous_of(submission)
    earlier = Finding.objects.filter(analysis=previous.analysis_id or 0) if previous else None
    known = None if earlier is None else set(earlier.values_list("rule", "subject"))
    found = []
    for finding in Finding.objects.filter(analysis=submission.analysis_id):
        identity, figures = finding.identity, figures_in(finding)
        said, explained = assessments.get(identity), explanations.get(identity)
        lapsed = said and said.verdict == Verdict.DISMISSED and said.figures != figures
        # An explanation stays with its own submission even if new parameters move the figures.
        holds = explained and (
            explained.submission_id == submission.pk or explained.figures == figures
        )
        found.append(
            Triaged(
                finding,
                is_new=None if known is None else identity not in known,
                explanation=explained.text if explained and holds else "",
                assessment=said if said and said.verdict and not lapsed else None,
                lapsed=said if lapsed else None,
            )
        )
    return found


def by_cause(entries: Iterable[Triaged]) -> list[list[Triaged]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[entry.finding.cause].append(entry)
    return list(groups.values())


def to_object(submission: Submission) -> list[list[Finding]]:
    """The findings for a letter, by cause.

    The accepted ones; or, while none is accepted, every error and question not dismissed.
    """
    entries = [entry for entry in triaged(submission) if entry.finding.rule != UNRECOGNIZED]
    chosen = [entry for entry in entries if entry.verdict == Verdict.ACCEPTED] or [
        entry for entry in entries if entry.is_undecided
    ]
    return [[entry.finding for entry in group] for group in by_cause(chosen)]


def previous_of(submission: Submission) -> Submission | None:
    earlier = Submission.objects.filter(filing=submission.filing_id, number=submission.number - 1)
    return earlier.select_related("analysis").first()


def changes_since(previous: Submission, submission: Submission) -> FindingChanges:
    """Among them, what is fixed, and what is only gone because its rule could not run."""
    return compare_findings(_report(previous), _report(submission))


def _report(submission: Submission) -> Json:
    analysis = submission.analysis
    return analysis.report | {"findings": list(analysis.findings.values())} if analysis else {}


def _latest(remarks: QuerySet[R], submission: Submission) -> dict[Identity, R]:
    so_far = remarks.filter(
        submission__filing=submission.filing_id, submission__number__lte=submission.number
    )
    ordered = so_far.select_related("author").order_by("submission__number", "id")
    return {(remark.rule, remark.subject): remark for remark in ordered}
