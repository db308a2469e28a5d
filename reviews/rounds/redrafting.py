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
    offered = {each.title for each in proposed(letter) if not each.findings}
    letter.submission = submission
    letter.save()
    live, kept = _live(submission), []
    standard = {each.title: each for each in proposed(letter) if not each.findings}
    for objection in letter.objections.all():
        findings = _of(objection, live)
        if not objection.findings and objection.drafted == [objection.title, objection.text]:
            if not _follow(objection, standard.pop(objection.title, None)):
                continue
        elif not objection.is_as_drafted:
            objection.cells = cells_of(findings) or cells_at(submission, objection.figure)
        elif not _follow(objection, objection_to(findings, letter) if findings else None):
            continue
        kept.append(objection)
    # Only what is new is added: the reviewer may have taken the rest out on purpose.
    known |= {each for objection in kept for each in objection.identities}
    added = [new for new in proposed(letter) if new.findings and not known & set(new.identities)]
    renumber([*kept, *added, *(new for title, new in standard.items() if title not in offered)])


def _follow(objection: Objection, fresh: Objection | None) -> bool:
    """Rewrite it as it would be drafted now. False where it would not be, and is deleted."""
    if fresh is None:
        objection.delete()
        return False
    objection.rewrite(objection.version, **{name: getattr(fresh, name) for name in _WRITTEN})
    return True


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
