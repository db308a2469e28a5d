"""The Objections tab: the next letter as proposed or drafted, and those that were sent."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, REVIEWERS, User
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.forms import DateInput
from filings.web.navigation import filing_page, submission_route, tab
from ratecalc.development.drivers import Driver
from reviews.findings.triage import triaged
from reviews.models.questions import StandardQuestion
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.rounds.cautions import cautions
from reviews.rounds.drafting import left_out, next_letter, proposed
from reviews.rounds.exchanges import checked_against, exchanges
from reviews.rounds.letter_pdf import letter_name, letter_pdf, objections_of
from reviews.rounds.letter_word import letter_docx
from reviews.rounds.recheck import Recheck
from reviews.rounds.redrafting import outdated
from reviews.rounds.wording import compose, form_of, usual_due_date, wording_of
from reviews.services import letters
from reviews.web.access import letter_route
from reviews.web.autosave import VersionedForm, autosave, cleaned, text_field


class LetterForm(VersionedForm):
    introduction = text_field(required=False)
    only_drivers = forms.MultipleChoiceField(choices=Driver.choices(), required=False)


class SendForm(forms.Form):
    due_date = forms.DateField(label="Answers due", widget=DateInput)
    seen = forms.CharField(widget=forms.HiddenInput)


def objections(request: SignedIn, submission: Submission) -> HttpResponseBase:
    """Whichever letter needs this person next."""
    user, filing = request.user, submission.filing
    visible = filing.rounds.visible_to(user)
    last = visible.sent().last()
    if submission.pk != filing.latest_id and (
        own := visible.sent().filter(submission=submission).last()
    ):
        return _sent(request, submission, own)
    in_hand = last and (last.is_open or last.objections.filter(resolution=Resolution.OPEN).exists())
    if user.reviews and filing.is_open and not in_hand:
        draft = visible.drafts().first()
        if draft or last is None or proposed(next_letter(_latest(submission))):
            return upcoming(request, submission)
    if last:
        return _sent(request, submission, last)
    return letter_page(request, submission, None, "reviews/letters/none.html")


@roles(*REVIEWERS)
def upcoming(request: SignedIn, submission: Submission) -> HttpResponse:
    filing, latest = submission.filing, _latest(submission)
    if not filing.is_open or latest != submission:
        return redirect(latest.url("next-letter" if filing.is_open else "objections"))
    if draft := filing.rounds.drafts().first():
        return _draft(request, submission, draft)
    letter = next_letter(submission)
    found = proposed(letter)
    context = _writing(letter, found) | {"objections": found, "wording": wording_of(letter)}
    return letter_page(request, submission, letter, "reviews/letters/proposed.html", context)


def one(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    show = _draft if letter.is_draft and letter.filing.is_open else _sent
    return show(request, _latest(letter.submission), letter)


@require_POST
def begin(request: SignedIn, submission: Submission) -> HttpResponse:
    return redirect(letters.begin_letter(request.user, submission))


@require_POST
def edit(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    form = LetterForm(request.POST)
    return autosave(request, form, lambda **said: letters.edit_letter(request.user, letter, **said))


@require_POST
def update(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    if cautions(letters.update_letter(request.user, letter)):
        messages.warning(request, "The unedited objections are rewritten. The rest needs you.")
    else:
        messages.success(request, "The draft is up to date. What you wrote yourself is unchanged.")
    return redirect(letter)


@require_POST
def discard(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    letters.discard_letter(request.user, letter)
    return redirect(_latest(letter.submission).url("objections"))


@roles(*DEPARTMENT)
def send(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    if request.method == "POST":
        letters.send_letter(request.user, letter, **cleaned(SendForm(request.POST)))
        done = "sent to the issuer"
        if form_of(letter).through_serff:
            done = "issued. Now put it into SERFF, as a file or as plain text"
        messages.success(request, f"{letter} has been {done}.")
    if request.method == "POST" or not letter.is_draft:
        return redirect(letter)
    # Taken before the text is read, so that an edit in between is refused and never sent unseen.
    initial = {"due_date": usual_due_date(letter.filing), "seen": letters.fingerprint(letter)}
    context = {
        "form": SendForm(initial=initial),
        "objections": objections_of(letter),
        "wording": compose(letter, sender=request.user, dated=False),
        "cautions": cautions(letter),
        "obstacles": letters.sending_obstacles(letter),
    }
    template = "reviews/letters/send.html"
    return letter_page(request, _latest(letter.submission), letter, template, context)


def as_pdf(request: SignedIn, letter: ObjectionRound) -> FileResponse:
    return attachment(letter_pdf(letter), letter_name(letter, "pdf"))


def as_word(request: SignedIn, letter: ObjectionRound) -> FileResponse:
    return attachment(letter_docx(letter), letter_name(letter, "docx"))


def letter_page(
    request: SignedIn,
    submission: Submission,
    letter: ObjectionRound | None,
    template: str,
    context: dict[str, Any] | None = None,
) -> HttpResponse:
    user, filing = request.user, submission.filing
    all_letters = list(filing.rounds.visible_to(user))
    may_write = user.reviews and filing.is_open
    may_begin = may_write and not any(each.is_draft for each in all_letters)
    last_sent = next((each for each in reversed(all_letters) if not each.is_draft), None)
    since = last_sent.submission.number if last_sent else 1
    frame = {
        "last_sent": last_sent,
        "revisions": filing.submissions.sent().filter(number__gt=since) if may_write else [],
        "letter": letter,
        "letters": all_letters,
        "may_write": may_write,
        "next_number": len(all_letters) + 1 if may_begin else None,
    }
    return filing_page(request, submission, template, frame | (context or {}), under="objections")


def _draft(request: SignedIn, submission: Submission, letter: ObjectionRound) -> HttpResponse:
    found, recheck = objections_of(letter), Recheck(letter.submission)
    context = _writing(letter, found) | {
        "objections": [(objection, recheck.standing(objection)) for objection in found],
        "wording": wording_of(letter),
        "is_outdated": letter.submission != submission or bool(outdated(letter, found)),
        "cautions": cautions(letter),
        "drivers": Driver.choices(),
        "questions": StandardQuestion.objects.in_use().exclude(title__in=[o.title for o in found]),
    }
    return letter_page(request, submission, letter, "reviews/letters/draft.html", context)


def _writing(letter: ObjectionRound, found: list[Objection]) -> dict[str, Any]:
    explained = {
        entry.finding.identity: entry.explanation
        for entry in triaged(letter.submission)
        if entry.explanation
    }
    return {"left_out": left_out(letter, found), "explained": explained}


def _sent(request: SignedIn, submission: Submission, letter: ObjectionRound) -> HttpResponse:
    user = request.user
    rows, against = exchanges(user, letter), checked_against(user, letter)
    context = {
        "exchanges": rows,
        "wording": wording_of(letter),
        "extensions": letter.filing.extensions.filter(round=letter),
        "against": against,
        "is_revised": against.number > letter.submission.number,
        "may_answer": user.is_actuary and letter.is_open,
        "may_settle": user.reviews and letter.filing.is_open and not letter.is_open,
        "unsettled": sum(not (row.objection.resolution or row.sequel) for row in rows),
    }
    return letter_page(request, submission, letter, "reviews/letters/sent.html", context)


def _latest(submission: Submission) -> Submission:
    return submission.filing.latest or submission


def _has_been_filed(user: User, submission: Submission) -> bool:
    return not submission.filing.is_draft


urlpatterns = [
    tab("objections", objections, "Objections", order=90, shown=_has_been_filed),
    submission_route("objections/next/", upcoming, "next-letter"),
    submission_route("objections/begin/", begin, "begin-letter"),
    letter_route("", one, "letter"),
    letter_route("edit/", edit, "edit-letter"),
    letter_route("update/", update, "update-letter"),
    letter_route("discard/", discard, "discard-letter"),
    letter_route("send/", send, "send-letter"),
    letter_route("pdf/", as_pdf, "letter-pdf"),
    letter_route("word/", as_word, "letter-word"),
]
