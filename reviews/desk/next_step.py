"""What a filing needs next, told to whoever is looking at it."""

from typing import NamedTuple

from filings.models.filings import Filing, Submission
from filings.models.people import User
from filings.templatetags.dates import day
from ratecalc.core.wording import counted
from ratecalc.reading import kinds
from ratecalc.rules.findings import Severity
from reviews.findings.triage import triaged
from reviews.models.reviews import Review
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.rounds.drafting import next_letter, proposed

_DEVELOPMENT = kinds.URRT, kinds.PA_EXHIBITS


class Step(NamedTuple):
    text: str
    action: str
    url: str
    is_theirs: bool = True
    """False while the filing waits on someone else."""
    instead: tuple[str, str] | None = None
    """The action and address of another way on."""


def next_step(user: User, filing: Filing) -> Step | None:
    latest = filing.latest
    if latest and not filing.is_draft and not filing.is_open:
        status = filing.get_status_display().lower()
        return Step(f"The filing is {status}.", "See the outcome", latest.url("decision"), False)
    letter = filing.rounds.open().first()
    if not user.reviews:
        return _for_issuer(user, filing, letter)
    if draft := filing.submissions.visible_to(user).drafts().first():
        return Step(f"{draft} has not been entered yet.", "Check and enter it", draft.url("draft"))
    if letter:
        text = f"{letter} is with the issuer. Answers are due {day(letter.due_date)}."
        if user.in_department and letter.wording.get("through_serff"):
            return Step(text, "Record the answers", letter.url("record-answers"), False)
        return Step(text, "Read the letter", letter.get_absolute_url(), False)
    return _for_department(user, latest) if latest else None


def _for_issuer(user: User, filing: Filing, letter: ObjectionRound | None) -> Step | None:
    if letter:
        text = f"{letter} awaits your answers. They are due {day(letter.due_date)}."
        return Step(text, "Answer the letter", letter.get_absolute_url())
    if draft := filing.submissions.visible_to(user).drafts().first():
        text = f"{draft} is a draft, which the Department cannot see."
        return Step(text, "Finish and send it", draft.url("draft"))
    if filing.latest is None:
        return None
    text = "The Department is reviewing the filing. You will be told when it writes or decides."
    return Step(text, "See the dates", filing.latest.url("clock"), False)


def _for_department(user: User, latest: Submission) -> Step:
    filing, decision = latest.filing, latest.url("decision")
    if Review.objects.filter(filing=filing, recommendation__isnull=False).exists():
        if user.is_supervisor:
            return Step("A recommendation awaits your decision.", "Decide", decision)
        return Step("The recommendation awaits a supervisor.", "Read it", decision, False)
    unsettled = Objection.objects.sent().filter(
        round__filing=filing, round__answered_at__isnull=False, resolution=Resolution.OPEN
    )
    followed = Objection.objects.filter(round__filing=filing, follows__isnull=False)
    unsettled = unsettled.exclude(pk__in=followed.values("follows"))
    if first := unsettled.first():
        text = f"The issuer has answered: {counted(unsettled.count(), 'objection')} to settle."
        return Step(text, "Read the answers", first.round.get_absolute_url())
    step = _towards_a_decision(user, latest)
    if not (errors := _errors_to_decide(latest)):
        return step
    text = f"{counted(errors, 'error')} {'has' if errors == 1 else 'have'} no verdict yet."
    action = f"Accept or dismiss {'it' if errors == 1 else 'them'}"
    if step.url == decision:
        return Step(text, action, latest.url("findings"))
    return Step(
        f"{text} {step.text}", action, latest.url("findings"), True, (step.action, step.url)
    )


def _errors_to_decide(latest: Submission) -> int:
    """Putting one into a letter is verdict enough."""
    objections = Objection.objects.filter(round__filing=latest.filing_id).only("findings")
    raised = {identity for objection in objections for identity in objection.identities}
    findings = (entry.finding for entry in triaged(latest) if entry.is_undecided)
    return sum(each.severity == Severity.ERROR and each.identity not in raised for each in findings)


def _towards_a_decision(user: User, latest: Submission) -> Step:
    filing, decision = latest.filing, latest.url("decision")
    if draft := filing.rounds.drafts().first():
        text = f"{draft} is being edited, and has not been sent."
        return Step(text, "Open the draft", draft.get_absolute_url())
    letter = next_letter(latest)
    if objections := proposed(letter):
        text = f"{letter} is drafted for you, with {counted(len(objections), 'objection')}."
        return Step(text, "Read the drafted letter", latest.url("next-letter"))
    action = "Decide" if user.is_supervisor else "Make a recommendation"
    documents = latest.analysis.report["documents"] if latest.analysis else []
    if not any(each["kind"] in _DEVELOPMENT and not each["error"] for each in documents):
        text = "Neither a URRT nor the PA exhibits has been read, so the rates are unchecked."
        return Step(text, "See the documents", latest.url("documents"))
    return Step("No finding calls for a letter.", action, decision)
