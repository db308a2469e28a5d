"""Writing objections from findings. Nothing here is saved."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from filings.models.analyses import Finding, Identity
from filings.models.filings import Submission
from ratecalc.core.wording import listing
from ratecalc.rules import RULES
from ratecalc.rules.findings import Severity
from reviews.findings.triage import Triaged, by_cause, to_object, triaged
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.models.triage import Verdict
from reviews.rounds.layout import part_letter
from reviews.rounds.recheck import as_raised
from reviews.standard.answers import with_standard_questions

LONGEST_TITLE = 300


def next_letter(submission: Submission) -> ObjectionRound:
    number = submission.filing.rounds.sent().count() + 1
    return ObjectionRound(filing=submission.filing, number=number, submission=submission)


def proposed(letter: ObjectionRound) -> list[Objection]:
    """One objection for each cause, less what earlier letters have in hand or have settled."""
    submission = letter.submission
    chosen = {finding.pk for cause in to_object(submission) for finding in cause}
    entries = triaged(submission)
    verdicts = (entry.assessment for entry in entries if entry.verdict == Verdict.ACCEPTED)
    if not any(verdict and verdict.submission_id == submission.pk for verdict in verdicts):
        # What was accepted in an earlier submission must not hide what this one brings.
        chosen |= {entry.finding.pk for entry in entries if entry.is_new and entry.is_undecided}
    earlier = _earlier(submission)
    wanted = [
        entry
        for entry in entries
        if entry.verdict != Verdict.DISMISSED
        and (entry.finding.pk in chosen or entry.finding.identity in earlier)
        and not _is_dealt_with(entry.finding, earlier)
    ]
    objections = [objection_to(_findings(cause), letter, earlier) for cause in by_cause(wanted)]
    objections = with_standard_questions(letter, objections)
    for number, objection in enumerate(objections, 1):
        objection.number = number
    return objections


def left_out(letter: ObjectionRound, objections: Iterable[Objection]) -> list[list[Finding]]:
    """By cause, the findings that a reviewer may yet want to add, notes included."""
    raised = {each for objection in objections for each in objection.identities}
    earlier = _earlier(letter.submission)
    rest = [
        entry
        for entry in triaged(letter.submission)
        if entry.verdict != Verdict.DISMISSED
        and entry.finding.identity not in raised
        and not _is_dealt_with(entry.finding, earlier)
    ]
    return [_findings(cause) for cause in by_cause(rest)]


def objection_to(
    findings: Sequence[Finding],
    letter: ObjectionRound,
    earlier: dict[Identity, Objection] | None = None,
) -> Objection:
    """A follow-up, where an earlier letter raised one of them."""
    earlier = _earlier(letter.submission) if earlier is None else earlier
    follows = next(filter(None, (earlier.get(finding.identity) for finding in findings)), None)
    title, text = findings[0].title[:LONGEST_TITLE], _text(findings)
    if follows:
        text = f"The point remains in submission {letter.submission.number}.\n\n{text}"
    return Objection(
        round=letter,
        title=title,
        text=text,
        drafted=[title, text],
        findings=[as_raised(finding) for finding in findings],
        figure=findings[0].figure,
        cells=cells_of(findings),
        follows=follows,
    )


def cells_of(findings: Iterable[Finding]) -> list[dict[str, str]]:
    cells = (cell for finding in findings for cell in finding.cells)
    return list({tuple(sorted(cell.items())): cell for cell in cells}.values())


def _text(findings: Sequence[Finding]) -> str:
    """A request that several parts share is made once, after them."""
    if len(findings) == 1:
        return f"{_facts(findings[0])}\n\n{findings[0].request}".strip()
    asked = defaultdict(list)
    for at, finding in enumerate(findings):
        asked[finding.request].append(part_letter(at))
    parts = []
    for at, finding in enumerate(findings):
        own = finding.request if len(asked[finding.request]) == 1 else ""
        parts.append(f"{part_letter(at)}. {_facts(finding)} {own}".strip())
    shared = [
        request if len(asked) == 1 else f"Parts {listing(letters, most=26)}: {request}"
        for request, letters in asked.items()
        if len(letters) > 1
    ]
    return "\n\n".join(["\n".join(parts), *shared]).strip()


def _facts(finding: Finding) -> str:
    """A breach of the law cites it. Figures that disagree need no authority."""
    rule = RULES.get(finding.rule)
    is_breach = finding.rule.startswith("law.") and finding.severity == Severity.ERROR
    if rule and is_breach and "CFR" in rule.authority and "CFR" not in finding.message:
        return f"{finding.message} See {rule.authority}. {finding.impact}".strip()
    return f"{finding.message} {finding.impact}".strip()


def _earlier(submission: Submission) -> dict[Identity, Objection]:
    """The last objection that was sent about each finding."""
    sent = Objection.objects.sent().filter(round__filing=submission.filing_id)
    return {
        each: objection
        for objection in sent.select_related("round")
        for each in objection.identities
    }


def _is_dealt_with(finding: Finding, earlier: dict[Identity, Objection]) -> bool:
    """The issuer is still answering it, or it was resolved with its figures as they are now."""
    objection = earlier.get(finding.identity)
    if objection is None:
        return False
    is_resolved = objection.resolution == Resolution.RESOLVED
    return objection.round.is_open or (is_resolved and as_raised(finding) in objection.settled)


def _findings(entries: Iterable[Triaged]) -> list[Finding]:
    return [entry.finding for entry in entries]
