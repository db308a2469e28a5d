"""Keeping a draft letter true to findings that change under it. The caller holds the lock."""

from collections.abc import Iterable

from filings.comparisons import side_of
from filings.models.analyses import Finding, Identity
from filings.models.filings import Submission
from ratecalc.core.keys import Key
from reviews.findings.triage import triaged
from reviews.models.rounds import Objection, ObjectionRound
from reviews.models.triage import Verdict
from reviews.rounds.drafting import cells_of, objection_to, proposed
from reviews.rounds.recheck import as_raised

_WRITTEN = ("title", "text", "drafted", "findings", "figure", "cells")


def outdated(letter: ObjectionRound, objections: Iterable[Objection]) -> list[Objection]:
    """Those that Ratedesk wrote from findings which have since changed, gone or been dismissed."""
    live = _live(letter.submission)
    return [
        objection
        for objection in objections
        if objection.is_as_drafted
        and objection.findings != [as_raised(finding) for finding in _of(objection, live)]
    ]


def redraft(letter: ObjectionRound, submission: Submission) -> None:
    known = set(
        Finding.objects.filter(analysis=letter.submission.analysis_id or 0).values_list(
            "rule", "subject"
        )
    )
    letter.submission = submission
    letter.save()
    live, kept = _live(submission), []
    for objection in letter.objections.all():
        findings = _of(objection, live)
        if not objection.is_as_drafted:
            objection.cells = cells_of(findings) or cells_at(submission, objection.figure)
        elif findings:
            fresh = objection_to(findings, letter)
            objection.rewrite(
                objection.version, **{name: getattr(fresh, name) for name in _WRITTEN}
            )
        else:
            objection.delete()
            continue
        kept.append(objection)
    # Only what is new is added: the reviewer may have taken the rest out on purpose.
    known |= {each for objection in kept for each in objection.identities}
    renumber([*kept, *(new for new in proposed(letter) if not known & set(new.identities))])


def renumber(objections: Iterable[Objection]) -> None:
    for number, objection in enumerate(objections, 1):
        objection.number = number
        objection.save()


def cells_at(submission: Submission, figure: str) -> list[dict[str, str]]:
    sources = side_of(submission).figures.sources([Key.parse(figure)]) if figure else []
    return [source._asdict() for source in sources]


def _live(submission: Submission) -> dict[Identity, Finding]:
    entries = (entry for entry in triaged(submission) if entry.verdict != Verdict.DISMISSED)
    return {entry.finding.identity: entry.finding for entry in entries}


def _of(objection: Objection, live: dict[Identity, Finding]) -> list[Finding]:
    return [live[each] for each in objection.identities if each in live]
