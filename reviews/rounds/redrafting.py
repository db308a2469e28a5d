"""Keeping a draft letter true to findings that change under it. The caller holds the lock."""

import re
from collections.abc import Iterable

from filings.comparisons import side_of
from filings.models.analyses import Finding, Identity
from filings.models.filings import Submission
from ratecalc.core.keys import Key
from ratecalc.rules.findings import Severity
from reviews.findings.triage import triaged
from reviews.models.rounds import Objection, ObjectionRound
from reviews.models.triage import Verdict
from reviews.rounds.drafting import cells_of, objection_to, proposed
from reviews.rounds.ordering import is_clerical
from reviews.rounds.recheck import as_raised
from reviews.standard.answers import ANSWER_QUOTED

_WRITTEN = ("title", "text", "drafted", "findings", "figure", "cells")
_NUMBER = re.compile(r"(?<!submission )(?<![\w.,])-?\$?[0-9]+(?:[.,][0-9]+)*%?")


def outdated(letter: ObjectionRound, objections: Iterable[Objection]) -> list[Objection]:
    """Those that Ratedesk wrote from findings which have since changed, gone or been dismissed."""
    live = _live(letter.submission)
    return [
        objection
        for objection in objections
        if objection.is_as_drafted
        and (
            objection.findings != [as_raised(finding) for finding in _of(objection, live)]
            or stale_figures(objection, _of(objection, live))
        )
    ]


def stale_figures(objection: Objection, findings: list[Finding]) -> list[str]:
    """Those that Ratedesk wrote into it, that it still holds, and that it would not write now."""
    fresh = objection_to(findings, objection.round, earlier={})
    from_findings = " ".join(objection.drafted).partition(ANSWER_QUOTED)[0]
    drafted, now = _numbers(from_findings), _numbers(fresh.title, fresh.text)
    held = _numbers(objection.title, objection.text)
    return [number for number in held if number in drafted and number not in now]


def _numbers(*texts: str) -> dict[str, None]:
    return dict.fromkeys(_NUMBER.findall(" ".join(texts)))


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
        elif _has_lapsed(objection, findings):
            objection.delete()
            continue
        else:
            _follow(objection, objection_to(findings, letter))
        kept.append(objection)
    # Only what is new is added: the reviewer may have taken the rest out on purpose.
    known |= {each for objection in kept for each in objection.identities}
    added, points = list[Objection](), list[Finding]()
    for new in proposed(letter):
        if is_clerical(findings := _of(new, live)):
            points += [finding for finding in findings if finding.identity not in known]
        elif findings and not known & set(new.identities):
            added.append(new)
    added += [new for title, new in standard.items() if title not in offered]
    closing = [last for last in kept[-1:] if last.is_as_drafted and is_clerical(_of(last, live))]
    if closing and points:
        _follow(closing[0], objection_to([*_of(closing[0], live), *points], letter))
    elif points:
        closing = [objection_to(points, letter)]
    renumber([*(each for each in kept if each not in closing), *added, *closing])


def _follow(objection: Objection, fresh: Objection | None) -> bool:
    """Rewrite it as it would be drafted now. False where it would not be, and is deleted."""
    if fresh is None:
        objection.delete()
        return False
    objection.rewrite(objection.version, **{name: getattr(fresh, name) for name in _WRITTEN})
    return True


def _has_lapsed(objection: Objection, findings: list[Finding]) -> bool:
    """Its findings are gone or now immaterial. A note that was put in stays, as do follow-ups."""
    was_note = all(raised["figures"][0] == Severity.NOTE for raised in objection.findings)
    is_note = all(finding.severity == Severity.NOTE for finding in findings)
    return not findings or (is_note and not was_note and not objection.follows_id)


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
