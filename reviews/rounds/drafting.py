"""Writing objections from findings. Nothing here is saved."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import isclose

from filings.models.analyses import Finding, Identity
from filings.models.filings import Submission
from ratecalc.core.wording import listing
from ratecalc.rules import RULES
from ratecalc.rules.findings import UNRECOGNIZED, Severity
from reviews.findings.triage import Triaged, by_cause, to_object, triaged
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.models.triage import Verdict
from reviews.rounds.indicated import indicated_objections
from reviews.rounds.layout import part_letter
from reviews.rounds.ordering import MOST_QUESTIONS, arranged, is_clerical
from reviews.rounds.recheck import as_raised
from reviews.standard.answers import with_standard_questions

LONGEST_TITLE = 300
CLOSING_TITLE = "Smaller points"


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
    chosen |= {entry.finding.pk for entry in entries if _is_breach(entry.finding)}
    earlier = _earlier(submission)
    wanted = [
        entry
        for entry in entries
        if _may_be_drafted(entry)
        and (entry.finding.pk in chosen or entry.finding.identity in earlier)
        and not _is_dealt_with(entry.finding, earlier)
    ]
    asked_for = {e.finding.pk for e in wanted if e.verdict or e.finding.identity in earlier}
    causes, reserved = [_findings(cause) for cause in by_cause(wanted)], 0
    while True:
        groups = arranged(causes, asked_for, reserved)
        drafted = [objection_to(findings, letter, earlier) for findings in groups]
        objections = with_standard_questions(letter, drafted)
        objections += indicated_objections(letter, drafted)
        # The standard questions count toward the limit, and depend on what else is asked.
        if len(objections) <= max(MOST_QUESTIONS, len(drafted) + reserved):
            break
        reserved = len(objections) - len(drafted)
    if groups and is_clerical(groups[-1]):
        objections.append(objections.pop(len(groups) - 1))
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
        if _may_be_drafted(entry)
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
    title, text = _title(findings)[:LONGEST_TITLE], _text(_unrepeated(findings))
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


def _title(findings: Sequence[Finding]) -> str:
    if is_clerical(findings):
        return CLOSING_TITLE
    # A question that only joins the others is what the objection is about.
    unvalued = (f for f in findings if f.expected is None and f.dollars is None)
    joining = (finding for finding in unvalued if finding.rule.startswith("review."))
    is_error = findings[0].severity == Severity.ERROR
    return (findings[0] if is_error else next(joining, findings[0])).title


def _unrepeated(findings: Sequence[Finding]) -> list[Finding]:
    """Less any question on the very figures that an earlier part disputes."""
    kept: list[Finding] = []
    for finding in findings:
        figures = finding.filed, finding.expected
        is_question = finding.severity != Severity.ERROR and finding.expected is not None
        if not (is_question and any((each.filed, each.expected) == figures for each in kept)):
            kept.append(finding)
    return kept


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
        parts.append(f"{part_letter(at)}. {_facts(finding, findings[:at])} {own}".strip())
    shared = [
        request if len(asked) == 1 else f"Parts {listing(letters, most=26)}: {request}"
        for request, letters in asked.items()
        if len(letters) > 1
    ]
    return "\n\n".join(["\n".join(parts), *shared]).strip()


def _facts(finding: Finding, before: Sequence[Finding] = ()) -> str:
    """A breach of the law cites it. Dollars that an earlier part gave are not given again."""
    rule, sentences = RULES.get(finding.rule), [finding.message]
    if rule and _is_breach(finding) and "CFR" in rule.authority and "CFR" not in finding.message:
        sentences.append(f"See {rule.authority}.")
    amounts = (each.dollars for each in before if each.dollars)
    if not any(isclose(finding.dollars or 0, amount, rel_tol=0.03) for amount in amounts):
        sentences.append(finding.impact)
    return " ".join(filter(None, sentences))


def _is_breach(finding: Finding) -> bool:
    return finding.rule.startswith("law.") and finding.severity == Severity.ERROR


def _may_be_drafted(entry: Triaged) -> bool:
    """What a reader did not understand is for the Department to settle, not the issuer."""
    return entry.verdict != Verdict.DISMISSED and entry.finding.rule != UNRECOGNIZED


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
